"""Angles in joint samples and in groups."""

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, near

ERRORS = np.array([3, -1, 4, 2])
DIFFERENCE = gs.Model("beta = b - a", periods={"beta": 360})
DEGREES = {"units": {"a": "deg", "b": "deg"}}


@pytest.mark.parametrize("zeros", [[0.01, 30, 60, 150], [0, 90, 180, 270], [0, 45, 90, 135], [350, 10, 30, 50]])
@pytest.mark.parametrize("options", [DEGREES, {"periods": {"a": 360, "b": (-180, 180)}}])
def test_the_advance_of_the_circle_cancels(zeros, options):
    size = 2e-5
    rounds = {"a": zeros, "b": (np.array(zeros) + 290 + size * ERRORS) % 360}
    found = gs.budget(DIFFERENCE, gs.simultaneous(rounds, **options))
    assert (found.value - 290, found.u, found.dof) == near((2 * size, size * stats.sem(ERRORS), 3), 1e-7)
    assert all(notice.remark for notice in found.notices)


def test_three_targets_and_another_column():
    zeros = np.array([0.0, 60, 120, 180])
    columns = {"a": zeros, "b": zeros + 100 + 1e-4 * ERRORS, "c": (zeros + 250 - 1e-4 * ERRORS) % 360, "t": ERRORS}
    inputs = gs.simultaneous(columns, units=dict.fromkeys("abc", "deg"))
    found = gs.budget(gs.Model("y = c - b", periods={"y": 360}), {name: inputs[name] for name in "bc"})
    assert (found.value, found.u) == near((150 - 4e-4, 2e-4 * stats.sem(ERRORS)), 1e-7)
    assert gs.correlation([found, inputs["t"]])[0, 1] == near(-1, 1e-7)


def test_monte_carlo_of_advanced_rounds():
    zeros = np.arange(8) * 45.0
    errors = 1e-4 * np.tile(ERRORS, 2)
    inputs = gs.simultaneous({"a": zeros, "b": (zeros + 290 + errors) % 360}, **DEGREES)
    low, high = gs.monte_carlo(DIFFERENCE, inputs, trials=40_000, rng=1).interval
    assert (high - low) / 2 == near(stats.t.ppf(0.975, 7) * stats.sem(errors), 0.03)


def test_a_diffuse_column_keeps_its_notice(quiet):
    spread = [0, 90, 170, 250, 20]
    for column, periods in ((spread, {"a": 360}), (gs.angles(spread), None)):
        inputs = gs.simultaneous({"a": column, "x": [1, 2, 3, 4, 6]}, periods=periods)
        assert [(notice.code, notice.remark) for notice in inputs["a"].notices] == [("diffuse", False)]


def test_a_column_beyond_a_turn(quiet):
    assert "beyond-a-turn" in codes(gs.simultaneous({"a": [350, 10, 735, 5]}, periods={"a": 360})["a"])


def test_a_period_in_another_unit_than_its_column():
    with pytest.raises(gs.InputError, match="period of 'a', 360, seems to be in degrees"):
        gs.simultaneous({"a": [6.2, 0.1, 0.2]}, units={"a": "rad"}, periods={"a": 360})


def test_groups_across_north_are_analysed_as_their_seconds():
    seconds = [[-2, 2, 1], [6, 4, 9], [-8, -5, -7]]
    written = [
        ["359°59′58″", "0°00′02″", "0°00′01″"],
        ["0°00′06″", "0°00′04″", "0°00′09″"],
        ["359°59′52″", "359°59′55″", "359°59′53″"],
    ]
    found, plain = gs.anova(written), gs.anova(seconds)
    assert found.F == near(stats.f_oneway(*seconds).statistic)
    assert (found.sd_within * 3600, found.mean.u * 3600, found.mean.period) == near(
        (plain.sd_within, plain.mean.u, 360)
    )
    assert "0°00′00.0″ ± 3.8″" in str(found)


def test_summaries_across_north():
    found = gs.anova_from_summaries([359.9, 0.1, 0.3], [0.1] * 3, 4, period=360)
    assert (found.mean.value, found.mean.u) == near((0.1, 0.2 / 3**0.5))


def test_targets_all_round_the_circle_pool_their_scatter():
    found = gs.anova([[359.9, 0.1], [119.9, 120.1], [239.9, 240.1]], period=360)
    assert (found.sd_within, found.dof_within) == near((0.02**0.5, 3))
    assert (codes(found), codes(found.mean)) == (set(), {"diffuse"})


def test_rounds_that_nearly_balance_keep_a_bounded_u(quiet):
    zeros = np.array([0, 90, 180, 270]) + 1e-3 * np.array([1, 3, 2, 5])
    columns = {"a": gs.angles(zeros), "b": gs.angles((zeros + 290 + 1e-4 * ERRORS) % 360)}
    inputs = gs.simultaneous(columns)
    found = gs.budget(DIFFERENCE, inputs)
    assert (inputs["a"].u, found.u) == near((stats.sem(zeros), 1e-4 * stats.sem(ERRORS)), 1e-7)
    assert all(notice.remark for notice in found.notices)
