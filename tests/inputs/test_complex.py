import math

import GTC
import numpy as np
import pandas as pd
import pint
import pytest

import gumsym as gs
from tests.support import codes, near

READINGS = [1.02 + 0.51j, 0.98 + 0.47j, 1.05 + 0.55j, 0.99 + 0.52j, 1.01 + 0.46j]
PARTS = np.array([np.real(READINGS), np.imag(READINGS)])


def test_one_u_a_pair_or_a_matrix():
    assert gs.complex_normal(1 + 2j, 0.1).covariance == near(np.eye(2) / 100)
    assert gs.complex_normal(1 + 2j, (0.1, 0)).u == (0.1, 0)
    z = gs.complex_normal(1 + 2j, covariance=[[4, -3], [-3, 9]], dof=7)
    assert (z.value, z.u, z.r, z.dof) == (1 + 2j, (2, 3), near(-0.5), 7)


def test_the_two_parts_are_one_estimate_of_variance():
    z = gs.complex_normal(3 + 4j, 0.1, dof=5)
    assert (z.dof, z.magnitude.dof, (z.real + z.imag).dof) == near((5, 5, 5))


@pytest.mark.parametrize("value", ["50+2j ohm", "(50 + 2i) Ω", (0.05 + 0.002j) * pint.get_application_registry().kohm])
def test_a_value_with_its_unit(value):
    z = gs.complex_normal(value, "10 mohm", unit="Ω")
    assert (z.value, z.u, z.unit) == (near(50 + 2j), near((0.01, 0.01)), "Ω")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "u or covariance"),
        ({"u": (1, 2, 3)}, "or a pair"),
        ({"u": -1}, "negative"),
        ({"u": "1 %"}, "unit of the value"),
        ({"u": "1 %", "unit": "V"}, "unit of the value"),
        ({"u": 1, "unit": "dB"}, "no true zero"),
        ({"u": 1, "unit": "°C"}, "no true zero"),
        ({"covariance": [[1, 2], [2, 1]]}, "impossible"),
        ({"covariance": [[1, 0.5], [0, 1]]}, "symmetric"),
        ({"covariance": [1, 0, 0, 1]}, "2×2"),
        ({"covariance": np.eye(2) * 1j}, "real numbers"),
    ],
)
def test_what_is_refused(options, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.complex_normal(1 + 1j, **options)


@pytest.mark.parametrize("holder", [list, np.array, pd.Series, lambda data: [f"{z:.2f}" for z in data]])
def test_readings(holder):
    z = gs.readings(holder(READINGS), unit="V")
    assert (z.value, z.dof, z.unit, z.type) == (near(np.mean(READINGS)), 4, "V", "A")
    assert z.covariance == near(np.cov(PARTS) / 5)


def test_complex_and_real_readings_in_sets():
    real = [20.1, 19.8, 20.4, 20.0, 19.9]
    means = gs.simultaneous({"z": READINGS, "t": real})
    assert gs.covariance(means) == near(np.cov([*PARTS, real]) / 5)
    assert (means["z"] * means["t"]).dof == near(4)


def test_readings_in_single_precision_are_doubted_where_it_is_too_coarse(quiet):
    assert "float-spacing" in codes(gs.readings(np.array(READINGS, np.complex64) + 1e6))
    assert not codes(gs.readings(np.array(READINGS, np.complex64)))


def test_a_ring_and_a_disk_are_drawn_from_their_own_laws():
    inputs = {"r": gs.ring(0.1), "d": gs.disk(0.1)}
    assert (inputs["r"].u, inputs["d"].u) == (near((0.1 / math.sqrt(2),) * 2), near((0.05, 0.05)))
    drawn = gs.monte_carlo("a = r\nb = d", inputs, output=["a", "b"], trials=20_000, rng=1)
    assert np.abs(drawn["a"].samples) == near(0.1)
    assert np.quantile(np.abs(drawn["b"].samples), [0.25, 0.81, 1]) == near([0.05, 0.09, 0.1], 0.02)
    assert drawn["a"].k == near(math.sqrt(2), 0.02)


def test_any_component_of_a_ring_has_the_arcsine_law():
    result = gs.budget("y = re(g) + im(g)", {"g": gs.ring(0.1)}, coverage="convolution")
    assert result.U == near(0.1 * math.sqrt(2) * math.sin(0.95 * math.pi / 2), 1e-3)


def test_polar():
    magnitude, phase = gs.normal(2, 0.03, unit="V"), gs.rectangular(90, 0.5, unit="deg")
    z = gs.polar(magnitude, phase)
    assert (z.value, z.unit, z.u) == (near(2j), "V", near((2 * math.radians(phase.u), 0.03)))
    assert gs.correlation([z.phase, phase])[0, 1] == near(1)
    drawn = gs.monte_carlo(z.phase.to("deg"), trials=5000, rng=1).samples
    assert (drawn.min(), drawn.max()) == near((89.5, 90.5), 1e-4)


@pytest.mark.parametrize(
    ("magnitude", "phase", "message"), [(-1, 0, "negative"), ("-3 dB", 0, r"10\*\*"), (1, "2 m", "must be an angle")]
)
def test_what_is_no_magnitude_or_phase(magnitude, phase, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.polar(magnitude, phase)


def test_numbers_of_gtc_keep_their_correlations_and_dof():
    a, b = GTC.type_a.multi_estimate_complex([READINGS, [z * z for z in READINGS[::-1]]])
    result, expected = gs.budget("y = a/b", {"a": a, "b": b}), a / b
    assert (result.value, result.dof) == near((expected.x, expected.df))
    assert result.covariance.ravel() == near(list(expected.v))


def test_correlation_counts_a_complex_quantity_as_its_two_parts():
    inputs = {"z": gs.complex_normal(1j, 0.1), "x": gs.normal(1, 0.2)}
    joined = gs.correlate(inputs, {("z.imag", "x"): 0.5})
    assert gs.covariance(joined) == near(np.array([[0.01, 0, 0], [0, 0.01, 0.01], [0, 0.01, 0.04]]))
    drawn = gs.monte_carlo("y = z\nw = x", joined, output=["y", "w"], trials=20_000, rng=1)
    assert gs.correlation(drawn)[1, 2] == near(0.5, 0.05)
    matrix = np.eye(4) + 0.2
    assert gs.covariance(gs.correlate({"a": 1j, "b": 2 + 0j}, covariance=matrix)) == near(matrix)


def test_what_cannot_be_correlated():
    inputs = {"z": gs.complex_normal(1j, 0.1), "g": gs.ring(1), "x": gs.normal(1, 0.2)}
    with pytest.raises(gs.InputError, match="'z.real' and 'z.imag'"):
        gs.correlate(inputs, {("z", "x"): 0.5})
    with pytest.raises(gs.InputError, match="from a ring"):
        gs.correlate(inputs, {("g.real", "x"): 0.5})


@pytest.mark.parametrize(
    ("text", "value"), [("1 000 + 2 j", 1000 + 2j), ("0.123 45 - 1.234 567 8j", 0.12345 - 1.2345678j)]
)
def test_blanks_may_group_digits(text, value):
    assert gs.complex_normal(text, 0.1).value == value


@pytest.mark.parametrize("text", ["1 2j", "50 12j", "1+2 3j", "(1+2j"])
def test_a_missing_sign_does_not_join_the_parts(text):
    with pytest.raises(gs.InputError, match="must be a complex number such as"):
        gs.complex_normal(text, 0.1)


def test_complex_readings_are_one_column():
    with pytest.raises(gs.InputError, match=r"one column of readings, got the shape \(2, 2\)"):
        gs.readings([[1 + 1j, 2], [2j, 1]])


def test_parts_with_different_laws_make_a_combined_one():
    assert (gs.normal(1, 0.1) + 1j * gs.rectangular(0, 0.1)).distribution == "combined"
