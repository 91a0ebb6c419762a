"""What a number format shows beside the digits: a percent sign, a unit, or the signs of an angle."""

import operator
import re
from dataclasses import dataclass
from functools import lru_cache

# Quoted text, an escaped sign, padding, a colour or a condition, the word General, an exponent, or any one sign.
_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|Standard|[Ee][-+]|.', re.DOTALL | re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?\d+\.?\d*(?:[eE][-+]?\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq, "<>": operator.ne,
}  # fmt: skip
_DIGITS = {"0", "#", "?", "general", "standard"}
_LONGEST_FORMAT = 255  # characters, as in Excel


@dataclass(frozen=True)
class ShownAs:
    exponent: int = 0  # the power of ten by which the stored number is multiplied
    unit: str = ""
    picture: str = ""  # of an angle whose digits the format sets apart, as DDDMMSS


def shown_as(number_format: str, value: float) -> ShownAs:
    sections = _sections(number_format)
    if any(condition for condition, _ in sections):
        meeting = (shown for condition, shown in sections if not condition or _meets(value, condition))
        return next(meeting, ShownAs())
    # The sections for negative numbers and zero often drop the unit, or the digits as well.
    return sections[0][1]


def _meets(value: float, condition: re.Match[str]) -> bool:
    return bool(_COMPARISONS[condition[1]](value, float(condition[2])))


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[tuple[re.Match[str] | None, ShownAs]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(number_format[:_LONGEST_FORMAT]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return [(next(filter(None, map(_CONDITION.fullmatch, tokens)), None), _shown(tokens)) for tokens in sections]


def _shown(tokens: list[str]) -> ShownAs:
    digits = [index for index, token in enumerate(tokens) if token.casefold() in _DIGITS]
    if not digits:
        return ShownAs()
    if "%" in tokens:
        return ShownAs(2, "%")
    inner = tokens[digits[0] : digits[-1]]
    if re.search("[°º].*['′]", "".join(map(_literal, inner))):
        is_after_point = "." in inner[: next(at for at, token in enumerate(inner) if re.search("[°º]", token))]
        return ShownAs(picture="DDD.MMSS" if is_after_point else "DDDMMSS")
    behind = tokens[digits[-1] + 1 :]
    unit = "".join(map(_literal, behind)).strip(" \u00a0,.()")
    if not re.search(r"[^\W\d]|[%‰°′″]", unit):  # a currency sign or a mere ornament
        return ShownAs()
    # Each comma behind the digits shows thousands, as in 0.0,"kV" for a number of volts.
    thousands = next((at for at, token in enumerate(behind) if token != ","), 0)
    return ShownAs(-3 * thousands, unit)


def _literal(token: str) -> str:
    if token.startswith("[$"):  # a currency or any other text, before the code of its language
        return token[2:-1].partition("-")[0]
    if len(token) > 1 and token[0] in "_*[":
        return ""
    return token[1:] if token.startswith("\\") else token.strip('"')
