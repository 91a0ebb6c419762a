import math

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from gumsym import series
from tests.support import codes, near
from tests.textbook import TABLE_4, TABLE_7, TABLE_13

pytestmark = pytest.mark.usefixtures("quiet")
EDGES = np.arange(8.425, 8.83, 0.05)
VOLTMETER = 1.21, 100, [2.2125, 1, 5]
LAWS = {
    "normal": stats.norm(),
    "rectangular": stats.uniform(),
    "triangular": stats.triang(0.5),
    "arcsine": stats.arcsine(),
    "laplace": stats.laplace(),
    "exponential": stats.expon(),
    "trapezoidal": stats.trapezoid(0.3, 0.7),
    "exponential-power": stats.gennorm(1.4),
}


@pytest.mark.parametrize(
    ("data", "expected", "law"),
    [
        (
            TABLE_4,
            {"mean": 7.5016, "sd": 1.40857, "median": 7.42, "skewness": -0.0488, "kurtosis": 1.8640},
            "rectangular",
        ),
        (TABLE_7, {"mean": 61.038, "sd": 0.50787, "kurtosis": 1.7592}, "bimodal"),
        (TABLE_13, {"mean": 8.63, "sd": 0.128904, "skewness": -0.1401, "kurtosis": 2.7472}, "normal"),
    ],
)
def test_the_textbooks_tables(data, expected, law):
    found, analysis = series.describe(data), series.analyse(data)
    assert {key: getattr(found, key) for key in expected} == near(expected, 0, 5e-5)
    assert (analysis.identification.name, analysis.identification.normal, analysis.rejected) == (
        law,
        law == "normal",
        (),
    )


def test_pearson_on_table_13():
    test = series.pearson(TABLE_13, edges=EDGES)
    assert (
        test.counts.tolist()
        == series.histogram(TABLE_13, edges=EDGES).counts.tolist()
        == [7, 5, 8, 10, 18, 17, 12, 9, 7, 7]
    )
    assert (test.statistic, test.limit, test.dof, test.accepted) == (near(2.378, 2e-4), near(14.067, 1e-4), 7, True)


def test_the_voltmeter():
    bounds = series.error_bounds(*VOLTMETER, p=0.99)
    corner = 8.2125 - (0.005 * 48 * 2.2125 * 5) ** (1 / 3)  # the tail of a sum of three rectangular laws is a cubic
    assert (bounds.systematic, bounds.total, bounds.rule) == (near(corner, 1e-6), near(7.76, 1e-3), "combined")
    assert gs.normal(1.2125, bounds.total / 1000).statement(digits=1, form="plus-minus") == "1.213 ± 0.008"
    assert series.error_bounds(*VOLTMETER).total == near(6.61, 1e-3)


@pytest.mark.parametrize(
    ("limits", "p", "systematic", "rule"),
    [
        ([], 0.95, 0, "random"),
        ([9], 0.95, 9, "systematic"),
        ([0.5, 0.01], 0.95, 0.51, "random"),
        ([1] * 5, 0.99, 1.4 * 5**0.5, "combined"),
    ],
)
def test_rules_of_the_bounds(limits, p, systematic, rule):
    bounds = series.error_bounds(1, 10, limits, p=p)
    assert (bounds.random, bounds.systematic, bounds.rule) == (
        near(stats.t.ppf((1 + p) / 2, 9), 1e-8),
        near(systematic),
        rule,
    )


@pytest.mark.parametrize(("law", "coefficient"), [("rectangular", 1.73), ("triangular", 2.02), ("normal", 2.07)])
def test_entropy_coefficients(law, coefficient):
    assert series.describe(LAWS[law].rvs(100_000, random_state=1)).entropy_coefficient == near(coefficient, 0.006)


