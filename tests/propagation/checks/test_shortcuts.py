"""No shortcut that spares an ordinary budget some check lets a doubtful one through."""

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes

N = gs.normal
pytestmark = pytest.mark.usefixtures("quiet")


@pytest.mark.parametrize("scale", [1e-9, 1, 1e9])
@pytest.mark.parametrize(("u", "found"), [(0.003, set()), (0.3, {"nonlinear"})])
def test_curvature_that_is_spread_over_many_inputs(u, found, scale):
    """The lognormal law of 0.3 has a standard deviation 7 % above the first order's."""
    inputs = {"c": scale, "X": [N(0, u / 8**0.5) for _ in range(8)]}
    assert codes(gs.budget("y = c*exp(sum(X))", inputs)) == found


def test_curvature_in_the_one_direction_in_which_all_inputs_move_together():
    """s + s²/4 of a standard normal s has u = √1.125."""
    assert codes(gs.budget("y = sum(X) + sum(X)^2/4", {"X": [N(0, 1 / 40)] * 40})) == {"nonlinear"}


@pytest.mark.parametrize("shared", [False, True])
def test_a_large_model_whose_exact_input_comes_first(shared):
    many = [N(0, 0.01)] * 100 if shared else [N(0, 0.1) for _ in range(100)]
    assert codes(gs.budget("y = k + sum(X) + x^4", {"k": 1, "X": many, "x": N(0, 1)})) == {"nonlinear"}


def test_straight_pieces_are_no_linear_model():
    """|x| of N(0.1, 1) has a standard deviation of 0.61."""
    assert codes(gs.budget("y = Abs(x)", {"x": N(0.1, 1)})) == {"near-kink", "nonlinear"}


def test_a_pole_of_the_branch_that_is_not_taken():
    assert not codes(gs.budget("y = Piecewise((1/(x - 1), x < 0), (x, True))", {"x": N(1.01, 0.1)}))


@pytest.mark.parametrize("text", ["a^2 + b^-2", "b^-2 + a^2"])
def test_a_smooth_power_does_not_vouch_for_another(text):
    assert "near-pole" in codes(gs.budget(text, {"a": N(1, 0.01), "b": N(1, 0.5)}))


def test_one_model_with_independent_and_then_with_correlated_inputs():
    model, inputs = gs.Model("y = a + b"), {"a": N(0, 1, dof=5), "b": N(0, 1, dof=5)}
    assert not codes(gs.budget(model, inputs))
    assert codes(gs.budget(model, gs.correlate(inputs, {("a", "b"): 0.5}))) == {"correlated-dof"}


def test_one_model_with_plain_inputs_and_then_with_an_earlier_result():
    """exp(x) - x has no slope at 0, so nearly all its u is the curvature that the first link dropped."""
    model, x = gs.Model("y = a - b"), N(0, 0.1)
    assert not codes(
        gs.budget(model, dict(zip("ab", gs.correlate({"x": x, "z": N(0, 1)}, {("x", "z"): 0.5}).values())))
    )
    earlier = gs.budget("a = exp(x) + c", {"x": x, "c": N(0, 0.002)})
    assert (codes(earlier), codes(gs.budget(model, {"a": earlier, "b": x}))) == (set(), {"nonlinear"})


def test_a_doubt_about_readings_reaches_the_result():
    doubted = gs.readings([1.0, 1.1, 999, 1.2, 1.1])
    assert codes(gs.budget("y = 2*x", {"x": doubted})) == codes(2 * doubted) == {"missing-value"}


def test_a_doubt_about_an_interval_does_not_pass_down_a_chain():
    first = gs.budget("y = x", {"x": N(0, 1, dof=2)}, k=2)
    assert (codes(first), codes(gs.budget("z = y", {"y": first}))) == ({"fixed-k"}, set())


def test_a_correlation_with_one_estimated_variance_is_enough_to_doubt_the_dof():
    inputs = gs.correlate({"a": N(0, 1, dof=5), "b": N(0, 1)}, {("a", "b"): 0.5})
    assert codes(gs.budget("y = a + b", inputs)) == {"correlated-dof"}


def test_a_fixed_k_names_the_input_that_costs_the_dof():
    (notice,) = gs.budget("y = a + b", {"a": N(0, 1), "b": N(0, 0.95, dof=1)}, k=2).notices
    assert notice.inputs == ("b",)


def test_skewness_alone_spoils_the_second_order():
    """The skewness 2 of an exponential law adds 2·f'·f'' to the variance, which is a tenth of it."""
    result = gs.budget("y = x + 0.025*x^2", {"x": gs.from_distribution(stats.expon(-1))}, order=2)
    assert "non-normal-second-order" in codes(result)


def test_a_large_model_whose_slopes_all_flatten():
    """The sine of N(0, 0.4) has a standard deviation of 0.37."""
    assert codes(gs.budget("y = sum(sin(X))", {"X": [N(0, 0.4) for _ in range(100)]})) == {"nonlinear"}


def test_a_large_model_whose_curvature_a_correlation_hides():
    inputs = gs.correlate({"a": N(0, 1), "b": N(0, 1)}, {("a", "b"): 0.9999})
    assert not codes(gs.budget("y = sum(X) + 40*(a - b)^2", inputs | {"X": [N(0, 0.1) for _ in range(100)]}))


def test_a_pole_whose_divisor_never_changes_its_sign():
    assert "near-pole" in codes(gs.budget("y = 1/(a*a + b)", {"a": N(1.03, 0.87), "b": 0}))


@pytest.mark.parametrize("place", [0, 15, 30])
def test_one_near_kink_among_many_further_off(place):
    inputs = [N(4, 1) for _ in range(30)]
    inputs.insert(place, N(0.5, 1))
    assert "near-kink" in codes(gs.budget("y = sum(Abs(X))", {"X": inputs}))


def test_the_trials_of_a_chain_may_cross_the_cut_of_its_angle():
    x = N(0, 0.1)
    earlier = gs.budget("a = x + c", {"x": x, "c": N(0.001, 0.01)})
    model = gs.Model("y = atan2(a - b, -1)", periods={"y": 2 * np.pi})
    assert "nonlinear" not in codes(gs.budget(model, {"a": earlier, "b": x}))
