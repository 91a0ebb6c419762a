"""Where a unit met a factory, a fit or a decision, and was once read wrongly in silence."""

import math

import numpy as np
import pytest

import gumsym as gs
from gumsym.units import parse
from tests.support import codes, near
from tests.units.shorthand import q


@pytest.mark.parametrize("unit", ["°C", "K"])
def test_a_part_of_a_reading_is_of_the_scale_that_it_was_read_on(unit):
    assert gs.accuracy("100 °C", of_reading=0.01, unit=unit).u == near(1 / math.sqrt(3))
    assert gs.normal("20 °C", "1 %", unit=unit).u == near(0.2)


@pytest.mark.parametrize("text", ["1 min 30 s", "5 ft 3 in", "4k7", "1.5 E-3 V"])
def test_the_rest_of_a_number_is_no_label(text):
    with pytest.raises(gs.UnitError, match="unknown unit"):
        gs.normal(text, 0.01)


def test_a_statement_with_a_relative_uncertainty_in_its_own_unit():
    assert gs.parse("10 V ± 2 µV/V, k = 2").u == near(1e-5)


def test_both_ends_of_a_step_response_are_temperatures():
    x = np.arange(6.0) * 20
    points = {"x": x, "t": 80 - 60 * np.exp(-x / 30)}
    units = {"t": "°C", "x": "s", "a": "K", "b": "K"}
    found = gs.fit("t = a - (a - b)*exp(-x/tau)", points, u={"t": 0.01}, units=units, start={"tau": 20}).parameters
    assert (found["a"].value, found["b"].value) == near((353.15, 293.15))


def test_small_results_on_two_scales_are_not_set_a_zero_apart():
    with pytest.raises(gs.UnitError, match="seems a difference"):
        gs.normalised_error(q(0.2, "°C"), q(0.3, "°F"))


def test_corrections_in_celsius_are_not_taken_to_millikelvins_in_silence(quiet):
    assert codes(q(0.1, "°C").to("mK")) == {"temperature-reading"}
    assert codes((q(0.1, "°C") + q(0.2, "°C")).to("mK")) == {"temperature-reading"}


def test_the_scatter_of_temperatures_is_a_difference():
    assert np.array([q(t, "°C") for t in (19, 20, 21)]).std(ddof=1).to("°F").value == near(1.8)


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("bar g", "barg"),
        ("mg N/L", "mg{N}/L"),
        ("kPa a", "kPa(a)"),
        ("dB re 20 µPa", "dB SPL"),
        ("dB (re 1 pW)", "dB(pW)"),
    ],
)
def test_spellings_with_a_blank(written, meant):
    assert parse(written) == parse(meant)


def test_a_factor_after_the_unit_of_a_heading_is_not_dropped(tmp_path):
    (tmp_path / "a.csv").write_text("U (mV) x10\n11.5\n11.6\n")
    assert gs.read_table(tmp_path / "a.csv")["U"].unit == "x10 mV"


def test_a_stopwatch_reading_is_not_taken_for_seconds(tmp_path):
    (tmp_path / "a.csv").write_text("a (s),b (min)\n1:30.5,1:30\n1:30.7,1:45\n")
    table = gs.read_table(tmp_path / "a.csv")
    assert list(table["b"]) == [1.5, 1.75]
    with pytest.raises(gs.FormatError, match="sixtieths"):
        table["a"]


@pytest.mark.parametrize("text", ["1000*z", "abs(1000*z)"])
def test_a_complex_formula_repeats_a_conversion_as_a_real_one_does(text, quiet):
    result = gs.budget(gs.Model(f"y = {text}", units={"y": "mΩ"}), {"z": gs.complex_normal(1 + 1j, 0.001, unit="Ω")})
    assert codes(result) == {"factor-twice"}


def test_a_limit_that_is_a_fraction_of_another_kind(quiet):
    assert codes(gs.conformity(q(5, "µmol/mol"), upper="6 mg/kg")) == {"fraction-kind"}


@pytest.mark.parametrize(
    ("typed", "unit", "doubted"),
    [
        ("50 mK", "°C", True),
        ("0.9 °F", "°C", True),
        ("0.5 °C", "K", True),
        ("0 °C", "K", False),
        ("0.5 K", "mK", False),
    ],
)
def test_a_correction_that_is_declared_on_another_scale(typed, unit, doubted, quiet):
    for made in (gs.normal(typed, 0.01, unit=unit), gs.readings([typed], unit=unit, pooled_sd=0.01, pooled_dof=9)):
        assert ("temperature-reading" in codes(made)) == doubted


def test_a_swept_correction_on_another_scale(quiet):
    rows = gs.sweep("y = t + d", {"t": q(20, "°C"), "d": q(0, "°C")}, {"d": ["0.9 °F", "1.8 °F"]})
    assert codes(rows) == {"temperature-reading"}


def test_a_negative_number_that_is_added_leaves_a_temperature():
    assert (q(25, "°C") + -2.0).to("K").value == near(296.15)


def test_a_coverage_factor_has_no_unit():
    with pytest.raises(gs.InputError, match="k must be a plain number"):
        gs.parse("(10.0 ± 0.5) V, k = 2 V, p = 95 %")
