"""What a result says about the measurand, as the distribution of the measurand less the estimate."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from gumsym.errors import InputError
from gumsym.numerics import Array
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.monte_carlo.simulation import Simulation, curve_of, simulated_reading
from gumsym.quantities.convolution import Sum, independent_terms
from gumsym.quantities.coverage import NORMAL_DOF, USUAL_P
from gumsym.quantities.differences import is_of_either_kind
from gumsym.quantities.distributions import NORMAL, StudentT
from gumsym.quantities.parts import loadings_of, reading_of
from gumsym.quantities.quantity import Quantity, as_quantity
from gumsym.turns import shortest
from gumsym.units import Reading

Measured = Quantity | Simulation
# Of a number or of an array, giving the same.
Elementwise = Callable[[Any], Any]

_SMALLEST_TAIL = 1e-6  # that a convolution must resolve; no decision rule asks for a smaller risk


class Knowledge(NamedTuple):
    """A distribution function and its inverse, in units of u about the estimate."""

    cdf: Elementwise
    quantile: Elementwise
    slow: bool = False  # takes numbers, not arrays

    def between(self, low: Array | float, high: Array | float) -> Array:
        return np.asarray(np.maximum(self.cdf(high) - self.cdf(low), 0))


def as_measured(given: object) -> Measured:
    return given if isinstance(given, Simulation) else as_quantity(given)


def knowledge_of(result: Measured) -> Knowledge:
    """A decision goes by the law that the result's own interval has.

    For most budgets that is the t law of their k. A budget that was convolved or has a single source, and any other
    quantity, has the sum of its sources' laws.
    """
    if isinstance(result, Simulation):
        return _from_trials(result)
    sources = [source for source, loading in loadings_of(result).items() if loading]
    by_t_law = isinstance(result, Budget) and result.coverage == "t" and len(sources) > 1
    if not by_t_law and not all(source.is_normal for source in sources):
        with suppress(InputError):  # the sources are correlated, so only the t law is left
            return _from_sources(result)
    law = StudentT(result.dof) if result.dof < NORMAL_DOF else NORMAL
    return Knowledge(law.cdf, law.quantile)


def _from_trials(result: Simulation) -> Knowledge:
    curve = curve_of(result)
    u = result.u or 1.0
    median = float(curve.quantile(0.5))
    # The curve of an angle may run past the end of its turn, so the estimate is put on the turn of the median.
    centre = median + shortest(result.value - median, result.period)
    return Knowledge(
        cdf=lambda z: np.interp(centre + u * z, curve.x, curve.below, 0, 1),
        quantile=lambda p: (curve.quantile(p) - centre) / u,
    )


def _from_sources(result: Quantity) -> Knowledge:
    terms = independent_terms(loadings_of(result))
    if len(terms) == 1:
        weight, law = terms[0]
        if weight > 0:  # a negative one mirrors the law, which the sum does
            return Knowledge(law.cdf, law.quantile)
    total = Sum(terms, _SMALLEST_TAIL)
    return Knowledge(total.cdf, total.quantile, slow=True)


def coverage_factor_of(result: Measured) -> float:
    """A budget's own k, and else half the width of the coverage interval in units of u."""
    if isinstance(result, Budget):
        return result.k
    p = result.p if isinstance(result, Simulation) else USUAL_P
    quantile = knowledge_of(result).quantile
    return float(quantile((1 + p) / 2) - quantile((1 - p) / 2)) / 2


def expanded_uncertainty_of(result: Measured) -> float:
    return coverage_factor_of(result) * result.u if result.u else 0.0


def is_difference(result: Measured) -> bool:
    """Whether it is a difference of temperatures, to which no offset applies."""
    return _reading(result).endswith("difference")


def may_be_temperature(result: Measured) -> bool:
    """Whether it only passes for a difference."""
    return is_of_either_kind(_reading(result), result.value, result.unit)


def _reading(result: Measured) -> Reading:
    return simulated_reading(result) if isinstance(result, Simulation) else reading_of(result)
