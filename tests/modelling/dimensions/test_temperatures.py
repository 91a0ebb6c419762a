"""Each expected value is worked by hand, in kelvins or from the formula's own definition."""

import math

import pytest

import gumsym as gs
from tests.support import codes, near
from tests.units.shorthand import evaluate, q, typed

DOUBT = {"temperature-reading"}
PT100 = "R0=100 Ω; A=3.9083e-3 1/°C; B=-5.775e-7 1/°C^2"
INVERSE = "(-A + sqrt(A^2 - 4*B*(1 - R/R0)))/(2*B)"


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "value"),
    [
        ("a - b", "°F", "a=25 °C; b=21 °C", 7.2),
        ("a - b", "K", "a=25 °C; b=21 °C", 4),
        ("a - b", "°F", "a=25 °C; b=5 K", 68),
        ("a + d", "K", "a=25 °C; d=0.1 °C", 298.25),
        ("a", "K", "a=0 °C", 273.15),
        ("a + d", "K", "a=0.01 °C; d=0 °C", 273.16),
        ("(a + b)/2", "K", "a=20 °C; b=2 °C", 284.15),
        ("a + d", "°C", "a=100 °C; d=0 °F", 100),
        ("d + a", "°C", "a=100 °C; d=0 °F", 100),
        ("a + d", "°F", "a=212 °F; d=0 °C", 212),
        ("a - b", "K", "a=100 °C; b=194 °F", 10),
        ("a - b + d", "mK", "a=100.3 °C; b=100 °C; d=0 °C", 300),
        ("a - b + d", "K", "a=100.3 °C; b=100 °C; d=0 °C", 0.3),
        ("a - b + d", "mK", "a=100.3 °C; b=100 °C; d=0.02 °C", 320),
        ("a - b + d", "mK", "a=0.3 °C; b=0 °C; d=0 °C", 300),
        ("a + d - (b + e)", "K", "a=100.3 °C; b=100 °C; d=0 °C; e=0 °C", 0.3),
        ("a - b - d", "K", "a=100.3 °C; b=100 °C; d=0 °F", 0.3),
        ("L*(1 - a*(t - t0))", "mm", "L=100 mm; a=1e-5 1/K; t=21 °C; t0=20 °C", 99.999),
        ("L*(1 - a*(t - t0))", "mm", "L=100 mm; a=1e-5 1/K; t=21 °C; t0=0 °C", 99.979),
        ("L*(1 - a*(t + d - t0))", "mm", "L=100 mm; a=1e-5 1/K; t=21 °C; d=0.1 °C; t0=20 °C", 99.9989),
        ("L*(1 - a*(t - 20))", "mm", "L=100 mm; a=10 ppm/°C; t=21 °C", 99.999),
        ("L*(1 + a*(20 - t))", "mm", "L=100 mm; a=1e-5 1/K; t=3 °C", 100.017),
        ("L*(1 - a*(t - 68))", "mm", "L=100 mm; a=1e-5 1/K; t=77 °F", 99.995),
        ("L*(1 - a*(t - 20[°C]))", "mm", "L=100 mm; a=1e-5 1/K; t=77 °F", 99.995),
        ("L*(1 - 1e-5[1/K]*(t - 20))", "mm", "L=100 mm; t=21 °C", 99.999),
        ("L + L*a*d", "mm", "L=100 mm; a=1e-5 1/K; d=0 °C", 100),
        ("L + d*L*a", "mm", "L=100 mm; a=1e-5 1/K; d=0.5 °C", 100.0005),
        ("V + s*d", "mV", "V=4 mV; s=40 µV/K; d=0 °C", 4),
        ("m*c*(t2 - t1)", "kJ", "m=2 kg; c=4186 J/(kg*K); t2=30 °C; t1=20 °C", 83.72),
        ("m*c*(t2 - t1)", "kJ", "m=2 kg; c=4186 J/(kg*K); t2=10 °C; t1=0 °C", 83.72),
        ("P/(t2 - t1)", "W/K", "P=20 W; t2=30 °C; t1=20 °C", 2),
        ("s*(t - t0)^2", "ppm", "s=-0.04 ppm/K^2; t=35 °C; t0=25 °C", -4),
        ("Abs(t - t0)", "K", "t=19 °C; t0=23 °C", 4),
        ("log((a - b)/(c - b))", None, "a=80 °C; b=20 °C; c=50 °C", math.log(2)),
        ("R0*(1 + A*t + B*t^2)", "Ω", f"{PT100}; t=100 °C", 138.5055),
        ("R0*(1 + t*(A + B*t))", "Ω", f"{PT100}; t=100 °C", 138.5055),
        ("R0*(1 + A*(t + d) + B*(t + d)^2)", "Ω", f"{PT100}; t=100 °C; d=0 °C", 138.5055),
        ("R0*(1 + A*t + B*t^2 + C*(t - 100)*t^3)", "Ω", f"{PT100}; C=-4.183e-12 1/°C^4; t=-100 °C", 60.25584),
        (INVERSE, "°C", f"{PT100}; R=138.5055 Ω", 100),
        (f"t - {INVERSE}", "mK", f"{PT100}; R=138.5055 Ω; t=100.1 °C", 100),
        ("p/(R*(t + 273.15))", "mol/m3", "p=1e5 Pa; R=8.314 J/(mol*K); t=25 °C", 1e5 / 8.314 / 298.15),
        ("(273.15 + t)/(273.15 + t0)", None, "t=22 °C; t0=20 °C", 295.15 / 293.15),
        ("R*(235 + t2)/(235 + t1)", "Ω", "R=1 Ω; t2=75 °C; t1=2 °C", 310 / 237),
        ("exp(17.62*t/(243.12 + t))", None, "t=20 °C", math.exp(17.62 * 20 / 263.12)),
        ("log((a - 0[°C])/(b - 0[°C]))", None, "a=30 °C; b=2 °C", math.log(15)),
        ("t - 4", "K", "t=20 °C", 16),
        ("C*d", "kJ", "C=10 kJ/°C; d=2.5 °C", 25),
        ("Abs(d)", "K", "d=-0.3 °C", 0.3),
        ("t + C*V - C/C0*d", "°C", "t=1000.5 °C; C=0.077 °C/µV; V=1 µV; C0=0.189 °C/µV; d=0 °C", 1000.577),
        ("t + 273.15[K]", "K", "t=22 °C", 295.15),
        ("T - 273.15", "°C", "T=300 K", 26.85),
        ("t + 459.67", "K", "t=32 °F", 273.15),
        ("Piecewise((a, t < 0), (b, t < 100), (c, True))", "V", "t=50 °C; a=1 V; b=2 V; c=3 V", 2),
        ("Max(t, 20)", "K", "t=50 °C", 323.15),
        ("t - V/S", "mK", "t=100.1 °C; V=4100 µV; S=41 µV/°C", 100),
        ("V/S - t", "mK", "t=100.1 °C; V=4100 µV; S=41 µV/°C", -100),
        ("V/S + t", "K", "t=20 °C; V=4100 µV; S=41 µV/°C", 393.15),
        ("a + b", "°C", "a=298 K; b=500 mK", 25.35),
        ("a + b", "°C", "a=20.5 °C; b=120 mK", 20.62),
    ],
)
def test_ordinary_forms_are_right_and_quiet(text, unit, inputs, value):
    assert evaluate(text, unit, **typed(inputs)).value == near(value, 1e-8)


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "taken", "other"),
    [
        ("p/(R*t)", "mol/m3", "p=1e5 Pa; R=8.314 J/(mol*K); t=25 °C", 1e5 / 8.314 / 298.15, 1e5 / 8.314 / 25),
        ("n*R*t/V", "Pa", "n=1 mol; R=8.314 J/(mol*K); t=0 °C; V=1 m3", 8.314 * 273.15, 0),
        ("n*R*t/V", "Pa", "n=1 mol; R=8.314 J/(mol*°C); t=25 °C; V=1 m3", 8.314 * 298.15, 8.314 * 25),
        ("p/(R*t)", "mol/m3", "p=1e5 Pa; R=8.314 J/(mol*K); t=0 °C", 1e5 / 8.314 / 273.15, 273.15),
        ("rho*R*t", "Pa", "rho=1 kg/m3; R=287 J/(kg*K); t=0 °C", 287 * 273.15, 0),
        ("sqrt(1.4*R*t)", "m/s", "R=287 J/(kg*K); t=20 °C", (1.4 * 287 * 293.15) ** 0.5, (1.4 * 287 * 20) ** 0.5),
        ("exp(-B/t)", None, "B=100 K; t=50 °C", math.exp(-100 / 323.15), math.exp(-2)),
        ("s*t^4", "W/m2", "s=5.67e-8 W/(m^2*K^4); t=25 °C", 5.67e-8 * 298.15**4, 5.67e-8 * 25**4),
        ("V*t/T0", "L", "V=1 L; t=25 °C; T0=273.15 K", 298.15 / 273.15, 25 / 273.15),
        ("V*t/t0", "L", "V=1 L; t=77 °F; t0=20 °C", 298.15 / 293.15, 77 / 1.8 / 20),
        ("R0*(1 + A*t)", "Ω", "R0=100 Ω; A=0.00385 1/K; t=100 °C", 138.5, 100 + 0.385 * 373.15),
        ("n*R*(t - d)", "J", "n=1 mol; R=8.314 J/(mol*K); t=25 °C; d=0 °C", 8.314 * 25, 8.314 * 298.15),
        ("R0*(1 + A*T)", "Ω", "R0=100 Ω; A=0.00385 1/°C; T=373.15 K", 100 + 0.385 * 373.15, 100),
        ("t - d", "K", "t=25 °C; d=0.2 °C", 24.8, 297.95),
        ("t - d", "mK", "t=25 °C; d=0.2 °C", 24800, 297950),
        ("t - d + e", "K", "t=25 °C; d=0 °C; e=0 °C", 298.15, 25),
        ("a - b", "°C", "a=298 K; b=294 K", 4, -269.15),
        ("P*R", "°C", "P=2 W; R=150 K/W", 26.85, 300),
        ("a - T", "°C", "a=-190 °C; T=77 K", -267, -196.15),
        ("a - b", "°F", "a=50 °F; b=0 °C", 18, 0),
        (INVERSE, "K", f"{PT100}; R=138.5055 Ω", 100, 373.15),
    ],
)
def test_a_true_ambiguity_is_loud_and_gives_the_other_number(text, unit, inputs, taken, other, quiet):
    result = evaluate(text, unit, **typed(inputs))
    assert (result.value, codes(result)) == (near(taken, 1e-8), DOUBT)
    assert f" {other:.6g}" in result.notices[0].message


