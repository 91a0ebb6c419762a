import math

import pytest

import gumsym as gs
from tests.support import codes, near
from tests.units.shorthand import evaluate, q, typed


@pytest.mark.parametrize(
    ("text", "unit", "inputs"),
    [
        ("1000*m*P/V", "mg/L", "m=100 mg; P=0.99; V=100 mL"),
        ("m/(V/1000)", "mg/L", "m=100 mg; V=100 mL"),
        ("1000*m/V", "mg/L", "m=0.1 g; V=100 mL"),
        ("1000*m/V + d", None, "m=100 mg; V=100 mL; d=0 mg/L"),
        ("1000*m/(M*V)", "mol/L", "m=0.4 g; M=204 g/mol; V=18 mL"),
        ("1000*U/I", None, "U=5 V; I=20 mA"),
        ("U*I/1000", "kW", "U=230 V; I=10 A"),
        ("0.001*U*I", "kW", "U=230 V; I=10 A"),
        ("60*V/t", "L/min", "V=10 L; t=30 s"),
        ("60*V/t", "L/min", "V=10 mL; t=30 s"),
        ("3600*V/t", "m3/h", "V=10 L; t=30 s"),
        ("V/t*3600/1000", "m3/h", "V=10 L; t=30 s"),
        ("3.6*s/t", "km/h", "s=100 m; t=10 s"),
        ("v/3.6*t", "m", "v=50 km/h; t=10 s"),
        ("P*t/3600", "kWh", "P=100 W; t=10 s"),
        ("P*t/3.6e6", "kWh", "P=100 W; t=10 s"),
        ("L + d/1000", None, "L=10 mm; d=5 µm"),
        ("1000*L + d", "µm", "L=10 mm; d=5 µm"),
        ("1000*(a - b)", "µm", "a=10.1 mm; b=10 mm"),
        ("pi*(d/1000)^2/4", "m2", "d=10 mm"),
        ("4000*F/(pi*d^2)", "MPa", "F=10 kN; d=10 mm"),
        ("sqrt(2*1000*p/rho)", "m/s", "p=1 kPa; rho=1.2 kg/m3"),
        ("exp(-1000*E/(R*T))", None, "E=0.005 kJ/mol; R=8.314 J/(mol*K); T=3000 K"),
        ("25.4*x", "mm", "x=2 in"),
        ("133.3*p", "Pa", "p=20 mmHg"),
        ("(t - 32)*5/9", "°C", "t=100 °F"),
        ("m*P/100", None, "m=2 g; P=99 %"),
        ("100*m/P", None, "m=2 g; P=99 %"),
        ("L*(1 + 1e-6*a*d)", None, "L=2 m; a=11 ppm/K; d=1 K"),
        ("100*(a/b - 1) + d", None, "a=30 g; b=29 g; d=0 %"),
        ("100*a/b - 100", "%", "a=30 g; b=29 g"),
        ("Abs(100*(a - 1))", "%", "a=9"),
        ("1e9*a", "ppb", "a=1"),
        ("1e6*a/b", "mg/kg", "a=5 mg; b=9 g"),
        ("atan(a)*180/pi", None, "a=90 %"),
        ("sin(a/57.29578)", None, "a=30 deg"),
        ("sin(a*pi/180)", None, "a=30 deg"),
        ("d + m/60 + s/3600", None, "d=10 deg; m=30 arcmin; s=5 arcsec"),
        ("360*f*t", "deg", "f=50 Hz; t=5 ms"),
        ("206265*a/b", "arcsec", "a=5 µm; b=9 m"),
        ("2*pi*n/60", "rad/s", "n=1500 rpm"),
        ("2*pi*n/60", None, "n=1500 rpm"),
        ("pi*n/30", "rad/s", "n=1500 rpm"),
        ("30*w/pi", "rpm", "w=100 rad/s"),
        ("60*f/p", "rpm", "f=50 Hz; p=2"),
        ("120*f/p", "rpm", "f=50 Hz; p=4"),
        ("M*n/9550", "kW", "M=10 N*m; n=1500 rpm"),
        ("pi*d*n/1000", "m/min", "d=100 mm; n=300 rpm"),
        ("1000*v/(pi*d)", "rpm", "v=100 m/min; d=100 mm"),
    ],
)
def test_a_factor_that_repeats_a_conversion(text, unit, inputs, quiet):
    assert "factor-twice" in codes(evaluate(text, unit, **typed(inputs)))


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "value"),
    [
        ("1000*U", "V", "U=2 V", 2000),
        ("1000*U", "V", "U=2 mV", 2),
        ("1000*a + b", "mV", "a=2 mV; b=1 V", 3000),
        ("1000*m/V", "g/L", "m=1 mg; V=10 mL", 100),
        ("100*m/V", "mg/L", "m=1 mg; V=10 mL", 1e4),
        ("50*m/V", "mg/L", "m=1 mg; V=10 mL", 5000),
        ("100*c*P", "mg/L", "c=1 mg/L; P=50 %", 50),
        ("998.2*m/V", "mg/L", "m=1 mg; V=1 mL", 998200),
        ("60*t", "s", "t=2 s", 120),
        ("m*v^2/2", "kJ", "m=1000 kg; v=36 km/h", 50),
        ("b*h^3/12", "cm^4", "b=10 mm; h=20 mm", 2 / 3),
        ("pi*d^2/4*h", "L", "d=100 mm; h=1 m", 2.5 * math.pi),
        ("4*pi^2*L/T^2", "m/s^2", "L=1000 mm; T=2 s", math.pi**2),
        ("d + 1e-6*L", "nm", "d=10 nm; L=100 mm", 110),
        ("(100*a - b)/b + d", None, "a=1 V; b=80 V; d=0 %", 0.25),
        ("10*log10(a/b)", "dB", "a=1 W; b=10 mW", 20),
        ("a/2", "deg", "a=60 deg", 30),
        ("1000[1]*m/V", "mg/L", "m=1 mg; V=10 mL", 1e5),
        ("360[deg]*f*t", "deg", "f=50 Hz; t=5 ms", 90),
    ],
)
def test_a_true_constant_is_left_alone(text, unit, inputs, value):
    assert evaluate(text, unit, **typed(inputs)).value == near(value)


