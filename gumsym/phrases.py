"""Text that can be said again in another language.

Whatever a report may show is made by `phrase`, from a literal template and its values. The outcome is the English
text, so it serves wherever a string does. It also remembers how it was made, and `translated` makes it again from
a catalogue. Ordinary string operations forget that, so phrases are put together by `phrase` and `joined` alone.
Plain strings, such as names and what users wrote, are the same in every language.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from string import Formatter
from typing import NamedTuple, Self

MOST_LISTED = 8  # names in one sentence; a reader takes in no more


class Language(NamedTuple):
    """A catalogue from English templates to its own, the signs in its numbers, and its symbols of units."""

    gettext: Callable[[str], str]
    decimal: str = "."
    thousands: str = ","
    unit_symbol: Callable[[str], str] = str
    code: str = "en"


ENGLISH = Language(gettext=str)


class Phrase(str):
    """English text with the template and the values that it was made from."""

    template: str
    values: Mapping[str, object]

    def __new__(cls, template: str, values: Mapping[str, object]) -> Self:
        made = super().__new__(cls, template.format_map(values))
        made.template = template
        made.values = values
        return made

    def __reduce__(self) -> tuple[type[Self], tuple[str, Mapping[str, object]]]:
        return type(self), (self.template, self.values)


class Numeral(str):
    """A number that is already written, whose point is a decimal sign."""


class UnitSymbol(str):
    """A unit as it is written, such as `mV`, for which a language may have symbols of its own."""


class _Comma(str):
    """What stands between numbers."""


@dataclass(frozen=True)
class _Reworded:
    text: str
    rule: Callable[[str], str]

    def __str__(self) -> str:
        return self.rule(self.text)


def phrase(template: str, /, **values: object) -> Phrase:
    """`template` is a literal in the syntax of `str.format`, with named fields, so that a catalogue can list it."""
    return Phrase(template, values)


def term(word: str) -> Phrase:
    """A word that is also data, such as a verdict or the name of a distribution, where it is shown.

    Catalogues take these words from the list in `reporting/languages/terms.py`.
    """
    return Phrase(word.replace("{", "{{").replace("}", "}}"), {})


def as_shown(label: object) -> str:
    """Like `str`, which would make a phrase forget how it was made."""
    return label if isinstance(label, str) else str(label)


def amount(number: str, unit: str | None) -> Phrase:
    """A written number with its unit, if it has one: `1.5 mV`."""
    numeral = number if isinstance(number, Phrase) else Numeral(number)
    return joined([numeral, UnitSymbol(unit) if unit and unit != "1" else ""])


def separated(parts: Iterable[str]) -> Phrase:
    """Parts that hold numbers, between commas, or between semicolons where the comma is the decimal sign."""
    pieces = [piece for part in parts if part for piece in (_Comma(", "), part)]
    return joined(pieces[1:], "")


def joined(parts: Iterable[str], separator: str = " ") -> Phrase:
    """The parts that are not empty, one after another."""
    values = {f"part{place}": part for place, part in enumerate(parts) if part}
    return Phrase(separator.join(f"{{{name}}}" for name in values), values)


def reworded(text: str, rule: Callable[[str], str]) -> Phrase:
    """The text after `rule` has changed it, in English and in each translation. Pickles need a `rule` with a name."""
    return Phrase("{text}", {"text": _Reworded(text, rule)})


def listing(names: Iterable[object], most: int = MOST_LISTED) -> Phrase:
    """Names as `'a', 'b' and 'c'`, cut short when there are many."""
    listed = list(names)
    quoted: list[str] = [phrase("'{name}'", name=as_shown(name)) for name in listed[:most]]
    if len(listed) > most:
        quoted.append(phrase("{count} more", count=len(listed) - most))
    return series_of(quoted)


def series_of(items: Iterable[str]) -> Phrase:
    """Items as `a, b and c`."""
    listed = list(items)
    if len(listed) < 2:
        return joined(listed)
    return phrase("{others} and {last}", others=joined(listed[:-1], ", "), last=listed[-1])


def translated(text: str, language: Language) -> str:
    """A phrase or a numeral in another language, and any other text as it is."""
    if isinstance(text, Numeral):
        return text.replace(".", language.decimal)
    if isinstance(text, UnitSymbol):
        return language.unit_symbol(text)
    if isinstance(text, _Comma):
        return "; " if language.decimal == "," else text
    if not isinstance(text, Phrase) or not text.template:
        return text
    return _Translator(language).vformat(language.gettext(text.template), (), text.values)


class _Translator(Formatter):
    def __init__(self, language: Language) -> None:
        self._language = language
        self._signs = str.maketrans({".": language.decimal, ",": language.thousands})

    def format_field(self, value: object, format_spec: str) -> str:
        if isinstance(value, str):
            return format(translated(value, self._language), format_spec)
        if isinstance(value, Real):
            return format(value, format_spec).translate(self._signs)
        if isinstance(value, _Reworded):
            return value.rule(translated(value.text, self._language))
        # The number of a table writes itself as a numeral.
        return format(value, format_spec) if format_spec else translated(str(value), self._language)