def test_the_advice_on_a_product_leads_to_each_number_that_it_states():
    given = typed("R0=100 Ω; A=0.00385 1/K; t=100 °C")
    assert evaluate("R0*(1 + A*(t - 0[°C]))", **given).value == near(138.5)
    assert evaluate("R0*(1 + A*t)", **given | {"t": given["t"].to("K")}).value == near(100 + 0.385 * 373.15)


@pytest.mark.parametrize(
    ("text", "inputs"),
    [
        ("t - (T + d)", "t=23 °C; T=296.15 K; d=0 K"),
        ("t - (T - d)", "t=23 °C; T=296.15 K; d=0.5 K"),
        ("t - W*T", "t=23 °C; W=1.08; T=273.16 K"),
        ("T + d", "T=4.2 K; d=0.1 °C"),
        ("t - T", "t=-252.8 °C; T=20.3 K"),
        ("R0*(1 + A*t)", "R0=100 Ω; A=0.00385 1/°C; t=212 °F"),
        ("a + b", "a=100 °C; b=50 °F"),
    ],
)
def test_scales_that_are_mixed_in_a_doubtful_way(text, inputs, quiet):
    assert codes(evaluate(text, **typed(inputs))) == DOUBT


@pytest.mark.parametrize("unit", ["K", "mK", "°F", "°C", "delta_degC"])
@pytest.mark.parametrize(
    ("text", "inputs"),
    [
        ("a - b + d", "a=100.3 °C; b=100 °C; d=0 °C"),
        ("a - b", "a=25 °C; b=0.2 °C"),
        ("a - b", "a=25 °C; b=21 °C"),
        ("a - b + d", "a=25 °C; b=0 °C; d=0 °C"),
        ("a + b", "a=25 °C; b=0.2 °C"),
        ("a - b + d", "a=295 K; b=293 K; d=0 K"),
        ("a*b", "a=2 W; b=150 K/W"),
    ],
)
def test_a_conversion_afterwards_agrees_with_one_in_the_model(text, inputs, unit, quiet):
    within, after = evaluate(text, unit, **typed(inputs)), evaluate(text, **typed(inputs)).to(unit)
    assert (after.value, after.u, codes(after)) == (near(within.value), near(within.u), codes(within))


