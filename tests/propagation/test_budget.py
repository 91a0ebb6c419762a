import json
import math

import GTC
import pytest
import uncertainties
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from uncertainties import umath

import gumsym as gs
from tests.support import codes, near

figures = st.tuples(st.floats(0.5, 3), st.floats(1e-4, 1e-2), st.integers(2, 50))


@given(st.tuples(figures, figures, figures))
def test_u_and_dof_against_gtc(given):
    a, b, c = (GTC.ureal(*figure) for figure in given)
    peer = a * GTC.exp(b) / c + GTC.sin(a)
    result = gs.budget("y = a*exp(b)/c + sin(a)", {n: gs.normal(x, u, dof=dof) for n, (x, u, dof) in zip("abc", given)})
    assert (result.value, result.u, result.dof) == near((peer.x, peer.u, peer.df))
    assert result.U == near(peer.u * stats.t.ppf(0.975, peer.df), 1e-8)


@given(figures, figures, st.floats(-0.95, 0.95))
def test_correlated_u_against_uncertainties(first, second, r):
    a, b = uncertainties.correlated_values_norm([first[:2], second[:2]], [[1, r], [r, 1]])
    inputs = gs.correlate({"a": gs.normal(*first[:2]), "b": gs.normal(*second[:2])}, {("a", "b"): r})
    result = gs.budget("y = a*sqrt(b)", inputs)
    assert result.u == near((a * umath.sqrt(b)).std_dev)
    assert sum(row.share for row in result.rows) == near(1)


def test_rows_and_correlation_terms():
    inputs = gs.correlate({"a": gs.normal(1, 3, label="first"), "b": gs.normal(1, 1, type="A")}, {("a", "b"): 0.5})
    result = gs.budget("y = a - b", inputs)  # u² = 9 + 1 - 3
    assert [(row.contribution, row.share) for row in result.rows] == [near((3, 7.5 / 7)), near((-1, -0.5 / 7))]
    assert [(term.r, term.share) for term in result.correlation_terms] == [near((0.5, -3 / 7))]
    assert {key: total.u for key, total in result.subtotals().items()} == near({"A": 1, "B": 3})
    assert list(result.subtotals("label")) == ["first", "b"]
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["dof"] is None


def test_dof_are_traced_to_the_sources():
    x = gs.normal(1, 0.1, dof=6)
    copy = gs.budget("y = x", {"x": x})
    for result in (
        gs.budget("y = 2*x", {"x": x}),
        gs.budget("y = p + q", {"p": x, "q": x}),
        gs.budget("y = p + q", {"p": copy, "q": copy}),
    ):
        assert (result.u, result.dof) == near((0.2, 6))


def test_nearly_cancelling_inputs_keep_a_sane_k(quiet):
    inputs = gs.correlate({"a": gs.normal(0, 1, dof=5), "b": gs.normal(0, 1.2, dof=5)}, {("a", "b"): 0.99})
    result = gs.budget("y = a - b", inputs)
    assert (result.dof, codes(result)) == (1, {"correlated-dof"})


def test_coverage_options():
    inputs = {"x": gs.normal(0, 1, dof=16.7)}
    truncated = gs.budget("y = x", inputs, p=0.99, truncate_dof=True)
    assert (truncated.k, truncated.dof) == near((2.92, 16.7), 1e-3)  # GUM table G.2
    fixed = gs.budget("y = x", inputs, k=2)
    assert (fixed.p, fixed.interval) == (None, (-2, 2))
    with pytest.raises(gs.InputError, match="not both"):
        gs.budget("y = x", inputs, k=2, p=0.95)


def test_exact_inputs_need_no_derivative():
    result = gs.budget("y = x + sqrt(z)", {"x": gs.normal(5, 0.2), "z": gs.normal(0, 0)})
    assert (result.value, result.u) == (5, 0.2)
    result = gs.budget("y = x**n", {"x": gs.normal(-2, 0.1), "n": 3})
    assert (result.value, result.u) == near((-8, 1.2))


@pytest.mark.parametrize("u", [1e-300, 1e-200, 1e200, 1e300])
def test_the_whole_range_of_floats(u):
    result = gs.budget("y = a + b", {"a": gs.normal(0, u, dof=5), "b": gs.normal(0, u, dof=5)})
    assert (result.u, result.dof) == near((u * math.sqrt(2), 10))
    assert gs.monte_carlo("y = 2*a", {"a": gs.normal(0, u)}, trials=20_000, rng=1).u == near(2 * u, 0.02)
    assert gs.sweep("y = 2*a", {"a": gs.normal(0, u, dof=5)}, {"a": [0, u]}).u == near([2 * u] * 2)


def test_overflow_on_the_way():
    result = gs.budget("y = 1/(exp(x) - 1)", {"x": gs.normal(400, 0.01)})
    assert (result.value, result.u) == near((1.91517e-174, 1.91517e-176), 1e-5)
    assert gs.budget("y = exp(x)/exp(x - 1)*x", {"x": gs.normal(800, 1)}).u == near(math.e)


