"""Sums without sampling, against the laws that are known in closed form."""

import math

import numpy as np
import pytest
from scipy import stats

from gumsym.quantities.convolution import Sum, tabulated_sum
from gumsym.quantities.distributions import NORMAL, RECTANGULAR, StudentT
from tests.support import near

UNIT_WIDTH = 1 / math.sqrt(12)
CASES = [
    ([(3.0, NORMAL), (-4.0, NORMAL)], stats.norm(scale=5).ppf(0.975)),
    ([(UNIT_WIDTH, RECTANGULAR)] * 2, 1 - math.sqrt(0.05)),
    ([(UNIT_WIDTH, RECTANGULAR)] * 3, 1.5 - (6 * 0.025) ** (1 / 3)),
    ([(1.0, StudentT(1)), (2.0, StudentT(1))], stats.cauchy(scale=3).ppf(0.975)),
]


@pytest.mark.parametrize(("terms", "end"), CASES)
def test_the_ends_of_the_interval(terms, end):
    total = Sum(terms, 0.025)
    assert (total.quantile(0.025), total.quantile(0.975)) == near((-end, end), 1e-4)


@pytest.mark.parametrize(("terms", "end"), CASES)
def test_a_table_has_them_to_two_decimals(terms, end):
    x, below = tabulated_sum(terms, 0.025)
    assert np.interp([0.025, 0.975], below, x) == near([-end, end], 4e-3)
