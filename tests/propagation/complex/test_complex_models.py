"""What complex models and arithmetic compute."""

import cmath
import math
import random

import numpy as np
import pint
import pytest
import sympy as sp

import gumsym as gs
from benchmarks.complex_against_gtc import AGREEMENT, compared
from tests.support import codes, example, near

C, N = gs.complex_normal, gs.normal
Z = C(3 + 4j, 0.01)
FUNCTIONS = "exp log log10 sqrt sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh".split()


def test_random_expressions_agree_with_gtc(quiet):
    rng = random.Random(1)
    gaps = dict(compared(rng) for _ in range(15))
    assert sum(gap is not None for gap in gaps.values()) > 10
    assert {text: gap for text, gap in gaps.items() if gap and gap > AGREEMENT} == {}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_functions_take_their_principal_branches_in_every_quadrant(name):
    points = np.array([x + 1j * y for x in (-2.5, -0.4, 0.4, 2.5) for y in (-1.7, -0.2, 0.2, 1.7)])
    function, step = getattr(cmath, name), 1e-6
    found = gs.sweep(f"y = {name}(z)", {"z": C(1, 1e-5)}, {"z": points})
    assert found.value == near([*map(function, points)], 1e-12)
    slopes = [abs(function(z + step) - function(z - step)) / (2 * step) for z in points]
    assert found.real.u == near(1e-5 * np.array(slopes), 1e-6)


def test_text_sympy_a_function_and_arithmetic_agree():
    g, z = sp.symbols("g z")
    inputs = {"g": C(0.2 - 0.1j, (0.001, 0.002), dof=6), "z": Z}

    def formula(g, z):
        return np.exp(1j * np.angle(z)) * np.conj(g) / (abs(z) + z.imag)

    text = gs.budget("y = exp(1j*arg(z))*conj(g)/(abs(z) + im(z))", inputs)
    assert text.value == near((0.6 + 0.8j) * (0.2 + 0.1j) / 9)
    written = sp.exp(sp.I * sp.arg(z)) * sp.conjugate(g) / (sp.Abs(z) + sp.im(z))
    for other in (gs.budget(written, inputs), gs.budget(formula, inputs), formula(**inputs)):
        assert (other.value, other.dof, other.covariance) == (near(text.value), near(text.dof), near(text.covariance))


@pytest.mark.parametrize("model", ["y = sqrt(x)", "y = log(x)", "y = sqrt(x) + 1j"])
def test_a_real_argument_stays_real(model):
    with pytest.raises(gs.EvaluationError, match="no finite real value"):
        gs.budget(model, {"x": N(-1, 0.01)})


def test_the_imaginary_unit_beside_an_unused_current():
    with pytest.raises(gs.ModelError, match="for a current"):
        gs.budget(sp.Symbol("V") / sp.I, {"V": N(1, 0.1), "I": N(2, 0.1)})


@pytest.mark.parametrize("assumption", ["real", "positive"])
def test_a_symbol_that_sympy_took_for_real_is_refused(assumption):
    z, x, y = sp.symbols("z x y", **{assumption: True})
    with pytest.raises(gs.ModelError, match="declared real"):
        gs.budget(sp.Abs(z) ** 2, {z: Z})
    with pytest.raises(gs.ModelError, match="declared real"):
        gs.budget({z: x + sp.I, y: sp.Abs(z) ** 2}, {x: N(1, 0.01)})
    assert gs.budget({z: x + sp.I}, {x: N(1, 0.01)}).value == 1 + 1j


def test_formulas_go_through_the_parts():
    R, X = sp.symbols("R X")
    slopes = gs.Model({"phi": sp.arg(R + sp.I * X)}).sensitivities()
    assert [slope.subs({R: 3, X: 4}) * 25 for slope in slopes.values()] == [-4, 3]
    with pytest.raises(gs.ModelError, match="'Z' is complex"):
        gs.Model("Z = R + 1j*X").variance_formula()


def test_units():
    inputs = {"R": N(1, 0.01, unit="kohm"), "f": N(1, 0, unit="kHz"), "C": N(100, 1, unit="nF")}
    result = gs.budget("Z = R + 1/(1j*2*pi*f*C)", inputs).to("Ω")
    reactance = 1 / (2 * math.pi * 1e-4)
    assert (result.value, result.u) == (near(1000 - 1j * reactance), near((10, reactance / 100)))
    assert (1 / result).to("mS").value == near(1000 / result.value)
    assert result.contains(f"1-{reactance / 1000}j kohm")
    assert gs.budget("y = 2*z", {"z": Z * pint.get_application_registry().volt}).unit == "V"


