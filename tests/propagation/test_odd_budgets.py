"""Budgets, sweeps and runs in the cases that the other files leave out."""

import copy
import math

import GTC
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, near, refusals

n = gs.normal
Z = gs.complex_normal(1, 0.1)


def test_numpy_refuses_a_quantity_beside_what_is_no_number():
    with pytest.raises(TypeError, match="cannot be combined with None"):
        np.add(n(1, 0.1), None)


def test_a_complex_number_of_gtc_in_arithmetic():
    found, theirs = n(2, 0.1) * GTC.ucomplex(1 + 1j, 0.1), GTC.ureal(2, 0.1) * GTC.ucomplex(1 + 1j, 0.1)
    assert (found.value, *found.u, found.r) == near((theirs.x, *theirs.u, GTC.get_correlation(theirs)))


def test_second_order_terms_have_a_subtotal_of_their_own_and_no_note():
    found = gs.budget("y = a*b", {"a": n(1, 0.1, label="A"), "b": n(1, 0.1, note="N")}, order=2)
    assert {label: part.u for label, part in found.subtotals("label").items()} == near(
        {"A": 0.1, "b": 0.1, "second order": 0.01}
    )
    assert [row.note for row in found.rows] == [None, "N", None]


def test_an_exact_complex_input_is_printed():
    assert "Taken as exact: w = (2 - 1j)" in str(gs.budget("y = abs(z*w)", {"z": Z / 100 + 1, "w": 2 - 1j}))


def test_a_chain_whose_correlation_cannot_be_sampled_is_still_checked(quiet):
    pair = gs.correlate({"a": gs.rectangular(1, 1), "b": gs.from_distribution(stats.expon())}, {("a", "b"): 0.99})
    earlier = gs.budget("y = a*a*b", pair)
    assert any("'z' is not linear" in notice.message for notice in gs.budget("z = y*y - y", {"y": earlier}).notices)
    assert gs.budget("z = y + 1j*a", {"y": earlier, "a": pair["a"]}).u == near((earlier.u, pair["a"].u))


def test_a_model_with_no_value_one_turn_on_depends_on_the_cut():
    with pytest.warns(gs.GumsymWarning, match="wrap-around"):
        gs.budget("y = sqrt(100 - a)", {"a": gs.wrapped_normal(10, 1, period=200)})


def test_periods_in_different_units_of_time_make_no_direction(quiet):
    total = gs.wrapped_normal(10, 1, unit="s", period=100) + gs.wrapped_normal(350, 1, unit="ms", period=1000)
    assert (total.value, total.period, codes(total)) == (near(10.35), None, {"wrap-around"})


def test_an_interval_wider_than_a_turn_is_the_whole_range(quiet):
    assert gs.budget(gs.Model("y = x", periods={"y": 360}), {"x": n(10, 100)}).interval == (0, 360)


def test_a_fourth_power_at_zero_is_beyond_second_order():
    with pytest.warns(gs.GumsymWarning, match="zero-uncertainty"):
        assert gs.budget("y = x^4", {"x": n(0, 0.1)}, order=2).u == 0


def test_a_model_with_no_second_derivative():
    with pytest.raises(gs.EvaluationError, match="second-order variance of 'y' is undefined"):
        gs.budget("y = x^(3/2)", {"x": n(0, 0.1)}, order=2)


def test_second_order_on_an_earlier_result_of_very_many_inputs():
    earlier = gs.budget("y = sum(X^2)", {"X": [n(1, 0.01) for _ in range(301)]})
    variance = 301 * 0.02**2
    assert gs.budget("z = y*y", {"y": earlier}, order=2).u == near(math.sqrt(4 * 301**2 * variance + 2 * variance**2))


def test_a_large_model_with_no_slope_about_u_away(quiet):
    found = gs.budget("y = sum(sqrt(X))", {"X": [*(n(1, 0.01) for _ in range(80)), n(0.1, 1)]})
    assert [notice.inputs for notice in found.notices if notice.code == "nonlinear"] == [("X[80]",)]


def test_a_kink_that_the_inputs_cannot_move_towards():
    shared = n(2, 0.1)
    assert gs.budget("y = Abs(a - b + 0.01) + c", {"a": shared, "b": shared, "c": n(1, 0.1)}).u == near(0.1)


def test_many_kinks_in_one_model_in_turn(quiet):
    model = gs.Model("y = " + " + ".join(f"Abs(x{i})" for i in range(40)))
    for near_zero in (range(16), range(16, 32), range(32, 40)):
        found = gs.budget(model, {f"x{i}": n(0.01 if i in near_zero else 9, 0.1) for i in range(40)})
        named = {name for notice in found.notices if notice.code == "near-kink" for name in notice.inputs}
        assert set() < named <= {f"x{i}" for i in near_zero}


