"""Quantities whose unit fits although their kind does not, and their ordinary neighbours. Values are worked by hand."""

import math

import pytest
import sympy as sp

import gumsym as gs
from tests.support import codes, near
from tests.units.shorthand import evaluate, q, typed

GAS = "V=1 L; T=300 K; R=8.314 J/(mol*K)"
SOUNDS = "a=80 dB(A); b=83 dBA"


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "value"),
    [
        ("0.622*e/(p - e)", "g/kg", "e=12 hPa; p=1000 hPa", 622 * 12 / 988),
        ("50*a/b", "%", "a=2.02 mg/L; b=100 mg/L", 101),
        ("250*a/m", "g/kg", "a=0.14 mg; m=1 g", 35),
        ("0.75*p", None, "p=1000 hPa", 750),
        ("0.981*m", None, "m=1 kg", 0.981),
        ("25.4*L", "in", "L=2 in", 50.8),
        ("x*M/A", "mg/kg", "x=5 µmol/mol; M=44 g/mol; A=29 g/mol", 5 * 44 / 29),
        ("1.52*x", "mg/kg", "x=5 µmol/mol", 7.6),
        ("x + d", "ppm", "x=5 µmol/mol; d=0.1 ppm", 5.1),
        ("x", "wt%", "x=5 g/kg", 0.5),
        ("(a + b)/2", None, SOUNDS, 81.5),
        ("b - a + c", None, f"{SOUNDS}; c=94 dB(A)", 97),
        ("a + k", None, "a=80 dB(A); k=3 dB(A)", 83),
        ("a + g", None, "a=40 dB(A); g=35 dB", 75),
        ("10*log10(10^(a/10) + 10^(b/10))", "dB(A)", SOUNDS, 10 * math.log10(1e8 + 10**8.3)),
        ("p + d + b", "bara", "p=2 barg; d=0.01 bar; b=1013 hPa", 3.023),
        ("(p + d + 1[bar])*V/(R*T)", "mol", f"p=1 barg; d=0 bar; {GAS}", 200 / 8.314 / 300),
        ("p - r + b", "kPa", "p=100 kPa(g); r=200 kPa(a); b=101 kPa(a)", 1),
        ("p - (r - b)", "kPa", "p=100 kPa(g); r=200 kPa(a); b=101 kPa(a)", 1),
        ("r - b", "kPa(g)", "r=200 kPa(a); b=101 kPa(a)", 99),
        ("T + d", None, "T=293.15 K; d=0.02 °C", 293.17),
        ("T + d + e", "K", "T=293.15 K; d=0.02 °C; e=0.9 °F", 293.67),
        ("(T + d)*n*R/V", "kPa", f"{GAS}; n=1 mol; d=0.5 °C", 8.314 * 300.5),
        ("T + d - S", "mK", "T=293.15 K; d=0.02 °C; S=293.16 K", 10),
        ("r + t", "°C", "r=0.5 K; t=0.01 °C", 0.51),
        ("1/(1/T + x/B) + d", "K", "T=300 K; x=1; B=1500 K; d=0.1 °C", 250.1),
        ("(A + x/B)^-1", "°C", "A=0.002 1/K; x=1; B=500 K", -23.15),
        ("(T^4/e)^(1/4)", "°C", "T=300 K; e=0.0625", 326.85),
        ("N + F + 10*log10(B/1[Hz])", "dBm", "N=-174 dBm/Hz; F=4 dB; B=1 MHz", -110),
        ("P - (N + 10*log10(B/1[MHz]))", "dB", "P=-100 dBm; N=-174 dBm/Hz; B=1 MHz", 14),
        ("L + 20*log10(f/1[GHz])", "dBc/Hz", "L=-100 dBc/Hz; f=10 GHz", -80),
        ("10*log10(a/b)/L", "dB/km", "a=1 mW; b=100 µW; L=500 m", 20),
        ("-log10(T)", None, "T=10 %", 1),
        ("m*r*(2*pi*n)^2", "N", "m=1 g; r=100 mm; n=3000 rpm", math.pi**2),
        ("4*pi^2*r*n^2", "m/s^2", "r=1 m; n=30 rpm", math.pi**2),
        ("1[turn]*t/T", "deg", "t=5 ms; T=0.02 s", 90),
        ("w*t", "mrad", "w=100 1/s; t=1 ms", 100),
        ("a/b", "%", "a=30 mm; b=2 mm", 1500),
        ("C - N - 10*log10(B/1[Hz])", "dB", "C=-100 dBm; N=-170 dBm/Hz; B=1 MHz", 10),
        ("V + 10*log10(B/1[Hz])", "dBV", "V=-100 dB(V/√Hz); B=1 kHz", -70),
        ("E/S + d", "°C", "E=4 mV; S=40 µV/°C; d=20 mK", 100.02),
        ("243.12[°C]*g/(17.62 - g)", "°C", "g=0.7", 243.12 * 0.7 / 16.92),
    ],
)
def test_right_and_silent(text, unit, inputs, value):
    assert evaluate(text, unit, **typed(inputs)).value == near(value)


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "code"),
    [
        ("622*e/(p - e)", "g/kg", "e=1.2 kPa; p=1000 hPa", "factor-twice"),
        ("25.4*L", None, "L=2 in", "factor-twice"),
        ("pi*(d/25.4)^2/4", None, "d=20 mm", "factor-twice"),
        ("9.81*m", None, "m=2 kg", "factor-twice"),
        ("x", "mg/kg", "x=5 µmol/mol", "fraction-kind"),
        ("x + d", "wt%", "x=5 mL/L; d=0 mL/L", "fraction-kind"),
        ("x - w", None, "x=5 µmol/mol; w=3 mg/kg", "fraction-kind"),
        ("a + b", None, SOUNDS, "decibel-reading"),
        ("a + b - k", "dB(A)", f"{SOUNDS}; k=2 dB", "decibel-reading"),
        ("p + d", "psia", "p=20 psig; d=0.01 psi", "gauge-pressure"),
        ("(p + d)*V/(R*T)", "mol", f"p=2 barg; d=0 bar; {GAS}", "gauge-pressure"),
        ("p + d - r", None, "p=2 barg; d=0 bar; r=3 bara", "gauge-pressure"),
        ("V*t/250[°C]", "L", "V=1 L; t=300 °C", "temperature-reading"),
        ("exp(-E/(R*250[°C]))", None, "E=1 kJ/mol; R=8.314 J/(mol*K)", "temperature-reading"),
        ("V*(t + 273.15)/293.15", None, "V=1 L; t=25 °C", "factor-twice"),
        ("R*(234.5 + 20)/(234.5 + t)", None, "R=1 Ω; t=25 °C", "factor-twice"),
        ("(t - 32)*5/9", None, "t=77 °F", "factor-twice"),
        ("(t + 273.15)/(r + 273.15)", None, "t=77 °F; r=20 °C", "bare-number"),
        ("a*(t - 20)", None, "a=1e-5 1/K; t=77 °F", "bare-number"),
        ("2 - log10(T)", None, "T=10 %", "factor-twice"),
        ("t/T", "deg", "t=5 ms; T=20 ms", "turn-reading"),
        ("1/k", "°C", "k=0.1 1/K", "temperature-reading"),
        ("2^(1 - 0.5*log10(c))", "%", "c=1 mg/kg", "factor-twice"),
        ("x + d", "%", "x=45; d=0.1", "factor-twice"),
        ("k*(a - b) + d", "K", "k=1.01; a=30 °C; b=20 °C; d=0 °C", "temperature-reading"),
        ("k*(a - b) + d", "°C", "k=1.01; a=30 °C; b=20 °C; d=0 K", "temperature-reading"),
        ("w + (a - b)", "°F", "w=23 °C; a=0 °C; b=-40 °C", "temperature-reading"),
        ("k*(a - b) + d", "°C", "k=1.01; a=300 K; b=290 K; d=0.1 K", "temperature-reading"),
        ("k*(a - b) + d", "K", "k=1.01; a=300 K; b=290 K; d=0.1 °C", "temperature-reading"),
        ("p*V/(n*R) - T", "°C", f"p=2500 kPa; n=1 mol; {GAS}", "temperature-reading"),
        ("(T + t)/2", "K", "T=500 K; t=0.01 °C", "temperature-reading"),
        ("a*(t - r)", None, "a=1e-5 1/°F; t=0 °C; r=68 °F", "temperature-reading"),
        ("(p + b)/T - r/T", "kPa/K", "p=1 barg; r=2 barg; b=1 bar; T=300 K", "gauge-pressure"),
        ("a + b", "°C", "a=0.5 K; b=20 mK", "temperature-reading"),
        ("E/S + d", "K", "E=4 mV; S=40 µV/°C; d=20 mK", "temperature-reading"),
        ("300[°C]*x", "°C", "x=1.2", "temperature-reading"),
    ],
)
def test_doubted(text, unit, inputs, code, quiet):
    assert codes(evaluate(text, unit, **typed(inputs))) == {code}


