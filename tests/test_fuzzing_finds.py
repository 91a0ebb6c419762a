"""Inputs on which random mutation once drew a foreign exception, a warning or a long wait."""

import json

import pytest

import gumsym as gs
from tests.support import near

pytestmark = pytest.mark.usefixtures("quiet")


def test_second_order_of_a_model_with_no_inputs():
    assert gs.budget("y = sign(LambertW(pi)^0)", {}, order=2).value == 1


def test_a_bessel_function_beyond_the_range_of_floats():
    # K_n(x) is near (n - 1)!/2·(2/x)^n, so its relative slope is near -n/x.
    result = gs.budget("y = besselk(100, x)", {"x": gs.normal(1, 1e-5)})
    assert result.u / result.value == near(1e-3, 1e-4)


@pytest.mark.parametrize(
    "keys",
    [
        'kind = "analyse"\ndata = [1e308, -1e308, 0]',
        'kind = "line_fit"\nx = [1, 2, 3]\ny = [1e308, -1e308, 0]\ntake = "slope"',
        'kind = "rectangular"\nvalue = 1e308\nhalf_width = 1e308',
        'kind = "von_mises"\nvalue = 1\nkappa = 1e308',
    ],
)
def test_numbers_at_the_end_of_the_range(keys, write):
    with pytest.raises(gs.GumsymError, match="range of floats|at most"):
        json.dumps(gs.read_study(write(f'model = "y = x"\n[inputs.x]\n{keys}')).evaluate().to_dict())


def test_polygamma_of_a_fractional_order():
    with pytest.raises(gs.EvaluationError, match="polygamma"):
        gs.budget("y = polygamma(0.5, x)", {"x": gs.normal(20, 1)})


@pytest.mark.parametrize(
    "text", ["floor(1e300 + pi) + x", "x*coth(loggamma(20*100))", "x/(b^1e300 + 20)", "x*atan(besseli(b, 1e-300))"]
)
def test_constants_that_sympy_or_mpmath_would_chew_on(text, tmp_path):
    gs.report(gs.budget(f"y = {text}", {"x": gs.normal(1, 0.1), "b": 0.5}), tmp_path / "report.txt")
    assert "dy/dx" in (tmp_path / "report.txt").read_text("utf-8")


def test_sizes_beyond_the_range_of_floats():
    for attempt in (
        lambda: gs.normal(1.0, 0.1, dof=10**400),
        lambda: gs.normal(1, 0.1, unit="kg^99").to("mg^99"),
        lambda: gs.accuracy([[1, 2], [3]]),
        lambda: gs.line_fit([1, 2, 3], [0.1, 0.21, 0.3]).invert(0.2, u_y=1e308),
    ):
        with pytest.raises(gs.GumsymError):
            attempt()
