"""Which input of an error is the indication, and which the reference value (VIM 2.16: the one less the other)."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from gumsym.decisions.knowledge import Measured
from gumsym.errors import GumsymError, UnitError
from gumsym.graph.complex_nodes import complex_name
from gumsym.inputs.type_b import normal
from gumsym.modelling.model import Model
from gumsym.notices import held_back
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.budgets import budget
from gumsym.quantities.quantity import Quantity
from gumsym.turns import shortest
from gumsym.units import convert, full_turn

# An indication is about its reference value, and the two enter about alike. An item that is further off than this
# part is not being calibrated, so such a pair is something else.
_ALIKE = 0.25
_NEARLY_ONE = 0.01  # a factor that corrects a reading, such as a gain, is within this of 1
_MOST_INPUTS = 100  # the search is over pairs, and a model of an error has a few dozen inputs at most
_PROBE = 1e-9  # the relative u that makes an exact input show its slope

# The words in a name, once it is in lower case. A model's signs cannot tell an error from a correction, but these do.
_OF_A_REFERENCE = re.compile(r"s|ref.*|std|stand.*|true|master|etalon|[эе]т|[эе]тал.*|обр|зразк.*")
_OF_AN_INDICATION = re.compile(r"x|ix|ind|indic.*|[du]ut|uuc|disp.*|shown|показ.*")
_OF_AN_ERROR = re.compile(r"e|err.*|dev|devi.*|bias|погр.*|похиб.*")
_OF_A_CORRECTION = re.compile(r"cor|corr|correction|korr.*|попр.*|корр?ек.*")
_WORD = re.compile(r"[A-ZА-ЯЁІЇЄ]+(?![a-zа-яёіїє])|[^\W\d_][a-zа-яёіїє]*")


class Roles(NamedTuple):
    """Names in the model. They are `assumed` if the names say nothing, or disagree."""

    indication: str | None = None
    reference: str | None = None
    assumed: bool = False


class _Side(NamedTuple):
    """An input at the points that were probed."""

    name: str
    unit: str | None
    values: list[float]
    slope: float

    @property
    def size(self) -> float:
        return max(map(abs, self.values))

    @property
    def weight(self) -> float:
        return abs(self.slope) * self.size


def find_roles(model: Model, output: str, points: Sequence[Mapping[str, Quantity]]) -> Roles:
    """The heaviest two inputs that are about equal and enter with opposite slopes; no names if there are none."""
    probed = [points[place] for place in sorted({0, len(points) // 2, len(points) - 1})]
    pair = _compared(model, output, probed)
    if pair is None:
        return Roles()
    added, subtracted = _as_for_positive_readings(model, output, _largest(probed), pair[0].name, pair[1].name)
    of_added, of_subtracted = (_leaning(name, _OF_A_REFERENCE, _OF_AN_INDICATION) for name in (added, subtracted))
    # Each is positive where the names speak for an error, and negative for a correction.
    by_inputs, by_output = of_subtracted - of_added, _leaning(output, _OF_AN_ERROR, _OF_A_CORRECTION)
    assumed = by_inputs * by_output < 0 or not (by_inputs or by_output)
    if (by_inputs or by_output) < 0:
        return Roles(indication=subtracted, reference=added, assumed=assumed)
    return Roles(indication=added, reference=subtracted, assumed=assumed)


def _as_for_positive_readings(
    model: Model, output: str, inputs: Mapping[str, Quantity], rising: str, falling: str
) -> tuple[str, str]:
    """Below zero the slopes of a relative error change their signs, while those of a difference do not."""
    if inputs[rising].value >= 0:
        return rising, falling
    mirrored = {name: Quantity(value=-inputs[name].value, unit=inputs[name].unit) for name in (rising, falling)}
    has_turned = _slopes(model, output, {**inputs, **mirrored}).get(rising, 0) < 0
    return (falling, rising) if has_turned else (rising, falling)


def _leaning(name: str, one: re.Pattern[str], other: re.Pattern[str]) -> int:
    """1 if a name has a word of the one kind, and -1 if of the other. `Vs` is a symbol with a subscript."""
    words = [word.casefold() for word in _WORD.findall(name)]
    if len(words) == 1 and len(name) > 1 and not (one.fullmatch(words[0]) or other.fullmatch(words[0])):
        words = [words[0][1:]]
    # The last word that tells is the subscript: `x_ref` is a reference value.
    for word in reversed(words):
        if one.fullmatch(word) or other.fullmatch(word):
            return 1 if one.fullmatch(word) else -1
    return 0


def reference_behind(result: Measured) -> Quantity | None:
    """The reference value, where the result is an error."""
    if not isinstance(result, Budget):
        return None
    indication, reference, _ = find_roles(result.model, result.name, [result.inputs])
    if not (indication and reference):
        return None
    return as_indicated(result.inputs[reference], result.inputs[indication].unit)


def as_indicated(reference: Measured, unit: str | None) -> Quantity:
    """On the scale of the item: a percentage of 200 °C is not that of 473.15 K."""
    try:
        return Quantity(value=float(convert(reference.value, reference.unit, unit)), unit=unit or reference.unit)
    except UnitError:
        return Quantity(value=reference.value, unit=reference.unit)


def scale_of_relative_error(result: Measured) -> float | None:
    """What an error of the whole reading would come to: 1 for a fraction, 100 in percent; None for other results."""
    if not isinstance(result, Budget):
        return None
    pair = _compared(result.model, result.name, [result.inputs])
    if pair is None or enters_as_it_is(pair[0].slope, pair[0].unit, result.unit):
        return None
    scale = 10.0 ** round(math.log10(pair[0].weight))
    return scale if abs(pair[0].weight - scale) <= _ALIKE * scale else None


def enters_as_it_is(slope: float, unit: str | None, result_unit: str | None) -> bool:
    """Whether a slope is the mere conversion of an input's unit, as in a difference."""
    if bool(unit) != bool(result_unit):
        return False
    try:
        return math.isclose(abs(slope), convert(1.0, unit, result_unit, difference=True), rel_tol=_NEARLY_ONE)
    except UnitError:
        return False


