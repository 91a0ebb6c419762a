"""What is kept of the trials, against NumPy and SciPy on all of them."""

import math

import numpy as np
import pytest
from scipy import stats

from gumsym.sampling.settling import tolerance
from gumsym.sampling.summaries import Frame, Sums
from gumsym.sampling.trials import Trials, equal_tails
from tests.support import near


def summed(table, period=None):
    """In two batches."""
    frames = [Frame.of(row[:100][~np.isnan(row[:100])], period) for row in table]
    return Sums.of(table[:, :700], frames) + Sums.of(table[:, 700:], frames), frames


@pytest.mark.parametrize(("centre", "scale"), [(0, 1), (1e9, 1e-2), (0, 1e200), (1e-200, 1e-203)])
def test_the_mean_and_u_at_any_scale(centre, scale):
    z = np.random.default_rng(1).gamma(2, size=2000)
    sums, (frame,) = summed(np.array([centre + scale * z]))
    mean, u = sums.estimate(0, frame)
    assert ((mean - centre) / scale, u / scale) == near((z.mean(), z.std(ddof=1)), 1e-4)


def test_each_output_keeps_its_valid_trials_and_a_correlation_those_of_both():
    table = np.random.default_rng(1).multivariate_normal([0, 5], [[1, 1], [1, 4]], 2000).T
    table[0, table[0] < -1] = np.nan
    sums, frames = summed(table)
    both = table[:, ~np.isnan(table[0])]
    assert [sums.count(0), sums.count(1)] == [both.shape[1], 2000]
    assert [sums.estimate(i, frames[i])[0] for i in (0, 1)] == near(np.nanmean(table, axis=1))
    assert sums.correlation() == near(np.corrcoef(both))


def test_the_mean_direction_and_the_resultant():
    angles = np.random.default_rng(1).vonmises(0.3, 2, 2000)
    sums, (frame,) = summed(np.array([angles]), math.tau)
    assert sums.estimate(0, frame)[0] == near(stats.circmean(angles))
    assert sums.resultant(0) == near(1 - stats.circvar(angles))


@pytest.mark.parametrize("order", [np.asarray, np.sort, lambda x: np.sort(x)[::-1]])
@pytest.mark.parametrize(("p", "rank"), [(0.95, 500), (0.5, 5000), (0.999, 10)])
def test_equal_tails_are_order_statistics_in_whatever_order_the_trials_come(order, p, rank):
    values = np.random.default_rng(1).permutation(np.arange(1.0, 20_001))
    assert equal_tails(order(values), p) == (rank, 20_001 - rank)


@pytest.mark.parametrize("kept", [lambda trials: trials, Trials.condensed])
def test_the_curve_of_an_exponential_law(kept):
    values = stats.expon.ppf((np.arange(100_000) + 0.5) / 100_000)
    curve = kept(Trials(b"run", np.eye(1), np.array([values]))).curve(0)
    assert curve.shortest(0.95) == near((0, -math.log(0.05)), abs=1e-3)
    assert curve.between(1, 2) == near(math.exp(-1) - math.exp(-2), 1e-3)


def test_counting_keeps_an_atom():
    values = np.maximum(stats.norm.ppf((np.arange(10_000) + 0.5) / 10_000), 0)
    assert Trials(b"run", np.eye(1), np.array([values])).condensed().curve(0).between(0, 0) == near(0.5, 1e-3)


@pytest.mark.parametrize(
    ("u", "digits", "expected"), [(0.00035, 2, 0.000005), (0.0004, 1, 0.00005), (2, 1, 0.5), (0.996, 2, 0.05)]
)
def test_the_numerical_tolerance_of_jcgm_101_7_9_2(u, digits, expected):
    assert tolerance(u, digits) == expected
