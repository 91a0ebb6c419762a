"""TOML as people type it: the mistakes that the parser would accept, and hints for those that it refuses."""

import re
import tomllib
from decimal import Decimal

from gumsym.errors import FormatError, brief
from gumsym.exchange.studies.entries import Entry

_DEEPEST_KEY = 50  # parts of a dotted key; tomllib takes quadratic time on them, and a study needs four
# Each may lack its end, so that no text is scanned twice.
_STRING_OR_COMMENT = re.compile(
    r'''"""(?:[^\\]|\\.)*?(?:"{3,5}|\\?\Z)|"(?:[^"\\\n]|\\.)*"?|'{3}.*?(?:'{3,5}|\Z)|'[^'\n]*'?|#[^\n]*''', re.DOTALL
)
_KEY = re.compile(r"[^=,\[\]{}\n]+")
_INNERMOST_ARRAY = re.compile(r"\[([^\[\]]*)\]")
_SPACED_COMMA = re.compile(r",\s|\s,|,\Z")
_ONE_NUMBER = re.compile(r"[-+]?[0-9_]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_CURLY_QUOTES = re.compile("[“”„‘’«»]")
_ODD_BLANKS = re.compile("[\u00a0\u202f]")
_POINTS = "write decimals with a point"
_FEWEST_PAIRS = 3  # two pairs alternate by chance


def parsed(written: str) -> Entry:
    """With every float as a Decimal, so that readings keep their digits."""
    bare = _STRING_OR_COMMENT.sub(_blanked, written)
    if any(key[0].count(".") >= _DEEPEST_KEY for key in _KEY.finditer(bare)):
        raise FormatError("its keys are nested too deeply")
    _refuse_decimal_commas(bare)
    try:
        return tomllib.loads(written, parse_float=Decimal)
    except (ValueError, ArithmeticError) as error:
        raise FormatError(f"not valid TOML: {error}{_shown_with_hint(written, str(error))}") from None


def _blanked(found: re.Match[str]) -> str:
    """A string or a comment without its text, but with its line breaks, so that the lines keep their numbers."""
    return ("" if found[0].startswith("#") else '""') + "\n" * found[0].count("\n")


def _refuse_decimal_commas(bare: str) -> None:
    """`[10,1, 10,3]` is valid TOML for four whole numbers. Its commas of two kinds show that two were meant."""
    for array in _INNERMOST_ARRAY.finditer(bare):
        items = [item.strip() for item in _SPACED_COMMA.split(array[1])]
        items = [item for item in items if item]
        doubtful = next((item for item in items if "," in item), None)
        if doubtful and len(items) > 1 and all(map(_ONE_NUMBER.fullmatch, items)):
            line = bare.count("\n", 0, array.start()) + 1
            raise FormatError(
                f"line {line}: the list with {brief(doubtful)} may have decimal commas; {_POINTS}, or space all commas"
            )


def _shown_with_hint(written: str, complaint: str) -> str:
    place = re.search(r"line (\d+)", complaint)
    line = written.split("\n")[int(place[1]) - 1].strip(" \t\r") if place else ""
    if not line:
        return ""
    bare = _STRING_OR_COMMENT.sub("", line)
    if _ODD_BLANKS.search(bare):
        return f": {brief(line)}; it has a no-break space, where TOML needs a plain one"
    if _CURLY_QUOTES.search(line):
        return f": {brief(line)}; use straight quotation marks"
    if re.search(r"\d,\d", bare):
        return f": {brief(line)}; it may have decimal commas, so {_POINTS}"
    if not bare.partition("=")[0].isascii():
        return f': {brief(line)}; a name with letters beyond A to Z stands in quotation marks, as in [inputs."δt"]'
    if "Invalid value" in complaint or "Expected newline" in complaint:
        return f": {brief(line)}; text, and a number with its unit, stand in quotation marks"
    return f": {brief(line)}"


def alternates(readings: object) -> bool:
    """Whether whole numbers look like `10,1,10,3,10,2`, where the spacing of the commas tells nothing."""
    if not isinstance(readings, list) or len(readings) % 2 or len(readings) < 2 * _FEWEST_PAIRS:
        return False
    if any(type(reading) is not int for reading in readings):
        return False
    wholes, decimals = readings[::2], readings[1::2]
    if max(wholes) - min(wholes) > 1 or min(decimals) < 0 or len(set(decimals)) < _FEWEST_PAIRS:
        return False
    # Repeated readings do not differ by two steps and a quarter of their size every other time.
    far = [abs(part - whole) > 2 + abs(whole) // 4 for whole, part in zip(wholes, decimals)]
    return 2 * sum(far) > len(far)
