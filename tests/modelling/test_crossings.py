"""Where functions, sums and integrals meet units and sweeps."""

import math

import GTC
import pandas as pd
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


def test_a_black_box_finds_its_own_step_where_no_u_gives_one():
    functions = {"f": lambda x: math.sin(x)}
    slope = gs.Model(b * sp.Derivative(sp.Function("f")(a), a), functions=functions)
    assert gs.budget(slope, {a: 1e6, b: gs.normal(1, 0.1)}).value == pytest.approx(math.cos(1e6))
    root = gs.budget(gs.Model("f(y) = x", functions=functions, solve_for={"y": 1e6}), {"x": gs.normal(-0.3, 1e-3)})
    assert root.u == pytest.approx(1e-3 / math.sqrt(1 - 0.3**2))


def test_vectors_with_their_labels_in_another_order_are_refused():
    weights, values = pd.Series({"p": 1, "q": 10}), pd.Series({"q": gs.normal(1, 0.1), "p": gs.normal(2, 0.1)})
    with pytest.raises(gs.InputError, match="same labels"):
        gs.budget("y = sum(w*X)", {"w": weights, "X": values})
    assert gs.budget("y = sum(w*X)", {"w": weights, "X": values.reindex(weights.index)}).value == 12


def test_a_function_may_hold_a_number_of_gtc():
    gain = GTC.ureal(2, 0.1, 5)
    found = gs.budget(lambda x: gain * x + x * gain, {"x": 3})
    assert (found.value, found.u, found.dof) == pytest.approx((12, 0.6, 5))


def test_a_sweep_steps_by_the_uncertainties_of_its_rows():
    swept = gs.sweep(lambda x: math.sin(x), {"x": gs.constant(1)}, {"x": [1, 1e6]}, u={"x": [0.01, 0.01]})
    assert swept.u == pytest.approx([0.01 * math.cos(1), 0.01 * math.cos(1e6)])


def test_an_element_of_a_vector_is_a_model_of_its_own():
    element = gs.budget(lambda x: [x, 3 * x, 5 * x], {"x": gs.normal(1, 0.1)})[1]
    assert gs.budget(element, k=2).U == pytest.approx(0.6)
    assert gs.monte_carlo(element, trials=10_000, rng=1).value == pytest.approx(3, abs=0.02)
