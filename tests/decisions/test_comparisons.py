import math

import pytest
from scipy import stats

import gumsym as gs
from tests.support import near

N = gs.normal


def result(value, u, **options):
    return gs.budget("y = x", {"x": N(value, u, dof=options.pop("dof", None), unit="V")}, **options)


def test_each_side_with_its_stated_U():  # ISO 13528: the difference over the root sum of squares of the two U
    laboratory, reference = result(11, 0.1, k=3), result(10, 0.2, k=2).to("mV")
    assert gs.normalised_error(laboratory, reference, stated=True) == near(1 / 0.5)
    assert gs.normalised_error(laboratory, N(10, 0.2, unit="V"), stated=True) == near(1 / 0.5)
    assert gs.normalised_error(N(11, 0.3), N(10, 0.4), stated=True, k=1) == near(2)


def test_a_warning_where_the_stated_U_give_the_other_verdict():
    few, exact = result(10.3, 0.1, dof=2), result(10, 0.001)
    with pytest.warns(gs.GumsymWarning, match="stated-coverage.*1.50.*0.70"):
        assert gs.normalised_error(few, exact) == near(1.5, 1e-4)
    assert gs.normalised_error(few, exact, stated=True) == near(3 / stats.t.ppf(0.975, 2), 1e-4)
    assert gs.normalised_error(few, exact, k=2) == near(1.5, 1e-4)
    assert gs.normalised_error(result(10.1, 0.1, dof=2), exact) == near(0.5, 1e-4)


def test_stated_U_cannot_allow_for_a_shared_standard():
    standard = N(0, 10)
    first, second = N(12, 0.3).plus(standard), N(10, 0.4).plus(standard)
    assert gs.normalised_error(first, second) == near(2)
    with pytest.warns(gs.GumsymWarning, match="correlation"):
        assert gs.normalised_error(first, second, stated=True) == near(1 / math.sqrt(200.25))


def test_a_direction_against_an_axis():
    direction, axis = gs.wrapped_normal(182, 0.3), gs.wrapped_normal(1, 0.4, period=180)
    assert (gs.normalised_error(direction, axis), gs.normalised_error(axis, direction)) == near((1, -1))


def test_periods_in_different_units():
    degrees, radians = gs.wrapped_normal(359, 0.3), gs.wrapped_normal(0, math.radians(0.4), unit="rad")
    assert (gs.normalised_error(degrees, radians), gs.normalised_error(radians, degrees)) == near((-1, 1))


def test_periods_with_no_common_turn_are_refused():
    with pytest.raises(gs.InputError, match="no turn in common"):
        gs.normalised_error(gs.wrapped_normal(1, 0.1, period=24), gs.wrapped_normal(1, 0.1, period=7))


def test_corrections_in_celsius_and_in_millikelvins_are_not_set_273_kelvins_apart():
    in_millikelvins = gs.normal(120, 40, unit="mK")
    with pytest.raises(gs.UnitError, match="the reference in mK seems a difference"):
        gs.normalised_error(gs.normal(0.1, 0.03, unit="°C"), in_millikelvins)
    assert gs.normalised_error(gs.normal(0.1, 0.03, unit="Δ°C"), in_millikelvins) == near(-0.2)
    assert gs.normalised_error(gs.normal(0.1, 0.03, unit="°C"), gs.normal(273.27, 0.04, unit="K")) == near(-0.2)
