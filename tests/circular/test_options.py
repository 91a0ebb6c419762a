import cmath
import math

import numpy as np
import pytest
from scipy import integrate, stats

import gumsym as gs
from gumsym import circular
from tests.support import codes, near

WIND, SPEED = np.array([350.0, 10, 20, 5, 355, 30]), np.array([5.2, 3.1, 0.8, 6.0, 4.4, 1.5])
ROUND = ["359°59′58″", "0°00′02″", "0°00′01″", "0°00′06″", "359°59′58″"]
SECONDS = [-2, 2, 1, 6, -2]
SKEWED = stats.gamma(4, scale=9).ppf(np.random.default_rng(1).permutation(80) / 80 + 1 / 160)


@pytest.mark.parametrize("scale", [1, 1e-200, 1e200])
def test_a_weighted_direction_is_that_of_the_mean_vector(scale, quiet):
    parts = {"e": SPEED * np.sin(np.radians(WIND)), "n": SPEED * np.cos(np.radians(WIND))}
    by_law = gs.budget("a = atan2(e, n)", gs.simultaneous(parts))
    found = gs.angles(WIND, weights=scale * SPEED)
    assert (found.value, found.u) == near((math.degrees(by_law.value), math.degrees(by_law.u)))
    assert found.dof == near(SPEED.sum() ** 2 / (SPEED**2).sum() - 1)
    assert circular.interval(WIND, weights=SPEED).plus == near(stats.t.ppf(0.975, found.dof) * found.u, 1e-7)


def test_whole_weights_describe_as_counts_do():
    weights = [3, 1, 1, 4, 2, 1]
    weighted, counted = circular.describe(WIND, weights=weights), circular.describe(WIND, counts=weights)
    for name in ("mean", "median", "R", "sd", "dispersion", "skewness", "kurtosis", "kappa", "kuiper"):
        assert getattr(weighted, name) == near(getattr(counted, name))
    assert weighted.moment(2) == near(counted.moment(2))


def test_equal_weights_change_nothing_and_a_calm_is_no_reading():
    plain, weighted = gs.angles(WIND), gs.angles([*WIND, 200], weights=[2] * 6 + [0])
    assert (weighted.value, weighted.u, weighted.dof) == near((plain.value, plain.u, 5))


def test_one_angle_with_nearly_all_the_weight(quiet):
    assert codes(gs.angles(WIND, weights=[100, 1, 1, 1, 1, 1])) == {"few-readings"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"weights": [1, 2]}, "6 angles but 2 weights"),
        ({"weights": -SPEED}, r"weights\[0\] must not be negative"),
        ({"weights": [0] * 6}, "that have weight"),
        ({"weights": SPEED, "location": "median"}, "go with the mean"),
        ({"autocorrelated": True, "method": "fieller"}, "go with the mean"),
        ({"autocorrelated": True, "counts": [1] * 6}, "no order"),
        ({"pooled_sd": 2, "weights": SPEED}, "no weights"),
        ({"period": (180, -180)}, r"range \(low, high\)"),
        ({"period": (0, 180, 360)}, r"range \(low, high\)"),
        ({"period": (-90, 270), "signed": True}, "middle"),
        ({"period": 360, "unit": "rad"}, "seems to be in degrees"),
        ({"period": (-180, 180), "unit": "gon"}, "seems to be in degrees"),
        ({"period": 360, "unit": "arcsec"}, "seems to be in degrees"),
        ({"period": 6.283, "unit": "deg"}, "seems to be in radians"),
    ],
)
def test_refused_options(options, message):
    with pytest.raises(gs.InputError, match=message):
        gs.angles(WIND, **options)


def test_a_period_with_its_unit_is_taken_at_its_word():
    assert gs.angles([359, 3, 1], unit="arcsec", period="360 arcsec").value == near(1)


@pytest.mark.parametrize(
    "make",
    [
        lambda period: gs.angles([349, 351, 350], period=period),
        lambda period: gs.wrapped_normal(350, 1, period=period),
        lambda period: gs.von_mises(350, 100, period=period),
        lambda period: circular.interval([349, 351, 350], period=period),
        lambda period: gs.simultaneous({"a": [349, 351, 350]}, periods={"a": period})["a"],
        lambda period: gs.anova([[348, 349], [351, 352]], period=period).mean,
    ],
)
@pytest.mark.parametrize(("period", "value"), [((-180, 180), -10), ([-90, 270], -10), (360, 350)])
def test_a_range_wherever_a_period_is_taken(make, period, value):
    found = make(period)
    assert (found.value, found.period) == near((value, 360))


def test_a_pooled_standard_deviation():
    one = gs.angles(["10°00′02″"], pooled_sd="2″", pooled_dof=20).to("arcsec")
    assert (one.value, one.u, one.dof) == near((36002, 2, 20))
    pooled = gs.anova([ROUND, ["0°00′11″", "0°00′15″"]])
    inputs = {name: gs.angles(ROUND[:2], pooled_sd=pooled) for name in "ab"}
    difference = gs.budget(gs.Model("d = a - b", periods={"d": (-180, 180)}), inputs)
    assert (difference.u * 3600, difference.dof) == near((math.sqrt((4 * np.var(SECONDS, ddof=1) + 8) / 5), 5))


def test_an_arc_is_shown_as_its_angles_were_read():
    arc = circular.interval(ROUND)
    assert arc.plus * 3600 == near(stats.t.ppf(0.975, 4) * stats.sem(SECONDS), 1e-7)
    expected = "mean = 0°00′01.0″ ± 4.1″, arc [359°59′56.9″, 0°00′05.1″], p = 95 %"
    assert arc.statement(form="dms") == str(arc).splitlines()[0] == expected
    assert arc.statement().startswith("mean = (0.0003 ± 0.0011) deg")
    assert "0°00′01.0″" in str(circular.describe(ROUND))


def test_kuipers_p_of_even_angles(quiet):
    k = np.arange(2000)
    assert circular.describe((k + 0.01 * np.sin(k * math.tau / 2000)) * 360 / 2000).kuiper_p == 1


@pytest.mark.parametrize("family", ["SU", "SB", "SL", "SN"])
def test_a_curve_held_to_a_family_and_its_moments(family, quiet):
    curve = circular.johnson(SKEWED, family=family)
    grid = np.linspace(0, 360, 7201)
    second = integrate.trapezoid(curve.pdf(grid) * np.exp(2j * np.radians(grid)), grid)
    assert (curve.family, curve.moment(2), curve.moment(0)) == (family, near(second, 1e-5), near(1))
    assert math.degrees(cmath.phase(curve.moment(1))) == near(curve.mean)
    assert curve.moment(1, central=True) == near(1 - curve.variance)


def test_a_family_that_does_not_suit_says_so(quiet):
    bounded = stats.johnsonsb(0.6, 1.2, 10, 90).ppf((np.random.default_rng(1).permutation(100) + 0.5) / 100)
    assert codes(circular.johnson(bounded, family="SB")) == set()
    assert codes(circular.johnson(bounded, family="SU")) == {"poor-fit"}
    with pytest.raises(gs.InputError, match="family must be one of"):
        circular.johnson(bounded, family="S_U")