@pytest.mark.parametrize(
    ("text", "unit", "kelvins", "value"),
    [("T + d", "K", 77, 77.02), ("T - d", "K", 300, 299.98), ("T + d", "°C", 300, 26.87)],
)
def test_a_correction_of_kelvins_that_may_be_the_ice_point(text, unit, kelvins, value, quiet):
    result = evaluate(text, unit, T=q(kelvins, "K"), d=q(0.02, "°C"))
    assert (result.value, codes(result)) == (near(value), {"temperature-reading"})


def test_kelvins_with_a_correction_in_a_sweep_and_an_archive(tmp_path):
    model, inputs = gs.Model("y = T + d"), typed("T=1 K; d=0.02 °C")
    assert list(gs.sweep(model, inputs, {"T": [250, 400]}).value) == near([250.02, 400.02])
    gs.save(gs.budget(model, inputs | {"T": q(300, "K")}), tmp_path / "a.json")
    assert gs.monte_carlo(gs.load(tmp_path / "a.json"), trials=20_000, rng=1).value == near(300.02, 1e-5)


def test_a_fraction_that_is_converted_afterwards(quiet):
    assert codes(q(5, "µmol/mol").to("mg/kg")) == {"fraction-kind"}
    assert not q(5, "µmol/mol").to("mol%").notices


