"""One point of a calibration, or a study with no points: what is asked of it, and its verdicts."""

from collections.abc import Mapping
from typing import NamedTuple

from gumsym.decisions.knowledge import Measured
from gumsym.decisions.outcomes import Outcome, Procedure, Settings
from gumsym.decisions.roles import as_indicated
from gumsym.decisions.tolerances import in_figures, is_a_value
from gumsym.errors import check_choice, within
from gumsym.modelling.model import Model
from gumsym.quantities.complex_quantity import AnyQuantity, by_part


class CalibrationPoint(NamedTuple):
    """The inputs of a point, and for each output that is judged there the arguments of `conformity`."""

    inputs: Mapping[str, AnyQuantity]
    limits: Mapping[str, Settings]


class Presentation(NamedTuple):
    """How an output stands in a certificate: the names in the model that go beside it, and the unit of its U."""

    indication: str | None = None
    reference: str | None = None
    u_unit: str | None = None

    def check(self, model: Model) -> None:
        for option, name in (("indication", self.indication), ("reference", self.reference)):
            if name is not None:
                check_choice(option, name, [*model.inputs, *model.outputs])


def judged_outcomes(
    procedure: Procedure, point: CalibrationPoint, presentations: Mapping[str, Presentation]
) -> dict[str, Outcome]:
    """The outcomes of one point with their verdicts. A percentage in a tolerance is of the reference value."""
    inputs = by_part(point.inputs)
    outcomes = procedure.outcomes(inputs)
    for name, limits in point.limits.items():
        if limits.get("tolerance") is not None:
            shown = presentations.get(name, Presentation())
            with within(f"output '{name}'"):
                limits = _with_tolerance(limits, outcomes[name], shown, {**inputs, **_results(outcomes)})
        outcomes[name] = procedure.judged(outcomes[name], limits)
    return outcomes


def _results(outcomes: Mapping[str, Outcome]) -> dict[str, Measured]:
    return {name: outcome.result for name, outcome in outcomes.items()}


def _with_tolerance(limits: Settings, outcome: Outcome, shown: Presentation, named: Mapping[str, Measured]) -> Settings:
    """The limits, with the reading that a percentage is of.

    A simulation knows no model, and so no digits or roles. Where it is the one that is judged, the tolerance is first
    put in figures from the budget.
    """
    settled = dict(limits)
    if shown.reference and limits.get("reading") is None and not is_a_value(limits.get("nominal")):
        settled["reading"] = as_indicated(named[shown.reference], named[shown.indication or shown.reference].unit)
    if outcome.budget is not None and outcome.result is not outcome.budget:
        settled["tolerance"] = in_figures(
            limits["tolerance"], outcome.budget, limits.get("nominal"), settled.get("reading")
        )
    return settled
