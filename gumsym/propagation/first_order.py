"""The law of propagation of uncertainty at the estimates (GUM 5.1.2, 5.2.2)."""

import math
from collections.abc import Sequence
from operator import add, mul
from typing import Any

from gumsym.errors import EvaluationError
from gumsym.modelling.linearisation import Point
from gumsym.modelling.program import failure
from gumsym.phrases import listing, phrase
from gumsym.propagation.binding import Plan
from gumsym.propagation.probes import probe_offsets
from gumsym.quantities.combination import combine
from gumsym.quantities.parts import figures_of
from gumsym.quantities.quantity import Quantity

# The slopes and the margins of the hazards at one point, as floats or as mpmath's numbers.
Probe = tuple[Sequence[Any], Sequence[Any]]

# Of u. More rounding than this could show in the last stated digit of the value, so mpmath takes over.
_MOST_ROUNDING = 0.02
_LEADING = 0.3  # of the largest contribution: a smaller one gives under a tenth of its variance
_MOST_VALUES_QUOTED = 6


class Undefined(EvaluationError):
    """Keeps its reason apart from the values, so that a sweep can give it for many rows."""

    def __init__(self, message: str, reason: str = "") -> None:
        super().__init__(message)
        self.reason = reason or message


def no_derivative(output: str, names: Sequence[str], why: str, where: str) -> Undefined:
    reason = phrase(
        "'{output}' has no derivative with respect to {names}: {why}", output=output, names=listing(names), why=why
    )
    return Undefined(f"{reason} at {where}. First order does not apply there; use monte_carlo", reason)


class FirstOrder:
    """A model linearised at its inputs.

    `x` holds all the estimates. `slopes`, `contributions`, `spreads` (their u) and `parts` (their loadings) are of the
    uncertain inputs. `noise` is how far rounding in floats may move the value. Inputs that are `mere_figures` have
    no notices, origins or vanishing widths to look into.
    """

    def __init__(self, plan: Plan, quantities: Sequence[Quantity]) -> None:
        self.plan = plan
        self.quantities = quantities
        self.x, self.spreads, self.parts, self.mere_figures = figures_of(quantities)
        self._probes: dict[int, Probe] = {}
        self.linear = plan.linear_at(quantities)

        self._take(self.linear.at(self.x))
        self.noise = self.point.noise
        if self.noise > _MOST_ROUNDING * self.u and not self.point.precise:
            self._take(self.linear.precisely(self.x))

        # Whether no two inputs share a source or a correlation.
        loadings = self.total.loadings
        self.independent = self.total.correlations is loadings and len(loadings) == sum(map(len, self.parts))

    def _take(self, point: Point) -> None:
        """Propagate at this point. Where floats give no finite result, mpmath may yet give one."""
        self.point = point
        self.value = float(point.value)
        self.slopes = point.slopes
        self.contributions: list[float] = [*map(mul, point.slopes, self.spreads)]
        if point.precise:
            self.contributions = list(map(float, self.contributions))
        self.total = combine(self.contributions, self.parts)
        self.u = self.total.u
        if self.u < math.inf and abs(self.value) < math.inf:
            return
        if point.precise:
            raise self._failure()
        self._take(self.linear.precisely(self.x))

    def probe(self, index: int) -> Probe:
        """The slopes and margins at one of the fixed points about u from the estimates."""
        if index not in self._probes:
            offsets = map(mul, [item.u for item in self.quantities], probe_offsets(len(self.x), index))
            self._probes[index] = self.linear.near(list(map(add, self.x, offsets)), self.point.precise)
        return self._probes[index]

    def moved(self, offsets: Sequence[Any]) -> list[Any]:
        """The estimates, with an offset added to each uncertain one: a float, or a number of mpmath."""
        x: list[Any] = self.x.copy()
        for position, offset in zip(self.plan.uncertain, offsets):
            x[position] += offset
        return x

    def leading(self, sizes: Sequence[float] | None = None) -> tuple[str, ...]:
        """The inputs with the largest contributions, or other sizes. A size that is NaN counts as large."""
        sizes = sizes or self.contributions
        if not sizes:
            return ()
        least = _LEADING * max(map(abs, sizes))
        names = []
        for name, size in zip(self.linear.names, sizes):
            if not (size < least and -size < least):
                names.append(name)
        return tuple(names)

    def _failure(self) -> Undefined:
        output = self.plan.stage.output
        if _is_nan(self.point.value):
            return self._no_value(output)
        singular = [place for place, slope in enumerate(self.slopes) if _is_nan(slope)]
        if singular:
            return self._no_slope(output, singular)
        return Undefined(
            phrase("'{output}' or its uncertainty is beyond the range of floats; change its unit", output=output)
        )

    def _no_value(self, output: str) -> Undefined:
        program = self.linear.program
        why, where = failure(program.tape, program.tape.precisely(self.x), program.root)
        reason = phrase("'{output}' is undefined or complex: {why}", output=output, why=why)
        return Undefined(f"{reason} at {where}. Check the estimates and the formula" if where else reason, reason)

    def _no_slope(self, output: str, singular: Sequence[int]) -> Undefined:
        names = [self.linear.names[place] for place in singular]
        values = [self.x[self.linear.uncertain[place]] for place in singular[:_MOST_VALUES_QUOTED]]
        where = ", ".join(f"{name} = {value:.12g}" for name, value in zip(names, values))
        why = phrase("the slope is infinite or undefined, or SymPy has no formula for it")
        return no_derivative(output, names, why, where)


def _is_nan(number: object) -> bool:
    """Also for mpmath's numbers, which may be too large to become floats."""
    return number != number
