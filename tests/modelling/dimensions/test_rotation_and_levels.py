import math

import pytest

import gumsym as gs
from tests.support import codes, near
from tests.units.shorthand import evaluate, q, typed


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "value"),
    [
        ("v/(pi*d)", "rpm", "v=100 m/min; d=100 mm", 1000 / math.pi),
        ("v/(2*pi*r)", "rpm", "v=100 m/min; r=50 mm", 1000 / math.pi),
        ("n - v/(pi*d)", "rpm", "n=320 rpm; v=100 m/min; d=100 mm", 320 - 1000 / math.pi),
        ("w/(2*pi)", "rpm", "w=100 rad/s", 3000 / math.pi),
        ("w/(2*pi)", "Hz", "w=100 rad/s", 50 / math.pi),
        ("n - w/(2*pi)", "rpm", "n=1000 rpm; w=100 rad/s", 1000 - 3000 / math.pi),
        ("w", "rpm", "w=100 rad/s", 3000 / math.pi),
        ("2*pi*n", "rad/s", "n=60 rpm", math.tau),
        ("w - 2*pi*n", "rad/s", "n=60 rpm; w=7 rad/s", 7 - math.tau),
        ("2*pi*f - w", "rad/s", "f=1 kHz; w=1000 rad/s", 1000 * (math.tau - 1)),
        ("2*pi*f", "rpm", "f=1 Hz", 60),
        ("2*pi*f*t + p", "deg", "f=50 Hz; t=5 ms; p=10 deg", 100),
        ("n/(2*pi)", "Hz", "n=60 rpm", 1),
        ("n - r", "rpm", "n=3001 rpm; r=3000 1/min", 1),
        ("n - f", "rpm", "n=3001 rpm; f=50 Hz", 1),
        ("N/t", "rpm", "N=100; t=30 s", 200),
        ("f/z", "rpm", "f=600 Hz; z=60", 600),
        ("1/n", "s", "n=120 rpm", 0.5),
        ("1 - n*p/f", "%", "n=1450 rpm; p=2; f=50 Hz", 10 / 3),
        ("2*pi*n*M", "W", "n=60 rpm; M=10 N*m", 10 * math.tau),
        ("pi*d*n", "m/min", "d=100 mm; n=300 rpm", 30 * math.pi),
        ("V*n", "L/min", "V=9 mL/rev; n=1000 rpm", 9),
        ("sin(n*t)", None, "n=5 rpm; t=1 s", 0.5),
        ("sin(2*pi*n*t)", None, "n=5 rpm; t=1 s", 0.5),
    ],
)
def test_turns_as_the_formula_means_them(text, unit, inputs, value):
    assert evaluate(text, unit, **typed(inputs)).value == near(value)


@pytest.mark.parametrize(("text", "inputs"), [("2*pi*n", "n=60 rpm"), ("w/(2*pi)", "w=6.283185307179586 rad/s")])
def test_a_natural_unit_keeps_what_the_pi_meant(text, inputs):
    assert evaluate(text, **typed(inputs)).to("rpm").value == near(60)


@pytest.mark.parametrize(
    ("text", "unit", "inputs"),
    [
        ("V*n", "L/min", "V=9 L; n=60 rpm"),
        ("M*n", "W", "M=9 N*m; n=60 rpm"),
        ("v/r", "rpm", "v=1 m/s; r=1 m"),
        ("P/M", "rpm", "P=1 kW; M=10 N*m"),
        ("pi*r^2*h*n", "L/min", "r=1 cm; h=2 cm; n=60 rpm"),
    ],
)
def test_a_turn_that_may_be_one_or_two_pi(text, unit, inputs, quiet):
    assert codes(evaluate(text, unit, **typed(inputs))) == {"turn-reading"}


def test_conversions_of_a_speed_of_rotation():
    assert [q(60, "rpm").to(unit).value for unit in ("1/min", "Hz", "rad/s", "deg/s")] == near([60, 1, math.tau, 360])
    for source, target in (("rad/s", "Hz"), ("kHz", "rad/s")):
        with pytest.raises(gs.UnitError, match="2π"):
            q(60, source).to(target)


