import math

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from scipy import stats

import gumsym as gs
from tests.support import near, refusals

N = gs.normal
i, n = sp.symbols("i n")


@pytest.fixture
def reloaded(tmp_path):
    def reload(item):
        gs.save(item, path := tmp_path / "saved.json")
        return gs.load(path)

    return reload


def nested(depth):
    return [nested(depth - 1)] if depth else 1.0


@refusals(
    {
        "up to 20 deep": lambda: nested(25),
        "save takes models, quantities, results and finite numbers": lambda: {"x": math.nan},
        "is not known yet": lambda: gs.Model(sp.Sum(sp.IndexedBase("X")[i], (i, 0, n))),
    }
)
def test_what_cannot_be_saved(words, call, reloaded):
    with pytest.raises(gs.FormatError, match=words):
        reloaded(call())


@pytest.mark.skipif(not hasattr(stats, "poisson_binom"), reason="SciPy has it from 1.15")
def test_a_law_with_a_vector_for_its_parameter_is_not_saved(reloaded):
    with pytest.raises(gs.FormatError, match="has a vector as a parameter"):
        reloaded(gs.from_distribution(stats.poisson_binom([0.2, 0.5, 0.7])))


def test_an_array_of_quantities_keeps_what_they_share(reloaded):
    shared = N(0, 3)
    found = reloaded(np.array([shared + N(1, 4), shared + N(2, 4)]))
    assert gs.covariance(found) == near(np.array([[25, 9], [9, 25]]))


def test_every_link_of_a_long_chain_keeps_its_correlations(reloaded):
    """y(n) = y(n - 1)/2 + x(n), so cov(y(n), y(m)) is u²(y(n))·2^(n - m), and u²(y(n)) tends to 4/3."""
    model, links = gs.Model("z = y/2 + x"), [N(0, 1)]
    for _ in range(100):
        links.append(gs.budget(model, {"y": links[-1], "x": N(0, 1)}))
    found = reloaded(reloaded([links[97], links[100]]))
    assert gs.covariance(found) == near(4 / 3 * np.array([[1, 1 / 8], [1 / 8, 1]]))
    assert gs.budget("d = b - a/8", dict(zip("ab", found))).u ** 2 == near(1 + 1 / 4 + 1 / 16)
    assert [row.share for row in found[1].rows] == near([1 / 4, 3 / 4])


def test_points_with_whole_numbers_for_labels(reloaded):
    points = {label: {"x": N(label, 0.1)} for label in np.array([10, 20])}
    assert list(reloaded(gs.calibrate("y = x", points)).budgets) == [10, 20]


def test_the_index_of_a_sweep_may_be_durations(reloaded):
    table = pd.DataFrame({"x": [1.0, 2.0]}, pd.to_timedelta([1, 90], unit="s"))
    found = reloaded(gs.sweep("y = x", {"x": N(1, 0.1)}, table))
    assert list(found.to_dataframe().index) == list(table.index)
