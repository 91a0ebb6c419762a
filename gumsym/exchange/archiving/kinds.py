"""Format 1: every kind of object in an archive, with its fields.

These names are the file format. A change to a class is met here, by `parts` and `make`, and never in the files.
"""

from collections.abc import Callable, Mapping
from dataclasses import astuple
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from gumsym.decisions.conformance import RULES, Conformity
from gumsym.errors import Notice
from gumsym.exchange.archiving import models
from gumsym.exchange.archiving.fields import (
    ANY_NUMBER,
    DOF,
    FLAG,
    FRACTION,
    IDENTITY,
    NUMBER,
    SIZE,
    TEXT,
    WHOLE,
    Field,
    array,
    choice,
    link,
    many,
    number,
    optional,
    pairs,
    require,
    row,
)
from gumsym.modelling.dimensions import Measure
from gumsym.modelling.model import Model, Stage
from gumsym.propagation.result import Budget
from gumsym.propagation.sampling.attained import CoverageCheck
from gumsym.propagation.sampling.simulation import Simulation
from gumsym.propagation.sampling.summaries import Curve, Trials
from gumsym.propagation.sampling.validation import Validation
from gumsym.propagation.second_order import Term
from gumsym.propagation.swept import Sweep
from gumsym.quantities import distributions as shapes
from gumsym.quantities.combination import Combination
from gumsym.quantities.data import Data
from gumsym.quantities.quantity import Origin, Quantity, Total, Width
from gumsym.quantities.sources import Block, Source
from gumsym.quantities.ufloats import keep_identity
from gumsym.series.groups import Anova
from gumsym.series.lines import Line
from gumsym.units import Conversion


class Kind(NamedTuple):
    """`fields` are keyed by attribute, and stored without its leading underscore. `sound` checks what was read."""

    cls: type
    fields: Mapping[str, Field]
    sound: Callable[[Any], Any] = lambda item: True
    make: Callable[..., Any] | None = None
    parts: Callable[[Any], Mapping[str, Any]] | None = None


def _record(make: Callable[..., Any], *fields: Field) -> Field:
    listed = row(*fields, make=make)
    return listed._replace(write=lambda item, table: listed.write(astuple(item), table))


def _range(low: float, high: float) -> tuple[float, float]:
    require(low < high, "a period is not positive")
    return low, high


_SHAPES = ("normal", "trapezoid", "arcsine", "curvilinear-trapezoid", "von-mises", "empirical", "scipy")
STORED = (
    "model",
    "quantity",
    "budget",
    "simulation",
    "validation",
    "sweep",
    "coverage-check",
    "conformity",
    "anova",
    "line",
)
_ANY = link(*STORED, "number", "list", "mapping")
_QUANTITY, _ARRAY, _NAME = link("quantity", "budget"), array(), optional(TEXT)
_TURN, _LIMITS = row(NUMBER, NUMBER, make=_range), row(optional(NUMBER), optional(NUMBER))
_NOTICES = many(_record(Notice, TEXT, TEXT, many(TEXT)))
_READING = choice(
    "plain", "difference", "assumed difference", "assumed temperature", "kelvin difference", "kelvin product"
)
_LOADINGS = pairs(link("source"), number(-1e100, 1e100))
_P = number(1e-300, 1 - 1e-16)

