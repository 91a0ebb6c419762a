"""The input quantities: their readings, where their figures came from, and their correlations."""

from collections.abc import Iterator, Mapping

import numpy as np

from gumsym.display.results import Printable, findings_of
from gumsym.display.rounding import Style, figure
from gumsym.display.tables import Cell, Number, Table, estimate, number, titled
from gumsym.fitting.anova import Anova, groups_of, read_as_dms
from gumsym.fitting.curves.result import Fit
from gumsym.fitting.lines import Line
from gumsym.inputs.readings import read_data
from gumsym.modelling.model import Stage
from gumsym.phrases import MOST_LISTED, Numeral, UnitSymbol, joined, phrase, separated, term
from gumsym.propagation.input_rows import effect_names
from gumsym.quantities.combination import Loadings, correlation_matrix, independent
from gumsym.quantities.parts import (
    basis_of,
    data_of,
    host_and_effects,
    in_dms,
    loadings_of,
    origin_of,
    turn_of,
)
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.statements import Stated, Writer
from gumsym.reporting.contents.fits import equation_blocks
from gumsym.reporting.contents.readings import fitted_points_blocks, groups_blocks, points_blocks, readings_blocks
from gumsym.reporting.document import Block, Picture, Section, Subheading
from gumsym.reporting.plots import can_plot

_MOST_PAIRS = 200  # all the pairs of twenty quantities
_LEAST_CORRELATION = 1e-12  # anything smaller is rounding


def direct_readings(inputs: Mapping[str, Quantity]) -> Iterator[Block]:
    for name, item in inputs.items():
        for effect in host_and_effects(item):
            data = data_of(effect)
            if data is None:
                continue
            yield Subheading(titled(name, effect.unit))
            yield from readings_blocks(data, dms=in_dms(effect))
            figures = [
                phrase("n = {count:,}", count=len(data)),
                phrase("estimate {value}", value=_value(effect)),
            ]
            if len(data) > 1 and not turn_of(effect):
                figures.append(phrase("s = {s}", s=number(read_data(data).sd, 3)))
            yield separated([*figures, phrase("u = {u}", u=Numeral(figure(effect.u, 3)))])


def analyses_behind(analyses: Mapping[str, Printable]) -> Iterator[Block]:
    """Each analysis once, under the first input that it gave."""
    first_names = {id(analysis): name for name, analysis in reversed(list(analyses.items()))}
    for name, analysis in analyses.items():
        if first_names[id(analysis)] != name:
            continue
        yield Subheading(phrase("Analysis behind {name}", name=name))
        if isinstance(analysis, Anova):
            yield from groups_blocks(groups_of(analysis), dms=read_as_dms(analysis), turn=turn_of(analysis.mean))
        if isinstance(analysis, Line):
            yield from points_blocks(analysis)
        if isinstance(analysis, Fit):
            yield from [*equation_blocks(analysis), *fitted_points_blocks(analysis)]
        yield from findings_of(analysis)
        if can_plot(analysis):
            yield Picture(analysis, phrase("The readings behind {name}.", name=name))


def inputs_section(inputs: Mapping[str, Quantity]) -> Section:
    headers = (
        phrase("Input"), phrase("Description"), phrase("Value"), phrase("Unit"), phrase("Type"),
        phrase("Distribution"), phrase("Limits ±"), "u", phrase("Source of the figures"),
    )  # fmt: skip
    rows = [
        _row(name, effect.label or kind or "", effect)
        for name, item in inputs.items()
        for effect, kind in zip(host_and_effects(item), effect_names(host_and_effects(item)))
    ]
    return Section(phrase("Input quantities"), [Table(headers, rows).compact()])


def _row(name: str, description: str, effect: Quantity) -> list[Cell]:
    return [
        name,
        description,
        _value(effect),
        UnitSymbol(effect.unit or ""),
        effect.type,
        term(effect.distribution),
        number(effect.half_width, 3) if effect.half_width else "",
        number(effect.u, 3) if effect.u else "",
        _source(effect),
    ]


def _value(effect: Quantity) -> Number:
    """An angle that was typed in degrees, minutes and seconds is shown so."""
    if not in_dms(effect):
        return estimate(effect.value, effect.u)
    stated = Stated(effect.value, effect.u, effect.unit, turn_of(effect))
    return Number(effect.value, Writer(Style(form="dms"), stated).estimate(effect.value))


def _source(effect: Quantity) -> str:
    """The user's note, and how u was found."""
    words = joined([effect.note or "", basis_of(effect) or _implied_basis(effect)], "; ")
    return words or (phrase("stated u") if effect.u else phrase("taken as exact"))


def _implied_basis(effect: Quantity) -> str:
    origin = origin_of(effect)
    if origin and isinstance(origin.rule, Stage):
        names = ", ".join(origin.rule.names[:MOST_LISTED])
        return phrase("result of an earlier evaluation, from {names}", names=names)
    if effect.half_width:
        return phrase("limits divided by {divisor:.3g}", divisor=effect.half_width / effect.u)
    return ""


def correlation_blocks(quantities: Mapping[str, Quantity], header: str, if_none: str) -> list[Block]:
    """The correlated pairs, under the `header` of their first column, or else the sentence `if_none`."""
    names = [name for name, item in quantities.items() if item.u]
    parts = [loadings_of(quantities[name]) for name in names]
    if independent(parts):
        return [if_none]
    r = correlation_matrix(parts)
    pairs = np.argwhere(np.abs(np.triu(r, 1)) > _LEAST_CORRELATION).tolist()
    if not pairs:
        return [if_none]
    strongest = sorted(pairs, key=lambda pair: -abs(r[pair[0], pair[1]]))[:_MOST_PAIRS]
    rows: list[list[Cell]] = [
        [names[i], names[j], number(float(r[i, j]), 3), _cause(parts[i], parts[j])] for i, j in sorted(strongest)
    ]
    blocks: list[Block] = [Table([header, phrase("with"), "r", phrase("Cause")], rows)]
    if len(pairs) > len(rows):
        blocks.append(phrase("The {count:,} weaker correlations are not listed.", count=len(pairs) - len(rows)))
    return blocks


def _cause(first: Loadings, second: Loadings) -> str:
    if not first.keys().isdisjoint(second):
        return phrase("common sources")
    own, others = ({source.sample for source in part if source.type == "A"} - {None} for part in (first, second))
    return phrase("simultaneous readings") if own & others else phrase("declared")
