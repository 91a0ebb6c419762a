"""The notices of the unit check: where the units fit, but perhaps not as they were meant."""

import math
from collections.abc import Sequence
from typing import NamedTuple, NoReturn

from gumsym.errors import UnitError
from gumsym.graph import operations as op
from gumsym.graph.nodes import Graph
from gumsym.graph.to_text import term as written
from gumsym.modelling.dimensions.conditional import Conditional
from gumsym.modelling.dimensions.hand_factors import Repeat
from gumsym.modelling.dimensions.terms import CelsiusFactor, Term, Trait
from gumsym.notices import Notice, Template
from gumsym.notices import units as texts
from gumsym.phrases import UnitSymbol, phrase
from gumsym.units import Unit, fraction_notices, natural

_LARGEST_FRACTION = 2.0  # formulas hold 1 - x and 2 - x; a larger number beside % is most likely in % itself
_NEAR_ONE = 0.1  # a ratio or a correction factor lies this close to 1
_LARGEST_PLAIN_RATIO = 10.0  # an elongation may be 500 %, but little is 1000 %
_LEAST_HIDING = 10.0  # a smaller constant hides no 100 or 1000
_THINNEST_ATMOSPHERE = 5e4  # in pascals, as at 5500 m
_QUIETEST_SOUND = 20.0  # in decibels; a smaller value in dB(A) is a correction
_LARGEST_RISE_OF_A_TOTAL = 1.5  # in decibels: half way from the 1 of a total to the 2 of two levels that are added


class _Choice(NamedTuple):
    """A product that was read in one of two ways, and the condition under which that is in doubt."""

    factor: CelsiusFactor
    as_absolute: bool
    taken: int
    other: int
    doubtful: int


