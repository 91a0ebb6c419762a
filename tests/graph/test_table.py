"""Each row of the table against itself: its three arithmetics, its slopes, its ufuncs and its form in SymPy."""

import math
import pickle

import numpy as np
import pytest
import sympy as sp

from gumsym.graph import operations as op
from gumsym.graph.derivatives import gradient
from gumsym.graph.expression import Expression, lower, outline
from gumsym.graph.nodes import Graph
from gumsym.graph.singularities import find_hazards
from gumsym.graph.tape import Tape
from gumsym.graph.to_sympy import expand
from tests.support import near

ROWS = [row for row in op.OPERATIONS.values() if row.arity]
LAST_OPERANDS = (-2.3, -0.3, 0.37, 1.7)
LEADING_OPERANDS = (2.0, 0.5, 3.0)


def points(row):
    """Those at which the row has a value."""
    leading = (1.0, 0.5) if row is op.WHERE else LEADING_OPERANDS[: row.arity - 1]
    tape, root, _ = step(row)
    tried = [(*leading, last) for last in LAST_OPERANDS]
    found = [x for x in tried if math.isfinite(tape.floats(x)[tape.slots[root]])]
    assert found
    return found


def step(row):
    graph = Graph()
    operands = [graph.add(f"x{place}") for place in range(row.arity)]
    root = graph.add(row, *operands)
    slopes = gradient(graph, root, operands)
    return Tape(graph, operands, [root, *slopes]), root, slopes


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row.name)
def test_the_three_arithmetics_agree(row):
    tape, root, _ = step(row)
    slot = tape.slots[root]
    for x in points(row):
        exact = float(tape.precisely(x)[slot])
        with np.errstate(all="ignore"):
            on_arrays = tape.arrays([np.full(2, value) for value in x])[slot]
        assert [tape.floats(x)[slot], *on_arrays] == near([exact] * 3, 1e-12)


@pytest.mark.parametrize("row", [row for row in ROWS if not row.is_condition], ids=lambda row: row.name)
def test_slopes_are_the_differences_of_values(row):
    tape, root, slopes = step(row)
    h = op.multiprecision().mpf("1e-12")
    for x in points(row):
        found = tape.reader(slopes)(tape.floats(x))
        assert not math.isnan(found[-1])
        for position, slope in enumerate(found):
            if math.isnan(slope) or (row is op.WHERE and not position):  # an order, or a condition
                continue
            sides = [[v + sign * h * (at == position) for at, v in enumerate(x)] for sign in (1, -1)]
            above, below = (tape.precisely(side)[tape.slots[root]] for side in sides)
            assert slope == near(float((above - below) / (2 * h)), 1e-10, 1e-14)


@pytest.mark.parametrize("row", op.FUNCTIONS.values(), ids=lambda row: row.name)
def test_sympy_means_the_same_function(row):
    tape, root, _ = step(row)
    (formula,) = expand(tape.graph, [root], {}, {})
    for x in points(row):
        exact = formula.subs({sp.Symbol(f"x{at}"): sp.nsimplify(value, rational=True) for at, value in enumerate(x)})
        exact = exact.replace(sp.erfcinv, lambda y: sp.erfinv(1 - y))  # which SymPy cannot evaluate
        assert float(exact.evalf(20)) == near(tape.floats(x)[tape.slots[root]], 1e-12)
    assert pickle.loads(pickle.dumps(row)) is row


@pytest.mark.parametrize("row", [row for row in op.FUNCTIONS.values() if row.arity == 1], ids=lambda row: row.name)
def test_every_end_of_a_domain_is_declared(row):
    graph = Graph()
    x = graph.add("x")
    root = graph.add(row, x)
    margins = [hazard.margin for hazard in find_hazards(graph, [x, root], {x, root})]
    tape = Tape(graph, [x], [root, *margins])
    with np.errstate(all="ignore"):
        values = tape.arrays([np.linspace(-2.9, 2.9, 600)])
    for end in np.flatnonzero(np.diff(np.isfinite(values[tape.slots[root]]))):
        assert any(margin[end] * margin[end + 1] < 0 for margin in tape.reader(margins)(values))


@pytest.mark.parametrize("ufunc", op.UFUNCS, ids=lambda ufunc: ufunc.__name__)
def test_ufuncs_mean_what_they_do_in_numpy(ufunc):
    is_logical = ufunc.__name__.startswith(("logical", "bitwise", "invert"))
    for last in (True, False) if is_logical else (*LAST_OPERANDS, 1e-12):
        x = (True if is_logical else 2.0,) * (ufunc.nin - 1) + (last,)
        graph = Graph()
        steps, leaves = outline(ufunc(*[Expression.of(f"x{at}") for at in range(len(x))]))
        root = lower(graph, steps, map(graph.add, leaves))
        tape = Tape(graph, [graph.add(f"x{at}") for at in range(len(x))], [root])
        with np.errstate(all="ignore"):
            expected = float(ufunc(*x))
        if math.isfinite(expected):
            assert tape.floats([*map(float, x)])[tape.slots[root]] == near(expected, 1e-12)
