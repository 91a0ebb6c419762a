"""Models that few users write, by their closed forms or by the cause of their refusal."""

import math

import numpy as np
import pytest
import sympy as sp

import gumsym as gs
from tests.support import codes, near, refusals

n = gs.normal
pytestmark = pytest.mark.usefixtures("quiet")


def figures(model, **inputs):
    found = gs.budget(model, inputs)
    return found.value, found.u, found.unit


def test_a_term_that_stands_twice_in_an_implicit_equation():
    assert figures(gs.Model("y + y + y^3 = a", solve_for={"y": 1}), a=n(3, 0.01)) == (near(1), near(0.002), None)


def test_an_unknown_that_contradicts_its_symbol():
    p, a = sp.Symbol("p", positive=True), sp.Symbol("a")
    found = gs.budget(gs.Model([sp.Eq(p**2, a)], solve_for={p: -1}), {a: n(4, 0.01)})
    assert (found.value, codes(found)) == (near(-2), {"assumption"})


@pytest.mark.parametrize(("unit", "factor"), [("1", 1), ("%", 100)])
def test_a_phase_as_a_plain_number(unit, factor):
    found = figures(gs.Model("y = arg(z)", units={"y": unit}), z=gs.complex_normal(1j, 0.01))
    assert found == (near(factor * math.pi / 2), near(factor * 0.01), unit)


def test_a_function_that_holds_a_real_and_a_complex_quantity():
    gain, turn = n(2, 0.04), gs.complex_normal(1j, 0.02)
    model = gs.Model("y = abs(f(x))", functions={"f": lambda v: np.multiply(gain, v) * turn})
    assert figures(model, x=n(1, 0.01)) == (near(2), near(2 * 0.03), None)


def test_a_written_factor_whose_square_is_beyond_floats():
    assert figures("y = (1e200*x)^2", x=n(1e-200, 1e-202, unit="m")) == (near(1), near(0.02), "m²")


def test_the_whole_part_of_a_ratio_is_taken_after_its_conversion():
    assert figures("y = floor(x/z)", x="2.55 m", z="10 cm") == (25, 0, None)


def test_a_number_taken_from_a_celsius_value_leaves_a_difference():
    assert figures("y = t - 273.15", t=n(300, 0.1, unit="°C")) == (near(26.85), near(0.1), "Δ°C")


def test_without_the_unit_check_plain_sums_and_unknown_labels_pass():
    table = gs.interpolation([0, 2], [0, 4], x_unit="m")
    model = gs.Model("w = a + b\ny = w*f(x)", functions={"f": table}, periods={"w": 100}, check_units=False)
    found = gs.budget(model, {"a": 1, "b": 2, "x": n(1, 0.1, unit="widgets")})
    assert (found.value, found.u, found.notices) == (near(6), near(0.6), ())


def test_a_level_and_its_reciprocal_add_up_to_a_ratio():
    assert figures("y = a + b", a=n(1, 0.3, unit="dBm"), b=n(2, 0.4, unit="dB(1/mW)")) == (3, near(0.5), "dB")


def test_an_input_may_take_the_name_of_the_output():
    x = n(1, 0.1)
    found = gs.budget(gs.budget("y = 2*x", {"x": x}), {"y": x})
    assert (found.name, found.value, found.sensitivities) == ("y_", 2, {"y": 2})


def test_one_model_in_more_units_than_it_remembers(monkeypatch):
    monkeypatch.setattr("gumsym.modelling.model._MOST_REMEMBERED", 4)
    model = gs.Model("y = 2*x", units={"y": "m"})
    values = [figures(model, x=n(1, 0.1, unit=unit))[0] for unit in ["mm", "km", "cm", "mm", "km"]]
    assert values == near([0.002, 2000, 0.02, 0.002, 2000])


def test_an_empirical_result_in_another_unit():
    model = gs.Model("y = 1000*x", empirical={"y": {"x": "m"}}, units={"y": "m"})
    found = gs.budget(model, {"x": n(100, 1, unit="cm")}).to("mm")
    assert (found.value, found.notices) == (near(1e6), ())


LONG = "x" * 100
CELSIUS = {"t": n(20, 0.1, unit="°C"), "d": n(30, 0.1, unit="°C"), "x": n(1, 0.1, unit="m")}


@refusals(
    {
        f"`{LONG}` is in m but `b` is in s": lambda: gs.budget(f"y = {LONG} + b", {LONG: "1 m", "b": "1 s"}),
        "`sum(X)` needs a vector": lambda: gs.budget("y = sum(X)", {"X[0]": n(1, 0.1), "X[2]": n(1, 0.1)}),
        "whose length the inputs give": lambda: gs.Model("y = sum(X)").sensitivities(),
        "in a cycle through": lambda: gs.budget("X = W*s\ns = X[0] + sum(W)", {"W": [n(1, 0.1), n(1, 0.1)]}),
        "the starting value of 'x' must be a finite number": lambda: gs.Model("y = x", solve_for={"x": math.inf}),
        "depends on where the scale of °C starts": lambda: gs.budget("y = (2*t + 0.3*d)*x", CELSIUS),
        "s does not convert to V": lambda: gs.budget(
            gs.Model("y = x*z", empirical={"y": {"x": "m"}}, units={"y": "V"}), {"x": "1 m", "z": "1 s"}
        ),
        "'w' has no derivative with respect to 'a'": lambda: gs.budget(
            gs.Model("w^3 + w = 2 + sqrt(a)", solve_for={"w": 1}), {"a": n(0, 0.1)}
        ),
    }
)
def test_what_is_refused(words, call):
    with pytest.raises(gs.GumsymError, match=words):
        call()


def test_a_conversion_whose_parts_are_beyond_floats():
    found = figures(gs.Model("y = 2*x^6/z", units={"y": "m^5"}), x=n(1, 1e-3, unit="Qm"), z="1 qm")
    assert found == (near(2e210), near(1.2e208), "m^5")


def test_an_assumption_on_an_intermediate_that_mixes_scales_is_not_watched():
    p, t, d, t0 = sp.Symbol("p", positive=True), *sp.symbols("t d t0")
    inputs = {"t": n(20, 0.3, unit="°C"), "d": n(1, 0.4, unit="K"), "t0": "5 °C"}
    assert figures(gs.Model({p: t + d, "y": p - t0}), **inputs)[:2] == near((16, 0.5))


def test_an_empirical_plain_number_in_percent():
    found = gs.budget(gs.Model("y = 2*x", empirical={"y": {"x": "m"}}), {"x": n(10, 1, unit="cm")}).to("%")
    assert (found.value, found.u) == near((20, 2))


def test_a_real_quantity_with_a_unit_has_an_imaginary_part_and_a_phase():
    assert figures("y = x + im(x)", x=n(2, 0.1, unit="V")) == (2, 0.1, "V")
    assert figures("y = arg(x)", x=n(-2, 0.1, unit="V")) == (math.pi, 0, "rad")


def test_a_gauge_pressure_on_an_area_adds_to_a_force():
    found = gs.budget("y = p*A + F", {"p": n(2, 0.1, unit="kPa(g)"), "A": "0.5 m^2", "F": "10 N"})
    assert (found.to("N").value, found.notices) == (near(1010), ())


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_numpys_old_matrix_class():
    assert figures("y = sum(X) + 10*X[0, 1]", X=np.matrix([[1, 2], [3, 4]]))[0] == 30