def test_an_angle_in_degrees():
    assert gs.budget("y = exp(1j*phi)", {"phi": N(30, 0.1, unit="deg")}).value == near(cmath.rect(1, math.pi / 6))
    assert np.angle(C(1j, 0.01), deg=True).value == near(90)


@pytest.mark.parametrize("evaluate", [gs.budget, lambda *given: gs.monte_carlo(*given, trials=100, rng=1)])
@pytest.mark.parametrize(("model", "unit"), [("y = z + 1j*a", "V"), ("y = z*a", "dB")])
def test_units_that_no_complex_number_has(evaluate, model, unit):
    with pytest.raises(gs.UnitError):
        evaluate(model, {"z": Z, "a": N(-3, 0.1, unit=unit)})


def test_matrices_and_vectors():
    values = np.array([[3 + 4j, 1], [2, 0.5j]])
    inverse = gs.budget({"B": sp.MatrixSymbol("A", 2, 2).inv()}, {"A": [[Z, 1], [2, 0.5j]]}, output="B")
    assert np.array([[item.value for item in row] for row in inverse]) == near(np.linalg.inv(values))
    assert gs.budget("y = mean(v)", {"v": [Z, 1j]}).u == near((0.005, 0.005))


def test_a_derivative_and_an_integral_of_a_complex_term():
    a, t = sp.symbols("a t")
    inputs = {a: N(1, 0.001)}
    assert gs.budget(sp.Derivative(sp.exp(sp.I * a), a), inputs).value == near(1j * cmath.exp(1j))
    assert gs.budget(sp.Integral(sp.exp(sp.I * a * t), (t, 0, 1)), inputs).value == near((cmath.exp(1j) - 1) / 1j)


@pytest.mark.parametrize(
    "function", [lambda v: np.linalg.norm(v), lambda v: v.imag.sum() + v[0].real, lambda v: cmath.exp(v[0])]
)
def test_a_function_whose_trace_would_lose_a_part_is_refused(function):
    with pytest.raises(gs.ModelError, match="cannot take complex"):
        gs.budget(function, {"v": [Z, 1j]})


def test_a_function_that_is_complex_only_inside():
    result = gs.budget(lambda v: np.exp(1j * v).imag.sum(), {"v": [N(1, 0.01), N(2, 0.01)]})
    assert (result.value, result.u) == near(
        (math.sin(1) + math.sin(2), math.hypot(math.cos(1), math.cos(2)) / 100), 1e-6
    )


@pytest.mark.parametrize("model", ["y = erf(z)", "y = Max(z, 1)"])
def test_functions_of_real_numbers_alone(model):
    with pytest.raises(gs.ModelError, match="only for real numbers"):
        gs.budget(model, {"z": Z})


def test_decisions_take_complex_inputs():
    points = {1: {"z": Z, "a": 1}, 2: {"z": N(7, 0.01), "a": 1}}
    calibration = gs.calibrate("y = a*abs(z)", points, tolerance=0.5, nominal=5)
    assert [judged.verdict for judged in calibration.verdicts.values()] == ["pass", "fail"]
    needed = gs.required_uncertainty("y = a*abs(z)", {"z": Z, "a": 1}, "a", U=0.1, k=2)
    assert needed.u == near(math.sqrt(0.05**2 - 0.01**2) / 5, 1e-6)


@pytest.mark.parametrize(
    "decide",
    [
        lambda model, inputs: gs.calibrate(model, {1: inputs}),
        lambda model, inputs: gs.detection_limits(model, inputs, "a"),
        lambda model, inputs: gs.required_uncertainty(model, inputs, "a", U=1),
        lambda model, inputs: gs.conformity(gs.budget(model, inputs), upper=1),
        lambda model, inputs: gs.check_coverage(model, inputs),
    ],
)
def test_decisions_refuse_a_complex_result(decide):
    with pytest.raises(gs.GumsymError, match="complex"):
        decide("y = a*z", {"z": Z, "a": N(1, 0.01)})


def test_the_one_port_correction_finds_the_item():
    script = example("one_port")
    found = script.results["G"]
    assert (len(found), found.value, codes(found)) == (1601, near(script.item), set())
    # To first order the error is a polynomial in G through the errors of the three standards.
    G, (a, b, c) = script.item, script.standards.values()
    weights = (G - b) * (G - c) / ((a - b) * (a - c)), (G - a) * (G - c) / ((b - a) * (b - c))
    third = (G - a) * (G - b) / ((c - a) * (c - b))
    shares = sum(found.shares[name] for name in script.standards)
    expected = sum(np.abs(weight * u) ** 2 for weight, u in zip((*weights, third), (0.004, 0.003, 0.002)))
    assert shares * found.real.u**2 == near(expected)
