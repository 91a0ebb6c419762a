"""The probability of conformance at any estimate, and the acceptance limits that follow (JCGM 106 7, 8.3)."""

import math

import numpy as np

from gumsym.decisions.knowledge import Measured, knowledge_of
from gumsym.decisions.limits import Ends, rounding_allowance
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.combination import combine
from gumsym.quantities.parts import host_and_effects, loadings_of, width_of

# Distances from a limit, in units of u, at which to look for a bracket: from half a u to 10⁷, for the heaviest tails.
_STEPS = 1.5 ** np.arange(-2, 40)
_PRECISION = 1e-10  # of an acceptance limit, in units of u


class Judge:
    """A result against its tolerance limits, which for an angle are on its own turn."""

    def __init__(self, result: Measured, tolerance: Ends) -> None:
        self.result = result
        self.tolerance = tolerance
        self._knowledge = knowledge_of(result)
        self._allowance = rounding_allowance(result, tolerance)

    def is_within(self, limits: Ends | None) -> bool:
        if limits is None:
            return False
        return limits[0] - self._allowance <= self.result.value <= limits[1] + self._allowance

    def chance(self, estimate: float) -> float:
        """The probability of conformance, were this the estimate. A discrete value that is on a limit conforms."""
        period = self.result.period
        turns = (-period, 0.0, period) if period else (0.0,)
        u = self._u_at(estimate)
        low = self.tolerance[0] - estimate - self._allowance
        high = self.tolerance[1] - estimate + self._allowance
        total = sum(self._knowledge.between((low + turn) / u, (high + turn) / u) for turn in turns)
        return min(float(total), 1.0)

    def narrowed(self, band: float) -> Ends | None:
        """The tolerance less a guard band at each end; a negative band widens it."""
        low, high = self.tolerance[0] + band, self.tolerance[1] - band
        return (low, high) if low <= high + self._allowance else None

    def where_chance_is(self, wanted: float) -> Ends | None:
        """The estimates that conform with at least this probability, both tails counted."""
        if not self.result.u:
            return self.tolerance
        low = self._edge(self.tolerance[0], -1, wanted)
        high = self._edge(self.tolerance[1], 1, wanted)
        return None if low is None or high is None else (low, high)

    def _edge(self, limit: float, outwards: int, wanted: float) -> float | None:
        """The estimate near one limit at which the chance is the wanted one; None if it is lower everywhere."""
        from scipy.optimize import brentq

        if math.isinf(limit):
            return limit
        low, high = self.tolerance
        u = self._u_at(limit)
        steps = outwards * u * _STEPS
        inside = [x for x in [*(limit - steps).tolist(), low / 2 + high / 2] if low < x < high]
        start = next((x for x in inside if self.chance(x) > wanted), None)
        if start is None:
            return None
        end = next((x for x in (limit + steps).tolist() if self.chance(x) < wanted), None)
        if end is None:  # u grows with the estimate, so that no estimate is surely outside
            return outwards * math.inf
        return float(brentq(lambda x: self.chance(x) - wanted, start, end, xtol=_PRECISION * u))

    def _u_at(self, estimate: float) -> float:
        """A relative uncertainty follows the estimate (JCGM 106 8.3.3)."""
        if isinstance(self.result, Simulation):
            return self.result.u
        effects = host_and_effects(self.result)
        widths = [width_of(effect) for effect in effects]
        if not any(widths):
            return self.result.u
        reading = estimate - math.fsum(effect.value for effect in effects[1:])
        sizes = [width.at(reading) if width else effect.u for width, effect in zip(widths, effects)]
        return combine(sizes, [loadings_of(effect) for effect in effects]).u or self.result.u
