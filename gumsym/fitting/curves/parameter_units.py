"""The units of the parameters, from those of the data.

A fitted equation is a numerical-value equation (ISO 80000-1 6.3): each column enters as its number in its own unit,
so t in °C is the t of the Callendar-Van Dusen equation, and log(R) is that of the number of ohms. A parameter takes
the unit that makes its term fit. Only where two known units meet, as in sin(x) with x in degrees, is one converted.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import IntEnum
from fractions import Fraction
from typing import NamedTuple

from gumsym.errors import UnitError
from gumsym.fitting.curves.open_units import PLAIN, OpenUnit, unit_of_column, without_steps_beside_kelvins
from gumsym.fitting.curves.scales import scales_of_parameters
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph
from gumsym.graph.operations import UnitRule
from gumsym.graph.tape import Tape
from gumsym.graph.to_text import term
from gumsym.notices import Notice
from gumsym.notices.fits import DIVIDED_BY_CELSIUS
from gumsym.phrases import UnitSymbol
from gumsym.units import Unit, parse

_SUMS = (UnitRule.SUM, UnitRule.DIFFERENCE)
_OF_LIKE_OPERANDS = (*_SUMS, UnitRule.CHOICE, UnitRule.EXTREME, UnitRule.ALIKE)
_OF_LIKE_PAIRS = (UnitRule.COMPARISON, UnitRule.ANGLE_OF_PAIR)
_LIKE_THE_FIRST = (UnitRule.NEGATION, UnitRule.MAGNITUDE, UnitRule.AS_FIRST)
_OF_NUMBERS = (UnitRule.PURE, UnitRule.TAKES_ANGLE, UnitRule.GIVES_ANGLE, UnitRule.LOGARITHM, UnitRule.ROUNDING)
_RADIAN = OpenUnit(parse("rad"))
_FINEST_POWER = 12  # a power such as 0.37 is empirical, and is taken of the number


class NumericalForm(NamedTuple):
    """The two sides, on plain numbers."""

    graph: Graph
    left: int
    right: int
    left_unit: str | None
    parameter_units: dict[str, str | None]
    notices: tuple[Notice, ...] = ()


class _Rank(IntEnum):
    """The order in which demands settle the units. Only like terms must be met."""

    BESIDE_ONE = 0  # the A*t of 1 + A*t
    LIKE_TERMS = 1
    ARGUMENT = 2
    BESIDE_A_NUMBER = 3


class _Demand(NamedTuple):
    """An operand of a node should have this unit."""

    rank: _Rank
    node: int
    operand: int
    unit: OpenUnit


def in_numbers(
    graph: Graph, left: int, right: int, units: Mapping[str, str | None], parameters: Sequence[str], *, is_checked: bool
) -> NumericalForm:
    if not is_checked or not (any(units.values()) or graph.has_units):
        return NumericalForm(graph, left, right, None, dict.fromkeys(parameters))
    inference = _Inference(graph, left, right, units)
    scales = scales_of_parameters(graph, graph.add(op.SUBTRACT, left, right), units)
    found = {name: scales.get(name) or inference.spelled(graph.add(name)) for name in parameters}
    left_unit = inference.spelled(left) if graph.operands[left] else next(iter(units.values()))
    return NumericalForm(graph, *inference.converted_sides(), left_unit, found, tuple(inference.notices()))


class _Inference:
    """Units as linear equations in the unknown units of the parameters.

    Each node gets a unit that may hold those unknowns, and each operation makes demands on its operands. A demand
    that still holds an unknown settles it. What a demand leaves over is then converted, let pass, or refused.
    """

    def __init__(self, graph: Graph, left: int, right: int, units: Mapping[str, str | None]) -> None:
        self._graph, self._columns = graph, units
        self._root = graph.add(op.SUBTRACT, left, right)
        self._order = graph.below([self._root])
        self._units: dict[int, OpenUnit] = {}
        self._written: set[int] = set()  # numbers, and what is made of numbers alone
        self._demands: list[_Demand] = []
        self._solved: dict[str, OpenUnit] = {}
        self._spellings = {unit_of_column(text): text for text in units.values() if text}
        for node in self._order:
            self._units[node] = self._unit(node)
        # From the top down, so that a term takes the unit of the response before that of its neighbour.
        for demand in sorted(self._demands, key=lambda demand: (demand.rank, -demand.node)):
            self._settle(self._excess(demand))

    def _unit(self, node: int) -> OpenUnit:
        head, operands = self._graph.heads[node], self._graph.operands[node]
        if isinstance(head, str):
            if head in self._columns:
                return OpenUnit(unit_of_column(self._columns[head]).step)
            return OpenUnit(powers={head: Fraction(1)})  # a parameter, whose unit is an unknown
        if not isinstance(head, op.Operation):
            return self._number(node)
        parts = [self._units[operand] for operand in operands]
        if head.units is UnitRule.WITH_UNIT:
            return OpenUnit(parse(head.unit).step)
        if head.units is UnitRule.NUMBER_IN:
            self._demands.append(_Demand(_Rank.LIKE_TERMS, node, operands[0], OpenUnit(parse(head.unit).step)))
        elif self._written.issuperset(operands):
            return self._number(node)
        elif head.units in (UnitRule.PRODUCT, UnitRule.QUOTIENT):
            return parts[0].times(parts[1], 1 if head.units is UnitRule.PRODUCT else -1)
        elif head.units in _LIKE_THE_FIRST:
            return parts[0]
        elif head.units in _OF_LIKE_OPERANDS:
            return self._alike(node, operands[1:] if head.units is UnitRule.CHOICE else operands)
        elif head.units in _OF_LIKE_PAIRS:
            self._alike(node, operands)
        elif head.units is UnitRule.ROOT:
            return PLAIN.times(parts[0], Fraction(1, 2))
        elif head.units is UnitRule.POWER and (power := self._simple_power(operands[1])) is not None:
            return PLAIN.times(parts[0], power)
        elif head.units in (*_OF_NUMBERS, UnitRule.POWER):
            if head.units is UnitRule.TAKES_ANGLE:
                self._keep_the_angle(node, operands[0])
            self._demands += [_Demand(_Rank.ARGUMENT, node, operand, PLAIN) for operand in operands]
        return _RADIAN if head.units in (UnitRule.GIVES_ANGLE, UnitRule.ANGLE_OF_PAIR) else PLAIN

    def _keep_the_angle(self, node: int, argument: int) -> None:
        """The k of sin(k*x) is a plain number for x in degrees, and the w of sin(w*t) is in rad/s.

        With a written factor, such as 2*pi, the formula makes the angle itself.
        """
        graph, below = self._graph, self._graph.below([argument])
        products = (part for part in below if graph.heads[part] in (op.MULTIPLY, op.DIVIDE))
        if all(self._written.isdisjoint(graph.operands[product]) for product in products):
            columns = (self._units[part] for part in below if graph.heads[part] in self._columns)
            angle = next((unit for unit in columns if unit.known.is_angle), _RADIAN)
            self._demands.append(_Demand(_Rank.ARGUMENT, node, argument, angle))

    def _number(self, node: int) -> OpenUnit:
        self._written.add(node)
        tape = Tape(self._graph, [], [node])
        return OpenUnit(factor=abs(tape.floats([])[tape.slots[node]]))

    def _simple_power(self, exponent: int) -> Fraction | None:
        graph = self._graph
        is_quotient = graph.heads[exponent] is op.DIVIDE
        above, below = map(graph.constant, graph.operands[exponent] if is_quotient else (exponent, graph.one))
        if above is None or not below:
            return None
        power = Fraction(above) / Fraction(below)
        return power if power.denominator <= _FINEST_POWER else None

    def _alike(self, node: int, operands: Sequence[int]) -> OpenUnit:
        """A written number takes the unit of its neighbour, as the 100 of t - 100 does."""
        terms = [operand for operand in operands if operand not in self._written] or list(operands)
        if node != self._root:  # a bare parameter can take the unit of the response, and pass it on to the others
            terms.sort(key=lambda operand: (self._units[operand].hides_units, bool(self._units[operand].known.powers)))
        first, *others = terms
        self._demands += [_Demand(_Rank.LIKE_TERMS, node, other, self._units[first]) for other in others]
        if len(others) + 1 < len(operands) and self._graph.operation(node).units in _SUMS:
            is_a_factor = self._graph.one in operands and node not in self._graph.operands[self._root]
            rank = _Rank.BESIDE_ONE if is_a_factor else _Rank.BESIDE_A_NUMBER
            self._demands.append(_Demand(rank, node, first, PLAIN))
        return self._units[first]

    def _reduced(self, unit: OpenUnit) -> OpenUnit:
        """With each unknown that is settled replaced by its solution."""
        for name, solution in self._solved.items():  # each holds only names that were solved later
            if name in unit.powers:
                unit = unit.times(solution.times(OpenUnit(powers={name: Fraction(1)}), -1), unit.powers[name])
        return unit

    def _excess(self, demand: _Demand) -> OpenUnit:
        """The unit that the operand has, over the one that it should have."""
        return self._reduced(self._units[demand.operand].times(demand.unit, -1))

    def _settle(self, excess: OpenUnit) -> None:
        """Give one parameter the unit that leaves no excess."""
        if excess.powers:
            name, power = list(excess.powers.items())[-1]
            rest = replace(excess, powers={other: own for other, own in excess.powers.items() if other != name})
            self._solved[name] = PLAIN.times(rest, -1 / power)

    def _known(self, node: int) -> Unit:
        return self._reduced(self._units[node]).known

    def spelled(self, node: int) -> str | None:
        """The unit of a node as text, and as the user wrote it where a column has that unit.

        What a written factor converts is left out: the tau of 360*f*tau is a time, with no degree in it.
        """
        found = self._reduced(self._units[node])
        unit = without_steps_beside_kelvins(found.known / found.converted_by_hand)
        return self._spellings.get(unit, str(unit) if unit.powers else None)

    def converted_sides(self) -> tuple[int, int]:
        """The left and the right side with the factors of conversion written in, and the marks of units taken out."""
        graph = self._graph
        factors = {(demand.node, demand.operand): self._factor(demand) for demand in self._demands}
        new: dict[int, int] = {}
        for node in self._order:
            head, operands = graph.heads[node], []
            for operand in graph.operands[node]:
                factor = factors.get((node, operand), 1.0)
                operands.append(graph.times(new[operand], graph.add(factor)))
            is_a_mark = isinstance(head, op.Operation) and head.unit
            new[node] = operands[0] if is_a_mark else graph.add(head, *operands)
        left, right = graph.operands[new[self._root]]
        return left, right

    def _factor(self, demand: _Demand) -> float:
        """What converts the operand. Where it cannot be converted, its number is taken as it is, or it is refused."""
        excess, own = self._excess(demand), self._known(demand.operand)
        if excess.known == excess.converted_by_hand:
            return 1.0
        text = term(self._graph, demand.operand)
        if demand.rank is _Rank.ARGUMENT:
            return 1.0 if excess.known.dimension else excess.known.scale
        if demand.rank is not _Rank.LIKE_TERMS:
            if excess.known.dimension or excess.known.is_angle or excess.known.scale == 1:
                return 1.0
            raise UnitError(f"{text} is in {own}, so a bare number beside it is in doubt; write it as 1[{own}] or 1[1]")
        wanted = self._reduced(demand.unit).known
        if excess.known.dimension and excess.hides_units:
            return 1.0
        has_a_zero = own.absolute.zero is not None or wanted.absolute.zero is not None
        if excess.known.dimension or has_a_zero:
            theirs, ours = (unit.absolute if unit.powers else "a plain number" for unit in (own, wanted))
            raise UnitError(f"{text} is in {theirs} where {ours} is needed; give both in one unit with units=")
        return excess.known.scale

    def notices(self) -> Iterator[Notice]:
        """For a column in °C that is a divisor or under a logarithm, since 1/T and log(T) are laws in kelvins."""
        graph = self._graph
        divisors: set[int] = set()  # with their factors
        for node in reversed(self._order):
            head, operands = graph.heads[node], graph.operands[node]
            if head is op.DIVIDE or (isinstance(head, op.Operation) and head.units is UnitRule.LOGARITHM):
                divisors.add(operands[-1])
            if node in divisors and head in (op.MULTIPLY, op.DIVIDE, op.POWER):
                divisors.update(operands)
        for name, text in self._columns.items():
            unit = unit_of_column(text)
            if graph.add(name) in divisors and unit.is_temperature and unit.zero is not None:
                yield DIVIDED_BY_CELSIUS.notice([name], name=name, unit=UnitSymbol(text))
