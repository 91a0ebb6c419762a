"""A trace must be the function that numbers would meet."""

import numbers

import numpy as np
import pytest
import sympy as sp

import gumsym as gs


@pytest.mark.parametrize(
    "is_number",
    [
        lambda x: isinstance(x, float),
        lambda x: isinstance(x, numbers.Real),
        lambda x: type(x) is float,
        lambda x: hasattr(x, "is_integer"),
        np.isscalar,
    ],
)
def test_a_function_that_asks_for_the_type_gets_numbers(is_number):
    found = gs.budget(lambda x: np.log(x - 100) if is_number(x) else x, {"x": gs.normal(102, 0.01)})
    assert (found.value, found.u) == pytest.approx((np.log(2), 0.005))


def test_truth_values_add_as_they_do_in_numpy():
    assert gs.budget(lambda x: x * np.add(x > 1, x > 0), {"x": gs.normal(1.5, 0.01)}).value == 1.5


def test_another_order_of_rounding_leaves_a_function_traced():
    def excess(X):
        return np.sum(X + 1e9) - 20e9

    model = gs.budget(excess, {"X": [gs.normal(1, 0.1) for _ in range(20)]}).model
    assert set(model.sensitivities().values()) == {1}


def test_a_number_of_sympy_may_come_first():
    found = sp.pi * gs.normal(2, 0.1) + sp.Rational(1, 2) / gs.constant(1)
    assert (found.value, found.u) == pytest.approx((2 * np.pi + 0.5, 0.1 * np.pi))


def test_the_imaginary_part_of_an_array_is_not_lost():
    found = gs.budget(lambda X: np.exp(1j * X).imag.sum(), {"X": [gs.normal(1, 0.01), gs.normal(2, 0.01)]})
    assert found.value == pytest.approx(np.sin(1) + np.sin(2))


def test_a_ufunc_with_no_rule_says_what_to_do_and_that_works():
    x = gs.normal(0, 0.01)
    with pytest.raises(TypeError, match="inside a function"):
        np.logaddexp(x, 0)
    assert gs.budget(lambda x: np.logaddexp(x, 0), {"x": x}).u == pytest.approx(0.005)
