"""Cases in which a unit was once read wrongly in silence, or doubted for nothing. The values are worked by hand."""

import math

import numpy as np
import pytest

import gumsym as gs
from gumsym.units import parse
from tests.support import codes, near
from tests.units.shorthand import evaluate, q, typed

GAS = "V=1 L; T=300 K; R=8.314 J/(mol*K)"


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "value"),
    [
        ("t + d", "K", "t=1000 °C; d=8 °C", 1281.15),
        ("a*(t - r)", None, "a=1e-5 1/K; t=1000 °C; r=10 °C", 0.0099),
        ("T - 20[°C]", "mK", "T=300 K", 6850),
        ("a*(T - 68[°F])", None, "a=1e-5 1/K; T=300 K", 6.85e-5),
        ("t + d", "°C", "t=-0.5 °C; d=0 °F", -0.5),
        ("d + t", "°C", "t=-0.5 °C; d=0 °F", -0.5),
        ("a - b + d", "°C", "a=300 K; b=290 K; d=0 °C", 10),
        ("(a + b)/2 + d", "K", "a=1 °C; b=19 °C; d=0.1 °C", 283.25),
        ("Max(a - b, c)", "K", "a=22 °C; b=21 °C; c=0.5 °C", 1),
        ("1000*m/V", "mg/mL", "m=2 mg; V=4 mL", 500),
        ("1000*x", None, "x=2 mV", 2000),
        ("p*A", "N", "p=100 kPa(g); A=1 cm2", 10),
        ("p/(1 + a*d)", "kPa", "p=101 kPa(g); a=0.01 1/K; d=1 K", 100),
        ("(p + b)*V/(R*T)", "mol", f"p=100 kPa(g); b=100 kPa(a); {GAS}", 200 / 8.314 / 300),
        ("exp(-a*l/8.686)", None, "a=1 dB/m; l=2 m", math.exp(-2 / 8.686)),
        ("exp(a*log(10)/10)", None, "a=20 dB", 100),
        ("10*log10(P/1[mW])", "dBm", "P=1 W", 30),
        ("10*log10(P/1[W]) + 30", "dBm", "P=1 W", 30),
        ("20*log10(p/2e-5[Pa])", "dB SPL", "p=2 Pa", 100),
        ("exp(-a*l)", None, "a=1 Np/m; l=2 m", math.exp(-2)),
    ],
)
def test_right_and_silent(text, unit, inputs, value):
    assert evaluate(text, unit, **typed(inputs)).value == near(value)


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "code"),
    [
        ("t - d", "K", "t=1000 °C; d=8 °C", "temperature-reading"),
        ("d - 20[°C]", "K", "d=0.1 K", "temperature-reading"),
        ("a - b + d", "K", "a=300 K; b=290 K; d=0.4 °C", "temperature-reading"),
        ("(a + b)/2 - d", "K", "a=1 °C; b=19 °C; d=0.1 °C", "temperature-reading"),
        ("(a - b)/2 + d", "K", "a=80 °C; b=-3 °C; d=0 °C", "temperature-reading"),
        ("t + (a - b)", "K", "t=0 °C; a=22 °C; b=21 °C", "temperature-reading"),
        ("-r + a", "delta_degF", "a=70 °F; r=0.2 °C", "temperature-reading"),
        ("1000*m/V", None, "m=2 mg; V=4 mL", "factor-twice"),
        ("3.6*s/t", None, "s=100 m; t=10 s", "factor-twice"),
        ("60*f", None, "f=50 Hz", "factor-twice"),
        ("p*V/(R*T)", "mol", f"p=100 kPa(g); {GAS}", "gauge-pressure"),
        ("V*p/b", "L", "p=100 psig; b=14.7 psia; V=1 L", "gauge-pressure"),
        ("p*a/b", "bar", "p=2 barg; a=320 K; b=300 K", "gauge-pressure"),
        ("p*k", "psia", "p=100 psig; k=1.01", "gauge-pressure"),
        ("10*log10(P/1[W])", "dBm", "P=2 W", "decibel-reading"),
        ("a/2 + -0.5*b", "°C", "a=290 K; b=270 K", "temperature-reading"),
        ("exp(-2*a*l)", None, "a=1 dB/m; l=2 m", "decibel-reading"),
    ],
)
def test_doubted(text, unit, inputs, code, quiet):
    assert codes(evaluate(text, unit, **typed(inputs))) == {code}