@pytest.mark.parametrize(
    ("data", "abbreviated"),
    [
        (["10.012", ".013", ".011"], True),
        ([-5.41, 0.45, 0.38, -5.42, 0.40], True),
        (["1.002", ".998", ".999"], False),
        ([1.1, 0.12, 0.013], False),
        ([2, 0.01, 0.02], False),
        ([1.4, 0.6, 0.5], False),
    ],
)
def test_abbreviated_readings(data, abbreviated, quiet):
    assert ("abbreviated-readings" in codes(gs.readings(data))) == abbreviated


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "value"),
    [
        ("t - 20", "°F", "t=25 °C", 9),
        ("t + d + 273.15", "K", "t=25 °C; d=0.1 °C", 298.25),
        ("T - 273.15", "°C", "T=300 K", 26.85),
    ],
)
def test_sympy_reads_a_number_beside_a_temperature_as_text_does(text, unit, inputs, value):
    assert gs.budget(gs.Model({"y": sp.sympify(text)}, units={"y": unit}), typed(inputs)).value == near(value)


@pytest.mark.parametrize(
    ("text", "listed", "inputs", "found"),
    [
        ("sin(2*x)", "deg", "x=30 deg", {"bare-number"}),
        ("sin(x*pi/180)", "deg", "x=30 deg", set()),
        ("sin(0.01745*x)", "deg", "x=30 deg", set()),
        ("2*x", "°C", "x=500 mK", {"temperature-reading"}),
        ("2*x", "°C", "x=77 K", set()),
    ],
)
def test_the_numbers_of_an_empirical_formula(text, listed, inputs, found, quiet):
    model = gs.Model(f"y = {text}", empirical={"y": {"x": listed}}, units={"y": "m"})
    assert codes(gs.budget(model, typed(inputs))) == found
