"""A model that cannot be meant gets an error that names the slip."""

import numpy as np
import pytest
import sympy as sp

import gumsym as gs
from tests.support import refusals

N = gs.normal
a, b, n, r, s, t, x = sp.symbols("a b n r s t x")
X = {"x": N(1, 0.01)}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("pi = 2*x", "pi is a constant"),
        ("y = Piecewise((x, x), (0, True))", "expected a condition"),
        ("y = (x < 1) + 2", "only be a condition of Piecewise"),
        ("y = x*1." + "3" * 5000, "this number is too long"),
        ("y = x*9.81[]", "expected a unit between the brackets"),
        ("y = x[m]", "only a number takes a unit"),
        ("y = atan2(x)", "atan2 takes 2 arguments, got 1"),
        ("y = x*(-8)^0.5", "no real value"),
        ("y = sin(x", r"'\)'"),
        ("y = x\n2*x", "needs a name"),
    ],
    ids=lambda text: text[:40],
)
def test_text(text, words):
    with pytest.raises(gs.ModelError, match=words):
        gs.Model(text)


@refusals(
    {
        "'2y' cannot name an output": lambda: gs.Model({"2y": "x"}),
        "expected one expression with no '='": lambda: gs.Model({"y": "z = x"}),
        "write an equation as Eq(a, b)": lambda: gs.Model(a == b),
        "text or a function, got None": lambda: gs.Model({"y": None}),
        "text or a function, got a < b": lambda: gs.Model(a < b),
        "a name must be text or a SymPy Symbol": lambda: gs.Model("y = x", units={1: "m"}),
        "units must be a mapping": lambda: gs.Model("y = x", units="m"),
        "must be positive, or a range": lambda: gs.Model("y = x", periods={"y": (180, -180)}),
        "must be a finite number, got None": lambda: gs.Model("y^2 = x", solve_for={"y": None}),
        "solve_for names 2 unknown(s)": lambda: gs.Model("y*z = x", solve_for={"y": 1, "z": 1}),
        "no implicit equation holds": lambda: gs.Model("y^2 = x", solve_for={"z": 1}),
        "the limit is 30": lambda: gs.Model(
            [f"y{i}^2 = x" for i in range(31)], solve_for={f"y{i}": 1 for i in range(31)}
        ),
        "go with equations": lambda: gs.Model(lambda x, y: x - y, solve_for={"y": 1}),
    }
)
def test_arguments(words, call):
    with pytest.raises(gs.ModelError, match=words):
        call()


@refusals(
    {
        "pass functions={'f': ...}": lambda: sp.Function("f")(x),
        "Limit is not a function": lambda: sp.Limit(sp.sin(x * t) / t, t, 0),
        "not a finite real number": lambda: sp.Mul(x, sp.zoo, evaluate=False),
        "needs both its limits": lambda: sp.Integral(x * t, t),
        "nested 2 deep": lambda: sp.Integral(sp.exp(x * r * s * t), (r, 0, 1), (s, 0, 1), (t, 0, 1)),
        "must be whole": lambda: sp.Sum(x**n, (n, 0, sp.Rational(5, 2))),
        "at most the power": lambda: sp.Trace(sp.MatPow(sp.ImmutableMatrix([[x, 1], [1, 0]]), 10**6)),
        "have different shapes": lambda: sp.Eq(sp.Matrix([a, b]), sp.Matrix([x, x, x]), evaluate=False),
    }
)
def test_sympy(words, call):
    with pytest.raises(gs.ModelError, match=words):
        gs.budget(call(), X)


@refusals(
    {
        "does not name its arguments": lambda: max,
        "has no named arguments": lambda: lambda *values: sum(values),
        "returns 'x', which is also an argument": lambda: lambda x: {"x": 2 * x},
        "it must return a number, an array": lambda: lambda x: [x, [x, x]],
        "which is not a finite number": lambda: lambda x: x + np.inf,
    }
)
def test_python_functions(words, call):
    with pytest.raises(gs.GumsymError, match=words):
        gs.budget(call(), X)


@refusals(
    {
        "'y' cannot be given as an input": lambda: gs.budget("y = x", X | {"y": 1}),
        "a key must be a name or a SymPy Symbol": lambda: gs.budget("y = x", {1: N(1, 0.1)}),
        "must be a mapping keyed by name": lambda: gs.budget("y = x", [N(1, 0.1)]),
        "'X[0]' is given twice": lambda: gs.budget("y = X[0]", {"X[0]": 1, "X": [N(1, 0.1)]}),
        "pass its .quantity": lambda: gs.budget("y = x", {"x": gs.consensus({"A": N(1, 1), "B": N(1.5, 1)})}),
        "order must be 1 or 2, got 3": lambda: gs.budget("y = x", X, order=3),
        "neither k nor order=2": lambda: gs.budget("y = x", X, k=2, coverage="convolution"),
        "output must name at least one": lambda: gs.budget("y = x", X, output=[]),
        "up to 300 uncertain inputs, got 301": lambda: gs.budget(
            "y = sum(X)", {"X": [N(0, 1) for _ in range(301)]}, order=2
        ),
        "rng must be a whole number": lambda: gs.monte_carlo("y = x", X, rng=-1),
        "executor must be a concurrent": lambda: gs.monte_carlo("y = x", X, executor=4),
        "u names 'z', which has no value": lambda: gs.sweep("y = x*z", X, {"x": [1, 2]}, u={"z": [1, 2]}),
        "10,000,000,000 rows": lambda: gs.sweep("y = x*z", X, {"x": np.ones(10**5), "z": np.ones((10**5, 1))}),
    }
)
def test_evaluations(words, call):
    with pytest.raises(gs.InputError, match=words):
        call()


@refusals(
    {
        "is complex, so it has no period": lambda: gs.budget(gs.Model("y = 1j*x", periods={"y": 360}), X),
        "cannot be in dB": lambda: gs.budget(gs.Model("y = 1j*x", units={"y": "dB"}), X),
        "write the unknown as x + 1j*y": lambda: gs.budget(gs.Model("y^2 = 1j*x", solve_for={"y": 1}), X),
        "'y' is complex; use monte_carlo": lambda: gs.budget("y = 1j*x", X, coverage="convolution"),
        "the Jacobian is singular": lambda: gs.budget(gs.Model("y^3 = x - 1", solve_for={"y": 0}), X),
        "no finite real value at the estimates": lambda: gs.check_coverage("y = log(x - 2)", X, rng=1),
    }
)
def test_results_that_do_not_exist(words, call):
    with pytest.raises(gs.GumsymError, match=words):
        call()