def test_a_gas_law_at_the_ice_point_has_no_second_result_to_state(quiet):
    (notice,) = evaluate("p/(R*t)", "mol/m3", **typed("p=100 kPa; R=8.314 J/(mol*K); t=0 °C")).notices
    assert "273.15 K" in notice.message
    assert "nan" not in notice.message


def test_kelvins_less_a_temperature_in_celsius_are_refused_with_a_remedy():
    with pytest.raises(gs.UnitError, match="bring both to one scale"):
        evaluate("T - t", "K", **typed("T=300 K; t=20 °C"))


def test_an_earlier_difference_stays_one_beside_its_correction():
    error = evaluate("a - b", **typed("a=20.3 °C; b=20 °C"))
    assert evaluate("e + d", "mK", e=error, d=q(0.02, "°C")).value == near(320)


def test_a_sweep_over_a_correction_reads_it_as_each_budget_does():
    model, inputs = gs.Model("y = t + d", units={"y": "K"}), typed("t=20 °C; d=0 °C")
    assert list(gs.sweep(model, inputs, {"d": [-0.2, 0, 0.2]}).value) == near([292.95, 293.15, 293.35])


def test_a_stated_unit_settles_the_factors_for_later_conversions():
    assert evaluate("1000*x", "mV", x=q(1, "mV")).to("µV").value == near(1e6)


def test_a_later_conversion_doubts_a_turn_as_the_model_would(quiet):
    assert codes(evaluate("v/r", **typed("v=10 m/s; r=1 m")).to("rpm")) == {"turn-reading"}


@pytest.mark.parametrize(
    ("computed", "code"),
    [
        (lambda: (1000 * q(2, "mg") / q(4, "mL")).to("mg/L"), "factor-twice"),
        (lambda: (100 * (q(2, "V") / q(4, "V") - 1)).to("%"), "factor-twice"),
        (lambda: np.sin(q(30, "deg") * np.pi / 180), "factor-twice"),
        (lambda: q(1, "bar") * q(50, "°C") / q(20, "°C"), "temperature-reading"),
        (lambda: np.exp(q(3, "dB")), "decibel-reading"),
    ],
)
def test_arithmetic_is_doubted_as_a_model_is(computed, code, quiet):
    assert codes(computed()) == {code}


def test_numpys_degrees_are_degrees():
    def slope(h, d):
        return np.degrees(np.arctan2(h, d))

    assert gs.budget(gs.Model(slope, units={"slope": "arcmin"}), typed("h=1 m; d=100 cm")).value == near(2700)
    assert np.degrees(np.arcsin(q(0.5, None))).to("deg").value == near(30)


@pytest.mark.parametrize(
    ("written", "size", "meant"),
    [("g/100 m^(2)", 0.01, "g/m2"), ("V/10√Hz", 0.1, "V/√Hz"), ("[CFU]/mL", 1000, "CFU/L"), ("[ppm]", 1e-4, "%")],
)
def test_spellings_that_fuzzing_and_ucum_found(written, size, meant):
    assert gs.constant(1, unit=written).to(meant).value == near(size)


def test_a_tenth_in_a_unit_reads_back():
    assert parse(str(parse("10^-1 m"))).scale == near(0.1)


def test_a_mistyped_angle_is_no_number_with_a_label():
    with pytest.raises(gs.InputError, match="real number"):
        gs.normal("12°-5′", 0.1)


def test_a_percentage_of_a_level_is_refused():
    with pytest.raises(gs.UnitError, match="part of the power"):
        gs.normal("10 dBm", "1 %")