def test_histograms():
    assert series.histogram([0, 1, 1.5, 2], edges=[0, 1, 2]).counts.tolist() == [1.5, 2.5]
    found = series.histogram(TABLE_13)
    assert len(found.counts) in (5, 7)
    assert len(found.compared) >= 2
    assert (found.edges / 0.05) % 1 == near([0.5] * len(found.edges), 1e-6)
    assert np.sum(found.density * np.diff(found.edges)) == near(1)


@pytest.mark.parametrize(("n", "limit"), [(4, 1.71), (10, 2.41), (20, 2.78)])
def test_romanovskys_table(n, limit):
    assert series.outliers(range(n), rule="romanovsky").limit == near(limit, abs=0.005)


def test_kurtosis_rules():
    data = stats.norm.rvs(size=100, random_state=1)
    kurtosis = series.describe(data).kurtosis
    assert series.outliers(data, rule="kurtosis").limit == near(1.55 + 0.8 * math.sqrt(kurtosis - 1))
    flat = stats.uniform.ppf(np.arange(100) / 99)
    assert series.outliers(flat, rule="kurtosis-power").limit == near(1.75, 0.04)


def test_rejected_readings_are_listed_and_flagged_ones_kept():
    data = stats.norm.rvs(size=1000, random_state=3)
    data[[17, 400, 401]] = 1e12, -9, -9.1
    found = series.analyse(data)
    assert [(s.position, s.value) for s in found.rejected] == [(17, 1e12), (400, -9), (401, -9.1)]
    assert (found.n, found.quantity.dof, "rejected-readings" in codes(found.quantity)) == (997, 996, True)
    assert found.flagged
    assert all(data[s.position] == s.value and abs(s.value) > 2.8 for s in found.flagged)
    assert series.analyse(data, rule="none").n == 1000


def test_masking_and_coarse_scales():
    assert len(series.outliers([*stats.norm.rvs(size=37, random_state=1), 8, 8.1, 8.2]).rejected) == 3
    assert series.outliers([5.1] * 30 + [5.2]).rejected == ()
    assert len(series.outliers([5, 5, 5, 5, 600]).rejected) == 1


@pytest.mark.parametrize(
    ("rejects", "n", "step"),
    [
        (lambda x: series.outliers(x).rejected, 8, 0),
        (lambda x: series.outliers(x).rejected, 200, 0),
        (lambda x: not series.pearson(x).accepted, 100, 0),
        (lambda x: not series.kolmogorov(x).accepted, 40, 0),
        (lambda x: not series.omega_squared(x).accepted, 40, 0),
        (lambda x: not series.kolmogorov(x).accepted, 200, 0.8),
        (lambda x: not series.composite(x, q2=0.03).accepted, 36, 0),
    ],
)
def test_clean_readings_are_rejected_at_the_stated_rate(rejects, n, step):
    samples = np.random.default_rng(n).normal(size=(300, n))
    samples = np.round(samples / step) * step if step else samples
    assert 0.015 <= np.mean([bool(rejects(x)) for x in samples]) <= 0.09


def test_statistics_against_scipy():
    data = stats.laplace.rvs(size=300, random_state=1)
    fitted = stats.norm(data.mean(), data.std(ddof=1)).cdf
    assert series.kolmogorov(data).statistic == near(stats.kstest(data, fitted).statistic * 300**0.5)
    assert series.omega_squared(data).statistic == near(stats.cramervonmises(data, fitted).statistic)
    assert series.kolmogorov(data).limit == near(0.895, 0.03)  # Stephens's, for a fitted normal law
    assert not any(test(data).accepted for test in (series.pearson, series.kolmogorov, series.omega_squared))
    assert not series.composite([0.0, 1.0] * 10).accepted


@pytest.mark.parametrize("law", LAWS)
def test_each_law_is_identified(law):
    assert series.identify(LAWS[law].rvs(20_000, random_state=1)).name == law


def test_drift_and_autocorrelation():
    noise = np.random.default_rng(1).normal(size=300)
    assert codes(series.analyse(noise)) == set()
    assert "drift" in codes(series.analyse(noise + np.arange(300) / 200).quantity)
    assert "autocorrelation" in codes(series.analyse(np.convolve(noise, [1, 1, 1], "valid")))


