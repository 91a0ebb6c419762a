"""The parameters, and what is read from the curve, against closed forms and other libraries."""

import math
import pickle
import tracemalloc

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from scipy import linalg, optimize, stats

import gumsym as gs
from tests.support import codes, near

X = np.linspace(1, 10, 12)
NOISE = np.random.default_rng(4).normal(size=12)
LINE, PARABOLA = 1 + 2 * X + 0.1 * NOISE, 1 + 2 * X - 0.05 * X**2 + 0.1 * NOISE
DECAY = 1 + 10 * np.exp(-X / 4) + 0.02 * NOISE
POWERS = np.vander(X, 3, increasing=True)


def values(found):
    return [item.value for item in found.parameters.values()]


def covariance(found):
    return gs.covariance(list(found.parameters.values()))


def figures(item):
    return item.value, item.u, item.dof


def test_a_decay_against_scipy():
    found = gs.fit("y = c + a*exp(-x/t)", {"x": X, "y": DECAY}, start={"t": 1})
    theirs, matrix = optimize.curve_fit(lambda x, c, a, t: c + a * np.exp(-x / t), X, DECAY, [1, 10, 4])
    assert (values(found), covariance(found)) == (near(theirs, 1e-6), near(matrix, 1e-4))
    assert found.residuals == near(DECAY - theirs[0] - theirs[1] * np.exp(-X / theirs[2]), abs=1e-6)
    assert (found.n, found.dof, found.predict(3).dof, found.chi_squared) == (12, 9, 9, None)


def test_a_line_is_that_of_line_fit():
    found, line = gs.fit("y = a + b*x", {"x": X, "y": LINE}), gs.line_fit(X, LINE)
    assert figures(found.predict(4)) == near(figures(line.predict(4)))
    assert figures(found.invert([7.0, 7.2])) == near(figures(line.invert([7.0, 7.2])))


def test_a_full_covariance_against_the_normal_equations():
    matrix = 0.01 * linalg.toeplitz(0.5 ** np.arange(12))
    found = gs.fit("y = a + b*x + c*x^2", {"x": X, "y": PARABOLA}, u={"y": matrix})
    weighted = np.linalg.solve(matrix, POWERS)
    expected = np.linalg.inv(POWERS.T @ weighted)
    assert (values(found), covariance(found)) == (near(expected @ weighted.T @ PARABOLA), near(expected))
    assert found.chi_squared == near(found.residuals @ np.linalg.solve(matrix, found.residuals))


def test_errors_in_both_against_a_search_over_all_the_true_points():
    """ISO/TS 28038 9.4, for a curve and with correlated x."""
    x, of_x = X + 0.05 * NOISE[::-1], 0.05**2 * linalg.toeplitz(0.4 ** np.arange(12))
    root = np.linalg.cholesky(of_x)

    def distances(z):
        return np.concatenate([np.linalg.solve(root, x - z[3:]), (DECAY - z[0] - z[1] * np.exp(-z[3:] / z[2])) / 0.02])

    theirs = optimize.least_squares(distances, [1, 10, 4, *x], jac="3-point", xtol=1e-14, ftol=1e-14, gtol=1e-14)
    found = gs.fit("y = c + a*exp(-x/t)", {"x": x, "y": DECAY}, start={"t": 1}, u={"x": of_x, "y": 0.02})
    assert (values(found), found.chi_squared) == (near(theirs.x[:3], 1e-7), near(2 * theirs.cost, 1e-7))
    assert covariance(found) == near(np.linalg.inv(theirs.jac.T @ theirs.jac)[:3, :3], 1e-6)


def test_a_common_offset_goes_into_the_intercept_alone():
    offset = gs.rectangular(0, 3)
    found = gs.fit("y = a + b*x", {"x": X, "y": [gs.normal(y, 0.1) + offset for y in LINE]})
    without = gs.fit("y = a + b*x", {"x": X, "y": LINE}, u={"y": 0.1}).parameters
    assert figures(found.parameters["b"]) == near(figures(without["b"]))
    assert figures(found.parameters["a"] - offset) == near(figures(without["a"]))
    # Monte Carlo finds the offset's own law in it.
    low, high = gs.monte_carlo("y = a", {"a": found.parameters["a"]}, trials=20_000, rng=1).interval
    assert high - low == near(0.95 * 6, 0.01)


