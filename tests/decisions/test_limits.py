"""How limits and tolerances are read, and what lies on them."""

import math
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gumsym as gs
from tests.support import codes, near

N = gs.normal


def error(indicated, reference, unit="V", u=1e-4):
    inputs = {"x": N(indicated, u, unit=unit), "s": gs.constant(reference, unit=unit)}
    return gs.budget("E = x - s", inputs, k=2)


@given(st.integers(1, 10**8), st.integers(1, 999), st.integers(0, 4), st.sampled_from([1, -1]))
def test_an_error_on_its_limit_conforms_and_one_digit_more_does_not(reference, limit, places, sign):
    step = Decimal(1).scaleb(-places)

    def verdict(digits):
        found = error(float((reference + sign * digits) * step), float(reference * step), u=float(step) / 3)
        return gs.conformity(found, tolerance=float(limit * step)).verdict

    assert (verdict(limit), verdict(limit + 1)) == ("pass", "fail")


@pytest.mark.parametrize(
    ("model", "x", "s", "unit", "limit"),
    [
        ("E = x - s", 10_000_000.003, 1e7, "Hz", "3 mHz"),
        ("E = (x - s)/s", 10.003, 10, "V", "0.03 %"),
        ("E = x - s", 20.3, 20, "°C", "300 mK"),
    ],
)
def test_the_limit_holds_whatever_cancelled(model, x, s, unit, limit):
    found = gs.budget(model, {"x": N(x, 1e-4, unit=unit), "s": gs.constant(s, unit=unit)})
    assert gs.conformity(found, upper=limit).verdict == "pass"


def test_exact_terms_on_the_limit():
    assert gs.conformity(gs.budget("E = a - b", {"a": 100000.3, "b": 100000}), upper=0.3).probability == 1


def test_an_error_on_its_acceptance_limit_passes():
    assert gs.conformity(error(10.3, 10, u=0.05), tolerance=0.4, rule="four-way").verdict == "pass"


@pytest.mark.parametrize(
    ("tolerance", "limits"),
    [
        (0.002, (-0.002, 0.002)),
        ("2 mV", (-0.002, 0.002)),
        (gs.constant(2, unit="mV"), (-0.002, 0.002)),
        (gs.rectangular(0, 2, unit="mV"), (-0.002, 0.002)),
        ((-0.001, "3 mV"), (-0.001, 0.003)),
        (("-0.01 %", "0.02 %"), (-0.001, 0.002)),
        ("0.05 % + 2 mV", (-0.007, 0.007)),
        ("±(50 ppm of reading + 0.01 % of 20 V + 1e+3 µV)", (-0.0035, 0.0035)),
        ("0.05% rdg + 0.002", (-0.007, 0.007)),
        ("100 µV/V", (-0.001, 0.001)),
    ],
)
def test_the_forms_of_a_tolerance(tolerance, limits):
    assert gs.conformity(error(-10.001, -10), tolerance=tolerance).tolerance == near(limits)


def test_a_percentage_is_absolute_on_a_relative_error():
    inputs = {"x": N(10.003, 1e-4, unit="V"), "s": gs.constant(10, unit="V")}
    in_percent = gs.budget(gs.Model("e = (x - s)/s", units={"e": "%"}), inputs)
    assert gs.conformity(in_percent, tolerance="500 ppm").tolerance == near((-0.05, 0.05))
    assert gs.conformity(gs.budget("e = (x - s)/s", inputs), tolerance="0.05 %").tolerance == near((-5e-4, 5e-4))


@pytest.mark.parametrize(("model", "limit"), [("e = x/s - 1", 5e-4), ("e = 100*(x - s)/s", 0.05), ("e = x - s", 0.01)])
@pytest.mark.parametrize("tolerance", ["0.05 %", "500 ppm of reading"])
def test_a_percentage_follows_the_model_where_nothing_has_a_unit(model, limit, tolerance):
    found = gs.budget(model, {"x": N(20.003, 1e-4), "s": 20})
    assert gs.conformity(found, tolerance=tolerance).tolerance == near((-limit, limit))


def test_a_percentage_is_of_the_reference_on_an_error_with_no_unit():
    assert gs.conformity(error(200.1, 200, unit=None), tolerance="1 %").tolerance == near((-2, 2))


