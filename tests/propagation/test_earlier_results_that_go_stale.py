"""An earlier result holds at its own estimates, and with its function as that was."""

import math

import pytest

import gumsym as gs

TABLE = gs.interpolation([0, 100], [0.1, 0.5], u_y=[0.01, 0.1], x_unit="K", y_unit="K")


def codes_of_sweep(model, inputs, values):
    with pytest.warns(gs.GumsymWarning):
        return [notice.code for notice in gs.sweep(model, inputs, values).notices]


def test_a_sweep_of_what_another_input_was_computed_from():
    t = gs.normal(20, 0.1, unit="K", label="t")
    assert codes_of_sweep(t + TABLE(t), {}, {"t": [50, 90]}) == ["stale-result"]
    assert codes_of_sweep("T = t + c", {"t": t.to("mK"), "c": TABLE(t)}, {"t": [5e4]}) == ["stale-result"]
    assert codes_of_sweep("T = t", {"t": t.plus(TABLE(t))}, {"t": [50]}) == ["stale-result"]
    assert codes_of_sweep("T = t + s", {"t": t, "s": gs.normal(300, 1, unit="K").plus(t)}, {"t": [50]}) == [
        "stale-result"
    ]
    exact = gs.constant(20, unit="K")
    assert codes_of_sweep("T = t + c", {"t": exact, "c": TABLE(exact)}, {"t": [50]}) == ["stale-result"]


def test_results_that_only_share_a_standard_are_not_stale():
    standard = gs.normal(0, 0.1)
    inputs = {"a": gs.normal(1, 0.1).plus(standard), "b": gs.normal(2, 0.1) + standard}
    assert gs.sweep("y = a - b", inputs, {"a": [5]}).u == pytest.approx([math.sqrt(0.02)])


@pytest.mark.parametrize(
    "result",
    [
        lambda: gs.normal(1, 0.01) * gs.normal(1, 0.01),
        lambda: gs.normal(1, relative=0.005) * 1.0002,
        lambda: TABLE(0),
        lambda: gs.fit("y = a + b*x", {"x": [1, 2, 3, 4, 5], "y": [1.01, 1.98, 3.02, 3.99, 5]}).predict(3),
    ],
)
def test_a_sweep_of_a_result_whose_u_follows_its_value(result):
    assert codes_of_sweep("y = 2*x", {"x": result()}, {"x": [1, 50]}) == ["borrowed-scatter"]
    assert gs.sweep("y = 2*x", {"x": result()}, {"x": [1, 50]}, u={"x": 0.5}).u == pytest.approx([1, 1])


def test_a_sum_of_fixed_widths_keeps_its_u():
    x = gs.normal(1, 0.03) + gs.normal(0, 0.04)
    assert gs.sweep("y = 2*x", {"x": x}, {"x": [50]}).u == pytest.approx([0.1])


def test_a_function_that_has_changed_since_its_budget():
    x = gs.normal(2, 0.01)
    first, last = [gs.budget(lambda x: gain * math.exp(x), {"x": x}) for gain in (1, 2)]  # noqa: B023
    with pytest.raises(gs.EvaluationError, match="has changed: it gave 7.389"):
        gs.monte_carlo("z = 3*y", {"y": first}, trials=5000, rng=1)
    assert gs.monte_carlo("z = 3*y", {"y": last}, trials=5000, rng=1).value == pytest.approx(6 * math.exp(2), rel=1e-3)


def test_the_required_u_of_what_another_input_was_computed_from():
    x = gs.normal(2, 0.01, label="x")
    with pytest.warns(gs.GumsymWarning, match="stale-result"):
        gs.required_uncertainty("y = square + x", {"square": x * x, "x": x}, "x", U=0.2, k=2)
    assert gs.required_uncertainty(x * x + x, {}, "x", U=0.2, k=2).u == pytest.approx(0.1 / 5)


def test_the_detection_limit_with_a_dead_time_that_was_computed_from_the_gross_rate():
    rate = gs.counts(9000, time=10)
    inputs = {"r": rate, "f": 1 / (1 - rate * 1e-4), "b": gs.normal(200, 1)}
    with pytest.warns(gs.GumsymWarning, match="stale-result"):
        gs.detection_limits("y = r*f - b", inputs, "r")


@pytest.mark.parametrize(
    "made_of",
    [
        lambda results: gs.consensus(results, method="weighted-mean").quantity,
        lambda results: gs.fit("y = a + b*x", {"x": [1, 2, 3], "y": results}).parameters["a"],
        lambda results: gs.fit("y = a + b*x", {"x": [1, 2, 3], "y": results}).predict(2),
    ],
)
def test_trials_do_not_cure_a_curve_behind_a_fit_or_a_consensus(made_of):
    with pytest.warns(gs.GumsymWarning, match="nonlinear"):
        made = made_of(curved := [gs.budget("y = x^2", {"x": gs.normal(0.3, 0.5)}) for _ in range(3)])
    with pytest.warns(gs.GumsymWarning, match="nonlinear.*do not go through"):
        gs.monte_carlo("z = 2*y", {"y": made}, trials=5000, rng=1)
    assert not gs.monte_carlo("z = 2*y", {"y": curved[0]}, trials=5000, rng=1).notices
