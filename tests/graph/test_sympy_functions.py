"""Whatever SymPy can differentiate and evaluate may stand in a model."""

import decimal
import math
from contextlib import suppress
from itertools import product

import pytest
import sympy as sp
from scipy import special
from sympy.physics import units

import gumsym as gs
from tests.support import codes, near

x = sp.Symbol("x", real=True)
TRIED = (sp.Rational(37, 100), sp.Rational(17, 10))
LEADING = ((), (2,), (3, 1), (3, 1, 2))  # orders and parameters
OWN_LIST = [f for f in vars(sp.functions).values() if isinstance(f, type) and issubclass(f, sp.Function)]


def usable(function):
    """A call of the function that SymPy can evaluate and differentiate, with the point and the two figures."""
    for leading, at in product([(sp.Rational(1, 5),)] if function is sp.elliptic_pi else LEADING, TRIED):
        with suppress(Exception):  # SymPy refuses a wrong call in many ways
            call = function(*leading, x)
            derivative = call.diff(x)
            if call.has(x) and not derivative.has(sp.Derivative):
                value, slope = (float(e.subs(x, at).evalf(20)) for e in (call, derivative))
                if math.isfinite(value + slope):
                    return call, float(at), value, slope
    return None


@pytest.mark.usefixtures("quiet")
def test_sympys_own_list_of_functions():
    cases = [case for case in map(usable, OWN_LIST) if case]
    assert len(cases) > 90
    for call, at, value, slope in cases:
        result = gs.budget(call, {x: gs.normal(at, 1e-6)})
        assert (result.value, result.sensitivities["x"]) == near((value, slope), 1e-9, 1e-14), call
        assert gs.sweep(call, {x: gs.normal(at, 1e-6)}, {x: [at, at]}).value == near([value] * 2, 1e-9, 1e-14), call


@pytest.mark.parametrize(
    ("call", "at", "value", "slope"),
    [
        (sp.hyper([1, 1], [2], x), 0.5, 2 * math.log(2), 4 - 4 * math.log(2)),
        (sp.meijerg([[], []], [[0], []], x), 0.5, math.exp(-0.5), -math.exp(-0.5)),
        (sp.SingularityFunction(x, 1, 2), 3, 4, 4),
        (sp.erfcinv(x), special.erfc(10), 10, -(math.pi**0.5) / 2 * math.exp(100)),
        (sp.LambertW(x), 0, 0, 1),
        (sp.elliptic_k(x), 0, math.pi / 2, math.pi / 8),
        (sp.sinc(x) + x, 0, 1, 1),
        (sp.besselk(0, x) * sp.exp(x), 705, special.k0e(705), special.k0e(705) - special.k1e(705)),
    ],
    ids=str,
)
def test_awkward_functions_and_places(call, at, value, slope, tmp_path):
    given = {x: gs.normal(at, 1e-6 * (at or 1))}
    result = gs.budget(call, given)
    assert (result.value, result.sensitivities["x"]) == near((value, slope), 1e-8)
    gs.save(result.model, tmp_path / "m.json")
    assert gs.budget(gs.load(tmp_path / "m.json"), given).u == result.u


def test_the_imaginary_part_of_a_complex_value_is_not_taken_for_zero():
    with pytest.raises(gs.EvaluationError, match="acosh"):
        gs.budget(x + sp.im(sp.acosh(x)), {x: gs.normal(0.5, 0.01)})


@pytest.mark.usefixtures("quiet")
@pytest.mark.parametrize(
    ("assumption", "value"), [("positive", -1), ("negative", 1), ("nonnegative", -1), ("integer", 1.5), ("even", 3)]
)
def test_an_estimate_against_an_assumption(assumption, value):
    a = sp.Symbol("a", **{assumption: True})
    (notice,) = gs.budget(a * x, {a: value, x: gs.normal(1, 0.1)}).notices
    assert (notice.code, notice.inputs) == ("assumption", ("a",))
    assert f"{assumption}=True" in notice.message


@pytest.mark.usefixtures("quiet")
def test_assumptions_on_an_intermediate():
    d, y = sp.symbols("d y", positive=True)
    model = gs.Model([sp.Eq(d, x - 1), sp.Eq(y, sp.Abs(d))])
    assert codes(gs.budget(model, {x: gs.normal(0, 0.1)})) == {"assumption"}
    assert not codes(gs.budget(model, {x: gs.normal(3, 0.1)}))


def test_sympys_units_and_constants():
    model = gs.Model({"E": units.planck * units.speed_of_light / (x + 2 * units.nanometer)}, units={"E": "eV"})
    assert gs.budget(model, {x: gs.normal(0.498, 1e-4, unit="µm")}).value == near(1239.841984 / 500, 1e-9)
    tilt = gs.budget(sp.sin(x + 10 * units.degree), {x: gs.normal(20, 0.1, unit="deg")})
    assert tilt.value == near(0.5)
    with pytest.raises(gs.UnitError):
        gs.budget(x + units.second, {x: gs.normal(1, 0.1, unit="m")})


def test_the_hosts_settings_change_nothing():
    expression = sp.Si(x) + sp.Sum(x ** sp.Symbol("i"), (sp.Symbol("i"), 1, 2))
    with sp.evaluate(False), decimal.localcontext(prec=3, traps=[decimal.Inexact, decimal.FloatOperation]):
        text = gs.Model("y = -1.23456789*x^2.125")
        results = [gs.budget(model, {"x": gs.normal(1, 0.001)}) for model in (text, expression)]
        formula = text.sensitivities()["x"]
    assert [r.sensitivities["x"] for r in results] == near([-1.23456789 * 2.125, math.sin(1) + 3])
    assert float(formula.subs("x", 1)) == near(-1.23456789 * 2.125)
