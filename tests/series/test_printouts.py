"""What the steps print where a sample is long, skewed or short."""

import math
import re

import numpy as np
import pint
import pytest
from scipy import stats

import gumsym as gs
from tests.support import near


@pytest.mark.parametrize("n", [2000, 12_000])
def test_readings_that_only_a_stricter_rule_suspects_are_kept_and_listed(n, quiet):
    data = np.random.default_rng(1).permutation(stats.norm.ppf((np.arange(n) + 0.5) / n))
    found, beyond = gs.series.analyse(data), int(np.sum(np.abs(data) > 3))
    assert f"Kept, but flagged by a stricter rule: {beyond}." in str(found)
    assert ("The farthest 20 are listed" in str(found)) == (beyond > 20)


def test_a_rule_with_no_level_states_none():
    printed = str(gs.series.outliers([1, 2, 3, 4, 5, 6], rule="three-sigma"))
    assert printed == "Rule: three-sigma, limit 3 s; none of 6 readings rejected."


def test_a_mirrored_law_says_where_its_tail_is():
    data = -np.random.default_rng(1).exponential(size=200)
    assert re.fullmatch("exponential, .*, tail to the left", str(gs.series.kolmogorov(data, law="exponential").law))


def test_the_composite_test_prints_its_statistic():
    data = np.random.default_rng(1).normal(size=30)
    assert f"{np.abs(data - data.mean()).mean() / data.std():.4f}" in str(gs.series.composite(data))


@pytest.mark.parametrize(("bound", "unit"), [(pint.Quantity(1, "%"), "V"), ("1 %", None)])
def test_a_bound_in_percent_is_a_part_of_the_mean(bound, unit, quiet):
    found = gs.series.analyse([10, 10.2, 10.4], systematic=[bound], unit=unit)
    assert found.quantity.u == near(math.hypot(0.2, 0.102) / math.sqrt(3))
