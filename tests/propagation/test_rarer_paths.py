"""Evaluations that leave the usual way: past the floats, between samples, or with no result."""

import copy
import math
import pickle

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy import stats
from uncertainties import ufloat

import gumsym as gs
from tests.support import codes, near

N = gs.normal


@pytest.mark.parametrize("level", [800, -800, 400])
def test_a_wide_model_whose_terms_leave_the_floats(level):
    inputs = {"X": [N(level, 0.001) for _ in range(200)], "c": level}
    result = gs.budget("y = sum(exp(X))/exp(c)", inputs)
    assert (result.value, result.u) == near((200, 0.001 * math.sqrt(200)))


def test_a_function_that_only_sympy_has_beyond_the_floats():
    x, c = sp.symbols("x c")
    result = gs.budget(sp.Ei(x) / sp.exp(c), {x: N(800, 0.001), c: 800})
    assert (result.value, result.u) == near((float(mpmath.ei(800) / mpmath.exp(800)), 0.001 / 800))


def test_trials_that_overflow_on_the_way_are_not_silent(quiet):
    result = gs.monte_carlo("y = 1/(1 + exp(x))*exp(c)*exp(c)", {"x": N(800, 0.01), "c": 400}, trials=2000, rng=1)
    assert codes(result) == {"cancellation"}


def test_a_member_of_a_joint_sample_attains_a_declared_correlation(quiet):
    sample = gs.simultaneous(dict(zip("ab", np.random.default_rng(1).normal(size=(2, 8)))))
    inputs = gs.correlate(sample | {"c": N(0, 1)}, {("a", "c"): 0.5})
    found = gs.monte_carlo("p = a\nq = c\nr = b", inputs, output=["p", "q", "r"], trials=200_000, rng=1)
    assert gs.correlation(found)[0, 1] == near(0.5, abs=0.007)


def test_a_law_without_variance_keeps_its_ranks(quiet):
    """Spearman's coefficient of a Gaussian copula is 6/π·asin(ρ/2)."""
    inputs = gs.correlate({"a": N(0, 1, dof=2), "b": N(0, 1)}, {("a", "b"): 0.6})
    found = gs.monte_carlo("p = a\nq = b", inputs, output=["p", "q"], trials=40_000, rng=1)
    assert stats.spearmanr(found["p"].samples, found["q"].samples)[0] == near(6 / math.pi * math.asin(0.3), abs=0.015)


def test_a_fixed_k_of_three_beside_dominant_limits(quiet):
    (notice,) = gs.budget("y = x", {"x": gs.rectangular(0, 1)}, k=3).notices
    assert "99.73 %" in notice.message


def test_a_simulation_says_how_many_trials_were_invalid(quiet):
    result = gs.monte_carlo("y = sqrt(x)", {"x": gs.rectangular(limits=(-0.01, 0.99))}, trials=5000, rng=1)
    assert f"5,000, of which {result.invalid} invalid" in str(result)
    assert result.invalid == near(50, abs=25)


def test_a_result_without_uncertainty_is_valid():
    assert gs.validate("y = 2*x", {"x": 3}, trials=5000, rng=1).valid


def test_a_negated_direction_is_a_direction():
    a, b = gs.wrapped_normal(350, 0.3), gs.wrapped_normal(20, 0.4)
    assert ((-a).value, (-a + b).value, (-a + b).u) == near((10, 30, 0.5))


