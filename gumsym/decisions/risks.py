"""Global risks: over all the items of a process (JCGM 106 9.5)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import positive, probability
from gumsym.decisions.conformance import Limits
from gumsym.decisions.knowledge import (
    Result,
    Spread,
    check_units_stated,
    in_unit,
    on_own_turn,
    read_limits,
    spread_of,
    stated,
)
from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure, spaced
from gumsym.display.tables import facts
from gumsym.errors import InputError, brief
from gumsym.inputs.type_b import from_distribution, normal
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.quantity import Quantity, as_quantity
from gumsym.units import convert

_GRID = np.sinh(np.linspace(-1, 1, 20_001) * math.asinh(300))  # in units of u: fine in the middle, and far out


@dataclass(frozen=True, repr=False, kw_only=True)
class GlobalRisk(Record):
    """Fractions of all items: bad ones that are accepted (`consumer`), and good ones rejected (`producer`)."""

    consumer: float
    producer: float
    conforming: float
    tolerance: Limits
    acceptance: Limits
    unit: str | None
    notices: tuple[Notice, ...]

    def _findings(self) -> list[Part]:
        low, high = ("no limit" if limit is None else figure(limit, 7) + spaced(self.unit) for limit in self.acceptance)
        shares = {
            "Conforming items": self.conforming,
            "Consumer's risk": self.consumer,
            "Producer's risk": self.producer,
        }
        return [
            facts([("Acceptance", f"{low} to {high}"), *((name, f"{100 * x:.3g} %") for name, x in shares.items())])
        ]


def global_risk(
    process: Any,
    measurement: Any,
    *,
    lower: Any = None,
    upper: Any = None,
    acceptance: tuple[Any, Any] | None = None,
    consumer_risk: float | None = None,
) -> GlobalRisk:
    """The consumer's and the producer's risk (JCGM 106 9.5.2).

    `process` is the distribution of the items, as a quantity or a SciPy distribution. `measurement` is the standard
    uncertainty of measuring one, or a result with that uncertainty. The `acceptance` limits are the tolerance limits
    unless they are given, or found by equal guard bands for a wanted `consumer_risk` (9.5.4).
    """
    items = from_distribution(process) if hasattr(process, "cdf") else _result(process)
    if isinstance(measurement, Quantity | Simulation) or hasattr(measurement, "std_dev"):
        check_units_stated(items, error := _result(measurement))
    else:
        error = normal(0, positive("measurement", in_unit("measurement", measurement, items.unit, difference=True)))
    if not (items.u and error.u):
        raise InputError("the process and the measurement each need a spread; one of them is exact")
    tolerance = read_limits(lower, upper, items)
    ratio = convert(error.u, error.unit, items.unit, difference=True) / items.u

    def scores(limits: tuple[float, float]) -> list[float]:
        return [(limit - items.value) / items.u for limit in on_own_turn(items, *limits)]

    inspection = _Inspection(_tabulated(spread_of(items)), _tabulated(spread_of(error)), ratio, *scores(tolerance))
    if consumer_risk is not None:
        if acceptance is not None:
            raise InputError("give acceptance or consumer_risk, not both")
        band = items.u * inspection.guard_band(probability("consumer_risk", consumer_risk))
        limits = tolerance[0] + band, tolerance[1] - band
    elif acceptance is None or (isinstance(acceptance, tuple | list) and len(acceptance) == 2):
        limits = tolerance if acceptance is None else read_limits(*acceptance, items)
    else:
        raise InputError(f"acceptance must be a pair (low, high), where one may be None, got {brief(acceptance)}")
    consumer, producer, conforming = inspection.risks(*scores(limits))
    return GlobalRisk(
        consumer=consumer,
        producer=producer,
        conforming=conforming,
        tolerance=stated(tolerance),
        acceptance=stated(limits),
        unit=items.unit,
        notices=tuple(dict.fromkeys(items.notices + error.notices)),
    )


def _result(given: Any) -> Result:
    return given if isinstance(given, Simulation) else as_quantity(given)


def _tabulated(spread: Spread) -> Spread:
    """A convolution takes one point at a time, and slowly, so it is interpolated in normal scores."""
    if not spread.slow:
        return spread
    z = np.sinh(np.linspace(math.asinh(spread.quantile(1e-9)), math.asinh(spread.quantile(1 - 1e-9)), 400))
    scores = special.ndtri(np.clip([spread.cdf(x) for x in z], 1e-15, 1 - 1e-15))
    return Spread(lambda x: special.ndtr(np.interp(x, z, scores, -np.inf, np.inf)), spread.quantile)


@dataclass(frozen=True)
class _Inspection:
    """In units of the process's standard deviation, of which the measurement's is `ratio`."""

    process: Spread
    error: Spread
    ratio: float
    low: float
    high: float

    def risks(self, first: float, last: float) -> tuple[float, float, float]:
        """Sums over narrow classes of the true value, with edges crowded where either factor changes."""
        near = [limit + self.ratio * _GRID for limit in (first, last) if math.isfinite(limit)]
        edges = np.unique(np.concatenate([_GRID, *near, [x for x in (self.low, self.high) if math.isfinite(x)]]))
        mass = np.diff(self.process.cdf(edges), prepend=0, append=1)
        true: Array = np.concatenate([edges[:1] - 1, edges[:-1] / 2 + edges[1:] / 2, edges[-1:] + 1])
        accepted = self.error.between((true - last) / self.ratio, (true - first) / self.ratio)
        good = (self.low <= true) & (true <= self.high)
        return (
            float(np.sum((mass * accepted)[~good])),
            float(np.sum((mass * (1 - accepted))[good])),
            float(mass[good].sum()),
        )

    def guard_band(self, wanted: float) -> float:
        from scipy.optimize import brentq

        def excess(band: float) -> float:
            return self.risks(self.low + band, self.high - band)[0] - wanted

        reach = 100 * (1 + self.ratio)
        if excess(-reach) <= 0:
            raise InputError(
                f"only {excess(-reach) + wanted:.3g} of the items do not conform, so any limits "
                f"keep the risk below {wanted:g}"
            )
        if excess(widest := min(reach, (self.high - self.low) / 2)) > 0:
            raise InputError(f"no guard band brings the consumer's risk down to {wanted:g}")
        return float(brentq(excess, -reach, widest, xtol=1e-9 * self.ratio))