def _compared(model: Model, output: str, points: Sequence[Mapping[str, Quantity]]) -> tuple[_Side, _Side] | None:
    sides = _sides(model, output, points)
    rising = [side for side in sides if side.slope > 0]
    falling = [side for side in sides if side.slope < 0]
    pairs = [pair for pair in product(rising, falling) if _are_alike(*pair)]
    return max(pairs, key=lambda pair: pair[0].weight + pair[1].weight, default=None)


def _sides(model: Model, output: str, points: Sequence[Mapping[str, Quantity]]) -> list[_Side]:
    if len(points[0]) > _MOST_INPUTS:
        return []
    largest = _largest(points)
    sides = []
    for name, slope in _slopes(model, output, largest).items():
        if name != complex_name(name) or name not in largest:  # a part, or what a function holds, is not indicated
            continue
        unit = largest[name].unit
        try:
            values = [convert(point[name].value, point[name].unit, unit) for point in points]
        except (KeyError, UnitError):  # it is no one quantity at all points
            continue
        sides.append(_Side(name, unit, values, slope))
    return sides


def _largest(points: Sequence[Mapping[str, Quantity]]) -> Mapping[str, Quantity]:
    return max(points, key=lambda inputs: math.fsum(abs(given.value) for given in inputs.values()))


def _slopes(model: Model, output: str, inputs: Mapping[str, Quantity]) -> dict[str, float]:
    """Of exact inputs too, since a reference is often a nominal value whose uncertainty stands in other terms."""
    varied = {
        name: given if given.u or not given.value else given.plus(normal(0, _PROBE * abs(given.value)))
        for name, given in inputs.items()
    }
    try:
        with held_back():
            return budget(model, varied, output=output).sensitivities
    except GumsymError:  # an exact input stands where the model has no slope
        return {}


def _are_alike(first: _Side, second: _Side) -> bool:
    if bool(first.unit) != bool(second.unit) or not first.weight:
        return False
    try:
        converted = [convert(value, second.unit, first.unit) for value in second.values]
        slope = second.slope * float(convert(1.0, first.unit, second.unit, difference=True))
    except UnitError:
        return False
    gaps = (shortest(own - other, full_turn(first.unit)) for own, other in zip(first.values, converted))
    gap: float = max(map(abs, gaps))
    return gap <= _ALIKE * first.size and abs(first.slope + slope) <= _ALIKE * first.slope
