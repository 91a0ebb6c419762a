import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import gumsym as gs
from tests.support import codes, example, near, users_registry
from tests.units.shorthand import evaluate, q, typed


@pytest.mark.parametrize(
    ("text", "inputs", "value", "unit"),
    [
        ("a + b", "a=1 mm; b=2 mm", 3, "mm"),
        ("a/b", "a=6 V; b=20 mA", 300, "Ω"),
        ("a*(1 + b)", "a=2 kg; b=50 ppm", 2.0001, "kg"),
        ("a + b", "a=1 deg; b=30 ′", 1.5, "deg"),
        ("a + b", "a=1 µm; b=2 μm", 3, "µm"),
        ("a + b", "a=1 kΩ; b=2 ohm", 1.002, "kΩ"),
        ("a*b", "a=300 mg/kg; b=99 %", 297, "mg/kg"),
        ("a*b", "a=50 %; b=50 %", 0.25, None),
        ("1/(a*b)", "a=10 kΩ; b=10 µF", 10, "1/s"),
        ("1/(a*b)", "a=50 Hz; b=10 µF", 2000, "Ω"),
        ("a/b", "a=10 mV; b=20 deg", 0.5, "mV/deg"),
        ("a*b", "a=180 mm; b=10 deg", 10 * math.pi, "mm"),
        ("a*b", "a=10 deg; b=10 %", 1, "deg"),
        ("sqrt(a^2 + b^2)", "a=3 deg; b=4 deg", 5, "deg"),
        ("a + b", "a=23 °C; b=0.1 °C", 23.1, "°C"),
        ("a - b", "a=23 °C; b=21 °C", 2, "Δ°C"),
        ("a*b", "a=5 micron; b=5 micron", 25, "µm²"),
        ("a*b", "a=2 cd; b=0.5 sr", 1, "lm"),
        ("a*b", "a=5 mol%; b=2 mol", 0.1, "mol"),
        ("a*b", "a=5 mg/100g; b=200 g", 10, "mg"),
        ("a*b", "a=100 Nm³/h; b=2 h", 200, "Nm³"),
        ("a*b", "a=100 kPa(g); b=1 m2", 1e5, "N"),
        ("a + b", "a=100 kPa(g); b=1013 hPa", 201.3, "kPa"),
        ("a - b", "a=3 psig; b=2 psig", 1, "psig"),
        ("a*b", "a=200 {drop}; b=0.05 mL/{drop}", 10, "mL"),
        ("10^(-a)", "a=2 pH", 0.01, None),
        ("a - b*(7 - c)", "a=10 mV; b=59 mV/pH; c=6 pH", -49, "mV"),
        ("a*9.81[m/s^2]", "a=500 g", 4.905, "N"),
    ],
)
def test_natural_units(text, inputs, value, unit):
    result = evaluate(text, **typed(inputs))
    assert (result.value, result.unit) == (near(value), unit)


def test_degrees_become_radians_and_sensitivities_have_units():
    result = evaluate("sin(a)", a=q(30, "deg", 1))
    assert (result.value, result.u, result.unit) == (near(0.5), near(0.015115, 1e-4), None)
    assert result.rows[0].sensitivity_unit == "1/deg"


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "message"),
    [
        ("a + b", None, "a=1 m; b=1 s", r"`a \+ b`"),
        ("a - 20", None, "a=21 mm", r"20\[mm\]"),
        ("a + b", None, "a=21 mm; b=1", 'unit="mm"'),
        ("exp(a)", None, "a=1 m", r"plain number.*1\[m\].*empirical="),
        ("a^b", None, "a=2 m; b=2", "simple written number"),
        ("floor(a)", None, "a=150 %", "plain number"),
        ("a", None, "a=1 florps", "{florps}"),
        ("2*a", "kg", "a=1", "give the inputs their units"),
        ("a + b", None, "a=1 {drop}; b=1 mL", "{drop}"),
        ("a + b", None, "a=1 HRC; b=1 HV10", "HRC"),
        ("a + b", None, "a=1 wt%; b=1 vol%", "by mass"),
        ("a", "psia", "a=1 psig", "gauge"),
        ("a", "deg", "a=1 sr", "solid angle"),
        ("a + b", None, "a=1 sr; b=1 rad", "solid angle"),
    ],
)
def test_what_does_not_fit_is_refused_without_advice_to_stop_checking(text, unit, inputs, message):
    with pytest.raises(gs.UnitError, match=message) as refusal:
        evaluate(text, unit, **typed(inputs))
    assert "check_units" not in str(refusal.value)


