"""A fit of a `Model` heeds the units that the model itself states."""

import math

import numpy as np
import pytest
from scipy import optimize

import gumsym as gs
from tests.support import near

X, Y = np.arange(1.0, 7), np.array([1.1, 1.9, 3.2, 3.9, 5.1, 6.0])
DATA, UNITS = {"x": X, "y": Y}, {"x": "mV", "y": "V"}
pytestmark = pytest.mark.usefixtures("quiet")


def values(found):
    return [item.value for item in found.parameters.values()]


@pytest.mark.parametrize(
    ("data", "units"), [(DATA, UNITS), ({"x [mV]": X, "y": Y}, None), ({"x": X / 1000, "y": Y}, None)]
)
def test_an_empirical_equation_takes_its_numbers_in_its_own_units(data, units, tmp_path):
    model = gs.Model("y = a*log(x) + b", empirical={"y": {"x": "V"}}, units={"y": "V"})
    found, expected = gs.fit(model, data, units=units), np.polyfit(np.log(X / 1000), Y, 1)
    assert values(found) == near(expected)
    assert gs.budget(model, {"x": "3 mV", **found.parameters}).value == near(np.polyval(expected, math.log(0.003)))
    gs.report(found, tmp_path / "r.txt")
    assert "with y in V, x in V." in (tmp_path / "r.txt").read_text("utf-8")


def test_an_empirical_intermediate():
    model = gs.Model("z = x\ny = z + b", empirical={"z": {"x": "mV"}}, units={"z": "V"})
    assert values(gs.fit(model, DATA, units=UNITS)) == near([np.mean(Y - X)])


def test_later_equations_see_an_intermediate_in_its_unit():
    model = gs.Model("z = 2*x\ny = a*log(z) + b", units={"z": "µV"})
    assert values(gs.fit(model, DATA, units=UNITS)) == near(np.polyfit(np.log(2000 * X), Y, 1))


def test_an_empirical_equation_with_a_function_on_its_left():
    model = gs.Model("log(y) = a*x + b", solve_for={"y": 1}, empirical={"y": {"x": "V"}}, units={"y": "V"})
    assert values(gs.fit(model, DATA, units=UNITS)) == near(np.polyfit(X / 1000, np.log(Y), 1))


def test_degrees_celsius_do_not_pass_for_the_kelvins_of_an_empirical_equation():
    model = gs.Model("y = a/x + b", empirical={"y": {"x": "K"}})
    with pytest.raises(gs.UnitError, match="is in °C where K is needed"):
        gs.fit(model, DATA, units={"x": "°C"})


@pytest.mark.parametrize(
    ("equation", "terms"),
    [
        ("y = Piecewise((a*x, x < z), (b*x, True))", [X * (X < 3.5), X * (X > 3.5)]),
        ("y = a*atan2(x, z)", [np.arctan2(X, 3.5)]),
        ("y = a*sign(x - z) + b", [np.sign(X - 3.5), X**0]),
        ("y = a*table(x)", [X]),
    ],
)
def test_what_is_compared_is_converted(equation, terms):
    model = gs.Model(equation, functions={"table": gs.interpolation([0, 1], [0, 1000], x_unit="V")})
    units = UNITS | ({"z": "V"} if "z" in equation else {})
    found = gs.fit(model, DATA | {"z": [0.0035] * 6}, units=units)
    assert values(found) == near(np.linalg.lstsq(np.transpose(terms), Y, rcond=None)[0])


def test_a_fitted_power_is_of_the_number():
    found = gs.fit("y = a*x^b", DATA, units=UNITS, start={"b": 1})
    assert values(found) == near(optimize.curve_fit(lambda x, a, b: a * x**b, X, Y)[0], 1e-6)
    assert [item.unit for item in found.parameters.values()] == ["V", None]


def test_a_written_factor_whose_square_is_beyond_floats():
    found = gs.fit("y = a*(1e200*x)^2", {"x": 1e-200 * X, "y": Y}, units=UNITS)
    assert values(found) == near([X**2 @ Y / np.sum(X**4)])


def test_a_bare_number_beside_a_percentage():
    with pytest.raises(gs.UnitError, match="a bare number beside it is in doubt"):
        gs.fit("y = a*(x + 2)", DATA, units={"x": "%", "y": "V"})
