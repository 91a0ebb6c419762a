"""Pearson's χ² test."""

import math

import numpy as np
from scipy import special

from gumsym.arguments import probability
from gumsym.errors import InputError
from gumsym.notices import Notice, issue
from gumsym.notices.readings import CLASSES_MERGED, FEW_FOR_PEARSON
from gumsym.numerics import Array
from gumsym.phrases import phrase
from gumsym.series.goodness import FitTest
from gumsym.series.histograms import CLASS_POWER, class_notices, count, edges_for, stated_edges
from gumsym.series.laws import FAMILIES, Law, Moments, fit_sample
from gumsym.series.sample import Sample, read_sample

FEWEST = 50  # readings, as GOST 8.207 has it
LEAST_EXPECTED = 5  # readings in a class, for the statistic to follow the χ² law
_MOST_CLASSES = 200  # more add dof, and no power
_SPARE_FOR_MARKS = 1.3  # classes of whole marks come out fewer than were asked for, by about this factor
_OUTSIDE_THE_LAW = 1e-6  # readings expected beyond the limits of a bounded law, which keeps χ² finite

# The search for the least χ² starts near it, and two digits of χ² decide the test.
_SEARCH_TOLERANCE, _MOST_EVALUATIONS = 1e-5, 50


def pearson(
    data: object,
    *,
    law: str = "normal",
    q: float = 0.05,
    classes: int | None = None,
    edges: object = None,
    unit: object = None,
    counts: object = None,
    resolution: object = None,
) -> FitTest:
    """Pearson's χ², with m - r - 1 dof. The end classes are open, and classes are merged until each expects five.

    The r parameters are fitted to the counts, as those dof require. With `edges`, a normal law has the mean and s.
    """
    found = pearson_of(read_sample(data, unit, counts, resolution), law, probability("q", q), classes, edges)
    issue(found.notices)
    return found


def usual_classes(n: int) -> int:
    """Twice n^0.4: a test gains from more classes than a picture does."""
    return round(2 * math.pow(n, CLASS_POWER))


def pearson_of(sample: Sample, name: str, q: float, classes: int | None = None, edges: object = None) -> FitTest:
    n, fit = len(sample), fit_sample(sample, name)
    bounds = stated_edges(sample, classes, edges)
    if bounds is None:
        wanted = min(usual_classes(n), _MOST_CLASSES)
        bounds = edges_for(sample, round(_SPARE_FOR_MARKS * wanted) if sample.step else wanted)
    as_in_textbook = edges is not None and name == "normal"
    if as_in_textbook:
        fit = Moments(0.0, 1.0)
    inner = _merged(bounds[1:-1], n * fit.cdf(name, bounds[1:-1]), n)
    dof = len(inner) - FAMILIES[name].parameters
    if dof < 1:
        raise InputError(
            f"Pearson's test needs {FAMILIES[name].parameters + 2} classes that each expect five readings, and these "
            f"{n} readings give {len(inner) + 1}; use composite or omega_squared"
        )
    counts = count(sample, np.concatenate([bounds[:1], inner, bounds[-1:]]))
    if not as_in_textbook:
        fit = _fitted_to_counts(name, fit, inner, counts)
    expected = _expected(name, fit, inner, n)
    statistic = float(np.sum((counts - expected) ** 2 / expected))
    p_value = float(special.chdtrc(dof, statistic))
    return FitTest(
        test=phrase("Pearson χ²"),
        statistic=statistic,
        limit=float(special.chdtri(dof, q)),
        p_value=p_value,
        accepted=p_value > q,
        q=q,
        law=Law.of(sample, name, fit),
        dof=dof,
        counts=counts,
        expected=expected,
        edges=np.concatenate([[-math.inf], sample.at(inner), [math.inf]]),
        notices=(*sample.data.notices, *_notices(n, classes, bounds, len(counts))),
    )


def _notices(n: int, classes: int | None, bounds: Array, merged: int) -> list[Notice]:
    notices = class_notices(classes, bounds)
    if classes is not None and merged < len(bounds) - 1:
        notices.append(CLASSES_MERGED.notice(made=merged, asked=len(bounds) - 1))
    if n < FEWEST:
        notices.append(FEW_FOR_PEARSON.notice(fewest=FEWEST, n=n))
    return notices


def _merged(edges: Array, expected_below: Array, n: int) -> Array:
    """The edges that leave enough expected readings on both sides."""
    kept, last = [], 0.0
    for edge, below in zip(edges.tolist(), expected_below.tolist()):
        if min(below - last, n - below) >= LEAST_EXPECTED:
            kept.append(edge)
            last = below
    return np.array(kept)


def _expected(name: str, fit: Moments, inner: Array, n: float) -> Array:
    return np.maximum(n * np.diff(fit.cdf(name, inner), prepend=0, append=1), _OUTSIDE_THE_LAW)


def _fitted_to_counts(name: str, start: Moments, inner: Array, counts: Array) -> Moments:
    """The parameters with the least χ², sought near those from the moments."""
    from scipy.optimize import least_squares

    family = FAMILIES[name]

    def moved(change: Array) -> Moments:
        shape = np.clip(start.shape * np.exp(change[2]), *family.shapes) if family.shapes else 0.0
        return Moments(start.mean + change[0], start.sd * np.exp(change[1]), shape)

    def residuals(change: Array) -> Array:
        expected = _expected(name, moved(change), inner, counts.sum())
        return np.asarray((counts - expected) / np.sqrt(expected))

    unchanged = np.zeros(family.parameters)
    best = least_squares(residuals, unchanged, bounds=(-1, 1), ftol=_SEARCH_TOLERANCE, max_nfev=_MOST_EVALUATIONS)
    return moved(best.x)