@pytest.mark.parametrize(
    ("model", "inputs", "error", "message"),
    [
        ("y = mass*2", {"mas": 1}, gs.InputError, "'mass'.*'mas'"),
        ("y = log(x)", {"x": gs.normal(-1, 0.1)}, gs.EvaluationError, "x = -1"),
        ("y = 1/x", {"x": gs.normal(0, 0.1)}, gs.EvaluationError, "x = 0"),
        ("y = x", {"x": [1, 2]}, gs.InputError, "readings"),
        ("y = Abs(x)", {"x": gs.normal(0, 1)}, gs.EvaluationError, "'x'.*monte_carlo"),
        (
            "y = sqrt(a^2 + b^2)",
            {"a": gs.normal(0, 1), "b": gs.normal(0, 1)},
            gs.EvaluationError,
            "'a' and 'b'.*monte_carlo",
        ),
    ],
)
def test_errors_name_the_input(model, inputs, error, message):
    with pytest.raises(error, match=message):
        gs.budget(model, inputs)


def test_a_simulation_is_no_input():
    with pytest.raises(gs.InputError, match="pass the budget"):
        gs.budget("y = x", {"x": gs.monte_carlo("y = x", {"x": gs.normal(1, 1)}, trials=5000, rng=1)})


def test_an_input_given_twice():
    import sympy

    with pytest.raises(gs.InputError, match="'x' is given twice"):
        gs.budget("y = x", {"x": gs.normal(1, 1), sympy.Symbol("x"): gs.normal(1, 1)})


@pytest.mark.parametrize(
    ("inputs", "U"),
    [
        ([gs.rectangular(0, 1)], 0.95),
        ([gs.rectangular(0, 1), gs.rectangular(0, 1)], 2 * (1 - 0.05**0.5)),
        ([gs.rectangular(0, 3**0.5) for _ in range(4)], 2 * 3**0.5 * (2 - 0.6**0.25)),  # JCGM 101 annex E
        ([gs.student_t(0, 1, 1), gs.student_t(0, 2, 1)], 3 * math.tan(0.475 * math.pi)),
        ([gs.normal(0, 3), gs.normal(0, 4)], 5 * 1.959964),
    ],
)
def test_convolution_against_closed_forms(inputs, U):
    named = dict(zip("abcd", inputs))
    assert gs.budget("y = " + " + ".join(named), named, coverage="convolution").U == near(U, 3e-4)


def test_convolution_on_the_calliper_of_ea_4_02():
    inputs = {"a": gs.rectangular(0, 0.025), "b": gs.rectangular(0, 0.05)}
    assert gs.budget("y = a + b", inputs, coverage="convolution").k == near(1.83, 3e-3)
    with pytest.raises(gs.InputError, match="independent"):
        gs.budget("y = a + b", gs.correlate(inputs, {("a", "b"): 0.5}), coverage="convolution")


@pytest.mark.parametrize("order", [1, 2])
@pytest.mark.parametrize("term", ["sqrt(2*g*z)", "sqrt(z*g*c)", "z^g", "sqrt(sin(z)/g)", "g*z^0.3"])
def test_an_exact_zero_ends_its_product(term, order):
    result = gs.budget(f"y = c + {term}", {"c": gs.normal(5, 0.2), "g": gs.normal(2, 0.1), "z": 0}, order=order)
    assert (result.value, result.u, result.sensitivities["g"]) == (5, near(0.2), 0)


def test_an_exact_zero_hides_no_undefined_factor():
    with pytest.raises(gs.EvaluationError, match="undefined"):
        gs.budget("y = z*sqrt(x)", {"x": gs.normal(-1, 0.1), "z": 0})


def test_what_is_left_of_a_perfect_cancellation(quiet):
    inputs = gs.correlate({"a": gs.normal(1, 1), "b": gs.normal(1, 1), "c": gs.normal(0, 1e-9)}, {("a", "b"): 1})
    assert gs.budget("y = a - b + c", inputs).u == near(1e-9)


@pytest.mark.parametrize(
    ("text", "r", "value"),
    [
        ("Piecewise((1, r <= 0.1), (2, True))", 0.1, 1),
        ("Piecewise((1, r - 0.1 == 0), (2, r == 1))", 0.1, 1),
        ("floor(10*r)", 0.3, 3),
        ("ceiling(10*r)", 0.1, 1),
    ],
)
def test_higher_precision_takes_the_same_branch(text, r, value):
    assert gs.budget(f"y = {text}", {"r": r}).value == value
    assert gs.budget(f"y = {text} + exp(-x)", {"r": r, "x": 500}).value == value


def test_equal_lengths_in_two_units_are_equal():
    inputs = {"a": gs.constant(700, unit="mm"), "b": gs.constant(0.7, unit="m")}
    assert gs.budget("y = Piecewise((1, a <= b), (2, True))", inputs).value == 1


@pytest.mark.parametrize("t", [0, gs.normal(0, 0.1)])
def test_an_exact_exponent_of_zero(t):
    result = gs.budget("y = a*t^(n - 1)", {"a": gs.normal(3, 0.1), "t": t, "n": 1})
    assert (result.value, result.u) == (3, 0.1)


def test_nothing_is_left_over_from_zero():
    with pytest.raises(gs.EvaluationError, match="undefined"):
        gs.budget("y = Mod(b, c)", {"b": gs.normal(0.37, 0.01), "c": 0})
