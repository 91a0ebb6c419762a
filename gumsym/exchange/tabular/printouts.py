"""The printout of a balance: a weight on each line, after a tag, in a frame of dates and signatures."""

import re

from gumsym.exchange.tabular.cells import CellBlock
from gumsym.exchange.tabular.words import is_rule
from gumsym.notices import Notice
from gumsym.notices.tables import MIXED_WEIGHTS, UNSTABLE_WEIGHTS
from gumsym.phrases import listing

_WEIGHT = re.compile(r"\d ?(?:[mk]?g|ct|oz|lb)\b")
_PRINTED_WEIGHT = re.compile(r"\s*(?:\d{1,4} )?[A-Z #,]{0,20}[-+]? {0,20}\d+[.,]\d+ {0,3}(?:[mk]?g|ct|oz|lb)\s*")
_BARE_WEIGHT = re.compile(r"[A-Z\d #,]{0,20}[-+]? {0,20}\d+[.,]\d+")
_LONGEST_PRINTOUT = 100_000  # characters, or some thousands of weights
_UNSTABLE = {"US", "S D", "SD"}  # in the formats of A&D and Mettler Toledo
_GROSS_TARE_NET = {"G", "G#", "B", "T", "T1", "PT", "N", "N1"}


def without_frame(text: str) -> str:
    """Empty the lines around one unbroken run of weights, where they are set apart. Other text stays as it is."""
    if len(text) > _LONGEST_PRINTOUT or not _WEIGHT.search(text):
        return text
    lines = text.split("\n")
    weights = [index for index, line in enumerate(lines) if _WEIGHT.search(line)]
    above, run, below = lines[: weights[0]], lines[weights[0] : weights[-1] + 1], lines[weights[-1] + 1 :]
    if not all(_PRINTED_WEIGHT.fullmatch(line) for line in run if line.strip()):
        return text
    return "\n".join([*([""] * len(above) if _is_head(above) else above), *run, *([] if _is_foot(below) else below)])


def _is_head(lines: list[str]) -> bool:
    """Lines that end with a rule, but for a header with its underline."""
    written = [line.strip() for line in lines if line.strip()]
    is_underlined_header = len(written) == 2 and not is_rule(written[0])
    return bool(written) and is_rule(written[-1]) and not is_underlined_header


def _is_foot(lines: list[str]) -> bool:
    """Lines that start with a rule or an empty line, and hold nothing that could be a weight without its unit."""
    written = [line.strip() for line in lines if line.strip()]
    is_set_apart = bool(written) and (is_rule(written[0]) or not lines[0].strip())
    return is_set_apart and not any(_BARE_WEIGHT.fullmatch(line) for line in written)


def tag_notices(body: CellBlock) -> list[Notice]:
    """What the tags in front of the weights say against taking them as one series."""
    if body.widths.min() < 2:
        return []
    tags = [str(tag) for tag in body.column(0)]
    if set(tags) == {"S"}:  # the tag of two letters was split at its blank
        tags = [f"S {status}" for status in body.column(1)]
    kinds = set(tags)
    if kinds <= {"ST", "S S", "S", *_UNSTABLE} and kinds & _UNSTABLE:
        rows = [int(number) for number, tag in zip(body.numbers, tags) if tag in _UNSTABLE]
        return [UNSTABLE_WEIGHTS.notice(count=len(rows), row=rows[0])]
    if len(kinds) > 1 and kinds <= _GROSS_TARE_NET:
        return [MIXED_WEIGHTS.notice(tags=listing(sorted(kinds)))]
    return []
