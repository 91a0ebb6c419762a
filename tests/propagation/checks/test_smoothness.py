import numpy as np
import pytest

import gumsym as gs
from tests.support import codes, near

N = gs.normal
TYPE_K = "t = Piecewise((90 + 10*(E - 3.682)/0.414, E < 4.096), (100 + 10*(E - 4.096)/0.413, True))"


def table(slope, step=0):
    return f"y = Piecewise((x, x < 1), (1 + {step} + {slope}*(x - 1), True))"


@pytest.mark.parametrize(("E", "span"), [(4.095, 0.414), (4.096, 0.413), (4.097, 0.413)])
def test_a_thermocouple_table_is_read_in_silence_on_and_beside_a_node(E, span):
    assert gs.budget(TYPE_K, {"E": N(E, 0.002)}).u == near(0.002 * 10 / span)


@pytest.mark.parametrize("x", [0.95, 1, 1.05])
@pytest.mark.parametrize(("slope", "found"), [(1.04, set()), (1.08, {"near-kink"})])
def test_a_continuous_table_has_kinks(x, slope, found, quiet):
    assert codes(gs.budget(table(slope), {"x": N(x, 0.1)})) - {"nonlinear"} == found


def test_on_a_sharp_node_u_is_that_of_the_branch_that_holds(quiet):
    result = gs.budget(table(3), {"x": N(1, 0.1)})
    assert result.u == near(0.3)
    assert "one side" in result.notices[0].message


@pytest.mark.parametrize(("step", "found"), [(0.001, set()), (0.01, {"near-jump"})])
def test_a_step_counts_once_it_is_more_than_the_rounding_of_a_table(step, found, quiet):
    assert codes(gs.budget(table(1, step), {"x": N(0.95, 0.1)})) == found


@pytest.mark.parametrize(
    ("text", "why"),
    [
        (table(1, 0.5), "jump"),
        ("y = Piecewise((1, x == 1), (x, True))", "jump"),
        ("y = floor(x)", "jump"),
        ("y = Abs(x - 1)", "kink"),
        ("y = Max(x, 1)", "kink"),
    ],
)
def test_an_estimate_with_no_slope_to_take_is_refused(text, why):
    with pytest.raises(gs.EvaluationError, match=f"has a {why} at x = 1"):
        gs.budget(text, {"x": N(1, 0.1)})


@pytest.mark.parametrize(("x", "distance"), [(0.29, "2.9"), (-0.12, "1.2")])
def test_the_distance_is_in_standard_uncertainties(x, distance, quiet):
    messages = [notice.message for notice in gs.budget("y = Abs(x)", {"x": N(x, 0.1)}).notices]
    assert f"is {distance} u from a kink" in messages[0]


def test_beyond_three_u_there_is_nothing_to_say():
    assert gs.budget("y = Abs(x)", {"x": N(0.31, 0.1)}).notices == ()


def test_a_sweep_over_the_nodes_of_a_table_loses_no_row():
    E = np.round(np.arange(4.09, 4.1, 0.001), 3)
    assert gs.sweep(TYPE_K, {"E": N(4, 0.002)}, {"E": E}).value == near(
        np.interp(E, [3.682, 4.096, 4.509], [90, 100, 110])
    )
