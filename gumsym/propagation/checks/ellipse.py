"""Whether a complex result holds as a whole. Its parts have been checked, each as a real result."""

import math
from collections.abc import Iterable, Sequence

import numpy as np

from gumsym.graph.complex_nodes import complex_name, whole_names
from gumsym.notices import Notice, budgets
from gumsym.notices import complex_results as texts
from gumsym.notices.notice import Template
from gumsym.phrases import listing
from gumsym.propagation.checks.chains import has_earlier_results, short_run
from gumsym.propagation.checks.claims import Claim
from gumsym.propagation.checks.linearity import is_small
from gumsym.propagation.checks.thresholds import (
    ROOM_FOR_ROUNDING,
    TOLERATED_CHANGE_IN_VARIANCE,
    TOLERATED_LOSS_OF_COVERAGE,
)
from gumsym.propagation.second_order import SecondOrder
from gumsym.quantities.complex_quantity import ComplexQuantity
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.ellipses import Ellipse, ellipse_coverage, ellipse_factors

# Of the major axis. An ellipse that is no thicker, even with its bend, is a line for any purpose.
THINNEST_BEND = 0.01
# Of the major axis. Across a thicker ellipse, a bend that matters has shown in the checks of the parts.
_THIN = 0.5


def of_the_whole(notices: Iterable[Notice], *, is_uncertain: bool) -> list[Notice]:
    """Those notices of the parts that bear on the pair, with one of each kind.

    The k of a part is not that of the ellipse, and one part alone may well be exact, as that of R + j·50 is.
    """
    dropped = [budgets.K_COVERS_LESS, budgets.K_TOO_LARGE, *[budgets.NO_EFFECT] * is_uncertain]
    return one_of_each_kind(notice for notice in notices if not any(_is_from(notice, own) for own in dropped))


def one_of_each_kind(notices: Iterable[Notice]) -> list[Notice]:
    kept: dict[object, Notice] = {}
    for notice in notices:
        kept.setdefault(_kind_of(notice), notice)
    return list(kept.values())


def _is_from(notice: Notice, template: Template) -> bool:
    return getattr(notice.message, "template", None) == template.text


def _kind_of(notice: Notice) -> object:
    """Two notices that differ only in their figures and in the part that they name say the same."""
    return notice.code, getattr(notice.message, "template", notice.message), frozenset(map(complex_name, notice.inputs))


def bent(real: Claim, imag: Claim, whole: ComplexQuantity) -> list[Notice]:
    """A thin ellipse may miss an arc, as of a phase that is known much less well than its magnitude.

    Along either axis of the plane the bend is lost beside the length, so the second-order variance is taken across it.
    """
    first = real.first
    ellipse = Ellipse.of(whole.value, whole.u, whole.r)
    if not ellipse.major:
        return []
    thickness = ellipse.minor / ellipse.major
    is_expanded = is_small(first) and is_small(imag.first)
    if thickness < _THIN and (has_earlier_results(first) or not is_expanded):
        added, weights = _sampled_bend(real, imag, ellipse), None
    elif is_expanded and not real.second:
        added, weights = _second_order_bend(real, imag, ellipse)
    else:
        return []
    if not added > max(TOLERATED_CHANGE_IN_VARIANCE * thickness**2, THINNEST_BEND**2 * (not thickness)):
        return []
    names = whole_names(first.leading(weights or [*map(math.hypot, first.contributions, imag.first.contributions)]))
    return [texts.ELLIPSE_BENT.notice(names, output=complex_name(real.output), names=listing(names))]


def _second_order_bend(real: Claim, imag: Claim, ellipse: Ellipse) -> tuple[float, list[float]]:
    """The variance that is added across the ellipse, over that along it, and the weight of each input in it."""
    seconds = SecondOrder(real.first), SecondOrder(imag.first)
    across = -math.sin(ellipse.angle), math.cos(ellipse.angle)
    hessian = sum(second.hessian() * (weight * second.scale / ellipse.major) for second, weight in zip(seconds, across))
    product = hessian if seconds[0].r is None else hessian @ seconds[0].r
    return float(np.sum(product * np.transpose(product))) / 2, np.abs(hessian).sum(axis=0).tolist()


def _sampled_bend(real: Claim, imag: Claim, ellipse: Ellipse) -> float:
    """The same from a short run, which also sees the curvature that earlier results have dropped."""
    trials = short_run([real.first, imag.first])
    if trials is None:
        return 0.0
    turned = (trials[0] + 1j * trials[1] - ellipse.centre) * np.exp(-1j * ellipse.angle) / ellipse.major
    rounding = ROOM_FOR_ROUNDING * math.hypot(real.first.noise, imag.first.noise, math.ulp(abs(ellipse.centre)))
    return float(np.var(turned.imag)) - (ellipse.minor / ellipse.major) ** 2 - (rounding / ellipse.major) ** 2


def coverage_notices(name: str, dof: float, k: float, coverage: Coverage, of_parts: Sequence[Notice]) -> list[Notice]:
    """Whether the k of the ellipse means what it seems to."""
    if dof <= 1 or k == math.inf:
        return [texts.NO_ELLIPSE.notice(output=name, dof=dof)]
    if coverage.k and k > 1:  # k = 1 states the covariance, and claims no coverage
        assumed, attained = math.erf(k / math.sqrt(2)), ellipse_coverage(k, dof)
        if assumed - attained >= TOLERATED_LOSS_OF_COVERAGE:
            figures = {"attained": 100 * attained, "assumed": 100 * assumed}
            right = float(ellipse_factors(Coverage(), dof))
            return [texts.ELLIPSE_COVERS_LESS.notice(output=name, k=k, right=right, **figures)]
    bounded = [notice for notice in of_parts if _is_from(notice, budgets.K_TOO_LARGE)]
    if not bounded or coverage.k:
        return []
    names = whole_names(name for notice in bounded for name in notice.inputs)
    return [texts.ELLIPSE_TOO_LARGE.notice(names, output=name, names=listing(names))]
