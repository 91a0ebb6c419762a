import numpy as np
from scipy import stats

import gumsym as gs
from gumsym.quantities.parts import loadings_of
from gumsym.sampling.copula import fit_copula
from gumsym.sampling.sampler import Sampler
from gumsym.sampling.summaries import Frame
from tests.support import near


def named_sources(*items):
    return {source: f"x{place}" for place, item in enumerate(items) for source in loadings_of(item)}


def test_a_ring_stays_a_ring_when_variances_are_taken_as_known():
    ring = gs.ring(1)
    parts = Sampler(named_sources(ring.real, ring.imag), known_variance=True).draw(np.random.default_rng(1), 100)
    assert np.hypot(*parts) * ring.real.u == near(np.ones(100), 1e-6)


def test_scores_keep_their_variance_where_the_correlations_cannot_be_attained():
    names = named_sources(*(gs.rectangular(0, 1) for _ in range(3)))
    factor = fit_copula(list(names), 1.5 * np.eye(3) - 0.5, names).factor
    assert np.diag(factor @ factor.T) == near(np.ones(3))


def test_angles_are_summed_about_their_mean_direction():
    pilot = np.array([350.0, 351, 355, 80, 100])
    assert Frame.of(pilot, 360).centre % 360 == near(stats.circmean(pilot, 360))
