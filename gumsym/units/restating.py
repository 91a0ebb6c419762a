"""A value in another unit, with the notices where that rests on an assumption."""

from gumsym.notices import Notice, Template
from gumsym.notices import units as texts
from gumsym.phrases import UnitSymbol, phrase
from gumsym.units.algebra import Unit
from gumsym.units.conversions import Conversion, convert, counts_turns, loses_turns
from gumsym.units.parsing import parse
from gumsym.units.readings import LARGEST_CORRECTION, Reading, Restatement, restatement


def restated(
    value: float, source: str | None, reading: Reading, target: str | None
) -> tuple[Conversion, Reading, list[Notice]]:
    """The conversion, the reading afterwards, and the notices."""
    old, new = parse(source), parse(target)
    found = restatement(old, reading, new)
    term = phrase("This result")
    notices = fraction_notices(old, new, term) if reading != "ratio" else []
    if found.other and (abs(value) > found.size) != found.is_of_small_values:
        numbers = {"taken": float(found.change(value)), "other": float(found.other(value))}
        notices.append(template_of(found).notice(term=term, unit=UnitSymbol(target), **numbers))
    if loses_turns(old, new) and not counts_turns(old, new):
        notices.append(texts.TURN_AS_ANGLE.notice(term=phrase("this conversion")))
    return found.change, found.reading, notices


def declared_notices(size: float, source: str | None, target: str | None) -> list[Notice]:
    """Of an input that was typed in one unit and declared in another. A few degrees are most often a correction."""
    if not (source and target) or source == target:
        return []
    old, new, term = parse(source), parse(target), phrase("This input")
    if not old.is_temperature or not 0 < abs(size) * old.scale <= LARGEST_CORRECTION:
        return fraction_notices(old, new, term)
    taken, other = (float(convert(size, source, target, difference=is_one)) for is_one in (False, True))
    words = {"term": term, "unit": UnitSymbol(target)}
    return [texts.READ_AS_TEMPERATURE.notice(taken=taken, other=other, **words)] if taken != other else []


def fraction_notices(source: Unit, target: Unit, term: str, inputs: tuple[str, ...] = ()) -> list[Notice]:
    """µmol/mol and mg/kg are both a millionth, but not of the same thing."""
    if not (source.fraction_kind and target.fraction_kind) or source.fraction_kind == target.fraction_kind:
        return []
    return [texts.OTHER_FRACTION.notice(inputs, term=term, source=UnitSymbol(source), target=UnitSymbol(target))]


def template_of(found: Restatement) -> Template:
    """The message for an assumed reading."""
    return texts.READ_AS_DIFFERENCE if found.as_difference else texts.READ_AS_TEMPERATURE
