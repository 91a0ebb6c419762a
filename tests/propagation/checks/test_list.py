"""What a row in the list of checks brings about."""

import numpy as np
import pytest

import gumsym as gs
from gumsym.notices import Code
from gumsym.notices.budgets import NONLINEAR
from gumsym.propagation import checks
from gumsym.propagation.checks.claims import Check
from gumsym.propagation.checks.probing import drift
from tests.support import codes, near

pytestmark = pytest.mark.usefixtures("quiet")
N = gs.normal
NEGATIVE = Code("negative", when="The value is below 0", remedy="None").template("'{output}' is negative.")


def negative(claim):
    return [NEGATIVE.notice(output=claim.output)] if claim.first.value < 0 else []


@pytest.fixture
def add(monkeypatch):
    """A model remembers which checks apply to it, so here it remembers nothing."""
    always_empty = property(lambda _: {}, lambda model, memory: vars(model).update(_memory=memory))
    monkeypatch.setattr(gs.Model, "_memory", always_empty, raising=False)
    return lambda **options: monkeypatch.setattr(checks, "CHECKS", (*checks.CHECKS, Check(negative, **options)))


def test_one_row_serves_budgets_sweeps_and_lines(add):
    add(suspicions=lambda batch: {"negative": -batch.value})
    values = np.ones(40_000)
    assert gs.sweep("y = x", {"x": N(1, 0.1)}, {"x": values}).notices == ()
    values[33_333] = -2
    (notice,) = gs.sweep("y = x", {"x": N(1, 0.1)}, {"x": values}).notices
    assert notice.message == "In the row with x = -2, and perhaps in others: 'y' is negative."
    assert codes(gs.budget("y = x", {"x": N(-1, 0.1)})) == {"negative"}
    assert codes(gs.line_fit([1, 2, 3, 4], [-1, -2.1, -2.9, -4]).predict(2)) == {"negative"}


@pytest.mark.parametrize(("in_trials", "found"), [(False, set()), (True, {"negative"})])
def test_monte_carlo_runs_those_that_concern_it(add, in_trials, found):
    add(in_trials=in_trials)
    assert codes(gs.monte_carlo("y = x", {"x": N(-1, 0.1)}, trials=2000, rng=1)) == found


def test_a_check_is_skipped_where_it_does_not_apply_or_is_silenced(add):
    add(applies=lambda setting: setting.plan.stage.output == "y", silenced_by=(NONLINEAR,))
    assert codes(gs.budget("y = -exp(x)", {"x": N(0, 0.01)})) == {"negative"}
    assert codes(gs.budget("z = -exp(x)", {"x": N(0, 0.01)})) == set()
    assert codes(gs.budget("y = -exp(x)", {"x": N(0, 0.5)})) == {"nonlinear"}


def test_the_drift_is_one_formula_on_floats_and_on_arrays():
    """Contributions of (3, 4) turn to (4, 3) in the first row, and grow to (6, 8) in the second."""
    moved = [np.array([2.0, 3.0]), np.array([3.0, 8.0])]
    assert drift([1.5, 4.0], moved, [2.0, 1.0], 5.0) == near([2 / 25, 4])
    assert drift([1.5, 4.0], [2.0, 3.0], [2.0, 1.0], 5.0) == near(2 / 25)


@pytest.mark.parametrize(("u", "percent"), [(0.3, 7), (0.4, 12)])
def test_the_change_that_is_quoted_for_an_exponential(u, percent):
    """The lognormal law has the standard deviation √(exp(u²)·(exp(u²) - 1)): 7.0 % and 12.8 % above u."""
    assert f"about +{percent} %" in gs.budget("y = exp(x)", {"x": N(0, u)}).notices[0].message
