import pytest

import gumsym as gs
from tests.support import codes, near
from tests.units.shorthand import evaluate, q


def test_a_difference_of_temperatures(quiet):
    result = evaluate("a - b", "degF", a=q(25, "°C"), b=q(21, "°C"))
    assert (result.value, result.u, codes(result)) == (near(7.2), near(0.25456, 1e-5), {"temperature-reading"})
    assert evaluate("c*(a - b)", "mm", a=q(25, "°C"), b=q(21, "°C"), c=gs.constant(2, unit="mm/K")).value == near(8)


def test_a_correction_in_kelvin_settles_the_reading():
    assert evaluate("a - b", "degF", a=q(25, "°C"), b=q(5, "K")).value == near(68)


@pytest.mark.parametrize(
    ("text", "inputs", "value", "doubts"),
    [
        ("a + b", {"a": q(298, "K"), "b": q(500, "mK")}, 25.35, set()),
        ("a - b", {"a": q(298, "K"), "b": q(294, "K")}, 4, {"temperature-reading"}),
        ("a*b", {"a": q(2, "W", 0.01), "b": q(150, "K/W")}, 26.85, {"temperature-reading"}),
        ("a + b", {"a": q(20.5, "°C"), "b": q(120, "mK")}, 20.62, set()),
        ("a - b", {"a": q(-190, "°C"), "b": q(77, "K")}, -267, {"temperature-reading"}),
    ],
)
def test_kelvins_go_to_celsius_alike_in_a_model_and_afterwards(text, inputs, value, doubts, quiet):
    for result in (evaluate(text, "degC", **inputs), evaluate(text, **inputs).to("degC")):
        assert (result.value, codes(result)) == (near(value), doubts)


def test_a_corrected_difference_can_be_multiplied(quiet):
    result = evaluate("c*(t + d - t0)", c=q(2, "mm/K", 0), t=q(23, "°C"), d=q(0.1, "°C"), t0=q(20, "°C", 0))
    assert (result.value, codes(result)) == (near(6.2), {"temperature-reading"})


@pytest.mark.parametrize(
    ("text", "inputs"),
    [
        ("t - (T + d)", {"t": q(23, "°C"), "T": q(296.15, "K"), "d": q(0, "K")}),
        ("t - (T - d)", {"t": q(23, "°C"), "T": q(296.15, "K"), "d": q(0.5, "K")}),
        ("t - W*T", {"t": q(23, "°C"), "W": q(1.08, None, 1e-5), "T": q(273.16, "K")}),
        ("T + d", {"T": q(4.2, "K"), "d": q(0.1, "°C")}),
        ("t - T", {"t": q(-252.8, "°C"), "T": q(20.3, "K")}),
    ],
)
def test_kelvins_beside_celsius_that_seem_no_difference(text, inputs, quiet):
    assert codes(evaluate(text, **inputs)) == {"temperature-reading"}


@pytest.mark.parametrize("text", ["a - b + d", "a + d - b", "-b + a + d"])
def test_a_corrected_difference_of_kelvins(text, quiet):
    inputs = {"a": q(295, "K"), "b": q(293, "K"), "d": q(0, "K")}
    result = evaluate(text, "degC", **inputs)
    assert (result.value, codes(result)) == (2, {"temperature-reading"})
    assert codes(evaluate(text, "delta_degC", **inputs)) == set()


@pytest.mark.parametrize("voltage", [q(1000, "µV"), q(1, "mV", 1e-4)])
def test_a_thermocouple_gives_a_temperature(voltage):
    result = evaluate("E/S", "degC", E=voltage, S=q(40, "µV/°C"))
    with pytest.warns(gs.GumsymWarning, match="temperature-reading"):
        assert (result.value, result.to("K").value) == near((25, 298.15))


def test_later_equations_see_an_intermediate_in_its_own_unit():
    inputs = {"t": q(25, "°C"), "t0": q(20, "°C"), "c": q(2, "mm/K", 0)}
    assert gs.budget(gs.Model("d = t - t0\ny = c*d", units={"d": "delta_degC"}), inputs).value == near(10)
    assert gs.budget(gs.Model("T = (t + t0)/2\ny = c*T", units={"T": "K"}), inputs).value == near(2 * 295.65)


@pytest.mark.parametrize(
    ("equation", "unit", "given"), [("2*t = a + c", "K", "°C"), ("2*t = a + c", "°C", "K"), ("t - a = c", "K", "°C")]
)
def test_an_implicit_equation_does_not_mix_scales(equation, unit, given):
    model = gs.Model(equation, solve_for={"t": 1}, units={"t": unit})
    with pytest.raises(gs.UnitError, match="mixes temperatures"):
        gs.budget(model, {"a": q(20, given), "c": q(30, given)})


@pytest.mark.parametrize(("text", "sign"), [("E = t - V/S", 1), ("E = V/S - t", -1), ("r = V/S\nE = t - r", 1)])
def test_the_error_of_a_thermometer_against_a_thermocouple(text, sign, quiet):
    units = {"E": "mK", "r": "°C"} if "r" in text else {"E": "mK"}
    inputs = {"t": q(100.1, "°C"), "V": q(4100, "µV"), "S": q(41, "µV/°C", 0)}
    assert gs.budget(gs.Model(text, units=units), inputs).value == near(100 * sign)


def test_an_offset_written_by_hand():
    with pytest.raises(gs.UnitError, match="leave the offset out"):
        evaluate("t + 273.15", t=q(25, "°C"))
