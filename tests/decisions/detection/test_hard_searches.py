"""Characteristic limits of models in which the blank or the limit is hard to find, or does not exist."""

import math

import pytest
from matplotlib.figure import Figure
from scipy import stats

import gumsym as gs
from tests.support import near

K = stats.norm.ppf(0.95)


def test_a_measurement_at_the_turning_point_of_its_model(quiet):
    with pytest.raises(gs.EvaluationError, match="no value of 'g' was found that makes 'y' 0"):
        gs.detection_limits("y = (g - 5)^2 + b", {"g": gs.normal(5, 1), "b": gs.normal(1, 0.1)}, "g")


def test_a_model_whose_rounding_keeps_it_from_zero():
    found = gs.detection_limits("y = (g + 1e6) - 1e6 - b", {"g": gs.normal(5, 0.4), "b": gs.normal(math.pi, 0.3)}, "g")
    assert (found.threshold, found.limit) == near((0.5 * K, K))


def test_with_no_detection_limit_the_threshold_stands_alone(quiet):
    inputs = {"g": gs.counts(200), "b": gs.counts(200), "e": gs.normal(1, 0.7)}
    found = gs.detection_limits("y = (g - b)/e", inputs, "g")
    assert found.statement() == f"y: not detected, decision threshold {20 * K:.1f}"
    labels = gs.plot(found, Figure().subplots()).get_legend_handles_labels()[1]
    assert ("Results of a blank" in labels, "Detection limit" in labels) == (True, False)


def test_arithmetic_on_counts_keeps_its_u_and_says_so():
    with pytest.warns(gs.GumsymWarning, match="gross-uncertainty"):
        found = gs.detection_limits("y = g - b", {"g": gs.counts(900) / 2, "b": gs.counts(400)}, "g")
    assert found.threshold == near(K * math.hypot(15, 20))


def test_a_logarithmic_response_with_a_factor_too_uncertain_for_any_limit(quiet):
    inputs = {"g": gs.normal(5, 0.1), "b": gs.normal(1, 0.1), "e": gs.normal(1, 0.7)}
    found = gs.detection_limits("y = (log(g) - b)*e", inputs, "g")
    assert (found.threshold, found.limit) == (near(K * math.hypot(0.1 / math.e, 0.1)), None)
