import pytest

import gumsym as gs
from gumsym.exchange.dcc.dsi import PREFIXES, SYMBOLS, from_dsi, to_dsi
from tests.support import near


@pytest.mark.parametrize(
    ("dsi", "unit", "size"),
    [
        (r"\milli\volt", "V", 1e-3),
        (r"\kilo\metre\hour\tothe{-1}", "m/s", 1 / 3.6),
        (r"\metre\per\second\tothe{2}", "mm/s^2", 1000),
        (r"\centi\metre\tothe{3}", "L", 1e-3),
        (r"\kilogram\metre\tothe{2}\ampere\tothe{-2}\second\tothe{-3}", "mΩ", 1000),
        (r"\nano\volt\hertz\tothe{-0.5}", "V/Hz^(1/2)", 1e-9),
        (r"\one", "%", 100),
        (r"\pico\henry", "nH", 1e-3),
        (r"\milli\candela", "cd", 1e-3),
        (r"\degreecelsius", "K", 274.15),
        (r"\degree", "arcsec", 3600),
        ("|inch", "mm", 25.4),
    ],
)
def test_a_unit_is_read_by_its_meaning(dsi, unit, size):
    assert gs.constant(1, unit=from_dsi(dsi)).to(unit).value == near(size)


def test_every_name_and_every_prefix_is_known():
    assert [name for name in SYMBOLS if to_dsi(from_dsi(rf"\{name}")).dsi != rf"\{name}"] == []
    powers = [*range(-30, -2, 3), -2, -1, 1, 2, *range(3, 31, 3)]
    sizes = [gs.constant(1, unit=from_dsi(rf"\{prefix}\watt")).to("W").value for prefix in PREFIXES]
    assert sizes == near([10.0**power for power in powers])


@pytest.mark.parametrize("text", ["", "volt", r"\milli", r"\milli\kilo\volt", r"\tothe{2}", r"\volt ", r"\furlong"])
def test_what_is_no_unit_of_the_dsi(text):
    with pytest.raises(gs.UnitError):
        from_dsi(text)


@pytest.mark.parametrize(
    ("unit", "dsi"),
    [
        (None, r"\one"),
        ("µΩ", r"\micro\ohm"),
        ("kg/m3", r"\kilogram\metre\tothe{-3}"),
        ("mL/min", r"\milli\litre\minute\tothe{-1}"),
        ("°C", r"\degreecelsius"),
        ("°F", r"\degreecelsius"),
        ("delta_degC", r"\kelvin"),
        ("delta_degF", r"\kelvin"),
        ("psi", r"\pascal"),
        ("ft/s", r"\metre\second\tothe{-1}"),
        ("gon", r"\radian"),
        ("ppb", r"\one"),
        ("pH", r"\one"),
        ("rpm", r"\minute\tothe{-1}"),
    ],
)
def test_a_unit_is_written_as_it_is_or_as_the_si_has_it(unit, dsi):
    assert to_dsi(unit).dsi == dsi


@pytest.mark.parametrize("unit", ["dBm", "{drop}"])
def test_a_unit_that_the_dsi_cannot_state(unit):
    with pytest.raises(gs.UnitError, match="D-SI has no unit"):
        to_dsi(unit)
