"""Formulas as laboratories write them, and as they are shown again."""

import math

import pytest
import sympy as sp

import gumsym as gs
from gumsym.modelling.parts import typed_equations
from tests.support import near

DENSITY = "rho = 999.85308 + 6.32693e-2*t - 8.523829e-3*t^2 + 6.943248e-5*t^3 - 3.821216e-7*t^4\nV = m/rho"


@pytest.mark.parametrize(
    ("text", "given", "unit", "value"),
    [
        ("y = x*9.81[m/s^2]", gs.normal(500, 1, unit="g"), "N", 4.905),
        ("y = x - 20[°C]", gs.normal(22, 0.1, unit="°C"), "K", 2),
        ("y = x - -40[°C]", gs.normal(30, 0.1, unit="°C"), "K", 70),
        ("y = x*2[mm]", gs.normal(3, 0.1), "m", 0.006),
    ],
)
def test_literals_with_units(text, given, unit, value, tmp_path):
    gs.save(gs.Model(text, units={"y": unit}), tmp_path / "m.json")
    assert gs.budget(gs.load(tmp_path / "m.json"), {"x": given}).value == near(value)


@pytest.mark.parametrize("t", [gs.normal(20, 0.1, unit="°C"), gs.normal(293.15, 0.1, unit="K"), gs.normal(20, 0.1)])
def test_an_empirical_equation_takes_numbers_in_its_own_units(t, tmp_path):
    gs.save(gs.Model(DENSITY, units={"rho": "kg/m3", "V": "µL"}, empirical={"rho": {"t": "°C"}}), tmp_path / "m.json")
    volume = gs.budget(gs.load(tmp_path / "m.json"), {"t": t, "m": gs.normal(99.82, 0.01, unit="mg")})
    assert volume.value == near(99.82e3 / 998.2032548, 1e-8)


def test_an_empirical_equation_solved_for_its_argument():
    model = gs.Model("R = 100*(1 + 0.004*t)", solve_for={"t": 0}, units={"t": "°C"}, empirical={"t": {"R": "Ω"}})
    assert gs.budget(model, {"R": gs.normal(0.12, 1e-5, unit="kΩ")}).value == near(50)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"empirical": {"rh": {"t": "°C"}}}, "'rho'"),
        ({"empirical": {"rho": {"m": "g"}}}, "does not hold"),
        ({"empirical": {"rho": "°C"}}, "must map"),
        ({"empirical": {"rho": {"t": "°C"}}, "check_units": False}, "check_units"),
        ({"functions": {"f": 3}}, "callable"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(gs.ModelError, match=message):
        gs.Model(DENSITY, **options)


def test_names_from_cyrillic_textbooks():
    values = [
        gs.budget(f"y = {name}(x)", {"x": -0.5 if "arc" in name else 0.5}).value
        for name in ("lg", "tg", "ctg", "arctg", "arcctg")
    ]
    assert values == near([math.log10(0.5), math.tan(0.5), 1 / math.tan(0.5), math.atan(-0.5), math.atan2(1, -0.5)])


def test_a_model_is_shown_as_it_was_typed():
    model = gs.Model("E = Vx - Vs  # the error\nL = 20*lg(E/(b*a) +\n 1)")
    assert [text for *_, text in typed_equations(model)] == ["E = Vx - Vs", "L = 20*lg(E/(b*a) + 1)"]
    assert "E &= Vx - Vs" in model._repr_latex_()


@pytest.mark.parametrize(
    "text", ["a - (b - c)", "a/(b/c)", "-(a + b)*c", "a - 2*b/3", "(a*b)^2 - -c", "1/a/b", "log10(a)/2"]
)
def test_the_typed_form_has_the_same_value(text):
    ((_, right, _),) = typed_equations(gs.Model(f"y = {text}"))
    values = {"a": 2, "b": 3, "c": 7}
    shown = sp.sympify(sp.sstr(right, order="none"))
    assert float(shown.subs(values)) == near(gs.budget(f"y = {text} + 0*(a + b + c)", values).value)


def test_jupyter_shows_sums_and_units_as_given():
    i, X = sp.Symbol("i"), sp.IndexedBase("X")
    assert r"\sum_{i=0}^{9}" in gs.Model(sp.Sum(X[i], (i, 0, 9)))._repr_latex_()
    assert r"\mathrm{[\%]}" in gs.Model("y = x + 2[%]")._repr_latex_()