def test_few_or_identical_readings():
    few = series.analyse([1.0, 1.2, 1.1], systematic={"scale": 0.3})
    assert "needs 16" in few.skipped["Choice of the law"]
    assert [row.u for row in gs.budget("y = x", {"x": few.quantity}).rows] == near([0.1 / 3**0.5, 0.3 / 3**0.5])
    same = series.analyse([2, 2, 2], systematic=[0.1])
    assert (codes(same), same.statement()) == ({"identical-readings"}, "2.00 ± 0.10, P = 0.95")


@pytest.mark.parametrize(
    ("data", "message"),
    [([], "at least"), ([1, math.inf], r"data\[1\]"), (["1", "2", "x"], r"data\[2\]"), ("123", "sequence")],
)
def test_bad_data(data, message):
    with pytest.raises(gs.InputError, match=message):
        series.analyse(data)


SOUND = [10.001, 10.002, 10.001, 10.003, 10.002, 10.001, 10.002, 10.0, 10.003, 10.002]


@pytest.mark.parametrize(
    ("good", "bad"), [(SOUND, [9.9e37]), (SOUND, [0, 0]), (SOUND * 2, [0, 0, 0]), ([10.0] * 19, [0])]
)
def test_overloads_and_dropouts(good, bad):
    assert [suspect.value for suspect in series.analyse(good + bad).rejected] == bad


def test_two_values_show_no_law():
    assert "too few different" in series.analyse([0, 1] * 20).skipped["Choice of the law"]


@pytest.mark.parametrize(
    "shown",
    [
        lambda k: np.round(k / 16, 2),
        lambda k: np.round(k * 5 / 1024, 3),
        lambda k: np.round(k * 5 / 4096, 3),
        lambda k: np.round((k - 32) / 1.8, 1),
        lambda k: np.r_[k, 320.5],
    ],
    ids=["sixteenths", "10 bits", "12 bits", "fahrenheit", "half mark"],
)
def test_marks_that_were_rounded_once_more(shown, quiet):
    rng = np.random.default_rng(0)
    names = [gs.series.identify(shown(np.round(rng.normal(320, 2, 200)))).name for _ in range(12)]
    assert names.count("normal") >= 10
    assert "bimodal" not in names


@pytest.mark.parametrize(
    ("usual", "odd", "gross"),
    [(220.1, 202.1, True), (1000.01, 1005.01, True), (10.0, 10.9, True), (5.1, 5.2, False), (1.2207, 1.2256, False)],
)
def test_one_reading_among_identical_ones(usual, odd, gross, quiet):
    assert [s.value for s in gs.series.analyse([usual] * 29 + [odd]).rejected] == [odd] * gross


def test_two_values_far_apart_are_two_modes(quiet):
    assert gs.series.identify([100.0, 108.0] * 50).bimodal


def test_a_gross_error_does_not_pass_for_a_long_tail(quiet):
    rng = np.random.default_rng(1)
    assert all(gs.series.outliers(np.r_[rng.normal(size=24), 8]).rejected for _ in range(50))
    found = [gs.series.analyse(np.r_[rng.normal(size=99), 4.6]) for _ in range(25)]
    assert all(one.rejected or one.notices or one.identification.name != "normal" for one in found)


def test_angles_across_zero_are_no_plain_numbers(quiet):
    found = [
        gs.series.analyse([359, 1, 2, 358, 359, 1, 0, 358], unit="deg").quantity,
        gs.series.analyse([359, 1, 2, 358, 0, 1], unit="deg").quantity,
        gs.line_fit([1, 2, 3, 4, 5], [356, 358, 0, 2, 4.1], y_unit="deg").slope,
    ]
    assert all("wrap-around" in codes(item) for item in found)
    assert not gs.line_fit([0, 100, 200, 300], [0.1, 99.9, 200.2, 300], y_unit="deg").notices