@pytest.mark.parametrize("units", [{"c": "mg/L"}, {"v": "L", "c": "mg/L"}])
def test_a_factor_in_an_intermediate(units):
    with pytest.warns(gs.GumsymWarning, match="factor 1/?000|factor 1/1000"):
        gs.budget(gs.Model("v = V/1000\nc = m/v", units=units), typed("m=100 mg; V=100 mL"))


def test_a_factor_before_a_later_conversion(quiet):
    assert codes(evaluate("100*(a - 1)", a=q(1.01, None)).to("%")) == {"factor-twice"}
    assert codes(evaluate("1000*m/V", **typed("m=100 mg; V=100 mL")).to("mg/L")) == {"factor-twice"}
    assert codes(evaluate("a - 1", a=q(1.01, None)).to("%")) == set()


@pytest.mark.parametrize(
    ("text", "inputs", "is_due"),
    [
        ("100 - a", "a=3 %", True),
        ("1 + c*(a - 50)", "a=55 %; c=1e-6 1/%", True),
        ("Piecewise((c, a > 50), (2*c, True))", "a=80 %; c=1", True),
        ("90 - asin(a)", "a=50 %", True),
        ("x + d", "x=50 %RH; d=0", True),
        ("d + e + x", "x=50 ppm; d=0; e=0", True),
        ("x - d", "x=2 mV/V; d=0", True),
        ("x + d", "x=50; d=0 %", True),
        ("x + d", "x=3 %; d=1", True),
        ("x + d", "x=50 %; d=0 1", False),
        ("r + d", "r=1.00001; d=0 ppm", False),
        ("K + K*e", "K=0.5; e=1 %", False),
        ("a/b + d", "a=1 mV; b=1 V; d=0", False),
        ("1 - a", "a=3 %", False),
    ],
)
def test_a_number_without_a_unit_beside_a_fraction_or_an_angle(text, inputs, is_due, quiet):
    assert codes(evaluate(text, **typed(inputs))) == ({"bare-number"} if is_due else set())
