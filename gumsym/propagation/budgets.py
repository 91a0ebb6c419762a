"""`budget`: evaluate, check, expand."""

import math
from collections.abc import Hashable, Mapping, Sequence
from numbers import Integral
from typing import Any, overload

from gumsym.errors import InputError, brief, check_choice
from gumsym.modelling.model import as_model
from gumsym.notices import Notice, issue
from gumsym.propagation import second_order
from gumsym.propagation.binding import Plan, bind, for_each_output, inherited, input_notices
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.checks.chains import chain_notices
from gumsym.propagation.checks.coverage import declared_dof_notices, dominance_notices, fixed_k_notices, skew_notices
from gumsym.propagation.checks.linearity import is_curved, linearity_notices
from gumsym.propagation.checks.smoothness import hazard_notices, turn_notices
from gumsym.propagation.first_order import FirstOrder, Undefined
from gumsym.quantities.convolution import Sum, independent_terms
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.quantity import Origin, Quantity
from gumsym.quantities.sources import assemble
from gumsym.turns import wrap


@overload
def budget(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: list[Any],
    p: float | None = ...,
    k: float | None = ...,
    coverage: str = ...,
    truncate_dof: bool = ...,
    order: int = ...,
) -> dict[str, Budget]: ...
@overload
def budget(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: Hashable = ...,
    p: float | None = ...,
    k: float | None = ...,
    coverage: str = ...,
    truncate_dof: bool = ...,
    order: int = ...,
) -> Budget: ...
def budget(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: Any = None,
    p: float | None = None,
    k: float | None = None,
    coverage: str = "t",
    truncate_dof: bool = False,
    order: int = 1,
) -> Budget | dict[str, Budget]:
    """The uncertainty budget of an output, or a dict of them for a list of outputs (GUM 5, 6, G.4).

    `p` is 0.95 unless `k` is given. k comes from the t law, at the effective dof or their whole part, or with
    `coverage="convolution"` from the sources' own distributions. `order=2` adds the terms of the note to 5.1.2.
    """
    model, factor = as_model(model), Coverage.of(p, k, truncate_dof)
    if type(coverage) is not str or type(order) is not int or coverage != "t" or order != 1:
        _check_method(factor, coverage, order)
    if output is None:
        result, notices = evaluate(*bind(model, inputs, None), factor, coverage, order)
        issue(notices)
        return result
    return for_each_output(model, output, lambda name: evaluate(*bind(model, inputs, name), factor, coverage, order))


def _check_method(factor: Coverage, coverage: str, order: int) -> None:
    check_choice("coverage", coverage, ("t", "convolution"))
    check_order(order)
    if coverage == "convolution" and (factor.p is None or order == 2):
        raise InputError(
            'coverage="convolution" finds k from p for the linearised model, so it takes neither k nor order=2'
        )


def check_order(order: int) -> None:
    if not isinstance(order, Integral) or order not in (1, 2):
        raise InputError(f"order must be 1 or 2, got {brief(order)}")


def evaluate(
    plan: Plan, quantities: Sequence[Quantity], factor: Coverage, coverage: str = "t", order: int = 1
) -> tuple[Budget, list[Notice]]:
    """The budget, and those of its notices that are new."""
    first = FirstOrder(plan, quantities)
    u, dof, loadings, correlations = first.total
    notices = input_notices(plan, quantities) + first.numerical_notices()
    if first.linear.hazards:
        notices += hazard_notices(first)
    if plan.angles:
        notices += turn_notices(first)
    if correlations is not loadings:
        notices += declared_dof_notices(first)
    extras: dict[str, Any] = {}
    if order == 2:
        second = second_order.expand(first)
        u, loadings = second.u(), second.loadings()
        extras = {"order": 2, "bias": second.bias(), "_terms": second.terms()}
        notices += second.notices() or linearity_notices(first, second) or skew_notices(first, extras["bias"], u)
    else:
        notices += linearity_notices(first)
    if not first.apart and any(item._origin for item in quantities) and all(n.code != "nonlinear" for n in notices):
        notices += chain_notices(first, u, is_curved(first))
    k = factor.factor(dof)
    if coverage == "convolution" and factor.p:
        tail = (1 - factor.p) / 2
        total = Sum(independent_terms(loadings), tail)
        low, high = total.quantile(tail), total.quantile(1 - tail)
        k, lean = (high - low) / 2, (high + low) / 2
        extras = {"coverage": coverage, "_lean": u * lean if abs(lean) > 1e-7 else 0.0}
    elif first.u > 0.7 * u:
        notices += dominance_notices(first, factor)
    if factor.k and first.u:
        notices += fixed_k_notices(first, factor.k, dof)
    if not abs(first.value) + k * u < math.inf:
        raise Undefined(f"the interval of '{plan.stage.output}' is beyond the range of floats; change its unit")
    inputs, measure = tuple(quantities), plan.program.measure
    fields = {
        "name": plan.stage.output,
        "value": wrap(first.value, plan.turn) if plan.turn else first.value,
        "u": u,
        "dof": dof,
        "unit": measure.unit,
        "k": k,
        "U": k * u,
        "p": factor.p,
        "notices": (*notices, *inherited(inputs)),
        "_loadings": loadings,
        "_origin": assemble(Origin, {"rule": plan.stage, "inputs": inputs}),
        "_stage": plan.stage,
        "_inputs": inputs,
        "_slopes": tuple(map(float, first.slopes) if first.point.precise else first.slopes),
        "_contributions": tuple(first.contributions),
        "_linear": first.total,
        "_apart": first.apart and order == 1 and len(first.parts) == len(inputs),
    }
    if plan.turn or factor.truncate_dof or measure.reading != "plain":
        extras |= {"_turn": plan.turn, "_reading": measure.reading, "_truncated": factor.truncate_dof}
    return assemble(Budget, fields | extras if extras else fields), notices
