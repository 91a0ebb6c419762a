"""How good one input must be for a target uncertainty."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from gumsym.arguments import key_name, positive
from gumsym.decisions.limits import number_in_unit
from gumsym.decisions.named_inputs import check_is_used
from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure
from gumsym.modelling.parts import output_of
from gumsym.notices import Notice, issue
from gumsym.notices.decisions import NO_LIMIT_AT_FIRST_ORDER
from gumsym.phrases import Numeral, amount, phrase
from gumsym.propagation.binding import bind, quantities_of
from gumsym.propagation.budgets import budget
from gumsym.propagation.first_order import FirstOrder
from gumsym.propagation.problems import posed
from gumsym.propagation.stale_results import stale_results
from gumsym.quantities.combination import combine
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.making import with_u
from gumsym.quantities.percentages import check_is_absolute

_SCAN = np.linspace(0, 1, 201) ** 2  # fractions of the largest u to try, crowded where the dof change fastest
_PRECISION = 1e-14  # of the u that is found, as a fraction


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
        said = {"name": self.name, "output": self.output, "target": amount(figure(self.U, 3), self.output_unit)}
        if self.u is None:
            said["others"] = amount(figure(self.others, 3), self.output_unit)
            return [
                phrase(
                    "No uncertainty of '{name}' gives U = {target} for '{output}': the others alone give {others}.",
                    **said,
                )
            ]
        said["allowed"] = amount(figure(self.u, 3), self.unit)
        said["present"] = amount(figure(self.present, 3), self.unit)
        if not self.least:
            return [
                phrase(
                    "For U = {target} in '{output}', u of '{name}' may be at most {allowed}; it is now {present}.",
                    **said,
                )
            ]
        said["least"] = Numeral(figure(self.least, 3))
        return [
            phrase(
                "For U = {target} in '{output}', u of '{name}' must be from {least} to {allowed}; it is now {present}.",
                **said,
            )
        ]


def required_uncertainty(
    model: object,
    inputs: Mapping[Any, Any],
    name: object,
    *,
    U: object,
    output: object = None,
    p: float | None = None,
    k: float | None = None,
    truncate_dof: bool = False,
) -> Requirement:
    """The largest u of one input that keeps the result within a target U. The input keeps its dof and correlations."""
    model, inputs = posed(model, inputs)
    name = key_name(name)
    coverage = Coverage.of(p, k, truncate_dof)
    quantities = quantities_of(inputs)
    output = output_of(model, output, "output")
    check_is_used(model, output, name, quantities)
    given = quantities[name]
    varied = with_u(given, given.u or 1.0)
    plan, bound = bind(model, quantities | {name: varied}, output)
    first = FirstOrder(plan, bound)
    unit = plan.program.measure.unit
    check_is_absolute("U", U, unit)
    target = positive("U", number_in_unit("U", U, unit, difference=True))
    place = first.linear.names.index(name)
    slope = float(first.slopes[place])

    def expanded(u: float) -> float:
        contributions = list(first.contributions)
        contributions[place] = slope * u
        total = combine(contributions, first.parts)
        return coverage.factor(total.dof) * total.u

    others = expanded(0.0)
    if slope:
        # The end of the scan. Half of this u misses the target, even at the least k and with r = -1 to the others.
        beyond = 2 * (target + others) / abs(slope) / min(coverage.factor(math.inf), 1)
        least, largest = _span(expanded, target, beyond)
    else:  # the input has no effect at first order
        least = 0.0
        largest = math.inf if others <= target else None
    doubts = [] if slope else [NO_LIMIT_AT_FIRST_ORDER.notice([name], output=output, name=name)]
    doubts += stale_results({own: quantities[own] for own in plan.stage.names}, [name])
    issue(doubts)
    # The budget at the u that was found says whether first order holds there.
    tried = with_u(varied, largest if largest and largest < math.inf else given.u)
    checked = budget(model, quantities | {name: tried}, output=output, p=p, k=k, truncate_dof=truncate_dof)
    return Requirement(
        name=name,
        u=largest,
        least=least,
        attainable=largest is not None,
        present=given.u,
        others=others,
        U=target,
        unit=given.unit,
        output=output,
        output_unit=unit,
        notices=(*checked.notices, *doubts),
    )


def _span(expanded: Callable[[float], float], target: float, beyond: float) -> tuple[float, float | None]:
    """The last range of u that meets the target. A scan finds it, since U can dip as u grows."""
    from scipy.optimize import brentq

    scan = [(u, expanded(u) <= target) for u in (beyond * _SCAN).tolist()]
    crossings = [
        float(brentq(lambda u: expanded(u) - target, low, high, xtol=_PRECISION * high))
        for (low, met), (high, still_met) in pairwise(scan)
        if met != still_met
    ]
    if not crossings:
        return 0.0, None
    return crossings[-2] if len(crossings) > 1 else 0.0, crossings[-1]
