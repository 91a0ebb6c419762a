import math
import pickle

import pytest
import sympy as sp

import gumsym as gs
from tests.support import near

x, a, b = sp.symbols("x a b")


@pytest.mark.parametrize("name", ["E", "I", "S", "N", "Q", "e", "beta", "gamma", "lambda", "u_x", "δθ", "Δt", "масса"])
def test_any_identifier_is_a_variable(name):
    for model in (f"y = {name}*other", sp.Symbol(name) * sp.Symbol("other")):
        result = gs.budget(model, {name: gs.normal(3, 0.1), "other": gs.normal(2, 0.1)})
        assert (result.value, result.u) == near((6, 0.36056), 2e-5)


def test_symbols_match_by_name_and_formulas_use_the_callers():
    real = sp.Symbol("x", real=True)
    assert gs.budget(3 * real, {"x": gs.normal(1, 0.1)}).u == near(0.3)
    assert gs.Model(real**3).sensitivities() == {"x": 3 * real**2}


@pytest.mark.parametrize("model", [1.0000000000000002 * x, "y = 1.0000000000000002*x"])
def test_constants_keep_all_their_digits(model):
    assert gs.budget(model, {"x": gs.normal(1, 0.1)}).value == 1.0000000000000002


@pytest.mark.parametrize(
    "equations", ["z = 2*s\ns = a + b", ["z = 2*s", sp.Eq(sp.Symbol("s"), a + b)], {"z": "2*s", "s": a + b}]
)
def test_equations_in_any_form_and_order(equations):
    model = gs.Model(equations)
    assert (set(model.inputs), model.outputs) == ({"a", "b"}, ("z", "s"))
    assert gs.budget(model, {a: gs.normal(1, 3), b: gs.normal(2, 4)}, output="z").u == near(10)


def test_a_bare_expression_gets_a_free_name():
    assert gs.Model(2 * x).outputs == ("y",)
    assert gs.Model(2 * sp.Symbol("y")).outputs == ("y_",)


def test_formulas_are_those_of_the_textbook():
    m1, m0 = sp.symbols("m1 m0")
    model = gs.Model("W = 100*(m1/m0 - 1) + dW")
    assert model.sensitivities() == {"m1": 100 / m0, "m0": -100 * m1 / m0**2, "dW": 1}
    u_a, u_b = sp.Symbol("u(a)"), sp.Symbol("u(b)")
    assert gs.Model(a * b).variance_formula() == b**2 * u_a**2 + a**2 * u_b**2


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x^2", -9),
        ("2^x^2", 512),
        ("2**-x", 1 / 8),
        ("12/x/2", 2),
        ("x − 1·2", 1),
        ("log10(1000)*x", 9),
        ("pi*x", 3 * math.pi),
        ("Piecewise((x, x < 0), (2*x, x < 5), (0, True))", 6),
        ("max(1, x, 2)", 3),
        ("hypot(x, 4)", 5),
    ],
)
def test_text_means_what_it_does_on_paper(text, value):
    assert gs.budget(f"y = {text}", {"x": gs.normal(3, 1e-6)}).value == near(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("y = a + * b", "column 9"),
        ("y = 2 x", "product"),
        ("y = sinn(x)", "'sin'"),
        ("y = 1,5*x", "point"),
        ("y = 9**9**9", "range of floats"),
        ("y = __import__('os')", "column"),
        ("a = b\nb = a", "cycle"),
        ("y = x\ny = 2*x", "twice"),
        ("", "no equations"),
        ("x^2 = a", "solve_for"),
        pytest.param("y = " + "(" * 5000 + "x" + ")" * 5000, "nested", id="deep"),
        pytest.param("y = x" + " + x" * 300_000, "limit", id="long"),
    ],
)
def test_bad_text_is_refused_with_its_cause(text, message):
    with pytest.raises(gs.ModelError, match=message):
        gs.Model(text)


def test_nothing_recurses_on_a_thousand_nested_equations():
    model = gs.Model(["y0 = x", *(f"y{i + 1} = y{i}*1.001 + 0*sin(y{i})" for i in range(1500))])
    model = pickle.loads(pickle.dumps(model))
    assert gs.budget(model, {"x": gs.normal(1, 0.1)}).u == near(0.1 * 1.001**1500)


def test_deeply_shared_expressions_take_linear_time():
    expression = x
    for _ in range(200):
        expression = sp.Add(expression, sp.Mul(sp.Rational(1, 100), expression, evaluate=False), evaluate=False)
    assert gs.budget(expression, {x: gs.normal(1, 0.1)}).u == near(0.1 * 1.01**200)