_QUANTITY_FIELDS = {
    "value": NUMBER,
    "u": SIZE,
    "dof": DOF,
    "unit": _NAME,
    "label": _NAME,
    "note": _NAME,
    "notices": _NOTICES,
    "_loadings": _LOADINGS,
    "_effects": many(_QUANTITY),
    "_width": optional(_record(Width, SIZE, SIZE, NUMBER)),
    "_origin": optional(link("origin")),
    "_turn": optional(_TURN),
    "_reading": _READING,
    "_basis": _NAME,
    "_data": optional(_ARRAY),
}
_BUDGET_FIELDS = _QUANTITY_FIELDS | {
    "name": TEXT,
    "k": SIZE,
    "U": ANY_NUMBER,
    "p": optional(_P),
    "coverage": choice("t", "convolution"),
    "order": choice(1, 2),
    "bias": optional(NUMBER),
    "_truncated": FLAG,
    "_lean": NUMBER,
    "_stage": link("stage"),
    "_inputs": many(_QUANTITY),
    "_slopes": many(ANY_NUMBER),
    "_contributions": many(NUMBER),
    "_linear": row(SIZE, DOF, _LOADINGS, _LOADINGS, make=Combination),
    "_terms": many(row(TEXT, NUMBER, make=Term)),
}
_MODEL_FIELDS = {
    "nodes": many(row(choice(*models.NODE_KINDS), TEXT, many(WHOLE))),
    "definitions": pairs(TEXT, WHOLE),
    "residuals": many(WHOLE),
    "outputs": many(TEXT),
    "symbols": pairs(TEXT, pairs(TEXT, optional(FLAG))),
    "units": pairs(TEXT, TEXT),
    "periods": pairs(TEXT, _TURN),
    "solve_for": pairs(TEXT, NUMBER),
    "check_units": FLAG,
}
_SOURCE_FIELDS = {
    "identity": IDENTITY,
    "distribution": link(*_SHAPES),
    "dof": DOF,
    "type": choice("A", "B", ""),
    "sample": optional(IDENTITY),
    "sampling_dof": optional(DOF),
    "second_order": FLAG,
    "block": optional(link("block")),
    "place": WHOLE,
}
_SIMULATION_FIELDS = {
    "name": TEXT,
    "value": NUMBER,
    "u": SIZE,
    "unit": _NAME,
    "p": _P,
    "trials": WHOLE,
    "invalid": WHOLE,
    "seed": WHOLE,
    "notices": _NOTICES,
    "_turn": optional(_TURN),
    "_run": link("trials"),
    "_index": WHOLE,
    "_reading": _READING,
}
_SWEEP_FIELDS = (
    {"name": TEXT, "unit": _NAME, "p": optional(_P)}
    | dict.fromkeys(("value", "u", "dof", "k", "U"), _ARRAY)
    | {
        "shares": pairs(TEXT, _ARRAY),
        "values": pairs(TEXT, _ARRAY),
        "notices": _NOTICES,
        "_units": pairs(TEXT, _NAME),
        "_failures": array("<i4"),
        "_reasons": many(TEXT),
        "_labels": pairs(TEXT, many(TEXT)),
    }
)
_CHECK_FIELDS = {
    "name": TEXT,
    "p": _P,
    "attained": FRACTION,
    "standard_error": SIZE,
    "trials": WHOLE,
    "invalid": WHOLE,
    "seed": WHOLE,
    "notices": _NOTICES,
}
_CONFORMITY_FIELDS = {
    "verdict": TEXT,
    "probability": FRACTION,
    "rule": choice(*RULES),
    "value": NUMBER,
    "u": SIZE,
    "unit": _NAME,
    "tolerance": _LIMITS,
    "acceptance": optional(_LIMITS),
    "notices": _NOTICES,
    "_band": TEXT,
}
_ANOVA_FIELDS = dict.fromkeys(("F", "p_value", "sd_between", "sd_within", "ss_between", "ss_within"), ANY_NUMBER) | {
    "dof_between": WHOLE,
    "dof_within": WHOLE,
    "mean": _QUANTITY,
    "variation": _QUANTITY,
    "unit": _NAME,
    "notices": _NOTICES,
    "_sample": IDENTITY,
    "_groups": pairs(TEXT, _ARRAY),
}
_LINE_FIELDS = {
    "n": WHOLE,
    "residual_sd": SIZE,
    "chi_squared": optional(SIZE),
    "intercept": _QUANTITY,
    "slope": _QUANTITY,
    "residuals": _ARRAY,
    "notices": _NOTICES,
    "_x": link("data"),
    "_y": link("data"),
    "_u_y": optional(_ARRAY),
    "_centre": _QUANTITY,
    "_middle": NUMBER,
}
_DECIMAL = Field(TEXT.write, lambda data, table: Decimal(TEXT.read(data, table)), TEXT.schema)


def _is_series(values: Any) -> bool:
    return bool(values.ndim == 1 and len(values) and np.isfinite(values).all())


def _sound_quantity(item: Quantity) -> bool:
    return (bool(item._loadings) or not item.u) and (item._data is None or _is_series(item._data))


def _sound_budget(item: Budget) -> bool:
    uncertain = sum(bool(given.u) for given in item._inputs)
    lengths = len(item._inputs) == len(item._stage.names) and len(item._slopes) == len(item._contributions) == uncertain
    return (
        lengths
        and _sound_quantity(item)
        and item.name == item._stage.output
        and [*item._linear.loadings] == [*item._linear.correlations]
    )


def _sound_stage(item: Stage) -> bool:
    known = item.output in item.model.outputs and len(item.names) == len(item.measures)
    return known and sorted(item.names) == sorted(item.model._inputs_of(item.output))


def _sound_origin(item: Origin) -> bool:
    return (
        len(item.inputs) == len(item.rule.names)
        if isinstance(item.rule, Stage)
        else len(item.inputs) == 1 or (isinstance(item.rule, Total) and bool(item.inputs))
    )


def _sound_block(item: Block) -> bool:
    square = item.matrix.shape == (len(item.members),) * 2 and (np.abs(item.matrix) <= 1 + 1e-6).all()
    return bool(square and item.members and np.allclose(item.matrix, item.matrix.T))


def _sound_trials(item: Trials) -> bool:
    count = len(item.correlation)
    if item.table is None:
        return item.correlation.shape == (count, count) and len(item.counted) == count
    return (
        item.correlation.shape == (count, count)
        and item.table.ndim == 2
        and len(item.table) == count
        and bool(np.isfinite(item.table).any(axis=1).all())
    )


