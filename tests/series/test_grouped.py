"""Counts, resolution, classes, and bounds with units."""

import math

import numpy as np
import pint
import pytest
from scipy import stats

import gumsym as gs
from gumsym import series
from tests.support import codes, near
from tests.textbook import TABLE_7, TABLE_11, TABLE_13

VALUES, COUNTS = [8.0, 8.1, 8.2, 8.3, 8.4, 8.5, 8.6], [2, 9, 24, 31, 22, 10, 2]
VOLTS = [1.003, 1.001, 1.002, 1.004, 1.000, 1.002, 1.001, 1.003]
DMS = [f"63°26′{second:02d}″" for second in np.round(np.random.default_rng(2).normal(30, 4, 60)).astype(int)]


@pytest.mark.parametrize(
    "step",
    [series.describe, series.outliers, series.identify, series.pearson, series.kolmogorov, series.omega_squared],
)
def test_counts_stand_for_their_readings(step):
    assert step(VALUES, counts=COUNTS).to_dict() == step(np.repeat(VALUES, COUNTS)).to_dict()


def test_counted_readings_have_no_order():
    found = series.analyse(VALUES, counts=COUNTS)
    assert (found.u, found.dof) == near((stats.sem(np.repeat(VALUES, COUNTS)), 99))
    assert "no order" in found.skipped["Test for drift"]


def test_the_textbooks_table_11():
    found = series.histogram(list(TABLE_11), counts=list(TABLE_11.values()), resolution=12)
    assert found.edges == near([-28, -16, -4, 8, 20, 32])
    assert found.density == near([0.0066, 0.0154, 0.0395, 0.0154, 0.0066], abs=5e-5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"counts": [1, 2]}, "7 values but 2 counts"),
        ({"counts": [1.5] * 7}, r"counts\[0\] must be a whole number"),
        ({"counts": [1] + [0] * 6}, "at least 2"),
        ({"counts": [1e9] * 7}, "limit"),
        ({"counts": COUNTS, "autocorrelated": True}, "no order"),
        ({"resolution": 0.25}, "not their resolution"),
        ({"resolution": -1}, "resolution must not be negative"),
        ({"systematic": gs.normal(0.3, 0.1)}, "bounded about 0"),
    ],
)
def test_refused_options(options, message):
    with pytest.raises(gs.InputError, match=message):
        series.analyse(VALUES, **options)


def test_a_resolution_counts_only_where_the_scatter_hides_it():
    same = series.analyse([5.0] * 4, resolution="100 µm", unit="mm")
    assert (same.u, same.bounds.total, same.notices) == (near(0.1 / 12**0.5), near(0.05), ())
    assert series.analyse(VOLTS, resolution=0.001).u == near(stats.sem(VOLTS))


def test_a_stated_resolution_makes_the_next_mark_no_gross_error():
    data = [50] * 18 + [55]
    assert [len(series.outliers(data, resolution=step).rejected) for step in (None, 5)] == [1, 0]


@pytest.mark.parametrize(("gap", "odd"), [(5, 5), (5, 1), (0.1, 1), (18, 1), (0.0049, 2), (22.5, 4), (0.9, 1)])
def test_screening_does_not_depend_on_the_offset(gap, odd):
    steps = gap * (np.arange(19) < odd)
    assert len({len(series.outliers(offset + steps).rejected) for offset in (0, -gap, 0.3, 50, 150, 273.15, 1e4)}) == 1


@pytest.mark.parametrize("classes", range(1, 22))
def test_classes_are_honoured_between_the_marks(classes):
    found = series.histogram(TABLE_7, classes=classes)
    assert (len(found.counts), found.notices) == (classes, ())
    assert found.counts.tolist() == np.histogram(np.array(TABLE_7, float), found.edges)[0].tolist()
    assert (found.edges * 10) % 1 == near([0.5] * (classes + 1), 1e-6)


def test_classes_that_cannot_be_kept_say_why():
    too_many, merged = series.histogram(TABLE_7, classes=40), series.pearson(TABLE_13, classes=14)
    assert (len(too_many.counts), codes(too_many), codes(merged)) == (21, {"classes-changed"}, {"classes-changed"})
    assert "five expected" in merged.notices[0].message


