"""Monte Carlo, its checks and sweeps take computed quantities."""

import math

import numpy as np
import pytest

import gumsym as gs
from tests.support import near

N = gs.normal


@pytest.fixture
def power():
    return N(10, 0.01, unit="V", label="V") ** 2 / N(50, 0.1, unit="ohm", label="R")


def test_a_computed_quantity_is_simulated_through_its_expression(quiet):
    """The lognormal law."""
    result = gs.monte_carlo(np.exp(N(0, 0.5)), trials=200_000, rng=1)
    assert (result.value, result.u) == near((math.exp(0.125), math.sqrt(math.exp(0.5) - math.exp(0.25))), 0.01)


def test_a_computed_quantity_is_validated_and_repeated(power):
    check = gs.validate(power, rng=1)
    assert (check.valid, check.simulation.unit, check.budget.u) == (True, "W", near(0.004 * math.sqrt(2)))
    assert gs.check_coverage(power, rng=1).attained == near(0.95, abs=0.005)


def test_a_computed_quantity_is_swept_by_its_labels_or_by_given_names(power):
    assert gs.sweep(power, None, {"V": [5, 20]}).value == near([0.5, 8])
    a, b = N(1, 0.03), N(2, 0.04)
    assert gs.sweep(a * b, {"p": a, "q": b}, {"p": [1, 0.75], "q": [1, 1]}).u == near([0.05, 0.03 * math.sqrt(2)])


def test_a_computed_input_is_taken_back_to_its_sources():
    x = N(1, 0.001)
    inputs = {"square": x * x, "x": x, "z": N(0, 1e-4)}
    assert gs.monte_carlo("y = square - x^2 + z", inputs, trials=20_000, rng=1).u == near(1e-4, 0.02)
    assert gs.sweep("y = square - c*x + z", inputs, {"c": [2]}).u == near([1e-4])
    assert gs.check_coverage("y = square - x^2 + z", inputs, rng=1).attained == near(0.95, abs=0.005)
