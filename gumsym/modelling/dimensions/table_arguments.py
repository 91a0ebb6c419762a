"""Tables in equations between numbers, where nothing converts an argument to the unit of the table."""

import math
from collections.abc import Mapping

from gumsym.graph.lookups import Lookup
from gumsym.graph.nodes import Graph
from gumsym.graph.vectors import whole_of
from gumsym.notices import Notice
from gumsym.notices.interpolation import ARGUMENT_NOT_CONVERTED
from gumsym.phrases import UnitSymbol
from gumsym.units import convert, is_known, parse

_AS_TYPED = 1e-3  # relative: 57.3 and 273 stand for the exact figures


def unconverted_arguments(graph: Graph, nodes: list[int], units: Mapping[str, str]) -> list[Notice]:
    """`units` are those in which the names stand for their numbers."""
    notices = []
    for step in graph.below(nodes) if graph.holds(Lookup) else ():
        head = graph.heads[step]
        if not isinstance(head, Lookup) or not head.grid.x_unit:
            continue
        argument, wanted = graph.operands[step][0], head.grid.x_unit
        written = [abs(float(number)) for number in map(graph.constant, graph.below([argument])) if number]
        for name in graph.variables([argument]):
            unit = units.get(name) or units.get(whole_of(name))
            if unit and _lacks_its_conversion(unit, wanted, written):
                symbols = {"unit": UnitSymbol(unit), "wanted": UnitSymbol(wanted)}
                notices.append(ARGUMENT_NOT_CONVERTED.notice([name], table=head.grid.name, name=name, **symbols))
    return [*dict.fromkeys(notices)]


def _lacks_its_conversion(unit: str, wanted: str, written: list[float]) -> bool:
    """Whether two units of one kind differ, and none of the numbers that are `written` is their factor or offset."""
    if not (is_known(unit) and is_known(wanted)):
        return False
    own, other = parse(unit), parse(wanted)
    if own.is_level or other.is_level:  # which no one number converts
        return own != other and not written
    if own.dimension != other.dimension:
        return False
    are_points = own.is_temperature and other.is_temperature and not (own.is_difference or other.is_difference)
    offsets = [abs(convert(0.0, unit, wanted)), abs(convert(0.0, wanted, unit))] if are_points else []
    factor = own.scale / other.scale
    if math.isclose(factor, 1) and not any(offsets):
        return False
    figures = offsets if any(offsets) else [factor, 1 / factor]
    if own.angles or other.angles:  # as in x*180/pi
        figures += [math.pi * figure for figure in figures]
    return not any(math.isclose(number, figure, rel_tol=_AS_TYPED) for number in written for figure in figures)
