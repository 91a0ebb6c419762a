"""The report of an uncertainty evaluation, in nine sections (GUM 7.1.4, 7.2.7)."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping

import numpy as np
import sympy as sp

from gumsym.display.rounding import Style, figure, percent, spaced
from gumsym.display.tables import Cell, Table, degrees, estimate, facts, number, share, titled, uncertainty
from gumsym.errors import ModelError
from gumsym.exchange.studies.study import Evaluation, Study
from gumsym.fitting.anova import Anova
from gumsym.fitting.lines import Line
from gumsym.graph.to_sympy import as_text
from gumsym.inputs.readings import read_data
from gumsym.modelling.model import Model, Stage
from gumsym.numerics import Array
from gumsym.propagation.budget_result import Budget
from gumsym.quantities.combination import Loadings, correlation_matrix, independent
from gumsym.quantities.coverage import t_coverage
from gumsym.quantities.quantity import Quantity
from gumsym.reporting.document import (
    Block,
    Document,
    Formula,
    Heading,
    Picture,
    Section,
    Statement,
    advice,
    alike,
    notices_section,
    points_blocks,
    readings_blocks,
    software_section,
)
from gumsym.series.analysis import Analysis

_MOST_PAIRS = 200
_MOST_FORMULAS = 100


def budget_report(evaluation: Evaluation) -> Document:
    study, budgets, simulations = evaluation.study, evaluation.budgets, evaluation.simulations

    def each(blocks_of: Callable[[Budget], Iterable[Block]]) -> list[Block]:
        blocks: list[Block] = []
        for name, result in budgets.items():
            blocks += [Heading(name), *blocks_of(result)] if len(evaluation.outputs) > 1 else blocks_of(result)
        return blocks or ["Does not apply: the model has no derivative at the estimates."]

    task = study.task or f"Evaluate {', '.join(evaluation.outputs)} and the uncertainty, by the GUM (JCGM 100)."
    correlations = _correlations("input", study.inputs) + (_correlations("output", budgets) if len(budgets) > 1 else [])
    sections = [
        Section("Measurement task", [task]),
        model_section(study.model),
        Section("Readings", list(_readings(study)) or ["No repeated readings enter this evaluation directly."]),
        inputs_section(study.inputs),
        Section("Correlations", correlations),
        Section("Sensitivity coefficients", each(_sensitivities)),
        Section("Uncertainty budget", each(_budget)),
        Section("Expanded uncertainty", each(_expansion)),
        Section("Result", list(_results(evaluation))),
        notices_section(evaluation.notices),
        Section("Monte Carlo method", list(_monte_carlo(evaluation))),
        software_section(simulation.seed for simulation in simulations.values()),
    ]
    title = study.title or f"Uncertainty of {', '.join(evaluation.outputs)}"
    summary = [*_summary(evaluation), *advice(evaluation.notices)]
    return Document(title, summary, sections, evaluation.to_dict, list(budgets.values()))


def _summary(evaluation: Evaluation) -> Iterator[str]:
    for name, result in evaluation.results.items():
        verdict = evaluation.verdicts.get(name)
        yield f"{result.statement()}: {verdict.verdict}" if verdict else result.statement()
    for name, checked in evaluation.validations.items():
        if not checked.valid:
            stated = ", so its own result is stated" if checked.refuted else ""
            yield f"Monte Carlo does not validate the budget of {name}{stated}."


def _formula(left: sp.Expr, right: sp.Expr, name: str | None = None) -> Formula:
    return Formula(left, right, f"{name or as_text(left)} = {as_text(right)}")


def model_section(model: Model) -> Section:
    blocks: list[Block] = []
    try:
        blocks += [_formula(equation.lhs, equation.rhs) for equation in model.equations[:_MOST_FORMULAS]]
        if rest := len(model.equations) - len(blocks):
            blocks.append(f"{rest:,} more equations are not shown.")
    except ModelError:
        blocks.append("The equations are too large to write out.")
    for name, start in model.solve_for.items():
        blocks.append(f"Solved numerically for {name}, starting from {figure(start, 12)}.")
    for name, (low, high) in model.periods.items():
        blocks.append(f"{name} is periodic, from {figure(low, 7)} to {figure(high, 7)}.")
    if not model.check_units:
        blocks.append("Units are labels only: they are neither checked nor converted.")
    return Section("Measurement model", blocks)


def _readings(study: Study) -> Iterator[Block]:
    for name, item in study.inputs.items():
        for effect in item._effects or (item,):
            if (data := effect._data) is not None:
                scatter = f", s = {figure(read_data(data).sd, 3)}" if len(data) > 1 and not effect._turn else ""
                yield Heading(titled(name, effect.unit))
                yield from readings_blocks(data)
                value, u = estimate(effect.value, effect.u), figure(effect.u, 3)
                yield f"n = {len(data):,}, estimate {value}{scatter}, u = {u}"
    shown = set()
    for name, analysis in study._analyses.items():
        if id(analysis) not in shown:
            shown.add(id(analysis))
            yield Heading(f"Analysis behind {name}")
            yield from [_groups(analysis._groups)] if isinstance(analysis, Anova) else ()
            yield from points_blocks(analysis) if isinstance(analysis, Line) else ()
            yield from analysis._findings()
            if isinstance(analysis, Line | Analysis):
                yield Picture(analysis, f"The readings behind {name}.")


def _groups(groups: Mapping[str, Array]) -> Table:
    rows: list[list[Cell]] = []
    for label, values in list(groups.items())[:100]:
        listed = ", ".join(map(str, alike(values[:50]))) + (", ..." if len(values) > 50 else "")
        rows.append([label, listed, number(len(values), 12), estimate(float(values.mean()), float(values.std()))])
    return Table(["Group", "Readings", "n", "Mean"], rows)


def inputs_section(inputs: Mapping[str, Quantity]) -> Section:
    rows: list[list[Cell]] = []
    for name, item in inputs.items():
        for place, effect in enumerate(item._effects or (item,)):
            label = effect.label or (f"effect {place}" if place else "")
            kind = effect.unit or "", effect.type, effect.distribution
            sizes: list[Cell] = [number(size, 3) if size else "" for size in (effect.half_width, effect.u)]
            rows.append([name, label, estimate(effect.value, effect.u), *kind, *sizes, _source(effect)])
    headers = "Input", "Description", "Value", "Unit", "Type", "Distribution", "Limits ±", "u", "Source of the figures"
    return Section("Input quantities", [Table(headers, rows).compact()])


def _source(effect: Quantity) -> str:
    basis = effect._basis
    if effect._origin and isinstance(effect._origin.rule, Stage) and not basis:
        basis = f"result of an earlier evaluation, from {', '.join(effect._origin.rule.names[:8])}"
    if not basis and effect.half_width:
        basis = f"limits divided by {effect.half_width / effect.u:.3g}"
    return "; ".join(filter(None, (effect.note, basis))) or ("stated u" if effect.u else "taken as exact")


def _correlations(kind: str, quantities: Mapping[str, Quantity]) -> list[Block]:
    named = {name: item._loadings for name, item in quantities.items() if item.u}
    names, parts = list(named), list(named.values())
    r = np.zeros((0, 0)) if independent(parts) else correlation_matrix(parts)
    pairs = sorted(np.argwhere(np.abs(np.triu(r, 1)) > 1e-12).tolist(), key=lambda pair: -abs(r[pair[0], pair[1]]))
    if not pairs:
        return [f"The {kind} quantities are uncorrelated."]
    rows: list[list[Cell]] = [
        [names[i], names[j], number(float(r[i, j]), 3), _cause(parts[i], parts[j])]
        for i, j in sorted(pairs[:_MOST_PAIRS])
    ]
    rest = f"The {len(pairs) - len(rows):,} weaker correlations are not listed." if len(pairs) > len(rows) else ""
    return [Table([kind.title(), "with", "r", "Cause"], rows), rest]


def _cause(first: Loadings, second: Loadings) -> str:
    if not first.keys().isdisjoint(second):
        return "common sources"
    samples = [{source.sample for source in part if source.sample} for part in (first, second)]
    return "simultaneous readings" if samples[0] & samples[1] else "declared"


def _sensitivities(result: Budget) -> list[Block]:
    slopes = result.sensitivities
    formulas = result.model._short_formulas(result.name)
    blocks: list[Block] = []
    for name in list(slopes)[:_MOST_FORMULAS]:
        if name in formulas:
            left = sp.Derivative(sp.Symbol(result.name), sp.Symbol(name), evaluate=False)
            blocks.append(_formula(left, formulas[name], f"d{result.name}/d{name}"))
    if len(blocks) < len(slopes):
        blocks.append(f"{len(slopes) - len(blocks):,} formulas are too long, or too many, to show.")
    converted = result.model.check_units and (result.unit or any(item.unit for item in result._inputs))
    return [
        *blocks,
        f"The budget gives their values at the estimates{', converted to its units' if converted else ''}.",
    ]


def _budget(result: Budget) -> Iterator[Block]:
    yield result._table(limits=True).compact()
    yield from result._correlation_parts()
    if result.correlation_terms:
        yield "Each correlation term is included in the shares of its two rows, half in each."
        if any(item._effects for item in result._inputs):
            yield "Here r is between two rows. The r of whole inputs, above, takes in their other effects."
    if len(subtotals := result.subtotals()) > 1:
        lines: list[list[Cell]] = [
            [f"Type {key}" if len(key) == 1 else key, number(total.u, 3), share(total.share)]
            for key, total in subtotals.items()
        ]
        yield Table(["Subtotal", "u", "Share"], lines)
    if len(result.rows) > 1 and result.u:
        yield Picture(result, f"Shares of the variance of {result.name}.")


def _expansion(result: Budget) -> list[Block]:
    unit = spaced(result.unit)
    if result.p is None:
        how = f"fixed; at these degrees of freedom the t law gives it {100 * t_coverage(result.k, result.dof):.1f} %"
    elif result.coverage == "convolution":
        how = f"for p = {percent(result.p)}, from the convolution of the inputs' distributions"
    else:
        t_law = "t law at the whole part of the dof" if result._truncated else "t law"
        how = f"for p = {percent(result.p)}, from the {'normal law' if math.isinf(result.dof) else t_law}"
    order = ", with second-order terms (GUM 5.1.2)" if result.order == 2 else ""
    lines = [
        ("Combined standard uncertainty u", f"{uncertainty(result.u)}{unit}{order}"),
        ("Effective degrees of freedom", str(degrees(result.dof))),
        ("Coverage factor k", f"{result.k:.2f}, {how}"),
        ("Expanded uncertainty U = k·u", f"{uncertainty(result.U)}{unit}"),
        ("Coverage interval", Style().interval(result.interval, result.U, result.unit)),
    ]
    return [facts(lines + ([] if result.bias is None else [("Bias, not applied", figure(result.bias, 2) + unit)]))]


def _results(evaluation: Evaluation) -> Iterator[Block]:
    if any("±" in result.statement() for result in evaluation.budgets.values()):
        yield "The number after ± is the expanded uncertainty U."
    for name, result in evaluation.results.items():
        yield Statement(result.statement())
        if evaluation.budgets.get(name, result) is not result:
            yield f"This is the Monte Carlo result. It refutes the budget's {evaluation.budgets[name].statement()}."
        yield from evaluation.verdicts[name]._findings() if name in evaluation.verdicts else ()


def _monte_carlo(evaluation: Evaluation) -> Iterator[Block]:
    for name, simulation in evaluation.simulations.items():
        checked = evaluation.validations.get(name)
        yield from (checked or simulation)._findings()
        yield Picture(checked or simulation, f"The distribution of {name}.")
