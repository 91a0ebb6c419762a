"""Each law by its three ways out: the probability of conformance, the convolved interval and Monte Carlo."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

import gumsym as gs
from tests.support import codes, near


def curvilinear_cdf(x, a, d):
    """JCGM 101 6.4.3: a rectangle whose half-width is itself rectangular."""
    return integrate.quad(lambda w: stats.uniform(-w, 2 * w).cdf(x) / (2 * d), a - d, a + d, points=[abs(x)])[0]


@pytest.mark.parametrize(("x", "d"), [(0.3, 0.5), (0.8, 0.5), (-1.2, 0.5), (0.4, 1)])
def test_a_curvilinear_trapezoid_is_a_mixture_of_rectangles(x, d):
    item = gs.curvilinear_trapezoid(10, 1, d)
    assert item.distribution == "curvilinear trapezoid"
    assert gs.conformity(item, upper=10 + x).probability == near(curvilinear_cdf(x, 1, d), 1e-6)


def test_the_interval_of_a_curvilinear_trapezoid():
    result = gs.budget("y = x", {"x": gs.curvilinear_trapezoid(0, 1, 0.5)}, coverage="convolution")
    assert curvilinear_cdf(result.U, 1, 0.5) == near(0.975, 1e-4)


def test_sure_limits_make_it_a_rectangle():
    item = gs.curvilinear_trapezoid(0, 3, 0)
    assert (item.distribution, item.u) == ("rectangular", near(math.sqrt(3)))


@pytest.mark.parametrize("kappa", [4, 400])
def test_the_von_mises_law_against_scipy(kappa):
    item = gs.von_mises(90, kappa)
    expected = stats.vonmises(kappa).cdf(math.radians(5)) - stats.vonmises(kappa).cdf(math.radians(-3))
    assert item.distribution == "von Mises"
    assert gs.conformity(item, lower=87, upper=95).probability == near(expected, 1e-5)


def test_a_very_narrow_von_mises_law_is_normal():
    sigma = math.degrees(1e-7)
    result = gs.monte_carlo(gs.Model("y = a", periods={"y": 360}), {"a": gs.von_mises(1, 1e14)}, trials=40_000, rng=1)
    assert (result.u, result.interval[1] - 1) == near((sigma, 1.96 * sigma), 0.03)


def test_a_von_mises_law_that_goes_round_the_circle_says_so(quiet):
    assert codes(gs.von_mises(90, 0.2)) == {"diffuse"}


def test_samples_give_their_own_fractions():
    item = gs.from_samples(np.arange(1000.0) ** 2)
    assert item.distribution == "sampled"
    assert gs.conformity(item, lower=100.5**2, upper=350.5**2).probability == near(0.25, abs=1e-3)


@pytest.mark.skipif(not hasattr(stats, "Uniform"), reason="SciPy has its random variables from 1.15")
def test_a_random_variable_of_scipy():
    result = gs.monte_carlo("y = x", {"x": gs.from_distribution(stats.Uniform(a=2, b=6))}, trials=40_000, rng=1)
    assert (result.value, result.u, *result.interval) == near((4, 4 / math.sqrt(12), 2.1, 5.9), 0.01)