def test_a_percentage_is_of_the_reference_on_an_error_of_humidity_only_if_it_says_so():
    humidity = error(51, 50, unit="%")
    assert gs.conformity(humidity, tolerance="2 %").tolerance == near((-2, 2))
    assert gs.conformity(humidity, tolerance="1 % + 2 % of reading").tolerance == near((-2, 2))


def test_a_tolerance_about_a_nominal_value():
    resistor = N(100.02, 0.005, unit="Ω")
    assert gs.conformity(resistor, tolerance="0.1 %", nominal="0.1 kΩ").tolerance == near((99.9, 100.1))
    assert gs.conformity(N(20.2, 0.1, unit="°C"), tolerance="0.5 K", nominal=20).tolerance == near((19.5, 20.5))
    with pytest.warns(gs.GumsymWarning, match="nominal"):
        assert codes(gs.conformity(resistor, tolerance=0.1)) == {"limit-reading"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tolerance": "0.05 %"}, "of what"),
        ({"tolerance": -1}, "not negative"),
        ({"tolerance": math.inf}, "finite"),
        ({"tolerance": (2, 1)}, "order"),
        ({"tolerance": (1, 2, 3)}, "pair"),
        ({"tolerance": "1 mV + 2 digits"}, "digits, but of what step"),
        ({"tolerance": "1 % of range"}, "write terms"),
        ({"tolerance": "1 kg"}, "convert"),
        ({"tolerance": N(1, 0.1)}, "exact"),
        ({"tolerance": 1, "upper": 2}, "not both"),
        ({"upper": 2, "nominal": 1}, "go with a tolerance"),
    ],
)
def test_bad_tolerances(options, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.conformity(N(0, 1, unit="V"), **options)


def test_the_test_uncertainty_ratio():  # ANSI/NCSL Z540.3 3.11: the span of the tolerance over twice U
    found = error(10, 10, u=0.00025)
    assert gs.conformity(found, tolerance=(-0.001, 0.003)).tur == near(4)
    assert gs.conformity(N(0, 1), tolerance=4).tur == near(4 / 1.959964, 1e-6)
    assert gs.conformity(found, upper=1).tur is None
    assert gs.conformity(0, tolerance=1).tur is None
    assert "ratio      3.9\n" in str(gs.conformity(found, tolerance=0.00199))


def test_limits_in_kelvins(quiet):
    declared = gs.conformity(N(0.3, 0.05, unit="°C"), lower="-0.5 K", upper="0.5 K")
    assert (declared.tolerance, declared.verdict, codes(declared)) == ((-0.5, 0.5), "pass", {"limit-reading"})
    for value, limit, converted in ((20, "300 K", 26.85), (-269, "4.2 K", -268.95), (200, "300 K", 26.85)):
        found = gs.conformity(N(value, 0.05, unit="°C"), upper=limit)
        assert (found.tolerance[1], codes(found)) == (near(converted), set())


def test_a_tolerance_in_kelvins_is_a_difference():
    assert gs.conformity(N(0.3, 0.05, unit="°F"), tolerance="0.5 K").tolerance == near((-0.9, 0.9))


def test_limits_in_degrees_minutes_and_seconds():
    angle = gs.wrapped_normal(63.5, 1 / 3600)
    assert gs.conformity(angle, lower="63°29′59″", upper="63°30'01\"").probability == near(0.6827, 1e-4)
    assert gs.conformity(angle, nominal="63°30′", tolerance="1″").probability == near(0.6827, 1e-4)
    assert gs.conformity(N(0, 1, unit="arcsec"), tolerance="1′").tolerance == near((-60, 60))


def test_limits_are_shown_as_they_were_written():
    angle = gs.budget("a = x", {"x": N("290°00′00″", "1″")}, k=2)
    text = str(gs.conformity(angle, lower="289°59′55″", upper="290°00′05″", guard=1))
    assert "289°59′55″ to 290°00′05″" in text
    assert "289°59′57″ to 290°00′03″" in text
    assert "289 deg to 291 deg" in str(gs.conformity(angle, lower="289°", upper="291°"))


def test_signed_limits_across_north():
    found = gs.conformity(gs.wrapped_normal(359.5, 0.5), lower="-1°", upper="0°00′")
    assert (found.verdict, found.probability) == ("pass", near(0.6827, 1e-4))
    assert gs.conformity(gs.wrapped_normal(359.5, 0.1), tolerance=1).tur == near(10 / 1.959964, 1e-4)
