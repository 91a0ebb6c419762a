import math

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from gumsym.quantities.gamma import Gamma
from tests.support import near


def test_a_count_and_a_rate():
    assert (gs.counts(400).value, gs.counts(400.0).u, gs.counts(400).dof) == (400, 20, math.inf)
    rate = gs.counts(400, time="2 min")
    assert (rate.value, rate.u, rate.unit) == (200, 10, "1/min")


def test_a_count_of_zero_is_taken_as_one():
    with pytest.warns(gs.GumsymWarning, match="taken as 1"):
        nothing = gs.counts(0)
    assert (nothing.value, nothing.u) == (1, 1)


@pytest.mark.parametrize("n", [-1, 2.5, math.nan, True, [1, 2]])
def test_a_count_is_a_whole_number(n):
    with pytest.raises(gs.InputError, match="whole number"):
        gs.counts(n)


@pytest.mark.usefixtures("quiet")
def test_u_follows_the_value_in_a_sweep():
    assert list(gs.sweep("y = n", {"n": gs.counts(100)}, {"n": [0, 4, 900]}).u) == near([1, 2, 30])
    rate = gs.counts(100, time="1 min").to("1/s")
    assert list(gs.sweep("y = r", {"r": rate}, {"r": [15]}).u) == near([30 / 60])


@pytest.mark.usefixtures("quiet")
def test_effects_on_a_count_and_a_count_as_an_effect():
    scattered = gs.counts(100).plus(gs.normal(0, relative=0.01))
    assert list(gs.sweep("y = n", {"n": scattered}, {"n": [10_000]}).u) == near([math.hypot(100, 100)])
    assert gs.counts(900).plus(gs.counts(100)).u == near(math.sqrt(1000))


@pytest.mark.usefixtures("quiet")
def test_monte_carlo_draws_the_gamma_law():
    found = gs.monte_carlo("y = n", {"n": gs.counts(3)}, trials=200_000, rng=1)
    assert found.interval == near(stats.gamma(3).interval(0.95), 0.02)


def test_the_gamma_law_is_scipys():
    law, standard = Gamma(7), stats.gamma(7, loc=-math.sqrt(7), scale=1 / math.sqrt(7))
    z, p = np.array([-5, -1, 0, 3.0]), np.array([0.01, 0.5, 0.99])
    assert law.cdf(z) == near(standard.cdf(z))
    assert law.quantile(p) == near(standard.ppf(p))
    assert law.shape == near(tuple(map(float, standard.stats("sk"))))


def test_a_saved_count_still_follows_its_value(tmp_path):
    gs.save(gs.counts(1000, time=10), tmp_path / "rate.json")
    rate = gs.load(tmp_path / "rate.json")
    assert rate.distribution == "gamma"
    assert list(gs.sweep("y = r", {"r": rate}, {"r": [250]}).u) == near([5])


def test_a_sweep_takes_no_negative_count():
    with pytest.raises(gs.InputError, match="cannot be negative"):
        gs.sweep("y = n", {"n": gs.counts(100)}, {"n": [4, -4]})
