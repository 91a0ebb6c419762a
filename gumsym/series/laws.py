"""The laws that readings may follow, each fitted by its moments."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from gumsym.display.results import Part, Record
from gumsym.errors import check_choice
from gumsym.inputs.notation import Notation
from gumsym.numerics import Array
from gumsym.phrases import phrase, separated, term
from gumsym.series.sample import FINE, Sample
from gumsym.units import convert, split_unit

Parameter = float | Array  # of one sample, or a column with a row for each of many

_LEAST_VARIANCE = 1e-12  # in units of s²: a simulated sample may fall on a single mark
_LEAST_CORRECTED = 0.25  # of the variance: Sheppard's correction fails where it would take more than the rest
_TABULATED_SHAPES = 200  # between which a kurtosis is interpolated


class LawFamily(NamedTuple):
    """`place` turns a shape into the arguments of SciPy's law with mean 0 and variance 1.

    `skewness` and `counter_kurtosis` are the law's own, and `scatter` is √n times the standard deviation of their
    estimates. A family with a free shape has instead the range of `shapes`; any other takes no notice of its shape.
    """

    scipy_name: str
    place: Callable[[Parameter], tuple[Parameter, ...]]
    skewness: float = 0.0
    counter_kurtosis: float = 0.0
    scatter: tuple[float, float] = (0.0, 0.0)
    shapes: tuple[float, float] | None = None

    def draw(self, rng: np.random.Generator, size: tuple[int, int], shape: float = 0.0) -> Array:
        return np.asarray(self.law.rvs(*self.place(shape), size=size, random_state=rng))

    @property
    def law(self) -> Any:
        from scipy import stats  # over a second to import

        return getattr(stats, self.scipy_name)

    @property
    def parameters(self) -> int:
        return 3 if self.shapes else 2


def _trapezoid(beta: Parameter) -> tuple[Parameter, ...]:
    half_width = np.sqrt(6 / (1 + beta**2))
    return (1 - beta) / 2, (1 + beta) / 2, -half_width, 2 * half_width


def _exponential_power(alpha: Parameter) -> tuple[Parameter, ...]:
    return alpha, 0.0, np.sqrt(special.gamma(1 / alpha) / special.gamma(3 / alpha))


def _between(half_width: float, *shape: float) -> Callable[[Parameter], tuple[Parameter, ...]]:
    return lambda _: (*shape, -half_width, 2 * half_width)


FAMILIES = {
    "normal": LawFamily("norm", lambda _: (), 0.0, 3**-0.5, (2.45, 0.47)),
    "rectangular": LawFamily("uniform", _between(math.sqrt(3)), 0.0, 1.8**-0.5, (1.43, 0.24)),
    "triangular": LawFamily("triang", _between(math.sqrt(6), 0.5), 0.0, 2.4**-0.5, (1.52, 0.28)),
    "arcsine": LawFamily("arcsine", _between(math.sqrt(2)), 0.0, 1.5**-0.5, (1.58, 0.23)),
    "laplace": LawFamily("laplace", lambda _: (0.0, 0.5**0.5), 0.0, 6**-0.5, (7.94, 1.17)),
    "exponential": LawFamily("expon", lambda _: (-1.0, 1.0), 2.0, 9**-0.5, (8.49, 1.66)),
    "trapezoidal": LawFamily("trapezoid", _trapezoid, shapes=(0.01, 0.99)),
    "exponential-power": LawFamily("gennorm", _exponential_power, shapes=(0.4, 12.0)),
}


@cache
def _kurtoses(name: str) -> tuple[Array, Array]:
    """A family's kurtosis in rising order, and the shapes that have it."""
    family = FAMILIES[name]
    assert family.shapes
    shapes = np.geomspace(*family.shapes, _TABULATED_SHAPES)[::-1]
    return np.asarray(family.law.stats(*family.place(shapes), moments="k") + 3), shapes


