import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import integrate, stats

import gumsym as gs
from gumsym import circular
from gumsym.circular.estimators import METHODS
from tests.support import codes, near

pytestmark = pytest.mark.usefixtures("quiet")
SKEWED = np.random.default_rng(3).gamma(4, 9, 60)
ALL = [(location, method) for location, methods in METHODS.items() for method in methods]


def coverage(n, samples, sigma=0.3, **options):
    rng = np.random.default_rng(n)
    return np.mean(
        [circular.interval(x, unit="rad", rng=rng, **options).contains(0) for x in rng.normal(0, sigma, (samples, n))]
    )


@pytest.mark.parametrize("n", [5, 10, 20, 40])
def test_the_default_covers(n, unscreened):
    assert 0.935 <= coverage(n, 1500) <= 0.965


def test_the_papers_bootstrap_covers_less_and_says_so(unscreened):
    assert coverage(10, 1500, sigma=1, method="bootstrap") == near(0.904, abs=0.02)
    assert codes(circular.interval(SKEWED[:10], method="bootstrap")) == {"under-coverage"}


@pytest.mark.parametrize("options", [{"method": "bootstrap-t"}, {"method": "fieller"}, {"location": "median"}])
def test_other_methods_cover(options, unscreened):
    assert coverage(10, 800, **options) == near(0.95, abs=0.022)


def test_the_papers_ranks():
    data = np.radians(SKEWED[:10])
    means = np.sort(stats.circmean(data[np.random.default_rng(4).integers(10, size=(200, 10))], axis=1))
    arc = circular.interval(data, unit="rad", method="bootstrap", rng=4)
    assert (arc.low, arc.high) == near((means[6 - 1], means[195 - 1]))


@pytest.mark.parametrize("scale", [1e-8, 1, 3])
def test_fiellers_limits_are_where_the_t_test_just_rejects(scale):
    data = np.radians(SKEWED[:12] * scale)
    arc = circular.interval(data, unit="rad", method="fieller")
    assert [stats.ttest_1samp(np.sin(data - end), 0).pvalue for end in (arc.low, arc.high)] == near([0.05, 0.05], 1e-6)


def test_the_classical_interval():
    expected = stats.t.ppf(0.975, 59) * stats.circstd(SKEWED, 360) / math.sqrt(60)
    assert circular.interval(SKEWED, method="classical").plus == near(expected)


@pytest.mark.parametrize(("location", "method"), ALL)
@settings(max_examples=5)
@given(turn=st.floats(-720, 720))
def test_every_estimator_turns_with_its_data(location, method, turn):
    before, after = (
        circular.interval(x, location=location, method=method, rng=1, resamples=199)
        for x in (SKEWED, (SKEWED + turn) % 360)
    )
    assert math.sin(math.radians(after.value - before.value - turn) / 2) == near(0, abs=1e-9)
    assert (after.minus, after.plus) == near((before.minus, before.plus), 1e-6)
    assert after.contains(after.value + 360)
    assert not after.contains(after.value + 180)


def test_an_arc_across_zero_and_the_whole_circle():
    arc = circular.interval([359, 1, 2, 358])
    assert (arc.low, arc.high) == near((360 - 2.906, 2.906), 1e-3)
    assert arc.contains([0, 359, 5]).tolist() == [True, True, False]
    assert circular.interval([0, 100]).contains(230)


def test_the_resolution_counts_only_where_the_scatter_hides_it():
    assert gs.angles([10, 10, 10], resolution=1).u == near(12**-0.5)
    assert circular.interval([10, 10, 10], resolution=1).plus == near(1.959964 * 12**-0.5, 1e-6)
    assert gs.angles([9, 10, 11], resolution=1).u == gs.angles([9, 10, 11]).u


@pytest.mark.parametrize(
    ("family", "law"),
    [
        ("SU", stats.johnsonsu(-0.8, 2, 30, 20)),
        ("SB", stats.johnsonsb(0.6, 1.2, 10, 90)),
        ("SL", stats.lognorm(0.41, 5, 25)),
        ("SN", stats.norm(40, 12)),
    ],
)
def test_johnson_curves_recover_scipys(family, law):
    curve = circular.johnson(law.ppf((np.arange(400) + 5 / 8) / 400.25))
    grid = np.linspace(0, 150, 30_001)
    assert (curve.family, curve.median, curve.mode) == (
        family,
        near(law.median(), 1e-3),
        near(grid[law.pdf(grid).argmax()], 2e-3),
    )
    assert curve.pdf([30, 50]) == near(law.pdf([30, 50]), 5e-3)
    assert curve.cdf(curve.quantile([0.1, 0.8])) == near([0.1, 0.8])
    assert (curve.limits().low, curve.limits().high) == near(law.interval(0.95), 3e-3)
    if family in ("SU", "SB"):
        assert (curve.gamma, curve.delta, curve.xi, curve.lambda_) == near(law.args, 0.02)