def test_a_difference_stays_one_through_conversions_and_into_the_next_model():
    error = evaluate("a - b + d", **typed("a=100.3 °C; b=100 °C; d=0 °C"))
    assert error.unit == "°C"
    assert error.to("K").to("°F").to("mK").to("°C").value == near(0.3)
    assert evaluate("s*e", "µV", s=q(40, "µV/K"), e=error).value == near(12)


def test_a_thermocouple_gives_a_temperature():
    result = evaluate("E/S", "degC", E=q(1, "mV"), S=q(40, "µV/°C"))
    with pytest.warns(gs.GumsymWarning, match="temperature-reading"):
        assert (result.value, result.to("K").value) == near((25, 298.15))


def test_later_equations_see_an_intermediate_in_its_own_unit():
    inputs = typed("t=25 °C; t0=20 °C; c=2 mm/K")
    assert gs.budget(gs.Model("d = t - t0\ny = c*d", units={"d": "delta_degC"}), inputs).value == near(10)
    assert gs.budget(gs.Model("T = (t + t0)/2\ny = c*T", units={"T": "K"}), inputs).value == near(2 * 295.65)


@pytest.mark.parametrize(("correction", "empirical"), [("d + d", None), ("0.002*t", {"e": {"t": "°C"}})])
def test_a_computed_correction_in_celsius_is_not_taken_for_a_temperature(correction, empirical, quiet):
    def corrected(sign):
        model = gs.Model(f"e = {correction}\ny = t {sign} e", units={"e": "°C", "y": "K"}, empirical=empirical)
        return gs.budget(model, typed("t=100 °C" if empirical else "t=100 °C; d=0.1 °C"))

    assert (corrected("+").value, codes(corrected("+"))) == (near(373.35), set())
    assert codes(corrected("-")) == DOUBT


