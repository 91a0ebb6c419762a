"""The search for the two inputs that a model compares with each other.

They are about equal, and enter with about opposite slopes, as in x - s, (x - s)/s or x/s. Other pairs pass that test by
chance, so each kind of false pair that is known has a rule of its own here.
"""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

from gumsym.decisions.roles.names import as_a_reference, names_a_deviation
from gumsym.decisions.roles.slopes import enters_as_it_is, probed, slopes_of
from gumsym.errors import UnitError
from gumsym.graph.complex_nodes import complex_name
from gumsym.modelling.model import Model
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.percentages import is_fraction
from gumsym.quantities.quantity import Quantity
from gumsym.turns import shortest
from gumsym.units import convert, full_turn

# An item that is off by more than this part of its reference value is not being calibrated.
ALIKE = 0.25
# Terms that move the reference value by more than this part of it are no corrections: they make another value.
_CORRECTIONS = 0.05
_LEAST_RECOVERY = 0.5  # methods accept from about 70 % of a spike
_MOST_INPUTS = 100  # the search is over pairs, and a model of an error has a few dozen inputs at most

Inputs = Mapping[str, Quantity]


class Side(NamedTuple):
    """An input, with its value at each point that was probed, and its slope at the largest."""

    name: str
    unit: str | None
    values: list[float]
    slope: float

    @property
    def size(self) -> float:
        return max(map(abs, self.values))

    @property
    def weight(self) -> float:
        """The size of its term in the result."""
        return abs(self.slope) * self.size


class ComparedPair(NamedTuple):
    """The result rises with the one input, and falls with the other."""

    rising: Side
    falling: Side

    @property
    def weight(self) -> float:
        return self.rising.weight + self.falling.weight

    @property
    def told_apart(self) -> int:
        """How many of the two names say which is which."""
        return abs(as_a_reference(self.rising.name) - as_a_reference(self.falling.name))


def compared(model: Model, output: str, points: Sequence[Inputs]) -> ComparedPair | None:
    """The heaviest pair that no rule speaks against, if there is any."""
    if len(points[0]) > _MOST_INPUTS:
        return None
    largest = largest_point(points)
    result = probed(model, output, largest)
    if result is None:
        return None

    pairs = _candidates(result, largest, _sides(result, largest, points))
    for point in points:
        if pairs and point is not largest:
            slopes = slopes_of(model, output, point)
            pairs = [pair for pair in pairs if not _have_drifted(pair, point, slopes, result.unit)]
    if not pairs:
        return None

    # In a quotient all factors weigh the same, so the names decide between x/s and T1/T2.
    least = (1 - _CORRECTIONS) * max(pair.weight for pair in pairs)
    heaviest = [pair for pair in pairs if pair.weight >= least]
    return max(heaviest, key=lambda pair: (pair.told_apart, pair.weight))


def largest_point(points: Sequence[Inputs]) -> Inputs:
    """Where the readings stand out most from their corrections."""
    return max(points, key=lambda inputs: math.fsum(abs(given.value) for given in inputs.values()))


def _sides(result: Budget, largest: Inputs, points: Sequence[Inputs]) -> list[Side]:
    """The inputs that an item could indicate."""
    sides = []
    for name, slope in result.sensitivities.items():
        is_a_part = name != complex_name(name)
        is_held_by_a_function = name not in largest
        if is_a_part or is_held_by_a_function:
            continue
        unit = largest[name].unit
        try:
            values = [convert(point[name].value, point[name].unit, unit) for point in points]
        except (KeyError, UnitError):  # it is missing at some point, or of another kind there
            continue
        sides.append(Side(name, unit, values, slope))
    return sides


def _candidates(result: Budget, inputs: Inputs, sides: Sequence[Side]) -> list[ComparedPair]:
    """The pairs that pass at one point."""
    rising = [side for side in sides if side.slope > 0]
    falling = [side for side in sides if side.slope < 0]
    # Where the result is a fraction, a mere gain would seem to enter as it is.
    direct = [
        side for side in sides if not is_fraction(result.unit) and enters_as_it_is(side.slope, side.unit, result.unit)
    ]
    pairs = (ComparedPair(*two) for two in product(rising, falling))
    return [
        pair
        for pair in pairs
        if _are_alike(pair)
        and _makes_the_result(pair, result, inputs)
        and not _is_a_factor(pair, direct)
        and not any(_is_a_rival(side, pair, result) for side in sides if side not in pair)
        and not any(_divides_the_gap(side, pair, result) for side in sides if side not in pair)
    ]


