"""A `Derivative` means in a fit what it means in a budget."""

import pytest
import sympy as sp

import gumsym as gs
from tests.support import near

x, a, z = sp.symbols("x a z")
DATA = {"x": [1, 2, 3], "y": [1.1, 4, 9]}


def test_one_in_an_intermediate_holds_equal_terms_fixed():
    found = gs.fit(gs.Model({z: sp.Integer(2), "y": a * sp.Derivative(z * x**2, z)}), DATA)
    assert found.parameters["a"].value == near((1.1 + 16 + 81) / (1 + 16 + 81))


def test_one_in_an_empirical_equation_sees_through_no_other():
    model = gs.Model({z: x**2, "y": a * x + sp.Derivative(z, x)}, empirical={"y": {"x": "cm"}})
    with pytest.raises(gs.ModelError, match="a Derivative cannot see through 'z'"):
        gs.fit(model, DATA, units={"x": "m"})
