import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from gumsym import circular, series
from tests.support import near, refusals

NORMAL = np.random.default_rng(1).permutation(stats.norm.ppf((np.arange(100) + 0.5) / 100))
ANGLES = 40 + 5 * NORMAL


@refusals(
    {
        "give classes or edges, not both": lambda: series.histogram(NORMAL, classes=5, edges=[-3, 0, 3]),
        "in rising order, got [3, 0, -3]": lambda: series.histogram(NORMAL, edges=[3, 0, -3]),
        "edges must be numbers": lambda: series.histogram(NORMAL, edges=["low", None]),
        "for 16 to 49 readings, got 100": lambda: series.composite(NORMAL),
        "the tables have q1 = 0.02 or 0.10": lambda: series.composite(NORMAL[::4], q1=0.05),
        "q must be at least": lambda: series.kolmogorov(NORMAL, q=1e-6),
        "all 30 readings are 2": lambda: series.identify([2.0] * 30),
        "a Johnson curve needs at least": lambda: circular.johnson([10, 11, 12]),
        "p must be a fraction": lambda: circular.johnson(ANGLES).quantile(95),
        "expected an angle or an array": lambda: circular.johnson(ANGLES).pdf([None]),
        "the median needs at least 6 readings": lambda: circular.interval([1, 2, 3, 4], location="median"),
        "needs at least 2000 resamples": lambda: circular.interval(ANGLES, method="bootstrap", p=0.999, resamples=200),
        "pass the limit of": lambda: circular.interval(np.tile(ANGLES, 1000), method="bootstrap", resamples=10**5),
    }
)
def test_what_is_refused(words, call):
    with pytest.raises(gs.InputError, match=words):
        call()


def test_a_systematic_bound_in_percent_is_a_part_of_the_mean():
    found = series.analyse(50 + NORMAL / 100, unit="V", systematic=["0.2 %"])
    assert found.u == near(np.hypot(0.1 / 3**0.5, stats.sem(NORMAL / 100)))


def test_a_skewed_series_is_called_so():
    assert "(not symmetric)" in str(series.describe(np.exp(NORMAL)))
    assert "not symmetric" not in str(series.describe(NORMAL))


def test_pearsons_test_doubts_a_short_series(quiet):
    (notice,) = series.pearson(NORMAL[1::3]).notices
    assert "33" in notice.message
