"""How good one input must be for a target uncertainty."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from gumsym.arguments import key_name, positive
from gumsym.decisions.knowledge import in_unit
from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure, spaced
from gumsym.errors import InputError, nearest
from gumsym.modelling.model import as_model
from gumsym.notices import Notice, issue
from gumsym.propagation.binding import bind, quantities_of
from gumsym.propagation.budgets import evaluate
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.combination import combine
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.quantity import plain
from gumsym.quantities.sources import Source, new_identity


@dataclass(frozen=True, repr=False, kw_only=True)
class Requirement(Record):
    """`u` is the largest standard uncertainty of the input that meets the target `U`; None if it is not `attainable`.

    `others` is the expanded uncertainty that the other inputs give alone. Where that is too large and yet the target is
    met, through a negative correlation or a gain in dof, u must also be at `least` so large.
    """

    name: str
    u: float | None
    least: float
    attainable: bool
    present: float
    others: float
    U: float
    unit: str | None
    output: str
    output_unit: str | None
    notices: tuple[Notice, ...]

    def _findings(self) -> list[Part]:
        target, others = (figure(U, 3) + spaced(self.output_unit) for U in (self.U, self.others))
        if self.u is None:
            text = (
                f"No uncertainty of '{self.name}' gives U = {target} for '{self.output}': "
                f"the others alone give {others}."
            )
        else:
            allowed, present = (figure(u, 3) + spaced(self.unit) for u in (self.u, self.present))
            span = f"must be from {figure(self.least, 3)} to" if self.least else "may be at most"
            text = f"For U = {target} in '{self.output}', u of '{self.name}' {span} {allowed}; it is now {present}."
        return [text]


def required_uncertainty(
    model: Any,
    inputs: Mapping[Any, Any],
    name: Any,
    *,
    U: Any,
    output: Any = None,
    p: float | None = None,
    k: float | None = None,
    truncate_dof: bool = False,
) -> Requirement:
    """The largest u of one input that keeps the result within a target U. The input keeps its dof and correlations."""
    model, factor, name = as_model(model), Coverage.of(p, k, truncate_dof), key_name(name)
    quantities, output = quantities_of(inputs), model._output(output)
    if name not in (needed := model._inputs_of(output)) or name not in quantities:
        raise InputError(f"'{name}' is not a given input of '{output}'{nearest(name, needed)}")
    given = quantities[name]
    loadings = given._loadings or {Source(new_identity()): 1.0}
    varied = replace(plain(given), u=given.u or 1.0, _loadings=loadings, _effects=(), _origin=None)
    plan, items = bind(model, quantities | {name: varied}, output)
    first, unit = FirstOrder(plan, items), plan.program.measure.unit
    place, target = first.linear.names.index(name), positive("U", in_unit("U", U, unit, difference=True))
    slope = float(first.slopes[place])

    def expanded(u: float) -> float:
        total = combine([slope * u if i == place else c for i, c in enumerate(first.contributions)], first.parts)
        return factor.factor(total.dof) * total.u

    others = expanded(0.0)
    if slope:
        least, found = _span(expanded, target, (target + others) / abs(slope) / min(factor.factor(math.inf), 1) * 2)
    else:
        least, found = 0.0, math.inf if others <= target else None
    checked = replace(varied, u=found if found and found < math.inf else given.u)
    result, new = evaluate(*bind(model, quantities | {name: checked}, output), factor)
    if not slope:
        message = (
            f"The slope of '{output}' in '{name}' is zero at the estimates, so first order sets it no limit. "
            "Try values with order=2."
        )
        new.append(Notice("zero-uncertainty", message, (name,)))
    issue(new)
    notices = dict.fromkeys([*new, *result.notices])
    return Requirement(
        name=name,
        u=found,
        least=least,
        attainable=found is not None,
        present=given.u,
        others=others,
        U=target,
        unit=given.unit,
        output=output,
        output_unit=unit,
        notices=tuple(notices),
    )


def _span(expanded: Callable[[float], float], target: float, beyond: float) -> tuple[float, float | None]:
    """The last range of u that meets the target. A scan finds it, since U can dip as u grows."""
    from scipy.optimize import brentq

    scan = [(u, expanded(u) <= target) for u in (beyond * np.linspace(0, 1, 201) ** 2).tolist()]
    crossings = [
        float(brentq(lambda u: expanded(u) - target, low, high, xtol=1e-14 * high))
        for (low, met), (high, still) in pairwise(scan)
        if met != still
    ]
    return crossings[-2] if len(crossings) > 1 else 0.0, crossings[-1] if crossings else None
