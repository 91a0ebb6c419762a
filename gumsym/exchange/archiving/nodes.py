"""The heads of a graph's nodes in an archive, each as a kind and a text. Functions are only looked up by name."""

import json
import math
import typing
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

from gumsym.errors import FormatError
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import require
from gumsym.graph import differentiation, integrals, inverses, lookups, vectors
from gumsym.graph import operations as op
from gumsym.graph.nodes import Head
from gumsym.graph.quadrature import Span

_CONSTANTS: dict[str, Any] = {"integer": int, "float": float, "decimal": Decimal, "fraction": Fraction}
_MOST_DIGITS = 4000  # below Python's own limit on converting an integer
_LARGEST_EXPONENT = 10**4
_LARGEST_MATRIX = 30
_NO_LINKS: Any = None  # the fields of a node refer to no other object


def are_knots(x: Sequence[float]) -> bool:
    return 2 <= len(x) <= lookups.MOST_POINTS and all(0 < b - a < math.inf for a, b in pairwise(x))


def _grid(*parts: Any) -> lookups.Grid:
    grid = lookups.Grid(*parts)
    require(are_knots(grid.knots), "the points of a table do not rise")
    return grid


_GRID = f.row(f.TEXT, f.choice(*lookups.TABLE_KINDS), f.many(f.NUMBER), f.NAME, f.NAME, make=_grid)
_SIZE = f.choice(*range(1, _LARGEST_MATRIX + 1))
# The rows that are made to measure: the function that makes each, and its arguments.
_RECIPES: dict[str, tuple[Callable[..., op.Operation], f.Field]] = {
    "with unit": (op.with_unit, f.row(f.TEXT)),
    "number in": (op.number_in, f.row(f.TEXT)),
    "caution": (op.caution, f.NOTICES),
    "reduction": (vectors.reduction, f.row(f.choice(*vectors.REDUCTIONS))),
    "integral": (integrals.integral, f.row(f.choice(*typing.get_args(Span)))),
    "derivative": (differentiation.derivative, f.row()),
    "determinant": (inverses.determinant, f.row(_SIZE)),
    "inverse": (inverses.inversion, f.row(_SIZE)),
    "inverse entry": (inverses.inverse_entry, f.row(_SIZE, f.WHOLE)),
    "table": (lookups.lookup, f.row(_GRID, f.choice(0))),
}
NODE_KINDS = ("variable", "operation", "sympy", *_CONSTANTS, *_RECIPES)


def written(head: Head) -> tuple[str, str]:
    if isinstance(head, str):
        return "variable", head
    if not isinstance(head, op.Operation):
        return next(kind for kind, made in _CONSTANTS.items() if isinstance(head, made)), str(head)
    if head.recipe is None:
        return "operation", head.name
    make, arguments = head.recipe
    for kind, (known, field) in _RECIPES.items():
        if make is known:
            return kind, json.dumps(field.write(arguments, _NO_LINKS), ensure_ascii=False)
    if isinstance(head, vectors.Unsized):
        raise FormatError(f"the length of the model's {head.name} is not known yet; save a result, or its model")
    if _sympy_function(head.name) is not arguments[0]:
        raise FormatError(f"the model's function {head.name} is not SymPy's own, and an archive holds no code")
    layout: Any = arguments[1]
    is_flat = all(part is None for part in layout)
    return "sympy", head.name if is_flat else f"{head.name} {json.dumps(layout)}"


def read(kind: str, text: str, arity: int) -> Head:
    if kind == "variable" or kind in _CONSTANTS:
        require(not arity, "a number or a variable is malformed")
        return text if kind == "variable" else _constant(kind, text)
    if kind == "operation":
        row = op.OPERATIONS.get(text)
    elif kind == "sympy":
        row = _foreign(text, arity)
    else:
        make, field = _RECIPES[kind]
        row = make(*field.read(json.loads(text), _NO_LINKS))
    if row is None or row.arity != arity:
        raise f.Damage(f"no operation {text[:30]!r} takes {arity} operands")
    return row


def _constant(kind: str, text: str) -> op.Constant:
    require(len(text) < _MOST_DIGITS, "a number is malformed")
    require(kind != "fraction" or "e" not in text.lower(), "a fraction is malformed")
    value: op.Constant = _CONSTANTS[kind](text)
    if isinstance(value, Decimal):
        require(value.is_finite() and abs(value.adjusted()) < _LARGEST_EXPONENT, "a constant is out of range")
    require(not isinstance(value, float) or math.isfinite(value), "a constant is out of range")
    return value


def _sympy_function(name: str) -> Any:
    import sympy as sp

    function = vars(sp.functions).get(name)
    return function if isinstance(function, type) and issubclass(function, sp.Function) else None


def _foreign(text: str, arity: int) -> op.Operation:
    from gumsym.graph.foreign import foreign_operation  # which imports SymPy
    from gumsym.graph.from_sympy import lower_with

    name, _, nesting = text.partition(" ")
    layout = _as_tuples(json.loads(nesting)) if nesting else (None,) * arity
    function = _sympy_function(name)
    require(function and (nesting or arity in function.nargs), f"SymPy has no function {name[:30]!r}")
    return foreign_operation(function, layout, lower_with)


def _as_tuples(nested: f.Json) -> Any:
    require(type(nested) is list, "the arguments of a function are malformed")
    return tuple(None if part is None else _as_tuples(part) for part in nested)
