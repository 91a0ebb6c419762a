import math

import numpy as np
import pytest
from scipy import signal, stats

import gumsym as gs
from gumsym import series
from tests.support import codes, near


def wandering(rho, shape, seed=1):
    noise = np.random.default_rng(seed).normal(size=(*shape[:-1], shape[-1] + 200))
    return signal.lfilter([1], [1, -rho], noise)[..., 200:]


def nbs_1000():
    """The test data of NIST SP 1065."""
    numbers = [1234567890]
    while len(numbers) < 1000:
        numbers.append(16807 * numbers[-1] % 2147483647)
    return np.array(numbers) / 2147483647


@pytest.mark.parametrize(
    ("kind", "published", "terms"),
    [
        ("standard", [2.922319e-01, 9.965736e-02, 3.897804e-02], (999, 99, 9)),
        ("overlapping", [2.922319e-01, 9.159953e-02, 3.241343e-02], (999, 981, 801)),
        ("modified", [2.922319e-01, 6.172376e-02, 2.170921e-02], (999, 972, 702)),
    ],
)
def test_allan_deviations_as_nist_publishes_them(kind, published, terms):
    found = series.allan(nbs_1000(), factors=[1, 10, 100], kind=kind)
    assert (found.deviations, found.terms) == (near(published, 3e-7), terms)


def test_a_drift_gives_its_closed_form_at_the_default_factors():
    found = series.allan([f"10000000.{step:06d}" for step in range(100)], unit="Hz")
    assert (found.factors, found.unit) == ((1, 2, 4, 8, 16), "Hz")
    assert found.deviations == near(1e-6 * np.array(found.factors) / math.sqrt(2))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"factors": [6]}, "from 1 to 5"),
        ({"factors": 4, "kind": "modified"}, "from 1 to 3"),
        ({"factors": [1.5]}, "whole number"),
        ({"factors": []}, "empty"),
        ({"kind": "total"}, "kind must be one of"),
    ],
)
def test_refused_factors(options, message):
    with pytest.raises(gs.InputError, match=message):
        series.allan(range(10), **options)


@pytest.mark.parametrize("scale", [1, 1e-200, 1e200])
def test_autocorrelation_against_its_sums(scale):
    data = wandering(0.6, (101,))
    d = data - data.mean()
    found = series.autocorrelation(scale * data)
    assert np.asarray(found) == near(np.correlate(d, d, "full")[100:] / (d @ d), abs=1e-13)
    assert (found[0], len(found), list(found)[:3]) == (1, 101, found[:3].tolist())


def test_the_effective_number_of_a_long_series():
    assert series.autocorrelation(wandering(0.8, (200_000,))).effective == near(200_000 * 0.2 / 1.8, 0.1)


def test_identical_readings(quiet):
    with pytest.raises(gs.InputError, match="no autocorrelation"):
        series.autocorrelation([1, 1, 1])
    assert (
        codes(series.allan([1, 1, 1])) == codes(gs.readings([1, 1, 1], autocorrelated=True)) == {"identical-readings"}
    )


def test_u_is_that_of_the_slowest_cosines():
    data = wandering(0.5, (300,))
    found, places = gs.readings(data, autocorrelated=True), np.arange(300) + 0.5
    cosines = [math.sqrt(2 / 300) * data @ np.cos(math.pi * j * places / 300) for j in range(1, 18)]
    assert (found.value, found.dof) == (near(data.mean()), 17)  # 0.4·300^(2/3) = 17.9
    assert found.u == near(math.sqrt(np.mean(np.square(cosines)) / 300))


@pytest.mark.parametrize(("rho", "n"), [(0, 100), (0.8, 400)])
def test_correlated_readings_cover(rho, n, quiet):
    means = [gs.readings(run, autocorrelated=True) for run in wandering(rho, (600, n))]
    covered = np.abs([mean.value / mean.u for mean in means]) < stats.t.ppf(0.975, [mean.dof for mean in means])
    assert 0.92 < covered.mean() < 0.975


def test_correlated_wind_covers_across_north(quiet):
    arcs = [gs.circular.interval(run, autocorrelated=True) for run in 12 * wandering(0.9, (300, 600)) % 360]
    assert 0.91 < np.mean([arc.contains(0) for arc in arcs]) < 0.98
    assert np.mean([bool(arc.notices) for arc in arcs]) < 0.06


def test_too_few_independent_readings(quiet):
    drifting = np.arange(200) + wandering(0, (200,))
    for factory in (gs.readings, gs.angles):
        found = factory(drifting / 100, autocorrelated=True)
        assert (codes(found), found.dof) == ({"few-readings"}, 1)


def test_a_flicker_has_no_slow_part_and_yet_a_u():
    flicker = [1.0, 2.0, 2.0, 1.0] * 25
    assert gs.readings(flicker, autocorrelated=True).u == near(stats.sem(flicker))


def test_the_notice_points_to_the_option_which_answers_it(quiet):
    data = wandering(0.7, (500,), seed=3)
    (notice,) = (notice for notice in series.analyse(data).notices if notice.code == "autocorrelation")
    assert "autocorrelated=True" in notice.message
    found, mean = series.analyse(data, autocorrelated=True), gs.readings(data, autocorrelated=True)
    assert (found.u, found.dof, found.notices) == (mean.u, mean.dof, ())
    assert found.bounds.random == near(stats.t.ppf(0.975, mean.dof) * mean.u, 1e-7)


def test_a_pooled_sd_cannot_be_correlated():
    with pytest.raises(gs.InputError, match="not both"):
        gs.readings([1, 2, 3], pooled_sd=1, autocorrelated=True)