def test_a_left_tail_and_a_wide_density():
    mirrored = circular.johnson(-stats.lognorm(0.41, 5, 25).ppf((np.arange(400) + 5 / 8) / 400.25))
    assert (mirrored.family, mirrored.cdf(330)) == ("SL", near(0.5, 1e-2))
    wide = circular.johnson(np.random.default_rng(1).normal(0, 70, 200))
    assert integrate.quad(wide.pdf, 0, 360)[0] == near(1, 1e-5)


def test_poor_fits_and_the_search():
    two_modes = np.concatenate([SKEWED / 10, SKEWED / 10 + 60])
    assert "poor-fit" in codes(circular.johnson(two_modes))
    wide = np.random.default_rng(2).normal(0, 80, 100)
    assert circular.johnson(wide, search=True).chi_squared <= circular.johnson(wide).chi_squared


def test_angles_in_budgets():
    inputs = {"a": gs.wrapped_normal(3, 3), "b": gs.wrapped_normal(358, 4)}
    difference = gs.budget(gs.Model("y = a - b", periods={"y": 360}), inputs)
    assert (difference.value, difference.interval, codes(difference)) == (5, near((355.2, 14.8), 1e-4), set())
    assert codes(gs.budget("y = (a + b)/2", inputs)) == {"wrap-around"}
    assert codes(gs.budget("y = sin(a) + sin(b)", inputs)) == set()


def test_distributions_to_sample():
    turned = gs.monte_carlo("y = cos(a)", {"a": gs.von_mises(0, 2)}, trials=100_000, rng=1)
    assert turned.value == near(stats.vonmises(2).expect(np.cos), 0.01)
    mode = gs.angles(SKEWED, location="mode", rng=1)
    arc = circular.interval(SKEWED, location="mode", resamples=9999, rng=1)
    assert gs.monte_carlo("y = a", {"a": mode}, trials=100_000, rng=1).interval == near((arc.low, arc.high), 0.01)


def test_simultaneous_readings_with_an_angle():
    inputs = gs.simultaneous({"a": [359, 1, 2, 358], "x": [9, 11, 12, 8]}, units={"a": "deg"})
    assert (inputs["a"].value, inputs["a"].u, gs.correlation(inputs)[0, 1]) == near((0, 0.913, 1), 1e-3, 1e-12)


@pytest.mark.parametrize(("n", "sigma"), [(20, 1), (100, 2)])
def test_the_median_of_rounded_readings(n, sigma, unscreened):
    rng, held, noticed = np.random.default_rng(1), 0, 0
    for true in 100 + rng.random(400):
        data = np.round(rng.normal(true, sigma, n))
        held += gs.circular.interval(data, location="median", resolution=1).contains(true)
        noticed += bool(gs.circular.interval(data, location="median").notices)
    assert (held / 400 > 0.93, noticed / 400 > 0.95) == (True, True)


def test_the_fit_of_a_curve_to_rounded_readings(quiet):
    rng = np.random.default_rng(1)
    found = [gs.circular.johnson(np.round(rng.normal(100, 5, 500))).p_value for _ in range(30)]
    assert sum(p < 0.01 for p in found) <= 2


def test_a_joint_sample_takes_no_median():
    phase = gs.angles([1, 2, 3, 4, 5, 6, 50], location="median")
    with pytest.raises(gs.InputError, match="plain mean"):
        gs.simultaneous({"V": [1, 2, 3, 2, 1, 2, 3], "phase": phase})


@pytest.mark.parametrize("data", [[0, 100, 230, 20], [0, 0, 0, 180], [33, 33, 33, 213]])
def test_fiellers_arc_is_the_whole_circle_where_a_t_test_accepts_every_direction(data):
    sines = np.sin(np.radians(np.subtract.outer(data, np.arange(0.5, 360))))
    assert stats.ttest_1samp(sines, 0).pvalue.min() > 0.05
    with pytest.warns(gs.GumsymWarning):
        arc = gs.circular.interval(data, method="fieller")
    assert (arc.minus, arc.plus) == (180, 180)
    assert "the whole circle" in arc.statement()


def test_fiellers_arc_of_equal_angles_has_no_width(quiet):
    arc = gs.circular.interval([10, 10, 10], method="fieller")
    assert (arc.low, arc.high) == (10, 10)


def test_a_resampled_arc_prints_its_seed(quiet):
    assert "6 readings, seed 7" in str(gs.circular.interval([1, 2, 3, 5, 8, 4], method="bootstrap", rng=7))
