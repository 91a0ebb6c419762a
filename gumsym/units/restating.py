"""A value in another unit, with the notices where that rests on an assumption."""

from gumsym.notices import Notice
from gumsym.units.algebra import parse
from gumsym.units.conversions import Conversion, Reading, drops_turns, reading_notice, restate, turn_notice


def restated(
    value: float, source: str | None, reading: Reading, target: str | None
) -> tuple[Conversion, Reading, list[Notice]]:
    """The conversion, the reading afterwards, and the notices."""
    old, new = parse(source), parse(target)
    change, after, assumed = restate(old, reading, new)
    notices = [reading_notice("this result", reading)] if assumed else []
    notices += [turn_notice("this conversion")] if drops_turns(old, new) else []
    return change, after, notices
