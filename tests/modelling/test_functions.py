"""Python functions, as models and inside them."""

import math
import pickle
from typing import NamedTuple

import numpy as np
import pytest
import sympy as sp
from scipy import optimize, special
from sympy.utilities.lambdify import implemented_function

import gumsym as gs
from gumsym.modelling.parts import numerical_functions
from tests.support import codes, near

ONE = {"x": gs.normal(1, 0.01)}


def power(V, R, efficiency=1.0):
    return efficiency * np.square(V) / R


def drag(v, d):
    return math.sqrt(v) * d if v > 1 else v * d


def test_a_traced_function_has_formulas_units_and_an_archive(tmp_path):
    model = gs.Model(power, units={"power": "mW"})
    inputs = {"V": gs.normal(2, 0.01, unit="V"), "R": gs.constant(1, unit="kΩ")}
    result = gs.budget(model, inputs)
    assert (model.inputs, result.name, result.value, result.u) == (("V", "R"), "power", near(4), near(0.04))
    assert sp.simplify(result.rows[0].formula - sp.sympify("2*V/R")) == 0
    gs.save(result, tmp_path / "b.json")
    assert gs.budget(gs.load(tmp_path / "b.json").model, inputs).u == result.u
    assert gs.budget(model, inputs | {"efficiency": 0.5}).value == near(2)


def test_a_traced_lambda_can_be_pickled():
    assert gs.budget(pickle.loads(pickle.dumps(gs.Model(lambda x: 3 * x))), ONE).u == near(0.03)


@pytest.mark.parametrize(
    ("function", "value", "slope"),
    [
        (lambda x: np.where(x > 0, 2 * x, x), 2, 2),
        (lambda x: np.clip(3 * x, 0, 5), 3, 3),
        (lambda x: np.polyval([1, 2, 3], x), 6, 4),
        (lambda x: np.sum(np.array([1, 2]) * x), 3, 3),
        (lambda x: np.exp(np.array([x, x])).mean(), math.e, math.e),
        (lambda x: special.erf(x), math.erf(1), 2 / math.e / math.pi**0.5),
    ],
)
def test_numpy_is_traced(function, value, slope):
    result = gs.budget(function, ONE)
    assert (result.value, result.sensitivities["x"]) == near((value, slope), 1e-14)
    assert not numerical_functions(result.model, result.name)


def test_radians_converts_once():
    for unit, value in ((None, 30), ("deg", 30), ("arcmin", 1800)):
        assert gs.budget(lambda a: np.sin(np.radians(a)), {"a": gs.normal(value, 0.1, unit=unit)}).value == near(0.5)


@pytest.mark.parametrize("sqrt", [np.sqrt, math.sqrt])
def test_several_outputs(sqrt):
    class Pair(NamedTuple):
        root: float
        double: float

    for function in (lambda x: {"root": sqrt(x), "double": 2 * x}, lambda x: Pair(sqrt(x), 2 * x)):
        found = gs.budget(function, ONE, output=["root", "double"])
        assert (found["root"].u, found["double"].u) == near((0.005, 0.02), 1e-8)
    assert [part.u for part in gs.budget(lambda x: [sqrt(x), 2 * x], ONE)] == near([0.005, 0.02], 1e-8)


@pytest.mark.parametrize("norm", [lambda X: np.sqrt(np.sum(X**2)), lambda X: math.hypot(X[0], X[1])])
def test_a_vector_argument(norm):
    inputs = {"X": [gs.normal(3, 0.01), gs.normal(4, 0.01)]}
    assert gs.budget(norm, inputs).sensitivities == near({"X[0]": 0.6, "X[1]": 0.8}, 1e-8)
    assert gs.monte_carlo(norm, inputs, trials=2000, rng=1).u == near(0.01, 0.06)


def test_a_black_box_has_numerical_slopes_and_second_order_terms():
    result = gs.budget(drag, {"v": gs.normal(4, 0.1), "d": gs.normal(3, 0.05)})
    assert (result.u, numerical_functions(result.model, "drag")) == (near(0.125), ("drag",))
    inputs = {"a": gs.normal(1, 0.2), "b": gs.normal(2, 0.3)}
    numerical = gs.budget(lambda a, b: math.exp(a) * b, inputs, order=2)
    assert numerical.u == near(gs.budget("y = exp(a)*b", inputs, order=2).u, 1e-6)


@pytest.mark.parametrize(("at", "u"), [(0, 1e-12), (1e9, 1e-3), (1e-9, 1e-12)])
def test_steps_follow_u_and_not_the_estimate(at, u):
    result = gs.budget(lambda x: math.sin((x - at) / (100 * u)), {"x": gs.normal(at, u)})
    assert result.u == near(0.01, 1e-4)


def test_a_solver_inside():
    def anomaly(M, e):
        return optimize.brentq(lambda E: E - e * math.sin(E) - M, 0, 4)

    inputs = {"M": gs.normal(1, 0.01), "e": gs.normal(0.1, 0.001)}
    assert gs.budget(anomaly, inputs).u == near(
        gs.budget(gs.Model("E - e*sin(E) = M", solve_for={"E": 1}), inputs).u, 1e-7
    )


