import math

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gumsym as gs
from tests.support import codes, example, near
from tests.units.shorthand import evaluate, q


@pytest.mark.parametrize(
    ("text", "a", "b", "value", "unit"),
    [
        ("a + b", q(1, "mm"), q(2, "mm"), 3, "mm"),
        ("a/b", q(6, "V"), q(20, "A"), 0.3, "Ω"),
        ("a/b", q(6, "V"), q(20, "mA"), 300, "Ω"),
        ("a*(1 + b)", q(2, "kg"), q(50, "ppm"), 2.0001, "kg"),
        ("a + b", q(3, "dB"), q(10, "dB"), 13, "dB"),
        ("a + b", q(1, "deg"), q(30, "′"), 1.5, "deg"),
        ("a + b", q(1, "µm"), q(2, "μm"), 3, "µm"),
        ("a + b", q(1, "kΩ"), q(2, "ohm"), 1.002, "kΩ"),
        ("a*b", q(300, "mg/kg"), q(99, "%"), 297, "mg/kg"),
        ("a*b", q(50, "%"), q(50, "%"), 0.25, None),
        ("1/(a*b)", q(10, "kΩ"), q(10, "µF"), 10, "1/s"),
        ("1/(a*b)", q(50, "Hz"), q(10, "µF"), 2000, "Ω"),
        ("a/b", q(10, "mV"), q(20, "deg"), 0.5, "mV/deg"),
        ("a*b", q(180, "mm"), q(10, "deg"), 10 * math.pi, "mm"),
        ("a*b", q(10, "deg"), q(10, "%"), 1, "deg"),
        ("sqrt(a^2 + b^2)", q(3, "deg"), q(4, "deg"), 5, "deg"),
        ("a + b", q(23, "°C"), q(0.1, "°C"), 23.1, "°C"),
        ("(a + b)/2", q(20, "°C"), q(22, "°C"), 21, "°C"),
        ("a + b", q(10, "dBm"), q(3, "dB"), 13, "dBm"),
    ],
)
def test_natural_units(text, a, b, value, unit):
    result = evaluate(text, a=a, b=b)
    assert (result.value, result.unit) == (near(value), unit)


def test_degrees_become_radians_and_sensitivities_have_units():
    result = evaluate("sin(a)", a=q(30, "deg", 1))
    assert (result.value, result.u, result.unit) == (near(0.5), near(0.015115, 1e-4), None)
    assert result.rows[0].sensitivity_unit == "1/deg"


def test_dbm_converts_to_milliwatts():
    for result in (evaluate("a", "mW", a=q(10, "dBm")), q(10, "dBm").to("mW")):
        assert (result.value, result.u) == near((10, 0.23026), 1e-5)


@pytest.mark.parametrize(
    ("text", "inputs", "message"),
    [
        ("a + b", {"a": q(1, "m"), "b": q(1, "s")}, "`a \\+ b`"),
        ("a - 20", {"a": q(21, "°C")}, "constant"),
        ("a*b", {"a": q(21, "°C"), "b": q(1, "m")}, r'\.to\("K"\).*difference'),
        ("exp(a)", {"a": q(1, "m")}, "plain number"),
        ("a", {"a": q(1, "florps")}, "check_units=False"),
        ("a", {"a": q(1, "m²^99²^99")}, "unknown unit"),
        ("a", {"a": q(1, "m**9**9**9")}, "unknown unit"),
    ],
)
def test_what_does_not_fit_is_refused(text, inputs, message):
    with pytest.raises(gs.UnitError, match=message):
        evaluate(text, **inputs)


@pytest.mark.parametrize(("unit", "correction"), [(None, "%"), ("%", None)])
def test_a_factor_100_beside_percent(unit, correction):
    with pytest.warns(gs.GumsymWarning, match="factor-twice"):
        evaluate("100*(m1/m0 - 1) + dW", unit, m1=q(30.5, "g"), m0=q(29, "g"), dW=q(0, correction))


def test_users_own_pint_quantities():
    own = pint.UnitRegistry()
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
    inputs = {
        "L": gs.normal(2, 1e-3, dof=5, unit="m"),
        "a": q(30, "deg"),
        "alpha": q(11, "ppm/K"),
        "dt": q(2, "K"),
        "d": q(5, "um"),
    }
    restated = {name: item.to(unit) for (name, item), unit in zip(inputs.items(), (length, angle, rate, step, length))}
    before, after = gs.budget(model, inputs), gs.budget(model, restated)
    assert (after.value, after.u, after.dof) == near((before.value, before.u, before.dof))
    assert before.value == near(2000 * math.cos(math.pi / 6) * (1 + 22e-6) + 0.005)


@pytest.mark.parametrize(("vapour", "index"), [(0, 1.000271799), (1169.6, 1.000271374)])
def test_the_refractive_index_of_the_line_standard(vapour, index):
    air = {"wavelength": 0.633, "t": 20, "p": 101_325, "p_v": vapour}
    assert gs.budget(example("line_standard").model, air, output="n").value == near(index, abs=6e-10, rel=0)


@pytest.mark.parametrize(
    ("text", "unit", "a"),
    [
        ("Abs(100*(a - 1))", "%", q(9, None)),
        ("1e9*a", "ppb", q(1, None)),
        ("atan(a)*180/pi", None, q(90, "%")),
        ("sin(a/57.29578)", None, q(30, "deg")),
        ("2*pi*a", None, q(60, "rpm")),
    ],
)
def test_other_conversions_by_hand(text, unit, a, quiet):
    assert "factor-twice" in codes(evaluate(text, unit, a=a))


