import math

import GTC
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, example, near

MOISTURE = [[5.7, 6.0, 6.0], [4.7, 4.5, 5.7], [4.3, 3.8, 4.4], [5.2, 5.8, 5.3], [4.7, 4.2, 4.5]]
X, Y = [1, 2, 3, 4, 5, 6], [2.1, 3.9, 6.2, 7.8, 10.1, 12.2]


def test_the_fibreboard():
    found = gs.anova(MOISTURE)
    figures = found.ss_between, found.ss_within, found.sd_between**2, found.sd_within**2, found.variation.u
    assert figures == near((5.931, 1.427, 0.447, 0.143, 0.768), abs=5e-4)
    assert found.variation.dof == near(5.60, abs=5e-3)
    script = example("moisture")
    assert (script.boards.variation.u, script.result.subtotals()["B"].u) == near((0.762, 0.084), abs=5e-4)


def test_unbalanced_groups_against_scipy():
    groups = [[1.0, 2.0, 4.0], [5.0, 7.0], [3.0, 2.5, 4.5, 3.5], [9.0]]
    found, peer = gs.anova(groups), stats.f_oneway(*groups)
    assert (found.F, found.p_value) == near((peer.statistic, peer.pvalue))
    assert found.mean.u**2 == near(found.sd_between**2 * 30 / 100 + found.sd_within**2 / 10)
    summarised = gs.anova_from_summaries(
        [np.mean(g) for g in groups], [np.std(g, ddof=len(g) > 1) for g in groups], map(len, groups)
    )
    assert summarised.F == near(peer.statistic)


def test_a_negative_component_is_zero(quiet):
    found = gs.anova([[1, 5], [2, 4.2]])
    assert (found.sd_between, codes(found), found.mean.u) == (0, {"negative-variance"}, near(stats.sem([1, 5, 2, 4.2])))


def test_inputs_that_share_a_pooled_sd_are_one_group():
    pooled = gs.anova(MOISTURE)
    result = gs.budget("y = a - b", {name: gs.readings([5.0], pooled_sd=pooled) for name in "ab"})
    assert (result.u, result.dof) == near((pooled.sd_within * math.sqrt(2), 10))


def test_an_ordinary_line_against_gtc():
    line, peer = gs.line_fit(X, Y), GTC.type_a.line_fit(X, Y)
    pairs = [
        (line.intercept, peer.intercept),
        (line.slope, peer.slope),
        (line.predict(2.5), peer.intercept + 2.5 * peer.slope),
    ]
    for ours, theirs in [*pairs, (line.invert([5.0, 5.2]), peer.x_from_y([5.0, 5.2]))]:
        assert (ours.value, ours.u, ours.dof) == near((theirs.x, theirs.u, theirs.df))


def test_a_weighted_line_against_numpy():
    u = np.array([0.1, 0.1, 0.2, 0.2, 0.3, 0.3])
    line, (coefficients, covariance) = gs.line_fit(X, Y, u_y=u), np.polyfit(X, Y, 1, w=1 / u, cov="unscaled")
    assert [line.slope.value, line.intercept.value] == near(list(coefficients))
    assert gs.covariance([line.slope, line.intercept]) == near(covariance)
    with pytest.raises(gs.InputError, match="u_y"):
        line.invert(5)


def test_predictions_stay_correlated_with_the_line(quiet):
    line = gs.line_fit(X, Y)
    assert gs.budget("y = p - a - 3*b", {"p": line.predict(3), "a": line.intercept, "b": line.slope}).u < 1e-15
    assert (codes(line.predict(7)), codes(line.invert(30))) == ({"extrapolation"},) * 2
    assert gs.monte_carlo("y = x", {"x": line.invert(5)}, trials=50_000, rng=1).interval == near(
        gs.budget("y = x", {"x": line.invert(5)}).interval, 0.01
    )


def test_far_from_the_origin():
    assert gs.line_fit([1e9 + x for x in X], Y).predict(1e9 + 2).u == near(gs.line_fit(X, Y).predict(2).u)


@pytest.mark.parametrize(
    ("x", "y", "message"),
    [([1, 2], [1, 2], "at least 3"), ([1, 1, 1], [1, 2, 3], "no slope"), ([1, 2, 3], [1, 2, 3, 4], "pairs")],
)
def test_bad_points(x, y, message):
    with pytest.raises(gs.InputError, match=message):
        gs.line_fit(x, y)


def test_a_bend_is_noticed_and_noise_is_not(quiet):
    rng, x = np.random.default_rng(1), np.arange(0, 101, 5.0)
    assert codes(gs.line_fit(x, x + 2e-4 * x**2 + rng.normal(0, 0.01, len(x))).predict(50)) == {"poor-fit"}
    assert sum(bool(gs.line_fit(x, x + rng.normal(0, 0.01, len(x))).notices) for _ in range(400)) <= 6


def test_a_quantity_is_inverted_with_its_own_uncertainty():
    line = gs.line_fit([1, 2, 3], [2, 4, 6], u_y=1e-9)
    found = line.invert(gs.normal(5, 0.2))
    assert (found.value, found.u) == near((2.5, 0.1))


def test_groups_from_pandas():
    frame = pd.DataFrame({"day": list("aabbb"), "v": [1, 3, 5, 7, 9]})
    assert gs.anova(frame.groupby("day")["v"]).F == near(stats.f_oneway([1, 3], [5, 7, 9]).statistic)
