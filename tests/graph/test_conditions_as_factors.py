"""A function that was written for NumPy's arrays keeps its meaning on one number."""

import pytest

import gumsym as gs


def resistance(t):
    cold = t < 0
    return cold * (100 + 0.4 * t) + ~cold * (100 + 0.39 * t)


@pytest.mark.parametrize("model", [resistance, gs.Model("R = f(t)", functions={"f": resistance})])
def test_a_tilde_negates_a_condition(model):
    warm, cold = (gs.budget(model, {"t": gs.normal(t, 0.1)}) for t in (50, -50))
    assert (warm.value, warm.u, cold.value, cold.u) == pytest.approx((119.5, 0.039, 80, 0.04))
