"""A sweep says what `budget` says of each row."""

import math

import numpy as np
import pytest
from scipy import special

import gumsym as gs
from tests.support import codes, near

N = gs.normal
READINGS = [1.0001, 1.0002, 1.0]


@pytest.mark.parametrize("text", ["atan(1/x)", "exp(log(x))", "1/(1 + 1/x)", "tanh(x^-2)"])
def test_no_row_gets_a_value_by_way_of_infinity(text, quiet):
    model, inputs = f"y = {text} + z", {"z": N(0, 0.1)}
    with pytest.raises(gs.EvaluationError):
        gs.budget(model, inputs | {"x": 0})
    assert gs.sweep(model, inputs, {"x": [1, 0, 2]}).valid.tolist() == [True, False, True]


def test_infinity_in_a_branch_that_is_not_taken_does_no_harm():
    swept = gs.sweep("y = Piecewise((1/x, x > 0), (7, True)) + z", {"z": N(0, 0.1)}, {"x": [0, 2] * 5000})
    assert swept.value == near([7, 0.5] * 5000)


def test_a_special_function_that_underflows():
    x = np.array([600, 705, 800.0])
    swept = gs.sweep("y = besselk(0, x)*exp(x) + z", {"x": N(700, 1), "z": N(0, 1e-4)}, {"x": x})
    assert swept.value == near(special.kve(0, x))


def test_trials_where_it_underflows():
    result = gs.monte_carlo("y = besselk(0, x)*exp(x)", {"x": N(700, 1)}, trials=4000, rng=1)
    assert result.value == near(special.kve(0, 700), 1e-4)


def test_the_curvature_of_an_earlier_result_shows_in_the_row_where_it_cancels(quiet):
    x = N(1, 0.1)
    inputs = {"x": x, "y": gs.budget("y = exp(x)", {"x": x}), "w": N(0, 0.001)}
    assert gs.sweep("z = y - c*x + w", inputs, {"c": [0, 1, 10]}).notices == ()
    (notice,) = gs.sweep("z = y - c*x + w", inputs, {"c": [0, 2.718, 10]}).notices
    assert notice.code == "nonlinear"
    assert "c = 2.718" in notice.message


def test_rows_in_which_correlated_inputs_cancel(quiet):
    inputs = gs.correlate({"a": N(1, 0.1), "b": N(1, 0.1)}, {("a", "b"): 1})
    assert gs.sweep("y = a - c*b", inputs, {"c": [0, 1, 3]}).u == near([0.1, 0, 0.2])


def test_rows_far_from_the_readings_are_said_to_borrow_their_scatter():
    with pytest.warns(gs.GumsymWarning, match="borrowed-scatter.*3 readings at 1.0001 V.*to 1000"):
        swept = gs.sweep("y = V", {"V": gs.readings(READINGS, unit="V")}, {"V": [1, 1000]})
    assert swept.u == near([1e-4 / math.sqrt(3)] * 2)


def test_the_ways_to_give_rows_a_scatter_of_their_own():
    own, pooled = gs.readings(READINGS), gs.readings(READINGS, pooled_sd=1e-4, pooled_dof=20)
    assert codes(gs.sweep("y = V", {"V": own}, {"V": [1, 1000]}, u={"V": [1e-4, 0.1]})) == set()
    assert codes(gs.sweep("y = V", {"V": pooled}, {"V": [1, 1000]})) == set()
    assert codes(gs.sweep("y = V", {"V": own}, {"V": [1.0001, 1.0002]})) == set()
    assert codes(gs.sweep("y = V*a", {"V": own}, {"a": [1, 1000]})) == set()


def test_a_reading_of_zero_is_no_correction_that_lost_its_width():
    inputs = {"x": gs.accuracy(1, of_reading=0.01), "z": N(1, 1)}
    assert gs.sweep("y = x + z", inputs, {"x": [0, 1]}).notices == ()
