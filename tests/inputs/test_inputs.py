import math
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, near

ROOT3 = math.sqrt(3)
KINDS = [
    (gs.rectangular(5, 2), 2 / ROOT3),
    (gs.rectangular(limits=(3, 7)), 2 / ROOT3),
    (gs.rectangular(5, relative=0.4), 2 / ROOT3),
    (gs.triangular(5, 2), 2 / 6**0.5),
    (gs.arcsine(5, 2), 2**0.5),
    (gs.trapezoidal(5, 2, 0.5), 2 * (1.25 / 6) ** 0.5),
    (gs.curvilinear_trapezoid(5, 2, 1), (4 / 3 + 1 / 9) ** 0.5),
    (gs.resolution(5, 1), 12**-0.5),
    (gs.certificate(5, 3, k=2), 1.5),
    (gs.accuracy(5, of_reading=0.1, of_range=0.01, full_scale=20, offset=0.3), 1 / ROOT3),
    (gs.from_distribution(stats.gamma(25, scale=0.2)), 1),
]


@pytest.mark.parametrize(("quantity", "u"), KINDS)
def test_each_kind_has_its_u_and_is_sampled_with_it(quantity, u):
    assert (quantity.value, quantity.u) == near((5, u))
    drawn = gs.monte_carlo("y = x", {"x": quantity}, trials=100_000, rng=1)
    assert (drawn.value, drawn.u) == near((5, u), 0.01)
    assert np.abs(drawn.samples - 5).max() <= (quantity.half_width or math.inf)


def test_degrees_of_freedom():
    assert gs.rectangular(0, 1, reliability=0.25).dof == 8  # GUM G.4.2
    assert gs.certificate(0, 2.5706, p=0.95, dof=5).u == near(1, 1e-4)
    assert (gs.student_t(0, 2, 5).u, gs.student_t(0, 2, 5, type="A").type) == (2, "A")
    assert gs.from_samples([1, 2, 3]).u == near(1)


@pytest.mark.parametrize(
    "convert", [list, np.array, pd.Series, lambda xs: map(str, xs), lambda xs: [Decimal(x) for x in xs]]
)
def test_readings_in_any_container(convert):
    mean = gs.readings(convert([9, 10, 11, 10]))
    assert (mean.value, mean.u, mean.dof) == near((10, (2 / 3 / 4) ** 0.5, 3))


@pytest.mark.parametrize("kind", [str, Decimal])
def test_readings_keep_their_digits(kind, quiet):
    mean = gs.readings([kind(f"10000000.00000000{i}") for i in range(1, 6)])
    assert (mean.u, codes(mean)) == (near(7.071e-10, 1e-4), {"float-spacing"})


def test_pooled_standard_deviation():
    mean = gs.readings([4.0], pooled_sd=0.3, pooled_dof=20)
    assert (mean.u, mean.dof) == (0.3, 20)


def test_effects_refer_to_their_host():
    meter = gs.readings([9, 11], unit="V").plus(gs.accuracy(0, of_reading=0.3), gs.normal(500, 2000, unit="mV"))
    assert (meter.value, meter.u) == near((10.5, math.sqrt(1 + 3 + 4)))
    assert [row.u for row in gs.budget("y = x", {"x": meter}).rows] == near([1, ROOT3, 2])


def test_identical_readings_do_not_mean_no_uncertainty():
    with pytest.warns(gs.GumsymWarning, match="identical") as caught:
        gs.readings([1, 1, 1])
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: gs.rectangular(1, -0.02, label="m0"), "input 'm0': half_width must not be negative, got -0.02"),
        (lambda: gs.normal(math.nan, 1), "value"),
        (lambda: gs.normal(1, math.inf), "u must be finite"),
        (lambda: gs.normal(1, 1, dof=0), "dof"),
        (lambda: gs.readings([1]), "pooled_sd"),
        (lambda: gs.readings([1, math.nan]), r"data\[1\]"),
        (lambda: gs.readings([1, "x"]), r"data\[1\]"),
        (lambda: gs.certificate(1, 1, k=2, p=0.95), "not both"),
        (lambda: gs.certificate(1, 1, p=95), "0.95"),
        (lambda: gs.simultaneous({"a": [1, 2], "b": [1, 2, 3]}), "whole sets"),
        (lambda: gs.from_distribution(stats.cauchy()), "finite"),
    ],
)
def test_bad_input_names_its_cause(make, message):
    with pytest.raises(gs.InputError, match=message):
        make()


@pytest.mark.parametrize("scale", [1e-170, 1e160])
def test_a_distribution_at_any_scale(scale):
    laws = stats.norm(0, scale), stats.gamma(4, scale=scale / 2)
    assert [gs.from_distribution(law).u for law in laws] == near([scale, scale])
