"""The agreement of two results."""

from dataclasses import replace
from typing import Any

from gumsym.decisions.knowledge import check_units_stated, is_difference
from gumsym.errors import InputError
from gumsym.quantities.combination import combine
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.quantity import as_quantity
from gumsym.turns import shortest


def normalised_error(result: Any, reference: Any, *, p: float | None = None, k: float | None = None) -> float:
    """The E_n number: a difference over its own expanded uncertainty, with any correlation included.

    The two agree if |E_n| ≤ 1. k is 2, unless it is given or is to follow from `p` and the dof of the difference.
    """
    factor = Coverage.of(p, 2 if p is None and k is None else k)
    first, second = as_quantity(result), as_quantity(reference)
    if second.u:
        check_units_stated(first, second)
    if first.unit and second.unit:
        apart = is_difference(first) or is_difference(second)
        second = (replace(second, _reading="difference") if apart else second).to(first.unit)
    total = combine([first.u, -second.u], [first._loadings, second._loadings])
    if not total.u > 1e-13 * first.u:
        raise InputError("the difference of the two results has no uncertainty, so it has no E_n number")
    difference, period = first.value - second.value, first.period or second.period
    return float(shortest(difference, period)) / (factor.factor(total.dof) * total.u)
