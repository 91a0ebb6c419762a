"""The law of propagation of uncertainty at the estimates (GUM 5.1.2, 5.2.2)."""

import math
import random
from collections.abc import Sequence
from functools import lru_cache
from operator import add, mul
from typing import Any

from gumsym.errors import EvaluationError, Notice, listing
from gumsym.modelling.program import failure
from gumsym.modelling.tape import Values
from gumsym.propagation.binding import Plan
from gumsym.quantities.combination import combine
from gumsym.quantities.quantity import Quantity, spacing_notice

ROUNDOFF = 2.0**-53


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
        self.linear = linear = plan.linear
        self.x = [item.value for item in quantities]
        uncertain = [quantities[position] for position in plan.uncertain]
        self.spreads, self.parts = [item.u for item in uncertain], [item._loadings for item in uncertain]
        self._take(linear.tape.safely(self.x))
        self.noise = self._noise()
        if self.noise > self.u / 50 and not self.precise:
            self._take(linear.tape.precisely(self.x))

    def _take(self, values: Values) -> None:
        self.values, self.precise = values, not isinstance(values[-1], float)
        self.slopes = self.linear.slopes(values)
        self.value = float(values[self.linear.slot])
        self.contributions = list(map(float, map(mul, self.slopes, self.spreads)))
        if not math.isfinite(self.value) or not all(map(math.isfinite, self.contributions)):
            if not self.precise:
                return self._take(self.linear.tape.precisely(self.x))
            raise self._failure()
        self.total = combine(self.contributions, self.parts)
        self.u = self.total.u
        if self.u == math.inf:
            raise self._failure()
        return None

    def run(self, x: Sequence[Any]) -> Values:
        """The same tape elsewhere, in the arithmetic that the estimates needed."""
        return self.linear.tape.precisely(x) if self.precise else self.linear.tape.floats(x)

    def probes(self) -> list[Values]:
        """The tape's values at two points near the estimates."""
        x, spreads = self.x, [item.u for item in self.quantities]
        return [self.run([*map(add, x, map(mul, spreads, pattern(len(x), index)))]) for index in (0, 1)]

    def moved(self, offsets: Sequence[Any]) -> list[Any]:
        """The estimates, with an offset added to each uncertain one."""
        x: list[Any] = self.x.copy()
        for position, offset in zip(self.plan.uncertain, offsets):
            x[position] += offset
        return x

    def _failure(self) -> Undefined:
        linear, output, value = self.linear, self.plan.stage.output, self.values[self.linear.slot]
        if value != value:
            why, where = failure(linear.tape, self.values, linear.program.root)
            reason = f"'{output}' is undefined or complex: {why}"
            return Undefined(
                f"{reason} at {where}. Check the estimates and the formula" if where else reason, reason
            )
        if singular := [i for i, slope in enumerate(self.slopes) if slope != slope]:
            names = [linear.names[i] for i in singular]
            where = ", ".join(f"{linear.names[i]} = {self.x[linear.uncertain[i]]:.12g}" for i in singular[:6])
            why = (
                "the Jacobian is singular"
                if linear.program.residuals
                else "the slope is infinite or undefined"
            )
            return no_derivative(output, names, why, where)
        return Undefined(f"'{output}' or its uncertainty is beyond the range of floats; change its unit")

    def _noise(self) -> float:
        """How far rounding may have moved the value: each step's error, by its weight in the result."""
        rounded, weights = self.linear.rounded(self.values), self.linear.weights(self.values)
        if math.isfinite(noise := math.hypot(*map(mul, rounded, weights))):
            return noise * ROUNDOFF
        return math.hypot(*[error * ROUNDOFF for error in map(mul, rounded, weights) if error == error])

    def independent(self) -> bool:
        loadings = self.total.loadings
        return self.total.correlations is loadings and len(loadings) == sum(map(len, self.parts))

    def leading(self, sizes: Sequence[float] | None = None) -> tuple[str, ...]:
        """The inputs with the largest contributions, or other sizes."""
        sizes = [abs(size) for size in sizes or self.contributions]
        least = 0.3 * max(sizes, default=0)
        return tuple([name for name, size in zip(self.linear.names, sizes) if not size < least])

    def numerical_notices(self) -> list[Notice]:
        u, output = self.u, self.plan.stage.output
        if u > 100 * max(self.noise, math.ulp(self.value)) and (self.independent() or not self._cancels()):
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
