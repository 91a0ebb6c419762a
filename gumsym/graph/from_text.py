"""Equations from text, straight into the graph. No Python or SymPy evaluator ever sees the text."""

import math
import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from typing import NamedTuple, NoReturn

from gumsym.errors import ModelError, nearest
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph

MOST_CHARACTERS = 1_000_000
MOST_NESTING = 100
_MOST_DIGITS = 400

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_TOKEN = re.compile(
    rf"""(?P<newline>\r\n?|\n) | (?P<blank>[^\S\r\n]+|\#[^\r\n]*|\ufeff)
    | (?P<number>(?:[0-9]+(?:_[0-9]+)*+\.?[0-9]*(?:_[0-9]+)*+|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | (?P<name>(?![\d{_SUPERSCRIPTS}·×−–])(?:[^\W{_SUPERSCRIPTS}]|[^\x00-\x7f\s{_SUPERSCRIPTS}·×−–≤≥÷⋅])++)
    | (?P<sign>\*\*|[<>=!]=|[-+*/^(),<>=&|~·×−–≤≥÷⋅]) | (?P<other>.)""",
    re.VERBOSE,
)
_SIGNS = {"^": "**", "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "≤": "<=", "≥": ">="}
_BINDING = {"or": 1, "|": 1, "and": 2, "&": 2, "+": 4, "-": 4, "*": 5, "/": 5, "**": 7}
_BINDING |= dict.fromkeys(("<", "<=", ">", ">=", "==", "!="), 3)
_UNARY = 6
_ALIASES = {"ln": "log", "abs": "Abs", "min": "Min", "max": "Max", "mod": "Mod", "ceil": "ceiling"}
_ALIASES |= {f"arc{name[1:]}": name for name in ("asin", "acos", "atan", "atan2", "asinh", "acosh", "atanh")}
_ALIASES |= {"lg": "log10", "tg": "tan", "ctg": "cot", "arctg": "atan"}
_COMPOUND = ("log10", "log2", "hypot", "cbrt", "Piecewise")


class _Token(NamedTuple):
    kind: str
    text: str
    offset: int


def is_name(text: str) -> bool:
    """Any identifier, where subscript digits count as digits."""
    return re.sub("[₀-₉]", "0", text).isidentifier()


def parse(graph: Graph, text: str) -> Iterator[tuple[int | None, int]]:
    """The left and right side of each line; a bare expression has no left side."""
    if len(text) > MOST_CHARACTERS:
        raise ModelError(f"the model has {len(text):,} characters, and the limit is {MOST_CHARACTERS:,}")
    return _Parser(graph, text).equations()


class _Parser:
    def __init__(self, graph: Graph, text: str) -> None:
        self.graph, self.text = graph, text
        self.tokens = self._scan()
        self.next = next(self.tokens)
        self.depth = 0
        self.known: dict[int, float] = {}  # the values of nodes that hold no variable

    def _scan(self) -> Iterator[_Token]:
        brackets = 0
        for match in _TOKEN.finditer(self.text):
            token = _Token(match.lastgroup or "", _SIGNS.get(match[0], match[0]), match.start())
            brackets += (token.text == "(") - (token.text == ")")
            if token.kind == "other" or (token.kind == "name" and not is_name(token.text)):
                ends = range(1, min(len(token.text), 200) + 1)
                at = next((end - 1 for end in ends if not is_name(token.text[:end])), 0)
                hint = "; write a power as x^2" if token.text[at] in _SUPERSCRIPTS else ""
                self.fail(token._replace(offset=token.offset + at), f"unexpected {token.text[at]!r}{hint}")
            if token.kind != "blank" and not (token.kind == "newline" and brackets > 0):
                yield token
        while True:
            yield _Token("end", "", len(self.text.rstrip()))

    def fail(self, token: _Token, problem: str) -> NoReturn:
        lines = re.split(r"\r\n?|\n", self.text[: token.offset])
        before, after = lines[-1][-50:], re.split(r"[\r\n]", self.text[token.offset :][:25])[0]
        shown = "".join(c if c.isprintable() else " " for c in before + after)
        place = f"line {len(lines)}, column {len(lines[-1]) + 1}"
        raise ModelError(f"{place}: {problem}\n    {shown}\n    {' ' * len(before)}^")

    def take(self) -> _Token:
        token, self.next = self.next, next(self.tokens)
        return token

    def accept(self, text: str) -> bool:
        return self.next.text == text and bool(self.take())

    def expect(self, text: str) -> None:
        if not self.accept(text):
            self.unexpected(f"'{text}'")

    def unexpected(self, wanted: str) -> NoReturn:
        token = self.next
        found = "the end of the line" if token.kind in ("newline", "end") else repr(token.text[:30])
        hint = "; write a product with *" if token.kind in ("name", "number") or token.text == "(" else ""
        if token.text == "," and self.text[token.offset + 1 :][:1].isdigit():
            hint = "; write decimals with a point"
        self.fail(token, f"expected {wanted}, found {found}{hint}")

    def equations(self) -> Iterator[tuple[int | None, int]]:
        while self.next.kind != "end":
            if self.next.kind != "newline":
                start, first = self.next, self.value()
                if self.graph.heads[first] is op.PI and self.next.text == "=":
                    self.fail(start, "pi is a constant and cannot be defined")
                yield (first, self.value()) if self.accept("=") else (None, first)
                if self.next.kind not in ("newline", "end"):
                    self.unexpected("an operator or the end of the line")
            self.take()

    def value(self, binding: int = 0) -> int:
        return self.typed(self.next, self.expression(binding), condition=False)

    def condition(self, binding: int = 0) -> int:
        return self.typed(self.next, self.expression(binding), condition=True)

    def typed(self, start: _Token, node: int, condition: bool) -> int:
        if getattr(self.graph.heads[node], "is_condition", False) != condition:
            wrong = "expected a condition, such as x < 0"
            self.fail(start, wrong if condition else "a comparison can only be a condition of Piecewise")
        return node

    def expression(self, binding: int) -> int:
        start = self.next
        self.depth += 1
        if self.depth > MOST_NESTING:
            self.fail(start, f"nested more than {MOST_NESTING} deep; name the parts in equations of their own")
        left = self.operand()
        while (strength := _BINDING.get(self.next.text, 0)) > binding:
            sign = self.take()
            logical = strength < 3
            self.typed(start, left, logical)
            right = self.condition(strength) if logical else self.value(strength - 2 * (sign.text == "**"))
            left = self.binary(sign, left, right)
        self.depth -= 1
        return left

    def binary(self, sign: _Token, left: int, right: int) -> int:
        if _BINDING[sign.text] < 3:
            return self.graph.add(op.OR if _BINDING[sign.text] == 1 else op.AND, left, right)
        if sign.text == "!=":
            return self.graph.add(op.NOT, self.graph.add(op.EQUAL, left, right))
        if sign.text[0] == ">":
            return self.graph.add(op.OPERATIONS[sign.text.replace(">", "<")], right, left)
        return self.apply(sign, op.OPERATIONS[sign.text], left, right)

    def apply(self, token: _Token, operation: op.Operation, *operands: int) -> int:
        """Add a node. Constants are tried in floats, which stops 9**9**9 before anything computes it."""
        node = self.graph.add(operation, *operands)
        if all(operand in self.known for operand in operands):
            values = [self.known[operand] for operand in operands]
            try:
                value = operation.on_floats(*values)
            except OverflowError:
                value = math.inf
            except (ValueError, ZeroDivisionError):
                self.fail(token, "this constant has no real value")
            vanished = operation in (op.MULTIPLY, op.DIVIDE) and all(values) and not value
            self.remember(token, node, math.inf if vanished else value)
        return node

    def remember(self, token: _Token, node: int, value: float) -> int:
        if value and not 1e-308 < abs(value) < math.inf:
            self.fail(token, "this constant is beyond the range of floats, 1e-308 to 1e308")
        self.known[node] = value
        return node

    def operand(self) -> int:
        if self.next.kind not in ("number", "name") and self.next.text not in ("(", "-", "+", "~"):
            self.unexpected("a number, a name or '('")
        token = self.take()
        if token.kind == "number":
            return self.number(token)
        if token.kind == "name":
            if self.accept("("):
                return self.call(token)
            return self.apply(token, op.PI) if token.text == "pi" else self.graph.add(token.text)
        if token.text == "(":
            inner = self.expression(0)
            self.expect(")")
            return inner
        if token.text == "~":
            return self.graph.add(op.NOT, self.condition(2))
        inner = self.value(_UNARY)
        return self.apply(token, op.NEGATE, inner) if token.text == "-" else inner

    def number(self, token: _Token) -> int:
        digits, _, exponent = token.text.replace("_", "").lower().partition("e")
        if len(digits) > _MOST_DIGITS or len(exponent) > 5:
            self.fail(token, f"this number is too long; the limit is {_MOST_DIGITS} digits")
        exact = Decimal(f"{digits}e{exponent or 0}")
        node = self.graph.add(int(exact) if digits.isdigit() and not exponent else exact)
        return self.remember(token, node, float(exact) or (math.inf if exact else 0.0))

    def call(self, token: _Token) -> int:
        name = _ALIASES.get(token.text, token.text)
        if name == "Piecewise":
            return self.piecewise()
        if name not in op.FUNCTIONS and name not in _COMPOUND:
            hint = nearest(name, [*op.FUNCTIONS, *_COMPOUND])
            self.fail(token, f"unknown function '{name[:30]}'{hint}; write a product with *")
        operands = [self.value()]
        while self.accept(","):
            operands.append(self.value())
        self.expect(")")
        return self.function(token, name, operands)

    def function(self, token: _Token, name: str, operands: list[int]) -> int:
        def apply(operation: op.Operation, *nodes: int) -> int:
            return self.apply(token, operation, *nodes)

        def literal(value: int | Fraction) -> int:
            return self.remember(token, self.graph.add(value), float(value))

        count = len(operands)
        if name in ("Min", "Max") and count > 1:
            return reduce(lambda a, b: apply(op.FUNCTIONS[name], a, b), operands)
        if name == "hypot":
            squares = [apply(op.POWER, operand, literal(2)) for operand in operands]
            return apply(op.SQRT, reduce(lambda a, b: apply(op.ADD, a, b), squares))
        if name == "cbrt" and count == 1:
            return apply(op.POWER, operands[0], literal(Fraction(1, 3)))
        if (name, count) in (("log10", 1), ("log2", 1), ("log", 2)):
            base = operands[1] if name == "log" else literal(int(name[3:]))
            return apply(op.DIVIDE, apply(op.LOG, operands[0]), apply(op.LOG, base))
        arity = op.FUNCTIONS[name].arity if name in op.FUNCTIONS else 1
        if count != arity:
            self.fail(token, f"{token.text} takes {arity} argument{'s' * (arity > 1)}, got {count}")
        return apply(op.FUNCTIONS[name], *operands)

    def piecewise(self) -> int:
        """`Piecewise((value, condition), ..., (value, True))`, as in SymPy."""
        branches, result = [], self.graph.add(op.UNDEFINED)
        while True:
            self.expect("(")
            value = self.value()
            self.expect(",")
            if otherwise := self.accept("True"):
                result = value
            else:
                branches.append((self.condition(), value))
            self.expect(")")
            if not self.accept(",") or otherwise or self.next.text == ")":
                break
        self.expect(")")
        for condition, value in reversed(branches):
            result = self.graph.add(op.WHERE, condition, value, result)
        return result
