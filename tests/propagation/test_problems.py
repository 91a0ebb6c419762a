"""A computed quantity as a model, and models with vectors, matrices and functions that hold quantities."""

import math

import numpy as np
import pytest
import sympy as sp
import uncertainties

import gumsym as gs
from gumsym import normal
from tests.support import codes, near


def names(result):
    return [row.name for row in result.rows]


def test_inputs_are_named_by_the_mapping_else_by_label_else_by_number():
    a, b, c, d = normal(1, 0.01), normal(2, 0.01, label="mass of water"), normal(3, 0.01), normal(4, 0.01, label="d")
    y = a * b + c / d
    assert names(gs.budget(y)) == ["x1", "mass of water", "x2", "d"]
    assert names(gs.budget(y, {"D": d, sp.Symbol("x1"): c})) == ["D", "x1", "x2", "mass of water"]
    assert gs.budget(y, {"a": a, "b": b}).rows[0].formula == sp.Symbol("b")


def test_labels_that_clash_stay_apart():
    parts = [normal(1, 0.1 * n, label=label) for n, label in enumerate(["V", "V", "V_2", "y", "x1", None], 1)]
    result = gs.budget(sum(parts))
    assert names(result) == ["V", "V_3", "V_2", "y", "x1", "x2"]
    assert (result.name, result.u) == ("y_", near(0.1 * math.sqrt(91)))


def test_a_named_step_is_an_input_and_the_named_result_is_the_output():
    a, b, c = normal(1, 0.03), normal(2, 0.04), normal(3, 0.01)
    total = a + b
    y = total * c
    result = gs.budget(y, {"s": total, "c": c, "area": y})
    assert (result.name, names(result), result.rows[0].u) == ("area", ["s", "c"], near(0.05))


def test_a_name_that_fits_no_input_is_noticed(quiet):
    a = normal(1, 0.1)
    assert codes(gs.budget(2 * a, {"a": a, "b": normal(1, 0.1)})) == {"unused-input"}


def test_a_vector_and_a_ufloat_can_be_named():
    x, factor = np.array([normal(1, 0.01), normal(2, 0.01)]), uncertainties.ufloat(3, 0.01)
    assert names(gs.budget(x.sum() * factor, {"X": x, "f": factor})) == ["X[0]", "X[1]", "f"]


def test_a_conversion_keeps_the_model():
    volts, amperes = normal(5, 0.01, unit="V", label="V"), normal(20, 0.01, unit="mA", label="I")
    R = (volts / amperes).to("Ω")
    assert (gs.budget(R).unit, gs.budget(R).sensitivities) == ("Ω", near({"V": 50, "I": -12.5}))
    assert gs.budget((R * amperes**2).to("mW")).sensitivities == near({"V": 20, "I": 5})


def test_a_factor_that_the_conversion_repeats_is_noticed(quiet):
    water, sample = normal(5, 0.05, unit="g"), normal(100, 0.07, unit="g")
    assert codes((100 * water / sample).to("%")) == {"factor-twice"}


def test_the_options_of_a_budget_apply():
    x = normal(0, 1)
    with pytest.warns(gs.GumsymWarning, match="dominant-source"):
        assert gs.budget(x * x, order=2).u == near(math.sqrt(2))
    assert gs.budget(3 * x, k=2).U == near(6)
    assert gs.budget(2 * gs.rectangular(0, 1), coverage="convolution").U == near(1.9, 1e-3)


def test_monte_carlo_needs_no_slope():
    folded = abs(normal(0, 1, unit="V")).to("mV")
    assert gs.monte_carlo(folded, trials=40_000, rng=1).value == near(1000 * math.sqrt(2 / math.pi), 0.02)


def test_validate_takes_a_computed_quantity():
    a, b = normal(1, 0.03), normal(2, 0.04)
    checked = gs.validate(a + b, {"a": a, "b": b}, digits=1, rng=1)
    assert (names(checked.budget), checked.simulation.u) == (["a", "b"], near(0.05, 0.03))


def test_an_input_and_a_budget_are_their_own_models():
    a = normal(1, 0.1, label="a").plus(normal(0, 0.2))
    assert [row.contribution for row in gs.budget(a).rows] == near([0.1, 0.2])
    again = gs.budget(gs.budget("z = 3*q\nw = 2*z", {"q": a}, output="z"), k=2)
    assert (again.name, again.sensitivities, again.k) == ("z", {"q": 3}, 2)


def test_a_loaded_quantity_is_still_a_model(tmp_path):
    a, b = normal(2, 0.01, label="a", unit="m"), normal(3, 0.02, label="b", unit="m")
    gs.save((a * b).to("cm²"), tmp_path / "area.json")
    area = gs.load(tmp_path / "area.json")
    assert gs.budget(area).sensitivities == near({"a": 3e4, "b": 2e4})
    assert gs.budget(area, {"b": a, "a": b}).sensitivities == near({"b": 3e4, "a": 2e4})
    with pytest.raises(gs.InputError, match="has already"):
        gs.budget(area, {"b": a})


def test_a_report_of_a_computed_quantity(tmp_path):
    gs.report(gs.budget(normal(2, 0.01, label="mass of water") / normal(3, 0.02)), tmp_path / "report.md")
    assert "mass of water" in (tmp_path / "report.md").read_text("utf-8")


def test_a_model_still_needs_its_inputs():
    with pytest.raises(gs.InputError, match="give the inputs"):
        gs.budget("y = 2*x")


def test_a_vector_input_has_a_row_for_each_element():
    result = gs.budget("y = sum(X)", {"X": np.array([normal(1, 0.3), normal(2, 0.4)])})
    assert (names(result), result.u) == (["X[0]", "X[1]"], near(0.5))


def test_a_matrix_output_is_an_array_of_results():
    a, b = sp.symbols("a b")
    model = gs.Model({"M": sp.Matrix([[a, a + b], [a - b, b]]), "s": 2 * a})
    inputs = {a: normal(1, 0.3), b: normal(2, 0.4)}
    found = gs.budget(model, inputs, output=["M", "s"])
    assert [[item.u for item in row] for row in found["M"]] == [near([0.3, 0.5]), near([0.5, 0.4])]
    assert (found["M"][0, 1].name, found["s"].u) == ("M[0, 1]", near(0.6))
    simulated = gs.monte_carlo(model, inputs, output="M", trials=20_000, rng=1)
    assert gs.correlation([simulated[0, 1], simulated[1, 0]])[0, 1] == near(-0.28, abs=0.03)


def test_the_quantities_that_a_function_holds_are_one_row():
    line = gs.line_fit([1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1])
    model = gs.Model("y = f(x) + z", functions={"f": lambda x: line.intercept + line.slope * x})
    result = gs.budget(model, {"x": normal(2.5, 0.01), "z": normal(0, 0.05)})
    held = result.rows[-1]
    assert names(result) == ["x", "z", "f"]
    assert (held.contribution, held.dof, held.type) == (near(line.predict(2.5).u), near(3), "A")
    assert sum(row.share for row in result.rows) == near(1)
    assert result.correlation_terms == ()
    assert result.to_dict()["rows"][-1]["formula"] is None
