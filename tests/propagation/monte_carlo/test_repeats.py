import math

import pytest
from scipy import stats

import gumsym as gs
from tests.support import near

pytestmark = pytest.mark.usefixtures("quiet")
N = gs.normal


def attained(model, inputs):
    return gs.check_coverage(model, inputs, trials=40_000, rng=1).attained


def of_an_exponential(u):
    """With the error e, the interval exp(e)·(1 ± 1.96 u) holds 1 unless exp(-e) > 1 + 1.96 u, for u over 0.51."""
    return stats.norm.cdf(math.log(1 + 1.96 * u) / u)


def test_one_model():
    assert attained("z = 2*exp(x)", {"x": N(0, 0.6)}) == near(of_an_exponential(0.6), abs=0.005)


@pytest.mark.parametrize("dressed", [lambda y: y, lambda y: y.to("mm"), lambda y: y.plus(N(0, 1e-6))])
def test_an_earlier_result_has_new_sensitivities_in_each_repeat(dressed):
    earlier = gs.budget("y = L*exp(x)", {"x": N(0, 0.6), "L": gs.constant(1, unit="m")})
    assert attained("z = 2*y", {"y": dressed(earlier)}) == near(of_an_exponential(0.6), abs=0.005)


def test_so_has_a_level_that_was_converted():
    power = N(0, 0.6 * 10 / math.log(10), unit="dBm").to("mW")
    assert attained("z = 2*P", {"P": power}) == near(of_an_exponential(0.6), abs=0.005)


def test_the_t_interval_of_readings_is_exact_through_a_chain():
    earlier = gs.budget("y = 3*x", {"x": gs.readings([1, 2, 4])})
    assert attained("z = y + 1", {"y": earlier}) == near(0.95, abs=0.004)


def test_repeats_outside_the_domain_count_as_misses():
    check = gs.check_coverage("z = y", {"y": gs.budget("y = sqrt(x)", {"x": N(1, 1)})}, rng=1)
    assert check.invalid / check.trials == near(stats.norm.cdf(-1), abs=0.01)
    assert [notice.code for notice in check.notices] == ["outside-domain"]
