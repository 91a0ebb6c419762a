"""A result goes into a second model as it would within one. Values are worked by hand."""

import math

import pytest

import gumsym as gs
from tests.support import codes, near
from tests.units.shorthand import evaluate, q, typed

MOLAR = "x=5 µmol/mol; M=44 g/mol; A=29 g/mol"


def test_an_angular_frequency_gives_a_reactance_in_ohms():
    reactance = evaluate("1/(w*C)", w=evaluate("2*pi*f", f=q(1, "kHz")), C=q(100, "nF"))
    assert (reactance.value, reactance.unit) == (near(1e4 / math.tau), "Ω")


def test_a_noise_bandwidth_is_in_hertz():
    assert evaluate("pi*f/2", f=q(10, "kHz")).to("Hz").value == near(5000 * math.pi)


def test_a_ratio_takes_a_correction_in_percent_also_from_an_archive(tmp_path):
    gs.save(evaluate("e/s", **typed("e=12 hPa; s=2.4 kPa")), tmp_path / "ratio.json")
    assert evaluate("h + d", "%", h=gs.load(tmp_path / "ratio.json"), d=q(0.3, "%")).value == near(50.3)


def test_a_ratio_enters_an_empirical_formula_in_the_unit_listed():
    model = gs.Model("y = 2*h", empirical={"y": {"h": "%"}}, units={"y": "m"})
    assert gs.budget(model, {"h": evaluate("e/s", **typed("e=12 hPa; s=24 hPa"))}).value == near(100)


@pytest.mark.parametrize(("text", "inputs"), [("100*e/s", "e=12 hPa; s=24 hPa"), ("e + s", "e=12; s=24")])
def test_a_number_that_may_be_in_percent_is_still_doubted(text, inputs, quiet):
    assert "bare-number" in codes(evaluate("h + d", h=evaluate(text, **typed(inputs)), d=q(0.3, "%")))


def test_molar_masses_change_the_kind_of_a_fraction():
    assert evaluate("x*M/A", **typed(MOLAR)).to("mg/kg").value == near(220 / 29)
    assert evaluate("x*M/A + d", "mg/kg", **typed(f"{MOLAR}; d=0.1 mg/kg")).value == near(220 / 29 + 0.1)


def test_the_ratio_of_a_transformer_is_no_percentage():
    assert evaluate("200*a/b - 1", "%", **typed("a=5.002 A; b=1000 A")).value == near(0.04)


def test_a_ratio_that_was_turned_into_degrees_is_no_angle_in_radians():
    with pytest.raises(gs.UnitError, match="has no unit"):
        evaluate("a + d", a=evaluate("57.3*h/L", **typed("h=1 mm; L=1 m")), d=q(0.1, "deg"))


def test_a_ratio_is_read_off_a_table_over_percent():
    table = gs.interpolation([0, 100], [0, 2], u_y=0.01, x_unit="%", y_unit="m")
    assert table(evaluate("e/s", **typed("e=12 hPa; s=24 hPa"))).value == near(1)
