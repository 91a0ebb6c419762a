import numpy as np
import pytest

import gumsym as gs
from tests.support import codes, near, refusals

N = gs.normal
A, B, C = N(100, 1), N(50, 2), N(0, 1)
PAIR = {"a": A, "b": B}


def simulated(seed=1):
    return gs.monte_carlo("y = a", {"a": A}, trials=2000, rng=seed)


@refusals(
    {
        "r must be a matrix of numbers": lambda: gs.correlate(PAIR, [[1, "high"], ["high", 1]]),
        "a finite 2×2 matrix": lambda: gs.correlate(PAIR, np.eye(3)),
        "each key of r must be a pair": lambda: gs.correlate(PAIR, {"ab": 0.5}),
        "r names 'c', which is not among": lambda: gs.correlate(PAIR, {("a", "c"): 0.5}),
        "given twice, as 0.5 and 0.4": lambda: gs.correlate(PAIR, {("a", "b"): 0.5, ("b", "a"): 0.4}),
        "not symmetric between": lambda: gs.correlate(PAIR, [[1, 0.5], [0, 1]]),
        "must be 1, got 4": lambda: gs.correlate(PAIR, [[1, 0.5], [0.5, 4]]),
        "the variance of 'a', 0, is impossible": lambda: gs.correlate({"a": 1, "b": 2}, covariance=[[0, 1], [1, 1]]),
        "'b' has u = 2, but the covariance matrix gives it 3": lambda: gs.correlate(PAIR, covariance=np.diag([1, 9])),
        "would also change r between": lambda: gs.correlate(PAIR | {"s": A + C}, {("a", "b"): 0.5}),
        "the limit is 3,000": lambda: gs.correlate(
            {"a": A, "b": B.plus(*[N(0, 1) for _ in range(3000)])}, {("a", "b"): 0.5}
        ),
        "expected a sequence or a mapping of quantities": lambda: gs.correlation(A),
        "cannot be mixed": lambda: gs.correlation([A, simulated()]),
        "come from different runs": lambda: gs.correlation([simulated(1), simulated(2)]),
    }
)
def test_what_is_refused(words, call):
    with pytest.raises(gs.InputError, match=words):
        call()


def test_r_on_a_sum_of_correlated_parts_is_attained():
    """u²(a + b) = 1 + 4 + 2·0.5·2 = 7."""
    total = gs.budget("s = a + b", gs.correlate(PAIR, {("a", "b"): 0.5}))
    inputs = gs.correlate({"s": total, "c": C}, {("s", "c"): 0.4})
    assert gs.budget("y = s - c", inputs).u ** 2 == near(7 + 1 - 2 * 0.4 * 7**0.5)


def test_an_original_is_refused_beside_a_copy_of_its_copy():
    first = gs.correlate(PAIR, {("a", "b"): 0.5})
    second = gs.correlate(first | {"c": C}, {("b", "c"): 0.3})
    with pytest.raises(gs.InputError, match="replaces"):
        gs.budget("y = a + b", {"a": A, "b": second["b"]})


def test_the_rows_of_effects_share_a_declared_correlation():
    """The 25 of a and the 5·5·0.5 that it shares with b fall to its effects as 9 to 16, out of 75."""
    inputs = gs.correlate({"a": N(0, 3).plus(N(0, 4)), "b": N(0, 5)}, {("a", "b"): 0.5})
    assert [row.share for row in gs.budget("y = a + b", inputs).rows] == near([0.18, 0.32, 0.5])


def test_r_on_a_curved_result_is_doubted(quiet):
    curved = gs.budget("y = exp(x)", {"x": N(0, 0.5)})
    inputs = gs.correlate({"y": curved, "b": B}, {("y", "b"): 0.5})
    assert len(inputs["y"].notices) == len(curved.notices) + 1
    assert inputs["y"].notices[-1].inputs == ("y",)
    assert not codes(inputs["b"])


def test_a_small_remainder_of_a_strong_correlation_is_kept():
    inputs = gs.correlate({"a": N(1, 1), "b": N(1, 1)}, {("a", "b"): 1 - 2**-35})
    assert gs.budget("y = a - b", inputs).u == near(2**-17, 1e-4)
