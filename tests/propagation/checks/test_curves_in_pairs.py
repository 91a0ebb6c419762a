"""A curve in the sum or the difference of two inputs, which a probe may leave nearly as it is."""

import itertools
import math

import pytest

import gumsym as gs

pytestmark = pytest.mark.filterwarnings("ignore::gumsym.GumsymWarning")


def added_up(count):
    names = [f"x{place}" for place in range(count)]
    return " + ".join(names), {name: gs.normal(0, 1) for name in names}


def factor(count):
    """c·(a ± b)² has the variance 8c², and this c adds 20 % to u."""
    return math.sqrt(0.44 * count / 8)


@pytest.mark.parametrize("sign", "+-")
def test_of_neighbours_in_a_large_model(sign):
    total, inputs = added_up(50)
    for place in range(49):
        found = gs.budget(f"y = {total} + {factor(50)}*(x{place} {sign} x{place + 1})^2", inputs)
        assert [notice.code for notice in found.notices] == ["nonlinear"], place


@pytest.mark.parametrize("sign", "+-")
def test_in_a_sweep_with_a_milder_curve_in_another_row(sign):
    total, inputs = added_up(8)
    for first, second in itertools.combinations(range(1, 8), 2):
        model = f"y = {total} + a*(x{first} {sign} x{second})^2 + b*x0^2"
        found = gs.sweep(model, inputs, {"a": [0, 0, factor(8)], "b": [0, 0.5, 0]})
        assert [notice.code for notice in found.notices] == ["nonlinear"], (first, second)
