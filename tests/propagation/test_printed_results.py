"""What results show at the prompt."""

import json

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from tests.support import near

N = gs.normal
X, Z = {"x": N(1, 0.1)}, {"z": gs.complex_normal(3 + 4j, 0.1)}


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: gs.budget("y = 2*x", X).rows[0], "<Row x: contribution 0.2, share 100.0 %>"),
        (lambda: gs.budget("y = z", Z), "<ComplexBudget y = "),
        (lambda: gs.budget("y = z", Z).rows[0], "<ComplexRow z: "),
        (lambda: gs.monte_carlo("y = z", Z, trials=5000, rng=1), "<ComplexSimulation y = "),
        (lambda: gs.validate("y = x", X, digits=1, rng=1), "<Validation of 'y': valid>"),
        (lambda: gs.sweep("y = x", X, {"x": [1, 2]}), "<Sweep of 'y' over 2 rows>"),
        (lambda: gs.sweep("y = z", Z, {"z": [1j, 2j]}), "<ComplexSweep of 'y' over 2 rows>"),
        (lambda: gs.coverage_region({"a": N(0, 1), "b": N(0, 1)}), "<Region of 'a' and 'b', p = 95 %>"),
        (lambda: gs.series.describe([1.0, 3.0, 2.0]), "<Description n=3, mean=2"),
    ],
    ids=lambda item: item if isinstance(item, str) else "",
)
def test_the_repr(make, words):
    assert repr(make()).startswith(words)


def test_a_long_sweep_shows_its_ends():
    text = str(gs.sweep("y = x", X, {"x": np.arange(1000.0, 2000.0)}, k=2))
    assert all(words in text for words in ("1000", "…", "1999", "1,000 rows, with a fixed k"))
    assert "1500" not in text


def test_a_swept_column_keeps_clear_of_the_figures():
    table = gs.sweep("y = 2*U", {"U": N(1, 0.1)}, {"U": [5, 6]}, k=2).to_dataframe()
    assert (list(table["U (given)"]), list(table["U"])) == ([5, 6], near([0.4, 0.4]))


def test_a_lopsided_interval_is_stated_by_its_ends():
    result = gs.budget("y = x", {"x": gs.from_distribution(stats.expon(scale=10))}, coverage="convolution")
    assert "interval [0, 37]" in result.statement()


def test_a_region_at_few_dof_follows_hotelling():
    """T² = 2·(n - 1)/(n - 2)·F(2, n - 2), for the mean of n pairs."""
    inputs = gs.simultaneous(dict(zip("ab", np.random.default_rng(1).normal(size=(2, 6)))))
    assert gs.coverage_region(inputs).k_ellipse ** 2 == near(2 * 5 / 4 * stats.f.ppf(0.95, 2, 4))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: gs.coverage_region({"a": X["x"], "b": 2 * X["x"]}), "is singular"),
        (lambda: gs.coverage_region({"a": N(0, 1, dof=1), "b": N(0, 1)}), "more than 1 degrees of freedom"),
        (lambda: gs.coverage_region({"a": N(0, 1), "b": N(0, 1)}).contains([0]), "a value for each of"),
    ],
)
def test_regions_that_do_not_exist(call, words):
    with pytest.raises(gs.InputError, match=words):
        call()


def test_a_simulated_ellipse_holds_what_is_within_2_45_u():
    result = gs.monte_carlo("y = z", Z, trials=20_000, rng=1)
    assert (result.contains(3.23 + 4j), result.contains(3 + 4.26j)) == (True, False)


def test_an_ellipse_that_is_too_small(quiet):
    found = gs.validate(
        "y = z*w", {"z": gs.complex_normal(1, 0.5), "w": gs.complex_normal(1, 0.5)}, trials=20_000, rng=1
    )
    assert "The ellipse is too small: k is 2.45" in str(found)
    assert repr(found) == "<ComplexValidation of 'y': not valid>"
    assert json.loads(json.dumps(found.to_dict()))["valid"] is False


def test_the_table_of_a_complex_sweep():
    found = gs.sweep("y = 2*z", Z, {"z": [1j, 3 + 2j]})
    assert list(found.values["z.imag"]) == [1, 2]
    assert [6.0] in [list(column[1:]) for _, column in found.to_dataframe().items()]
