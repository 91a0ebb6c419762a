"""A fit is right, or says why not."""

import numpy as np
import pytest

import gumsym as gs
from tests.support import codes, near

pytestmark = pytest.mark.usefixtures("quiet")
X = np.linspace(1, 10, 60)
NOISE = np.random.default_rng(4).normal(size=60)
NOISY, COUNTS = X + 0.1 * NOISE, np.random.default_rng(1).poisson(10 + X)


def said(result):
    return " ".join(map(str, result.notices))


@pytest.mark.parametrize(
    ("x", "y", "u", "words"),
    [
        (X, NOISY + 0.02 * X**2, None, "bend with x"),
        (X, NOISY + 0.3 * np.sin(5 * X), None, "Neighbouring residuals"),
        (X, X + 0.01 * X**2 * NOISE, None, "scatter of the residuals changes with x"),
        (X, NOISY, {"y": 0.05}, "χ²"),
        (X, NOISY + (np.arange(60) == 20), None, "Point 21 "),
        ([*X, 1000], [*NOISY, 1000], None, "Point 61 "),
        (X, 2 * X, None, "exactly on the curve"),
        (X, NOISY, {"x": 0.001}, "do not explain the residuals"),
        (X, NOISY, {"y": 0.01 * np.eye(60) + 0.05**2 * np.outer(NOISY, NOISY)}, "Peelle"),
        (X + 2 * NOISE, X + 2 * NOISE[::-1], {"x": 2, "y": 2}, "large beside its range"),
        (X + NOISE, X + 2 * NOISE[::-1], {"x": 1}, "flatten the curve"),
        (X, COUNTS, {"y": np.sqrt(COUNTS)}, "follows its own reading"),
        (X, [gs.readings([y - 0.1, y + 0.1]) for y in NOISY], None, "about 1 dof each"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_a_fault_is_named_and_handed_on(x, y, u, words):
    found = gs.fit("y = a + b*x", {"x": x, "y": y}, u=u)
    assert words in said(found)
    assert words in said(found.predict(5))
    assert words in said(gs.budget("z = 2*b", {"b": found.parameters["b"]}))


@pytest.mark.parametrize(
    "u", [None, {"y": 0.1}, {"x": 0.05, "y": 0.1}, {"y": 0.01 * np.eye(20) + 0.05**2 * np.outer(X[::3], X[::3])}]
)
def test_sound_fits_seldom_have_a_notice(u):
    """At the 2 % that the levels add up to, more than 3 in 25 would come about once in a thousand times."""
    rng, x = np.random.default_rng(1), X[::3]
    notices = 0
    for _ in range(25):
        y = x - 0.03 * x**2 + rng.normal(0, 0.1, 20)
        observed = x + rng.normal(0, (u or {}).get("x", 0), 20)
        notices += bool(gs.fit("y = a + b*x + c*x^2", {"x": observed, "y": y}, u=u).notices)
    assert notices <= 3


def test_a_notice_is_issued_once():
    with pytest.warns(gs.GumsymWarning, match="poor-fit") as caught:
        gs.fit("y = a + b*x", {"x": X, "y": NOISY + 0.02 * X**2}).predict(5)
    assert len(caught) == 1


def test_only_the_skewed_parameter_is_doubted():
    x, y = X[::6], X[::6] + 2 * NOISE[::6]
    found = gs.fit("y = a + x/w", {"x": x, "y": y}, start={"w": 1})
    assert [codes(item) for item in found.parameters.values()] == [set(), {"skewed-parameter"}]
    assert codes(gs.fit("y = a + x/w", {"x": X, "y": NOISY}, start={"w": 1})) == set()


def test_a_slope_that_the_errors_of_x_leave_open():
    data = {"x": (X + 2 * NOISE)[::6], "y": X[::6]}
    assert "skewed-parameter" in codes(gs.fit("y = a + b*x", data, u={"x": 2, "y": 0.1}).parameters["b"])


def test_many_points_do_not_average_out_a_bend():
    rng, x = np.random.default_rng(1), np.linspace(-1, 1, 5000)
    data = {"x": x + rng.normal(0, 0.05, len(x)), "y": x**2 + rng.normal(0, 0.1, len(x))}
    assert "biases it" in said(gs.fit("y = a + c*x^2", data, u={"x": 0.05, "y": 0.1}))
    few = {name: column[::200] for name, column in data.items()}
    assert said(gs.fit("y = a + c*x^2", few, u={"x": 0.05, "y": 0.1})) == ""


def test_extrapolation():
    found = gs.fit("y = a + b*x", {"x": X, "y": NOISY})
    outside = [found.predict(11), found.predict(0), found.invert(30.0)]
    assert [codes(item) for item in (*outside, found.predict(10))] == [{"extrapolation"}] * 3 + [set()]


def test_a_combination_of_predictors_that_no_point_has():
    found = gs.fit("y = a + b*x + c*z", {"x": X, "z": X + np.cos(X**2), "y": NOISY})
    assert (codes(found.predict({"x": 2, "z": 9})), codes(found.predict({"x": 9, "z": 9}))) == (
        {"extrapolation"},
        set(),
    )


def test_several_inverses():
    found = gs.fit("y = a + b*x + c*x^2", {"x": X, "y": (X - 5) ** 2}, u={"y": 0.01})
    first, chosen = found.invert(4.0), found.invert(4.0, near=8)
    assert (first.value, codes(first), chosen.value, codes(chosen)) == (near(3), {"several-inverses"}, near(7), set())
    assert found.invert(20.25).value == near(9.5)
    with pytest.raises(gs.InputError, match="does not reach"):
        found.invert(-1.0)


def test_a_reading_beside_a_fitted_kink():
    found = gs.fit("y = a + b*max(x - c, 0)", {"x": X, "y": np.maximum(X - 4.07, 0)}, u={"y": 0.1}, start={"c": 5})
    assert (codes(found.predict(4.06)), codes(found.predict(8))) == ({"near-kink"}, set())


def test_angles_that_may_have_lost_a_turn():
    scattered = (100 * X + 90 * NOISE) % 360
    assert "count of turns" in said(gs.fit("y = a + b*x", {"x": X, "y": scattered}, period=360))
    assert "give period=360" in said(gs.fit("y = a + b*x", {"x": X, "y": scattered}, units={"y": "deg"}))


@pytest.mark.parametrize(
    ("equation", "changes", "message"),
    [
        ("y = a + b*x + c*(2*x)", {}, "cannot tell 'b' and 'c' apart"),
        ("y = a*exp(x/9 + b)", {"start": {"b": 0}}, "cannot tell 'a' and 'b' apart"),
        ("y = a*x + b*max(x - 20, 0)", {}, "does not depend on 'b'"),
        ("y = c + a*exp(-x/t)", {"start": {"t": 3}, "data": {"x": X, "y": X + 0.01 * X**2}}, "did not converge"),
        ("y = a*exp(b*x)", {}, "start={'b'"),
        ("y = a*x", {"start": {"b": 1}}, "start names 'b'"),
        ("y = a + b*X", {}, "none of 'a', 'b' and 'X' is a column"),
        ("Y = a*x", {}, "no column 'Y'"),
        ("y = x", {}, "from 1 to 200 parameters"),
        ("y*x = a", {}, "left side"),
        ("y = a*(x - mean(x))", {}, "no sum or mean"),
        ("y = a*log(x - 2)", {}, "point 1 "),
        ("y = a + b*x", {"data": {"x": [1, 2], "y": [1, 2]}}, "at least 3 points"),
        ("y = a*x", {"data": {"x": [1, 2, 3], "y": [1, 2]}}, "'x' has 3"),
        ("y = a*x", {"data": {"x": [1, 2, 3], "y": [1, np.nan, 2]}}, r"y\[1\] must be a real number"),
        ("y = a*x", {"data": [1, 2, 3]}, "data must map names"),
        ("y = a*x", {"u": {"y": -1}}, "must not be negative"),
        ("y = a*x", {"u": {"y": [0, *X[1:]]}}, "point 1 has no uncertainty"),
        ("y = a*x", {"u": {"y": 1.1 * np.ones((60, 60)) - 0.2 * np.eye(60)}}, "no covariance matrix"),
        ("y = a*x", {"u": {"y": np.tri(60)}}, "symmetric"),
        ("y = a*x", {"u": {"y": 1}, "data": {"x": [1, 2], "y": [gs.normal(1, 1)] * 2}}, "leave out u"),
    ],
)
def test_refusals(equation, changes, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.fit(equation, **{"data": {"x": X, "y": NOISY}, **changes})


def test_a_reading_needs_an_uncertainty():
    found = gs.fit("y = b*x", {"x": [1, 2], "y": [1, 2]}, u={"y": [0.1, 0.2]})
    with pytest.raises(gs.InputError, match="how a new reading scatters"):
        found.invert(1.5)
    assert found.invert(1.5, u=0.05).u == near(np.hypot(0.05, 1.5 * 0.1 / 2**0.5))