def test_a_whole_number_stays_one():
    assert gs.budget(lambda x, n: sum(x for _ in range(n)), ONE | {"n": 3}).u == near(0.03)


def test_a_refusal_that_the_function_swallows_still_stops_the_trace():
    def careful(x):
        try:
            return math.sqrt(x)
        except Exception:
            return 0 * x

    assert gs.budget(careful, ONE).u == near(0.005, 1e-8)


@pytest.mark.usefixtures("quiet")
@pytest.mark.parametrize(
    "function", [lambda x: max(x, 1.0), lambda x: round(x, 2), lambda x: x + 1e-3 * math.sin(1e9 * x)]
)
def test_slopes_that_do_not_settle(function):
    assert "numerical-slope" in codes(gs.budget(function, ONE))


def test_an_exception_names_the_inputs():
    def ranged(x):
        if x > 1.02:
            raise LookupError("off the chart")
        return x

    with pytest.raises(gs.EvaluationError, match=r"LookupError at x = 2: off the chart"):
        gs.budget(ranged, {"x": gs.normal(2, 0.01)})
    with pytest.raises(gs.EvaluationError, match=r"LookupError at x = 1\.0[2-9]"):
        gs.monte_carlo(ranged, ONE, trials=2000, rng=1)
    with pytest.raises(gs.EvaluationError, match=r"off the chart.* x = 1"):
        gs.budget(gs.Model("y = f(2*x)", functions={"f": ranged}), ONE)


def test_monte_carlo_passes_arrays_only_where_they_give_the_same():
    calls = []

    def table(x):
        calls.append(x)
        return np.interp(x, [0, 2], [0, 6])

    assert gs.monte_carlo(table, ONE, trials=5000, rng=1).u == near(0.03, 0.05)
    assert len(calls) < 200
    mixing = gs.monte_carlo(lambda x: x + np.asarray(x, float).mean(), ONE, trials=2000, rng=1)
    assert mixing.u == near(0.02, 0.06)


@pytest.mark.usefixtures("quiet")
def test_units_of_a_black_box():
    inputs = {"v": gs.normal(14.4, 0.36, unit="km/h"), "d": gs.normal(3, 0.05)}
    assert "function-units" in codes(gs.budget(drag, inputs))
    stated = gs.budget(gs.Model(drag, empirical={"drag": {"v": "m/s"}}, units={"drag": "N"}), inputs)
    assert (stated.value, stated.u, stated.unit, codes(stated)) == (near(6), near(0.125), "N", set())


def test_a_black_box_is_not_archived(tmp_path):
    with pytest.raises(gs.FormatError, match="drag"):
        gs.save(gs.Model(drag), tmp_path / "m.json")


@pytest.mark.parametrize("log", [np.log, math.log])
def test_functions_in_equations(log):
    x, f = sp.Symbol("x"), sp.Function("f")
    models = [gs.Model("y = 2*f(x)", functions={"f": log}), gs.Model(2 * f(x), functions={f: log})]
    for model in (*models, 2 * implemented_function("g", log)(x)):
        assert gs.budget(model, {"x": gs.normal(5, 0.1)}).u == near(0.04, 1e-8)
    implicit = gs.Model("f(y) = x", functions={"f": log}, solve_for={"y": 2})
    assert gs.budget(implicit, ONE).u == near(0.01 * math.e, 1e-7)


def test_what_a_function_holds_is_one_row(tmp_path):
    gain, offset = gs.normal(2, 0.03), gs.normal(0, 0.04)
    model = gs.Model("y = corrected(x)", functions={"corrected": lambda x: x * gain + offset})
    result = gs.budget(model, ONE)
    assert {row.name: row.contribution for row in result.rows} == near({"x": 0.02, "corrected": 0.05})
    assert gs.correlation([result, offset])[0, 1] == near(0.04 / result.u)
    gs.save(model, tmp_path / "m.json")
    assert gs.budget(gs.load(tmp_path / "m.json"), ONE).u == near(result.u)


def test_sympys_lambda():
    x = sp.Symbol("x")
    cube = sp.Lambda(x, x**3)
    for model in (cube, gs.Model("y = f(x)", functions={"f": cube})):
        assert gs.budget(model, ONE).u == near(0.03, 1e-8)


@pytest.mark.usefixtures("quiet")
def test_noise_is_not_traced_as_a_constant():
    rng = np.random.default_rng(1)
    assert "numerical-slope" in codes(gs.budget(lambda x: x + rng.normal(0, 0.01), ONE))


def test_a_number_of_gtc_enters_a_function_that_cannot_be_traced():
    GTC = pytest.importorskip("GTC")
    assert gs.budget(lambda x: math.exp(x) if x > 0 else 1, {"x": GTC.ureal(1, 0.01)}).u == near(0.01 * math.e, 1e-6)
