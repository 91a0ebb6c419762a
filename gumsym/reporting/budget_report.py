"""The report of an uncertainty evaluation, in nine sections (GUM 7.1.4, 7.2.7)."""

import math
from collections.abc import Callable, Iterator, Mapping

import numpy as np
import sympy as sp

from gumsym.display.rounding import Style, figure, percent, spaced
from gumsym.display.tables import Cell, Table, degrees, estimate, facts, number, share, uncertainty
from gumsym.errors import ModelError
from gumsym.exchange.studies.study import Evaluation, Study
from gumsym.modelling.formulas import as_text
from gumsym.modelling.model import Model, Stage
from gumsym.propagation.result import Budget
from gumsym.quantities.combination import Loadings, correlation_matrix, independent
from gumsym.quantities.coverage import t_coverage
from gumsym.quantities.data import read_data
from gumsym.quantities.distributions import Array
from gumsym.quantities.quantity import Quantity
from gumsym.reporting.document import (
    Block,
    Document,
    Formula,
    Heading,
    Picture,
    Section,
    Statement,
    alike,
    notices_section,
    readings_blocks,
    software_section,
)
from gumsym.series.analysis import Analysis
from gumsym.series.groups import Anova
from gumsym.series.lines import Line

_MOST_PAIRS = 200
_MOST_FORMULAS = 100


def budget_report(evaluation: Evaluation) -> Document:
    study, budgets, simulations = evaluation.study, evaluation.budgets, evaluation.simulations
    statements = {name: (budgets.get(name) or simulations[name]).statement() for name in evaluation.outputs}

    def each(blocks_of: Callable[[Budget], list[Block]]) -> list[Block]:
        titled = (
            [Heading(name)] * (len(evaluation.outputs) > 1) + blocks_of(result) for name, result in budgets.items()
        )
        return [block for blocks in titled for block in blocks] or [
            "Does not apply: the model has no derivative at the estimates."
        ]

    sections = [
        Section(
            "Measurement task",
            [study.task or f"Evaluate {', '.join(evaluation.outputs)} and the uncertainty, by the GUM (JCGM 100)."],
        ),
        Section("Measurement model", _model(study.model)),
        Section("Readings", list(_readings(study)) or ["No repeated readings enter this evaluation directly."]),
        Section("Input quantities", [_inputs(study.inputs)]),
        Section(
            "Correlations",
            _correlations("input", study.inputs) + (_correlations("output", budgets) if len(budgets) > 1 else []),
        ),
        Section("Sensitivity coefficients", each(_sensitivities)),
        Section("Uncertainty budget", each(_budget)),
        Section("Expanded uncertainty", each(_expansion)),
        Section("Result", list(_results(evaluation, statements))),
        notices_section(evaluation.notices),
        Section("Monte Carlo method", list(_monte_carlo(evaluation))),
        software_section(simulation.seed for simulation in simulations.values()),
    ]
    summary = [
        text + (f": {evaluation.verdicts[name].verdict}" if name in evaluation.verdicts else "")
        for name, text in statements.items()
    ]
    summary += [
        f"Monte Carlo does not validate {name}."
        for name, checked in evaluation.validations.items()
        if not checked.valid
    ]
    summary += [f"Read the notices ({len(evaluation.notices)}) before using this result."] * bool(evaluation.notices)
    title = study.title or f"Uncertainty of {', '.join(evaluation.outputs)}"
    return Document(title, summary, sections, evaluation.to_dict, list(budgets.values()))


def _formula(left: sp.Expr, right: sp.Expr, name: str | None = None) -> Formula:
    return Formula(left, right, f"{name or as_text(left)} = {as_text(right)}")


def _model(model: Model) -> list[Block]:
    try:
        blocks: list[Block] = [_formula(equation.lhs, equation.rhs) for equation in model.equations[:_MOST_FORMULAS]]
        blocks += [f"{len(model.equations) - len(blocks):,} more equations are not shown."] * (
            len(model.equations) > len(blocks)
        )
    except ModelError:
        blocks = ["The equations are too large to write out."]
    blocks += [
        f"Solved numerically for {name}, starting from {figure(start, 12)}." for name, start in model.solve_for.items()
    ]
    blocks += [
        f"{name} is periodic, from {figure(low, 7)} to {figure(high, 7)}."
        for name, (low, high) in model.periods.items()
    ]
    return blocks + ["Units are labels only: they are neither checked nor converted."] * (not model.check_units)


