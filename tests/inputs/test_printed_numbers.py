"""Numbers and widths in the forms that guides and data sheets print."""

import math

import pytest

import gumsym as gs


@pytest.mark.parametrize(
    ("text", "value", "unit"),
    [
        ("50e-6", 50e-6, None),
        ("1.5E3", 1500, None),
        ("2e2 V", 200, "V"),
        ("5eV", 5, "eV"),
        ("−1 234 567.891 23 Pa", -1234567.89123, "Pa"),
        ("10\u2009000.053\u00a0Ω", 10000.053, "Ω"),
        ("0.125 1/K", 0.125, "1/K"),
        ("0.125 125 1/K", 0.125125, "1/K"),
        ("1.5 × 10⁻⁶", 1.5e-6, None),
        ("1.5x10^3 m", 1500, "m"),
    ],
)
def test_a_value_a_reading_and_a_statement_are_read_alike(text, value, unit):
    for read in (gs.constant(text), gs.readings([text], pooled_sd=1, pooled_dof=9), gs.parse(text)):
        assert (read.value, read.unit) == (value, unit)


@pytest.mark.parametrize("text", ["10 20", "1.25 300", "1 2345 V", "10 000,053 Ω"])
def test_blanks_join_only_groups_of_three(text):
    with pytest.raises(gs.InputError, match="must be a real number"):
        gs.constant(text)


@pytest.mark.parametrize(
    ("value", "width", "half_width"),
    [
        ("10 V", "0.05 % of reading + 2 mV", 0.007),
        ("10 V", "±(0.05 % rdg + 0.01 % of 20 V)", 0.007),
        ("10 kΩ", "12 µΩ/Ω + 5.9 mΩ", 0.0001259),
        ("3.29 %", "2 % of the value", 0.0658),
        ("1000 kg/m³", "5 ppm", 0.005),
        ("10 mg/L", "2 %", 0.2),
        ("5 mg/kg", "20 µg/kg", 0.02),
        (0.5, "2 % of reading", 0.01),
    ],
)
def test_widths_of_data_sheets(value, width, half_width):
    assert gs.rectangular(value, width).half_width == pytest.approx(half_width)


@pytest.mark.parametrize("width", ["0.05 % + 2 mV", "500 µV/V + 2 mV", "700 µV/V", "0.07 % of reading"])
def test_the_same_as_an_effect(width):
    assert gs.constant("10 V").plus(gs.rectangular(0, width)).u == pytest.approx(0.007 / math.sqrt(3))


@pytest.mark.parametrize(
    ("value", "width", "message"),
    [
        ("10 mg/L", "0.5 mg/kg", "not plainly a part"),
        ("10 mg/L", "0.2 ppm", "not plainly a part"),
        ("10 V", "0.05 % + 2 digits", "accuracy"),
        ("10 V", "0.05 % of range", "accuracy"),
        ("10 dBm", "1 % of reading", "on a level"),
        (10, "1 %", "add 'of reading'"),
    ],
)
def test_widths_that_could_mean_two_things(value, width, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.rectangular(value, width)