def test_floor_division_by_a_quantity(quiet):
    assert (7 // N(2, 0.001)).value == 3


def test_a_complex_quantity_is_no_number_but_passes_through_numpy():
    z = gs.complex_normal(3 + 4j, 0.1)
    with pytest.raises(TypeError, match="would drop its uncertainty"):
        complex(z)
    assert (np.real(z).value, np.imag(z).value, np.real(z).u) == (3, 4, 0.1)
    assert f"{z:>40}" == str(z).rjust(40)


@pytest.mark.parametrize(
    "clone", [copy.deepcopy, lambda item: pickle.loads(pickle.dumps(item))], ids=["copy", "pickle"]
)
def test_a_copy_of_a_result_stays_correlated_with_its_ufloat(clone):
    x = ufloat(1, 0.1)
    first = clone(gs.budget("y = 2*x", {"x": x}))
    assert gs.budget("z = y - x", {"y": first, "x": x}).u == near(0.1)


def test_a_copy_of_a_ufloat_is_independent_as_in_its_own_library():
    x = ufloat(1, 0.1, "tag")
    gs.budget("y = x", {"x": x})
    twin = copy.deepcopy(x)
    assert gs.budget("y = a - b", {"a": x, "b": twin}).u == near((x - twin).s)


def test_the_input_of_a_chain_may_have_the_name_of_its_output():
    first = gs.budget("y = 2*x", {"x": N(1, 0.1)})
    assert gs.budget(first * 3, {"y": first}).u == near(0.6)


def test_an_implicit_equation_on_the_magnitude_of_a_complex_input():
    result = gs.budget(gs.Model("y^2 = abs(z)", solve_for={"y": 1}), {"z": gs.complex_normal(3 + 4j, 0.01)})
    assert (result.value, result.u) == near((5**0.5, 0.01 / (2 * 5**0.5)))


def test_formulas_of_a_system_of_two():
    """By Cramer's rule, p = c/(a - 2)."""
    slope = gs.Model("a*p + q = c\n2*p + q = 0", solve_for={"p": 0, "q": 0}).sensitivities("p")["c"]
    assert sp.simplify(slope - 1 / (sp.Symbol("a") - 2)) == 0


def test_a_system_of_five_has_numbers_but_no_formulas():
    """Each unknown is the last one plus x, so the fifth is 5·x."""
    lines = ["2*y1 = 2*x", *(f"y{i + 1} - y{i} = x" for i in range(1, 5))]
    model = gs.Model(lines, solve_for={f"y{i}": 0 for i in range(1, 6)})
    assert gs.budget(model, {"x": N(1, 0.1)}, output="y5").u == near(0.5)
    with pytest.raises(gs.ModelError, match="up to 4 rows"):
        model.sensitivities("y5")


@pytest.mark.parametrize(("at", "slope"), [(0.5, 1), (1.5, 3), (2.5, 1)])
def test_either_condition_but_not_both(at, slope):
    x = sp.Symbol("x")
    formula = sp.Piecewise((3 * x, sp.Xor(x > 1, x > 2)), (x, True), evaluate=False)
    assert gs.budget(formula, {x: N(at, 0.001)}).sensitivities["x"] == slope


@pytest.mark.parametrize(
    ("other", "value", "u"), [(N(300, 0.2, unit="K"), 26.85, 0.2), (N(50, 0.9, unit="°F"), 20, 0.1)]
)
def test_the_higher_of_two_temperatures_on_two_scales(other, value, u):
    result = gs.budget(gs.Model("y = Max(a, b)", units={"y": "°C"}), {"a": N(20, 0.1, unit="°C"), "b": other})
    assert (result.value, result.u) == near((value, u))


def test_a_swept_input_whose_correlated_effects_change_their_mix(quiet):
    meter = N(10, 0.3).plus(N(0, relative=0.04))
    inputs = gs.correlate({"a": meter, "b": N(0, 1)}, {("a", "b"): 0.5})
    found = gs.sweep("y = a + b", inputs, {"a": [10, 100]})
    assert found.u[0] ** 2 == near(0.25 + 1 + 0.5)
    assert "change their proportions" in found.notices[0].message


def test_a_matrix_whose_size_the_inputs_give():
    n = sp.Symbol("n", integer=True)
    A, v = sp.MatrixSymbol("A", n, n), sp.MatrixSymbol("v", n, 1)
    found = gs.budget({"w": A * v}, {A: [[1, 2], [3, 4]], v: [N(1, 0.3), N(1, 0.2)], n: 2}, output="w")
    assert (found[0].value, found[0].u) == near((3, 0.5))


def test_a_black_box_counts_its_domain_errors_and_can_be_pickled(quiet):
    model = pickle.loads(pickle.dumps(gs.Model("y = f(log(x))", functions={"f": math.sqrt})))
    result = gs.monte_carlo(model, {"x": gs.rectangular(limits=(-1, 99))}, trials=5000, rng=1)
    assert result.invalid == near(100, abs=35)