def test_turns_and_hertz():
    for unit, target in (("rpm", "1/min"), ("rpm", "Hz"), ("rad/s", "Hz")):
        with pytest.raises(gs.UnitError, match="2π"):
            q(60, unit).to(target)
    assert evaluate("w/(2*pi)", "Hz", w=q(100 * math.pi, "rad/s")).value == near(50)
    assert evaluate("2*pi*f - w", "rad/s", f=q(1, "kHz"), w=q(1000, "rad/s")).value == near(1000 * (math.tau - 1))
    assert q(60, "rpm").to("rad/s").value == near(math.tau)
    assert evaluate("2*pi*f*t + p", "deg", f=q(50, "Hz"), t=q(5, "ms"), p=q(10, "deg")).value == near(100)


def test_a_logarithm_takes_only_its_own_unit():
    assert evaluate("a + 20*log10(x)", a=q(3, "dB"), x=q(10, None)).value == near(23)
    assert evaluate("a + 10*log10(x)", "dBm", a=q(3, "dB"), x=q(10, None)).value == near(13)
    assert evaluate("log(x)", "Np", x=q(10, None)).value == near(math.log(10))
    for text, unit in (("20*log10(x)", "Np"), ("20*log(x)", "dB")):
        with pytest.raises(gs.UnitError):
            evaluate(text, unit, x=q(10, None))


@pytest.mark.parametrize("length", [q(500, "m"), q(0.5, "km", 1e-4)])
@pytest.mark.parametrize("text", ["a*L + 20*log10(r)", "20*log10(r) + a*L"])
def test_a_logarithm_beside_a_product_in_decibels(text, length):
    assert evaluate(text, a=q(0.2, "dB/km", 1e-3), L=length, r=q(10, None)).value == near(20.1)


@pytest.mark.parametrize(
    ("text", "unit", "inputs", "code"),
    [
        ("100 - a", "%", {"a": q(3, "%")}, "bare-number"),
        ("1 + c*(a - 50)", None, {"a": q(55, "%"), "c": q(1e-6, "1/%", 0)}, "bare-number"),
        ("Piecewise((c, a > 50), (2*c, True))", None, {"a": q(80, "%"), "c": q(1, None)}, "bare-number"),
        ("90 - asin(a)", "deg", {"a": q(0.5, None, 0.01)}, "bare-number"),
        ("360*f*t", "deg", {"f": q(50, "Hz"), "t": q(5, "ms")}, "factor-twice"),
        ("206265*a/b", "arcsec", {"a": q(5, "um"), "b": q(9, "m")}, "factor-twice"),
        ("1e6*a/b", "mg/kg", {"a": q(5, "mg"), "b": q(9, "g")}, "factor-twice"),
        ("1/n", "s", {"n": q(60, "rpm")}, "turn-reading"),
        ("V*n", "L/min", {"V": q(9, "L"), "n": q(60, "rpm")}, "turn-reading"),
        ("n/m", None, {"n": q(60, "rpm"), "m": q(60, "1/min")}, "turn-reading"),
        ("n/(2*pi)", "Hz", {"n": q(60, "rpm")}, None),
        ("sin(n*t)", None, {"n": q(6, "rpm", 0.01), "t": q(1, "s", 0.01)}, None),
        ("(100*a - b)/b + d", None, {"a": q(1, "V"), "b": q(100, "V"), "d": q(0, "%")}, None),
        ("1 - a", None, {"a": q(3, "%")}, None),
    ],
)
def test_units_that_fit_but_perhaps_not_as_meant(text, unit, inputs, code, quiet):
    assert codes(evaluate(text, unit, **inputs)) == {code} - {None}


def test_a_factor_100_before_a_conversion_to_percent(quiet):
    assert codes(evaluate("100*(a - 1)", a=q(1.01, None)).to("%")) == {"factor-twice"}
    assert codes(evaluate("a - 1", a=q(1.01, None)).to("%")) == set()


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("%RH", "%"),
        ("Nm", "J"),
        ("1/kNm", "1/kJ"),
        ("mPas", "cP"),
        ("dB(A)", "dB"),
        ("Torr", "torr"),
        ("g/cm3", "kg/L"),
        ("N/mm2", "MPa"),
        ("m·s⁻²", "N/kg"),
        ("r/min", "rpm"),
    ],
)
def test_units_as_laboratories_write_them(written, meant):
    assert q(3, written).to(meant).value == near(3)


@pytest.mark.parametrize("unit", ["mil", "ppt", "pH", "dBu", "J/mol·K", "W/m K", "W/m^2*K"])
def test_ambiguous_units(unit):
    with pytest.raises(gs.UnitError, match="ambiguous"):
        evaluate("a", a=q(1, unit))


@pytest.mark.parametrize("host", [q(300, "mg/kg"), q(30, "deg"), q(100, None)])
def test_an_effect_in_percent_may_be_relative(host):
    with pytest.raises(gs.UnitError, match="relative="):
        host.plus(gs.rectangular(0, 1, unit="%"))


def test_a_specification_in_pint_quantities():
    own = pint.UnitRegistry()
    given = {"of_reading": 0.1 * own.percent, "of_range": 1e-3, "full_scale": 10, "offset": 2 * own.mV}
    assert gs.accuracy(5, unit="V", **given).half_width == near(0.017)
    with pytest.raises(gs.InputError, match="give unit="):
        gs.accuracy(0, **given)
