"""A straight walk from the estimates towards a singularity, to see how far off it is and what it does."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

from gumsym.graph.operations import multiprecision
from gumsym.propagation.first_order import FirstOrder
from gumsym.turns import shortest

_STEPS = 24  # each way, so that a walk of 3 u sees any stretch wider than an eighth of u
_HALVINGS = 16  # of a step, which place a crossing far closer than the samples of `breaks` lie to it
_VANISHED = 0.01  # of a margin's size nearby, at which it counts as zero

# The spacing of the samples about a singularity, in standard uncertainties. The fine one must stay wider than the
# error of the place, unless that is the estimates themselves.
_COARSE = 1e-3
_FINE = 1e-4
_FINE_AT_THE_ESTIMATES = 1e-6
_SHRUNK = 3  # times: a smooth model's sharpness falls tenfold or more between the spacings, and a break's does not

# Of u: the least break that matters. At the estimates the slope itself is in question, so nearly any does.
_LEAST_BREAK = 0.02
_LEAST_BREAK_AT_THE_ESTIMATES = 1e-4


def nearest_zero(margin_at: Callable[[float], float], reach: float, touching: bool) -> float | None:
    """The nearest place within ±reach where a margin changes its sign, or comes close to zero if `touching`."""
    found = [_first_zero(margin_at, end, touching) for end in (reach, -reach)]
    return min((place for place in found if place is not None), key=abs, default=None)


def _first_zero(margin_at: Callable[[float], float], end: float, touching: bool) -> float | None:
    start = margin_at(0.0)
    places = [end * step / _STEPS for step in range(_STEPS + 1)]
    for (near, before), (far, after) in pairwise(zip(places, map(margin_at, places))):
        if before < 0 <= after or after <= 0 < before:
            crossing = _bisected(margin_at, near, far)
            # A periodic margin also changes its sign where it starts again, far from zero.
            if abs(margin_at(crossing)) <= _VANISHED * abs(after - before):
                return crossing
        if touching and abs(after) < _VANISHED * abs(start):
            return far
    return None


def _bisected(margin_at: Callable[[float], float], near: float, far: float) -> float:
    starts_positive = margin_at(near) > 0
    for _ in range(_HALVINGS):
        middle = (near + far) / 2
        if (margin_at(middle) > 0) == starts_positive:
            near = middle
        else:
            far = middle
    return far


@dataclass(frozen=True)
class Walk:
    """A line through the estimates. One `step`, an offset of each uncertain input, is one standard uncertainty."""

    first: FirstOrder
    step: list[float]

    def inputs_at(self, place: float) -> list[float]:
        return self.first.moved([place * offset for offset in self.step])

    def breaks(self, place: float) -> bool:
        """Whether the model jumps or bends there. A smooth join, as the Pt100's at 0 °C, and a whole turn do not."""
        if place:
            coarse, fine = (sum(self._corner(place, spacing)) for spacing in (_COARSE, _FINE))
            least = _LEAST_BREAK
        else:
            coarse, fine = (sum(self._errors_of_slope(spacing)) for spacing in (_COARSE, _FINE_AT_THE_ESTIMATES))
            least = _LEAST_BREAK_AT_THE_ESTIMATES
        return not fine <= max(coarse / _SHRUNK, least * self.first.u)

    def bend_at(self, place: float) -> float | None:
        """The change of the slope there, times u. None if the model also jumps by enough to matter."""
        jump, bend = self._corner(place, _FINE)
        return bend if jump <= _LEAST_BREAK * max(self.first.u, bend) else None

    def has_the_slope_of_one_side(self) -> bool:
        """At the estimates. So it is on the node of a table, but not at a point that has a branch to itself."""
        errors = self._errors_of_slope(_FINE_AT_THE_ESTIMATES)
        _, bend = self._corner(0.0, _FINE)
        return min(errors) <= _LEAST_BREAK_AT_THE_ESTIMATES * max(self.first.u, bend)

    def _corner(self, place: float, h: float) -> tuple[float, float]:
        """The jump between the straight lines through two samples on each side, and the change of their slope."""
        a, b, c, d = self._values([place + times * h for times in (-2, -1, 1, 2)])
        jump = (c - b) - (b - a) - (d - c)
        bend = ((d - c) - (b - a)) / h
        return abs(jump), abs(bend)

    def _errors_of_slope(self, h: float) -> tuple[float, float]:
        """How far the slopes on the two sides of the estimates are from the one that the budget used."""
        before, middle, after = self._values([-h, 0.0, h])
        used = float(sum(slope * offset for slope, offset in zip(self.first.slopes, self.step)))
        return abs((middle - before) / h - used), abs((after - middle) / h - used)

    def _values(self, places: list[float]) -> list[float]:
        """Less the first of them. They are found in mpmath, since floats would lose such small differences."""
        plan = self.first.plan
        one = multiprecision().one
        values = [plan.program.precisely_at(self.inputs_at(one * place)) for place in places]
        return [float(shortest(float(value - values[0]), plan.period)) for value in values]
