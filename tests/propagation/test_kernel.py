"""Cases that turn on one step of the law of propagation, each against a closed form."""

import math

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, near

N = gs.normal


def pair(u_a, u_b, r, **options):
    return gs.correlate({"a": N(0, u_a, **options), "b": N(0, u_b, **options)}, {("a", "b"): r})


@pytest.mark.parametrize("sign", [1, -1])
def test_a_product_that_underflows_on_the_way(sign):
    inputs = {"a": N(sign * 1e-170, 1e-173), "b": sign * 1e-170, "c": 1e70, "d": 1e70}
    result = gs.budget("y = a*b*c*d", inputs)
    assert (result.value, result.u) == near((1e-200, 1e-203))


def test_digits_that_floats_lose_on_the_way_are_found_again(quiet):
    assert gs.budget("y = (x + c) - c", {"x": N(1.2345, 0.001), "c": 1e15}).value == near(1.2345)


@pytest.mark.parametrize(("x", "branches"), [(-1, 1), (0.5, 0), (2, 3)])
def test_a_term_that_two_conditions_share(x, branches):
    model = "y = x + Piecewise((exp(2*x), x < 0), (0, True)) + Piecewise((3*exp(2*x), x > 1), (0, True))"
    assert gs.budget(model, {"x": N(x, 0.001)}).sensitivities["x"] == near(1 + branches * 2 * math.exp(2 * x))


def test_a_factor_that_all_the_terms_of_a_wide_model_share():
    values = np.arange(1.0, 301)
    result = gs.budget("y = sum(sin(c*X))", {"X": [N(x, 1e-4) for x in values], "c": N(0.01, 1e-6)})
    assert result.sensitivities["c"] == near(values @ np.cos(0.01 * values))


def test_a_sweep_truncates_the_dof_of_each_row():
    inputs = {"a": N(0, 1, dof=3), "b": N(0, 1), "c": 1}
    found = gs.sweep("y = a + c*b", inputs, {"c": [0.5, 0.8]}, truncate_dof=True)
    assert list(found.dof) == near([3 * 1.25**2, 3 * 1.64**2])
    assert list(found.k) == near(list(stats.t.ppf(0.975, [4, 8])))


def test_each_effect_has_the_sign_of_its_input():
    result = gs.budget("y = -2*x", {"x": N(1, 3).plus(N(0, 4))})
    assert [row.contribution for row in result.rows] == near([-6, -8])


def test_an_estimate_of_zero_beside_an_exact_zero_keeps_its_uncertainty():
    assert gs.budget("y = sqrt(g*h) + 3*x", {"g": N(9.8, 0.1), "h": 0, "x": N(0, 1)}).u == near(3)


def test_a_temperature_asked_for_as_a_difference_takes_no_offset():
    assert N(5, 0.1, unit="°C").to("delta_degF").value == near(9)
    assert N("5 °C", 0.1, unit="delta_degF").value == near(9)


def test_jcgm_102_draws_a_joint_sample_with_fewer_dof():
    """By 5.3.2, N quantities in n sets follow a t law of n - N dof, scaled by the sums of squares over n·(n - N)."""
    data = np.random.default_rng(1).normal(size=(4, 9))
    inputs = gs.simultaneous(dict(zip("abcd", data)), sampling="jcgm102")
    low, high = gs.monte_carlo("y = a + b + c + d", inputs, trials=100_000, rng=1).interval
    scale = math.sqrt(np.var(data.sum(axis=0)) / 5)
    assert (high - low) / 2 == near(stats.t.ppf(0.975, 5) * scale, 0.02)


def test_two_joint_samples_of_one_size_are_two_estimates_of_variance():
    first, second = (gs.simultaneous({"a": [1.0, 1.3, 1.1, 1.6, 1.2], "b": [2, 1, 4, 3, 5]}) for _ in range(2))
    assert gs.budget("y = p + q", {"p": first["a"], "q": second["a"]}).dof == 8


def test_less_than_one_degree_of_freedom_is_not_truncated_to_none():
    assert gs.budget("y = x", {"x": N(0, 1, dof=0.5)}, truncate_dof=True).k == near(stats.t.ppf(0.975, 0.5))


