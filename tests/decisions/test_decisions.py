import math

import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, near

N = gs.normal


def test_one_limit():
    found = gs.conformity(N(9.7, 0.2), upper=10, risk=0.05)
    assert (found.probability, found.acceptance, found.verdict) == (
        near(0.93319, 1e-5),
        (None, near(9.67103, 1e-6)),
        "fail",
    )
    assert gs.conformity(N(9.7, 0.2), upper=10).verdict == "pass"


def test_guarded_rejection_of_jcgm_106_8_3_3():
    speed = gs.conformity(N(105, relative=0.02), upper=100, rule="guarded-rejection", risk=0.001)
    assert (speed.acceptance[1], speed.verdict) == (near(100 / (1 - 0.02 * stats.norm.ppf(0.999))), "pass")
    drug = gs.conformity(gs.student_t(2.4, 0.2, 9), upper=2, rule="guarded-rejection", risk=0.05)
    assert (drug.acceptance[1], drug.verdict) == (near(2.37, abs=0.005), "fail")


@pytest.mark.parametrize(
    ("value", "verdict"),
    [(7, "pass"), (9, "conditional pass"), (11, "conditional fail"), (13, "fail"), (-1, "conditional fail")],
)
def test_the_four_way_statement(value, verdict):
    assert (
        gs.conformity(gs.budget("y = x", {"x": N(value, 1)}, k=2), lower=0, upper=10, rule="four-way").verdict
        == verdict
    )


def test_acceptance_limits_count_both_tails(quiet):
    low, high = gs.conformity(N(0, 1), lower=-2.1, upper=2.1, risk=0.05).acceptance
    assert (stats.norm.cdf(2.1 - high) - stats.norm.cdf(-2.1 - high), low) == near((0.95, -high))
    hopeless = gs.conformity(N(0, 1), lower=-1, upper=1, risk=0.05)
    assert (hopeless.acceptance, hopeless.verdict, codes(hopeless)) == (None, "fail", {"no-acceptance"})


def test_other_laws_and_results():
    assert gs.conformity(gs.rectangular(0, 1), upper=0.5).probability == near(0.75)
    assert gs.conformity(gs.rectangular(0, 1).plus(gs.rectangular(0, 1)), upper=1).probability == near(0.875, 1e-6)
    drawn = gs.monte_carlo("y = x^2", {"x": N(0, 1)}, trials=100_000, rng=1)
    assert gs.conformity(drawn, upper=1).probability == near(0.6827, 0.01)
    assert gs.conformity(gs.wrapped_normal(0, 5), lower=355, upper=5).probability == near(0.6827, 1e-4)
    assert gs.conformity(N(1, 0.001, unit="m"), upper=gs.constant(1001, unit="mm")).probability == near(0.8413, 1e-4)
    assert gs.conformity(0.1 + 0.2, upper=0.3).probability == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [({}, "limit"), ({"lower": 2, "upper": 1}, "exceed"), ({"upper": 1, "rule": "simpel"}, "simple")],
)
def test_bad_limits(options, message):
    with pytest.raises(gs.InputError, match=message):
        gs.conformity(N(0, 1), **options)


def test_global_risks_of_resistors():  # JCGM 106 9.5.3, and Sheppard's formula for a limit at the mean
    found = gs.global_risk(N(1500, 0.12), 0.04, lower=1499.8, upper=1500.2, acceptance=(1499.82, 1500.18))
    assert (found.conforming, found.consumer, found.producer) == near((0.90, 0.01, 0.07), abs=0.005)
    assert gs.global_risk(N(0, 3), 1, upper=0).consumer == near(math.atan(1 / 3) / math.tau, 1e-6)


def test_global_risks_of_bearings():  # JCGM 106 9.5.4
    process = stats.gamma(4, scale=0.25)
    found = gs.global_risk(process, 0.25, lower=0, upper=2, acceptance=(None, 1.675))
    assert (1 - found.conforming, found.consumer, found.producer) == near((0.042, 0.001, 0.075), abs=5e-4)
    guarded = gs.global_risk(process, 0.25, upper=2, consumer_risk=0.001)
    assert ((2 - guarded.acceptance[1]) / 0.5, guarded.consumer) == (near(0.65, abs=0.01), near(0.001, 1e-6))


