import math

import numpy as np
import pytest
from scipy import special, stats

import gumsym as gs
from tests.support import near

NEWER_LAWS = pytest.mark.skipif(not hasattr(stats, "truncate"), reason="needs SciPy 1.15")


def drawn(quantity):
    return gs.monte_carlo("y = x", {"x": quantity}, trials=40_000, rng=1).samples


@NEWER_LAWS
def test_a_narrow_peak_far_from_its_limit():
    x = gs.from_distribution(stats.truncate(stats.Normal(mu=10, sigma=0.01), lb=0))
    assert (x.value, x.u) == near((10, 0.01), 1e-6)


def test_a_narrow_lognormal_law():
    assert gs.from_distribution(stats.lognorm(1e-8, scale=10)).u == near(1e-7, 1e-5)


@pytest.mark.parametrize(
    ("law", "mean", "variance"),
    [
        (stats.t(2.5), 0, 5),
        (stats.pareto(2.2), 2.2 / 1.2, 2.2 / 1.2**2 / 0.2),
        (stats.lognorm(3), math.exp(4.5), math.expm1(9) * math.exp(9)),
        (stats.beta(0.1, 0.1), 0.5, 1 / 4.8),
        (stats.uniform(1, 6), 4, 3),
        (stats.poisson(0.01), 0.01, 0.01),
        (stats.bernoulli(1e-15), 1e-15, 1e-15),
        (stats.binom(10, 0.3), 3, 2.1),
        (stats.rv_histogram(([1, 0, 1], [0, 1, 2, 3]), density=False), 1.5, 1 + 1 / 12),
    ],
)
def test_sound_moments_are_kept_to_all_their_digits(law, mean, variance):
    x = gs.from_distribution(law)
    assert (x.value, x.u**2) == pytest.approx((mean, variance), rel=1e-12, abs=1e-30)


@pytest.mark.parametrize("law", [stats.cauchy(), stats.t(2), stats.pareto(1.5)])
def test_a_law_with_no_variance_is_refused(law):
    with pytest.raises(gs.InputError, match="no finite"):
        gs.from_distribution(law)


def test_impossible_parameters_are_named():
    with pytest.raises(gs.InputError, match="impossible"):
        gs.from_distribution(stats.gamma(-1))


def test_the_von_mises_law_is_drawn_about_its_mean():
    angles = np.radians(drawn(gs.from_distribution(stats.vonmises(50, loc=90, scale=180 / math.pi))))
    assert np.sin(angles).mean() == near(special.i1e(50) / special.i0e(50), 1e-3)


def test_whole_parameters_may_be_floats():
    assert drawn(gs.from_distribution(stats.binom(10.0, 0.3))).var() == near(2.1, 0.03)


def test_a_faulty_sampler_gives_way_to_the_quantiles():
    class Faulty(type(stats.expon)):
        def _rvs(self, size=None, random_state=None):
            return random_state.random(size)

    assert drawn(gs.from_distribution(Faulty(a=0, name="faulty")())).mean() == near(1, 0.03)
