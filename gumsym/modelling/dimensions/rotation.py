"""Whether a turn is 1 or 2π, where the formula says so by holding a π of its own."""

import math
from dataclasses import replace
from fractions import Fraction

from gumsym.graph.nodes import Graph
from gumsym.modelling.dimensions.terms import Term, Trait
from gumsym.units import Unit, parse

# Where a π beside turns is that of the turn: 2π·N, 2π·n, π·d·N, π·d·n, 2π·n·M, (2π·n)², and the same solved for
# a factor. Elsewhere it may be that of a cross-section, and says nothing.
_OF_ROTATION = ("1", "1/s", "m", "m/s", "m/s^2", "W", "J")


def as_meant(graph: Graph, term: Term, beside: Unit | None) -> Term:
    """The term with turns or radians in its unit as its π shows. `beside` is the unit that it must go to."""
    unit, pi = term.unit, term.factors.pi
    if not pi:
        return term
    radians_for_turns = parse("rad/turn")
    wants_no_angle = beside is not None and not beside.angles

    # 2π·n: the formula has turned the count into radians.
    is_rotation = pi == 2 or any(unit.dimension == parse(example).dimension for example in _OF_ROTATION)
    if unit.turns == pi and is_rotation:
        return _with_unit(term, unit * radians_for_turns**unit.turns)
    # n/(2π) in Hz: the formula takes n for an angular speed.
    if unit.turns == -pi and unit.is_of_time and wants_no_angle:
        in_radians = graph.times(graph.add(math.tau ** float(unit.turns)), term.node)
        return _with_unit(replace(term, node=in_radians), unit / parse("turn") ** unit.turns)
    # 2π·f: the same for a frequency.
    if pi == 1 and unit.is_of_time and not unit.angles and beside is not None and beside.angles:
        return _with_unit(term, unit * parse("rad"))
    # ω/(2π): the formula has turned radians into a count.
    if pi == -1 and unit.is_of_time and _in_radians(unit) and _wants_a_count(term, beside):
        return _with_unit(term, unit / radians_for_turns)
    return term


def _in_radians(unit: Unit) -> bool:
    return unit.angles == 1 and (parse("rad").atom, Fraction(1)) in unit.powers


def _wants_a_count(term: Term, beside: Unit | None) -> bool:
    if beside is None:
        return bool(term.unit.dimension) and Trait.NOT_OF_TIME not in term.traits
    return bool(beside.turns) or beside.has_hertz


def _with_unit(term: Term, unit: Unit) -> Term:
    """The π has been accounted for, and the matter is settled."""
    return replace(term, unit=unit, factors=term.factors._replace(pi=0.0), traits=term.traits & ~Trait.NOT_OF_TIME)
