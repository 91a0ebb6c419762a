"""The agreement of two results."""

import math

from gumsym.decisions.limits import check_units_stated
from gumsym.errors import InputError, flag
from gumsym.inputs.type_a import wrap_notices
from gumsym.inputs.type_b import certified_factor
from gumsym.notices import issue
from gumsym.notices.decisions import CORRELATION_IGNORED, OTHER_VERDICT
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.combination import combine
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.differences import as_difference, check_not_corrections, is_a_difference, settled_by
from gumsym.quantities.parts import loadings_of
from gumsym.quantities.quantity import Quantity, as_quantity
from gumsym.turns import shortest

_USUAL_K = 2
_CANCELLED = 1e-13  # what rounding leaves of the u of a quantity less itself
_SAME_PERIOD = 1e-9  # as 360° and 2π rad are, after a conversion
_UNCORRELATED = 1e-9  # what rounding leaves of r = 0


def normalised_error(
    result: object, reference: object, *, p: float | None = None, k: float | None = None, stated: bool = False
) -> float:
    """The E_n number: a difference over its own expanded uncertainty, with any correlation included.

    The two agree if |E_n| ≤ 1. k is 2, unless it is given or is to follow from `p` and the dof of the difference.
    With `stated`, the divisor is the root sum of squares of each side's own U (ISO 13528): a budget's or a
    certificate's as it stands, and that of any other quantity from `k` or `p`.
    """
    chosen = p is not None or k is not None
    coverage = Coverage.of(p, k if chosen else _USUAL_K)
    given = as_quantity(result), as_quantity(reference)
    first, second = _in_one_unit(*given)
    period = _common_period(first, second)
    difference = float(shortest(first.value - second.value, period))
    if not period:
        issue(wrap_notices(abs(difference), first.unit or second.unit))
    total = combine([first.u, -second.u], [loadings_of(first), loadings_of(second)])
    if not total.u > _CANCELLED * first.u:
        raise InputError("the difference of the two results has no uncertainty, so it has no E_n number")
    own = difference / (coverage.factor(total.dof) * total.u)
    first_k, second_k = (_stated_k(side, coverage) for side in given)
    as_stated = difference / math.hypot(first_k * first.u, second_k * second.u)
    r = _correlation(first.u, second.u, total.u)
    if flag("stated", stated):
        allowing_for_r = as_stated * math.hypot(first.u, second.u) / total.u
        if r and _verdicts_differ(as_stated, allowing_for_r):
            issue([CORRELATION_IGNORED.notice(stated=as_stated, own=allowing_for_r, r=r)])
        return as_stated
    # Another laboratory may work from the stated U, and reach the other verdict. Between correlated results it would
    # be wrong to, since those U do not allow for what cancels.
    if not chosen and not r and _verdicts_differ(own, as_stated):
        issue([OTHER_VERDICT.notice(own=own, stated=as_stated)])
    return own


def _in_one_unit(first: Quantity, second: Quantity) -> tuple[Quantity, Quantity]:
    if second.u:
        check_units_stated(first, second)
    if not (first.unit and second.unit):
        return first, second
    first, second = settled_by(first, [second]), settled_by(second, [first])
    if is_a_difference(first) or is_a_difference(second):
        return first, as_difference(second, first.unit)
    check_not_corrections({"the result": first, "the reference": second})
    return first, second.to(first.unit)


def _common_period(first: Quantity, second: Quantity) -> float | None:
    """A direction agrees with an axis if it lies along it either way, so the shorter period holds."""
    if not (first.period and second.period):
        return first.period or second.period
    shorter, longer = sorted((first.period, second.period))
    turns = longer / shorter
    if abs(turns - round(turns)) > _SAME_PERIOD * turns:
        raise InputError(
            f"the periods {first.period:g} and {second.period:g} have no turn in common; give both angles their units"
        )
    return shorter


def _stated_k(quantity: Quantity, coverage: Coverage) -> float:
    own = quantity.k if isinstance(quantity, Budget) else certified_factor(quantity)
    return own or coverage.factor(quantity.dof)


def _correlation(first: float, second: float, of_difference: float) -> float:
    """The r that solves u²(difference) = u₁² + u₂² - 2·r·u₁·u₂, in a form that cannot overflow."""
    if not (first and second):
        return 0.0
    excess = 1 - (of_difference / math.hypot(first, second)) ** 2
    return excess * (first / second + second / first) / 2 if abs(excess) > _UNCORRELATED else 0.0


def _verdicts_differ(first: float, second: float) -> bool:
    return (abs(first) <= 1) != (abs(second) <= 1)
