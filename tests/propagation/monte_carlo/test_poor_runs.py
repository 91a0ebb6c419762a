"""Runs with too few valid trials, an interval that cannot settle, or a correlation at its bound."""

import math
import os

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, near

n = gs.normal
pytestmark = pytest.mark.usefixtures("quiet")


def test_fewer_than_two_valid_trials():
    with pytest.raises(gs.EvaluationError, match="the trials of 'y' have no finite mean"):
        gs.monte_carlo("y = sqrt(x)", {"x": n(-1.5, 1)}, trials=2, rng=1)


def test_an_end_of_the_interval_that_lies_in_a_gap_never_settles():
    found = gs.monte_carlo("y = floor(x) + w", {"x": gs.rectangular(0.5, 0.5 / 0.95), "w": n(0, 0.001)}, rng=1)
    assert "interval" in next(notice.message for notice in found.notices if notice.code == "unsettled")


def test_one_of_a_correlated_pair_is_drawn_alone():
    pair = gs.correlate({"a": gs.rectangular(0, 1), "b": n(0, 1)}, {("a", "b"): 0.5})
    assert gs.monte_carlo("y = a", {"a": pair["a"]}, trials=20_000, rng=1).interval == near((-0.95, 0.95), 0.01)


def test_a_system_that_does_not_say_which_cores_are_ours(monkeypatch):
    def run():
        return gs.monte_carlo("y = x", {"x": n(0, 1)}, trials=500_000, rng=1).u

    usual = run()
    monkeypatch.delattr(os, "sched_getaffinity", raising=False)
    assert run() == usual


def test_a_point_with_too_many_trials_to_keep(write):
    write("x\n5")
    text = 'model = "y = x"\npoints.file = "file.csv"\ninputs.x = {kind = "normal", value = {column = "x"}, u = 1}'
    found = gs.read_study(write(text, "s.toml")).evaluate(trials=10_000_001, rng=1).to_dict()
    assert found["points"][0]["outputs"]["y"]["monte_carlo"]["interval"] == near(stats.norm.interval(0.95, 5), 1e-3)


def test_correlations_that_the_draws_all_but_attain_get_no_notice():
    matrix = np.where(np.eye(3), 1, -0.4615)
    inputs = gs.correlate({name: gs.arcsine(0, 1) for name in "abc"}, matrix)
    found = gs.monte_carlo("y = a + b + c", inputs, trials=100_000, rng=1)
    assert (found.u, found.notices) == (near(math.sqrt(matrix.sum() / 2), 0.02), ())


def test_a_noisy_function_behind_an_earlier_result_has_not_changed():
    noise = np.random.default_rng(1)
    earlier = gs.budget(lambda x: float(x) + noise.normal(0, 0.4), {"x": n(1, 0.3)})
    assert gs.monte_carlo("z = 2*y", {"y": earlier}, trials=2000, rng=1).u == near(1, 0.05)


def test_a_function_that_stops_giving_values_during_a_run():
    count = 0

    def dying(x):
        nonlocal count
        values = np.asarray(x, float)
        count += values.size
        return values if count < 200_000 else values * np.nan

    found = gs.monte_carlo(dying, {"x": n(5, 0.1)}, rng=1, digits=3)
    assert (found.value, codes(found) >= {"outside-domain", "unsettled"}) == (near(5, 0.01), True)
