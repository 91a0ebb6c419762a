"""Functions that cannot be traced, where their arguments or their results are odd."""

import math

import numpy as np
import pytest
from uncertainties import ufloat

import gumsym as gs
from tests.support import near


def sine(v):
    return math.sin(v)


def test_a_probe_that_overflows_is_not_passed_on(quiet):
    model = gs.Model("y = f(exp(x))", functions={"f": lambda v: math.log(v)})
    assert gs.budget(model, {"x": gs.normal(700, 10)}).value == near(700)


def test_a_ufloat_gives_the_steps():
    assert gs.budget(sine, {"v": ufloat(1, 0.1)}).u == near(0.1 * math.cos(1))


def test_a_sweep_in_which_an_argument_is_exact_in_every_row():
    inputs = {"x": gs.normal(1, 0.1), "w": gs.normal(2, 0.1)}
    rows = gs.sweep(lambda x, w: math.sin(x) * w, inputs, {"x": [1, 2]}, u={"x": [0, 0]})
    assert rows.u == near(0.1 * np.sin([1, 2]))


def test_a_function_that_gives_numbers_more_outputs_than_it_gives_a_trace():
    def shifty(v):
        return {"a": v, "b": 2 * v} if isinstance(v, float) else {"a": v}

    assert gs.budget(shifty, {"v": gs.normal(1, 0.1)}, output="b").u == near(0.2)


def test_a_black_box_may_hold_no_quantity():
    gain = gs.normal(2, 0.1)
    with pytest.raises(gs.EvaluationError, match="make that quantity an argument"):
        gs.budget(lambda v: math.sin(v) * gain, {"v": gs.normal(1, 0.1)})


def test_a_black_box_takes_no_complex_term():
    with pytest.raises(gs.ModelError, match="the function f needs the values of its arguments"):
        gs.budget(gs.Model("y = abs(f(x + 1j))", functions={"f": sine}), {"x": gs.normal(1, 0.1)})


def test_an_equation_that_is_rough_on_every_scale_has_no_root():
    model = gs.Model("f(y) = a", functions={"f": lambda v: math.sin(1e30 * v) + v}, solve_for={"y": 0})
    with pytest.raises(gs.EvaluationError, match="no root for 'y' was found"):
        gs.budget(model, {"a": gs.normal(0.1, 0.01)})
