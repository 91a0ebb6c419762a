"""`budget`: the public door to the law of propagation."""

from collections.abc import Hashable, Mapping
from numbers import Integral
from typing import Any, overload

from gumsym.errors import InputError, brief, check_choice
from gumsym.propagation.binding import bind
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.derived import evaluate
from gumsym.propagation.outputs import WithNewNotices, for_each_output
from gumsym.propagation.problems import posed
from gumsym.quantities.coverage import Coverage


@overload
def budget(
    model: object,
    inputs: Mapping[Any, Any] | None = ...,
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
    model: object,
    inputs: Mapping[Any, Any] | None = ...,
    *,
    output: Hashable = ...,
    p: float | None = ...,
    k: float | None = ...,
    coverage: str = ...,
    truncate_dof: bool = ...,
    order: int = ...,
) -> Budget: ...
def budget(
    model: object,
    inputs: Mapping[Any, Any] | None = None,
    *,
    output: object = None,
    p: float | None = None,
    k: float | None = None,
    coverage: str = "t",
    truncate_dof: bool = False,
    order: int = 1,
) -> Any:
    """The uncertainty budget of an output, or a dict of them for a list of outputs (GUM 5, 6, G.4).

    A matrix output gives an array of budgets, and a complex one a `ComplexBudget`. A computed quantity is its own
    model, and `inputs` may name its inputs.
    `p` is 0.95 unless `k` is given. k comes from the t law, at the effective dof or their whole part, or with
    `coverage="convolution"` from the sources' own distributions. `order=2` adds the terms of the note to 5.1.2.
    """
    model, inputs = posed(model, inputs)
    factor = Coverage.of(p, k, truncate_dof)
    if type(order) is not int or order != 1 or coverage != "t":
        _check_method(factor, coverage, order)

    def if_real(name: str) -> WithNewNotices:
        plan, quantities = bind(model, inputs, name)
        return evaluate(plan, quantities, factor, coverage, order)

    def if_complex(name: str) -> WithNewNotices:
        from gumsym.propagation.complex.derived import evaluate_complex  # which a real model need not wait for

        return evaluate_complex(model, inputs, name, factor, coverage, order)

    return for_each_output(model, output, if_real, if_complex)


def _check_method(factor: Coverage, coverage: str, order: int) -> None:
    check_choice("coverage", coverage, ("t", "convolution"))
    check_order(order)
    if coverage == "convolution" and (factor.p is None or order == 2):
        raise InputError(
            'coverage="convolution" finds k from p for the linearised model, so it takes neither k nor order=2'
        )


def check_order(order: object) -> None:
    if not isinstance(order, (int, Integral)) or order not in (1, 2):
        raise InputError(f"order must be 1 or 2, got {brief(order)}")
