import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gumsym as gs
from tests.support import codes, near, users_registry

pytestmark = pytest.mark.usefixtures("quiet")
N = gs.normal
MODELS = [
    gs.Model("y = a*b/c", units={"y": "mm"}),
    gs.Model("y = sqrt(a^2 + (b*c*a)^2)"),
    gs.Model("y + b*a*sin(y/a)/10 = a*c", solve_for={"y": 1}, units={"y": "m"}),
]


def inputs(value, u):
    a = N(value, u, dof=4, unit="m").plus(gs.accuracy(0.1, of_reading=0.01), gs.rectangular(0, 3, unit="mm"))
    return gs.correlate({"a": a, "b": N(2, 0.02), "c": N(3, 0.01, dof=9)}, {("b", "c"): 0.4})


@given(st.sampled_from(MODELS), st.lists(st.tuples(st.floats(0.5, 50), st.floats(0, 0.05)), min_size=1, max_size=4))
def test_each_row_equals_its_budget(model, rows):
    values, spreads = zip(*rows)
    swept = gs.sweep(model, inputs(1, 0.1), {"a": values}, u={"a": spreads})
    for at, row in enumerate(rows):
        own = gs.budget(model, inputs(*row))
        assert [getattr(swept, key)[at] for key in ("value", "u", "dof", "k", "U")] == near(
            [own.value, own.u, own.dof, own.k, own.U], 1e-8
        )
        assert swept.shares["a"][at] == near(sum(line.share for line in own.rows if line.name == "a"), 1e-8)


def test_many_rows_equal_their_budgets():
    values = np.linspace(0.5, 50, 40_000)
    swept = gs.sweep(MODELS[0], inputs(1, 0.1), {"a": values})
    for at in range(5, 40_000, 3999):
        assert swept.U[at] == near(gs.budget(MODELS[0], inputs(values[at], 0.1)).U)


@pytest.mark.parametrize(
    "x",
    [
        gs.accuracy(1, of_reading=0.005),
        gs.rectangular(0, relative=0.005),
        gs.constant(1).plus(gs.rectangular(0, relative=0.005)),
    ],
)
def test_limits_follow_the_reading(x):
    assert gs.sweep("y = x", {"x": x}, {"x": [2, 20, -200]}).u * math.sqrt(3) == near([0.01, 0.1, 1.0])


def test_broadcasting_and_dataframes():
    swept = gs.sweep("y = a*b", {"a": N(1, 0.1)}, {"a": [[1], [2]], "b": [1, 2, 3]})
    assert swept.u == near(np.array([[0.1, 0.2, 0.3]] * 2))
    frame = gs.sweep("y = a*b", {"a": N(1, 0.1)}, pd.DataFrame({"a": [1, 2], "b": [3, 4]})).to_dataframe()
    assert (list(frame["value"]), list(frame["share(a)"])) == ([3, 8], near([1, 1]))


def test_failed_rows_are_flagged_and_the_others_stand():
    swept = gs.sweep("y = log(x) + Abs(x - 2)", {"x": N(1, 0.001)}, {"x": [0.5, -1, math.nan, 2, -5, 4]})
    assert swept.valid.tolist() == [True, False, False, False, False, True]
    assert [
        "log" in swept.reasons[1],
        "finite" in swept.reasons[2],
        "kink" in swept.reasons[3],
        "log" in swept.reasons[4],
    ] == [True] * 4
    assert (swept.value[5], codes(swept)) == (near(math.log(4) + 2), {"failed-rows"})
    assert np.isnan(swept.U[1:5]).all()


def test_rows_beyond_the_range_of_floats():
    swept = gs.sweep("y = 1/(exp(x) - 1)", {"x": N(1, 0.01)}, {"x": [1, 400, 500]})
    assert swept.u[1:] == near([0.01 * math.exp(-400), 0.01 * math.exp(-500)])


@pytest.mark.parametrize(
    ("text", "worst", "code"), [("x^2", 0, "zero-uncertainty"), ("x^2", 0.1, "nonlinear"), ("Abs(x)", 0.1, "near-kink")]
)
def test_one_doubtful_row_among_many_is_found(text, worst, code):
    values = np.linspace(5, 10, 30_000)
    assert not gs.sweep(f"y = {text}", {"x": N(1, 0.1)}, {"x": values}).notices
    values[20_123] = worst
    assert code in codes(gs.sweep(f"y = {text}", {"x": N(1, 0.1)}, {"x": values}))


@pytest.mark.parametrize(
    ("values", "message"),
    [({"xx": [1]}, "'x'"), ({"x": ["a"]}, "real numbers"), ({}, "empty"), ({"x": [1, 2], "z": [1, 2, 3]}, "broadcast")],
)
def test_bad_rows_are_refused(values, message):
    with pytest.raises(gs.InputError, match=message):
        gs.sweep("y = x*z", {"x": N(1, 0.1), "z": 1}, values)


def test_each_row_on_a_kink_has_its_own_verdict():
    swept = gs.sweep("y = Abs(p)*q", {"p": N(1, 0.1), "q": N(1, 0.1)}, {"p": 0, "q": [0, 1, 1]}, u={"p": [0.1, 0.1, 0]})
    assert swept.valid.tolist() == [True, False, True]


def test_rows_that_cancel_are_right_or_flagged():
    model, inputs = "y = (1 - cos(p))/p^2*q", {"q": N(1, 0.01)}
    assert gs.sweep(model, inputs, {"p": [1e-9, 1e-8, 2e-9] * 1000}).value == near([0.5] * 3000)
    many = gs.sweep(model, inputs, {"p": np.linspace(1e-9, 2e-9, 2100)})
    assert many.value[many.valid] == near([0.5] * 2000)


def test_rows_as_pint_quantities_and_as_durations():
    own, inputs = users_registry(), {"x": gs.normal(1, 0.1, unit="deg")}
    durations = np.array([1500], "timedelta64[ms]")
    assert gs.sweep("y = x", inputs, {"x": [1 * own.deg, 120 * own.arcmin]}).value == near([1, 2])
    with pytest.raises(gs.UnitError, match="does not convert"):
        gs.sweep("y = x", inputs, {"x": durations})
    assert gs.sweep("y = x", {"x": N(1, 0.1, unit="s")}, {"x": durations}).value == near([1.5])


def test_an_exact_subtraction_needs_no_budget_for_each_row(quiet):
    f = 1e7 + np.arange(5000) * 1e-3
    assert gs.sweep("E = (f - f0)/f0", {"f": gs.normal(1e7, 1e-7), "f0": 1e7}, {"f": f}).u == near(np.full(5000, 1e-14))


def test_a_row_does_not_take_the_failure_of_another(quiet):
    inputs = {name: gs.normal(1, 0.1) for name in "ghc"}
    swept = gs.sweep("y = sqrt(g*h) + c", inputs, {"h": [0, 0, 1]}, u={"h": [0.1, 0, 0.1]})
    assert swept.valid.tolist() == [False, True, True]
