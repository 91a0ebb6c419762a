"""Cases where two or three features meet. Each is held against the same case in another form."""

import math

import numpy as np
import pytest

import gumsym as gs

Z, W = gs.complex_normal(3 + 4j, 0.01), gs.complex_normal(1j, 0.01)


def codes(result):
    return [notice.code for notice in result.notices]


def study(folder, text):
    path = folder / "study.toml"
    path.write_text(text, encoding="utf-8")
    return gs.read_study(path)


def test_a_long_sum_of_temperatures_that_was_read_is_still_a_sum():
    totals = [sum(gs.normal(value, 0.1, unit="°C") for _ in range(70)) for value in (20, 21)]
    assert [total.value for total in totals] == [1400, 1470]
    assert (totals[0] / 70).to("K").value == pytest.approx(293.15)
    assert (totals[0] - totals[1]).to("K").value == pytest.approx(-70)


def test_many_corrections_that_were_read_do_not_become_a_temperature():
    total = sum(gs.normal(0.1, 0.1, unit="°C") for _ in range(70))
    assert total.value == pytest.approx(7)
    assert (gs.normal(20, 0.1, unit="°C") + total).to("K").value == pytest.approx(300.15)


def test_second_order_says_that_it_lacks_the_steps_among_held_quantities():
    def found(u):
        gain = gs.normal(0, u)
        model = gs.Model("y = f(x)", functions={"f": lambda x: np.exp(gain) * x})
        return gs.budget(model, {"x": gs.normal(1, 0.01)}, order=2)

    with pytest.warns(gs.GumsymWarning, match="lack those within 'f'"):
        found(0.2)
    assert not found(0.02).notices


@pytest.mark.parametrize("function", [np.linalg.norm, lambda v: v.imag.sum() + v[0].real])
def test_a_function_that_takes_complex_arguments_for_real_is_noticed(function):
    model = gs.Model("y = f(a, b)", functions={"f": lambda a, b: function(np.array([a, b]))})
    with pytest.warns(gs.GumsymWarning, match="complex-argument"):
        gs.budget(model, {"a": Z, "b": W})
    real = gs.budget(model, {"a": gs.normal(3, 0.01), "b": gs.normal(4, 0.01)})
    assert real.value == pytest.approx(function(np.array([3.0, 4.0])))


@pytest.mark.parametrize("model", ["E = mean(X) - s", lambda X, s: X.mean() - s])
def test_points_take_vectors_of_any_length(model):
    points = {n: {"X": [gs.normal(1 + i, 0.1) for i in range(n)], "s": 1} for n in (2, 3)}
    for n, found in gs.calibrate(model, points).budgets.items():
        assert (found.value, found.u) == pytest.approx(((n - 1) / 2, 0.1 / math.sqrt(n)))


@pytest.mark.parametrize(
    "model",
    [
        "y = abs(mean(X))",
        lambda X: abs(X[0] + X[1]) / 2,
        gs.Model("y = abs(f(X[0] + X[1]))", functions={"f": lambda x: x * gs.complex_normal(0.5j, 0)}),
    ],
)
def test_points_take_complex_vectors(model):
    (found,) = gs.calibrate(model, {1: {"X": [Z, W]}}).budgets.values()
    assert (found.value, found.u) == pytest.approx((abs(3 + 5j) / 2, 0.01 / math.sqrt(2)))


def test_a_study_takes_a_complex_vector(tmp_path):
    entries = "".join(f'[[inputs.X]]\nkind = "complex_normal"\nvalue = "{z}"\nu = 0.01\n' for z in ("3+4j", "1j"))
    found = study(tmp_path, 'model = "y = abs(mean(X))"\n' + entries).evaluate().budgets["y"]
    assert found.value == pytest.approx(abs(3 + 5j) / 2)
