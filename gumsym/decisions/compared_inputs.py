"""The search for the two inputs that a model compares with each other."""

import math
import re
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from gumsym.errors import GumsymError, UnitError
from gumsym.graph.complex_nodes import complex_name
from gumsym.inputs.type_b import normal
from gumsym.modelling.model import Model
from gumsym.notices import held_back
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.budgets import budget
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.statements import is_fraction
from gumsym.turns import shortest
from gumsym.units import convert, full_turn

# An indication is about its reference value, and the two enter about alike. An item that is further off than this
# part is not being calibrated, so such a pair is something else.
ALIKE = 0.25
_CORRECTIONS = 0.05  # terms that move the reference value by more than this part of it make another one
NEARLY_ONE = 0.01  # a factor that corrects a reading, such as a gain, is within this of 1
_MOST_INPUTS = 100  # the search is over pairs, and a model of an error has a few dozen inputs at most
_PROBE = 1e-9  # the relative u that makes an exact input show its slope

# The words in a name, once it is in lower case. A model's signs cannot tell an error from a correction, but these do.
OF_A_REFERENCE = re.compile(r"s|ref.*|std|stand.*|true|master|etalon|[эе]т|[эе]тал.*|обр|зразк.*")
OF_AN_INDICATION = re.compile(r"x|ix|ind|indic.*|[du]ut|uuc|disp.*|shown|показ.*")
_OF_A_DEVIATION = re.compile(r"(?i)d(?!ut|isp)|δ|c_|e_|cor|err")  # how a name such as dm_ref starts
_WORD = re.compile(r"[A-ZА-ЯЁІЇЄ]+(?![a-zа-яёіїє])|[^\W\d_][a-zа-яёіїє]*")


class Side(NamedTuple):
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


def leaning(name: str, one: re.Pattern[str], other: re.Pattern[str]) -> int:
    """1 if a name has a word of the one kind, and -1 if of the other. `Vs` is a symbol with a subscript."""
    words = [word.casefold() for word in _WORD.findall(name)]
    if len(words) == 1 and len(name) > 1 and not (one.fullmatch(words[0]) or other.fullmatch(words[0])):
        words = [words[0][1:]]
    # The last word that tells is the subscript: `x_ref` is a reference value.
    for word in reversed(words):
        if one.fullmatch(word) or other.fullmatch(word):
            return 1 if one.fullmatch(word) else -1
    return 0


def enters_as_it_is(slope: float, unit: str | None, result_unit: str | None) -> bool:
    """Whether a slope is the mere conversion of an input's unit, as in a difference."""
    if bool(unit) != bool(result_unit):
        return False
    try:
        return math.isclose(abs(slope), convert(1.0, unit, result_unit, difference=True), rel_tol=NEARLY_ONE)
    except UnitError:
        return False


def compared(model: Model, output: str, points: Sequence[Mapping[str, Quantity]]) -> tuple[Side, Side] | None:
    if len(points[0]) > _MOST_INPUTS:
        return None
    largest = largest_point(points)
    result = _probed(model, output, largest)
    if result is None:
        return None
    sides = _sides(result, largest, points)
    rising = [side for side in sides if side.slope > 0]
    falling = [side for side in sides if side.slope < 0]
    pairs = [pair for pair in product(rising, falling) if _are_alike(*pair)]
    direct = [side for side in sides if enters_as_it_is(side.slope, side.unit, result.unit)]
    if is_fraction(result.unit):  # there a mere gain would pass for such an input
        direct = []
    pairs = [pair for pair in pairs if _is_the_whole(result, largest, *pair) and not _is_a_factor(pair, direct)]
    pairs = [pair for pair in pairs if not any(_is_a_rival(side, pair, result) for side in sides if side not in pair)]
    others = [(point, slopes_of(model, output, point)) for point in points if pairs and point is not largest]
    pairs = [pair for pair in pairs if not any(_have_drifted(pair, *other, result.unit) for other in others)]
    # In a quotient all factors weigh the same, so the names decide between x/s and T1/T2.
    least = (1 - _CORRECTIONS) * max(map(_weight, pairs), default=0.0)
    heaviest = [pair for pair in pairs if _weight(pair) >= least]
    return max(heaviest, key=lambda pair: (_told_apart(*pair), _weight(pair)), default=None)


def _weight(pair: tuple[Side, Side]) -> float:
    return pair[0].weight + pair[1].weight


def _told_apart(first: Side, second: Side) -> int:
    """How many of the two names say which is which."""
    one, other = (leaning(side.name, OF_A_REFERENCE, OF_AN_INDICATION) for side in (first, second))
    return abs(one - other)


