"""The one route from a model and its inputs to a result: propagate, check, expand.

Whatever gives a result takes it, so that none can skip a check. `evaluate` gives a budget with its interval, and
`derive` a mere quantity.
"""

import math
from collections.abc import Mapping, Sequence
from typing import Unpack

from gumsym.modelling.model import Model
from gumsym.notices import Notice, issue
from gumsym.propagation.binding import Plan, bind, inherited, input_notices
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.checks import Claim, run_checks
from gumsym.propagation.first_order import FirstOrder, Undefined
from gumsym.propagation.second_order import expand
from gumsym.quantities.combination import Loadings
from gumsym.quantities.convolution import Sum, independent_terms
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.making import Details, revised
from gumsym.quantities.origins import Origin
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
    result, found = evaluate(*bind(model, inputs, output), None)
    said = {doubt.code for doubt in doubts}
    new = [*doubts, *(notice for notice in found if notice.code not in said)]
    issue(new)
    earlier = result.notices[len(found) :]
    details["notices"] = tuple(dict.fromkeys((*new, *details.get("notices", ()), *earlier)))
    return revised(result, **details)


def evaluate(
    plan: Plan, quantities: Sequence[Quantity], factor: Coverage | None, coverage: str = "t", order: int = 1
) -> tuple[Budget, list[Notice]]:
    """The budget, and those of its notices that are new, for the caller to issue. With no `factor`, U is u."""
    first = FirstOrder(plan, quantities)
    second = expand(first) if order == 2 else None
    u = second.u() if second else first.u
    loadings = second.loadings() if second else first.total.loadings

    convolved = coverage == "convolution"
    notices = input_notices(plan, quantities) + run_checks(Claim(first, u, second, None if convolved else factor))

    k, lean = 1.0, 0.0
    if factor and factor.p and convolved:
        k, lean = _by_convolution(loadings, factor.p)
    elif factor:
        k = factor.factor(first.total.dof)
    if not abs(first.value) + k * u < math.inf:
        raise Undefined(f"the interval of '{plan.stage.output}' is beyond the range of floats; change its unit")

    inputs = tuple(quantities)
    result = Budget(
        name=plan.stage.output,
        value=wrap(first.value, plan.turn),
        u=u,
        dof=first.total.dof,
        unit=plan.program.measure.unit,
        k=k,
        U=k * u,
        p=factor.p if factor else None,
        coverage=coverage,
        order=2 if second else 1,
        bias=second.bias() if second else None,
        notices=(*notices, *inherited(inputs)),
        _loadings=loadings,
        _origin=Origin(plan.stage, inputs),
        _turn=plan.turn,
        _reading=plan.program.measure.reading,
        _truncated=factor.truncate_dof if factor else False,
        _lean=lean * u,
        _stage=plan.stage,
        _inputs=inputs,
        _slopes=tuple(map(float, first.slopes)),
        _contributions=tuple(first.contributions),
        _linear=first.total,
        _terms=second.terms() if second else (),
    )
    return result, notices


def _by_convolution(loadings: Loadings, p: float) -> tuple[float, float]:
    """The half-width and the middle of the probabilistically symmetric interval, in units of u (GUM G.1.4)."""
    tail = (1 - p) / 2
    total = Sum(independent_terms(loadings), tail)
    low, high = total.quantile(tail), total.quantile(1 - tail)
    middle = (high + low) / 2
    return (high - low) / 2, middle if abs(middle) > _CONVOLUTION_NOISE else 0.0
