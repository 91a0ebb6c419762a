import io
import math
import multiprocessing
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from gumsym.sampling import runs, scheduling
from tests.support import codes, near

N = gs.normal


def simulate(text, trials=200_000, **inputs):
    return gs.monte_carlo(f"y = {text}", inputs, trials=trials, rng=1)


@pytest.mark.parametrize(
    ("text", "inputs", "value", "u"),
    [
        ("Abs(x)", {"x": N(0, 1)}, 0.798, 0.603),
        ("sqrt(a^2 + b^2)", {"a": N(0, 1), "b": N(0, 1)}, 1.2533, 0.6551),
        ("x^2", {"x": N(0, 0.5)}, 0.25, 0.35355),
    ],
)
def test_where_first_order_fails(text, inputs, value, u):
    result = simulate(text, **inputs)
    assert (result.value, result.u) == near((value, u), 0.01)


def test_intervals_of_a_chi_squared_law():
    result = simulate("a^2 + b^2", a=N(0, 1), b=N(0, 1))
    assert result.interval == near(stats.chi2(2).interval(0.95), 0.04)
    assert result.shortest == near((0, stats.chi2(2).ppf(0.95)), 0.01, 1e-3)


def test_normal_draws_are_normal_and_independent():
    drawn = gs.monte_carlo("p = a\nq = b", {"a": N(0, 1), "b": N(0, 1)}, output=["p", "q"], trials=1_000_001, rng=1)
    p, q = drawn["p"].samples, drawn["q"].samples
    assert stats.kstest(p, "norm").pvalue > 0.01
    assert np.mean(np.abs(p) > 3) == near(2 * stats.norm.sf(3), 0.06)
    for other in (q, np.roll(p, 1), np.roll(p, 16_384)):
        assert np.corrcoef(p**2, other**2)[0, 1] == near(0, abs=0.004)


def test_readings_follow_the_t_law(quiet):
    low, high = simulate("x", x=gs.readings([9, 10, 11, 10])).interval
    assert (high - low) / 2 == near(1.30, 0.015)


def test_each_source_is_drawn_once(quiet):
    x = gs.readings([9, 10, 11, 10, 9, 11, 10]).plus(N(0, 1))
    others = gs.correlate({"x": x, "a": N(0, 1), "b": N(0, 1)}, {("a", "b"): 0.9})
    assert simulate("p - q", p=x, q=x).u == 0
    assert simulate("x + 0*a*b", **others).u == near(math.sqrt(1 + 2 / 3 / 7 * 6 / 4), 0.01)


def test_a_result_goes_through_its_own_model(quiet):
    x = N(0, 0.5)
    square = gs.budget("s = x^2", {"x": x})
    assert (simulate("s", s=square).u, codes(simulate("s", s=square))) == (near(0.35355, 0.01), set())
    assert simulate("s - x^2", s=square, x=x).u < 1e-15


@pytest.mark.parametrize(
    "other", [gs.rectangular(0, 1), gs.arcsine(0, 1), gs.from_distribution(stats.expon()), N(0, 1, dof=10)]
)
def test_a_declared_correlation_is_attained(other):
    inputs = gs.correlate({"a": gs.rectangular(0, 1), "b": other}, {("a", "b"): 0.5})
    drawn = gs.monte_carlo("p = a\nq = b", inputs, output=["p", "q"], trials=400_000, rng=1)
    assert np.corrcoef(drawn["p"].samples, drawn["q"].samples)[0, 1] == near(0.5, 0.008)
    assert gs.correlation(drawn)[0, 1] == near(np.corrcoef(drawn["p"].samples, drawn["q"].samples)[0, 1])


def test_an_unattainable_correlation_is_refused():
    with pytest.raises(gs.InputError, match="0.977"):  # √(3/π)
        simulate("a + b", **gs.correlate({"a": gs.rectangular(0, 1), "b": N(0, 1)}, {("a", "b"): 1}))


def test_a_joint_sample_is_a_multivariate_t(quiet):
    inputs = gs.simultaneous(dict(zip("ab", np.random.default_rng(2).normal(size=(2, 5)))))
    assert simulate("a - b", **inputs).interval == near(gs.budget("y = a - b", inputs).interval, 0.02)


def test_a_periodic_output(quiet):
    inputs = {"a": N(0, 0.01), "b": N(-1, 0.01)}
    result = gs.monte_carlo(gs.Model("y = atan2(a, b)", periods={"y": math.tau}), inputs, trials=100_000, rng=1)
    assert (result.value, result.u, codes(result)) == (near(math.pi, 1e-4), near(0.01, 0.01), set())
    assert "wrap-around" in codes(simulate("atan2(a, b)", **inputs))
    crossing = gs.monte_carlo(
        gs.Model("y = a", periods={"y": 360}), {"a": gs.wrapped_normal(0, 1)}, trials=100_000, rng=1
    )
    assert crossing.interval == near((358.04, 1.96), abs=0.03)


def test_trials_outside_the_domain_are_counted(quiet):
    result = simulate("sqrt(x)", x=N(1, 1))
    assert (result.invalid / result.trials, codes(result)) == (near(stats.norm.cdf(-1), 0.02), {"outside-domain"})
    with pytest.raises(gs.EvaluationError, match="no finite real value"):
        simulate("sqrt(x)", x=N(-10, 1))


