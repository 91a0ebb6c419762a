"""A model in an archive, as the nodes of its graph."""

import typing
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gumsym import units
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving import nodes as heads
from gumsym.exchange.archiving.fields import Kind, require
from gumsym.graph import operations as op
from gumsym.graph.integrals import are_closed
from gumsym.graph.inverses import inversion
from gumsym.graph.joint import Part
from gumsym.graph.nodes import Graph
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.equations import Equations
from gumsym.modelling.model import Model, Stage, model_of
from gumsym.modelling.parts import inputs_of, remembered, specification_of
from gumsym.quantities.complex_quantity import named_any_quantity

StoredNode = tuple[str, str, tuple[int, ...]]  # its kind, its name or digits, and its operands
_OPTIONS = ("units", "periods", "solve_for", "empirical", "check_units")


def _model_parts(model: Model) -> dict[str, object]:
    equations = specification_of(model).equations
    graph = equations.graph
    order = graph.below([*equations.definitions.values(), *equations.residuals])
    place = {node: at for at, node in enumerate(order)}
    held = {
        function: {name: named_any_quantity(name, item) for name, item in quantities.items()}
        for function, quantities in equations.held.items()
    }
    return {
        "nodes": [(*heads.written(graph.heads[node]), [place[x] for x in graph.operands[node]]) for node in order],
        "definitions": {name: place[node] for name, node in equations.definitions.items()},
        "residuals": [place[node] for node in equations.residuals],
        "outputs": equations.outputs,
        "symbols": {name: _assumptions(symbol) for name, symbol in equations.symbols.items()},
        "typed": equations.typed,
        "held": held,
        "original": remembered(model, _as_it_was_written),
    } | {name: getattr(model, name) for name in _OPTIONS}


def _as_it_was_written(model: Model) -> Model | None:
    """The complex equations behind those of their parts, which a report shows."""
    specification = specification_of(model)
    original = specification.equations.original
    if original is None:
        return None
    return model_of(replace(specification, equations=original, units={}, turns={}, empirical={}))


def _assumptions(symbol: Any) -> dict[str, bool]:
    """As they were given. An element of an IndexedBase has only those that follow from them."""
    return dict(sorted(getattr(symbol, "_assumptions_orig", symbol.assumptions0).items()))


def _make_model(
    nodes: tuple[StoredNode, ...],
    definitions: dict[str, int],
    residuals: tuple[int, ...],
    outputs: tuple[str, ...],
    symbols: dict[str, dict[str, bool]],
    typed: tuple[str, ...],
    held: Mapping[str, Mapping[str, object]],
    original: Model | None,
    **options: Any,
) -> Model:
    graph, made = Graph(), list[int]()

    def node(place: int) -> int:
        require(0 <= place < len(made), "a node refers to one that does not precede it")
        return made[place]

    for kind, text, operands in nodes:
        made.append(graph.add(heads.read(kind, text, len(operands)), *map(node, operands)))
        require(_is_sound(graph, made[-1]), "an entry belongs to no inverse")
    unknowns = tuple(options["solve_for"])
    require(sorted(outputs) == sorted({*definitions, *unknowns}), "the outputs are not those of the equations")
    require(all(graph.heads[node(at)] is op.SUBTRACT for at in residuals), "an equation has no two sides")
    defined = {name: node(at) for name, at in definitions.items()}
    require(are_closed(graph, [*defined.values(), *map(node, residuals)]), "a variable lies outside its integral")
    equations = Equations(
        graph, defined, tuple(map(node, residuals)), unknowns, outputs, _symbols(symbols), held, typed=typed
    )
    if original:
        equations = replace(equations, original=specification_of(original).equations)
    return Model(equations.check(), **options)


def _is_sound(graph: Graph, node: int) -> bool:
    head = graph.heads[node]
    if not isinstance(head, Part):
        return True
    whole, *entries = graph.operands[node]
    size = round(len(entries) ** 0.5)
    return graph.heads[whole] is inversion(size) and 0 <= head.index < len(entries)


def _symbols(assumptions: Mapping[str, Mapping[str, bool]]) -> dict[str, object]:
    if not assumptions:
        return {}
    import sympy as sp

    return {name: sp.Symbol(name, **given) for name, given in assumptions.items()}


def _sound_stage(item: Stage) -> bool:
    known = item.output in item.model.outputs and len(item.names) == len(item.measures)
    return known and sorted(item.names) == sorted(inputs_of(item.model, item.output))


READING = f.choice(*typing.get_args(units.Reading))
_MODEL_FIELDS = {
    "nodes": f.many(f.row(f.choice(*heads.NODE_KINDS), f.TEXT, f.many(f.WHOLE))),
    "definitions": f.pairs(f.TEXT, f.WHOLE),
    "residuals": f.many(f.WHOLE),
    "outputs": f.many(f.TEXT),
    "symbols": f.pairs(f.TEXT, f.pairs(f.TEXT, f.optional(f.FLAG))),
    "units": f.pairs(f.TEXT, f.TEXT),
    "periods": f.pairs(f.TEXT, f.TURN),
    "solve_for": f.pairs(f.TEXT, f.NUMBER),
    "check_units": f.FLAG,
    "empirical": f.added(f.pairs(f.TEXT, f.pairs(f.TEXT, f.TEXT)), []),
    "typed": f.added(f.many(f.TEXT), []),
    "held": f.added(f.pairs(f.TEXT, f.pairs(f.TEXT, f.ANY_QUANTITY)), []),
    "original": f.added(f.optional(f.link("model")), None),
}
_STAGE_FIELDS = {
    "model": f.link("model"),
    "output": f.TEXT,
    "names": f.many(f.TEXT),
    "measures": f.many(f.row(f.NAME, READING, make=Measure)),
}
KINDS = {
    "model": Kind(Model, _MODEL_FIELDS, make=_make_model, parts=_model_parts),
    "stage": Kind(Stage, _STAGE_FIELDS, _sound_stage),
}
