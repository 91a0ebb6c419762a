"""Tolerances that count digits, and limits beside results with no unit."""

import math

import pytest
from scipy import stats

import gumsym as gs
from tests.support import near


def test_digits_are_those_of_the_only_resolution_besides_the_references():
    inputs = {"x": 10, "d": gs.resolution(0, 0.01), "s": gs.resolution(10, 0.1)}
    found = gs.budget("E = x + d - s", inputs, coverage="convolution")
    assert gs.conformity(found, tolerance="2 digits").tolerance == near((-0.02, 0.02))


def test_where_the_names_tell_no_roles_any_input_may_give_the_digit():
    found = gs.budget("y = a - b", {"a": gs.normal(10, 0.1), "b": gs.resolution(10, 0.1)})
    assert gs.conformity(found, tolerance="2 digits").tolerance == near((-0.2, 0.2))


def test_a_simulation_knows_no_digit():
    found = gs.monte_carlo("y = x", {"x": gs.resolution(0, 0.1)}, trials=20_000, rng=1)
    with pytest.raises(gs.InputError, match="counts digits, but of what step"):
        gs.conformity(found, tolerance="2 digits")


@pytest.mark.parametrize("unit", ["V", None])
def test_a_percentage_is_of_the_reference_though_an_exact_input_has_no_slope(unit):
    inputs = {"x": gs.normal(10.05, 0.01, unit=unit), "s": gs.constant(10, unit=unit), "t": 23}
    found = gs.budget("E = x - s + c*sqrt(t - 23)", inputs | {"c": gs.constant(0.001, unit=unit)})
    assert gs.conformity(found, tolerance="1 %").tolerance == near((-0.1, 0.1))


def test_no_reference_is_sought_among_very_many_inputs():
    inputs = {"x": gs.normal("10.1 V", "10 mV"), "s": "10 V", "D": [gs.normal("0 V", "1 mV") for _ in range(101)]}
    with pytest.raises(gs.InputError, match="a percentage, but of what"):
        gs.conformity(gs.budget("E = x - s + sum(D)", inputs), tolerance="1 %")


def test_a_skewed_law_is_mirrored_by_a_minus_sign():
    mirrored = -gs.from_distribution(stats.expon())
    assert gs.conformity(mirrored, lower=-2).probability == near(1 - math.exp(-2), 1e-6)


def test_bare_limits_on_a_period_with_no_unit():
    phase = gs.budget(gs.Model("y = x", periods={"y": 100}), {"x": gs.normal(99, 1)})
    assert gs.conformity(phase, lower=98, upper=1).probability == near(stats.norm.cdf(2) - stats.norm.cdf(-1))


def test_a_bare_number_is_compared_in_the_unit_of_the_other():
    assert gs.normalised_error(gs.normal(11, 0.3, unit="V"), gs.normal(10, 0.4)) == near(1)


def test_no_guard_band_helps_against_very_long_tails():
    with pytest.raises(gs.InputError, match="no guard band brings the consumer's risk down to 1e-06"):
        gs.global_risk(gs.normal(0, 1), gs.student_t(0, 1, 1), upper=1, consumer_risk=1e-6)


@pytest.mark.parametrize(
    ("result", "options", "limits"),
    [
        (gs.normal(5, 0.01, unit="%"), {"nominal": 5}, (4.95, 5.05)),
        (gs.normal(0, 0.01, unit="%"), {"reading": "5 %"}, (-0.05, 0.05)),
    ],
)
def test_a_part_of_the_reading_beside_a_content_in_percent(result, options, limits):
    assert gs.conformity(result, tolerance="1 % of reading", **options).tolerance == near(limits)


def test_a_result_near_the_edge_of_its_domain_is_no_relative_error():
    found = gs.budget("y = sqrt(1.001 - x)", {"x": gs.normal(1, 1e-5)})
    with pytest.raises(gs.InputError, match="no plain difference or quotient of the readings"):
        gs.conformity(found, tolerance="1 % of reading", reading=1)


def test_a_net_mass_over_a_volume_is_no_recovery_and_has_no_percentage():
    found = gs.budget("y = (x - x0)/V", {"x": gs.normal("15 mg", "0.1 mg"), "x0": "14.9 mg", "V": "2 L"})
    with pytest.raises(gs.GumsymError, match="tolerance"):
        gs.conformity(found, tolerance="1 %")


def test_a_pair_about_the_nominal_value_is_no_pair_of_deviations():
    with pytest.raises(gs.InputError, match="would be two deviations; give limits with no nominal"):
        gs.conformity(gs.normal(10, 0.01), nominal=10, tolerance=(9.9, 10.1))


def test_two_numbers_in_a_list_for_two_points_have_two_meanings():
    points = {s: {"x": gs.normal(s, 0.01), "s": s} for s in (1, 2)}
    with pytest.raises(gs.InputError, match="as a mapping by label, and two deviations as a tuple"):
        gs.calibrate("E = x - s", points, tolerance=[0.1, 0.2])
