"""A black box is called on arrays only if it then gives what it gives on numbers."""

import math

import numpy as np
import pytest

import gumsym as gs


def frequency(f0, before, after):
    """On arrays, this mean would be one over all the trials."""
    return np.asarray(f0, float) + np.mean([before, after])


def test_a_mean_of_corrections_far_below_the_value():
    inputs = {"f0": gs.normal(1e7, 0.01), "before": gs.normal(1, 0.1), "after": gs.normal(1.2, 0.1)}
    found = gs.monte_carlo(frequency, inputs, trials=4000, rng=1)
    assert found.u == pytest.approx(math.hypot(0.01, 0.1 / math.sqrt(2)), rel=0.05)
    rows = gs.sweep(frequency, inputs, {"f0": [1e7, 2e7], "before": [0.8, 2.8]})
    assert rows.value - [1e7, 2e7] == pytest.approx([1, 2])


def test_a_vectorised_function_is_a_model():
    found = gs.budget(np.vectorize(lambda a, b: a * b if a > 0 else 0), {"a": gs.normal(2, 0.01), "b": 3})
    assert (found.value, found.u) == pytest.approx((6, 0.03))
