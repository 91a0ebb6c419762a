"""Points with declared correlations or a pooled scatter, and requests that a fit refuses."""

import math

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, near, refusals

N = gs.normal
X, Y = np.array([1.0, 2, 3, 4, 5, 6]), np.array([1.0, 2.1, 2.9, 4.1, 4.9, 6.1])
LINE, DATA = "y = a + b*x", {"x": X, "y": Y}
PLANE = {"z": [0, 1, 1, 0, 2, 1]} | DATA


@pytest.mark.parametrize("tied", [6, 3])
def test_declared_correlations_give_generalised_least_squares(tied):
    r = np.eye(6)
    r[:tied, :tied] = 0.6 ** np.abs(np.subtract.outer(range(tied), range(tied)))
    u = np.linspace(0.1, 0.3, 6)
    points = gs.correlate({f"y{i}": N(y, s) for i, (y, s) in enumerate(zip(Y, u))}, r)
    found = gs.fit(LINE, {"x": X, "y": list(points.values())}).parameters
    design, weights = np.vander(X, 2, increasing=True), np.linalg.inv(r * np.outer(u, u))
    covariance = np.linalg.inv(design.T @ weights @ design)
    assert [item.value for item in found.values()] == near(list(covariance @ design.T @ weights @ Y))
    assert gs.covariance(found) == near(covariance)


def test_a_power_law_is_read_at_zero(quiet):
    curve = gs.fit("y = c + a*x^n", {"x": X, "y": Y**2 + 3}, start={"n": 2}, u={"y": 1})
    at_zero = curve.predict(0)
    assert (at_zero.value, at_zero.u) == near((curve.parameters["c"].value, curve.parameters["c"].u))


@pytest.mark.parametrize("fitted", [lambda: gs.line_fit(X, Y), lambda: gs.fit(LINE, DATA)], ids=["line_fit", "fit"])
def test_the_textbook_interval_of_new_readings(fitted):
    line = stats.linregress(X, Y)
    s = math.sqrt(np.sum((Y - line.intercept - line.slope * X) ** 2) / 4)
    found = fitted().predict(5, readings=3)
    assert (found.u, found.dof) == near((s * math.sqrt(1 / 3 + 1 / 6 + 1.5**2 / 17.5), 4))


@pytest.mark.parametrize(
    ("model", "start", "unit"),
    [("y = sqrt(k*x)", "k", "V^2/s"), ("y = hypot(k, b*x)", "kb", "V"), ("y = b*(x - 2[s]) + k", "k", "V")],
)
def test_the_unit_of_a_parameter(model, start, unit, quiet):
    found = gs.fit(model, {"x": X, "y": Y + 1}, units={"x": "s", "y": "V"}, start=dict.fromkeys(start, 1)).parameters[
        "k"
    ]
    assert found.to(unit).value == near(found.value)


@refusals(
    {
        "must stand on the left side alone": lambda: gs.fit("log(y) = a*y + b*x", DATA),
        "may hold no uncertain quantities": lambda: gs.fit(
            gs.Model("y = a*f(x)", functions={"f": gs.interpolation([0, 9], [0, 9], u_y=0.1)}), DATA
        ),
        "one for each of the 6 points, got 2": lambda: gs.fit(LINE, DATA, u={"y": [0.1, 0.1]}),
        "a finite 6×6 covariance matrix": lambda: gs.fit(LINE, DATA, u={"y": np.eye(5)}),
        "the start of 'w'": lambda: gs.fit("y = sin(w*x)", DATA, units={"x": "s"}, start={"w": "1 kg"}),
        "a periodic response must stand alone": lambda: gs.fit("log(y) = a + b*x", DATA, period=360),
        "no slope in 'x' at point 1": lambda: gs.fit("y = a*sqrt(x - 1) + b", DATA, u={"x": 0.1, "y": 0.1}),
        "predict takes one point at a time": lambda: gs.fit(LINE, DATA).predict([1, 2]),
        "leave out u": lambda: gs.fit(LINE, DATA).invert(N(3, 0.1), u=0.1),
        "add its error with .plus()": lambda: gs.fit(LINE, DATA, u={"y": X / 10}).predict(3, readings=1),
        "at= must give all the others": lambda: gs.fit(LINE + " + c*z", PLANE, u={"y": 0.1}).invert(3),
        "a value for each of 'x' and 'z'": lambda: gs.fit(LINE + " + c*z", PLANE, u={"y": 0.1}).predict({"x": 3}),
        "does not reach that value": lambda: gs.fit("log(y) = a + b*log(x)", DATA).invert(-1),
        "with no k": lambda: gs.interpolation([0, 1], [0, 1], U_y=np.eye(2), k=2),
    }
)
def test_what_is_refused(words, call, quiet):
    with pytest.raises(gs.GumsymError, match=words):
        call()


@pytest.mark.parametrize(("pooled_sd", "found"), [(0.15, set()), (0.02, {"poor-fit"})])
def test_a_pooled_scatter_is_tested_by_f(pooled_sd, found, quiet):
    """The means scatter by 0.11 about their line, and two readings of 0.15 explain that."""
    pooled = gs.anova([[y - pooled_sd / 2**0.5, y + pooled_sd / 2**0.5] for y in Y])
    means = [gs.readings([y - 0.01, y + 0.01], pooled_sd=pooled) for y in Y]
    curve = gs.fit(LINE, {"x": X, "y": means})
    slope = curve.parameters["b"]
    assert (slope.u, slope.dof, codes(curve)) == (near(pooled_sd / math.sqrt(2 * 17.5)), near(6), found)


def test_a_table_is_read_at_many_places():
    table = gs.interpolation([0, 10], [1, 3], u_y=0.2, r=1)
    assert [(item.value, item.u) for item in table([2.5, 5])] == [near((1.5, 0.2)), near((2, 0.2))]
    assert "are correlated" in str(table)
