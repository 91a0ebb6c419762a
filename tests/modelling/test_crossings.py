"""Where functions, sums and integrals meet units and sweeps."""

import math

import pytest
import sympy as sp

import gumsym as gs

a, b, t = sp.symbols("a b t")
i, n = sp.symbols("i n", integer=True)


def test_the_length_of_a_sum_cannot_be_swept_where_it_is_also_a_term():
    model, inputs = sp.Sum(a**i, (i, 0, n)) / n, {a: gs.normal(1.5, 0.01), n: 2}
    assert gs.budget(model, inputs).value == (1 + 1.5 + 1.5**2) / 2
    with pytest.raises(gs.InputError, match="'n'"):
        gs.sweep(model, inputs, {"n": [1, 2]})


def test_a_series_has_a_value_where_it_converges():
    series = sp.Sum(a**i, (i, 0, sp.oo))
    found = gs.budget(series, {a: gs.normal(0.5, 0.001)})
    assert (found.value, found.u) == pytest.approx((2, 0.004))
    with pytest.raises(gs.EvaluationError):
        gs.budget(series, {a: gs.normal(2, 0.001)})


def test_an_integral_over_celsius_temperatures():
    limits = {a: gs.normal(20, 0.01, unit="°C"), b: gs.normal(30, 0.01, unit="°C")}
    with pytest.warns(gs.GumsymWarning, match="temperature-reading"):
        found = gs.budget(sp.Integral(1 / t, (t, a, b)), limits)
    assert found.value == pytest.approx(math.log(303.15 / 293.15))


@pytest.mark.parametrize("unit", ["deg", "%"])
def test_a_black_box_says_that_its_argument_was_converted(unit):
    functions, inputs = {"f": lambda x: math.sqrt(x)}, {"x": gs.normal(25, 0.1, unit=unit)}
    with pytest.warns(gs.GumsymWarning, match="function-units"):
        gs.budget(gs.Model("y = f(x)", functions=functions), inputs)
    stated = gs.Model("y = f(x)", functions=functions, empirical={"y": {"x": unit}})
    assert gs.budget(stated, inputs).value == 5


def test_a_function_of_math_is_known_to_take_radians():
    model = gs.Model("y = f(x)", functions={"f": math.sin})
    assert gs.budget(model, {"x": gs.normal(30, 0.1, unit="deg")}).value == pytest.approx(0.5)
