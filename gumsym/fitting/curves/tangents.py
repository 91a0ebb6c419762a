"""The form of an equation in which a fitted curve is read.

The parameters are linear in the errors of the points, and so, very nearly, is the curve. Put through the equation
itself, they would bend it by what their own linearisation leaves out (Bates and Watts 1988, 7.1). That would shift a
Monte Carlo interval, and raise false alarms. So the equation is made linear in the parameters, and in them alone.
"""

from collections.abc import Mapping

from gumsym.fitting.curves.parameter_units import NumericalForm
from gumsym.graph import operations as op
from gumsym.graph.derivatives import gradient
from gumsym.graph.differentiation import Deferred
from gumsym.graph.operations import UnitRule

_WITH_A_BREAK = (UnitRule.MAGNITUDE, UnitRule.EXTREME, UnitRule.COMPARISON, UnitRule.SIGN, UnitRule.ROUNDING)


def tangent(form: NumericalForm, estimates: Mapping[str, float]) -> NumericalForm:
    """A break that a parameter moves is truly non-linear, so its equation stays whole. So does an integral."""
    graph = form.graph.copy()
    numbers = {graph.add(name): graph.add(value) for name, value in estimates.items()}
    moved = (graph.heads[node] for node in graph.depending_on(list(numbers), graph.below([form.right])))
    if graph.holds(Deferred) or any(isinstance(head, op.Operation) and head.units in _WITH_A_BREAK for head in moved):
        return form
    right, *slopes = graph.substitute([form.right, *gradient(graph, form.right, list(numbers))], numbers)
    for slope, (parameter, number) in zip(slopes, numbers.items()):
        right = graph.add(op.ADD, right, graph.add(op.MULTIPLY, slope, graph.add(op.SUBTRACT, parameter, number)))
    return form._replace(graph=graph, right=right)
