"""`plus`, and the slips that it is open to."""

import math

import pytest

import gumsym as gs
from gumsym import normal
from tests.support import codes, near

VOLTS = [10.01, 10.02, 10.0]


@pytest.mark.parametrize(
    "effect",
    [
        gs.accuracy(10.01, of_reading=1e-3, unit="V"),
        gs.resolution(10, 0.01),
        gs.certificate(10_020, 5, k=2, unit="mV"),
    ],
)
def test_an_effect_that_repeats_the_reading(effect):
    with pytest.warns(gs.GumsymWarning, match="about doubles"):
        doubled = gs.readings(VOLTS, unit="V").plus(effect)
    assert codes(gs.budget("y = V", {"V": doubled}, coverage="convolution")) == {"repeated-value"}


def test_corrections_do_not_repeat_the_reading():
    assert gs.readings(VOLTS).plus(normal(-0.03, 0.01), gs.resolution(0, 0.01)).notices == ()
    assert normal(0.02, 0.01).plus(normal(0.02, 0.01)).notices == ()
    assert normal(0, 0.01).plus(normal(0, 0.01)).notices == ()


@pytest.mark.parametrize(
    "correction",
    [
        gs.accuracy(0, of_reading=35e-6, unit="V"),
        gs.accuracy(0, of_reading=35e-6, offset=20, unit="µV"),
        gs.rectangular(0, relative=1e-4, unit="V"),
        normal(0, 1e-6, unit="V").plus(gs.accuracy(0, of_reading=35e-6)),
    ],
)
def test_a_relative_width_on_a_correction_of_zero(correction, quiet):
    result = gs.budget("y = V + dV", {"V": normal(10, 1e-3, unit="V"), "dV": correction})
    assert [(notice.code, notice.inputs) for notice in result.notices] == [("relative-to-zero", ("dV",))]
    assert "a part of 'V'" in result.notices[0].message


def test_the_zero_of_a_range_is_no_slip():
    meter = gs.accuracy(0, of_reading=35e-6, offset=5e-6, unit="V")
    inputs = {"Vx": meter, "Vs": normal(2e-6, 1e-5, unit="V"), "gain": 1000, "R": normal(1e4, 1, unit="Ω")}
    assert gs.budget("I = gain*(Vx - Vs)/R", inputs).notices == ()


def test_a_width_in_percent_is_a_part_of_a_value_with_a_dimension():
    meter = gs.constant(200, unit="mV").plus(gs.rectangular(0, "0.1 %"))
    assert meter.u == near(0.2 / math.sqrt(3))
    assert gs.sweep("y = V", {"V": meter.plus(normal(0, 1))}, {"V": [400]}).u[0] == near(math.sqrt(1 + 0.16 / 3))
    assert normal(50, 0.3, unit="%").plus(normal(0, 0.4, unit="%")).u == near(0.5)


@pytest.mark.parametrize("host", [normal(20, 0.1, unit="°C"), normal(-10, 0.1, unit="dBm"), normal(50, 0.1)])
def test_a_width_in_percent_is_refused_where_it_is_ambiguous(host):
    with pytest.raises(gs.UnitError, match="cannot be added"):
        host.plus(normal(0, 0.1, unit="%"))


@pytest.mark.parametrize("host", [normal(10, 0.001, unit="deg"), gs.wrapped_normal(10, 0.001)])
def test_a_negative_angle_adds_no_turn(host):
    angle = host.plus(gs.wrapped_normal("-3″", "2″"))
    assert angle.value == near(10 - 3 / 3600, 1e-13)
    assert gs.budget("y = sin(a)", {"a": angle}).rows[1].value == near(-3 / 3600)


def test_a_negative_angle_adds_no_turn_in_other_units_or_in_trials():
    error = gs.budget(gs.Model("e = -x", periods={"e": 360}), {"x": normal(0.01, 0.02, unit="deg")})
    angle = normal(1, 1e-6, unit="rad").plus(error)
    simulated = gs.monte_carlo("y = a", {"a": angle}, trials=4000, rng=1)
    assert angle.value == near(1 - math.radians(0.01))
    assert (simulated.value, simulated.u) == (near(angle.value, 1e-4), near(math.radians(0.02), 0.05))


def test_an_effect_is_named_by_its_label_else_by_its_kind():
    effects = gs.resolution(0, 0.01), normal(0, 0.01), normal(0.0, 0.02), normal(0, 0.01, label="drift")
    result = gs.budget("y = V", {"V": normal(10, 0.05).plus(*effects)})
    assert list(result.to_dataframe().index) == ["V", "V (resolution)", "V (normal 1)", "V (normal 2)", "V (drift)"]
    assert [row.label for row in result.rows] == [None, None, None, None, "drift"]


def test_effects_follow_a_conversion():
    converted = normal(20, 0.3, unit="°C").plus(normal(0.5, 0.4)).to("°F")
    rows = gs.budget("y = t", {"t": converted}).rows
    assert [(row.value, row.u) for row in rows] == [near((68, 0.54)), near((0.9, 0.72))]