class UnitNotices:
    """Collects what the check finds, and builds the conditions of what depends on the estimates."""

    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self._certain: dict[str, Notice] = {}  # by code: the first place is enough to send someone to the formula
        self._conditional: dict[tuple[int, ...], Conditional] = {}
        self._choices: dict[int, _Choice] = {}
        self._of_gauges: list[tuple[Template, Term, str | None]] = []
        # By the node of each gauge pressure, the condition that nothing as large as the atmosphere is added to it.
        self.lacks_atmosphere: dict[int, int] = {}

    def refuse(self, source: int, problem: str) -> NoReturn:
        raise UnitError(f"in {self.text(source)}: {problem}")

    def text(self, source: int) -> str:
        return written(self.graph, source)

    def inputs(self, node: int) -> tuple[str, ...]:
        return tuple(self.graph.variables([node]))

    def exceeds(self, node: int, size: float) -> int:
        """The condition that a value lies further from zero than this."""
        return self.graph.add(op.LESS, self.graph.add(size), self.graph.add(op.ABS, node))

    def within(self, node: int, size: float) -> int:
        """The condition that it does not."""
        return self.graph.add(op.NOT, self.exceeds(node, size))

    def add(self, template: Template, term: Term, **values: object) -> None:
        notice = template.notice(self.inputs(term.node), term=self.text(term.source), **values)
        self._certain.setdefault(notice.code, notice)

    def add_where(self, condition: int, template: Template, term: Term, unit: object, **numbers: int) -> None:
        """`numbers` are nodes, whose values the message states."""
        words = {"term": self.text(term.source), "unit": UnitSymbol(unit)}
        nodes = (condition, *numbers.values())
        self._conditional[nodes] = Conditional(template, self.inputs(term.node), nodes, words, tuple(numbers))

    def factor_twice(self, term: Term, repeat: Repeat) -> None:
        size = max(repeat.factor, 1 / repeat.factor)
        if repeat.is_a_turn:
            angle = repeat.target if repeat.source.turns else repeat.source
            self.add(texts.TURN_TWICE, term, factor=size, unit=str(angle))
            return
        source, target = (UnitSymbol(unit) if unit.powers else phrase("a plain number") for unit in repeat[1:3])
        self.add(texts.CONVERSION_TWICE, term, factor=_worded(repeat.factor), source=source, target=target)

    def factor_with_no_unit(self, term: Term, factor: float, unit: Unit) -> None:
        self.add(texts.FACTOR_WITH_NO_UNIT, term, factor=_worded(factor), unit=UnitSymbol(unit))

    def factor_in_fraction(self, term: Term, unit: Unit) -> None:
        """A fraction far above the whole is most likely a number of % or g/kg already, as 622·e/p is."""
        has_a_factor = math.prod(term.factors.numbers) >= _LEAST_HIDING
        is_of_numbers = not (term.unit.powers or term.had_dimensions)
        is_told = texts.FACTOR_TWICE.name in self._certain
        if (has_a_factor or is_of_numbers) and not is_told and term.number is None and not term.unit.dimension:
            most = _LARGEST_FRACTION if has_a_factor else _LARGEST_PLAIN_RATIO
            doubtful = self.exceeds(term.node, most / term.unit.scale)
            self.add_where(doubtful, texts.FACTOR_IN_FRACTION, term, unit, size=self.graph.add(1 / unit.scale))

    def other_fraction(self, term: Term, unit: Unit) -> None:
        if term.is_of_its_kind:
            for notice in fraction_notices(term.unit, unit, self.text(term.source), self.inputs(term.node)):
                self._certain.setdefault(notice.code, notice)

    def bare_number(self, constant: Term, beside: Term) -> None:
        """A number too large for a fraction or for radians, beside a term in % or beside an angle."""
        unit, size = natural(beside.unit), abs(constant.number or 0)
        if unit.is_angle and not unit.turns and size > math.tau and not constant.factors.pi:
            self.add(texts.NUMBER_BESIDE_UNIT, beside, size=size, taken=size, unit=UnitSymbol("rad"), own=str(unit))
        elif unit.is_ratio and size > _LARGEST_FRACTION:
            taken = size / unit.scale
            self.add(texts.NUMBER_BESIDE_UNIT, beside, size=size, taken=taken, unit=UnitSymbol(unit), own=str(unit))

    def number_on_a_scale(self, constant: Term, beside: Term) -> None:
        size = abs(constant.number or 0)
        self.add(texts.NUMBER_BESIDE_UNIT, beside, size=size, taken=size, unit=UnitSymbol(beside.unit), own="°C")

    def unitless_input(self, bare: Term, beside: Term, unit: Unit) -> None:
        """Its unit may have been forgotten. Not so for a ratio near 1 with a zero correction, or for K + K·e."""
        if Trait.UNITLESS_INPUT not in bare.traits or set(self.inputs(bare.node)) & set(self.inputs(beside.node)):
            return
        far_from_one = self.exceeds(self.graph.add(op.SUBTRACT, bare.node, self.graph.one), _NEAR_ONE)
        doubtful = self.graph.add(op.OR, far_from_one, self.exceeds(beside.node, 0))
        self.add_where(doubtful, texts.INPUT_BESIDE_RATIO, bare, unit, taken=self.graph.add(1 / unit.scale))

    def gauge(self, template: Template, term: Term, unit: str | None = None) -> None:
        """A doubt about a gauge pressure, which holds unless the model adds the atmosphere to it."""
        self._of_gauges.append((template, term, unit))

    def added_to_gauge(self, gauge: Term, pressure: Term) -> None:
        is_small = self.within(pressure.node, _THINNEST_ATMOSPHERE / pressure.unit.scale)
        for node in self._gauges_in(gauge):
            self.lacks_atmosphere[node] = self.graph.add(op.AND, self.lacks_atmosphere[node], is_small)

    def _gauges_in(self, term: Term) -> list[int]:
        return [node for node in self.graph.below([term.node]) if node in self.lacks_atmosphere]

    def sound_levels(self, result: Term, levels: Sequence[int]) -> None:
        """If all sources get 1 dB louder, their total or mean does so too. A sum of their levels rises by more."""
        graph = self.graph
        louder = {
            level: graph.add(op.ADD, level, graph.add(op.LESS, graph.add(_QUIETEST_SOUND), level)) for level in levels
        }
        rise = graph.add(op.SUBTRACT, graph.substitute([result.node], louder)[0], result.node)
        are_added = graph.add(op.LESS, graph.add(_LARGEST_RISE_OF_A_TOTAL), rise)
        self.add_where(are_added, texts.SOUND_LEVELS_ADDED, result, result.unit)

    def choice(self, factor: CelsiusFactor, *, as_absolute: bool, taken: int, other: int, doubtful: int) -> None:
        self._choices[taken] = _Choice(factor, as_absolute, taken, other, doubtful)

    def about(self, root: int | None) -> tuple[list[Notice], list[Conditional]]:
        """All that was found. With a `root`, the doubt about a product states the result under both readings."""
        for template, term, unit in reversed(self._of_gauges):  # of those with one condition, the first is kept
            for gauge in self._gauges_in(term):
                self.add_where(self.lacks_atmosphere[gauge], template, term, unit)
        conditional = [*self._conditional.values()]
        earlier = self.graph.zero
        for choice in self._choices.values():
            first_in_doubt = self.graph.add(op.AND, choice.doubtful, self.graph.add(op.NOT, earlier))
            conditional.append(self._both_readings(choice, first_in_doubt, root))
            earlier = self.graph.add(op.OR, earlier, choice.doubtful)
        return [*self._certain.values()], conditional

    def _both_readings(self, choice: _Choice, condition: int, root: int | None) -> Conditional:
        factor = choice.factor
        in_kelvins = self.graph.times(self.graph.add(factor.unit.scale), factor.absolute)
        numbers = {"number": factor.number, "kelvins": in_kelvins}
        templates: Sequence[Template] = texts.TAKEN_AS_ABSOLUTE if choice.as_absolute else texts.TAKEN_AS_NUMBER
        if root is not None:
            alike = {
                each.taken: each.other for each in self._choices.values() if each.as_absolute == choice.as_absolute
            }
            numbers |= {"taken": root, "other": self.graph.substitute([root], alike)[0]}
        words = {"term": self.text(factor.source), "unit": UnitSymbol(factor.unit), "own": str(factor.unit)}
        nodes = (condition, *numbers.values())
        template = templates[root is not None]
        return Conditional(template, self.inputs(factor.number), nodes, words, tuple(numbers), shorter=templates[0])


def _worded(factor: float) -> str:
    return phrase("{size:.6g}", size=factor) if factor > 1 else phrase("1/{size:.6g}", size=1 / factor)
