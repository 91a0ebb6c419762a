import math

import numpy as np
import pytest
import sympy as sp
from scipy import special

import gumsym as gs
from tests.support import codes, near

a, b, s, t = sp.symbols("a b s t")


@pytest.mark.parametrize(
    ("integral", "at", "value", "slope"),
    [
        (sp.Integral(sp.exp(-(t**2)), (t, 0, a)), 0.7, math.erf(0.7) * math.pi**0.5 / 2, math.exp(-0.49)),
        (sp.Integral(t, (t, a, 2 * a)), 3, 13.5, 9),
        (sp.Integral(sp.exp(-a * t), (t, 0, sp.oo)), 2e6, 0.5e-6, -0.25e-12),
        (sp.Integral(sp.exp(-t), (t, sp.oo, a)), 1, -1 / math.e, 1 / math.e),
        (sp.Integral(sp.exp(t), (t, -sp.oo, a)), 1, math.e, math.e),
        (sp.Integral(sp.exp(-a * t**2), (t, -sp.oo, sp.oo)), 1, math.pi**0.5, -(math.pi**0.5) / 2),
        (sp.Integral(t**3 / (sp.exp(t / a) - 1), (t, 0, sp.oo)), 1, math.pi**4 / 15, 4 * math.pi**4 / 15),
        (sp.Integral(1 / sp.sqrt(a - t), (t, 0, a)), 4, 4, 0.5),
        (sp.Integral(sp.sin(t) / t, (t, -a, a)), 2, 2 * special.sici(2)[0], math.sin(2)),
        (sp.Integral(s * t, (s, 0, t), (t, 0, a)), 2, 2, 4),
        (sp.Derivative(sp.Integral(sp.cos(t * t), (t, 0, a)), a), 1, math.cos(1), -2 * math.sin(1)),
        (sp.Integral(t * t * sp.DiracDelta(t - a) + 1, (t, 0, 5)), 2, 9, 4),
        (sp.Derivative(sp.sin(a), (a, 2)), 1, -math.sin(1), -math.cos(1)),
        (sp.Subs(sp.Derivative(t**3, t), t, a), 2, 12, 12),
    ],
    ids=str,
)
def test_closed_forms(integral, at, value, slope, tmp_path):
    result = gs.budget(integral, {a: gs.normal(at, at / 1000)})
    assert (result.value, result.sensitivities["a"]) == near((value, slope), 1e-7)
    gs.save(result.model, tmp_path / "m.json")
    assert gs.budget(gs.load(tmp_path / "m.json"), {a: gs.normal(at, at / 1000)}).u == result.u


def test_the_coefficient_of_an_integral_is_an_integral():
    (slope,) = gs.Model(sp.Integral(sp.exp(-a * t), (t, 0, 1))).sensitivities().values()
    assert float(slope.subs(a, 1)) == near(2 / math.e - 1)


def test_rows_and_trials_of_an_integral():
    model = a + sp.Integral(sp.exp(-((t - a) ** 2) * 10**4), (t, 0, 1))  # a peak that coarse steps miss
    rows = np.array([0.3, 0.41, 0.6])
    assert gs.sweep(model, {a: gs.normal(0.4, 0.01)}, {a: rows}).value - rows == near([math.pi**0.5 / 100] * 3)
    line = sp.Integral(2 * t, (t, 0, a))
    assert gs.monte_carlo(line, {a: gs.normal(3, 0.1)}, trials=4000, rng=1).u == near(0.6, 0.04)


@pytest.mark.usefixtures("quiet")
@pytest.mark.parametrize(
    "integral",
    [
        sp.Integral(a / t, (t, 0, 1)),
        a + sp.Integral(sp.exp(-((t - 10**6) ** 2)), (t, 0, 3 * 10**6)),
        sp.Integral(a / (1 + t), (t, 0, sp.oo)),
        sp.Integral(sp.sin(a * t) / t, (t, 0, sp.oo)),
        sp.Integral(sp.Heaviside(t - a), (t, 0, 1)),
        sp.Integral(a * sp.exp(-((t - 10**6) ** 2)), (t, -sp.oo, sp.oo)),
    ],
    ids=str,
)
def test_an_integral_that_does_not_converge_says_so(integral):
    assert "quadrature" in codes(gs.budget(integral, {a: gs.normal(0.4, 0.001)}))


def test_an_integrand_outside_its_domain_has_no_integral():
    with pytest.raises(gs.EvaluationError, match="Integral"):
        gs.budget(sp.Integral(sp.sqrt(t), (t, -1, a)), {a: gs.normal(1, 0.01)})


