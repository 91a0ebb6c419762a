import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

import gumsym as gs
from gumsym import circular
from tests.support import codes, near

ANTS = [11, 3, -22, -1, -7, 27, -2, 15, 14, -13, 0]  # Wehner's desert ants, in Fisher (1993), B.10


def test_against_the_r_package_circular():
    found = circular.describe(ANTS)
    expected = {
        "mean": 2.26957174821,
        "R": 0.97356582323,
        "sd": 13.2624176948,
        "dispersion": 0.0539727576691,
        "skewness": -0.0733500581825,
        "kurtosis": -0.996804091895,
        "kappa": 19.1755491939,
        "kuiper_modified": 3.06161143489,
        "watson_modified": 0.746642698797,
        "kuiper": 0.863888888889,
        "watson": 0.704287317621,
    }
    assert {key: getattr(found, key) for key in expected} == near(expected)
    assert found.moment(2) == near(np.mean(np.exp(2j * np.radians(ANTS))))
    assert (found.median, found.rayleigh_p) == near((0, 4.48002112203e-07), abs=1e-13)


@given(
    st.lists(st.integers(0, 359), min_size=3, max_size=15).filter(lambda x: abs(np.exp(1j * np.radians(x)).sum()) > 0.1)
)
def test_mean_against_scipy_and_median_against_a_search(quiet, unscreened, data):
    def distance(centre):
        return sum(abs((x - centre + 180) % 360 - 180) for x in data)

    found = circular.describe(data)
    assert math.cos(math.radians(found.mean - stats.circmean(data, 360))) == near(1)
    assert distance(found.median) == near(min(map(distance, data)), abs=1e-9)


def test_the_tests_reject_uniform_angles_at_their_level(quiet, unscreened):
    found = [circular.describe(x) for x in np.random.default_rng(1).uniform(0, 360, (1500, 25))]
    for key in ("rayleigh_p", "kuiper_p", "watson_p"):
        assert np.mean([getattr(item, key) < 0.05 for item in found]) == near(0.05, abs=0.017)


def test_the_mean_across_zero():
    mean = gs.angles([359, 1, 2, 358])
    assert (mean.value, mean.u, mean.dof, mean.period) == (near(0, abs=1e-12), near(0.913, 1e-3), 3, 360)


@pytest.mark.parametrize("step", [1e-7, 1e-9])
def test_tiny_spreads_keep_their_digits(step):
    data = [f"{10 + i * step:.9f}" for i in (1, -1, 2, -2)]
    assert gs.angles(data).u == near(math.sqrt(10 / 12) * step)
    found = circular.describe(data)
    assert (found.sd, found.kappa, found.kurtosis) == near(
        (2.5**0.5 * step, 1 / math.radians(step) ** 2 / 2.5, 2 * 1.36 - 6), 1e-7
    )


def test_no_mean_direction():
    with pytest.raises(gs.InputError, match="no mean direction"):
        gs.angles([0, 180])
    with pytest.warns(gs.GumsymWarning, match="diffuse"):
        assert "diffuse" in codes(gs.angles([0, 90, 170, 250, 20]))


@pytest.mark.parametrize(
    ("data", "options", "mean", "period"),
    [
        ([399, 3], {"unit": "gon"}, 1, 400),
        (["23:30", "00:10"], {"unit": "h"}, 23 + 5 / 6, 24),
        ([6.9, 0.3], {"period": 7}, 0.1, 7),
        ([179, 183], {"axial": True}, 1, 180),
        ([358, 356], {"signed": True}, -3, 360),
        (["12°30′15″", "12:30:45"], {}, 12 + 30.5 / 60, 360),
        ([6.2, 6.3], {"unit": "rad"}, 6.25, math.tau),
        ([10, 12, 14, 99], {"counts": [2, 5, 2, 0]}, 12, 360),
        (["-0°30′", "-1°30′"], {}, 359, 360),
    ],
)
def test_scales(data, options, mean, period, quiet):
    found = circular.describe(data, **options)
    assert (found.mean, found.period) == near((mean, period))


@pytest.mark.parametrize(
    ("options", "message"),
    [({"unit": "mm"}, "period"), ({"counts": [1, -1]}, r"counts\[1\]"), ({"period": 180, "axial": True}, "half")],
)
def test_bad_scales(options, message):
    with pytest.raises(gs.InputError, match=message):
        circular.describe([1, 2], **options)


def test_the_signs_in_text_set_the_unit(quiet):
    assert gs.angles(["23h50m", "0h10m"]).unit == "h"
    for options in ({"unit": "h"}, {"period": math.tau}):
        with pytest.raises(gs.GumsymError, match="deg"):
            gs.angles(["10°", "12°30′"], **options)
    assert circular.interval([359, 1, 2]).contains("0°30′")


@pytest.mark.parametrize(("n", "sectors"), [(300, 12), (1000, 24), (40, 36)])
def test_uniform_grouped_data_are_rejected_at_the_stated_rate(n, sectors, quiet, unscreened):
    rng, marks = np.random.default_rng(1), np.arange(sectors) * 360 / sectors
    found = [gs.circular.describe(marks, counts=rng.multinomial(n, [1 / sectors] * sectors)) for _ in range(150)]
    for rate in np.mean([(one.kuiper_p <= 0.1, one.watson_p <= 0.1) for one in found], axis=0):
        assert 0.04 < rate < 0.17
    assert gs.circular.describe(marks, counts=np.arange(sectors) * 9).kuiper_p < 0.001


def test_minutes_and_seconds_alone():
    assert gs.angles(["30″", "32″"]).value == near(31 / 3600)
    assert gs.wrapped_normal("12°30′", "1′15″").u == near(75 / 3600)
    assert gs.circular.interval([359, 1, 2, 358]).contains(["359°30′", "10°"]).tolist() == [True, False]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (["23:50", "00:10"], {"period": 1440}, "fits no period"),
        (["1:50", "1:10"], {"unit": "rad"}, "fits no period"),
        (["12°30′", "12°31′"], {"period": 400}, "gon"),
        (["12°30′", "12°61′"], {}, "below 60"),
    ],
)
def test_sexagesimal_text_on_another_scale(data, options, message):
    with pytest.raises(gs.InputError, match=message):
        gs.angles(data, **options)
