"""What a result says about the measurand, as the distribution of the measurand less the estimate."""

import math
from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from gumsym.arguments import real
from gumsym.errors import InputError, UnitError, brief
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.convolution import Sum, independent_terms
from gumsym.quantities.distributions import NORMAL, StudentT
from gumsym.quantities.quantity import Quantity
from gumsym.turns import shortest
from gumsym.units import convert, is_known, parse, split_unit

Result = Quantity | Simulation


class Spread(NamedTuple):
    """A distribution function and its inverse, in units of u about the estimate."""

    cdf: Callable[[Any], Any]
    quantile: Callable[[Any], Any]
    slow: bool = False  # takes numbers, not arrays

    def between(self, low: Any, high: Any) -> Any:
        return np.maximum(self.cdf(high) - self.cdf(low), 0)


def spread_of(result: Result) -> Spread:
    """A budget has the t law of its k, unless it was convolved or has one source; a quantity has its sources' laws."""
    if isinstance(result, Simulation):
        curve, u = result._curve, result.u or 1.0
        middle = float(curve.quantile(0.5))
        centre = middle + shortest(result.value - middle, result.period)
        return Spread(
            lambda z: np.interp(centre + u * z, curve.x, curve.below, 0, 1), lambda p: (curve.quantile(p) - centre) / u
        )
    sources = [source for source, loading in result._loadings.items() if loading]
    by_t = isinstance(result, Budget) and result.coverage == "t" and len(sources) > 1
    if not by_t and not all(source.is_normal for source in sources):
        with suppress(InputError):  # correlated, so only the t law is left
            terms = independent_terms(result._loadings)
            if len(terms) == 1 and terms[0][0] > 0:
                return Spread(terms[0][1].cdf, terms[0][1].quantile)
            total = Sum(terms, 1e-6)
            return Spread(total.cdf, total.quantile, slow=True)
    law = StudentT(result.dof) if result.dof < 1e15 else NORMAL
    return Spread(law.cdf, law.quantile)


def read_limits(lower: Any, upper: Any, result: Result) -> tuple[float, float]:
    """In the result's unit, where a limit that is not given is infinite."""
    unit, difference = result.unit, is_difference(result)
    low = -math.inf if lower is None else in_unit("lower", lower, unit, difference=difference)
    high = math.inf if upper is None else in_unit("upper", upper, unit, difference=difference)
    if math.isinf(low) and math.isinf(high):
        raise InputError("give a lower or an upper limit, or both")
    if low > high and not result.period:
        raise InputError(f"lower must not exceed upper, got {brief(lower)} and {brief(upper)}")
    return low, high


def on_own_turn(result: Result, low: float, high: float) -> tuple[float, float]:
    """For an angle, the arc from `low` upwards to `high`, on the turn nearest to the estimate."""
    if not result.period:
        return low, high
    if math.isinf(high - low):
        raise InputError("an angle needs both limits, since a circle has no ends")
    half = (high - low) % result.period / 2 if abs(high - low) < result.period else result.period / 2
    turns = result.period * round((result.value - low - half) / result.period)
    return low + turns, (high + turns if high >= low else high + turns + result.period)


def is_difference(result: Result) -> bool:
    """Of temperatures, to which no offset applies."""
    return result._reading.endswith("difference")


def check_units_stated(first: Result, second: Result) -> None:
    """A bare number beside % may be a fraction, or may be in % too."""
    unit = first.unit or second.unit
    scaled = unit and is_known(unit) and not parse(unit).dimension and parse(unit).scale != 1
    if scaled and not (first.unit and second.unit):
        raise UnitError(f"one quantity is in {unit} and the other has no unit; give both their units")


def in_unit(field: str, given: Any, unit: str | None, *, difference: bool = False) -> float:
    """A number, an exact quantity or a Pint quantity."""
    magnitude, own = (given.value, given.unit) if isinstance(given, Quantity) and not given.u else split_unit(given)
    try:
        return float(convert(real(field, magnitude), own, unit or (own and "1"), difference=difference))
    except UnitError as error:
        raise UnitError(f"{field}: {error}") from None


def stated(limits: tuple[float, float]) -> tuple[float | None, float | None]:
    low, high = (limit if math.isfinite(limit) else None for limit in limits)
    return low, high
