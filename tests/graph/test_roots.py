import math

import numpy as np
import pytest
import sympy as sp

import gumsym as gs
from tests.support import near

KEPLER = gs.Model("y - c*sin(y) = a", solve_for={"y": 1})
INPUTS = {"a": gs.normal(1, 0.01), "c": gs.normal(0.1, 0.001)}


def test_keplers_equation():
    result = gs.budget(KEPLER, INPUTS)
    assert (result.value, result.u) == near((1.088598, 0.010527), 5e-5)
    y, c = sp.symbols("y c")
    assert sp.simplify(KEPLER.sensitivities()["a"] - 1 / (1 - c * sp.cos(y))) == 0


def test_in_monte_carlo_and_in_a_sweep():
    assert gs.monte_carlo(KEPLER, INPUTS, trials=50_000, rng=1).u == near(0.010527, 0.02)
    assert gs.sweep(KEPLER, INPUTS, {"a": [1, math.pi]}).value == near([1.088598, math.pi], 1e-6)


@pytest.mark.parametrize("order", [1, 2])
def test_a_system_equals_its_explicit_form(order):
    inputs = {"a": gs.normal(3, 0.1), "b": gs.normal(4, 0.2)}
    implicit = gs.Model("r*cos(t) = a\nr*sin(t) = b", solve_for={"r": 4, "t": 1})
    for name in "rt":
        solved = gs.budget(implicit, inputs, output=name, order=order)
        explicit = gs.budget("r = sqrt(a^2 + b^2)\nt = atan2(b, a)", inputs, output=name, order=order)
        assert (solved.value, solved.u) == near((explicit.value, explicit.u))


@pytest.mark.parametrize(("equation", "a"), [("y^2 + 1 = a", 0), ("y^2 + 0 = a", 0), ("exp(y) = a", -1)])
def test_no_root_or_a_singular_jacobian(equation, a):
    with pytest.raises(gs.EvaluationError, match="root|singular"):
        gs.budget(gs.Model(equation, solve_for={"y": 1}), {"a": gs.normal(a, 0.1)})


def test_trials_stay_on_the_branch_of_the_estimates(quiet):
    model, inputs = gs.Model("y^3 - y = a", solve_for={"y": 0.5}), {"a": gs.normal(0.1, 0.05)}
    assert gs.monte_carlo(model, inputs, trials=20_000, rng=1).u == near(gs.budget(model, inputs).u, 0.03)


def test_the_search_does_not_leap_to_another_branch():
    a = np.linspace(-40, 40, 4001)
    swept = gs.sweep(gs.Model("tan(y) = a", solve_for={"y": 0}), {"a": gs.normal(1, 1e-3)}, {"a": a})
    assert swept.value == near(np.arctan(a), abs=1e-14)


@pytest.mark.parametrize(
    ("equation", "start", "a", "root"),
    [
        ("1e-14*(exp(y/0.02585) - 1) = a", 0, 1e-3, 0.02585 * math.log(1e11 + 1)),
        ("y^2 = a", 1, 1e30, 1e15),
        ("y^3 - 2*y = a", 0.85, 5, 2.0945514815),  # Wallis's equation
    ],
)
def test_roots_far_from_the_start(equation, start, a, root):
    assert gs.budget(gs.Model(equation, solve_for={"y": start}), {"a": gs.normal(a, a / 1000)}).value == near(root)


def test_a_law_is_solved_as_it_is_usually_written():
    model = gs.Model("R = R0*(1 + A*t + B*t^2)", solve_for={"t": 20})
    result = gs.budget(model, {"R": gs.normal(138.5055, 0.001), "R0": 100, "A": 3.9083e-3, "B": -5.775e-7})
    assert (result.name, result.value, result.u) == ("t", near(100), near(0.001 / 0.37928))
