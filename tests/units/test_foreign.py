"""Numbers as other libraries hand them over."""

import datetime
import decimal
from fractions import Fraction

import astropy.table
import astropy.units
import numpy as np
import pandas as pd
import pint
import pint_pandas  # noqa: F401, which registers its dtype
import pytest
import unyt

import gumsym as gs
from tests.support import codes, near

Q = pint.get_application_registry().Quantity
MILLIMETRES = [1000.0, 1002.0, 1004.0]


@pytest.mark.parametrize(
    "data",
    [
        Q(np.array(MILLIMETRES), "mm"),
        [Q(1000, "mm"), Q(100.2, "cm"), Q(1.004, "m")],
        pd.Series(MILLIMETRES, dtype="pint[mm]"),
        MILLIMETRES * astropy.units.mm,
        list(MILLIMETRES * astropy.units.mm),
        astropy.table.Column(MILLIMETRES, unit="mm"),
        [100.0, 100.2, 100.4] * astropy.units.Unit("10 mm"),
        unyt.unyt_array(MILLIMETRES, "mm"),
    ],
)
def test_readings_bring_their_unit(data):
    mean = gs.readings(data, unit="m")
    assert (mean.value, mean.u) == near((1.002, 0.002 / 3**0.5))


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [
        (20 * astropy.units.deg_C, "K", 293.15),
        (2 * astropy.units.Unit("kg / (m s2)"), "Pa", 2),
        (2 * astropy.units.kOhm, "Ω", 2000),
        (1 * astropy.units.hourangle, "deg", 15),
        (0.45 * astropy.units.dimensionless_unscaled, "%", 45),
        (unyt.unyt_quantity(20, "degC"), "K", 293.15),
        (unyt.unyt_quantity(68, "degF"), "°C", 20),
        (unyt.unyt_quantity(2, "kg*m/s**2"), "N", 2),
        (unyt.unyt_quantity(0.45, "dimensionless"), "%", 45),
        (Q(45, "g") / Q(100, "g"), "%", 45),
        (Q(10, "dBm"), "mW", 10),
        (Q(1, "mil"), "rad", Q(1, "mil").m_as("rad")),
        (pint.UnitRegistry(non_int_type=Fraction).Quantity(Fraction(5, 2), "m/s**2"), "mm/s^2", 2500),
    ],
)
def test_a_value_means_what_its_library_says(value, unit, expected):
    assert gs.constant(value).to(unit).value == near(expected)


def test_a_registry_of_ones_own_keeps_its_meanings():
    registry = pint.UnitRegistry(on_redefinition="ignore")
    for definition in ("ton = 1000 kg", "rod = 2 m", "crate = 12 L"):
        registry.define(definition)
    assert gs.constant(registry.Quantity(2, "ton")).to("kg").value == near(registry.Quantity(2, "ton").m_as("kg"))
    assert gs.constant(registry.Quantity(2, "crate")).to("L").value == near(24)


def test_a_familiar_unit_keeps_its_symbol():
    assert [gs.constant(x).unit for x in (Q(1, "mV"), 1 * astropy.units.mV, unyt.unyt_quantity(1, "mV"))] == ["mV"] * 3


def test_a_dimensionless_value_does_not_adopt_the_unit_of_its_width():
    fraction = gs.normal(Q(45, "g") / Q(100, "g"), Q(0.2, "%")).to("%")
    assert (fraction.value, fraction.u) == near((45, 0.2))


def test_a_logarithm_of_astropy_is_refused():
    with pytest.raises(gs.UnitError, match="logarithm"):
        gs.constant(10 * astropy.units.dB(astropy.units.mW))


@pytest.mark.parametrize(
    "data",
    [
        [np.timedelta64(1500, "ms"), np.timedelta64(1_600_000, "us")],
        np.array([1500, 1600], "m8[ms]"),
        [datetime.timedelta(seconds=1.5), pd.Timedelta("1600ms")],
        pd.Series(pd.to_timedelta([1.5, 1.6], unit="s")),
    ],
)
def test_durations_are_seconds(data):
    assert gs.readings(data, unit="ms").value == near(1550)


@pytest.mark.parametrize(
    ("data", "message"), [(np.array([1, 2], "m8[M]"), "no definite length"), (np.array([1, 2], "M8[D]"), "dates")]
)
def test_months_and_dates_are_no_durations(data, message):
    with pytest.raises(gs.InputError, match=message):
        gs.readings(data)


def test_single_precision_has_a_notice_only_where_it_is_too_coarse(quiet):
    scatter = np.random.default_rng(1).normal(0, 0.1, 400)
    assert codes(gs.readings((1e7 + 0.3 + scatter).astype(np.float32))) == {"float-spacing"}
    assert codes(gs.normal(np.float32(1e7 + 0.3), 0.01)) == {"float-spacing"}
    assert not gs.readings((20 + scatter).astype(np.float32)).notices
    assert not gs.normal(np.float32(20.3), 0.01).notices


def test_series_with_different_labels_are_not_paired_by_position():
    a, b = pd.Series([1.0, 2, 3, 4], list("pqrs")), pd.Series([40.0, 30, 20, 11], list("srqp"))
    for pair in (lambda: gs.simultaneous({"a": a, "b": b}), lambda: gs.line_fit(a, b)):
        with pytest.raises(gs.InputError, match="different labels"):
            pair()
    together = gs.simultaneous(pd.DataFrame({"a": a, "b": b}))
    assert gs.correlation(list(together.values()))[0, 1] == near(a.corr(b))


def test_the_hosts_decimal_context_changes_nothing():
    with decimal.localcontext(prec=3, rounding=decimal.ROUND_DOWN, traps=[decimal.FloatOperation, decimal.Inexact]):
        mean = gs.readings(["100.0123", 100.0127])
        assert str(mean) == "100.01250(20)"
        assert gs.parse("100.01250(20)").u == near(2e-4)
        assert gs.constant("63°26′18″").value == near(63 + 26 / 60 + 18 / 3600)


@pytest.mark.parametrize("millivolt", [astropy.units.mV, unyt.mV])
def test_one_foreign_number_in_arithmetic(millivolt):
    total = gs.normal(1, 0.1, unit="V") + 5.0 * millivolt
    assert (total.value, total.u, total.unit) == (pytest.approx(1.005), pytest.approx(0.1), "V")
