"""Random models in each form that a model can take, on correlated inputs with finite dof, against GTC."""

import math
import pickle
import random

import GTC
import numpy as np
import pytest
import sympy as sp

import gumsym as gs

NAMES = "abcd"
STEPS = ["sin({})", "exp({}/9)", "sqrt({}**2 + 1)", "({} + {})", "({} - {})", "({}*{})", "({}/({}**2 + 1))"]
t = sp.Symbol("t")


def random_text(rng, depth):
    if not depth:
        return rng.choice(NAMES)
    return rng.choice(STEPS).format(random_text(rng, depth - 1), random_text(rng, depth - 1))


def function_of(text, library):
    return eval(f"lambda a, b, c, d: {text}", {name: getattr(library, name) for name in ("sin", "exp", "sqrt")})


def both_inputs(rng):
    columns = [[rng.gauss(mean, 0.002) for _ in range(5)] for mean in (1.2, 0.7)]
    pair = gs.correlate({"c": gs.normal(0.9, 0.002), "d": gs.normal(1.6, 0.003)}, {("c", "d"): -0.6})
    c, d = GTC.ureal(0.9, 0.002, independent=False), GTC.ureal(1.6, 0.003, independent=False)
    GTC.set_correlation(-0.6, c, d)
    return {**gs.simultaneous(dict(zip("ab", columns))), **pair}, [*GTC.type_a.multi_estimate_real(columns), c, d]


def holding(text, inputs):
    function, (a, *held) = function_of(text, np), inputs.values()
    return gs.budget(gs.Model("y = f(a)", functions={"f": lambda x: function(x, *held)}), {"a": a})


def implicit(text, inputs):
    functions = {"f": lambda x: math.asinh(x) + x}
    return gs.budget(gs.Model(f"f(y) = f({text})", solve_for={"y": 0}, functions=functions), inputs)


def through_a_table(text, inputs):
    return gs.interpolation([-99, 0, 50, 99], [-99, 0, 50, 99], kind="cubic")(function_of(text, np)(**inputs))


FORMS = {
    "arithmetic": lambda text, inputs: pickle.loads(pickle.dumps(function_of(text, np)(**inputs))),
    "traced": lambda text, inputs: gs.budget(function_of(text, np), inputs),
    "black box": lambda text, inputs: gs.budget(function_of(text, math), inputs),
    "vector": lambda text, inputs: gs.budget(lambda X: function_of(text, np)(*X), {"X": [*inputs.values()]}),
    "integral": lambda text, inputs: gs.budget(sp.Integral(sp.sympify(text) * sp.exp(-t), (t, 0, sp.oo)), inputs),
    "held": holding,
    "implicit": implicit,
    "table": through_a_table,
}


@pytest.mark.filterwarnings("ignore::gumsym.GumsymWarning")  # a random part may cancel, or be level
@pytest.mark.parametrize("form", FORMS)
def test_value_u_dof_and_correlation(form):
    rng = random.Random(form)
    for _ in range(3):
        text, (ours, theirs) = f"{random_text(rng, 3)} + (a + b*c - d)/7", both_inputs(rng)
        found, expected = FORMS[form](text, ours), function_of(text, GTC)(*theirs)
        assert (found.value, found.u, found.dof) == pytest.approx((expected.x, expected.u, expected.df), rel=1e-5)
        r = GTC.get_correlation(expected, theirs[0])
        assert gs.correlation([found, ours["a"]])[0, 1] == pytest.approx(r, abs=1e-5)