def test_with_only_common_errors_the_scatter_is_estimated_too():
    offset = gs.normal(0, 0.5)
    found, line = gs.fit("y = a + b*x", {"x": X, "y": [y + offset for y in LINE]}), gs.line_fit(X, LINE)
    assert figures(found.parameters["b"]) == near(figures(line.slope))
    assert found.parameters["a"].u == near(math.hypot(0.5, line.intercept.u))


def test_a_common_gain_does_not_shrink_the_curve():
    """Peelle's puzzle: the covariance at the readings would give a slope that is 20 % low."""
    gain = gs.normal(1, 0.2)
    found = gs.fit("y = a + b*x", {"x": X, "y": [gain * gs.normal(y, 0.1) for y in LINE]})
    slope = gs.line_fit(X, LINE, u_y=0.1).slope
    assert figures(found.parameters["b"])[:2] == near((slope.value, math.hypot(slope.u, 0.2 * slope.value)), 1e-7)


def test_counts_are_fitted_by_their_likelihood():
    counts = np.random.default_rng(1).poisson(20, 100)
    (rate,) = gs.fit("y = rate", {"y": [gs.counts(n) for n in counts]}).parameters.values()
    assert (rate.value, rate.u) == near((counts.mean(), math.sqrt(counts.mean() / 100)), 1e-7)


def test_a_relative_u_is_taken_at_the_curve():
    (mean,) = gs.fit("y = m", {"y": 1 + 0.1 * NOISE}, u={"y": "10 %"}, units={"y": "V"}).parameters.values()
    assert (mean.value, mean.u) == near((1 + 0.1 * NOISE.mean(), 0.1 * mean.value / 12**0.5), 1e-7)


def test_one_value_holds_for_all_the_points():
    length = gs.normal(2, 0.02)
    found = gs.fit("y = a + b*x/L", {"x": X, "y": LINE, "L": length})
    line = gs.line_fit(X, LINE)
    assert found.parameters["b"].u == near(2 * math.hypot(line.slope.u, 0.01 * line.slope.value))
    assert figures(found.predict(4)) == near(figures(line.predict(4)))
    assert found.predict({"x": 4, "L": 4}).value == near(line.predict(2).value)


def test_a_function_of_the_response_on_the_left():
    y = np.exp(0.1 * LINE)
    found, line = gs.fit("log(y) = a + b*x", {"x": X, "y": y}), gs.line_fit(X, np.log(y))
    level = line.predict(4)
    assert figures(found.predict(4)) == near((math.exp(level.value), math.exp(level.value) * level.u, 10))
    assert figures(found.invert(3.0)) == near(figures(line.invert(math.log(3))))


def test_several_predictors():
    frame = pd.DataFrame({"x": X, "z": np.cos(X), "y": LINE + np.cos(X), "note": list("abcdefghijkl")})
    found = gs.fit("y = a + b*x + c*z", frame)
    a, b, c = np.linalg.lstsq(np.column_stack([np.ones(12), X, np.cos(X)]), frame.y, rcond=None)[0]
    assert found.predict({"x": 4, "z": 0.5}).value == near(a + 4 * b + 0.5 * c)
    assert found.invert(9.0, at={"z": 0.5}).value == near((9 - a - 0.5 * c) / b)


def test_every_form_of_model():
    def straight(x, a, b):
        return a + b * x

    a, b, x, y = sp.symbols("a b x y")
    expected = stats.linregress(X, LINE)
    for model in ("a + b*x", "v = b*x\ny = a + v", sp.Eq(y, a + b * x), gs.Model("y = a + b*x"), straight):
        slope = gs.fit(model, {"x": X, "y": LINE}).parameters["b"]
        assert (slope.value, slope.u) == near((expected.slope, expected.stderr))


def test_a_power_law_through_zero():
    x, y = X - 1, (X - 1) ** 1.5 + 0.05 * NOISE
    theirs, _ = optimize.curve_fit(lambda x, a, n: a * x**n, x, y, [1, 1.5])
    assert values(gs.fit("y = a*x^n", {"x": x, "y": y}, start={"n": 1})) == near(theirs, 1e-6)


