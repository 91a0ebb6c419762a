import pytest

import gumsym as gs
from tests.support import codes


@pytest.fixture
def column(write):
    return lambda heading: gs.read_table(write(f"{heading},x\n1.1,2\n1.2,2\n1.3,2\n"))["#1"]


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        *[(f"Rate {unit}", unit) for unit in ("L/min", "m/s", "mg/L", "mV/V", "m3/h", "1/min", "W/m2", "°C/min")],
        *[(unit, unit) for unit in ("km/h", "mV/V", "g/cm3")],
        *[
            (f"Value {symbol}/{unit}", unit)
            for symbol, unit in map(str.split, ("L mm", "m mg", "P W", "Tg °C", "dT K"))
        ],
    ],
)
def test_a_quotient_is_one_unit_unless_it_is_a_symbol_over_its_unit(column, heading, unit):
    assert column(heading).unit == unit


@pytest.mark.parametrize(
    ("heading", "unit"),
    [("U_mV", "V"), ("voltage_mv", "V"), ("mVDC", "V"), ("Temp °C", "K"), ("temp_F", "°C"), ("l_mm", "m")],
)
def test_a_unit_at_the_end_of_a_name_is_not_overruled_in_silence(column, heading, unit, quiet):
    assert codes(gs.readings(column(heading), unit=unit)) == {"unit-label"}


def test_nor_by_the_default_of_degrees(column, quiet):
    assert codes(gs.angles(column("az_rad"))) == {"unit-label"}


@pytest.mark.parametrize(
    ("heading", "unit"), [("U_mV", "mV"), ("T_C", "°C"), ("Channel A", "mA"), ("R_s", "Ω"), ("m", "mm"), ("U_mV", None)]
)
def test_a_name_that_agrees_or_names_no_unit_is_silent(column, heading, unit):
    assert gs.readings(column(heading), unit=unit).unit == unit
