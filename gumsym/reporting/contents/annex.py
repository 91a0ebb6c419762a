"""The annex of a certificate: how its uncertainties were evaluated, with the budget of each point (GUM 7.1.4)."""

from collections.abc import Hashable, Iterator, Mapping, Sequence

from gumsym.decisions.calibration.parts import outcomes_of
from gumsym.decisions.calibration.result import Calibration
from gumsym.display.results import findings_of
from gumsym.display.tables import degrees, titled
from gumsym.phrases import as_shown, joined, listing, phrase, separated
from gumsym.propagation.budget_result import Budget, budget_table, correlation_parts
from gumsym.quantities.parts import data_of, host_and_effects, in_dms, loadings_of
from gumsym.quantities.quantity import Quantity
from gumsym.reporting.contents.inputs import inputs_section
from gumsym.reporting.contents.model import model_blocks, sensitivity_blocks
from gumsym.reporting.contents.readings import in_a_line
from gumsym.reporting.contents.sections import notices_section, software_section
from gumsym.reporting.document import Block, Section, SmallPrint, Subheading

_MOST_LIVE = 200  # budgets with a sheet of their own in a workbook; with more, spreadsheets open slowly


def annex_sections(outputs: Sequence[Calibration]) -> list[Section]:
    """`outputs` are one calibration, with each of its reported outputs in front."""
    calibration = outputs[0]
    label, inputs = next(iter(calibration.inputs.items()))
    method = [Subheading(phrase("Measurement model")), *model_blocks(calibration.model)]
    if calibration.budgets:
        method.append(Subheading(phrase("Sensitivity coefficients")))
    for output in outputs:
        if output.budgets:
            method += sensitivity_blocks(next(iter(output.budgets.values())))
    title = phrase("Input quantities, as at the point {label}", label=as_shown(label))
    sources = inputs_section(inputs)
    simulations = (found.simulation for outcomes in outcomes_of(calibration).values() for found in outcomes.values())
    return [
        Section(phrase("Annex: evaluation of the uncertainty"), [*method, _shared(calibration)], new_page=True),
        sources._replace(title=title) if len(calibration) > 1 else sources,
        notices_section(calibration.notices),
        Section(phrase("Uncertainty budgets"), list(_budgets(outputs))),
        software_section(simulation.seed for simulation in simulations if simulation),
    ]


def named_budgets(outputs: Sequence[Calibration]) -> list[tuple[str, Budget]]:
    named = [(f"{output.name} {label}", budget) for output in outputs for label, budget in output.budgets.items()]
    return named if len(named) <= _MOST_LIVE else []


def _shared(calibration: Calibration) -> str:
    """Which inputs carry one source of uncertainty into several points."""
    first_points: dict[Hashable, Hashable] = {}
    names: dict[str, None] = {}
    for label, inputs in calibration.inputs.items():
        for name, item in inputs.items():
            if item.u and any(first_points.setdefault(source, label) != label for source in loadings_of(item)):
                names[name] = None
    if not names:
        return ""
    return phrase("The points share the uncertainty of {names}, so their results are correlated.", names=listing(names))


def _budgets(outputs: Sequence[Calibration]) -> Iterator[Block]:
    calibration = outputs[0]
    for label, outcomes in outcomes_of(calibration).items():
        if len(calibration) > 1:
            yield Subheading(phrase("Point {label}", label=as_shown(label)))
        lines = list(_readings(calibration.inputs[label]))
        for output in outputs:
            outcome = outcomes[output.name]
            if outcome.budget is not None:
                yield budget_table(outcome.budget, limits=True).compact()
                yield from correlation_parts(outcome.budget)
                dof = phrase("dof = {dof}", dof=degrees(outcome.budget.dof))
                yield separated([outcome.budget.statement(), dof])
            if outcome.simulation is not None:
                yield from findings_of(outcome.validation or outcome.simulation)
        if lines:
            yield SmallPrint(joined(lines, "\n"))


def _readings(inputs: Mapping[str, Quantity]) -> Iterator[str]:
    for name, item in inputs.items():
        for effect in host_and_effects(item):
            data = data_of(effect)
            if data is not None:
                listed = in_a_line(data, dms=in_dms(effect))
                named = name if in_dms(effect) else titled(name, effect.unit)
                yield phrase("Readings of {name}: {readings}", name=named, readings=listed)
