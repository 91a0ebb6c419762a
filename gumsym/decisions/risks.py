"""Global risks: over all the items of a process (JCGM 106 9.5)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import positive, probability
from gumsym.decisions.knowledge import Knowledge, Measured, as_measured, knowledge_of
from gumsym.decisions.limits import Ends, Limits, check_units_stated, in_unit_of, on_own_turn, read_limits, stated
from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure
from gumsym.display.tables import facts
from gumsym.errors import InputError, brief
from gumsym.inputs.given_laws import from_distribution
from gumsym.inputs.type_b import normal
from gumsym.notices import Notice, issue
from gumsym.phrases import amount, phrase
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.percentages import check_is_absolute
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert

_GRID = np.sinh(np.linspace(-1, 1, 20_001) * math.asinh(300))  # in units of u: fine in the middle, and far out
_FAR_TAIL = 1e-9  # a table of a distribution ends here, far below any risk of interest
_TABLE_POINTS = 400  # normal scores are nearly straight in z, so these give the risks to three digits
_NEVER = 1e-15  # the least probability whose complement is a float below 1
_PRECISION = 1e-9  # of a guard band, in units of the measurement's u
_WIDEST_BAND = 100  # standard deviations, at which a guard band accepts or rejects everything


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
        low, high = (
            phrase("no limit") if limit is None else amount(figure(limit, 7), self.unit) for limit in self.acceptance
        )
        shares = [
            (phrase("Conforming items"), self.conforming),
            (phrase("Consumer's risk"), self.consumer),
            (phrase("Producer's risk"), self.producer),
        ]
        lines = [(phrase("Acceptance"), phrase("{low} to {high}", low=low, high=high))]
        lines += [(name, amount(f"{100 * share:.3g}", "%")) for name, share in shares]
        return [facts(lines)]


def global_risk(
    process: object,
    measurement: object,
    *,
    lower: object = None,
    upper: object = None,
    acceptance: tuple[Any, Any] | None = None,
    consumer_risk: float | None = None,
) -> GlobalRisk:
    """The consumer's and the producer's risk (JCGM 106 9.5.2).

    `process` is the distribution of the items, as a quantity or a SciPy distribution. `measurement` is the standard
    uncertainty of measuring one, or a result with that uncertainty. The `acceptance` limits are the tolerance limits
    unless they are given, or found by equal guard bands for a wanted `consumer_risk` (9.5.4).
    """
    items = from_distribution(process) if hasattr(process, "cdf") else as_measured(process)
    error = _error(measurement, items)
    if not (items.u and error.u):
        raise InputError("the process and the measurement each need a spread; one of them is exact")
    if consumer_risk is not None and acceptance is not None:
        raise InputError("give acceptance or consumer_risk, not both")
    tolerance, doubts = read_limits(lower, upper, items)
    issue(doubts)
    inspection = _Inspection(
        process=_tabulated(knowledge_of(items)),
        error=_tabulated(knowledge_of(error)),
        ratio=convert(error.u, error.unit, items.unit, difference=True) / items.u,
        tolerance=_scores(items, tolerance),
    )
    if consumer_risk is not None:
        band = items.u * inspection.guard_band(probability("consumer_risk", consumer_risk))
        accepted = tolerance[0] + band, tolerance[1] - band
    else:
        accepted = tolerance if acceptance is None else _acceptance(acceptance, items)
    consumer, producer, conforming = inspection.risks(_scores(items, accepted))
    return GlobalRisk(
        consumer=consumer,
        producer=producer,
        conforming=conforming,
        tolerance=stated(tolerance),
        acceptance=stated(accepted),
        unit=items.unit,
        notices=tuple(dict.fromkeys([*doubts, *items.notices, *error.notices])),
    )


def _error(measurement: object, items: Measured) -> Measured:
    if isinstance(measurement, Quantity | Simulation) or hasattr(measurement, "std_dev"):
        error = as_measured(measurement)
        check_units_stated(items, error)
        return error
    check_is_absolute("measurement", measurement, items.unit)
    return normal(0, positive("measurement", in_unit_of(items, "measurement", measurement, difference=True)))


def _acceptance(given: object, items: Measured) -> Ends:
    if not isinstance(given, tuple | list) or len(given) != 2:
        raise InputError(f"acceptance must be a pair (low, high), where one may be None, got {brief(given)}")
    return read_limits(given[0], given[1], items)[0]


def _scores(items: Measured, limits: Ends) -> Ends:
    low, high = ((limit - items.value) / items.u for limit in on_own_turn(items, limits))
    return low, high


def _tabulated(known: Knowledge) -> Knowledge:
    """A convolution takes one point at a time, and slowly, so it is interpolated in normal scores."""
    if not known.slow:
        return known
    first, last = (math.asinh(known.quantile(p)) for p in (_FAR_TAIL, 1 - _FAR_TAIL))
    z = np.sinh(np.linspace(first, last, _TABLE_POINTS))
    scores = special.ndtri(np.clip([known.cdf(x) for x in z], _NEVER, 1 - _NEVER))
    return Knowledge(lambda x: special.ndtr(np.interp(x, z, scores, -np.inf, np.inf)), known.quantile)


@dataclass(frozen=True)
class _Inspection:
    """In units of the process's standard deviation, of which the measurement's is `ratio`."""

    process: Knowledge
    error: Knowledge
    ratio: float
    tolerance: Ends

    def risks(self, acceptance: Ends) -> tuple[float, float, float]:
        """The consumer's risk, the producer's, and the part that conforms.

        They are sums over narrow classes of the true value, with edges crowded where either factor changes.
        """
        low, high = self.tolerance
        first, last = acceptance
        near_acceptance = [limit + self.ratio * _GRID for limit in acceptance if math.isfinite(limit)]
        at_tolerance = [limit for limit in self.tolerance if math.isfinite(limit)]
        edges = np.unique(np.concatenate([_GRID, *near_acceptance, at_tolerance]))
        mass = np.diff(self.process.cdf(edges), prepend=0, append=1)
        middles = edges[:-1] / 2 + edges[1:] / 2
        true = np.concatenate([edges[:1] - 1, middles, edges[-1:] + 1])  # the open class at each end has a value too
        accepted = self.error.between((true - last) / self.ratio, (true - first) / self.ratio)
        good = (low <= true) & (true <= high)
        consumer = np.sum((mass * accepted)[~good])
        producer = np.sum((mass * (1 - accepted))[good])
        return float(consumer), float(producer), float(mass[good].sum())

    def guard_band(self, wanted: float) -> float:
        """For a wanted consumer's risk. A negative band accepts more than the tolerance."""
        from scipy.optimize import brentq

        low, high = self.tolerance

        def risk(band: float) -> float:
            return self.risks((low + band, high - band))[0]

        reach = _WIDEST_BAND * (1 + self.ratio)
        bad = risk(-reach)
        if bad <= wanted:
            raise InputError(
                f"only {bad:.3g} of the items do not conform, so any limits keep the risk below {wanted:g}"
            )
        widest = min(reach, (high - low) / 2)
        if risk(widest) > wanted:
            raise InputError(f"no guard band brings the consumer's risk down to {wanted:g}")
        return float(brentq(lambda band: risk(band) - wanted, -reach, widest, xtol=_PRECISION * self.ratio))
