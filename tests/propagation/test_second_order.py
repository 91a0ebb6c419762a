import math

import pytest

import gumsym as gs
from tests.support import codes, near

N = gs.normal


@pytest.mark.parametrize(
    ("text", "inputs", "u", "bias"),
    [
        ("x^2", {"x": N(0, 0.5)}, 0.35355, 0.25),
        ("(a - b)^2", {"a": N(1, 0.1), "b": N(1, 0.1)}, 0.028284, 0.02),
        ("a*b", {"a": N(2, 3), "b": N(1, 2)}, math.sqrt(9 + 16 + 36), 0),
        ("exp(x)", {"x": N(0, 0.2)}, math.sqrt(0.04 + 1.5 * 0.2**4), 0.02),
        ("a*b", gs.correlate({"a": N(0, 1), "b": N(0, 1)}, {("a", "b"): 0.6}), math.sqrt(1.36), 0.6),
    ],
)
def test_against_the_moments_of_normal_laws(text, inputs, u, bias, quiet):
    result = gs.budget(f"y = {text}", inputs, order=2)
    assert (result.u, result.bias) == near((u, bias), 2e-5)
    assert codes(result) == ({"dominant-source"} if bias > u / 3 else set())  # a χ² law has no interval ± U
    assert sum(row.share for row in result.rows) == near(1)


def test_the_estimate_and_the_dof_stay_and_terms_are_rows():
    result = gs.budget("y = x^2", {"x": N(1, 0.5, dof=7)}, order=2)
    assert (result.value, result.dof, [row.name for row in result.rows]) == (1, 7, ["x", "x×x"])


def test_it_says_that_it_assumes_normal_inputs(quiet):
    result = gs.budget("y = x^2", {"x": gs.rectangular(0, 1)}, order=2)
    assert (result.u, codes(result)) == (near(0.471, 1e-3), {"non-normal-second-order"})


def test_a_negative_variance_is_an_error():
    with pytest.raises(gs.EvaluationError, match="negative"):
        gs.budget("y = sin(x)", {"x": N(0, 2)}, order=2)


def test_the_bias_of_an_earlier_result_is_carried():
    first = gs.budget("y = x^2", {"x": N(1, 0.1)}, order=2)
    assert gs.budget("z = 3*y", {"y": first}, order=2).bias == near(0.03)


@pytest.mark.parametrize(("sign", "u"), [("-", 0.5), ("+", 4.25**0.5)])
def test_the_same_product_in_two_links(sign, u, quiet):
    inputs = {"a": N(0, 1), "b": N(0, 1)}
    first = gs.budget("p = a*b + c", inputs | {"c": N(0, 0.5)}, order=2)
    result = gs.budget(f"y = p {sign} a*b", inputs | {"p": first}, order=2)
    assert (result.u, gs.budget("z = y", {"y": result}).u, sum(row.share for row in result.rows)) == near((u, u, 1))
