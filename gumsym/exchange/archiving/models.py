"""A model in an archive, as the nodes of its graph. The names of functions are only looked up."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

from gumsym.errors import FormatError
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import Kind, require
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph, Head
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.equations import Equations
from gumsym.modelling.model import Model, Stage

Node = tuple[str, str, tuple[int, ...]]  # its kind, its name or digits, and its operands
_NODE_KINDS = ("variable", "operation", "sympy", "integer", "float", "decimal", "fraction")
_CONSTANTS: dict[str, Any] = {"integer": int, "float": float, "decimal": Decimal, "fraction": Fraction}


def _sympy_function(name: str) -> Any:
    import sympy as sp

    function = vars(sp.functions).get(name)
    return function if isinstance(function, type) and issubclass(function, sp.Function) else None


def _written(head: Head) -> tuple[str, str]:
    if isinstance(head, str):
        return "variable", head
    if not isinstance(head, op.Operation):
        return next(kind for kind, made in _CONSTANTS.items() if isinstance(head, made)), str(head)
    if head.recipe and _sympy_function(head.name) is not head.recipe[1][0]:
        raise FormatError(f"the model's function {head.name} is not SymPy's own, and an archive holds no code")
    return "sympy" if head.recipe else "operation", head.name


def _model_parts(model: Model) -> dict[str, Any]:
    equations = model._equations
    order = equations.graph.below([*equations.definitions.values(), *equations.residuals])
    place = {node: at for at, node in enumerate(order)}
    nodes = ((equations.graph.heads[node], equations.graph.operands[node]) for node in order)
    return {
        "nodes": [(*_written(head), tuple(place[x] for x in operands)) for head, operands in nodes],
        "definitions": {name: place[node] for name, node in equations.definitions.items()},
        "residuals": [place[node] for node in equations.residuals],
        "outputs": equations.outputs,
        "symbols": {name: dict(sorted(symbol._assumptions_orig.items())) for name, symbol in equations.symbols.items()},
    } | {name: getattr(model, name) for name in ("units", "periods", "solve_for", "check_units")}


def _head(kind: str, text: str, arity: int) -> Head:
    if kind == "operation":
        require(
            text in op.OPERATIONS and op.OPERATIONS[text].arity == arity,
            f"no operation {text[:30]!r} takes {arity} operands",
        )
        return op.OPERATIONS[text]
    if kind == "sympy":
        from gumsym.graph.foreign import foreign_operation
        from gumsym.graph.from_sympy import lower_with

        require((function := _sympy_function(text)) and arity in function.nargs, f"SymPy has no function {text[:30]!r}")
        return foreign_operation(function, (None,) * arity, lower_with)
    require(not arity and (kind == "variable" or len(text) < 4000), "a number or a variable is malformed")
    if kind == "variable":
        return text
    require(kind != "fraction" or "e" not in text.lower(), "a fraction is malformed")
    value: Head = _CONSTANTS[kind](text)
    if isinstance(value, Decimal):
        require(value.is_finite() and abs(value.adjusted()) < 10**4, "a constant is out of range")
    require(not isinstance(value, float) or math.isfinite(value), "a constant is out of range")
    return value


def _make_model(
    nodes: tuple[Node, ...],
    definitions: dict[str, int],
    residuals: tuple[int, ...],
    outputs: tuple[str, ...],
    symbols: dict[str, dict[str, bool]],
    **options: Any,
) -> Model:
    graph, made = Graph(), list[int]()

    def node(place: int) -> int:
        require(0 <= place < len(made), "a node refers to one that does not precede it")
        return made[place]

    for kind, text, operands in nodes:
        made.append(graph.add(_head(kind, text, len(operands)), *map(node, operands)))
    unknowns = tuple(options["solve_for"])
    require(sorted(outputs) == sorted({*definitions, *unknowns}), "the outputs are not those of the equations")
    require(all(graph.heads[node(at)] is op.SUBTRACT for at in residuals), "an equation has no two sides")
    if symbols:
        import sympy as sp

        symbols = {name: sp.Symbol(name, **assumptions) for name, assumptions in symbols.items()}
    defined = {name: node(at) for name, at in definitions.items()}
    return Model(Equations(graph, defined, tuple(map(node, residuals)), unknowns, outputs, symbols).check(), **options)


def _sound_stage(item: Stage) -> bool:
    known = item.output in item.model.outputs and len(item.names) == len(item.measures)
    return known and sorted(item.names) == sorted(item.model._inputs_of(item.output))


READING = f.choice(
    "plain", "difference", "assumed difference", "assumed temperature", "kelvin difference", "kelvin product"
)
_MODEL_FIELDS = {
    "nodes": f.many(f.row(f.choice(*_NODE_KINDS), f.TEXT, f.many(f.WHOLE))),
    "definitions": f.pairs(f.TEXT, f.WHOLE),
    "residuals": f.many(f.WHOLE),
    "outputs": f.many(f.TEXT),
    "symbols": f.pairs(f.TEXT, f.pairs(f.TEXT, f.optional(f.FLAG))),
    "units": f.pairs(f.TEXT, f.TEXT),
    "periods": f.pairs(f.TEXT, f.TURN),
    "solve_for": f.pairs(f.TEXT, f.NUMBER),
    "check_units": f.FLAG,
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
