"""Tests of fit: Pearson's χ², Kolmogorov's λ and the ω² of Cramér and von Mises."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import probability
from gumsym.display.results import Part, Record
from gumsym.display.tables import Cell, Table, number
from gumsym.errors import InputError
from gumsym.notices import Notice, issue
from gumsym.numerics import Array
from gumsym.series.edf_statistics import compare
from gumsym.series.histograms import count, edges_for, stated_edges
from gumsym.series.laws import FAMILIES, Law, Moments, fit_sample
from gumsym.series.sample import Sample, read_sample

FEWEST_FOR_PEARSON = 50
_FEWEST_FOR_DISTANCES = 5
_MOST_CLASSES = 200
HEADERS = ("Test", "Law", "Statistic", "Limit", "p", "Verdict")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FitTest(Record):
    """The `law` is `accepted` unless the `statistic` passes its `limit` at the significance level `q`.

    Pearson's test also has its `dof`, and the `counts` and `expected` counts of its merged classes.
    """

    test: str
    statistic: float
    limit: float
    p_value: float
    accepted: bool
    q: float
    law: Law
    dof: int | None = None
    counts: Array | None = None
    expected: Array | None = None
    notices: tuple[Notice, ...] = ()

    def _line(self) -> list[Cell]:
        test = self.test + (f", {self.dof} dof" if self.dof else "")
        verdict = "accepted" if self.accepted else "rejected"
        return [test, self.law.name, number(self.statistic), number(self.limit), number(self.p_value, 2), verdict]

    def _findings(self) -> list[Part]:
        return [Table(HEADERS, [self._line()])]


def pearson(
    data: Any, *, law: str = "normal", q: float = 0.05, classes: int | None = None, edges: Any = None, unit: Any = None
) -> FitTest:
    """Pearson's χ², with m - r - 1 dof. The end classes are open, and classes are merged until each expects five.

    The r parameters are fitted to the counts, as those dof require. With `edges`, a normal law has the mean and s.
    """
    found = pearson_of(read_sample(data, unit), law, probability("q", q), classes, edges)
    issue(found.notices)
    return found


def kolmogorov(data: Any, *, law: str = "normal", q: float = 0.05, unit: Any = None) -> FitTest:
    """Kolmogorov's λ = √n·D. Its limit and p-value allow for the fitted parameters and for ties."""
    return distance_tests(read_sample(data, unit, least=_FEWEST_FOR_DISTANCES), law, probability("q", q))[0]


def omega_squared(data: Any, *, law: str = "normal", q: float = 0.05, unit: Any = None) -> FitTest:
    """The n·ω² of Cramér and von Mises. Its limit and p-value allow for the fitted parameters and for ties."""
    return distance_tests(read_sample(data, unit, least=_FEWEST_FOR_DISTANCES), law, probability("q", q))[1]


def distance_tests(sample: Sample, name: str, q: float) -> list[FitTest]:
    if q < 0.001:
        raise InputError(f"q must be at least 0.001, since the limit comes from 1,999 simulated samples, got {q:g}")
    fit, observed, simulated = compare(sample, name)
    law, tests = Law.of(sample, name, fit), []
    for test, statistic, others in zip(("Kolmogorov λ", "ω²"), observed.tolist(), simulated):
        p_value = (1 + int(np.sum(others >= statistic * (1 - 1e-9)))) / (1 + len(others))
        limit = float(others[-math.floor(q * (1 + len(others)) + 1e-9)])
        tests.append(
            FitTest(test=test, statistic=statistic, limit=limit, p_value=p_value, accepted=p_value > q, q=q, law=law)
        )
    return tests


def pearson_of(sample: Sample, name: str, q: float, classes: int | None = None, edges: Any = None) -> FitTest:
    n, fit = len(sample), fit_sample(sample, name)
    if (bounds := stated_edges(sample, classes, edges)) is None:
        wanted = min(round(2 * n**0.4), _MOST_CLASSES)
        bounds = edges_for(sample, round(1.3 * wanted) if sample.step else wanted)  # whole marks make them fewer
    textbook = edges is not None and name == "normal"
    fit = Moments(0.0, 1.0, None) if textbook else fit
    inner = _merged(bounds[1:-1], n * fit.cdf(name, bounds[1:-1]), n)
    if (dof := len(inner) - FAMILIES[name].parameters) < 1:
        raise InputError(
            f"Pearson's test needs {FAMILIES[name].parameters + 2} classes that each expect five readings, and these "
            f"{n} readings give {len(inner) + 1}; use composite or omega_squared"
        )
    counts = count(sample, np.concatenate([bounds[:1], inner, bounds[-1:]]))
    fit = fit if textbook else _fitted_to_counts(name, fit, inner, counts)
    expected = _expected(name, fit, inner, n)
    statistic = float(np.sum((counts - expected) ** 2 / expected))
    p_value = float(special.chdtrc(dof, statistic))
    message = (
        f"Pearson's test is approximate below {FEWEST_FOR_PEARSON} readings, and there are {n}. Use omega_squared."
    )
    return FitTest(
        test="Pearson χ²",
        statistic=statistic,
        limit=float(special.chdtri(dof, q)),
        p_value=p_value,
        accepted=p_value > q,
        q=q,
        law=Law.of(sample, name, fit),
        dof=dof,
        counts=counts,
        expected=expected,
        notices=(Notice("few-readings", message),) if n < FEWEST_FOR_PEARSON else (),
    )


def _merged(edges: Array, expected_below: Array, n: int) -> Array:
    kept, last = [], 0.0
    for edge, below in zip(edges.tolist(), expected_below.tolist()):
        if below - last >= 5 and n - below >= 5:
            kept.append(edge)
            last = below
    return np.array(kept)


def _expected(name: str, fit: Moments, inner: Array, n: float) -> Array:
    return np.maximum(n * np.diff(fit.cdf(name, inner), prepend=0, append=1), 1e-6)


def _fitted_to_counts(name: str, start: Moments, inner: Array, counts: Array) -> Moments:
    """The parameters with the least χ², sought near those from the moments."""
    from scipy.optimize import least_squares

    family = FAMILIES[name]

    def moved(change: Array) -> Moments:
        shape = family.shapes and np.clip(start.shape * np.exp(change[2]), *family.shapes)
        return Moments(start.mean + change[0], start.sd * np.exp(change[1]), shape)

    def residuals(change: Array) -> Array:
        expected = _expected(name, moved(change), inner, counts.sum())
        return np.asarray((counts - expected) / np.sqrt(expected))

    return moved(least_squares(residuals, np.zeros(family.parameters), bounds=(-1, 1), ftol=1e-5, max_nfev=50).x)
