"""Forms of arguments and files that programs written for the first release rely on."""

from fractions import Fraction

import mpmath
import numpy as np
import pandas as pd
import pint
import pytest
import sympy as sp

import gumsym as gs
from tests.support import near

PINT = pint.get_application_registry().Quantity


@pytest.mark.parametrize("number", [Fraction, sp.Integer, sp.Float, mpmath.mpf])
def test_an_arc_takes_any_kind_of_number(number):
    arc = gs.circular.interval([38, 39, 40, 41, 42])
    assert arc.contains(number(400)) is True
    assert arc.contains(np.array([[number(9), number(40)]], object)).tolist() == [[False, True]]


def test_an_arc_refuses_what_is_no_number():
    with pytest.raises(gs.InputError, match="angle"):
        gs.circular.interval([38, 39, 40, 41, 42]).contains(None)


def test_the_limits_of_a_study_are_keyed_by_name_or_symbol():
    study = gs.Study(model="y = 2*x", inputs={"x": gs.normal(1, 0.1)}, limits={sp.Symbol("y"): {"upper": 1}})
    assert study.evaluate().verdicts["y"].verdict == "fail"


def test_text_may_group_its_digits_as_python_does():
    made = gs.normal("1_000.000_5", "0.000_1")
    assert (made.value, made.u, made.unit) == (1000.0005, 0.0001, None)


def test_dimensionless_numbers_go_with_bare_ones():
    assert gs.accuracy(2, offset=PINT(0.3)).half_width == near(0.3)
    assert gs.line_fit(PINT([1, 2, 3, 4]), [2.1, 3.9, 6.1, 8], y_unit="V").slope.unit == "V"


@pytest.mark.parametrize("names", [("Day 1", "Day 2"), ("run", "Lab 2"), ("Gauge 1 left", "x")])
def test_a_quoted_name_may_hold_a_number(write, names):
    header = " ".join(f'"{name}"' for name in names)
    table = gs.read_table(write(f"{header}\n10.46 1.5\n10.70 2.5\n10.12 3.5\n"))
    assert list(table) == list(names)
    assert list(table[names[1]]) == [1.5, 2.5, 3.5]


def test_a_sweep_near_or_below_its_readings_raises_no_warning():
    inputs = {"x": gs.readings([10.1, 10.3, 10.2])}
    (notice,) = gs.sweep("y = x", inputs, {"x": [1, 10.4, 15]}).notices
    assert (notice.code, notice.remark) == ("borrowed-scatter", True)
    with pytest.warns(gs.GumsymWarning, match="borrowed-scatter"):
        gs.sweep("y = x", inputs, {"x": [10, -25]})


def test_series_with_no_label_in_common_are_paired_by_position():
    column = pd.Series([1, 2, 3, 4, 2.1, 3.9, 6.1, 8])
    first, second = column[:4], column[4:]
    assert gs.line_fit(first, second).slope.value == near(np.polyfit(first, second, 1)[0])
    with pytest.raises(gs.InputError, match="'b' and 'c' have different labels"):
        gs.simultaneous({"a": first, "b": second, "c": second[::-1]})


def test_a_study_asked_for_no_output_by_name_gives_the_last():
    study = gs.Study(model="z = 2*x\ny = z + 1", inputs={"x": gs.normal(1, 0.1)}, options={"output": None})
    assert study.evaluate().outputs == ("y",)


@pytest.mark.parametrize(
    "text",
    [
        "Part;x\n12-345;10.12\n12-346;10.31\n12-347;9.98\nSigned: X\n",
        "x,Range\n10.12,10V\n10.31,10V\n9.98,10V\n",
    ],
)
def test_labels_and_settings_are_not_the_readings(write, text):
    assert list(gs.read_table(write(text)).readings()) == [10.12, 10.31, 9.98]


def test_a_range_that_varies_may_be_the_readings(write):
    with pytest.raises(gs.FormatError, match="choose"):
        gs.read_table(write("x,Range\n10.12,5.1\n10.31,5.3\n9.98,5.2\n")).readings()


def test_the_unit_in_a_cell_comes_before_a_column_of_units(write):
    assert gs.read_table(write("Unit,x\nmm,10.12 g\nmm,10.31 g\nmm,9.98 g\n"))["x"].unit == "g"


def test_an_aligned_name_keeps_its_number(write):
    table = gs.read_table(write("Date   Reading 1\n2020-01-01   10.12 g\n2020-01-02   10.31 g\n2020-01-03   9.98 g\n"))
    assert (list(table["Reading 1"]), table["Reading 1"].unit) == ([10.12, 10.31, 9.98], "g")


def test_with_no_header_a_unit_in_a_cell_may_be_counted_as_a_column(write):
    table = gs.read_table(write("0.43 mV;1.5 g\n0.80 mV;2.5 g\n0.24 mV;3.5 g\n"))
    assert list(table) == ["1", "2"]
    assert (list(table["3"]), table["3"].unit) == (list(table["2"]), "g")


def test_a_number_that_may_mean_two_columns_names_neither(write):
    table = gs.read_table(write("0.43 mV;1.5;84\n0.80 mV;2.5;56\n0.24 mV;3.5;14\n"))
    assert list(table["4"]) == list(table["#3"]) == [84, 56, 14]
    with pytest.raises(gs.FormatError, match="no column '3'.*'1', '2' and '#3'"):
        table["3"]


@pytest.mark.parametrize(("header", "unit"), [("Mass (g)\ng", "g"), ("R [Ω]\nohm", "ohm")])
def test_a_unit_may_stand_again_below_its_heading(write, header, unit):
    column = gs.read_table(write(f"{header}\n104.11\n101.36\n")).readings()
    assert gs.readings(column, unit=unit).value == near(102.735)
    assert column.unit
