"""What the names in a model say of their roles. Its signs cannot tell an error from a correction, but its names can."""

import re

# Each matches a whole word of a name, once that is in lower case.
_OF_A_REFERENCE = re.compile(r"s|ref.*|std|stand.*|true|master|etalon|[эе]т|[эе]тал.*|обр|зразк.*")
_OF_AN_INDICATION = re.compile(r"x|ix|ind|indic.*|[du]ut|uuc|disp.*|shown|показ.*")
_OF_AN_ERROR = re.compile(r"e|err.*|dev|devi.*|bias|погр.*|похиб.*")
_OF_A_CORRECTION = re.compile(r"cor|corr|correction|korr.*|попр.*|корр?ек.*")

_START_OF_A_DEVIATION = re.compile(r"(?i)d(?!ut|isp)|δ|c_|e_|cor|err")
# A run of capitals, or a letter with the small ones after it: `VoltageDUT_2` has "Voltage" and "DUT".
_WORD = re.compile(r"[A-ZА-ЯЁІЇЄ]+(?![a-zа-яёіїє])|[^\W\d_][a-zа-яёіїє]*")


def as_a_reference(name: str) -> int:
    """1 for the name of a reference value, -1 for that of an indication, and 0 for one that says neither."""
    return _leaning(name, _OF_A_REFERENCE, _OF_AN_INDICATION)


def as_an_error(name: str) -> int:
    """1 for the name of an error, -1 for that of a correction, and 0 for one that says neither."""
    return _leaning(name, _OF_AN_ERROR, _OF_A_CORRECTION)


def names_a_deviation(name: str) -> bool:
    """As `dm_ref` does: it corrects the reference value, and is not that value."""
    return bool(_START_OF_A_DEVIATION.match(name))


def _leaning(name: str, one: re.Pattern[str], other: re.Pattern[str]) -> int:
    def sign_of(word: str) -> int:
        if one.fullmatch(word):
            return 1
        return -1 if other.fullmatch(word) else 0

    words = [word.casefold() for word in _WORD.findall(name)]
    if len(words) == 1 and len(name) > 1 and not sign_of(words[0]):
        return sign_of(words[0][1:])  # `Vs` is a symbol with a subscript
    # The last word that says anything is the subscript, so `x_ref` is a reference value.
    return next(filter(None, map(sign_of, reversed(words))), 0)
