"""Monte Carlo, its checks and sweeps take a model in every form that `budget` takes."""

import math

import pytest
import sympy

import gumsym as gs
from tests.support import near

N = gs.normal


def drag(v, d):
    return math.sqrt(v) * d if v > 1 else v * d


def test_a_function_that_cannot_be_traced():
    inputs = {"v": N(4, 0.1), "d": N(3, 0.05)}
    assert gs.monte_carlo(drag, inputs, trials=5000, rng=1).u == near(0.125, 0.03)
    assert gs.check_coverage(drag, inputs, trials=500, rng=1).attained == near(0.95, abs=0.03)
    assert gs.sweep(drag, inputs, {"v": [4, 9]}).u == near([0.125, math.hypot(0.05, 0.15)], 1e-6)


def test_a_vector_input():
    inputs = {"X": [N(1, 0.3), N(2, 0.4)]}
    assert gs.validate("y = sum(X)", inputs, digits=1, rng=1).simulation.u == near(0.5, 0.01)
    assert gs.sweep("y = X[0]*X[1]", inputs, {"X[0]": [10, 20]}).value == near([20, 40])


def test_a_matrix_output():
    a, b = sympy.symbols("a b")
    model, inputs = gs.Model({"v": sympy.Matrix([a + b, a - b])}), {a: N(1, 0.3), b: N(2, 0.4)}
    simulations = gs.monte_carlo(model, inputs, output="v", trials=50_000, rng=1)
    assert [simulation.name for simulation in simulations] == ["v[0]", "v[1]"]
    assert gs.correlation(list(simulations))[0, 1] == near((0.09 - 0.16) / 0.25, abs=0.015)
    assert [check.valid for check in gs.validate(model, inputs, output="v", digits=1, rng=1)] == [True, True]
    assert [check.attained for check in gs.check_coverage(model, inputs, output="v", rng=1)] == near([0.95] * 2, 0.01)
    assert [swept.value[0] for swept in gs.sweep(model, inputs, {a: [5]}, output="v")] == near([7, 3])


def test_a_model_needs_its_inputs():
    with pytest.raises(gs.InputError, match="give the inputs"):
        gs.monte_carlo("y = x")
