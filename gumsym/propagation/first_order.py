"""The law of propagation of uncertainty at the estimates (GUM 5.1.2, 5.2.2)."""

import math
import random
from collections.abc import Sequence
from functools import lru_cache
from operator import add, mul
from typing import Any

from gumsym.errors import EvaluationError
from gumsym.modelling.linearisation import Point
from gumsym.modelling.program import failure
from gumsym.notices import Notice
from gumsym.phrases import listing
from gumsym.propagation.binding import Plan
from gumsym.quantities.combination import Loadings, combine
from gumsym.quantities.quantity import Quantity, spacing_notice

Probe = tuple[Sequence[Any], Sequence[Any]]


class Undefined(EvaluationError):
    """Keeps its reason apart from the values, so that a sweep can give it for many rows."""

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason or message


def no_derivative(output: str, names: Sequence[str], why: str, where: str) -> Undefined:
    reason = f"'{output}' has no derivative with respect to {listing(names)}: {why}"
    return Undefined(f"{reason} at {where}. First order does not apply there; use monte_carlo", reason)


@lru_cache(maxsize=64)
def pattern(count: int, index: int) -> tuple[float, ...]:
    """Fixed offsets in units of u, with a mean square of 1. Equal sizes would miss (a - b)² at a = b."""
    rng = random.Random(index)
    signs = {0: (1, -1, 1, 1, -1), 1: (-1, -1, 1, -1, 1, 1, -1)}.get(index) or rng.choices((-1, 1), k=count)
    return tuple(signs[i % len(signs)] * math.sqrt(rng.uniform(0.4, 1.6)) for i in range(count))


class FirstOrder:
    """A model linearised at its inputs. `contributions`, `spreads` and `parts` are of the uncertain ones."""

    def __init__(self, plan: Plan, quantities: Sequence[Quantity]) -> None:
        self.plan, self.quantities = plan, quantities
        self._probes: dict[int, Probe] = {}
        self.x: list[float] = []
        self.spreads: list[float] = []
        self.parts: list[Loadings] = []
        for item in quantities:
            self.x.append(item.value)
            if item.u:
                self.spreads.append(item.u)
                self.parts.append(item._loadings)
        self.linear = linear = plan.linear if len(self.spreads) == len(self.x) else plan.linear_at(quantities)
        self._take(linear.at(self.x))
        self.noise = self.point.noise
        if self.noise > self.u / 50 and not self.point.precise:
            self._take(linear.precisely(self.x))

    def _take(self, point: Point) -> None:
        self.point, self.value, self.slopes = point, float(point.value), point.slopes
        contributions = map(mul, point.slopes, self.spreads)
        self.contributions = [*map(float, contributions)] if point.precise else [*contributions]
        self.total = total = combine(self.contributions, self.parts)
        self.u = total.u
        if not (total.u < math.inf and abs(self.value) < math.inf):
            if point.precise:
                raise self._failure()
            return self._take(self.linear.precisely(self.x))
        self.independent = total.correlations is total.loadings and len(total.loadings) == sum(map(len, self.parts))
        return None

    def probe(self, index: int) -> Probe:
        """The slopes and margins at one of two points near the estimates."""
        if index not in self._probes:
            x = self.x
            spreads = self.spreads if len(self.spreads) == len(x) else [item.u for item in self.quantities]
            self._probes[index] = self.linear.near(
                [*map(add, x, map(mul, spreads, pattern(len(x), index)))], self.point.precise
            )
        return self._probes[index]

    def moved(self, offsets: Sequence[Any]) -> list[Any]:
        """The estimates, with an offset added to each uncertain one."""
        x: list[Any] = self.x.copy()
        for position, offset in zip(self.plan.uncertain, offsets):
            x[position] += offset
        return x

    def _failure(self) -> Undefined:
        linear, output, value = self.linear, self.plan.stage.output, self.point.value
        if value != value:
            why, where = failure(linear.program.tape, linear.program.tape.precisely(self.x), linear.program.root)
            reason = f"'{output}' is undefined or complex: {why}"
            return Undefined(f"{reason} at {where}. Check the estimates and the formula" if where else reason, reason)
        if singular := [i for i, slope in enumerate(self.slopes) if slope != slope]:
            names = [linear.names[i] for i in singular]
            where = ", ".join(f"{linear.names[i]} = {self.x[linear.uncertain[i]]:.12g}" for i in singular[:6])
            why = "the slope is infinite or undefined, or SymPy has no formula for it"
            return no_derivative(output, names, "the Jacobian is singular" if linear.program.residuals else why, where)
        return Undefined(f"'{output}' or its uncertainty is beyond the range of floats; change its unit")

    def leading(self, sizes: Sequence[float] | None = None) -> tuple[str, ...]:
        """The inputs with the largest contributions, or other sizes."""
        sizes = [*map(abs, sizes or self.contributions)]
        least = 0.3 * max(sizes or (0,))
        return tuple([name for name, size in zip(self.linear.names, sizes) if not size < least])

    def numerical_notices(self) -> list[Notice]:
        u, output = self.u, self.plan.stage.output
        if u > 100 * self.noise and u > 100 * math.ulp(self.value) and (self.independent or not self._cancels()):
            return []
        if notices := spacing_notice(self.value, u, f"'{output}'", self.leading()):
            return notices
        if not u or not (self._cancels() or self.noise > max(u / 50, 8 * math.ulp(self.value))):
            return []
        message = (
            f"Large terms cancel in '{output}', so the rounding of floats is no longer small beside u = {u:.2g}. "
            "Work with deviations from nominal values, or rearrange the formula."
        )
        return [Notice("cancellation", message, self.leading())]

    def _cancels(self) -> bool:
        """Whether correlated contributions cancel down to their last digits."""
        correlated = self.total.correlations is not self.total.loadings
        return self.u < (1e-6 if correlated else 1e-13) * math.hypot(*self.contributions)
