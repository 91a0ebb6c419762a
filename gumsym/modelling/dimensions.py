"""The unit check. It rewrites the graph with the conversion factors in place, so that nothing
downstream knows of units, and a derivative comes out in output unit per input unit.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple, NoReturn

from gumsym import units
from gumsym.errors import Notice, UnitError
from gumsym.modelling import operations as op
from gumsym.modelling.graph import Graph
from gumsym.modelling.tally import Tally
from gumsym.modelling.tape import to_float
from gumsym.modelling.writer import term as written
from gumsym.units import ONE, Conversion, Reading, Unit

# Factors that people write into a formula to do by hand what these units do by themselves.
_HAND_FACTORS: dict[str, dict[str, float]] = {
    "percent": {"100": 100},
    "permille": {"1000": 1000},
    "ppm": {"10⁶": 1e6},
    "ppb": {"10⁹": 1e9},
    **{name: {"180/π": 180, "57.3": 180 / math.pi} for name in ("degree", "radian")},
    **{f"revolutions_per_{time}": {"π": math.pi, "2π": math.tau} for time in ("minute", "second")},
}
_FACTORS = {mark: size for factors in _HAND_FACTORS.values() for mark, size in factors.items()}


class Measure(NamedTuple):
    """What the check needs to know of an input, and what it finds out about an output."""

    unit: str | None = None
    reading: Reading = "plain"


@dataclass(frozen=True)
class Term:
    node: int
    unit: Unit = ONE
    source: int = 0  # the node as the user wrote it
    number: float | None = None  # the value of a constant
    tally: Tally | None = None
    # "bare": a literal or an input with no unit; "log": made by a logarithm; "base ten": divided by ln 10;
    # "kelvin", "kelvins apart": a thermodynamic temperature, or one less another; else a hand factor that it holds.
    marks: frozenset[str] = frozenset()

    @property
    def fits_any_unit(self) -> bool:
        return self.number is not None and (self.number == 0 or math.isnan(self.number))


class Dimensions:
    """Rewrites definitions one after another, each given the terms of the names that it uses."""

    def __init__(self, graph: Graph, measures: Mapping[str, Measure]) -> None:
        self.graph = graph
        self.notices: dict[Notice, None] = {}
        self.kelvin_terms: list[str] = []  # inputs in K that were added to °C, as differences
        self.spellings: dict[Unit, str | None] = {}
        self.terms: dict[int, Term] = {}
        for name, measure in measures.items():
            self.declare(name, graph.add(name), measure)

    def declare(self, name: str, node: int, measure: Measure) -> None:
        try:
            unit = units.parse(measure.unit)
        except UnitError as error:
            raise UnitError(f"'{name}': {error}") from None
        self.spellings.setdefault(unit, measure.unit)
        term = Term(node, unit, self.graph.add(name), marks=frozenset(() if measure.unit else ["bare"]))
        if measure.reading == "difference":
            term = replace(term, unit=unit.step)
        elif measure.reading.startswith("kelvin"):
            term = replace(term, marks=frozenset(["kelvins apart"] if measure.reading == "kelvin difference" else ()))
        elif unit.zero is not None or measure.reading != "plain":
            term = replace(term, unit=unit.absolute, tally=Tally.of(measure.reading))
        elif unit.dimension == units.parse("K").dimension and not unit.is_difference:
            term = replace(term, marks=frozenset(["kelvin"]))
        self.terms[term.source] = term

    def define(self, name: str, node: int) -> None:
        self.terms[self.graph.add(name)] = self._rewrite(node)

    def rewritten(self, node: int) -> int:
        return self._rewrite(node).node

    def _rewrite(self, root: int) -> Term:
        for node in self.graph.below([root]):
            if node not in self.terms:
                self.terms[node] = self._term(node)
        return self.terms[root]

    def finish(self, name: str, asked: str | None) -> tuple[int, Measure]:
        """The output in the unit asked for, else in a natural one."""
        term = self.terms[self.graph.add(name)]
        reading = self._reading(term) if term.tally else "plain"
        unit = term.unit.step if reading.endswith("difference") else term.unit
        if not (term.tally or unit.is_difference) and unit.dimension == units.parse("K").dimension:
            apart, known = "kelvins apart" in term.marks, "kelvin" in term.marks
            reading = "kelvin difference" if apart else "plain" if known else "kelvin product"
        try:
            if asked is None:
                target = unit if unit in self.spellings else unit.natural()
                self._check_hand_factors(term, target)
                spelling = self.spellings.get(target, str(target) if target.powers else None)
                kept = reading if reading.startswith(("assumed", "kelvin")) else "plain"
                return self._converted(term.node, units.conversion(unit, target)), Measure(spelling, kept)
            target = units.parse(asked)
            self._check_hand_factors(term, target)
            if term.fits_any_unit or self._is_level_formula(term, target):
                return term.node, Measure(asked)
            change, after, assumed = units.restate(unit, reading, target, has_pi=_has_pi(term))
        except UnitError as error:
            hint = "" if unit.powers else "; give the inputs their units, or pass check_units=False"
            raise UnitError(f"output '{name}': {error}{hint}") from None
        if assumed:
            self._note_reading(term, reading)
        return self._converted(term.node, change), Measure(asked, after)

    def _term(self, node: int) -> Term:
        head, operands = self.graph.heads[node], self.graph.operands[node]
        if not isinstance(head, op.Operation):
            assert not isinstance(head, str)
            return Term(node, ONE, node, to_float(head), marks=frozenset(["bare"]))
        parts = [self.terms[operand] for operand in operands]
        if all(part.number is not None for part in parts):
            marks = frozenset(["bare"] if parts and all("bare" in part.marks for part in parts) else ())
            marks |= {mark for part in parts for mark in _hand_marks(part) | part.marks - {"bare"}}
            marks |= {"base ten"} if head is op.LOG and parts[0].number == 10 else set()
            return Term(self._apply(head, parts), ONE, node, _folded(head, parts), marks=marks)
        term = replace(self._rule(node, head, parts), source=node, number=None)
        self._check_hand_factors(term, term.unit)
        return term

    def _rule(self, node: int, head: op.Operation, parts: list[Term]) -> Term:
        if head is op.ADD or head is op.SUBTRACT:
            return self._sum(node, head, *parts)
        if head is op.NEGATE:
            return replace(parts[0], node=self._apply(head, parts), tally=_scaled(parts[0].tally, -1))
        if head is op.MULTIPLY or head is op.DIVIDE:
            return self._product(head, *parts)
        if head is op.POWER or head is op.SQRT:
            return self._power(node, head, parts)
        if head is op.WHERE:
            branches = self._comparable(node, parts[1:])
            return replace(branches[0], node=self._apply(head, [parts[0], *branches]))
        if head in op.COMPARISONS or head is op.MIN or head is op.MAX:
            parts = self._comparable(node, parts)
            made = self._apply(head, parts)
            return Term(made) if head in op.COMPARISONS else replace(parts[0], node=made)
        parts = [self._settled(part) for part in parts]
        if head in (op.ABS, op.SIGN, op.MOD, op.ATAN2):
            parts = self._aligned(node, parts)
            unit = ONE if head is op.SIGN else parts[0].unit
        else:
            parts, unit = [self._pure(node, part) for part in parts], ONE
        unit = units.parse("rad") if head in op.GIVES_ANGLE else unit
        marks = parts[0].marks - {"bare", "kelvin"} if head is op.ABS else frozenset(["log"] if head is op.LOG else ())
        return Term(self._apply(head, parts), unit, marks=marks)

    def _apply(self, head: op.Operation, parts: Sequence[Term]) -> int:
        return self.graph.add(head, *[part.node for part in parts])

    def _sum(self, node: int, head: op.Operation, a: Term, b: Term) -> Term:
        if a.tally or b.tally:
            return self._offset_sum(node, head, a, b)
        marks = (a.marks | b.marks) - {"bare"}
        if head is op.SUBTRACT and "kelvin" in a.marks & b.marks:
            marks |= {"kelvins apart"}
        elif any("kelvin" in part.marks and "kelvins apart" not in part.marks for part in (a, b)):
            marks -= {"kelvins apart"}  # a temperature with a difference added
        for part, other in ((a, b), (b, a)):  # 100 - w is a hand factor too
            whole = _hand_marks(other) if not part.unit.is_angle and abs(other.number or 0) > 1 else set()
            self._check_hand_factors(Term(node, source=node, marks=marks | whole), part.unit)
        parts = self._aligned(node, [a, b])
        return Term(self._apply(head, parts), parts[0].unit, marks=marks)

    def _offset_sum(self, node: int, head: op.Operation, a: Term, b: Term) -> Term:
        """A sum on the Celsius numbers, since corrections are typed in °C."""
        level = a if a.tally else b
        parts, tally = [], Tally(0, 0, 0, 0)
        for part, sign in ((a, 1), (b, 1 if head is op.ADD else -1)):
            if part.tally:
                tally = tally.plus(part.tally.times(sign))
                parts.append(self._on_scale(node, part, level))
                continue
            if (
                "kelvin" in part.marks
                and "kelvins apart" not in part.marks
                and isinstance(name := self.graph.heads[part.source], str)
            ):
                self.kelvin_terms.append(name)
            if not (part.fits_any_unit or self._is_level_formula(part, level.unit)):
                self._check_fit(node, level, part)
                part = self._in_unit(part, level.unit.step)
            parts.append(part)
        return Term(self._apply(head, parts), level.unit, tally=tally)

    def _on_scale(self, node: int, term: Term, level: Term) -> Term:
        if term.unit == level.unit:
            return term
        self._check_fit(node, level, term)
        change = units.conversion(term.unit, level.unit)
        if term.tally and not term.unit.is_level:
            self._note_reading(term, self._reading(term))
        offset = change.offset * (term.tally.net if term.tally else 1)
        return replace(term, node=self._converted(term.node, replace(change, offset=offset)), unit=level.unit)

    def _product(self, head: op.Operation, a: Term, b: Term) -> Term:
        marks = (a.marks | b.marks) & {"log", "base ten", *_FACTORS} | _hand_marks(a) | _hand_marks(b)
        scaled, factor = (b, a.number) if a.number and head is op.MULTIPLY else (a, b.number)
        if factor:
            factor = 1 / factor if head is op.DIVIDE else factor
            marks |= scaled.marks - {"bare"}
            return Term(self._apply(head, [a, b]), scaled.unit, tally=_scaled(scaled.tally, factor), marks=marks)
        a, b = self._settled(a), self._settled(b)
        unit = a.unit * b.unit if head is op.MULTIPLY else a.unit / b.unit
        if unit.counts_turns and unit.has_hertz:
            self._refuse(
                self._apply(head, [replace(a, node=a.source), replace(b, node=b.source)]),
                "turns beside Hz may or may not hide a factor 2π; declare the turns in 1/min",
            )
        return Term(self._apply(head, [a, b]), unit, marks=marks)

    def _power(self, node: int, head: op.Operation, parts: list[Term]) -> Term:
        base = self._settled(parts[0])
        exponents = [self._pure(node, self._settled(part)) for part in parts[1:]]
        power = exponents[0].number if exponents else 0.5
        if not base.unit.dimension:
            whole = power is not None and all(float(n * power).is_integer() for _, n in base.unit.powers)
            if power is None or not whole or not abs(power) <= 100:
                return Term(self._apply(head, [self._in_unit(base, ONE), *exponents]))
        elif power is None or not abs(power) <= 100 or abs(Fraction(power).limit_denominator(100) - power) > 1e-12:
            self._refuse(node, f"a power of a quantity in {base.unit} needs a simple number as its exponent")
        return Term(self._apply(head, [base, *exponents]), base.unit ** Fraction(power).limit_denominator(100))

    def _comparable(self, node: int, parts: list[Term]) -> list[Term]:
        """Terms of which one is chosen, all on one scale."""
        levels = [part for part in parts if part.tally and part.tally.net]
        if not levels:
            return self._aligned(node, [self._settled(part) for part in parts])
        level = levels[0]
        self._reading(level)
        undefined = [part.number is not None and math.isnan(part.number) for part in parts]
        moved = [p if skip else self._on_scale(node, p, level) for p, skip in zip(parts, undefined)]
        return [replace(part, unit=level.unit, tally=level.tally) for part in moved]

    def _aligned(self, node: int, parts: list[Term]) -> list[Term]:
        """Terms in one unit: an angle's, an input's own, and of those the largest."""
        bound = [part for part in parts if not part.fits_any_unit] or parts
        for unit in [part.unit for part in bound if part.unit.natural().is_logarithmic]:
            bound = [part for part in bound if not self._is_level_formula(part, unit)]

        def rank(part: Term) -> tuple[bool, bool, float, bool]:
            own = part.unit in self.spellings or not part.unit.powers
            return part.unit.is_angle, own, part.unit.scale, not part.unit.is_difference

        chosen = max(bound, key=rank)
        for part in bound:
            self._check_fit(node, chosen, part)
        return [
            self._in_unit(p, chosen.unit, _has_pi(*bound)) if p in bound else replace(p, unit=chosen.unit)
            for p in parts
        ]

    def _check_fit(self, node: int, chosen: Term, other: Term) -> None:
        bare = "bare" in other.marks
        degrees = chosen.unit.is_angle and chosen.unit.scale != 1 and not other.fits_any_unit
        if chosen.unit.dimension == other.unit.dimension and not (bare and degrees):
            return
        first, second = (f"{written(self.graph, t.source)} {_is_in(t.unit)}" for t in (chosen, other))
        remedy = "check the formula and the units of its inputs"
        if not other.unit.powers:
            example = f'constant({1 if other.number is None else other.number:g}, unit="{chosen.unit}")'
            remedy = f"make it an input with a unit, such as {example}" if bare else remedy
        self._refuse(node, f"{first} but {second}; {remedy}")

    def _pure(self, node: int, term: Term) -> Term:
        """The argument of a function: degrees become radians and % a fraction, but decibels stay a number."""
        natural = term.unit.natural()
        if natural.is_logarithmic:
            return self._in_unit(term, natural)
        if term.unit.dimension or (self.graph.heads[node] in (op.FLOOR, op.CEILING) and natural.powers):
            self._refuse(
                node,
                f"{written(self.graph, term.source)} must be a plain number but is in {natural}; "
                "divide it by a constant with that unit, or pass check_units=False for an empirical formula",
            )
        return self._in_unit(term, ONE)

    def _settled(self, term: Term) -> Term:
        """A term about to be multiplied, which of sums on an offset scale only a difference can be."""
        if term.tally is None:
            return term
        # With its corrections in °C, t + d - t0 can only be a difference here.
        corrected = term.tally.subtracted and term.tally.largest == 1 and term.tally.added and not term.unit.is_level
        if term.tally.net and not corrected:
            self._refuse_offset(term)
        if not term.unit.is_level:
            self._note_reading(term, "difference")
        return replace(term, unit=term.unit.step, tally=None)

    def _reading(self, term: Term) -> Reading:
        assert term.tally is not None
        reading = term.tally.reading
        if reading is None or (term.unit.is_level and term.tally.net not in (0, 1)):
            self._refuse_offset(term)
        if term.unit.is_level:
            return "plain" if term.tally.net else "difference"
        if reading == "assumed difference" and term.tally.largest != 1:
            self._note_reading(term, reading)
        return reading

    def _refuse_offset(self, term: Term) -> NoReturn:
        if term.unit.is_level:
            problem = f'levels in {term.unit} cannot be added or multiplied; convert them with .to("mW")'
        else:
            problem = (
                f"a temperature in {term.unit} is ambiguous inside a product or with a sign; for a thermodynamic "
                f'temperature convert the input with .to("K"), and for a difference declare it in K or '
                f"delta_deg{str(term.unit)[-1]}"
            )
        self._refuse(term.source, problem)

    def _refuse(self, node: int, problem: str) -> NoReturn:
        raise UnitError(f"in {written(self.graph, node)}: {problem}")

    def _is_level_formula(self, term: Term, unit: Unit) -> bool:
        """Such as 20*log10(ratio), whose number is already in decibels, or ln(ratio) in nepers."""
        expected = units.parse("dB" if "base ten" in term.marks else "Np")
        return "log" in term.marks and not term.unit.powers and unit.step.natural() == expected

    def _note_reading(self, term: Term, reading: str) -> None:
        names = tuple(self.graph.variables([term.node]))
        self.notices[units.reading_notice(written(self.graph, term.source), reading, names)] = None

    def _check_hand_factors(self, term: Term, unit: Unit) -> None:
        for name, _ in unit.powers:
            found = term.marks.intersection(_HAND_FACTORS.get(name, ()))
            if found and not any(notice.code == "factor-twice" for notice in self.notices):
                factor, symbol = min(found), Unit(((name, Fraction(1)),))
                message = (
                    f"{written(self.graph, term.source)} has a factor {factor} together with the unit {symbol}, "
                    f"which converts by itself, so the factor {factor} is applied twice. Take it out of the model."
                )
                self.notices[Notice("factor-twice", message, tuple(self.graph.variables([term.node])))] = None

    def _in_unit(self, term: Term, unit: Unit, has_pi: bool = False) -> Term:
        return replace(
            term, node=self._converted(term.node, units.conversion(term.unit, unit, has_pi=has_pi)), unit=unit
        )

    def _converted(self, node: int, change: Conversion) -> int:
        graph = self.graph

        def shifted(x: int) -> int:
            return graph.add(op.ADD, x, graph.add(change.offset)) if change.offset else x

        ten, factor = graph.add(10), graph.add(change.factor)
        if change.decibels == "from":
            return graph.times(factor, graph.add(op.POWER, ten, graph.add(op.DIVIDE, shifted(node), ten)))
        if change.decibels == "to":
            return shifted(graph.times(graph.add(10 / math.log(10)), graph.add(op.LOG, graph.times(factor, node))))
        return shifted(graph.times(factor, node))


def _has_pi(*terms: Term) -> bool:
    return any(not term.marks.isdisjoint(("π", "2π")) for term in terms)


def _is_in(unit: Unit) -> str:
    return f"is in {unit}" if unit.powers else "has no unit"


def _scaled(tally: Tally | None, factor: float) -> Tally | None:
    return tally and tally.times(factor)


def _hand_marks(term: Term) -> set[str]:
    size = abs(term.number or 1)
    return {mark for mark, factor in _FACTORS.items() if math.isclose(max(size, 1 / size), factor, rel_tol=1e-4)}


def _folded(head: op.Operation, parts: list[Term]) -> float:
    try:
        return float(head.scalar(*[part.number for part in parts]))
    except (ArithmeticError, ValueError):
        return math.nan