def test_users_own_pint_quantities():
    own = users_registry()
    result = evaluate("a*b", own.cm**2, a=gs.normal(2 * own.m, 1 * own.mm), b=3 * own.cm)
    assert (result.value, result.u) == near((600, 0.3))


@given(
    st.sampled_from(["mm", "inch", "km"]),
    st.sampled_from(["rad", "arcmin", "gon"]),
    st.sampled_from(["1/K", "ppm/degF"]),
    st.sampled_from(["mK", "delta_degF"]),
)
def test_a_budget_is_unchanged_by_restating_its_inputs(length, angle, rate, step):
    model = gs.Model("y = L*cos(a)*(1 + alpha*dt) + d", units={"y": "mm"})
    inputs = {"L": gs.normal(2, 1e-3, dof=5, unit="m")} | typed("a=30 deg; alpha=11 ppm/K; dt=2 K; d=5 um")
    restated = {name: item.to(unit) for (name, item), unit in zip(inputs.items(), (length, angle, rate, step, length))}
    before, after = gs.budget(model, inputs), gs.budget(model, restated)
    assert (after.value, after.u, after.dof) == near((before.value, before.u, before.dof))
    assert before.value == near(2000 * math.cos(math.pi / 6) * (1 + 22e-6) + 0.005)


@pytest.mark.parametrize(("vapour", "index"), [(0, 1.000271799), (1169.6, 1.000271374)])
def test_the_refractive_index_of_the_line_standard(vapour, index):
    air = {"wavelength": 0.633, "t": 20, "p": 101_325, "p_v": vapour}
    assert gs.budget(example("line_standard").model, air, output="n").value == near(index, abs=6e-10, rel=0)


@pytest.mark.parametrize("t", [q(100, "°C"), q(373.15, "K"), q(212, "°F"), q(100, None)])
@pytest.mark.parametrize("text", ["100*(1 + 0.00385*t)", "100[Ω]*(1 + 0.00385*t)", "0.1[kΩ]*(1 + 0.00385*t)"])
def test_an_empirical_formula_takes_its_input_in_the_stated_unit(text, t):
    model = gs.Model(f"R = {text}\nU = R*I", units={"R": "Ω", "U": "mV"}, empirical={"R": {"t": "°C"}})
    assert gs.budget(model, {"t": t, "I": q(1, "mA")}).value == near(138.5)


def test_an_empirical_formula_keeps_the_factors_that_it_prints():
    model = gs.Model("c = 1000*m/V", units={"c": "mg/L"}, empirical={"c": {"m": "mg", "V": "mL"}})
    assert gs.budget(model, typed("m=0.1 g; V=0.1 L")).value == near(1000)
    with pytest.raises(gs.UnitError, match="`V` is needed in mL"):
        gs.budget(model, typed("m=0.1 g; V=0.1 s"))


@pytest.mark.parametrize(
    ("text", "inputs", "is_due"),
    [
        ("y = 24.4*(a + b)", "a=4 mV; b=0 µV", True),
        ("s = a + c\ny = s - b", "a=4 mV; b=1 µV; c=0 mV", True),
        ("y = a + b", "a=4 widgets; b=1 boxes", True),
        ("y = a - b", "a=40 °C; b=70 °F", True),
        ("y = a + b/1000", "a=4 mV; b=0 µV", False),
        ("y = a + b", "a=4 um; b=1 µm", False),
        ("y = a + b", "a=40 °C; b=0 K", False),
        ("y = a + b", "a=4 dBm; b=1 dB", False),
        ("y = a + b", "a=4 widgets; b=1", False),
    ],
)
def test_an_unchecked_sum_of_different_units(text, inputs, is_due, quiet):
    result = gs.budget(gs.Model(text, check_units=False), typed(inputs))
    assert codes(result) == ({"unchecked-sum"} if is_due else set())


@pytest.mark.parametrize(
    ("unit", "period", "fits"),
    [("rad", 360, False), ("gon", 360, False), ("arcsec", (-180, 180), False), ("deg", math.tau, False),
     ("deg", 180, True), ("deg", 60, True), ("gon", 200, True), ("arcsec", 1_296_000, True), ("rad", 6.283, True)],
)  # fmt: skip
def test_a_period_in_another_unit_than_its_output(unit, period, fits, quiet):
    result = gs.budget(gs.Model("y = a", units={"y": unit}, periods={"y": period}), {"a": q(0.01, "deg")})
    assert ("wrap-around" not in codes(result)) == fits