def test_global_risks_with_a_convolved_error():
    error = gs.rectangular(0, 1).plus(gs.rectangular(0, 1))
    assert gs.global_risk(gs.rectangular(0, 10), error, upper=0).consumer == near(1 / 3 / 20, 1e-3)


def test_the_e_n_number():
    assert gs.normalised_error(N(11, 0.3, unit="m"), N(10_000, 400, unit="mm")) == near(1)
    common = N(0, 10)
    assert gs.normalised_error(N(11, 0.3).plus(common), N(10, 0.4).plus(common)) == near(1)


def test_required_uncertainty():
    inputs = {"a": N(1, 1), "b": N(1, 3)}
    assert gs.required_uncertainty("y = 2*a + b", inputs, "a", U=10, k=2).u == near(2)
    hopeless = gs.required_uncertainty("y = 2*a + b", inputs, "a", U=5, k=2)
    assert (hopeless.u, hopeless.attainable, hopeless.others) == (None, False, 6)
    assert "others alone" in str(hopeless)
    needed = gs.required_uncertainty("y = a + b", {"a": N(1, 1, dof=4), "b": N(1, 3)}, "a", U=10).u
    assert gs.budget("y = a + b", {"a": N(1, needed, dof=4), "b": N(1, 3)}).U == near(10)


def test_no_offset_is_applied_to_a_difference(quiet):
    rise = gs.budget("y = a - b", {"a": N(25, 0.1, unit="degC"), "b": N(21, 0.1, unit="degC")}).to("degC")
    assert gs.conformity(rise, upper=gs.constant(5, unit="K")).tolerance == (None, 5)
    assert gs.normalised_error(rise, N(4, 0.1, unit="K")) == near(0, abs=1e-12)


def test_doubtful_requests_are_not_answered_silently(quiet):
    assert codes(gs.required_uncertainty("y = a^2 + b", {"a": 0, "b": N(0, 1)}, "a", U=4)) == {"zero-uncertainty"}
    with pytest.raises(gs.UnitError, match="no unit"):
        gs.normalised_error(N(5, 0.1, unit="%"), N(0.05, 0.001))


def test_a_value_on_a_limit_conforms():
    clipped = gs.monte_carlo("y = Max(x, 0)", {"x": gs.normal(0.3, 1)}, trials=20_000, rng=1)
    assert gs.conformity(clipped, lower=0).probability == 1
    counted = gs.conformity(gs.from_distribution(stats.poisson(3)), lower=1, upper=5)
    assert counted.probability == near(stats.poisson.pmf(range(1, 6), 3).sum())


def test_a_guard_band_is_the_results_own_U():
    found = gs.conformity(gs.normal(9.05, relative=0.05), upper=10, rule="guarded-acceptance")
    assert (found.verdict, found.acceptance[1]) == ("pass", near(10 - 1.959964 * 0.4525, 1e-6))


def test_a_relative_effect_follows_the_estimate():
    known = gs.constant(5).plus(gs.normal(0, relative=0.2))
    found = gs.conformity(known, upper=10, rule="guarded-rejection", risk=0.05)
    assert found.acceptance[1] == near(10 / (1 - 0.2 * stats.norm.ppf(0.95)), 1e-6)


def test_global_risks_of_an_angle():
    straight = gs.global_risk(gs.normal(-1, 10), 2, lower=-20, upper=20)
    for lower in (-20, 340):
        turned = gs.global_risk(gs.wrapped_normal(-1, 10), 2, lower=lower, upper=20)
        assert (turned.conforming, turned.consumer) == near(
            (stats.norm.cdf(2.1) - stats.norm.cdf(-1.9), straight.consumer)
        )


def test_a_target_that_only_a_range_of_u_meets():
    inputs = gs.correlate({"a": gs.normal(1, 0.1), "b": gs.normal(1, 1)}, {("a", "b"): -0.9})
    found = gs.required_uncertainty("y = a + b", inputs, "a", U=1.2, k=2)
    assert (found.least, found.u) == near((0.9 - 0.17**0.5, 0.9 + 0.17**0.5))
    assert "must be from 0.488 to 1.31" in str(found)
