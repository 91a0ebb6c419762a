import numpy as np
import pytest
from scipy import signal

import gumsym as gs
from gumsym import circular
from tests.support import codes, near

pytestmark = pytest.mark.usefixtures("quiet")
NOISE = np.random.default_rng(5).normal(size=120)
WANDERING = signal.lfilter([1], [1, -0.7], NOISE)
FAULTS = {
    "suspect-readings": np.where(np.arange(120) == 17, 9, NOISE),
    "drift": NOISE + np.linspace(-1, 1, 120),
    "autocorrelation": WANDERING - np.polyval(np.polyfit(range(120), WANDERING, 1), range(120)),
    "bimodal": NOISE + np.random.default_rng(6).choice([-4, 4], 120),
}


@pytest.mark.parametrize("code", FAULTS)
@pytest.mark.parametrize("spread", [1 / 3600, 5])
@pytest.mark.parametrize("centre", [0, 180, 359.5])
def test_each_fault_is_found_wherever_the_angles_lie(code, spread, centre):
    data = (centre + spread * FAULTS[code]) % 360
    for found in (gs.angles(data), circular.interval(data), circular.describe(data)):
        assert codes(found) == {code}


@pytest.mark.parametrize(
    ("draw", "n"),
    [
        (lambda rng, n: rng.normal(0, 2, n), 8),
        (lambda rng, n: rng.normal(0, 25, n), 60),
        (lambda rng, n: np.degrees(rng.vonmises(0, 2, n)), 100),
        (lambda rng, n: 22.5 * np.round(rng.normal(0, 0.6, n)), 40),
        (lambda rng, n: np.round(rng.normal(0, 2, n)) / 3600, 12),
    ],
)
def test_few_clean_samples_have_a_notice(draw, n):
    rng = np.random.default_rng(n)
    assert np.mean([bool(gs.angles(draw(rng, n) % 360).notices) for _ in range(200)]) <= 0.05


def test_a_blunder_is_named_as_it_was_read_and_kept():
    data = ["63°26′18″", "63°26′03″", "63°26′12″", "63°36′07″", "63°26′01″", "63°26′14″"]
    found = circular.describe(data)
    assert "no. 4 (63°36′07″)" in found.notices[0].message
    assert (found.n, found.mean) == (6, near(63 + 26 / 60 + 655 / 6 / 3600, 1e-8))


@pytest.mark.parametrize(("usual", "opposite"), [(6, 1), (3, 1), (18, 6)])
def test_angles_half_a_turn_off(usual, opposite):
    data = 40 + 0.01 * NOISE[: usual + opposite] + 180 * (np.arange(usual + opposite) < opposite)
    assert "half a turn" in gs.angles(data).notices[0].message
    assert not gs.angles(data, axial=True).notices


def test_a_mode_opposite_the_mean_is_not_cut_in_two():
    far = np.random.default_rng(1).random(120) < 0.2
    assert "bimodal" in codes(gs.angles((20 * NOISE + 180 * far) % 360))


@pytest.mark.parametrize(
    ("data", "options", "beyond"),
    [
        ([350, 10, 20, 735, 5], {}, True),
        ([380, 385, 390], {}, True),
        ([380, 385, 390], {"unit": "gon"}, False),
        ([358, 360, 361], {}, False),
        ([-170, 185, 175], {}, False),
        ([10, 190, 12], {"axial": True}, False),
        ([12.5, 12.7, 12.6], {"unit": "rad"}, True),
    ],
)
def test_angles_beyond_a_turn(data, options, beyond):
    assert ("beyond-a-turn" in codes(gs.angles(data, **options))) == beyond


def test_a_loggers_code_is_passed_on():
    data = [350, 10, 20, -9999, 5, 15]
    assert "missing-value" in codes(gs.angles(data)) & codes(circular.interval(data)) & codes(gs.readings(data))
    assert "missing-value" in codes(gs.angles([350, 10, 20, 5], weights=[3, 4, 999.9, 2]))


def test_counted_angles_have_no_order():
    assert not gs.angles([340, 350, 0, 10, 20], counts=[3, 12, 20, 11, 4]).notices


def test_a_stated_resolution_makes_the_next_mark_no_blunder():
    data = [350] * 9 + [0] + [350] * 5
    assert codes(gs.angles(data)) == {"suspect-readings"}
    assert not gs.angles(data, resolution=10).notices


def test_a_wild_angle_of_little_weight_is_no_blunder():
    data, weights = np.append(5 * NOISE[:20], 120) % 360, [5] * 20 + [0.1]
    assert codes(gs.angles(data)) == {"suspect-readings"}
    assert not gs.angles(data, weights=weights).notices


@pytest.mark.parametrize(("label", "doubted"), [("true", False), ("magnetic", False), ("Strich", True)])
def test_a_header_that_is_no_unit(write, label, doubted):
    column = gs.read_table(write(f"Bearing ({label})\n359\n3\n1\n")).readings()
    found = gs.angles(column)
    assert (found.value, "unit-label" in codes(found)) == (near(1), doubted)


def test_calms_are_left_out_with_their_code_and_keep_their_numbers():
    data, speeds = [999, 999, *(10 + NOISE[:10]), 60], [0, 0] + [3] * 11
    (notice,) = gs.angles(data, weights=speeds).notices
    assert "no. 13 (60)" in notice.message


def test_a_johnson_curve_that_chi_squared_rejects(quiet):
    rng = np.random.default_rng(1)
    assert "poor-fit" in codes(gs.circular.johnson(np.r_[rng.normal(40, 10, 200), rng.normal(40, 1, 100)]))


def test_a_pooled_scatter_does_not_hide_that_angles_are_diffuse():
    with pytest.warns(gs.GumsymWarning, match="diffuse"):
        assert gs.angles([0, 100, 230, 20], pooled_sd=60, pooled_dof=30).u == near(30)


def test_a_heading_that_names_a_north_means_degrees(write):
    wind = gs.angles(gs.read_table(write("Wind (magnetic)\n359\n1\n3\n")).readings())
    assert (wind.value, wind.unit, wind.notices) == (near(1), "deg", ())
