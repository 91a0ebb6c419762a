"""Equations from text, straight into the graph. No Python or SymPy evaluator ever sees the text."""

import math
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple

from gumsym.errors import ModelError, nearest
from gumsym.graph import operations as op
from gumsym.graph.from_function import OwnFunctions
from gumsym.graph.nodes import Graph
from gumsym.graph.tokens import Token, Tokens
from gumsym.graph.vectors import REDUCTIONS, element_name

MOST_CHARACTERS = 1_000_000
MOST_NESTING = 100  # the parser recurses, a few frames a level
_MOST_DIGITS = 400  # more than any arithmetic here keeps
_MOST_EXPONENT_DIGITS = 5
_MOST_INDEX_DIGITS = 9
_LEAST_CONSTANT = 1e-308  # below it, floats lose digits

# How tightly each operator binds.
_OR, _AND, _COMPARISON, _SUM, _PRODUCT, _SIGN, _POWER = range(1, 8)
_BINDING = {"or": _OR, "|": _OR, "and": _AND, "&": _AND, "+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT}
_BINDING |= {"**": _POWER} | dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), _COMPARISON)
_NOT_IN_THE_TABLE: dict[str, Callable[..., op.Operand]] = {
    "or": op.OR,
    "|": op.OR,
    "and": op.AND,
    "&": op.AND,
    ">": lambda a, b: a > b,
    ">=": lambda a, b: a >= b,
    "!=": lambda a, b: ~op.EQUAL(a, b),
}
_FUNCTIONS = op.SPELLINGS | {name: op.Compound(row) for name, row in REDUCTIONS.items()}


class Sides(NamedTuple):
    """One equation. A bare expression has no left side."""

    left: int | None
    right: int
    typed: str = ""


def parse(graph: Graph, text: str, functions: OwnFunctions) -> Iterator[Sides]:
    if len(text) > MOST_CHARACTERS:
        raise ModelError(f"the model has {len(text):,} characters, and the limit is {MOST_CHARACTERS:,}")
    return _EquationParser(graph, text, functions).equations()