def _sound_sweep(item: Sweep) -> bool:
    arrays = item.value, item.u, item.dof, item.k, item.U, *item.shares.values(), *item.values.values()
    places = bool(((item._failures >= 0) & (item._failures < len(item._reasons))).all())
    labelled = all(len(labels) == len(item) for labels in item._labels.values())
    return (
        places
        and labelled
        and [*item._units] == [*item.values]
        and all(x.shape == item._failures.shape for x in arrays)
    )


# A subclass comes before its base.
KINDS = {
    "model": Kind(Model, _MODEL_FIELDS, make=models.make_model, parts=models.model_parts),
    "budget": Kind(Budget, _BUDGET_FIELDS, _sound_budget),
    "quantity": Kind(Quantity, _QUANTITY_FIELDS, _sound_quantity),
    "source": Kind(
        Source,
        _SOURCE_FIELDS,
        lambda s: not s.block or (0 <= s.place < len(s.block.members) and s.block.members[s.place] == s),
        parts=lambda s: {name: getattr(keep_identity(s), name) for name in _SOURCE_FIELDS},
    ),
    "block": Kind(
        Block,
        {
            "identity": IDENTITY,
            "members": many(link("source")),
            "matrix": _ARRAY,
            "replaces": many(IDENTITY, frozenset),
        },
        _sound_block,
    ),
    "normal": Kind(shapes.Normal, {"called": TEXT}),
    "trapezoid": Kind(shapes.Trapezoid, {"beta": FRACTION}),
    "arcsine": Kind(shapes.Arcsine, {}),
    "curvilinear-trapezoid": Kind(shapes.CurvilinearTrapezoid, {"ratio": number(1e-9, 1)}),
    "von-mises": Kind(shapes.VonMises, {"kappa": number(0, 1e200)}),
    "empirical": Kind(shapes.Empirical, {"draws": _ARRAY, "called": TEXT}, lambda shape: _is_series(shape.draws)),
    "scipy": Kind(
        shapes.FromScipy,
        {
            "name": TEXT,
            "arguments": many(ANY_NUMBER),
            "keywords": pairs(TEXT, ANY_NUMBER),
            "mean": NUMBER,
            "sd": number(1e-320),
        },
        make=models.make_scipy,
        parts=models.scipy_parts,
    ),
    "origin": Kind(Origin, {"rule": link("stage", "total", "conversion"), "inputs": many(_QUANTITY)}, _sound_origin),
    "stage": Kind(
        Stage,
        {
            "model": link("model"),
            "output": TEXT,
            "names": many(TEXT),
            "measures": many(row(_NAME, _READING, make=Measure)),
        },
        _sound_stage,
    ),
    "total": Kind(Total, {}),
    "conversion": Kind(Conversion, {"factor": NUMBER, "offset": NUMBER, "decibels": choice("", "from", "to")}),
    "simulation": Kind(Simulation, _SIMULATION_FIELDS, lambda s: 0 <= s._index < len(s._run.correlation)),
    "trials": Kind(
        Trials,
        {"identity": IDENTITY, "correlation": _ARRAY, "table": optional(_ARRAY), "counted": many(link("curve"))},
        _sound_trials,
    ),
    "curve": Kind(
        Curve,
        {"x": _ARRAY, "below": _ARRAY},
        lambda c: _is_series(c.x) and _is_series(c.below) and len(c.x) == len(c.below),
    ),
    "validation": Kind(
        Validation, {"budget": link("budget"), "simulation": link("simulation"), "digits": choice(*range(1, 11))}
    ),
    "sweep": Kind(Sweep, _SWEEP_FIELDS, _sound_sweep),
    "coverage-check": Kind(CoverageCheck, _CHECK_FIELDS),
    "conformity": Kind(Conformity, _CONFORMITY_FIELDS),
    "anova": Kind(Anova, _ANOVA_FIELDS, lambda a: 0 < a.dof_between < 1e15 and 0 < a.dof_within < 1e15),
    "line": Kind(Line, _LINE_FIELDS, lambda line: len(line._x) == len(line._y) == len(line.residuals)),
    "data": Kind(
        Data,
        {"values": _ARRAY, "origin": _DECIMAL, "offsets": _ARRAY, "unit": _NAME},
        lambda d: _is_series(d.values) and _is_series(d.offsets) and d.origin.is_finite(),
    ),
    "number": Kind(float, {"value": NUMBER}, make=lambda value: value, parts=lambda value: {"value": value}),
    "list": Kind(list, {"items": many(_ANY, list)}, make=lambda items: items, parts=lambda items: {"items": items}),
    "mapping": Kind(dict, {"items": pairs(TEXT, _ANY)}, make=lambda items: items, parts=lambda items: {"items": items}),
}
