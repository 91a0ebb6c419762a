import numpy as np
import pandas as pd
import pytest
import sympy as sp

import gumsym as gs
from tests.support import near

A, B, C = gs.normal(100, 1), gs.normal(50, 2), gs.normal(0, 1)


@pytest.mark.parametrize(("r", "u"), [(1, 3), (-1, 1)])
def test_singular_correlation(r, u):
    inputs = gs.correlate({"a": A, "b": B}, {("a", "b"): r})
    assert gs.budget("y = a + b", inputs).u == near(u)
    assert gs.monte_carlo("y = a + b", inputs, trials=100_000, rng=1).u == near(u, 0.01)


@pytest.mark.parametrize("r", [{("a", "b"): 0.9, ("a", "c"): 0.9, ("b", "c"): -0.9}, {("a", "b"): 1.5}])
def test_impossible_correlations_are_refused_by_name(r):
    with pytest.raises(gs.InputError, match="'a'.*'b'"):
        gs.correlate({"a": A, "b": B, "c": C}, r)


def test_a_covariance_matrix():
    assert gs.budget("y = a + b", gs.correlate({"a": 1, "b": 2}, covariance=np.diag([0.04, 0]))).u == near(0.2)
    matrix = np.array([[1, 1.2], [1.2, 4]])
    assert gs.covariance(gs.correlate({"a": A, "b": B}, covariance=matrix)) == near(matrix)


def test_old_and_new_cannot_be_mixed():
    new = gs.correlate({"a": A, "b": B}, {("a", "b"): 0.5})
    with pytest.raises(gs.InputError, match="replaces"):
        gs.budget("y = a + b", {"a": A, "b": new["b"]})


def test_an_earlier_correlation_is_kept_or_the_new_one_refused():
    first = gs.correlate({"a": A, "b": B, "c": C}, {("a", "b"): 0.5})
    second = gs.correlate(first, {("b", "c"): 0.3})
    assert gs.correlation(second) == near(np.array([[1, 0.5, 0], [0.5, 1, 0.3], [0, 0.3, 1]]), abs=1e-12)
    with pytest.raises(gs.InputError, match="already share"):
        gs.correlate({"a": A, "y": gs.budget("y = a + b", {"a": A, "b": B})}, {("a", "y"): 0.1})


def test_r_applies_to_the_whole_of_a_quantity():
    inputs = gs.correlate({"a": gs.normal(0, 3).plus(gs.normal(0, 4)), "b": gs.normal(0, 5)}, {("a", "b"): 0.5})
    assert gs.budget("y = a - b", inputs).u == near(5)


def test_a_joint_sample_against_numpy():
    data = np.random.default_rng(1).normal(size=(3, 5))
    inputs = gs.simultaneous(dict(zip("abc", data)))
    assert gs.covariance(inputs) == near(np.cov(data) / 5)
    result = gs.budget("y = 2*a - b + 0.3*c", inputs)
    assert (result.u, result.dof) == near((np.std([2, -1, 0.3] @ data, ddof=1) / 5**0.5, 4))


def test_a_labelled_matrix_is_matched_by_name():
    a, b = sp.symbols("a b")
    made = gs.correlate({a: 1, b: 2}, covariance=pd.DataFrame([[1, 0.5], [0.5, 4]], index=[b, a], columns=[b, a]))
    assert (made["a"].u, made["b"].u) == (2, 1)
    with pytest.raises(gs.InputError, match="labelled 'a' and 'B'"):
        gs.correlate({a: 1, b: 2}, covariance=pd.DataFrame([[1, 0], [0, 4]], columns=["a", "B"]))
