"""Errors, the warning class and notices."""

import os
import sys
import warnings
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any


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


@dataclass(frozen=True, slots=True)
class Notice:
    """A doubt that does not stop the work: a stable code, what to do, and the inputs concerned."""

    code: str
    message: str
    inputs: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"[{self.code}] {self.message}"

    def to_dict(self) -> dict[str, Any]:
        return {"code": self.code, "message": self.message, "inputs": list(self.inputs)}


_PACKAGE = os.path.dirname(__file__) + os.sep
# Python's own record of the warnings it has shown grows by one entry for every distinct message.
_shown: dict[Any, Any] = {}


def issue(notices: Iterable[Notice]) -> None:
    """Issue each notice as a warning at the line that called into the package."""
    for notice in notices:
        frame = sys._getframe(1)
        while frame.f_back and frame.f_code.co_filename.startswith(_PACKAGE):
            frame = frame.f_back
        if len(_shown) > 256:
            _shown.clear()
        module = frame.f_globals.get("__name__", "")
        warnings.warn_explicit(str(notice), GumsymWarning, frame.f_code.co_filename, frame.f_lineno, module, _shown)


def brief(value: object) -> str:
    """The repr of what arrived, cut to fit in a message."""
    try:
        text = repr(value.item() if type(value).__module__ == "numpy" and not value.ndim else value)  # type: ignore[attr-defined]
    except (ValueError, RecursionError):  # an integer of thousands of digits, or endless nesting
        text = f"a very large {type(value).__name__}"
    return text if len(text) <= 60 else text[:57] + "..."


def listing(names: Iterable[object], most: int = 8) -> str:
    """Names as `'a', 'b' and 'c'`, cut short when there are many."""
    quoted = [f"'{name}'" for name in names]
    if len(quoted) > most:
        quoted[most:] = [f"{len(quoted) - most} more"]
    return f"{', '.join(quoted[:-1])} and {quoted[-1]}" if len(quoted) > 1 else "".join(quoted)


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