def test_a_prediction_does_not_depend_on_how_the_parameters_are_written(quiet):
    """The slope is known to 25 %, so 1/w is far from linear in w. The curve is a straight line all the same."""
    data = {"x": X, "y": X + 3 * NOISE}
    direct = gs.fit("y = a + b*x", data).predict(9)
    roundabout = gs.fit("y = a + x/w", data, start={"w": 1}).predict(9)
    assert codes(roundabout) == set()
    simulated = gs.monte_carlo("y = q", {"q": roundabout}, trials=40_000, rng=1)
    assert simulated.interval == near(gs.budget("y = q", {"q": direct}).interval, 0.015)


def test_a_phase_is_fitted_on_the_circle():
    phases = 100 - 70 * X + NOISE
    line = gs.line_fit(X, phases)
    for options in ({"period": (-180, 180)}, {"units": {"y": "deg"}}):
        found = gs.fit("y = a + b*x", {"x": X, "y": (phases + 180) % 360 - 180}, **options)
        assert figures(found.parameters["b"]) == near(figures(line.slope))
        assert (found.predict(5).value, found.predict(5).period) == near((line.predict(5).value + 360, 360))
        assert figures(found.invert([179, -179], near=4)) == near(figures(line.invert([-181, -179])))


def test_a_start_settles_the_turns_between_sparse_points():
    found = gs.fit("y = a + b*x", {"x": X, "y": (300 * X + NOISE) % 360}, period=360, start={"b": 295})
    assert found.parameters["b"].value == near(stats.linregress(X, 300 * X + NOISE).slope)


def test_data_of_any_size():
    plain = gs.fit("y = c + a*exp(-x/t)", {"x": X, "y": DECAY}, start={"t": 1}).parameters["t"]
    scaled = gs.fit("y = c + a*exp(-x/t)", {"x": X * 1e-100, "y": DECAY * 1e150}, start={"t": 1e-100}).parameters["t"]
    assert (scaled.value, scaled.u) == near((plain.value * 1e-100, plain.u * 1e-100), 1e-6)


def test_many_points_need_no_square_matrix():
    x = np.linspace(0, 10, 20_000)
    noise = np.random.default_rng(1).normal(0, 0.01, (2, len(x)))
    tracemalloc.start()
    try:
        found = gs.fit("y = a + b*x", {"x": x + noise[0], "y": x + noise[1]}, u={"x": 0.01, "y": 0.01})
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 2000 * len(x)
    assert found.parameters["b"].u == near(0.01 * math.sqrt(2 / len(x)) / x.std(), 1e-3)


@pytest.mark.parametrize("u", [None, {"y": 0.02}])
def test_a_fit_is_kept_whole(u, tmp_path):
    found = gs.fit(
        "y = c + a*exp(-x/t)", {"x": X, "y": DECAY, "c": "1 V"}, start={"t": 1}, u=u, units={"x": "s", "y": "V"}
    )
    gs.save({"fit": found, "x": found.invert(5.0)}, tmp_path / "fit.json")
    saved = gs.load(tmp_path / "fit.json")
    for copy in (saved["fit"], pickle.loads(pickle.dumps(found))):
        assert (str(copy), copy.to_dict()) == (str(found), found.to_dict())
        assert figures(copy.invert(5.0)) == near(figures(saved["x"]))
        assert gs.correlation([copy.predict(3), found.predict(3)])[0, 1] == near(1)


def test_a_prediction_from_an_integral_can_be_saved(tmp_path):
    a, b, s, x, y = sp.symbols("a b s x y")
    found = gs.fit(sp.Eq(y, 1 + a * sp.Integral(sp.exp(-s / b), (s, x, sp.oo))), {"x": X, "y": DECAY}, start={"b": 3})
    gs.save(found.predict(3), tmp_path / "y.json")
    closed = gs.fit("y = 1 + a*b*exp(-x/b)", {"x": X, "y": DECAY}, start={"b": 3})
    assert figures(gs.load(tmp_path / "y.json")) == near(figures(closed.predict(3)), 1e-6)