def test_k_in_a_sweep_over_a_very_wide_range_of_dof():
    inputs = {"a": N(0, 1, dof=0.1), "b": N(0, 1), "c": 1}
    found = gs.sweep("y = a + c*b", inputs, {"c": np.linspace(0, 10, 600)}, p=0.5)
    assert list(found.k) == near(list(stats.t.ppf(0.75, found.dof)), 1e-10)  # SciPy 1.13 is no closer


def test_limits_of_doubtful_reliability_are_still_drawn_as_limits():
    result = gs.monte_carlo("y = x", {"x": gs.rectangular(0, 1, reliability=0.25)}, trials=20_000, rng=1)
    assert result.interval == near((-0.95, 0.95), 0.01)


def test_trials_see_a_correlation_that_was_declared_on_a_result():
    inputs = gs.correlate({"a": gs.budget("a = 2*x", {"x": N(0, 0.5)}), "b": N(0, 1)}, {("a", "b"): 0.5})
    assert gs.monte_carlo("y = a - b", inputs, trials=20_000, rng=1).u == near(1, 0.02)


def test_an_intermediate_angle_is_wrapped_also_where_units_are_only_labels():
    model = gs.Model("a = 2*x\ny = a/2", units={"a": "deg"}, periods={"a": 360}, check_units=False)
    assert gs.budget(model, {"x": N(200, 0.1)}).value == near(20)


@pytest.mark.usefixtures("quiet")
class TestSecondOrder:
    def test_third_derivatives_of_correlated_inputs(self):
        """exp(s) of a normal s with the variance v has v + 3v²/2, to this order."""
        v = 0.1**2 + 0.15**2 + 2 * 0.6 * 0.1 * 0.15
        assert gs.budget("y = exp(a + b)", pair(0.1, 0.15, 0.6), order=2).u ** 2 == near(v + 1.5 * v**2)

    def test_one_quantity_under_two_names(self):
        x = N(0, 1)
        result = gs.budget("y = a*b", {"a": x, "b": x}, order=2)
        assert (result.u, result.bias) == near((math.sqrt(2), 1))

    def test_squares_have_the_square_of_the_correlation(self):
        """r(a + b, a) = 2/√7."""
        inputs = pair(1, 2, 0.5)
        squares = [gs.budget("y = x^2", {"x": x}, order=2) for x in (gs.budget("s = a + b", inputs), inputs["a"])]
        assert gs.correlation(squares)[0, 1] == near(4 / 7)

    def test_a_product_is_the_same_in_either_order(self):
        a, b = N(0, 1), N(0, 1)
        products = [gs.budget("y = a*b", inputs, order=2) for inputs in ({"a": a, "b": b}, {"b": b, "a": a})]
        assert gs.correlation(products)[0, 1] == near(1)

    def test_the_dof_pass_to_the_next_model_as_they_were_stated(self):
        first = gs.budget("y = x^2", {"x": N(1, 0.5, dof=7)}, order=2)
        assert gs.budget("z = 2*y", {"y": first}).dof == 7

    def test_so_many_products_pass_on_as_one(self):
        """70 squares of N(1, 0.5), each of the variance 1 + 1/8, and of the covariance 1/2 with its own input."""
        inputs = [N(1, 0.5) for _ in range(70)]
        first = gs.budget("y = sum(X^2)", {"X": inputs}, order=2)
        assert gs.budget("z = y - x", {"y": first, "x": inputs[0]}).u ** 2 == near(70 * 1.125 + 0.25 - 1)

    def test_uncertainties_whose_product_overflows_on_the_way(self):
        assert gs.budget("y = 1e20*a*b", {"a": N(0, 1e300), "b": N(0, 1e-300)}, order=2).u == near(1e20)

    @pytest.mark.parametrize("c", [1, 800, -800])
    def test_derivatives_that_leave_the_floats_on_the_way(self, c):
        result = gs.budget("y = exp(x)/exp(c)", {"c": c, "x": N(c, 0.1)}, order=2)
        assert result.u**2 == near(0.01 + 1.5e-4)

    def test_the_square_of_the_cubic_terms_is_missed_aloud(self):
        """x³ at 0 has u = √15, and no term of the GUM's series."""
        result = gs.budget("y = x^3 + c", {"x": N(0, 1), "c": N(0, 3)}, order=2)
        assert (result.u, codes(result)) == (near(3), {"nonlinear"})
