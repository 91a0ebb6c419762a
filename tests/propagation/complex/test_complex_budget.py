"""The figures of a complex result, and the doubts about them."""

import json
import math

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, near

C, N = gs.complex_normal, gs.normal
MISMATCH = "M = abs(1 - g*l)^2"


def simulated(model, inputs, **options):
    return gs.monte_carlo(model, inputs, trials=40_000, rng=1, **options)


@pytest.mark.parametrize("dof", [2, 4.5, 30])
def test_the_factor_is_hotellings(dof):
    expected = math.sqrt(2 * dof / (dof - 1) * stats.f.ppf(0.99, 2, dof - 1))
    assert gs.budget(C(1, 0.1, dof=dof), p=0.99).k == near(expected)


def test_the_dof_of_willink_and_hall():
    # With g(v) = 2v₁₁² + v₁₁v₂₂ + v₁₂² + 2v₂₂²: g(V) = 2·4 + 2·1 + 2 = 12, and the inputs have 5 and 2.
    assert gs.budget("y = z + x", {"z": C(1, 1, dof=5), "x": N(0, 1, dof=2)}).dof == near(12 / (5 / 5 + 2 / 2))


def test_the_ellipse():
    result = gs.budget(C(1 + 1j, covariance=[[5, 4], [4, 5]]))
    k = math.sqrt(stats.chi2.ppf(0.95, 2))
    assert result.ellipse == near((1 + 1j, 3 * k, k, math.pi / 4))
    along, across = (1 + 1j) / math.sqrt(2) * 3 * k, (1 - 1j) / math.sqrt(2) * k
    assert [result.contains(1 + 1j + part * axis) for axis in (along, across) for part in (0.99, 1.01)] == [
        True,
        False,
    ] * 2
    region = gs.coverage_region({"z": result})
    assert region.k_ellipse == near(k)
    assert (region.contains([1 + 1j + 0.99 * along]), region.contains({"z": 1 + 1j + 1.01 * across})) == (True, False)


def test_one_row_for_each_complex_input():
    result = gs.budget("y = a*z", {"a": N(2, 0.02), "z": C(3 + 4j, 0.05, label="load")})
    a, z = result.rows
    assert (a.contributions, z.contributions) == (near((0.06, 0.08)), near((0.1, 0.1)))
    assert (a.share, z.share) == near((1 / 3, 2 / 3))
    assert (a.sensitivity, z.sensitivity) == (near(np.array([[3], [4]])), near(2 * np.eye(2)))
    assert result.to_dataframe().index.tolist() == ["a", "z (load)"]
    assert json.loads(json.dumps(result.to_dict(), allow_nan=False))["value"] == [6, 8]
    assert result.statement() == "y = 6.00(12) + 8.00(13)j, r = 0.32, k = 2.45, p = 95 %"


def test_a_complex_input_of_a_real_output_has_one_row():
    (row,) = gs.budget("m = abs(z)", {"z": C(3 + 4j, (0.1, 0.2))}).rows
    assert (row.name, row.value, row.contribution) == ("z", 3 + 4j, near(math.hypot(0.06, 0.16)))


@pytest.mark.parametrize(("law", "u"), [(gs.ring, math.sqrt(2) * 0.007), (gs.disk, 0.007 / math.sqrt(2))])
def test_a_mismatch_of_unknown_phases(law, u, quiet):
    inputs = {"g": law(0.07), "l": law(0.1)}
    assert codes(gs.budget(MISMATCH, inputs)) == {"zero-uncertainty"}
    assert codes(gs.budget("P = p*abs(1 - g*l)^2", inputs | {"p": N(1, 0.005)})) == {"nonlinear"}
    assert (gs.budget(MISMATCH, inputs, order=2).u, simulated(MISMATCH, inputs).u) == (near(u), near(u, 0.02))


def test_second_order_is_exact_for_a_square():
    inputs = {"z": C(0.1 + 0.1j, covariance=[[0.01, 0.008], [0.008, 0.02]])}
    result = gs.budget("y = z*z", inputs, order=2)
    assert result.covariance == near(simulated("y = z*z", inputs).covariance, 0.05)
    assert result.bias == near(-0.01 + 0.016j)