def test_callendar_van_dusen_solved_for_the_temperature():
    model = gs.Model("R = R0*(1 + A*t + B*t^2)", solve_for={"t": 50}, units={"t": "°C"})
    assert gs.budget(model, typed(f"{PT100}; R=138.5055 Ω")).to("K").value == near(373.15)


@pytest.mark.parametrize(
    ("equation", "unit", "given"), [("2*t = a + c", "K", "°C"), ("2*t = a + c", "°C", "K"), ("t - a = c", "K", "°C")]
)
def test_an_implicit_equation_does_not_mix_scales(equation, unit, given):
    model = gs.Model(equation, solve_for={"t": 1}, units={"t": unit})
    with pytest.raises(gs.UnitError, match="mixes temperatures"):
        gs.budget(model, {"a": q(20, given), "c": q(30, given)})


@pytest.mark.parametrize("text", ["9/5*t + 32", "2*t", "R*(1 + 0.00385*t)", "R*(1 - 11.5e-6*(t - 20))", "exp(-50/t)"])
@pytest.mark.parametrize("t", [25, 2])
def test_constants_with_hidden_units_are_sent_to_empirical(text, t, quiet):
    with pytest.raises(gs.UnitError, match="empirical="):
        evaluate(text, t=q(t, "°C"), **({"R": q(100, "Ω")} if "R" in text else {}))


def test_a_sweep_does_not_take_a_swept_zero_for_a_correction(quiet):
    model = gs.Model("y = L*a*t", units={"y": "mm"})
    rows = gs.sweep(model, typed("L=100 mm; a=1e-5 1/K; t=0 °C"), {"t": [0, 100]})
    assert "temperature-reading" in codes(rows)