def test_adaptive_runs_meet_their_tolerance():
    results = [gs.monte_carlo("y = x", {"x": N(0, 5)}, rng=seed) for seed in range(20)]
    assert np.mean([abs(result.interval[1] - 9.8) <= 0.05 for result in results]) >= 0.85
    assert gs.monte_carlo("y = x", {"x": N(0, 5)}, digits=1, rng=0).trials < max(result.trials for result in results)


@pytest.mark.parametrize(("dof", "trials"), [(1, None), (2, None), (2, 100_000)])
def test_no_variance_cannot_settle(dof, trials, quiet):
    result = simulate("x", trials, x=N(0, 1, dof=dof))
    assert (result.interval[1], codes(result)) == (near(stats.t.ppf(0.975, dof), 0.04), {"unsettled"})


def test_too_few_trials():
    with pytest.warns(gs.GumsymWarning, match="few-trials"):
        simulate("x", 100, x=N(0, 1))


def test_past_the_limit_only_summaries_are_kept(monkeypatch):
    whole = simulate("exp(x)", 1_000_000, x=N(0, 0.5))
    monkeypatch.setattr(runs, "MOST_KEPT", 600_000)
    counted = simulate("exp(x)", 1_000_000, x=N(0, 0.5))
    assert (counted.samples, counted.value, counted.u) == (None, whole.value, whole.u)
    assert counted.interval == near(whole.interval, 2e-4)
    assert counted.shortest == near(whole.shortest, 0.02)


def seeded(**options):
    inputs = gs.correlate({"a": N(1, 0.1, unit="V"), "b": gs.rectangular(2, 0.1, unit="mA")}, {("a", "b"): 0.3})
    result = gs.monte_carlo("y = a/b", inputs, **({"trials": 150_000, "rng": 7} | options))
    return result.value, result.u, result.interval, result.samples.tobytes()


def test_a_seed_gives_the_same_bits_for_any_workers():
    assert seeded(workers=1) == seeded(workers=2) == seeded(workers=5) != seeded(rng=8)
    assert seeded(trials=None, workers=1) == seeded(trials=None, workers=3)
    first = gs.monte_carlo("y = x", {"x": N(0, 1)})
    assert gs.monte_carlo("y = x", {"x": N(0, 1)}, trials=first.trials, rng=first.seed).u == first.u


def test_a_process_pool():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert seeded(executor=pool) == seeded()


def test_a_dask_cluster_on_loopback():
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"}}
    with LocalCluster(n_workers=1, threads_per_worker=2, **options) as cluster, Client(cluster) as client:
        assert seeded(executor=client.get_executor()) == seeded()


def test_progress_and_a_clean_stop(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    show = scheduling.Scheduler.show

    def interrupted(self, done):
        show(self, done)
        raise KeyboardInterrupt

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(scheduling, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(scheduling.Scheduler, "show", interrupted)
    with pytest.raises(KeyboardInterrupt):
        gs.monte_carlo("y = x", {"x": N(0, 1)}, trials=10**12, workers=2)
    assert "Monte Carlo" in sys.stderr.getvalue()
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("gumsym")]
    with ThreadPoolExecutor(1) as own, pytest.raises(KeyboardInterrupt):
        gs.monte_carlo("y = x", {"x": N(0, 1)}, trials=10**12, executor=own)


def test_coverage_regions():
    inputs = {name: N(0, 1) for name in "abc"}
    model, outputs = "p = a + c\nq = b + c", ["p", "q"]
    exact = gs.coverage_region(gs.budget(model, inputs, output=outputs))
    sampled = gs.coverage_region(gs.monte_carlo(model, inputs, output=outputs, trials=200_000, rng=1))
    assert (exact.k_ellipse, exact.k_rectangle, sampled.k_ellipse) == near(
        (2.45, 2.24, 2.45), 0.005
    )  # JCGM 102 tables 1 and 2
    assert exact.contains([2.5, 2.5])
    assert not exact.contains({"p": 2.5, "q": -2.5})
    assert exact.contains([2.5, -2.5], shape="rectangle")


@pytest.mark.parametrize(
    ("text", "inputs", "attained"),
    [
        ("x", {"x": gs.readings([1, 2, 4])}, 0.95),
        ("x", {"x": gs.rectangular(0, 1)}, 1.0),
        ("a - b", gs.simultaneous({"a": [1, 2, 4], "b": [2, 2, 3]}), 0.95),
        (
            "x^2",
            {"x": N(1, 1)},
            stats.norm.cdf(-1.240) + stats.norm.sf(-0.760) - stats.norm.sf(3.16) - stats.norm.cdf(-5.16),
        ),
    ],
)
def test_attained_coverage_against_closed_forms(text, inputs, attained):
    result = gs.check_coverage(f"y = {text}", inputs, rng=1)
    assert result.attained == near(attained, abs=3.5 * result.standard_error)


def test_a_run_too_short_to_judge_refutes_nothing(quiet):
    short = gs.validate("y = x", {"x": gs.normal(0, 0.9)}, digits=3, trials=20_000, rng=1)
    assert (short.valid, short.refuted, "nor refuted" in str(short)) == (False, False, True)
    assert gs.validate("y = x", {"x": gs.rectangular(0, 1)}, trials=20_000, rng=1).refuted


def test_the_coverage_of_a_fixed_k():
    found = gs.check_coverage("y = x", {"x": gs.normal(0, 1, dof=3)}, k=2, rng=1)
    assert found.attained == near(1 - 2 * stats.t.sf(2, 3), abs=4 * found.standard_error)