def _is_the_whole(result: Budget, inputs: Mapping[str, Quantity], first: Side, second: Side) -> bool:
    """Were the two equal, an error would be about 0 and a quotient about 1. In x2 - x1 - s, neither holds."""
    own, other = inputs[first.name], inputs[second.name]
    equal = float(convert(other.value, other.unit, own.unit))
    gap = float(shortest(own.value - equal, full_turn(own.unit)))
    value = float(shortest(result.value, result.period))
    rest = float(shortest(value - first.slope * gap, result.period))
    bend = (gap / first.size) ** 2  # what the slope of a quotient misses
    allowed = (_CORRECTIONS + bend) * first.weight
    if is_fraction(result.unit) and abs(abs(rest) - abs(first.slope * equal)) <= allowed:
        return True
    # On a counter that stands high, a whole run is as small as a correction. But it cancels the gap.
    cancels = abs(value) < ALIKE * (abs(rest) - bend * first.weight)
    is_a_run = cancels and not _told_apart(first, second)
    return abs(rest) <= allowed and not is_a_run


def _is_a_rival(third: Side, pair: tuple[Side, Side], result: Budget) -> bool:
    """A large term of the same kind, as the zero in x - x0; or one that has the name, as in x - (ps - pa)."""
    first = pair[0]
    is_like_them = enters_as_it_is(third.slope / first.slope, third.unit, first.unit)
    if is_like_them and third.unit and third.weight > _CORRECTIONS * first.weight:
        return True
    named = [leaning(side.name, OF_A_REFERENCE, OF_AN_INDICATION) for side in (third, *pair)]
    is_a_reading = third.weight > 2 * abs(result.value) and not _OF_A_DEVIATION.match(third.name)
    return is_a_reading and named[0] not in (0, *named[1:])


def _have_drifted(
    pair: tuple[Side, Side], point: Mapping[str, Quantity], slopes: Mapping[str, float], unit: str | None
) -> bool:
    """At another point, one of the two enters as it is and the other has a factor, as a source that has decayed."""
    try:
        sizes = [abs(slopes[side.name] / convert(1.0, point[side.name].unit, unit, difference=True)) for side in pair]
    except (KeyError, UnitError):
        return False
    is_a_difference = not is_fraction(unit) and any(math.isclose(size, 1) for size in sizes)
    return is_a_difference and abs(sizes[0] - sizes[1]) > _CORRECTIONS


def _is_a_factor(pair: tuple[Side, Side], direct: Sequence[Side]) -> bool:
    """As T1/T2 is in x - s·T1/T2, where an input that is as heavy enters the result as it is."""
    if pair[0] in direct or pair[1] in direct:
        return False
    return any(side.weight > (1 - ALIKE) * pair[0].weight for side in direct)


def _sides(result: Budget, largest: Mapping[str, Quantity], points: Sequence[Mapping[str, Quantity]]) -> list[Side]:
    sides = []
    for name, slope in result.sensitivities.items():
        if name != complex_name(name) or name not in largest:  # a part, or what a function holds, is not indicated
            continue
        unit = largest[name].unit
        try:
            values = [convert(point[name].value, point[name].unit, unit) for point in points]
        except (KeyError, UnitError):  # it is no one quantity at all points
            continue
        sides.append(Side(name, unit, values, slope))
    return sides


def largest_point(points: Sequence[Mapping[str, Quantity]]) -> Mapping[str, Quantity]:
    return max(points, key=lambda inputs: math.fsum(abs(given.value) for given in inputs.values()))


def slopes_of(model: Model, output: str, inputs: Mapping[str, Quantity]) -> dict[str, float]:
    result = _probed(model, output, inputs)
    return {} if result is None else result.sensitivities


def _probed(model: Model, output: str, inputs: Mapping[str, Quantity]) -> Budget | None:
    """With the slopes of exact inputs too, since a reference is often a nominal value, with its u in other terms."""
    varied = {
        name: given if given.u or not given.value else given.plus(normal(0, _PROBE * abs(given.value)))
        for name, given in inputs.items()
    }
    try:
        with held_back():
            return budget(model, varied, output=output)
    except GumsymError:  # an exact input stands where the model has no slope
        return None


def _are_alike(first: Side, second: Side) -> bool:
    if bool(first.unit) != bool(second.unit) or not first.weight:
        return False
    try:
        converted = [convert(value, second.unit, first.unit) for value in second.values]
        slope = second.slope * float(convert(1.0, first.unit, second.unit, difference=True))
    except UnitError:
        return False
    gaps = (shortest(own - other, full_turn(first.unit)) for own, other in zip(first.values, converted))
    gap: float = max(map(abs, gaps))
    return gap <= ALIKE * first.size and abs(first.slope + slope) <= ALIKE * first.slope
