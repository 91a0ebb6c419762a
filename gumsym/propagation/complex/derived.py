"""The route from a model to a complex result: each part takes the route of a real one, and the pair is checked."""

from collections.abc import Mapping
from typing import Any

from gumsym.errors import InputError
from gumsym.graph.complex_nodes import part_names
from gumsym.modelling.model import Model
from gumsym.modelling.parts import default_output
from gumsym.notices import Notice, issue
from gumsym.propagation.binding import bind, inherited
from gumsym.propagation.checks import ellipse
from gumsym.propagation.complex.result import ComplexBudget
from gumsym.propagation.derived import budget_of, checked, quantity_of
from gumsym.quantities.complex_quantity import ComplexQuantity, check_linear_unit
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.ellipses import ellipse_factors
from gumsym.quantities.making import revised


def evaluate_complex(
    model: Model, inputs: Mapping[Any, Any], name: str, factor: Coverage, coverage: str = "t", order: int = 1
) -> tuple[ComplexBudget, list[Notice]]:
    """The budget, and those of its notices that are new, for the caller to issue."""
    if coverage != "t":
        raise InputError(f"coverage=\"{coverage}\" finds an interval, and '{name}' is complex; use monte_carlo")
    (real, of_real), (imag, of_imag) = (checked(*bind(model, inputs, part), factor, order) for part in part_names(name))
    parts = budget_of(real, of_real, factor), budget_of(imag, of_imag, factor)
    whole = ComplexQuantity(real=parts[0], imag=parts[1])
    check_linear_unit(whole.unit)
    notices = ellipse.of_the_whole(of_real + of_imag, is_uncertain=any(whole.u))
    if not any(notice.code == "nonlinear" for notice in notices):
        notices += ellipse.bent(real, imag, whole)
    k = float(ellipse_factors(factor, whole.dof))
    notices += ellipse.coverage_notices(name, whole.dof, k, factor, of_real + of_imag)
    kept = (*notices, *inherited(real.first.quantities))
    return ComplexBudget(real=parts[0], imag=parts[1], k=k, p=factor.p, _notices=kept), notices


def derive_complex(model: Model, inputs: Mapping[str, Any]) -> ComplexQuantity:
    """The last output as a complex quantity. As with `derive`, it claims no region, and new notices are issued."""
    names = part_names(default_output(model))
    (real, of_real), (imag, of_imag) = (checked(*bind(model, inputs, part), None, 1) for part in names)
    whole = ComplexQuantity(real=quantity_of(real, ()), imag=quantity_of(imag, ()))
    check_linear_unit(whole.unit)
    notices = ellipse.of_the_whole(of_real + of_imag, is_uncertain=any(whole.u))
    if not notices:
        return whole
    issue(notices)
    kept = (*notices, *whole.notices)
    return ComplexQuantity(real=revised(whole.real, notices=kept), imag=revised(whole.imag, notices=kept))