def _readings(study: Study) -> Iterator[Block]:
    shown = set()
    for name, item in study.inputs.items():
        for effect in item._effects or (item,):
            if effect._data is not None:
                scatter = (
                    f", s = {figure(read_data(effect._data).sd, 3)}"
                    if len(effect._data) > 1 and not effect._turn
                    else ""
                )
                yield Heading(name + (f" [{effect.unit}]" if effect.unit else ""))
                yield from readings_blocks(effect._data)
                yield (
                    f"n = {len(effect._data):,}, estimate "
                    f"{estimate(effect.value, effect.u)}{scatter}, u = {figure(effect.u, 3)}"
                )
    for name, analysis in study._analyses.items():
        if id(analysis) not in shown:
            shown.add(id(analysis))
            yield Heading(f"Analysis behind {name}")
            yield from [_groups(analysis._groups)] if isinstance(analysis, Anova) else ()
            yield from analysis._findings()
            if isinstance(analysis, Line | Analysis):
                yield Picture(analysis, f"The readings behind {name}.")


def _groups(groups: Mapping[str, Array]) -> Table:
    rows: list[list[Cell]] = []
    for label, values in list(groups.items())[:100]:
        listed = ", ".join(map(str, alike(values[:50]))) + ", ..." * (len(values) > 50)
        rows.append([label, listed, number(len(values), 12), estimate(float(values.mean()), float(values.std()))])
    return Table(["Group", "Readings", "n", "Mean"], rows)


def _inputs(inputs: Mapping[str, Quantity]) -> Table:
    rows: list[list[Cell]] = []
    for name, item in inputs.items():
        for effect in item._effects or (item,):
            limits: Cell = "" if effect.half_width is None else number(effect.half_width, 3)
            figures: list[Cell] = [
                estimate(effect.value, effect.u),
                effect.unit or "",
                effect.type,
                effect.distribution,
                limits,
            ]
            rows.append([name, effect.label or "", *figures, number(effect.u, 3) if effect.u else "", _source(effect)])
    return Table(
        ["Input", "Description", "Value", "Unit", "Type", "Distribution", "Limits ±", "u", "Source of the figures"],
        rows,
    ).compact()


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
    rest = f"The {len(pairs) - len(rows):,} weaker correlations are not listed." * (len(pairs) > len(rows))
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
        "The budget gives their values at the estimates" + ", converted to its units" * bool(converted) + ".",
    ]


def _budget(result: Budget) -> list[Block]:
    subtotals = result.subtotals()
    lines = [
        [f"Type {key}" if len(key) == 1 else key, number(total.u, 3), share(total.share)]
        for key, total in subtotals.items()
    ]
    return [
        result._table(limits=True).compact(),
        *result._correlation_parts(),
        "Each correlation term is included in the shares of its two rows, half in each."
        * bool(result.correlation_terms),
        Table(["Subtotal", "u", "Share"], lines if len(lines) > 1 else []),  # type: ignore[arg-type]
        *[Picture(result, f"Shares of the variance of {result.name}.")] * (len(result.rows) > 1 and result.u > 0),
    ]


def _expansion(result: Budget) -> list[Block]:
    unit = spaced(result.unit)
    if result.p is None:
        how = f"fixed; at these degrees of freedom the t law gives it {100 * t_coverage(result.k, result.dof):.1f} %"
    elif result.coverage == "convolution":
        how = f"for p = {percent(result.p)}, from the convolution of the inputs' distributions"
    else:
        law = "normal law" if math.isinf(result.dof) else "t law" + " at the whole part of the dof" * result._truncated
        how = f"for p = {percent(result.p)}, from the {law}"
    order = ", with second-order terms (GUM 5.1.2)" * (result.order == 2)
    lines = [
        ("Combined standard uncertainty u", f"{uncertainty(result.u)}{unit}{order}"),
        ("Effective degrees of freedom", str(degrees(result.dof))),
        ("Coverage factor k", f"{result.k:.2f}, {how}"),
        ("Expanded uncertainty U = k·u", f"{uncertainty(result.U)}{unit}"),
        ("Coverage interval", Style().interval(result.interval, result.U, result.unit)),
    ]
    return [facts(lines + ([] if result.bias is None else [("Bias, not applied", figure(result.bias, 2) + unit)]))]


def _results(evaluation: Evaluation, statements: Mapping[str, str]) -> Iterator[Block]:
    yield "The number after ± is the expanded uncertainty U." * any("±" in text for text in statements.values())
    for name, text in statements.items():
        yield Statement(text)
        yield from evaluation.verdicts[name]._findings() if name in evaluation.verdicts else ()


def _monte_carlo(evaluation: Evaluation) -> Iterator[Block]:
    for name, simulation in evaluation.simulations.items():
        checked = evaluation.validations.get(name)
        yield from (checked or simulation)._findings()
        yield Picture(checked or simulation, f"The distribution of {name}.")