class Moments(NamedTuple):
    """The parameters of a law. A negative sd mirrors it."""

    mean: Parameter
    sd: Parameter
    shape: Parameter = 0.0

    def cdf(self, name: str, x: Array) -> Array:
        family = FAMILIES[name]
        below = family.law.cdf((x - self.mean) / self.sd, *family.place(self.shape))
        return np.asarray(np.where(self.sd > 0, below, 1 - below))


def fit_moments(name: str, x: Array, weights: Parameter, n: int, step: float) -> Moments:
    """For values in rising order along the last axis, with Sheppard's corrections for quantised readings."""
    family, many = FAMILIES[name], x.ndim > 1

    def mean_of(terms: Array) -> Array:
        return np.asarray(np.sum(weights * terms, axis=-1, keepdims=many))

    if name == "arcsine" and step <= FINE:  # the density is infinite at the ends, so only the extremes place them
        low, high = x.min(axis=-1, keepdims=many), x.max(axis=-1, keepdims=many)
        return Moments((low + high) / 2, (high - low + step / 2) / math.sqrt(8))
    mean = mean_of(x)
    squares = (x - mean) ** 2
    raw = np.maximum(mean_of(squares), _LEAST_VARIANCE)
    variance = np.maximum(raw - step**2 / 12, _LEAST_CORRECTED * raw)
    sd = np.sqrt(variance * n / (n - 1))
    if family.skewness:
        return Moments(mean, np.copysign(sd, mean_of(squares * (x - mean))))
    if not family.shapes:
        return Moments(mean, sd)
    fourth = mean_of(squares * squares) - raw * step**2 / 2 + 7 * step**4 / 240
    return Moments(mean, sd, np.interp(fourth / variance**2, *_kurtoses(name)))


def fit_sample(sample: Sample, name: str) -> Moments:
    """In units of s about the mean."""
    check_choice("law", name, FAMILIES)
    return fit_moments(name, sample.z, 1 / len(sample), len(sample), sample.step)


@dataclass(frozen=True, repr=False, kw_only=True)
class Law(Record):
    """A fitted law. `shape` is the top over the base of a trapezoid, or α in exp(-|x/X₀|^α).

    An exponential law that is `mirrored` has its tail to the left.
    """

    name: str
    mean: float
    sd: float
    shape: float | None
    mirrored: bool
    unit: str | None
    _dms: bool

    @staticmethod
    def of(sample: Sample, name: str, fit: Moments) -> "Law":
        """A fit in units of s, back on the scale of the readings."""
        return Law(
            name=name,
            mean=sample.data.mean + sample.data.sd * float(fit.mean),
            sd=abs(float(fit.sd)) * sample.data.sd,
            shape=float(fit.shape) if FAMILIES[name].shapes else None,
            mirrored=bool(fit.sd < 0),
            unit=sample.data.unit,
            _dms=sample.notation.dms,
        )

    @property
    def _moments(self) -> Moments:
        return Moments(self.mean, -self.sd if self.mirrored else self.sd, self.shape or 0.0)

    def _numbers(self, x: Any) -> Array:
        """In the unit of the law."""
        numbers, own = split_unit(x)
        return np.asarray(convert(np.asarray(numbers, float), own or getattr(x, "unit", None), self.unit))

    def cdf(self, x: Any) -> Any:
        return self._moments.cdf(self.name, self._numbers(x))[()]

    def pdf(self, x: Any) -> Any:
        family, moments = FAMILIES[self.name], self._moments
        z = (self._numbers(x) - moments.mean) / moments.sd
        return family.law.pdf(z, *family.place(moments.shape)) / self.sd

    def _summary(self) -> str:
        notation = Notation(self.unit, self._dms)
        pieces = [
            term(self.name),
            phrase("mean {mean}", mean=notation.value(self.mean, self.sd, 3)),
            phrase("standard deviation {sd}", sd=notation.size(self.sd, 3)),
        ]
        if self.shape is not None:
            symbol = "β" if self.name == "trapezoidal" else "α"
            pieces.append(phrase("{symbol} = {shape:.2f}", symbol=symbol, shape=self.shape))
        if self.mirrored:
            pieces.append(phrase("tail to the left"))
        return separated(pieces)

    def _findings(self) -> list[Part]:
        return [self._summary()]