def test_an_integral_in_a_branch_that_is_not_taken_raises_no_doubt():
    closed = sp.integrate(sp.exp(-a * t), (t, 0, sp.oo))
    assert gs.budget(closed, {a: gs.normal(2, 0.01)}).u == near(0.0025)


def test_units_pass_through_integrals_and_derivatives():
    inputs = {a: gs.normal(2, 0.01, unit="m/s^2"), b: gs.constant(3000, unit="ms")}
    distance = gs.budget(gs.Model({"L": sp.Integral(a * t, (t, 0, b))}, units={"L": "m"}), inputs)
    speed = gs.budget(gs.Model({"v": sp.Derivative(a * b**2 / 2, b)}, units={"v": "m/s"}), inputs)
    assert (distance.value, distance.u, speed.value, speed.u) == near((9, 0.045, 6, 0.03))


def test_a_derivative_sees_through_other_equations():
    model = gs.Model(["R = 100 + 0.4*t + 0.001*t^2", sp.Eq(s, sp.Derivative(sp.Symbol("R"), t))])
    assert gs.budget(model, {t: gs.normal(50, 1)}).value == near(0.5)
    implicit = gs.Model(["b^3 = t", sp.Eq(s, sp.Derivative(b, t))], solve_for={"b": 1})
    assert gs.budget(implicit, {t: gs.normal(8, 0.01)}).value == near(1 / 12)


def test_a_derivative_per_degree_celsius():
    text = "R = 100 + 0.4*t + 0.001*t^2"
    equations = [text, sp.Eq(s, sp.Derivative(sp.Symbol("R"), t))]
    model = gs.Model(equations, units={"R": "Ω", "s": "Ω/K"}, empirical={"R": {"t": "°C"}})
    for given in (gs.normal(50, 1, unit="°C"), gs.normal(323.15, 1, unit="K")):
        assert np.isclose(gs.budget(model, {t: given}).value, 0.5)


@pytest.mark.parametrize(
    ("integral", "unit", "milliseconds"),
    [
        (sp.Integral(sp.exp(-t / a), (t, 0, sp.oo)), "µs", 0.004),
        (sp.Integral(sp.exp(-t * a), (t, 0, sp.oo)), "1/s", 250),
        (sp.Integral(sp.exp(-(t**2) * a), (t, -sp.oo, sp.oo)), "1/s^2", 500 * math.pi**0.5),
        (sp.Integral(sp.exp(-t / a), (t, a, sp.oo)), "s", 4000 / math.e),
    ],
    ids=str,
)
def test_the_integrand_gives_an_infinite_range_its_unit(integral, unit, milliseconds):
    result = gs.budget(gs.Model({"T": integral}, units={"T": "ms"}), {a: gs.normal(4, 0.001, unit=unit)})
    assert result.value == near(milliseconds)


@pytest.mark.parametrize(("defined", "expected"), [(sp.Integer(2), 9), (a, 9), (a**2, 9)])
def test_a_derivative_in_an_intermediate_holds_its_equals_fixed(defined, expected):
    found = gs.budget({s: defined, "y": sp.Derivative(s * a**2, s)}, {a: gs.normal(3, 0.01)})
    assert (found.value, found.u) == near((expected, 0.06))


def test_a_derivative_in_an_empirical_equation():
    options, inputs = {"empirical": {"y": {"a": "cm"}}, "units": {"y": "cm"}}, {a: gs.normal(2, 0.1, unit="m")}
    assert gs.budget(gs.Model(sp.Derivative(a**2, a), **options), inputs).value == near(400)
    with pytest.raises(gs.ModelError, match="a Derivative cannot see through 's'"):
        gs.budget(gs.Model({s: a**2, "y": sp.Derivative(s, a)}, **options), inputs)


def test_a_derivative_is_written_out_again_from_an_archive(tmp_path):
    gs.save(gs.Model(sp.Derivative(a**2 * b, a)), tmp_path / "model.json")
    assert gs.load(tmp_path / "model.json").equations[0].rhs == sp.Derivative(a**2 * b, a)


def test_a_finite_integral_beside_an_infinite_one_whose_variable_has_a_unit():
    both = sp.Integral(sp.exp(-t / a), (t, 0, sp.oo)) + sp.Integral(t / b, (t, 0, a))
    found = gs.budget(both, {a: gs.normal("2 s", "0.01 s"), b: "1 s"})
    assert (found.value, found.u, found.unit) == (near(4), near(0.03), "s")
