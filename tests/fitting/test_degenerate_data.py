"""Lines, groups and comparisons on data that are too few, too even or at odds."""

import math

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from tests.support import near, refusals

N = gs.normal
X, Y = [1, 2, 3, 4, 5], [1.0, 2.1, 2.9, 4.2, 4.9]


@refusals(
    {
        "at least 2 groups, got 1": lambda: gs.anova([[1, 2, 3]]),
        "every group has one reading": lambda: gs.anova([[1], [2], [3]]),
        "groups must be a sequence": lambda: gs.anova(5),
        "there are 2 means, 3 sds": lambda: gs.anova_from_summaries([1, 2], [1, 1, 1], 5),
        "sds[1] must not be negative": lambda: gs.anova_from_summaries([1, 2], [1, -1], 5),
        "two results have the same label": lambda: gs.consensus({1: N(1, 1), "1": N(2, 1)}),
        "one for each of the 5 points, got 2": lambda: gs.line_fit(X, Y, u_y=[0.1, 0.1]),
        "u_y[2] must be positive": lambda: gs.line_fit(X, Y, u_y=[0.1, 0.1, 0, 0.1, 0.1]),
        "predict takes one x at a time": lambda: gs.line_fit(X, Y).predict([1, 2]),
        "the line is flat": lambda: gs.line_fit([1, 2, 3, 4], [1, 2, 2, 1], u_y=0.5).invert(1.5),
        "the slope is beyond the range": lambda: gs.line_fit(np.multiply(X, 1e-200), np.multiply(Y, 1e200)),
    }
)
def test_what_is_refused(words, call):
    with pytest.raises(gs.InputError, match=words):
        call()


def test_a_reading_off_a_weighted_line_has_the_u_of_its_points():
    """EURACHEM E.4, with the stated u in the place of s."""
    line, fitted = gs.line_fit(X, Y, u_y=0.1), stats.linregress(X, Y)
    x = (4.0 - fitted.intercept) / fitted.slope
    assert (line.invert(4.0).value, line.invert(4.0).u) == near(
        (x, 0.1 / fitted.slope * math.sqrt(1 + 1 / 5 + (x - 3) ** 2 / 10))
    )
    assert "at 3 dof" in str(line)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: gs.line_fit(X, X), "exactly"),
        (lambda: gs.line_fit(X, Y, u_y=0.01), "χ²"),
        (lambda: gs.line_fit(X, [1.0, 1.4, 0.9, 1.5, 1.3]).invert(1.2), "slope"),
        (lambda: gs.anova([[1, 1, 1], [2, 2, 2]]), "identical"),
    ],
    ids=["on the line", "scatter", "vague slope", "no scatter"],
)
def test_what_is_doubted(make, words, quiet):
    assert words in " ".join(notice.message for notice in make().notices)


def test_groups_without_any_scatter(quiet):
    apart, alike = gs.anova([[1, 1], [2, 2]]), gs.anova([[1, 1], [1, 1]])
    assert (apart.F, apart.mean.u, alike.mean.u, alike.variation.u) == (math.inf, near(0.5), 0, 0)
    assert math.isnan(alike.F)


def test_laboratories_go_by_the_labels_of_their_results():
    found = gs.consensus([N(1, 1, label="A"), N(2, 2, label="B")], method="weighted-mean")
    assert dict(found.weights) == near({"A": 0.8, "B": 0.2})


def test_no_two_laboratories_agree(quiet):
    assert "no two results agree" in str(gs.consensus({"A": N(0, 1), "B": N(10, 1), "C": N(20, 1)}))


def test_a_column_of_days_is_no_group():
    with pytest.warns(gs.GumsymWarning, match="group-numbers.*'day'"):
        gs.anova({"day": [1, 1, 1, 2, 2, 2], "x": [5.1, 5.2, 5.3, 5.5, 5.6, 5.4]})
