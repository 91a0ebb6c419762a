import math

import pytest
from scipy import stats

import gumsym as gs
from tests.support import near


@pytest.mark.parametrize(
    ("text", "value", "u", "unit"),
    [
        ("m_S = 100,021 47(35) g", 100.02147, 0.00035, "g"),  # the forms of GUM 7.2.2
        ("m_S = 100,021 47(0,000 35) g", 100.02147, 0.00035, "g"),
        ("m_S = 100.021 47 g, u_c = 0.35 mg", 100.02147, 0.00035, "g"),
        ("(100.021 47 ± 0.000 79) g, k = 2.26", 100.02147, 0.00079 / 2.26, "g"),
        ("−57.3(15) mV", -57.3, 1.5, "mV"),
        ("6.674 30(15) × 10⁻¹¹ m^3/(kg*s^2)", 6.6743e-11, 1.5e-15, "m^3/(kg*s^2)"),
        ("1.23(10)e4", 12300, 1000, None),
        ("3000(12) 1/min", 3000, 12, "1/min"),
        ("12.3 +/- 0.5 mm, k=2", 12.3, 0.25, "mm"),
        ("45 ± 2 %, k = 2", 45, 1, "%"),
        ("45 % ± 2 % of the value, k = 2", 45, 0.45, "%"),
        ("10000.025 g ± 59 mg, k = 2", 10000.025, 0.0295, "g"),
        ("10 V ± 5.9 ppm, k = 2", 10, 29.5e-6, "V"),
        ("20.00 °C, U = 50 mK, k = 2", 20, 0.025, "°C"),
        ("(5,0 ± 1,96) %; P = 0,95", 5, 1.96 / stats.norm.ppf(0.975), "%"),
        ("63°26′06.0″ ± 2.4″, k = 2", 63.435, 1.2 / 3600, "deg"),
        ("y = 5.0 V, interval [3.0, 8.0] V, k = 2", 5, 1.25, "V"),
        ("y = 1.00 V, u = 0.20 V, 95 % interval [0.61, 1.39] V", 1, 0.2, "V"),
        ("mS = 100,021 47 g with uc = 0,35 mg", 100.02147, 0.00035, "g"),
        ("299792458 m/s", 299792458, 0, "m/s"),
    ],
)
def test_the_forms_of_a_statement(text, value, u, unit):
    read = gs.parse(text)
    assert (read.value, read.u) == near((value, u))
    assert read.unit == unit


def test_the_name_is_the_label():
    assert gs.parse("R_x = 1.0(1) Ω").label == "R_x"


def test_k_with_its_p_gives_the_dof():
    assert stats.t.ppf(0.975, gs.parse("1 ± 1, k = 2.23, p = 95 %").dof) == near(2.23, 1e-8)
    assert gs.parse("1 ± 1, k = 2, p = 95 %").dof == gs.parse("1 ± 1, k = 1.65, p = 95 %").dof == math.inf
    assert gs.parse("1 ± 1", p=0.95, dof=5).u == near(1 / stats.t.ppf(0.975, 5))
    assert gs.parse("1.0(2), dof = 7").dof == 7


@pytest.mark.parametrize("decimal", ".,")
@pytest.mark.parametrize("form", ["plus-minus", "concise"])
@pytest.mark.parametrize(
    ("value", "u"), [(254.26, 0.2), (-1.2345e-7, 3e-10), (1.2345e9, 4e6), (0, 12), (123456.7, 1.5)]
)
@pytest.mark.parametrize("unit", [None, "mV", "1/min"])
def test_what_a_budget_states_reads_back(decimal, form, value, u, unit):
    result = gs.budget("y = x", {"x": gs.normal(value, u, dof=9, unit=unit)})
    read = gs.parse(result.statement(form=form, decimal=decimal, digits=3))
    assert abs(read.value - value) < u / 50
    assert (read.u, read.unit) == (near(u, 0.01), unit)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("254.26 ± 0.46", {}, "standard or an expanded"),
        ("254.26(46)", {"k": 2}, "neither k nor p"),
        ("1 ± 1, k = 2", {"k": 3}, "states 2"),
        ("1,234.5(6)", {}, "thousands"),
        ("1 ± 1, roughly", {}, "roughly"),
        ("about five", {}, "expected a statement"),
        ("1 ± -1", {"k": 1}, "negative"),
        ("mean = 5.0 (-1.0 / +2.0) deg", {}, "unequal sides"),
        ("1" * 2000, {}, "1,000 characters"),
        (5, {}, "takes text"),
    ],
)
def test_what_is_ambiguous_is_refused(text, options, message):
    with pytest.raises(gs.InputError, match=message):
        gs.parse(text, **options)


@pytest.mark.parametrize("text", ["5 mg/kg ± 0.2 ppm", "5 mg/L ± 0.2 ppm", "500 ppm, U = 20 ppb", "-30 dBm ± 1 %"])
def test_a_part_that_may_be_an_amount_is_refused(text):
    with pytest.raises(gs.UnitError, match="two meanings"):
        gs.parse(text, k=2)


@pytest.mark.parametrize("unit", ["mg/kg", "mg/L", "kg/m^3"])
def test_a_content_stated_in_ppm_of_itself_is_read_back(unit):
    assert gs.parse(gs.normal(5, 1e-4, unit=unit).statement(u_unit="ppm"), k=1).u == near(1e-4)
