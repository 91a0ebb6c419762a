"""Inputs in forms that few users give."""

import copy
import math
import pickle

import numpy as np
import pint
import pytest
from scipy import stats
from uncertainties import ufloat

import gumsym as gs
from tests.support import near, refusals


def test_a_period_that_is_no_part_of_a_turn():
    assert gs.angles([76, 0, 1], unit="deg", period=77).u == near(1 / math.sqrt(3), 0.01)


def test_columns_of_one_file_may_be_paired_in_another_order(write):
    table = gs.read_table(write("a,b\n1.1,2.1\n1.2,2.3\n1.4,2.2"))
    found = gs.simultaneous({"a": table["a"], "b": table["b"].take([2, 1, 0])})
    assert gs.correlation([*found.values()]) == near(np.corrcoef([1.1, 1.2, 1.4], [2.2, 2.3, 2.1]))


def test_a_vast_coverage_factor_has_the_fewest_dof_there_are():
    assert gs.parse("(1 ± 0.1) V", k=1e14, p=0.95).dof == 0.1


def test_ties_that_lie_on_no_scale(quiet):
    data = np.tile([0, 1, 1 + math.pi, 3 * math.e], 9)
    assert gs.series.analyse(data).quantity.u == near(stats.sem(data))


def test_a_percentage_on_a_fraction_is_an_amount():
    found = gs.normal(0.5, 0.03).plus(gs.normal(1, 4, unit="%"))
    assert (found.value, found.u) == near((0.51, 0.05))


def test_a_specification_with_no_part_of_the_reading_fits_a_level():
    found = gs.constant(10, unit="dBm").plus(gs.accuracy(0, of_range=0.01, full_scale=30))
    assert found.u == near(0.3 / math.sqrt(3))


def test_a_quantity_inside_one_of_pints():
    found = gs.budget("y = 2*x", {"x": pint.Quantity(gs.normal(2, 0.1), "mV")})
    assert (found.value, found.u, found.unit) == (4, 0.2, "mV")


@pytest.mark.parametrize(("unit", "symbol"), [("neper", "Np"), ("gauss", "G"), ("sr", "sr"), ("rpm", "rpm")])
def test_units_that_pint_reduces_to_others_keep_their_meaning(unit, symbol):
    found = gs.normal(pint.Quantity(2, unit), 0.1)
    assert (found.value, found.unit) == (2, symbol)


def test_an_array_with_dimensions_that_wraps_a_pint_quantity():
    class Labelled:  # as xarray's DataArray is
        dims, data = ("time",), pint.Quantity([1.0, 3.0], "mV")

    found = gs.readings(Labelled())
    assert (found.value, found.u, found.unit) == (2, near(1), "mV")


def test_a_slope_of_a_level_along_a_line_is_no_level():
    assert gs.normal(1, 0.1, unit="dBm/km").to("dBm/m").value == near(0.001)


def test_a_copy_of_a_ufloat_is_independent_as_it_is_in_that_package():
    original = gs.to_uncertainties({"a": gs.normal(1, 0.3, label="a")})["a"]
    for copied in (copy.deepcopy(original), pickle.loads(pickle.dumps(original))):
        assert gs.budget("y = a - b", {"a": original, "b": copied}).u == near((original - copied).std_dev)


@pytest.mark.filterwarnings("ignore:Using UFloat")
def test_terms_with_no_uncertainty_cross_the_bridge_both_ways():
    assert gs.from_uncertainties({"a": ufloat(1, 0) + ufloat(1, 0.1)})["a"].u == 0.1
    x = gs.normal(1, 0.5)
    assert gs.to_uncertainties({"a": x - x + gs.normal(1, 0.1)})["a"].std_dev == near(0.1)


class Unknown:
    magnitude, units, dimensionality = 1.0, "m", "[length]"


class Mistaken(stats.rv_discrete):
    def _pmf(self, k):
        return 0.25 + 0 * k

    def _stats(self):
        return 10.0, 1.0, None, None


@refusals(
    {
        "contradict its quantiles": lambda: gs.from_distribution(Mistaken(a=0, b=3)()),
        "data[1] must be a number, got 'nan'": lambda: gs.readings(["1.1", "nan", "1.2"]),
        "give the input a unit too": lambda: gs.normal(5, 0.1).plus(gs.normal(1, 1, unit="V")),
        "got '-10°20′30″ S'": lambda: gs.normal("-10°20′30″ S", 0.1),
        "Qm^12 is beyond the range of floats": lambda: gs.normal(1, 0.1, unit="Qm^12").to("m^12"),
        "unknown unit 'xqz^-1'": lambda: gs.budget("y = 2[xqz^-1]*x", {"x": 1}),
        "a library that gumsym does not know": lambda: gs.normal(Unknown(), 0.1),
    }
)
def test_what_is_refused(words, call):
    with pytest.raises(gs.GumsymError, match=words):
        call()


def test_a_percentage_is_a_part_of_a_value_in_an_unknown_unit():
    assert gs.rectangular(10, "1 %", unit="widgets").half_width == near(0.1)


def test_a_heavy_tail_does_not_excuse_an_impossible_variance():
    class Heavy(stats.rv_continuous):
        def _ppf(self, q):
            return stats.t.ppf(q, 2.5)

        def _stats(self):
            return 0.0, 0.01, None, None

    with pytest.raises(gs.InputError, match="contradict its quantiles"):
        gs.from_distribution(Heavy()())


def test_a_stated_u_in_percent_of_a_plain_number():
    found = gs.parse("5.0, u = 2 %")
    assert (found.value, found.u, found.unit) == (5, near(0.1), None)


def test_an_array_of_results_prints_as_a_plain_one():
    assert repr(np.array([gs.normal(1, 0.1)]) * gs.constant(2)) == "array([<Quantity 2.00(20)>], dtype=object)"