def test_pearsons_working_table():
    test = series.pearson(TABLE_13, edges=np.arange(8.425, 8.83, 0.05))
    law = stats.norm(8.63, np.std(np.array(TABLE_13, float), ddof=1))
    low, high = law.cdf([8.575, 8.625])
    nP = 100 * (high - low)
    row = ["8.5750", "8.6250", "-0.04", "18", f"{high:.4f}", f"{high - low:.4f}", f"{nP:.2f}", f"{18 - nP:.2f}"]
    assert [*row, f"{(18 - nP) ** 2 / nP:.3f}"] in [line.split() for line in str(test).splitlines()]


@pytest.mark.parametrize("step", [0.7, 1.0, 1.3])
@pytest.mark.parametrize("n", [20, 45])
def test_the_composite_criterion_allows_for_ties(step, n, quiet):
    rng = np.random.default_rng(n)
    samples = np.round(rng.normal(size=(150, n)) / step + rng.random((150, 1)))
    assert np.mean([not series.composite(x).accepted for x in samples]) <= 0.05


def test_the_composite_criterion_still_sees_tied_readings_that_are_not_normal():
    assert not series.composite(range(8), counts=[12, 8, 2, 1, 1, 2, 8, 12]).accepted


@pytest.mark.parametrize(
    "bound",
    [
        0.002,
        np.array(0.002),
        "2 mV",
        ["2 mV"],
        {"meter": "0.002"},
        pint.Quantity(2, "mV"),
        gs.rectangular(0, 2, unit="mV"),
        gs.normal(0, 0.002 / math.sqrt(3)),
        "0.1 % + 0.998 mV",
        f"{0.2 / 1.002} %",
    ],
)
def test_a_systematic_bound_however_it_is_written(bound):
    found = series.analyse(VOLTS, unit="V", systematic=bound)
    assert (found.bounds.systematic, found.u) == near((0.002, math.hypot(stats.sem(VOLTS), 0.002 / math.sqrt(3))))


def test_a_bound_that_is_a_quantity_stays_correlated():
    meter = gs.rectangular(0, 0.002)
    means = {name: series.analyse(VOLTS, systematic=[meter]).quantity for name in "ab"}
    assert gs.budget("y = a - b", means).u == near(math.sqrt(2) * stats.sem(VOLTS))


def test_bounds_without_readings():
    assert series.error_bounds("1.21 mV", 100, ["2.2125 mV", "0.001 V", "5 mV"]).total == near(6.61, 1e-3)
    with pytest.raises(gs.InputError, match="relative"):
        series.error_bounds("1.21 mV", 100, "0.1 %")


@pytest.mark.parametrize(("n", "bound", "below"), [(2, 8.1, True), (2, 1, True), (2, 13, False), (10, 1, False)])
def test_a_total_bound_below_the_random_one_has_a_notice(n, bound, below, quiet):
    found = series.error_bounds(1, n, bound)
    assert (found.total < found.random, codes(found)) == (below, {"under-coverage"} if below else set())


def test_every_step_takes_and_shows_degrees_minutes_seconds():
    seconds = [int(text[-3:-1]) for text in DMS]
    found = series.analyse(DMS, systematic="2″", resolution="1″")
    assert found.description.sd * 3600 == near(np.std(seconds, ddof=1))
    assert found.statement(form="dms") in str(found)
    assert found.statement(form="dms").startswith(f"63°26′{np.mean(seconds):04.1f}″ ± ")
    assert series.pearson(DMS).statistic == near(series.pearson(seconds).statistic, 1e-4)
    classes = series.histogram(DMS, edges=["63°26′00″", "63°26′30.5″", "63°27′"])
    assert classes.counts[0] == sum(second <= 30 for second in seconds)
    assert series.allan(DMS).deviations * 3600 == near(series.allan(seconds).deviations)


def test_a_bound_with_a_unit_needs_readings_with_one():
    with pytest.raises(gs.UnitError, match="readings have no unit"):
        series.analyse(VOLTS, systematic="2 mV")
