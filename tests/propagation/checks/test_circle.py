import pytest

import gumsym as gs
from tests.support import codes

N = gs.normal
BEARING = gs.Model("y = a", periods={"y": 360})


@pytest.mark.parametrize(("a", "found"), [(N(10, 60), set()), (N(10, 80), {"diffuse"}), (N(10, 200), {"diffuse"})])
def test_a_budget_is_diffuse_where_its_simulation_is(a, found, quiet):
    assert codes(gs.budget(BEARING, {"a": a})) == found
    assert codes(gs.monte_carlo(BEARING, {"a": a}, trials=5000, rng=1)) == found


def test_an_interval_that_meets_itself_at_few_dof():
    assert gs.budget(BEARING, {"a": N(10, 14, dof=1)}).notices == ()
    with pytest.warns(gs.GumsymWarning, match="diffuse"):
        assert gs.budget(BEARING, {"a": N(10, 15, dof=1)}).U > 180


def test_a_sweep_finds_its_widest_row():
    with pytest.warns(gs.GumsymWarning, match=r"diffuse.*u\(a\) = 100"):
        gs.sweep(BEARING, {"a": N(10, 1)}, {}, u={"a": [1, 100, 2]})


def test_the_plain_mean_of_directions_depends_on_the_cut(quiet):
    inputs = {name: gs.wrapped_normal(value, 1, period=360) for name, value in (("a", 10), ("b", 350))}
    mean, difference = (gs.Model(text, periods={"y": 360}) for text in ("y = (a + b)/2", "y = a - b"))
    assert [(notice.code, notice.inputs) for notice in gs.budget(mean, inputs).notices] == [("wrap-around", ("a", "b"))]
    assert codes(gs.monte_carlo(mean, inputs, trials=5000, rng=1)) == {"wrap-around"}
    assert gs.budget(difference, inputs).notices == ()


def test_trials_cross_a_cut_unharmed_once_the_output_has_its_period(quiet):
    inputs = {"a": N(0.001, 0.01), "b": N(-1, 0.01)}
    periodic = gs.Model("y = atan2(a, b)", periods={"y": 6.283185307179586})
    assert codes(gs.monte_carlo("y = atan2(a, b)", inputs, trials=5000, rng=1)) == {"wrap-around"}
    assert gs.monte_carlo(periodic, inputs, trials=5000, rng=1).notices == ()
