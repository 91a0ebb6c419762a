"""Errors, the warning class, and the pieces of their messages."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager

_LONGEST_QUOTE = 60  # characters, which leave room on a line for the message


class GumsymError(ValueError):
    """The base of every error that gumsym raises."""


class ModelError(GumsymError):
    """The equations do not make a measurement model."""


class InputError(GumsymError):
    """An input or an option is missing, malformed or impossible."""


class UnitError(GumsymError):
    """A unit is unknown, or the dimensions do not fit."""


class EvaluationError(GumsymError):
    """The model or one of its derivatives has no value where one is needed."""


class FormatError(GumsymError):
    """A file cannot be read or written as asked."""


class GumsymWarning(UserWarning):
    """The category under which notices are issued."""


def brief(value: object) -> str:
    """The repr of what arrived, cut to fit in a message."""
    try:
        is_a_scalar = type(value).__module__ == "numpy" and getattr(value, "ndim", None) == 0
        text = repr(value.item() if is_a_scalar else value)  # type: ignore[attr-defined]
    except (ValueError, RecursionError):  # an integer of thousands of digits, or endless nesting
        text = f"a very large {type(value).__name__}"
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "..."


def nearest(name: str, known: Iterable[str]) -> str:
    """A clause that offers the closest of the known names, or nothing."""
    from difflib import get_close_matches
    from unicodedata import normalize

    folded = {option.casefold(): option for option in known}
    matches = get_close_matches(name[:100].casefold(), folded, n=1, cutoff=0.5)
    if not matches:
        return ""
    match = folded[matches[0]]
    alike = match != name and normalize("NFKC", match) == normalize("NFKC", name)  # as the two kinds of µ
    return f" (did you mean '{match}'{f', which is {match!a} and not {name!a}' if alike else ''}?)"


def flag(option: str, value: object) -> bool:
    """True or False, and not text such as "no", which Python takes for true."""
    if not (isinstance(value, int | None) or type(value).__name__ in ("bool", "bool_")):
        raise InputError(f"{option} must be True or False, got {brief(value)}")
    return bool(value)


def check_choice(option: str, value: object, choices: Collection[str]) -> None:
    """Refuse a value that is not one of an option's choices."""
    if not isinstance(value, str) or value not in choices:
        hint = nearest(value, choices) if isinstance(value, str) else ""
        raise InputError(f"{option} must be one of {', '.join(choices)}, got {brief(value)}{hint}")


@contextmanager
def within(place: object) -> Iterator[None]:
    """Put the place, such as a point or an input, in front of the message of an error."""
    try:
        yield
    except GumsymError as error:
        raise type(error)(f"{place}: {error}") from None
