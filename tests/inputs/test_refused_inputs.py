"""A slip in a declaration gets an error that names it."""

import numpy as np
import pint
import pytest
from scipy import stats

import gumsym as gs
from tests.support import refusals

N = gs.normal
THREE = [1.0, 1.2, 1.1]
COMPLEX = [1 + 1j, 1.1 + 0.9j, 0.9 + 1.2j, 1 + 0.8j]


@refusals(
    {
        "k must be positive, got 0": lambda: gs.certificate(1, 0.1, k=0),
        "label must be text, got 5": lambda: N(1, 0.1, label=5),
        "give limits, or a value with its half_width": lambda: gs.rectangular(1, 0.1, limits=(0, 2)),
        "limits must be a pair": lambda: gs.rectangular(limits=(0, 1, 2)),
        "in that order, got (2, 1)": lambda: gs.triangular(limits=(2, 1)),
        "give dof or reliability, not both": lambda: N(1, 0.1, dof=4, reliability=0.25),
        "such as 0.25 for 25 %, got 25": lambda: gs.rectangular(1, 0.1, reliability=25),
        "beta must be from 0": lambda: gs.trapezoidal(0, 1, 1.5),
        "d must not exceed the half-width, 1,": lambda: gs.curvilinear_trapezoid(0, 1, 2),
        "give dof or reliability": lambda: gs.student_t(0, 1, None),
        "of_range needs the full_scale": lambda: gs.accuracy(1, of_range=0.001),
        "expected one distribution": lambda: gs.from_distribution(stats.gamma),
    }
)
def test_type_b(words, call):
    with pytest.raises(gs.InputError, match=words):
        call()


@refusals(
    {
        "[1] is masked": lambda: gs.readings(np.ma.array(THREE, mask=[0, 1, 0])),
        "one column of readings, got the shape (2, 3)": lambda: gs.readings(np.array([THREE, THREE])),
        "pooled_dof goes with a pooled_sd": lambda: gs.readings(THREE, pooled_dof=9),
        "autocorrelated must be True or False": lambda: gs.readings(THREE, autocorrelated="no"),
        "columns is empty": lambda: gs.simultaneous({}),
        "column 'b' must be readings": lambda: gs.simultaneous({"a": THREE, "b": N(1, 0.1)}),
        "'c' has a unit or a period but": lambda: gs.simultaneous({"a": THREE, "b": THREE}, units={"c": "V"}),
        "got 3 sets of 3": lambda: gs.simultaneous(dict.fromkeys("abc", THREE), sampling="jcgm102"),
    }
)
def test_type_a(words, call):
    with pytest.raises(gs.InputError, match=words):
        call()


@refusals(
    {
        "write radius * ring(1)": lambda: gs.ring(N(1, 0.1)),
        "covariance must hold plain numbers": lambda: gs.complex_normal(1j, covariance=pint.Quantity(np.eye(2), "V²")),
        "must be finite and not negative": lambda: gs.complex_normal(1j, covariance=[[1, 0], [0, -1]]),
        "have a unit, and others have none": lambda: gs.readings(["1+1j V", 1 + 2j, 1.1 + 1j]),
        "are for real readings": lambda: gs.readings(COMPLEX, pooled_sd=0.1),
        "'z' is complex, so it has no period": lambda: gs.simultaneous({"z": COMPLEX}, periods={"z": 360}),
        "'w' must be a sequence of readings": lambda: gs.simultaneous({"z": COMPLEX, "w": 1j}),
        "use it on the .phase": lambda: gs.complex_normal(1j, 0.1).statement(form="dms"),
    }
)
def test_complex_inputs(words, call):
    with pytest.raises(gs.GumsymError, match=words):
        call()


@refusals(
    {
        "digits must be a whole number from 1": lambda: N(1, 0.1).statement(digits=0),
        "decimal must be '.' or ','": lambda: N(1, 0.1).statement(decimal=";"),
        "no room for a u_unit": lambda: gs.budget("y = x", {"x": N(1, 0.1, unit="V")}).statement(
            form="concise", u_unit="mV"
        ),
        "-1 mW has no finite value in dBm": lambda: N(-1, 0.01, unit="mW").to("dBm"),
        "a unit must be text or a Pint unit": lambda: N(1, 0.1, unit=3),
        "beyond the range of floats": lambda: N(1, 0.1, unit="Ym^9").to("ym^9"),
    }
)
def test_statements_and_units(words, call):
    with pytest.raises(gs.GumsymError, match=words):
        call()


@pytest.mark.parametrize(("dof", "shown"), [(True, "True"), ([3], r"\[3\]"), (3j, "3j")])
def test_dof_that_are_no_real_number(dof, shown):
    with pytest.raises(gs.InputError, match=f"dof must be a real number, got {shown}"):
        gs.normal(0, 1, dof=dof)


def test_a_number_too_long_to_quote():
    with pytest.raises(gs.InputError, match="got a very large int"):
        gs.normal(10**5000, 1)
