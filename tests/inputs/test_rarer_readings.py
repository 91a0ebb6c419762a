import math
import statistics

import numpy as np
import pytest
from astropy import units as astro
from astropy.utils.masked import Masked

import gumsym as gs
from tests.support import codes, near


def test_readings_in_milliwatts_are_averaged_as_levels_when_asked_for_in_dbm():
    levels = [10 * math.log10(power) for power in (1.0, 1.1, 1.2)]
    found = gs.readings(["1.0 mW", "1.1 mW", "1.2 mW"], unit="dBm")
    assert (found.value, found.u) == near((statistics.mean(levels), statistics.stdev(levels) / 3**0.5))


def test_counts_too_large_for_floats_keep_their_scatter(quiet):
    assert gs.readings([10**17 + 1, 10**17 + 2, 10**17 + 3]).u == near(1 / 3**0.5)


def test_a_reading_beyond_the_floats_is_refused():
    with pytest.raises(gs.InputError, match="data"):
        gs.readings([1, 10**400])


def test_a_masked_reading_of_astropy_is_not_averaged():
    with pytest.raises(gs.InputError, match=r"\[1\] is masked"):
        gs.readings(Masked([1.0, 50.0, 1.2] * astro.m, mask=[False, True, False]))


def test_an_array_of_xarray_brings_its_unit():
    class DataArray(list):
        """With the three attributes by which one is known, since xarray is not installed for the tests."""

        dims, data, attrs = ("time",), None, {"units": "mm"}

    found = gs.readings(DataArray([1.0, 1.2, 1.1]))
    assert (found.value, found.unit) == (near(1.1), "mm")


def test_an_array_of_another_library_goes_by_the_name_of_its_unit():
    class Labelled(np.ndarray):
        units = "mV"

    assert gs.readings(np.array([1.0, 1.2, 1.1]).view(Labelled)).to("V").value == near(0.0011)


def test_a_statement_with_infinite_dof():
    assert gs.parse("y = (1.00 ± 0.20) V, k = 2, dof = ∞").dof == math.inf


def test_turns_for_a_plain_ratio_are_doubted(quiet):
    found = gs.normal(1, 0.01, unit="turn/m").to("1/m")
    assert (found.value, len(codes(found))) == (near(math.tau), 1)


def test_an_exact_quantity_in_an_f_string():
    assert f"{gs.constant(2.5, unit='V'):.1u}" == "2.5 V"