@pytest.mark.parametrize(
    ("value", "source", "target", "expected"),
    [
        (10, "dBm", "mW", 10),
        (10, "dBm", "dBW", -20),
        (-100, "dBW/m^2", "dBm/m²", -70),
        (-100, "dBW/m^2", "dBW/cm^2", -140),
        (-40, "dBm/MHz", "dBm/Hz", -100),
        (-30, "dBm/Hz", "µW/Hz", 1),
        (-100, "dBc/Hz", "dBc/kHz", -70),
        (60, "dBµV", "mV", 1),
        (60, "dBuV", "dBV", -60),
        (1, "V/m", "dBµV/m", 120),
        (120, "dB(µV/m)", "dBV/m", 0),
        (20, "dB SPL", "µPa", 200),
        (2, "dBm/K", "dB/mK", 0.002),
    ],
)
def test_levels_convert_alike_in_a_model_and_afterwards(value, source, target, expected):
    within, after = evaluate("a", target, a=q(value, source)), q(value, source).to(target)
    assert (within.value, after.value, within.u) == near((expected, expected, after.u), abs=1e-12)


@pytest.mark.parametrize(
    ("text", "inputs", "value", "unit"),
    [
        ("a - b", "a=-39 dBm/MHz; b=-100 dBm/Hz", 1, "dB"),
        ("a + g", "a=-174 dBm/Hz; g=20 dB", -154, "dBm/Hz"),
        ("a + B", "a=-174 dBm/Hz; B=60 dBHz", -114, "dBm"),
        ("V + c + F", "V=40 dBµV; c=2 dB; F=15 dB/m", 57, "dBµV/m"),
        ("V + F + d", "V=40 dBµV; F=15 dB/m; d=1 dB/m", 56, "dBµV/m"),
        ("E - F", "E=55 dBµV/m; F=15 dB/m", 40, "dBµV"),
        ("a + d", "a=-174 dBm/Hz; d=1 dB/Hz", -173, "dBm/Hz"),
        ("F + V", "V=40 dBµV; F=15 dB(1/m)", 55, "dBµV/m"),
        ("P + G - L", "P=30 dBm; G=6 dBi; L=1 dB", 35, "dBm"),
        ("(a + b)/2", "a=10 dBm; b=-18 dBW", 11, "dBm"),
        ("a + 10*log10(x)", "a=10 dBm; x=10", 20, "dBm"),
        ("a + 20*log10(x)", "a=3 dB; x=10", 23, "dB"),
        ("a*L + 20*log10(r)", "a=0.2 dB/km; L=500 m; r=10", 20.1, "dB"),
        ("20*log10(r) + a*L", "a=0.2 dB/km; L=0.5 km; r=10", 20.1, "dB"),
        ("10^((a - b)/10)", "a=10 dBm; b=-30 dBW", 10, None),
    ],
)
def test_sums_of_levels(text, inputs, value, unit):
    result = evaluate(text, **typed(inputs))
    assert (result.value, result.unit) == (near(value), unit)


@pytest.mark.parametrize(
    ("text", "unit", "inputs"),
    [
        ("a + b", None, "a=1 dBm; b=2 dBm"),
        ("a*b", None, "a=1 dBm; b=2 s"),
        ("a - b", None, "a=1 dBm; b=2 dBµV"),
        ("a", "dBm", "a=1 dBm/Hz"),
        ("a", "dBm", "a=1 dBµV"),
        ("20*log10(x)", "Np", "x=10"),
        ("20*log(x)", "dB", "x=10"),
    ],
)
def test_what_levels_cannot_do(text, unit, inputs):
    with pytest.raises(gs.UnitError):
        evaluate(text, unit, **typed(inputs))


def test_a_logarithm_takes_its_own_unit():
    assert evaluate("a + 10*log10(x)", "dBm", a=q(3, "dB"), x=q(10, None)).value == near(13)
    assert evaluate("log(x)", "Np", x=q(10, None)).value == near(math.log(10))
