"""The one route from a model and its inputs to a result: propagate, check, expand.

Whatever gives a result takes it, so that none can skip a check. `evaluate` gives a budget with its interval, and
`derive` a mere quantity.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Unpack

from gumsym.modelling.model import Model
from gumsym.notices import Notice, issue
from gumsym.phrases import phrase
from gumsym.propagation.binding import Plan, bind, inherited, input_notices
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.checks import Claim, run_checks
from gumsym.propagation.first_order import FirstOrder, Undefined
from gumsym.propagation.second_order import SecondOrder, expand
from gumsym.quantities.convolution import Sum, independent_terms
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.making import Details, revised
from gumsym.quantities.origins import Origin
from gumsym.quantities.parts import loadings_of
from gumsym.quantities.quantity import Quantity
from gumsym.turns import wrap

# In units of u. The middle of a symmetric interval comes out of the convolution this far from zero.
_CONVOLUTION_NOISE = 1e-7


def derive(
    model: Model,
    inputs: Mapping[str, Quantity],
    *,
    output: str | None = None,
    doubts: Sequence[Notice] = (),
    **details: Unpack[Details],
) -> Quantity:
    """An output as a quantity, checked as a budget is. It claims no interval, so none is checked.

    `doubts` are the caller's own notices, which stand in for any of the same code that the checks find. New notices
    are issued. The `details` replace those of the result: a `unit` labels the result of a model on plain numbers.
    """
    plan, quantities = bind(model, inputs, output)
    result = derived(plan, quantities, doubts, details.pop("notices", ()))
    return revised(result, **details) if details else result


def derived(
    plan: Plan, quantities: Sequence[Quantity], doubts: Sequence[Notice] = (), issued: Sequence[Notice] = ()
) -> Quantity:
    """The same for inputs that are bound already. The `issued` notices are only kept."""
    claim, found = checked(plan, quantities, None, 1)
    if doubts:
        said = {doubt.code for doubt in doubts}
        found = [*doubts, *(notice for notice in found if notice.code not in said)]
    if found:
        issue(found)
    return quantity_of(claim, [*found, *issued])


def quantity_of(claim: Claim, notices: Sequence[Notice]) -> Quantity:
    first = claim.first
    plan, total = first.plan, first.total
    return Quantity(
        value=wrap(first.value, plan.turn),
        u=total.u,
        dof=total.dof,
        unit=plan.program.measure.unit,
        notices=tuple(notices) if first.mere_figures else (*notices, *inherited(first.quantities)),
        _loadings=total.loadings,
        _origin=Origin(plan.stage, tuple(first.quantities)),
        _turn=plan.turn,
        _reading=plan.program.measure.reading,
    )


def evaluate(
    plan: Plan, quantities: Sequence[Quantity], factor: Coverage, coverage: str = "t", order: int = 1
) -> tuple[Budget, list[Notice]]:
    """The budget, and those of its notices that are new, for the caller to issue."""
    convolved = coverage == "convolution"
    claim, notices = checked(plan, quantities, None if convolved else factor, order)
    return budget_of(claim, notices, factor, convolved), notices


def budget_of(claim: Claim, notices: Sequence[Notice], factor: Coverage, convolved: bool = False) -> Budget:
    first = claim.first
    plan, total, inputs = first.plan, first.total, tuple(first.quantities)
    k = factor.factor(total.dof)
    result = Budget(
        name=plan.stage.output,
        value=wrap(first.value, plan.turn),
        u=claim.u,
        dof=total.dof,
        unit=plan.program.measure.unit,
        k=k,
        U=k * claim.u,
        p=factor.p,
        notices=tuple(notices) if first.mere_figures else (*notices, *inherited(inputs)),
        _loadings=total.loadings,
        _origin=Origin(plan.stage, inputs),
        _turn=plan.turn,
        _reading=plan.program.measure.reading,
        _truncated=factor.truncate_dof,
        _stage=plan.stage,
        _inputs=inputs,
        _slopes=tuple(map(float, first.slopes) if first.point.precise else first.slopes),
        _contributions=tuple(first.contributions),
        _linear=total,
        _independent=first.independent,
    )
    if claim.second:
        result = _with_second_order(result, claim.second)
    if convolved and factor.p:
        result = _by_convolution(result, factor.p)
    if not abs(result.value) + result.U < math.inf:
        raise Undefined(
            phrase("the interval of '{output}' is beyond the range of floats; change its unit", output=result.name)
        )
    return result


def checked(
    plan: Plan, quantities: Sequence[Quantity], factor: Coverage | None, order: int
) -> tuple[Claim, list[Notice]]:
    """What a result may state, and the new doubts about it."""
    first = FirstOrder(plan, quantities)
    second = expand(first) if order == 2 else None
    claim = Claim(first, second.u() if second else first.u, second, factor)
    return claim, input_notices(plan, quantities, first.mere_figures) + run_checks(claim)


def _with_second_order(result: Budget, second: SecondOrder) -> Budget:
    return replace(result, order=2, bias=second.bias(), _loadings=second.loadings(), _terms=second.terms())


def _by_convolution(result: Budget, p: float) -> Budget:
    """With the probabilistically symmetric interval of the sum of its sources (GUM G.1.4)."""
    tail = (1 - p) / 2
    total = Sum(independent_terms(loadings_of(result)), tail)
    low, high = total.quantile(tail), total.quantile(1 - tail)
    k, middle = (high - low) / 2, (high + low) / 2
    lean = middle * result.u if abs(middle) > _CONVOLUTION_NOISE else 0.0
    return replace(result, coverage="convolution", k=k, U=k * result.u, _lean=lean)
