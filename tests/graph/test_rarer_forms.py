"""Forms that a model seldom takes, against closed forms and NumPy."""

import math
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pint
import pytest
import sympy as sp
from sympy.physics import units as physics

import gumsym as gs
from tests.support import codes, near

N = gs.normal
x = sp.Symbol("x")


@pytest.mark.parametrize(
    ("function", "value", "slope"),
    [
        (lambda x: x // 2 + x, 3.5, 1),
        (lambda x: 8 // x * x, 7.5, 3),
        (lambda x: +x * x.conj(), 6.25, 5),
        (lambda x: np.where(x != 0, 1 / x, np.nan), 0.4, -0.16),
        (lambda x: np.where((x > 1) & (x < 2), x, -3 * x), -7.5, -3),
        (lambda x: np.clip(x, None, 2) * x, 5, 2),
    ],
)
def test_traced_operators(function, value, slope):
    result = gs.budget(function, {"x": N(2.5, 0.001)})
    assert (result.value, result.sensitivities["x"]) == near((value, slope), 1e-14)


def test_a_function_that_holds_a_constant_of_pint():
    g = pint.Quantity(9.81, "m/s^2")
    result = gs.budget(lambda m: m * g, {"m": N(500, 1, unit="g")}).to("N")
    assert (result.value, result.u) == near((4.905, 0.00981))


def test_a_function_that_holds_a_complex_quantity():
    gain = gs.complex_normal(3 + 4j, 0.01)
    result = gs.budget(lambda x: abs(gain * x), {"x": N(2, 0.003)})
    assert (result.value, result.u) == near((10, 0.025))


@pytest.mark.parametrize(
    ("formula", "value", "slope"),
    [
        (x * sp.EulerGamma, 2 * np.euler_gamma, np.euler_gamma),
        (sp.exp_polar(x), math.exp(2), math.exp(2)),
        (sp.Piecewise((x**2, sp.Ne(x, 0)), (1, True)), 4, 4),
        (sp.Piecewise((3 * x, sp.Lt(x, sp.oo, evaluate=False)), (0, True), evaluate=False), 6, 3),
        (x + sp.SingularityFunction(x, 1, -1), 2, 1),
        (sp.Mul(x, physics.kilo, evaluate=False), 2000, 1000),
        ("Piecewise((x, ~(x < 1)), (0, True))", 2, 1),
    ],
    ids=str,
)
def test_forms_of_sympy_and_text(formula, value, slope):
    result = gs.budget(formula, {"x": N(2, 0.001)})
    assert (result.value, result.sensitivities["x"]) == near((value, slope))


@pytest.mark.parametrize("number", [3, 0.25, Fraction(1, 3), Decimal("0.1"), 3 + 4j])
def test_a_plain_number_in_a_mapping_of_equations(number):
    result = gs.budget({"c": number, "y": "Abs(c)*x"}, {"x": N(2, 0.1)})
    assert result.u == near(0.1 * float(abs(number)))


def test_a_constant_beyond_the_floats():
    result = gs.budget(x**2 * sp.Integer(10) ** 400, {x: N(1e-200, 1e-203)})
    assert (result.value, result.u) == near((1, 0.002))


def test_a_function_of_sympy_where_floats_are_too_coarse():
    result = gs.budget((sp.Si(x) + 10**17) - 10**17 + sp.airyai(x), {x: N(2, 1e-3)})
    assert result.value == near(float(mpmath.si(2) + mpmath.airyai(2)))


FIRST, SECOND = np.array([[1.0, 2], [3, 5]]), np.array([[2.0, -1], [4, 7]])
A, B = sp.MatrixSymbol("A", 2, 2), sp.MatrixSymbol("B", 2, 2)


@pytest.mark.parametrize(
    ("formula", "in_numpy"),
    [
        (A.T * B, lambda a: a.T @ SECOND),
        (A - 2 * B, lambda a: a - 2 * SECOND),
        (sp.HadamardProduct(A, B), lambda a: a * SECOND),
        (A * B + sp.Identity(2), lambda a: a @ SECOND + np.eye(2)),
        (sp.Trace(A * B) * B, lambda a: np.trace(a @ SECOND) * SECOND),
        (sp.matrices.expressions.matexpr.MatrixElement(A * B, 0, 1) * B, lambda a: (a @ SECOND)[0, 1] * SECOND),
    ],
    ids=["transpose", "difference", "by entry", "identity", "trace", "entry"],
)
def test_matrices(formula, in_numpy, quiet):
    """Each is linear in A, so a step of 1 in its uncertain entry gives the slopes."""
    given = [[1, N(2, 0.1)], [3, 5]]
    found = gs.budget({"M": formula}, {A: given, B: SECOND}, output="M")
    slopes = in_numpy(FIRST + np.array([[0, 1], [0, 0]])) - in_numpy(FIRST)
    assert [entry.value for entry in found.flat] == near(list(in_numpy(FIRST).flat))
    assert [entry.u for entry in found.flat] == near(list(0.1 * np.abs(slopes).ravel()))


def test_a_matrix_from_pandas_and_a_column_from_numpy():
    v = sp.MatrixSymbol("v", 2, 1)
    inputs = {A: pd.DataFrame(FIRST, columns=["p", "q"]), v: np.array([[N(1, 0.1)], [N(1, 0.1)]])}
    assert [entry.value for entry in gs.budget({"w": A * v}, inputs, output="w")] == near([3, 8])


def test_a_large_determinant_beyond_the_floats():
    M = sp.MatrixSymbol("M", 5, 5)
    matrix = (1e-80 * (np.eye(5) + 1)).tolist()
    result = gs.budget(sp.Determinant(M) / x**5, {M: matrix, x: N(1e-80, 1e-84)})
    assert (result.value, result.u) == near((6, 30e-4))


def test_equations_and_the_variance_with_covariances():
    a, b, y = sp.symbols("a b y")
    model = gs.Model("y = a*b")
    assert model.equations == (sp.Eq(y, a * b),)
    figures = {"a": 2, "b": 3, "u(a)": 5, "u(b)": 7, "u(a, b)": 11}
    formula = model.variance_formula(correlated=True)
    assert formula.subs({s: figures[s.name] for s in formula.free_symbols}) == 15**2 + 14**2 + 2 * 6 * 11


def test_nested_branches_are_written_as_one_piecewise():
    model = gs.Model("y = Piecewise((x, x < 0), (x^2, x < 1), (x^3, True))")
    assert [model.equations[0].rhs.subs(x, at) for at in (-2, 0.5, 2)] == [-2, 0.25, 8]


def test_a_formula_too_large_to_write_still_has_its_numbers():
    def iterated(x):
        for _ in range(300):
            x = np.cos(x) / 2 + x / 2
        return x

    model = gs.Model(iterated)
    assert gs.budget(model, {"x": 1}).value == near(0.7390851332151607)
    with pytest.raises(gs.ModelError, match="too large or too deeply nested"):
        model.sensitivities()


def test_a_black_box_counts_the_trials_without_a_real_value(quiet):
    def root(x):
        return float(x) ** 0.5

    result = gs.monte_carlo(root, {"x": gs.rectangular(limits=(-0.02, 0.98))}, trials=5000, rng=1)
    assert result.invalid == near(100, abs=40)
    assert codes(result) == {"outside-domain"}