class _EquationParser:
    """Precedence climbing: `expression(binding)` reads on for as long as the operators bind more tightly."""

    def __init__(self, graph: Graph, text: str, functions: OwnFunctions) -> None:
        self.graph, self.functions = graph, functions
        self.tokens = Tokens(text)
        self.depth = 0
        self.known: dict[int, float] = {}  # the values of nodes that hold no variable

    def equations(self) -> Iterator[Sides]:
        tokens = self.tokens
        while tokens.next.kind != "end":
            if not tokens.at_end_of_line:
                yield self.equation()
            tokens.take()

    def equation(self) -> Sides:
        tokens, start = self.tokens, self.tokens.next
        left, right = None, self.value()
        if tokens.accept("="):
            if self.graph.heads[right] is op.PI:
                tokens.fail(start, "pi is a constant and cannot be defined")
            left, right = right, self.value()
        if not tokens.at_end_of_line:
            tokens.unexpected("an operator or the end of the line")
        return Sides(left, right, tokens.typed_since(start))

    def value(self, binding: int = 0) -> int:
        return self.checked(self.tokens.next, self.expression(binding), is_condition=False)

    def condition(self, binding: int = 0) -> int:
        return self.checked(self.tokens.next, self.expression(binding), is_condition=True)

    def checked(self, start: Token, node: int, is_condition: bool) -> int:
        head = self.graph.heads[node]
        found_condition = isinstance(head, op.Operation) and head.is_condition
        if is_condition and not found_condition:
            self.tokens.fail(start, "expected a condition, such as x < 0")
        if found_condition and not is_condition:
            self.tokens.fail(start, "a comparison can only be a condition of Piecewise")
        return node

    def expression(self, binding: int) -> int:
        tokens, start = self.tokens, self.tokens.next
        self.depth += 1
        if self.depth > MOST_NESTING:
            tokens.fail(start, f"nested more than {MOST_NESTING} deep; name the parts in equations of their own")
        left = self.operand()
        while _BINDING.get(tokens.next.text, 0) > binding:
            sign = tokens.take()
            strength = _BINDING[sign.text]
            self.checked(start, left, is_condition=strength < _COMPARISON)
            if strength < _COMPARISON:
                right = self.condition(strength)
            else:  # a power groups from the right, and its exponent may have a sign
                right = self.value(_PRODUCT if strength == _POWER else strength)
            left = self.apply(sign, _NOT_IN_THE_TABLE.get(sign.text) or op.OPERATIONS[sign.text], left, right)
        self.depth -= 1
        return left

    def operand(self) -> int:
        tokens = self.tokens
        if tokens.next.kind not in ("number", "name") and tokens.next.text not in ("(", "-", "+", "~"):
            tokens.unexpected("a number, a name or '('")
        token = tokens.take()
        if token.kind == "number" and token.text[-1] in "jJ":
            size = self.number(Token(token.kind, token.text[:-1], token.offset))
            return self.with_any_unit(self.graph.times(size, self.graph.add(op.IMAGINARY)))
        if token.kind == "number":
            return self.with_any_unit(self.number(token))
        if token.kind == "name":
            return self.named(token)
        if token.text == "(":
            inner = self.expression(0)
            tokens.expect(")")
            return self.with_any_unit(inner)
        if token.text == "~":
            return self.graph.add(op.NOT, self.condition(_AND))
        inner = self.value(_SIGN)
        return self.negative(token, inner) if token.text == "-" else inner

    def negative(self, token: Token, node: int) -> int:
        """In -5[°C] the sign belongs to the number."""
        head = self.graph.heads[node]
        if isinstance(head, op.Operation) and head.units is op.UnitRule.WITH_UNIT:
            return self.graph.add(head, self.apply(token, op.NEGATE, *self.graph.operands[node]))
        return self.apply(token, op.NEGATE, node)

    def number(self, token: Token) -> int:
        digits, _, exponent = token.text.replace("_", "").lower().partition("e")
        if len(digits) > _MOST_DIGITS or len(exponent) > _MOST_EXPONENT_DIGITS:
            self.tokens.fail(token, f"this number is too long; the limit is {_MOST_DIGITS} digits")
        exact = Decimal(f"{digits}e{exponent or 0}")
        node = self.graph.add(int(exact) if digits.isdigit() and not exponent else exact)
        self.remember(token, node, float(exact), is_zero=not exact)
        return node

    def with_any_unit(self, node: int) -> int:
        if self.tokens.next.kind != "bracketed":
            return node
        token = self.tokens.take()
        unit = token.text[1:-1].strip()
        if not unit:
            self.tokens.fail(token, "expected a unit between the brackets, as in 9.81[m/s^2]")
        return self.graph.add(op.with_unit(unit), node)

    def named(self, token: Token) -> int:
        if self.tokens.accept("("):
            return self.call(token)
        if token.text == "pi":
            node = self.graph.add(op.PI)
            self.known[node] = math.pi
            return self.with_any_unit(node)
        if self.tokens.next.kind != "bracketed":
            return self.graph.add(token.text)
        bracketed = self.tokens.take()
        indices = [index.strip() for index in bracketed.text[1:-1].split(",")]
        if not all(index.isdecimal() and len(index) <= _MOST_INDEX_DIGITS for index in indices):
            self.tokens.fail(
                bracketed, "expected an index counted from 0, as in X[0]; only a number takes a unit, as in 20[°C]"
            )
        return self.graph.add(element_name(token.text, map(int, indices)))

    def call(self, token: Token) -> int:
        name = token.text
        if name in self.functions:
            return self.functions.call(name, self.arguments())
        if name == "Piecewise":
            return self.piecewise()
        if name not in _FUNCTIONS:
            hint = nearest(name, [*_FUNCTIONS, *self.functions, "Piecewise"])
            self.tokens.fail(token, f"unknown function '{name[:30]}'{hint}; write a product with *")
        function, operands = _FUNCTIONS[name], self.arguments()
        if len(operands) not in function.arities:
            least = function.arities[0]
            self.tokens.fail(token, f"{name} takes {least} argument{'s' * (least > 1)}, got {len(operands)}")
        return self.apply(token, function.formula, *operands)

    def arguments(self) -> list[int]:
        operands = [self.value()]
        while self.tokens.accept(","):
            operands.append(self.value())
        self.tokens.expect(")")
        return operands

    def piecewise(self) -> int:
        """`Piecewise((value, condition), ..., (value, True))`, as in SymPy."""
        tokens, branches, result = self.tokens, [], self.graph.add(op.UNDEFINED)
        while True:
            tokens.expect("(")
            value = self.value()
            tokens.expect(",")
            is_last = tokens.accept("True")
            if is_last:
                result = value
            else:
                branches.append((self.condition(), value))
            tokens.expect(")")
            if not tokens.accept(",") or is_last or tokens.next.text == ")":
                break
        tokens.expect(")")
        for condition, value in reversed(branches):
            result = self.graph.add(op.WHERE, condition, value, result)
        return result

    def apply(self, token: Token, formula: Callable[..., op.Operand], *operands: int) -> int:
        """Add a step. Constants are tried in floats, which stops 9**9**9 before anything computes it."""
        graph = self.graph
        node = graph.add(formula, *operands) if isinstance(formula, op.Operation) else graph.formula(formula, *operands)
        if all(map(self.known.__contains__, operands)) and formula not in REDUCTIONS.values():
            self.try_constant(token, node)
        return node

    def try_constant(self, token: Token, node: int) -> float:
        """It recurses only through the few steps of one compound, since the operands are known."""
        if node in self.known:
            return self.known[node]
        head = self.graph.heads[node]
        if not isinstance(head, op.Operation):
            return float(head)
        values = [self.try_constant(token, operand) for operand in self.graph.operands[node]]
        try:
            value = head.on_floats(*values)
        except OverflowError:
            value = math.inf
        except (ValueError, ZeroDivisionError):
            self.tokens.fail(token, "this constant has no real value")
        underflows = bool(head.zero_with) and all(values)
        self.remember(token, node, value, is_zero=not value and not underflows)
        return float(value)

    def remember(self, token: Token, node: int, value: float, is_zero: bool) -> None:
        if not is_zero and not _LEAST_CONSTANT < abs(value) < math.inf:
            self.tokens.fail(token, "this constant is beyond the range of floats, 1e-308 to 1e308")
        self.known[node] = value