def _are_alike(pair: ComparedPair) -> bool:
    """Whether the two are about equal at every point, and their slopes about opposite."""
    first, second = pair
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


def _makes_the_result(pair: ComparedPair, result: Budget, inputs: Inputs) -> bool:
    """Were the two equal, an error would be about 0 and a quotient about 1. In x2 - x1 - s, neither holds."""
    rising = pair.rising
    own, other = inputs[rising.name], inputs[pair.falling.name]
    common = float(convert(other.value, other.unit, own.unit))
    gap = float(shortest(own.value - common, full_turn(own.unit)))
    value = float(shortest(result.value, result.period))
    if_equal = abs(float(shortest(value - rising.slope * gap, result.period)))

    # That step follows the tangent, which misses a quotient by the square of the relative gap.
    missed = (gap / rising.size) ** 2 * rising.weight
    allowed = _CORRECTIONS * rising.weight + missed
    quotient_of_one = abs(rising.slope * common)
    if is_fraction(result.unit) and abs(if_equal - quotient_of_one) <= allowed:
        return True

    # In x2 - x1 - s on a meter that stands high, s is as small as a correction. It shows by cancelling x2 - x1.
    rest_cancels_the_gap = abs(value) < ALIKE * (if_equal - missed)
    if rest_cancels_the_gap and not pair.told_apart:
        return False
    return if_equal <= allowed


def _is_a_factor(pair: ComparedPair, direct: Sequence[Side]) -> bool:
    """As T1/T2 is in x - s·T1/T2, where x is as heavy and is `direct`: it enters the result as it is."""
    if pair.rising in direct or pair.falling in direct:
        return False
    return any(side.weight > (1 - ALIKE) * pair.rising.weight for side in direct)


def _is_a_rival(third: Side, pair: ComparedPair, result: Budget) -> bool:
    """Whether a third input is a reading too, so that one side of the comparison is made of two."""
    rising = pair.rising
    # A large term of the same kind, as the zero x0 in x - x0 - s.
    is_like_them = enters_as_it_is(third.slope / rising.slope, third.unit, rising.unit)
    if is_like_them and third.unit and third.weight > _CORRECTIONS * rising.weight:
        return True

    # A term well above the result, which is named for a role that neither of the pair has: ps in x - (ps - pa).
    is_a_reading = third.weight > 2 * abs(result.value) and not names_a_deviation(third.name)
    role = as_a_reference(third.name)
    return is_a_reading and role != 0 and all(role != as_a_reference(side.name) for side in pair)


def _divides_the_gap(third: Side, pair: ComparedPair, result: Budget) -> bool:
    """As the spike does in a recovery, (x - x0)/added. No error is about as large as the span that it is a part of."""
    rising, divisor = pair.rising, result.inputs[third.name].value
    of_the_gap = sum(side.slope * result.inputs[side.name].value for side in pair)
    if bool(third.unit) != bool(rising.unit) or not math.isclose(-third.slope * divisor, of_the_gap):
        return False
    try:
        if_whole = rising.slope * float(convert(divisor, third.unit, rising.unit, difference=True))
    except UnitError:
        return False
    return _LEAST_RECOVERY * if_whole < of_the_gap < if_whole / _LEAST_RECOVERY


def _have_drifted(pair: ComparedPair, point: Inputs, slopes: Mapping[str, float], unit: str | None) -> bool:
    """At another point, one of the two enters as it is and the other has a factor, as a source that has decayed."""
    try:
        factors = [abs(slopes[side.name] / convert(1.0, point[side.name].unit, unit, difference=True)) for side in pair]
    except (KeyError, UnitError):
        return False
    is_a_difference = not is_fraction(unit) and any(math.isclose(factor, 1) for factor in factors)
    return is_a_difference and abs(factors[0] - factors[1]) > _CORRECTIONS
