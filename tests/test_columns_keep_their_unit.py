"""A column holds its unit apart from its numbers, and must keep it wherever a sequence is taken."""

import numpy as np
import pytest

import gumsym as gs
from tests.support import near

VOLTS = np.random.default_rng(1).normal(5, 1, 60).round(3).tolist()


@pytest.fixture(params=["read_table", "astropy"])
def column(request, tmp_path):
    def ours(values, unit="mV"):
        path = tmp_path / "column.csv"
        path.write_text("\n".join([f"x [{unit}]", *map(str, values)]))
        return gs.read_table(path)["x"]

    def astropys(values, unit="mV"):
        return pytest.importorskip("astropy.table").Column(values, unit=unit)

    return ours if request.param == "read_table" else astropys


def test_as_systematic_bounds(column):
    found = gs.series.analyse(VOLTS, unit="V", systematic=column([300.0, 400.0]))
    assert found.U == near(gs.series.analyse(VOLTS, unit="V", systematic=[0.3, 0.4]).U)


def test_as_edges(column):
    found = gs.series.histogram(VOLTS, unit="V", edges=column([0.0, 4000.0, 9000.0]))
    assert found.edges.tolist() == near([0, 4, 9])


def test_as_a_vector(column):
    inputs = {"I": column([1.0, 2.0], "mA"), "R": gs.normal("1 kΩ", "1 Ω")}
    assert gs.budget(gs.Model("y = R*mean(I)", units={"y": "V"}), inputs).value == near(1.5)


def test_as_the_u_of_complex_parts(column):
    assert gs.complex_normal(1j, column([100.0, 200.0]), unit="V").u == near((0.1, 0.2))


def test_as_the_argument_of_a_law(column):
    law = gs.series.identify(VOLTS, unit="V").law
    assert law.cdf(column([4000.0, 5000.0])).tolist() == near(law.cdf([4, 5]).tolist())
    assert law.pdf(column([4000.0, 5000.0])).tolist() == near(law.pdf([4, 5]).tolist())


def test_as_the_argument_of_a_johnson_curve(column):
    curve = gs.circular.johnson(VOLTS)
    assert curve.cdf(column([0.08, 0.09], "rad")).tolist() == near(curve.cdf(np.degrees([0.08, 0.09])).tolist())


def test_a_covariance_with_a_unit_is_refused():
    millivolt = pytest.importorskip("astropy.units").mV
    with pytest.raises(gs.InputError, match="plain numbers"):
        gs.correlate({"a": "1 V", "b": "2 V"}, covariance=np.eye(2) * millivolt**2)
