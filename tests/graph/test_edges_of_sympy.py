"""SymPy's functions and objects where they have no value, no slope or no formula."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy import special
from sympy.physics import units

import gumsym as gs
from tests.support import near, refusals

x, a, k = sp.symbols("x a k")
pytestmark = pytest.mark.usefixtures("quiet")


@refusals(
    {
        "`1/x` has no finite real value": lambda: gs.budget(sp.Si(1 / x), {x: 0}),
        "`zeta(x)` has no finite real value": lambda: gs.budget(sp.zeta(x), {x: 1}),
        "`totient(x)` has no finite real value": lambda: gs.budget(sp.totient(x), {x: 2.5}),
        "SymPy has no formula for it": lambda: gs.budget(sp.polylog(a, x), {a: gs.normal(2, 0.1), x: 0.5}),
        "`log(-1)` has no finite": lambda: gs.budget(sp.log(-1, evaluate=False) * x, {x: gs.normal("1 m", "1 mm")}),
        "`exp(a)` has no finite": lambda: gs.budget("y = x^exp(a)", {a: gs.normal(1e7, 1), x: 1}),
        "the matrix M stands where a number is needed": lambda: gs.Model(sp.sin(sp.MatrixSymbol("M", 2, 2))),
        "finds no closed form": lambda: gs.Model(sp.Sum(sp.Abs(x - k) / k**3, (k, 1, sp.oo))),
        "20,000 entries, got 200 by 200": lambda: gs.Model(sp.Trace(sp.MatrixSymbol("M", 200, 200))),
        "may have 30 rows, got 31": lambda: gs.Model(sp.Determinant(sp.MatrixSymbol("M", 31, 31))),
        "bit does not convert to base units": lambda: gs.Model(x * units.bit),
    }
)
def test_what_is_refused(words, call):
    with pytest.raises(gs.GumsymError, match=words):
        call()


def test_an_argument_beyond_floats_fails_only_its_row():
    rows = gs.sweep(sp.Si(sp.exp(x)), {x: gs.normal(1, 0.01)}, {x: [1, 800]})
    assert (rows.value[0], rows.valid.tolist()) == (near(special.sici(math.e)[0]), [True, False])


@pytest.mark.parametrize(("function", "far"), [(sp.airyai, 120), (sp.erfc, 30)])
def test_a_special_function_that_underflows_in_one_row(function, far):
    rows = gs.sweep(function(x) * sp.exp(600), {x: gs.normal(1, 1e-6)}, {x: [1, far]})
    exact = getattr(mpmath, function.__name__)
    assert rows.value.tolist() == near([float(exact(at) * mpmath.exp(600)) for at in (1, far)])


def test_a_vast_power_is_not_worked_out_in_whole_numbers():
    slope = gs.Model("y = (3*x)^100000").sensitivities()["x"]
    assert float(slope.subs(x, sp.Rational(1, 3))) == near(300_000)


def test_a_large_determinant_from_an_archive_has_numbers_and_no_formula(tmp_path):
    gs.save(gs.Model(sp.Determinant(sp.MatrixSymbol("M", 5, 5))), tmp_path / "model.json")
    model, entries = gs.load(tmp_path / "model.json"), (2 * np.eye(5)).astype(object)
    entries[0, 0] = gs.normal(2, 0.1)
    found = gs.budget(model, {"M": entries})
    assert (found.value, found.u, model._repr_latex_()) == (near(32), near(1.6), None)
    gs.report(found, tmp_path / "r.txt")
    assert "too large to write out" in (tmp_path / "r.txt").read_text("utf-8")


@pytest.mark.parametrize("slope", [lambda *_: sp.Function("g")(x), lambda *_: sp.S("1/")], ids=["unknown", "failing"])
def test_a_function_of_ones_own_whose_slope_cannot_be_used(slope):
    methods = {"_eval_evalf": lambda self, precision: self.args[0].evalf(precision), "fdiff": slope}
    with pytest.raises(gs.EvaluationError, match="SymPy has no formula for it"):
        gs.budget(type("Own", (sp.Function,), methods)(x), {x: gs.normal(1, 0.1)})


def test_a_constant_whose_series_does_not_converge_in_sympy():
    with pytest.raises(gs.ModelError, match="cannot be written out: .*converges too slowly"):
        gs.Model("y = x*besselj(1e9, 1e9)").sensitivities()
