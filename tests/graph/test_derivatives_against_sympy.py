import math

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st

import gumsym as gs
from tests.support import codes, near

pytestmark = pytest.mark.usefixtures("quiet")
SYMBOLS = x, y, z = sp.symbols("x y z", real=True)
UNARY = [
    sp.sin,
    sp.cos,
    sp.atan,
    sp.tanh,
    sp.erf,
    sp.asinh,
    lambda e: sp.exp(e / 5),
    lambda e: sp.sqrt(e**2 + 1),
    lambda e: sp.log(e**2 + 2),
]
BINARY = [
    sp.Add,
    sp.Mul,
    lambda a, b: a - b,
    lambda a, b: a / (b**2 + 1),
    lambda a, b: (a**2 + 1) ** sp.sin(b),
    lambda a, b: sp.atan2(a, b**2 + 1),
]


def grown(parts):
    return st.builds(lambda f, e: f(e), st.sampled_from(UNARY), parts) | st.builds(
        lambda f, a, b: f(a, b), st.sampled_from(BINARY), parts, parts
    )


expressions = st.recursive(st.sampled_from([*SYMBOLS, sp.Rational(3, 7)]), grown, max_leaves=7)
points = st.tuples(*[st.integers(13, 190).map(lambda n: n / 97)] * 3)


def exactly(expression, point):
    return float(expression.xreplace({s: sp.Float(v, 60) for s, v in zip(SYMBOLS, point)}).evalf(50))


@given(expressions, points)
def test_numbers_and_formulas_on_generated_expressions(expression, point):
    assume(expression.free_symbols)
    model = gs.Model({"f": expression})
    result = gs.budget(model, {s: gs.normal(v, 1e-6) for s, v in zip(SYMBOLS, point) if s.name in model.inputs})
    assert result.value == near(exactly(expression, point), 1e-10, 1e-12)
    for symbol in expression.free_symbols:
        expected = near(exactly(expression.diff(symbol), point), 1e-9, 1e-12)
        assert result.sensitivities[symbol.name] == expected
        assert exactly(model.sensitivities()[symbol.name], point) == expected


def branching(parts):
    choices = [
        lambda a, b, c: sp.Piecewise((a, c > sp.Rational(1001, 1000)), (b, True)),
        lambda a, b, c: sp.Piecewise((a, c < sp.Rational(1001, 1000)), (2, True)) * b,
        lambda a, b, c: a * b + sp.sin(c),
    ]
    return st.builds(
        lambda f, *operands: f(*operands), st.sampled_from(choices), parts, parts, st.sampled_from(SYMBOLS)
    )


@given(st.recursive(st.sampled_from(SYMBOLS), branching, max_leaves=4), points)
def test_only_the_branch_that_is_taken_counts(expression, point):
    assume(expression.free_symbols)
    inputs = {s: gs.normal(v, 1e-6) for s, v in zip(SYMBOLS, point) if s in expression.free_symbols}
    result, slopes = gs.budget(expression, inputs), [exactly(expression.diff(s), point) for s in inputs]
    assert [*result.sensitivities.values()] == near(slopes, abs=1e-12)
    assert [exactly(row.formula, point) for row in result.rows] == near(slopes, abs=1e-12)
    swept = gs.sweep(expression, inputs, {s: [item.value] for s, item in inputs.items()})
    assert swept.u[0] == near(1e-6 * math.hypot(*slopes))


def test_branches_in_a_wide_model():
    model = "y = " + " + ".join(f"Piecewise((a{i}, c > 0), (b{i}, True))" for i in range(300))
    inputs = {f"{name}{i}": gs.normal(1, u) for i in range(300) for name, u in (("a", 0.1), ("b", 5))}
    assert gs.budget(model, inputs | {"c": 1}).u == near(0.1 * 300**0.5)


def test_second_order_leaves_out_what_min_does_not_choose():
    inputs = {"a": gs.normal(1, 0.001), "b": gs.normal(100, 10), "c": gs.normal(1, 0.01)}
    result = gs.budget("y = Min(a, b)*c", inputs, order=2)
    assert (result.u, codes(result)) == (near(math.hypot(0.001, 0.01, 1e-5)), set())


@pytest.mark.parametrize(
    "name",
    "tan cot sec csc asin acos acot sinh cosh coth sech csch atanh asech acsch erfc erfinv gamma loggamma LambertW "
    "elliptic_k elliptic_e erfi Si Ei sinc airyai fresnels digamma".split(),
)
def test_functions_of_one_argument(name):
    expression, point = getattr(sp, name)(x), (0.37, 0, 0)
    result = gs.budget(expression, {x: gs.normal(0.37, 1e-4)})
    assert (result.value, result.sensitivities["x"]) == near(
        (exactly(expression, point), exactly(expression.diff(x), point))
    )
    assert gs.sweep(expression, {x: gs.normal(1, 1e-4)}, {x: [0.37]}).u[0] == near(result.u)


@pytest.mark.parametrize(
    ("expression", "value", "slope"),
    [
        (sp.Abs(x), 4, -1),
        (sp.Max(x, -5), -4, 1),
        (sp.Min(2 * x, 1), -8, 2),
        (sp.Mod(x, 3), 2, 1),
        (sp.floor(x / 3) * x, 8, -2),
        (sp.Piecewise((sp.sqrt(x), x > 0), (x**2, True)), 16, -8),
        (sp.sign(x) * x, 4, -1),
    ],
)
def test_functions_that_sympy_leaves_underived(expression, value, slope):
    result = gs.budget(expression, {x: gs.normal(-4, 0.2)})
    assert (result.value, result.sensitivities["x"], codes(result)) == (value, slope, set())


@pytest.mark.parametrize("as_text", [False, True])
def test_a_large_model_against_its_closed_form(as_text):
    n = 400
    symbols, v = sp.symbols(f"x:{n}"), 1 + np.arange(n) / n
    expression = sp.sqrt(sp.Add(*[(a * sp.sin(b)) ** 2 for a, b in zip(symbols, symbols[1:] + symbols[:1])]))
    result = gs.budget(
        str(expression) if as_text else expression, {s: gs.normal(value, 0.01, dof=10) for s, value in zip(symbols, v)}
    )
    root = math.sqrt(np.sum((v * np.sin(np.roll(v, -1))) ** 2))
    slopes = (v * np.sin(np.roll(v, -1)) ** 2 + np.roll(v, 1) ** 2 * np.sin(v) * np.cos(v)) / root
    assert result.value == near(root)
    assert list(result.sensitivities.values()) == near(list(slopes), 1e-9, 1e-15)
    assert result.dof == near(10 * np.sum(slopes**2) ** 2 / np.sum(slopes**4))
    assert not result.notices


def test_scipy_stands_in_only_where_it_agrees_below_zero_too():
    swept = gs.sweep(sp.factorial(x), {x: gs.normal(0, 1e-3)}, {x: [0.5, -0.5]})
    assert swept.value == near([math.gamma(1.5), math.gamma(0.5)])


def test_a_function_with_no_usable_derivative():
    with pytest.raises(gs.EvaluationError, match="no derivative"):
        gs.budget(sp.besselj(x, 1), {x: gs.normal(0.6, 1e-4)})


def test_a_choice_between_conditions():
    model = gs.Model({"f": sp.Piecewise((x, sp.ITE(x > 0, y > 1, False)), (y, True))})
    assert [model.sensitivities()["x"].subs({x: 1, y: at}) for at in (2, 0)] == [1, 0]
