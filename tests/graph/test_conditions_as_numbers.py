"""Python functions that count with conditions: their formulas must say what their numbers do."""

import itertools

import numpy as np
import pytest
import sympy as sp

import gumsym as gs
from tests.support import near

X, A = sp.symbols("x a")
FUNCTIONS = {
    "a factor": lambda x, a: a * x * (x > 0),
    "terms": lambda x, a: a * x + (x > 0) - (a > 0),
    "a choice of conditions": lambda x, a: np.where(np.where(x > 0, a > 0, a < -2), x, 2 * x),
    "or of a number": lambda x, a: np.where(np.where(x > 0, a > 0, 0.0), x, 2 * x),
    "a branch": lambda x, a: np.where(x > 0, a > 0, 2 * x),
    "joined": lambda x, a: np.where((x > 0) & np.where(a > 0, 1, 0), x, 2 * x),
}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_formula_and_its_slope_are_those_of_the_function(name):
    function = FUNCTIONS[name]
    model = gs.Model(function)
    formula, slope = model.equations[0].rhs, model.sensitivities()["x"]
    for x, a in itertools.product([-1.5, 1.5], [-3, -1, 1]):
        assert formula.subs({X: x, A: a}) == near(float(function(x, a)))
        assert slope.subs({X: x, A: a}) == near(float(function(x + 1, a) - function(x, a)))


def test_a_report_has_the_formula(tmp_path):
    gs.report(gs.budget(FUNCTIONS["a factor"], {"x": gs.normal(2, 0.1), "a": 3}), tmp_path / "r.txt")
    assert "a*x*Piecewise((1, x > 0), (0, True))" in (tmp_path / "r.txt").read_text("utf-8")


def test_a_formula_with_no_last_branch_has_none_added():
    assert gs.Model("y = Piecewise((x, x > 0))").equations[0].rhs == sp.Piecewise((X, X > 0))
