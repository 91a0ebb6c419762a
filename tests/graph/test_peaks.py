"""Narrow peaks on a background, which a quadrature can miss while it converges."""

import pytest
import sympy as sp

import gumsym as gs

a, b, c, t = sp.symbols("a b c t")
PEAK = sp.Integral(c + sp.exp(-(((t - a) / b) ** 2)) / b, (t, 0, 1))


@pytest.mark.parametrize("width", [1e-5, 1e-8])
def test_a_missed_peak_is_noticed(width):
    with pytest.warns(gs.GumsymWarning, match="quadrature"):
        gs.budget(PEAK, {a: 0.37, b: width, c: gs.normal(1, 0.1)})


@pytest.mark.parametrize(
    ("integrand", "expected"),
    [
        ((1 - sp.cos(t)) / t**2, sp.Si(1) + sp.Si(2) + sp.cos(1) + sp.cos(2) / 2 - 1.5),
        ((t**2 - 1) / (t - 1), 4.5),
        (sp.sin(t) / t, sp.Si(1) + sp.Si(2)),
        (sp.cos(20 * t) ** 2, 1.5 + (sp.sin(80) + sp.sin(40)) / 80),
        (t**2, 3),
    ],
)
def test_an_ordinary_zero_is_no_peak(integrand, expected):
    found = gs.budget(c * sp.Integral(integrand, (t, -1, 2)), {c: gs.normal(1, 0.1)})
    assert found.value == pytest.approx(float(expected))