def test_a_phase_at_the_cut():
    z = C(-1, 0.01)
    assert (z.phase.value, z.phase.period, z.phase.u) == near((math.pi, math.tau, 0.01))
    drawn = simulated(gs.Model("p = arg(z)", units={"p": "deg"}), {"z": z})
    assert (drawn.u, drawn.interval) == (near(math.degrees(0.01), 0.02), near((178.877, -178.877), 2e-4))


@pytest.mark.parametrize(
    ("model", "inputs", "code"),
    [
        ("y = abs(z)", {"z": C(0.02, 0.01)}, "near-origin"),
        ("y = arg(z)", {"z": C(0.02j, 0.01)}, "near-origin"),
        ("y = log(z)", {"z": C(-1 + 0.01j, 0.01)}, "wrap-around"),
        ("y = sqrt(z)", {"z": C(-1 - 0.01j, 0.01)}, "wrap-around"),
        ("y = 2*arg(z)", {"z": C(-1, 0.01)}, "wrap-around"),
        ("y = 1/z", {"z": C(0.02, 0.01)}, "near-pole"),
        ("y = m*exp(1j*p)", {"m": N(1, 0.0005), "p": N(0.8, 0.05)}, "nonlinear"),
        ("y = 2*z", {"z": gs.polar(N(1, 0.0005), N(0.8, 0.05))}, "nonlinear"),
        ("y = z", {"z": C(1, 0.1, dof=1)}, "unbounded-ellipse"),
    ],
)
def test_where_first_order_fails(model, inputs, code, quiet):
    assert code in codes(gs.budget(model, inputs))


@pytest.mark.parametrize(
    ("model", "z"),
    [("y = abs(z)", 0.1), ("y = arg(z)", -1), ("y = log(z)", -1 + 0.1j), ("y = z**2", -1), ("y = re(z) + 50j", 1)],
)
def test_ordinary_work_has_no_notice(model, z):
    assert not gs.budget(model, {"z": C(z, 0.01)}).notices


def test_k_2_is_not_95_percent_in_the_plane():
    with pytest.warns(gs.GumsymWarning, match="covers 86.5 %"):
        gs.budget(C(1, 0.1), k=2)


def test_validation(quiet):
    sound = gs.validate("y = a*z", {"a": N(2, 0.02), "z": C(3 + 4j, 0.05)}, digits=1, trials=40_000, rng=1)
    assert (sound.valid, sound.refuted, sound.k_needed) == (True, False, near(2.448, 0.02))
    # Each part is right here, and only the ellipse can show that the trials lie along an arc.
    arc = gs.validate("y = m*exp(1j*p)", {"m": N(1, 0.0002), "p": N(0.8, 0.02)}, digits=1, trials=40_000, rng=1)
    assert (arc.real.valid, arc.imag.valid, arc.valid, arc.refuted, arc.shows) == (True, True, False, True, True)


@pytest.mark.parametrize("phase", [N(0.8, 0.005), gs.rectangular(0.8, 0.01), N(0.8, 0.005, dof=3)])
def test_a_short_arc_behind_a_thin_ellipse_is_no_doubt(phase):
    assert not [n for n in gs.budget("y = 2*z", {"z": gs.polar(N(1, 0.0005), phase)}).notices if not n.remark]


def test_the_number_after_plus_minus_goes_with_k():
    stated = gs.budget(C(3 + 4j, (0.1, 0.2))).statement(form="plus-minus")
    assert stated == "y = (3.00 ± 0.24) + (4.00 ± 0.49)j, r = 0.00, k = 2.45, p = 95 %"
    with pytest.warns(gs.GumsymWarning), pytest.raises(gs.InputError, match="no ellipse"):
        gs.budget(C(1, 0.1, dof=1)).statement(form="plus-minus")


def test_format():
    z = C(3 - 4j, 0.123, unit="V")
    assert (f"{z:.1u}", f"{z:>28.1uP}") == ("(3.0(1) - 4.0(1)j) V", "((3.0 ± 0.1) - (4.0 ± 0.1)j) V")


def test_the_magnitude_of_a_polar_input_is_no_doubt():
    magnitude = gs.polar(N(0.99, 0.001), N(40, 3, unit="deg")).magnitude
    assert (magnitude.u, magnitude.notices) == (near(0.001), ())