def test_a_large_k_of_an_ellipse_needs_no_notice():
    assert gs.budget("y = 2*z", {"z": Z}, k=5).ellipse.major == near(1)


def test_a_complex_input_that_is_not_used():
    with pytest.warns(gs.GumsymWarning, match="unused-input"):
        assert gs.budget("y = 2*x", {"x": n(1, 0.1), "z": Z}).u == 0.2


def test_a_complex_budget_is_its_own_model_and_a_copy_names_its_input():
    again = gs.budget(gs.budget("y = 2*z", {"z": Z}), p=0.99)
    assert (again.u, again.k) == (near((0.2, 0.2)), near(math.sqrt(stats.chi2.ppf(0.99, 2))))
    assert [row.name for row in gs.budget(2 * Z, {"q": copy.deepcopy(Z)}).rows] == ["q"]


def test_convolution_with_a_correlated_normal_pair():
    pair = gs.correlate({"a": n(1, 0.3), "b": n(1, 0.5)}, {("a", "b"): 0.5})
    found = gs.budget("y = a + b + c", pair | {"c": gs.rectangular(0, 1)}, coverage="convolution")
    assert stats.norm.cdf(found.U - np.linspace(-0.9995, 0.9995, 2000), scale=0.7).mean() == near(0.975, 1e-5)


def test_a_trial_that_divides_by_zero_is_invalid_even_inside_an_arctangent(quiet):
    found = gs.monte_carlo("y = atan(1/floor(x))", {"x": gs.rectangular(1.5, 1)}, trials=10_000, rng=1)
    assert found.invalid / 10_000 == near(0.25, 0.05)


def test_a_long_sweep_explains_rows_that_fail_alike_once(quiet):
    rows = gs.sweep("y = 1/x", {"x": n(1, 0.01)}, {"x": np.tile([0.0, 1], 100_000)})
    assert (rows.valid.sum(), rows.reasons[-2]) == (100_000, rows.reasons[0])


def test_headings_that_are_no_names_are_carried_along(quiet):
    table = pd.DataFrame({"x": [1.0, 2], "": "a", "(a": "b", "k": "c", "k (given)": "d"})
    found = gs.sweep("y = 2*x", {"x": n(1, 0.1)}, table).to_dataframe()
    assert found.iloc[0, :4].tolist() == ["a", "b", "c", "d"]
    assert found["k"].tolist() == near([stats.norm.ppf(0.975)] * 2)


@refusals(
    {
        "'z.real' is given twice": lambda: gs.budget("y = abs(z)", {"z": Z, "z.real": n(1, 0.1)}),
        "given twice, whole and by part": lambda: gs.sweep("y = z", {"z": Z}, {"z": [1j], "z.real": [1]}),
        "u['z'] must be real": lambda: gs.sweep("y = z", {"z": Z}, {"z": [1j]}, u={"z": [1j]}),
        "one number for each row of the table": lambda: gs.sweep(
            "y = x", {"x": n(1, 0.1)}, pd.DataFrame({"x": [1.0, 2], "c": ["a", "b"]}), u={"x": [[0.1], [0.2]]}
        ),
    }
)
def test_what_is_refused(words, call, quiet):
    with pytest.raises(gs.InputError, match=words):
        call()


def test_a_departure_far_out_that_does_not_move_u_gets_no_notice():
    mean, square = (math.exp(-m * 0.09 / (1 + 0.08 * m)) / math.sqrt(1 + 0.08 * m) for m in (1, 2))
    assert gs.budget("y = exp(-x^2)", {"x": n(0.3, 0.2)}).u == near(math.sqrt(square - mean**2), 0.08)


def test_a_chain_too_wide_for_a_short_run_is_still_checked(quiet):
    earlier = gs.budget("y = sum(X^2)", {"X": [n(0.01, 0.01) for _ in range(3000)]})
    found = gs.budget("z = y*y - y", {"y": earlier})
    assert (found.u, codes(found)) == (near(0.4 * 2e-4 * math.sqrt(3000)), {"nonlinear"})


def test_an_ellipse_with_no_thickness_states_its_r():
    assert ", r = 1.00, " in gs.budget("y = x*(1 + 1j)", {"x": n(1, 0.1)}).statement()


def test_a_complex_sweep_in_which_every_row_fails(quiet):
    rows = gs.sweep("y = z + 1/x", {"z": Z, "x": n(1, 0.01)}, {"x": [0, 0]})
    assert (rows.valid.any(), "failed-rows" in codes(rows)) == (False, True)


def test_a_row_with_its_own_budget_does_not_repeat_the_notices_of_the_model(quiet):
    model = gs.Model("y = 1000*x*x/x", units={"y": "mm"})
    rows = gs.sweep(model, {"x": n(1, relative=0.01, unit="m")}, {"x": [1e200, 1]})
    assert (rows.value, [notice.code for notice in rows.notices]) == (near([1e206, 1e6]), ["factor-twice"])
