import re

import numpy as np
import pytest
import sympy
from scipy import stats

import gumsym as gs
from tests.support import codes, near

pytestmark = pytest.mark.usefixtures("quiet")
N = gs.normal
a = sympy.Symbol("a", positive=True)


@pytest.mark.parametrize("evaluate", [gs.budget, lambda *problem: gs.monte_carlo(*problem, trials=2000, rng=1)])
def test_the_part_of_the_distribution_that_is_not_positive(evaluate):
    (notice,) = evaluate(sympy.Abs(a), {a: N(0.5, 1)}).notices
    assert (notice.code, notice.inputs) == ("assumption", ("a",))
    assert int(re.search(r"(\d+) %", notice.message)[1]) == near(100 * stats.norm.cdf(-0.5), abs=2)


@pytest.mark.parametrize("item", [N(3, 1), gs.rectangular(1, 1), gs.from_distribution(stats.expon()), 2])
def test_an_input_that_keeps_to_its_side(item):
    assert "assumption" not in codes(gs.budget(2 * a, {a: item}))


def test_the_long_tail_of_two_readings():
    """The t law with one dof has 3 % beyond ten times its scale."""
    assert codes(gs.budget(2 * a, {a: gs.readings([9, 11])})) == {"assumption"}


def test_an_estimate_on_the_wrong_side_has_one_notice():
    assert len(gs.budget(2 * a, {a: N(-0.5, 1)}).notices) == 1


def test_a_whole_number_with_a_continuous_distribution():
    n = sympy.Symbol("n", integer=True)
    assert codes(gs.budget(sympy.floor(n), {n: N(5, 0.3)})) == {"assumption"}
    assert "assumption" not in codes(gs.budget(sympy.floor(n), {n: gs.from_distribution(stats.poisson(50))}))


@pytest.mark.parametrize(("worst", "words"), [(-5, "its estimate is -5"), (0.1, "of its distribution")])
def test_one_row_among_many(worst, words):
    values = np.linspace(5, 10, 20_000)
    values[17_000] = worst
    (notice,) = gs.sweep(sympy.Abs(a), {a: N(1, 0.1)}, {a: values}).notices
    assert words in notice.message
