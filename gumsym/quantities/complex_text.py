"""Complex numbers as text: with their uncertainties for a reader, and as users type them."""

import re
from collections.abc import Callable
from typing import Any

from gumsym.display.rounding import Style
from gumsym.errors import InputError
from gumsym.phrases import amount, joined
from gumsym.quantities.statements import Stated, formatted

_PADDING = re.compile(r"((?:.?[<>^])?\d*)(.*)", re.DOTALL)
COMPLEX_TEXT = re.compile(r"(?P<number>[ (]{0,4}[-−+.\d][-−+.,\deE ]{0,80}[ij] ?\)?)(?: +(?P<unit>\S.*))? *")
# Between digits a blank only sets off a group of three, so that "1 2j", which lacks its sign, is not read as 12j.
_IDLE_BLANKS = re.compile(r"(?<![\d ]) +| +(?![\d ])| (?=\d{3}(?!\d))|(?<=\.\d{3}) |(?<=\d \d{3}) ")


def complex_format(spec: str, statement: str, value: complex, u: tuple[float, float], unit: str | None) -> str:
    """A width is that of the whole, and the rest applies to each part as it does to a real quantity."""
    padding, figures = _PADDING.fullmatch(spec).groups()  # type: ignore[union-attr]
    if not figures:
        return format(statement, padding)

    def part(number: float, u: float) -> str:
        return _enclosed(formatted(Stated(number, u, None, None), figures))

    text = complex_text(value, lambda x: part(x, u[0]), lambda y: part(y, u[1]))
    return format(_with_unit(text, unit), padding)


def complex_statement(style: Style, value: complex, u: tuple[float, float], unit: str | None) -> str:
    """Both parts with their uncertainties."""
    if style.form == "dms":
        raise InputError('form="dms" states angles; use it on the .phase of a complex quantity')

    def part(number: float, uncertainty: float) -> str:
        return _enclosed(style.state(number, uncertainty))

    return _with_unit(complex_text(value, lambda x: part(x, u[0]), lambda y: part(y, u[1])), unit)


def _enclosed(text: str) -> str:
    return joined(["(", text, ")"], "") if "±" in text and text[0] != "(" else text


def _with_unit(text: str, unit: str | None) -> str:
    return amount(joined(["(", text, ")"], ""), unit) if unit and unit != "1" else text


def complex_text(value: complex, real: Callable[[float], str], imag: Callable[[float], str]) -> str:
    """`a + bj` or `a - bj`, given how to write each part."""
    return joined([real(value.real), " - " if value.imag < 0 else " + ", imag(abs(value.imag)), "j"], "")


def is_complex_text(given: object) -> bool:
    """Such as "0.3-0.2j", "(50 + 2j) ohm", or a spreadsheet's "3+4i"."""
    return isinstance(given, str) and bool(COMPLEX_TEXT.fullmatch(given))


def parsed_complex(field: str, given: Any) -> complex:
    try:
        if isinstance(given, str):
            return complex(_IDLE_BLANKS.sub("", given).replace("−", "-").replace("i", "j"))
        return complex(given)
    except (TypeError, ValueError):
        raise InputError(f"{field} must be a complex number such as 0.3-0.2j, got {str(given)[:40]!r}") from None
