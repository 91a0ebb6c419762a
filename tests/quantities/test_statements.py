"""Statements in d°m′s″, with U in another unit, and in f-strings."""

import math

import pytest
from uncertainties import ufloat

import gumsym as gs
from tests.support import near


def expanded(quantity):
    return gs.budget("y = x", {"x": quantity}, k=2)


@pytest.mark.parametrize(
    ("angle", "text"),
    [
        (gs.wrapped_normal("63°26′05.7″", "1.2″"), "63°26′05.7″ ± 1.2″"),
        (gs.wrapped_normal("63°59′59.97″", "1.2″"), "64°00′00.0″ ± 1.2″"),
        (gs.wrapped_normal("359°59′59.97″", "1.2″"), "0°00′00.0″ ± 1.2″"),
        (gs.normal("-0°00′03″", "0.25″"), "-0°00′03.00″ ± 0.25″"),
        (gs.normal("-0.01″", "1.2″"), "0°00′00.0″ ± 1.2″"),
        (gs.normal("10°20′34″", "2′30″"), "10°20.6′ ± 2.5′"),
        (gs.normal(10, 1.5, unit="deg"), "10.0° ± 1.5°"),
        (gs.normal("10°59′50″", "24′"), "11°00′ ± 24′"),
        (gs.normal(math.pi / 4, math.radians(2 / 3600), unit="rad"), "45°00′00.0″ ± 2.0″"),
        (gs.normal(100, 0.001, unit="gon"), "90°00′00.0″ ± 3.2″"),
        (gs.constant("12°30′15.25″"), "12°30′15.25″"),
    ],
)
def test_degrees_minutes_and_seconds(angle, text):
    assert angle.statement(form="dms") == text


def test_only_an_angle_has_minutes_and_seconds():
    with pytest.raises(gs.UnitError, match="no angle"):
        gs.normal(1, 0.1, unit="V").statement(form="dms")


@pytest.mark.parametrize(
    ("quantity", "options", "text"),
    [
        (gs.normal(10000.025, 0.0295, unit="g"), {"u_unit": "mg"}, "y = 10000.025 g ± 59 mg, k = 2"),
        (gs.normal(10000.025, 0.0295, unit="g"), {"u_unit": "ppm", "decimal": ","}, "y = 10000,025 g ± 5,9 ppm; k = 2"),
        (gs.normal(-50, 0.1, unit="V"), {"u_unit": "%"}, "y = -50.00 V ± 0.40 %, k = 2"),
        (gs.normal(20, 0.012, unit="°C"), {"u_unit": "mK"}, "y = 20.000 °C ± 24 mK, k = 2"),
        (gs.normal(50, 0.1, unit="mg/kg"), {"u_unit": "%"}, "y = 50.00 mg/kg ± 0.40 % of the value, k = 2"),
        (gs.normal(50, 0.1, unit="%"), {"u_unit": "%"}, "y = (50.00 ± 0.20) %, k = 2"),
        (gs.normal("63°26′05.7″", "1.2″"), {"form": "dms"}, "y = 63°26′05.7″ ± 2.4″, k = 2"),
    ],
)
def test_a_statement_in_other_units_reads_back(quantity, options, text):
    assert expanded(quantity).statement(**options) == text
    assert (gs.parse(text).value, gs.parse(text).u) == near((quantity.value, quantity.u), 1e-4)


@pytest.mark.parametrize(
    ("quantity", "u_unit", "message"),
    [
        (gs.normal(0, 1, unit="V"), "%", "value is 0"),
        (gs.normal(20, 1, unit="°C"), "%", "no true zero"),
        (gs.normal(20, 1, unit="dBm"), "ppm", "no true zero"),
        (gs.normal(20, 1, unit="V"), "mg", "does not convert"),
    ],
)
def test_a_u_unit_that_has_no_meaning(quantity, u_unit, message):
    with pytest.raises(gs.GumsymError, match=message):
        expanded(quantity).statement(u_unit=u_unit)


@pytest.mark.parametrize("spec", [".1u", ".3u", ".3f", ".2ue", ".2uf", ".3e", ".5g"])
@pytest.mark.parametrize(("value", "u"), [(12.34567, 0.0234), (-0.0123456, 0.00078), (1234.56, 0.61)])
def test_formats_give_the_figures_that_uncertainties_gives(spec, value, u):
    figures = format(ufloat(value, u), spec).replace("+/-", " ± ")
    ours, theirs = (gs.parse(text, k=1) for text in (format(gs.normal(value, u), spec + "P"), figures))
    assert (ours.value, ours.u) == (theirs.value, theirs.u)


@pytest.mark.parametrize(
    ("spec", "text"),
    [
        ("", "12.35(23) mm"),
        (">14", "  12.35(23) mm"),
        ("*<+15.1u", "+12.3(2) mm****"),
        (".3f", "12.346(234) mm"),
        ("e", "1.235(23)e1 mm"),
        ("P", "(12.35 ± 0.23) mm"),
    ],
)
def test_width_sign_and_form(spec, text):
    assert format(gs.normal(12.3456, 0.234, unit="mm"), spec) == text


def test_an_exact_value_formats_as_a_float():
    assert f"{gs.constant(2, unit='m'):.2f}" == "2.00 m"


def test_an_unknown_format_shows_the_known_ones():
    with pytest.raises(gs.InputError, match=r"'\.1u'"):
        format(gs.normal(1, 0.1), "d")
