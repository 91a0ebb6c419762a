"""A reading less the thermometer's error is a temperature, although its formula is that of a difference."""

import datetime

import pytest

import gumsym as gs
from tests.support import codes, near

FACTS = {
    "identifier": "1",
    "country": "UA",
    "laboratory": {"name": "Laboratory", "city": "Kyiv"},
    "customer": {"name": "Works", "city": "Lviv"},
    "item": "Chamber",
    "serial": "1",
    "date": datetime.date(2026, 1, 1),
    "responsible": "Head",
}


def inputs(reading, unit="°C"):
    return {"x": gs.normal(reading, 0.03, unit=unit), "E": gs.normal(0.1, 0.04, unit=unit)}


def corrected(reading):
    return gs.budget("t = x - E", inputs(reading))


@pytest.mark.parametrize(
    ("reading", "upper", "limit", "found"),
    [
        (23.1, "298.15 K", 25, {"temperature-reading"}),
        (23.1, "77 °F", 25, {"temperature-reading"}),
        (23.1, "41 °F", 5, {"temperature-reading"}),  # 41 Δ°F is 22.8 Δ°C, by chance
        (300.1, "290 K", 16.85, {"temperature-reading"}),
        (23.1, "25 K", 25, {"limit-reading"}),
        (4.1, "41 °F", 5, {"temperature-reading"}),
        (0.2, "0.5 K", 0.5, set()),
        (0.2, "0.9 °F", 0.5, set()),
        (0.2, "9 °F", 5, {"limit-reading"}),
    ],
)
def test_a_limit_on_another_scale_is_read_as_it_is_nearer(reading, upper, limit, found, quiet):
    judged = gs.conformity(corrected(reading), upper=upper)
    assert (judged.tolerance[1], codes(judged)) == (near(limit), found)


@pytest.mark.parametrize(("reading", "value", "unit"), [(23.1, 296.05, "K"), (23.1, 22.9, "°C"), (0.3, 0.1, "K")])
def test_it_is_compared_with_a_temperature_as_one(reading, value, unit):
    other = gs.normal(value, 0.05, unit=unit)
    assert gs.normalised_error(corrected(reading), other) == near(0.5**0.5)
    assert gs.normalised_error(other, corrected(reading)) == near(-(0.5**0.5))
    assert gs.consensus([corrected(reading), other]).quantity.value == near(reading - 0.15)


@pytest.mark.parametrize(("reading", "unit", "value"), [(23.1, "°C", 23), (4.1, "°C", 4), (77.1, "°F", 25)])
def test_a_digital_certificate_does_not_call_it_kelvins(reading, unit, value, tmp_path):
    found = gs.calibrate("t = x - E", {"1": inputs(reading, unit)}, k=2, certificate=FACTS)
    gs.report(found, tmp_path / "chamber.xml")
    (read,) = gs.read_certificate(tmp_path / "chamber.xml")["t"]
    assert (read.value, read.unit) == (near(value), "°C")


def test_as_a_reference_value_it_is_stated_on_its_scale(tmp_path):
    point = inputs(23.1) | {"t": gs.normal(23.2, 0.03, unit="°C")}
    model = ["s = x - E", "error = t - s"]
    found = gs.calibrate(model, {"1": point}, output="error", reference="s", indication="t", k=2, certificate=FACTS)
    gs.report(found, tmp_path / "chamber.xml")
    read = gs.read_certificate(tmp_path / "chamber.xml")
    stated = [(read[name][0].value, read[name][0].unit) for name in ("s", "t", "error")]
    assert stated == [(near(23), "°C"), (near(23.2), "°C"), (near(0.2), "K")]


def test_a_curve_through_such_values_takes_a_temperature_on_any_scale():
    values = (10, 40, 60, 90)
    data = {"t": [corrected(t + 0.1) for t in values], "R": [gs.normal(100 + t, 0.01, unit="Ω") for t in values]}
    assert gs.fit("R = a + b*t", data).predict(gs.constant(73.4, unit="°F")).value == near(123)


def test_corrected_kelvins_meet_a_temperature_in_celsius(quiet):
    result = gs.budget("T = x - E", inputs(296.25, "K"))
    judged = gs.conformity(result, upper="25 °C")
    assert (judged.tolerance[1], codes(judged)) == (near(298.15), {"temperature-reading"})
    assert gs.normalised_error(result, gs.normal(22.9, 0.05, unit="°C")) == near(0.5**0.5)


def test_a_freezer_near_zero_fahrenheit_is_not_certified_in_silence(tmp_path):
    found = gs.calibrate("t = x - E", {"1": inputs(-0.4, "°F")}, k=2, certificate=FACTS)
    with pytest.warns(gs.GumsymWarning, match="As a temperature it would be 255.09"):
        gs.report(found, tmp_path / "freezer.xml")
    assert "As a temperature it would be 255.09" in (tmp_path / "freezer.xml").read_text(encoding="utf-8")


def test_one_large_error_does_not_make_kelvins_of_a_table_in_silence(tmp_path):
    furnace = inputs(400) | {"E": gs.normal(6, 0.5, unit="°C")}
    found = gs.calibrate("t = x - E", {"1": inputs(23.1), "2": furnace}, k=2, certificate=FACTS)
    with pytest.warns(gs.GumsymWarning, match="As a temperature it would be 296.15"):
        gs.report(found, tmp_path / "furnace.xml")


def test_the_limits_of_a_freezer_are_both_temperatures(quiet):
    judged = gs.conformity(corrected(-17), lower="-22 °F", upper="5 °F")
    assert judged.tolerance == near((-30, -15))


@pytest.mark.parametrize(("reading", "unit"), [(73.5, "°F"), (296.25, "K")])
def test_two_corrected_temperatures_on_two_scales_agree(reading, unit):
    other = gs.budget("t = x - E", inputs(reading, unit))
    assert gs.normalised_error(corrected(23.1), other) == pytest.approx(0, abs=1e-9)
    mean = gs.consensus([corrected(23.1), other]).quantity
    assert (mean.value, mean.unit) == (near(23), "°C")


def test_a_rise_in_kelvins_takes_its_limit_in_celsius():
    rise = gs.budget("rise = a - b", {"a": gs.normal(320, 0.1, unit="K"), "b": gs.normal(300, 0.1, unit="K")})
    assert gs.conformity(rise, upper="65 °C").tolerance[1] == near(65)
