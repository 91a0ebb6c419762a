"""The report of an uncertainty evaluation, in nine sections (GUM 7.1.4, 7.2.7)."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from gumsym.display.results import findings_of
from gumsym.display.rounding import Style, figure, percent
from gumsym.display.tables import Cell, Table, degrees, facts, number, share, uncertainty
from gumsym.exchange.studies.study import Evaluation
from gumsym.phrases import Numeral, amount, joined, phrase, term
from gumsym.propagation.budget_result import Budget, budget_table, correlation_parts, is_truncated
from gumsym.propagation.complex.result import ComplexBudget
from gumsym.propagation.monte_carlo.complex_simulation import ComplexSimulation
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.complex_quantity import by_part
from gumsym.quantities.correlation import real_parts
from gumsym.quantities.coverage import t_coverage
from gumsym.quantities.parts import effects_of, host_and_effects, in_dms
from gumsym.reporting.contents.certificate import certificate_report
from gumsym.reporting.contents.complex import complex_budget_blocks, complex_expansion, complex_sensitivities
from gumsym.reporting.contents.inputs import analyses_behind, correlation_blocks, direct_readings, inputs_section
from gumsym.reporting.contents.model import model_section, sensitivity_blocks
from gumsym.reporting.contents.sections import Commission, banner, notices_section, software_section
from gumsym.reporting.document import Block, Document, Picture, Section, Statement, Subheading


def budget_report(evaluation: Evaluation, commission: Commission) -> Document:
    """A study with a `[certificate]` gets one, and keeps the plain data of an evaluation."""
    if evaluation.study.certificate:
        return replace(certificate_report(evaluation.as_calibration(), commission), data=evaluation.to_dict)
    study, names = evaluation.study, ", ".join(evaluation.outputs)
    usual_task = phrase("Evaluate {names} and the uncertainty, by the GUM (JCGM 100).", names=names)
    readings = [*direct_readings(by_part(study.inputs)), *analyses_behind(study.analyses)]
    sections = [
        Section(phrase("Measurement task"), [commission.task or study.task or usual_task]),
        model_section(study.model),
        Section(phrase("Readings"), readings or [phrase("No repeated readings enter this evaluation directly.")]),
        inputs_section(by_part(study.inputs)),
        Section(phrase("Correlations"), _correlations(evaluation)),
        Section(
            phrase("Sensitivity coefficients"), _for_each_output(evaluation, sensitivity_blocks, complex_sensitivities)
        ),
        Section(phrase("Uncertainty budget"), _for_each_output(evaluation, _budget, complex_budget_blocks)),
        Section(phrase("Expanded uncertainty"), _for_each_output(evaluation, _expansion, complex_expansion)),
        Section(phrase("Result"), list(_results(evaluation))),
        Section(phrase("Characteristic limits (ISO 11929-1)"), list(_characteristic_limits(evaluation))),
        notices_section(evaluation.notices),
        Section(phrase("Monte Carlo method"), list(_monte_carlo(evaluation))),
        software_section(simulation.seed for simulation in evaluation.simulations.values()),
    ]
    title = study.title or phrase("Uncertainty of {names}", names=names)
    summary = [*_summary(evaluation), *banner(evaluation.notices)]
    live = [(part.name, part) for result in evaluation.budgets.values() for part in real_parts(result)]
    return Document(title, summary, sections, evaluation.to_dict, live)


def _for_each_output(
    evaluation: Evaluation,
    if_real: Callable[[Budget], Iterable[Block]],
    if_complex: Callable[[ComplexBudget], Iterable[Block]],
) -> list[Block]:
    blocks: list[Block] = []
    for name, result in evaluation.budgets.items():
        if len(evaluation.outputs) > 1:
            blocks.append(Subheading(name))
        blocks += if_real(result) if isinstance(result, Budget) else if_complex(result)
    return blocks or [phrase("Does not apply: the model has no derivative at the estimates.")]


def _summary(evaluation: Evaluation) -> Iterator[str]:
    results = evaluation.results
    for name, result in results.items():
        judged = evaluation.verdicts.get(name)
        yield joined([_statement(result), term(judged.verdict) if judged else ""], ": ")
    yield from (found.statement() for found in evaluation.detections.values())
    for name, checked in evaluation.validations.items():
        if results[name] is checked.simulation:
            yield phrase("Monte Carlo does not validate the budget of {name}, so its own result is stated.", name=name)
        elif not checked.valid:
            yield phrase("Monte Carlo does not validate the budget of {name}.", name=name)


def _statement(result: Budget | Simulation | ComplexBudget | ComplexSimulation) -> str:
    """An angle is stated in degrees, minutes and seconds if an input was typed so."""
    if isinstance(result, Budget) and result.u and result.unit == "deg":
        typed = [effect for item in result.inputs.values() for effect in host_and_effects(item)]
        if any(map(in_dms, typed)):
            return result.statement(form="dms")
    return result.statement()


def _correlations(evaluation: Evaluation) -> list[Block]:
    inputs, outputs = by_part(evaluation.study.inputs), by_part(evaluation.budgets)
    blocks = correlation_blocks(inputs, phrase("Input"), phrase("The input quantities are uncorrelated."))
    if len(outputs) > 1:
        blocks += correlation_blocks(outputs, phrase("Output"), phrase("The output quantities are uncorrelated."))
    return blocks


def _budget(result: Budget) -> Iterator[Block]:
    yield budget_table(result, limits=True).compact()
    yield from correlation_parts(result)
    if result.correlation_terms:
        yield phrase("Each correlation term is included in the shares of its two rows, half in each.")
        if any(map(effects_of, result.inputs.values())):
            yield phrase("Here r is between two rows. The r of whole inputs, above, takes in their other effects.")
    subtotals = result.subtotals()
    if len(subtotals) > 1:
        lines: list[list[Cell]] = [
            [_subtotal_title(key), number(total.u, 3), share(total.share)] for key, total in subtotals.items()
        ]
        yield Table([phrase("Subtotal"), "u", phrase("Share")], lines)
    if len(result.rows) > 1 and result.u:
        yield Picture(result, phrase("Shares of the variance of {name}.", name=result.name))


def _subtotal_title(key: str) -> str:
    return phrase("Type {letter}", letter=key) if key in ("A", "B") else term(key)


def _expansion(result: Budget) -> list[Block]:
    u = amount(str(uncertainty(result.u)), result.unit)
    if result.order == 2:
        u = phrase("{u}, with second-order terms (GUM 5.1.2)", u=u)
    lines = [
        (phrase("Combined standard uncertainty u"), u),
        (phrase("Effective degrees of freedom"), str(degrees(result.dof))),
        (phrase("Coverage factor k"), _coverage_factor(result)),
        (phrase("Expanded uncertainty U = k·u"), amount(str(uncertainty(result.U)), result.unit)),
        (phrase("Coverage interval"), Style().interval(result.interval, result.U, result.unit)),
    ]
    if result.bias is not None:
        lines.append((phrase("Bias, not applied"), amount(figure(result.bias, 2), result.unit)))
    return [facts(lines)]


def _coverage_factor(result: Budget) -> str:
    k = Numeral(f"{result.k:.2f}")
    if result.p is None:
        covered = 100 * t_coverage(result.k, result.dof)
        return phrase(
            "{k}, fixed; at these degrees of freedom the t law gives it {covered:.1f} %", k=k, covered=covered
        )
    p = Numeral(percent(result.p))
    if result.coverage == "convolution":
        return phrase("{k}, for p = {p}, from the convolution of the inputs' distributions", k=k, p=p)
    if math.isinf(result.dof):
        return phrase("{k}, for p = {p}, from the normal law", k=k, p=p)
    if is_truncated(result):
        return phrase("{k}, for p = {p}, from the t law at the whole part of the dof", k=k, p=p)
    return phrase("{k}, for p = {p}, from the t law", k=k, p=p)


def _results(evaluation: Evaluation) -> Iterator[Block]:
    if any(isinstance(result, ComplexBudget) for result in evaluation.budgets.values()):
        yield phrase("In a complex result, the digits in brackets are the standard uncertainty of each part.")
    if any("±" in result.statement() for result in evaluation.budgets.values()):
        yield phrase("The number after ± is the expanded uncertainty U.")
    for name, result in evaluation.results.items():
        yield Statement(_statement(result))
        if evaluation.budgets.get(name, result) is not result:
            refuted = evaluation.budgets[name].statement()
            yield phrase("This is the Monte Carlo result. It refutes the budget's {statement}.", statement=refuted)
        if name in evaluation.verdicts:
            yield from findings_of(evaluation.verdicts[name])


def _characteristic_limits(evaluation: Evaluation) -> Iterator[Block]:
    if not evaluation.detections:
        return
    from gumsym.reporting.contents.evaluations import detection_blocks  # which few studies need

    for found in evaluation.detections.values():
        yield from detection_blocks(found)


def _monte_carlo(evaluation: Evaluation) -> Iterator[Block]:
    validations = evaluation.validations
    for name, simulation in evaluation.simulations.items():
        shown = validations.get(name, simulation)
        yield from findings_of(shown)
        yield Picture(shown, phrase("The distribution of {name}.", name=name))
