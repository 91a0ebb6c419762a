"""Fits that have no free offset on the circle, no scatter, no dof, or no answer."""

import math

import numpy as np
import pint
import pytest
from matplotlib.figure import Figure

import gumsym as gs
from tests.support import codes, near, refusals

X, Y = np.arange(1.0, 7), np.array([1.1, 1.9, 3.2, 3.9, 5.1, 6.0])
DATA, NOISE = {"x": X, "y": Y}, np.array([0.1, -0.2, 0.15, 0, -0.1, 0.05])


@pytest.mark.parametrize(
    ("equation", "slope", "options"),
    [("p = k*x", 70, {}), ("p = k*x", -70, {"u": {"p": 0.1}}), ("p = k^2*x", 64, {"start": {"k": 5}})],
)
def test_a_phase_through_the_origin_finds_its_whole_turns(equation, slope, options):
    x = X + 9
    phases = slope * x + NOISE
    found = gs.fit(equation, {"x": x, "p": (phases + 180) % 360 - 180}, period=360, **options)
    assert found.parameters["k"].value ** (2 if "^" in equation else 1) == near(x @ phases / (x @ x))


def test_as_many_weighted_points_as_parameters():
    a, b = gs.fit("y = a + b*x", {"x": [1, 2], "y": [1, 3]}, u={"y": 0.1}).parameters.values()
    assert (a.value, a.u, b.value, b.u) == near((-1, 0.1 * math.sqrt(5), 2, 0.1 * math.sqrt(2)))


def test_points_that_lie_on_the_curve_give_a_band_of_no_width(quiet):
    found = gs.fit("y = exp(a*x)", {"x": X, "y": np.exp(X)}, start={"a": 1.1})
    assert (found.parameters["a"].value, codes(found)) == (near(1), {"identical-readings"})
    x, y = (
        gs.plot(gs.fit("y = a*x", {"x": X, "y": 2 * X}), Figure().subplots()).collections[0].get_paths()[0].vertices.T
    )
    assert y == near(2 * x)


def test_a_predictor_with_two_values_has_no_bend_to_test():
    x, z = [1, 1, 1, 2, 2, 2, 1, 2, 1, 2], np.arange(1, 11)
    y = [1.1, 2, 3.2, 5, 6.1, 7, 7.1, 9.2, 8.9, 11]
    expected = np.linalg.lstsq(np.transpose([z**0, x, z]), y, rcond=None)[0]
    found = gs.fit("y = a + b*x + c*z", {"x": x, "z": z, "y": y})
    assert [item.value for item in found.parameters.values()] == near(expected)


def test_an_interval_that_leaves_the_domain_of_the_curve_is_skewed(quiet):
    found = gs.fit("y = a*sqrt(x - b)", {"x": X, "y": [0.1, 2, 1, 2.5, 1.5, 2.2]}, start={"b": 0})
    b = found.parameters["b"]
    assert b.value + b.u > 1
    assert "skewed-parameter" in codes(b)


def test_an_inverse_very_near_zero():
    found = gs.fit("y = a*x", {"x": [-1.1, 1, 2.05], "y": [-1.1, 0.9, 2.1]})
    assert found.invert(gs.constant(1e-300)).value == near(1e-300 / found.parameters["a"].value)


@refusals(
    {
        "cannot tell 'a' and 'b' apart": lambda: gs.fit("y = a*x + b*x", DATA, period=360),
        "no finite value at point 1": lambda: gs.fit("y = a*log(x - b)", DATA, period=360, start={"b": 3}),
        "beyond the range of floats": lambda: gs.fit("y = a*x", {"x": 1e-200 * X, "y": Y}, u={"y": 1e110}),
        "'x' must have a value for each point, got 1": lambda: gs.interpolation(1, 2),
        "as plain numbers in the square of V": lambda: gs.fit(
            "y = a*x", DATA, u={"y": pint.Quantity(np.eye(6), "V^2")}, units={"y": "V"}
        ),
        "must be a matrix of numbers": lambda: gs.fit(
            "y = a*x", {"x": [1, 2], "y": [1, 2]}, u={"y": [[1, "a"], [0, 1]]}
        ),
        "no value or no slope at 0": lambda: gs.fit("y^2 = a + b*x", DATA).invert([0.0]),
    }
)
def test_what_is_refused(words, call, quiet):
    with pytest.raises(gs.GumsymError, match=words):
        call()


def test_an_exact_point_beside_errors_that_are_all_shared():
    c, d, e = (gs.normal(0, 0.1) for _ in range(3))
    found = gs.fit("y = a*x", {"x": [1, 2, 3], "y": [gs.constant(1.1), 1.9 + c + d + e, 3.2 + d + e - c]})
    assert found.parameters["a"].value == near((1.1 + 3.8 + 9.6) / 14)


def test_too_many_shared_errors(monkeypatch):
    monkeypatch.setattr("gumsym.fitting.curves.point_errors._MOST_CELLS", 5)
    shared = gs.normal(0, 0.1)
    with pytest.raises(gs.InputError, match="the 6 points share 1 errors, and the limit for the product is 5"):
        gs.fit("y = a*x", {"x": X, "y": [gs.normal(y, 0.1) + shared for y in Y]})


def test_a_profile_that_no_step_improves(quiet):
    y = [1.4, -0.2, -0.4, -0.1, -0.6, -0.7]
    found = gs.fit("y = exp(b*x) + a^3", {"x": X, "y": y}, start={"a": 1, "b": 0.5})
    assert "skewed-parameter" in codes(found)


def test_a_curve_that_bends_within_the_uncertainties_of_its_points():
    with pytest.raises(gs.EvaluationError, match="bends too much within the points' uncertainties"):
        gs.fit("y = a*x^2", {"x": [-1, 1, 2], "y": [-1, 1, 4]}, u={"x": 1})


def test_points_that_move_onto_flat_parts_of_the_curve():
    with pytest.raises(gs.EvaluationError, match="or they fix no slope"):
        gs.fit("y = a*Min(Max(x, 3), 4)", {"x": [gs.normal(3.5, 1), gs.normal(3.6, 1)], "y": [1, 4]})


def test_an_ill_conditioned_fit_whose_refinement_overflows_keeps_its_floats(quiet):
    found = gs.fit("y = a + b*x", {"x": (1e5 + X) * 1e160, "y": Y}, u={"y": 1e-100})
    assert found.parameters["b"].value == near(np.polyfit(X, Y, 1)[0] * 1e-160)
