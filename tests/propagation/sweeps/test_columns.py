from datetime import timedelta

import numpy as np
import pandas as pd
import pytest
import sympy

import gumsym as gs
from tests.support import codes, near, users_registry

N = gs.normal
VOLTS = {"V": N(1, 0.5, unit="V")}


@pytest.mark.parametrize(
    ("columns", "scale", "scale_of_u"),
    [
        (["V", "u(V)"], 1, 1),
        (["V", "u_V"], 1, 1),
        ([sympy.Symbol("V"), "u (V)"], 1, 1),
        (["V [mV]", "u(V)"], 1e-3, 1e-3),
        (["v (mV)", "u(V) [µV]"], 1e-3, 1e-6),
        (["V/kV", "u(V), V"], 1e3, 1),
        (["V, мВ", "u(V)"], 1e-3, 1e-3),
    ],
)
def test_the_headings_of_a_dataframe_give_values_u_and_units(columns, scale, scale_of_u):
    swept = gs.sweep("y = V", VOLTS, pd.DataFrame([[1.0, 0.1], [2.0, 0.2]], columns=columns))
    assert swept.value == near(scale * np.array([1, 2]))
    assert swept.u == near(scale_of_u * np.array([0.1, 0.2]))


def test_inputs_whose_names_look_like_headings_of_u():
    inputs = {"u": N(1, 0.1), "V": N(1, 0.1), "u_V": N(1, 0.1)}
    frame = pd.DataFrame({"u": [2.0], "u_V": [3.0], "u(V)": [0.0], "u(u)": [0.0]})
    swept = gs.sweep("y = u + V + u_V", inputs, frame)
    assert (swept.value[0], swept.u[0]) == near((6, 0.1))


def test_other_columns_are_carried_along_and_measured_ones_remarked_on():
    frame = pd.DataFrame({"sample": ["a", "b"], "run": [1, 2], "V": [1.0, 2.0]})
    assert list(gs.sweep("y = V", VOLTS, frame).to_dataframe()["sample"]) == ["a", "b"]
    with pytest.warns(gs.GumsymWarning, match="'Vs' name no input"):
        gs.sweep("y = V", VOLTS, frame.assign(Vs=[0.5, 0.6]))


def test_results_go_back_into_their_own_rows():
    frame = pd.DataFrame({"V": [3.0, 1.0, 2.0]}, index=list("pqr")).sort_values("V")
    for values in (frame, {"V": frame["V"]}):
        assert dict(gs.sweep("y = 2*V", VOLTS, values).to_dataframe()["value"]) == {"p": 6, "q": 2, "r": 4}


def test_a_grid_has_no_index_to_keep():
    values = {"V": pd.Series([1.0, 2.0], index=list("pq")), "a": [[1], [2], [3]]}
    assert list(gs.sweep("y = a*V", VOLTS, values).to_dataframe().index) == list(range(6))


def test_series_with_other_labels_are_not_paired_by_position():
    forward, backward = (pd.Series([1.0, 2.0], index=list(labels)) for labels in ("pq", "qp"))
    with pytest.raises(gs.InputError, match="different labels"):
        gs.sweep("y = a*V", VOLTS, {"V": forward, "a": backward})
    with pytest.raises(gs.InputError, match="different labels"):
        gs.sweep("y = V", VOLTS, forward.to_frame("V"), u={"V": backward})


@pytest.mark.parametrize(
    ("columns", "u", "message"),
    [
        (["a", "b"], None, "none of the columns 'a' and 'b'"),
        (["V", "V [mV]"], None, "two columns"),
        (["V", "u(V)"], {"V": 0.1}, "given twice"),
        (["V [kg]", "u(V)"], None, "kg does not convert"),
    ],
)
def test_a_table_in_doubt_is_refused(columns, u, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.sweep("y = V", VOLTS, pd.DataFrame([[1.0, 0.1]], columns=columns), u=u)


def test_a_unit_that_is_not_known_is_not_dropped_in_silence():
    with pytest.warns(gs.GumsymWarning, match="unit-label.*'blips'"):
        gs.sweep("y = V", VOLTS, pd.DataFrame({"V [blips]": [1.0]}))


@pytest.mark.parametrize(
    "column",
    [
        ["1500 ms", "2 s"],
        pd.Series(["1.5 s", "2000 ms"]),
        [timedelta(seconds=1.5), timedelta(seconds=2)],
        [np.timedelta64(1500, "ms"), np.timedelta64(2, "s")],
        pd.Series(pd.to_timedelta([1500, 2000], unit="ms")),
        users_registry().Quantity(np.array([1500, 2000]), "ms"),
    ],
)
def test_numbers_that_carry_their_unit_are_converted(column):
    assert gs.sweep("y = t", {"t": N(1, 0.1, unit="s")}, {"t": column}).value == near([1.5, 2])


def test_a_bare_number_among_others_with_units_is_refused():
    with pytest.raises(gs.UnitError, match="others have no unit"):
        gs.sweep("y = t", {"t": N(1, 0.1, unit="s")}, {"t": [1500, "2 ms"]})


def test_a_u_on_an_offset_scale_is_a_difference():
    swept = gs.sweep("y = t", {"t": N(20, 1, unit="°C")}, pd.DataFrame({"t [°F]": [212.0], "u(t)": [0.9]}))
    assert (swept.value[0], swept.u[0]) == near((100, 0.5))


def test_a_pure_number_of_pint_is_a_hundred_percent():
    fractions = users_registry().Quantity(np.array([0.25]), "")
    assert gs.sweep("y = w", {"w": N(1, 0.1, unit="%")}, {"w": fractions}).value == near([25])
    assert gs.sweep("y = w", {"w": N(1, 0.1)}, {"w": fractions}).value == near([0.25])


@pytest.mark.parametrize(
    "column",
    [[1, None], pd.Series([1, None], dtype="Float64"), pd.Series(["1 V", None]), np.ma.array([1, 2], mask=[0, 1])],
)
def test_a_gap_fails_its_own_row_alone(column, quiet):
    assert gs.sweep("y = V", VOLTS, {"V": column}).valid.tolist() == [True, False]


@pytest.mark.parametrize("column", [[1j], np.array([1j]), np.array(["2026-01-01"], "datetime64[D]"), [[1, 2], [3]]])
def test_what_is_no_array_of_real_numbers(column):
    with pytest.raises(gs.InputError, match="real numbers"):
        gs.sweep("y = V", VOLTS, {"V": column})


def test_single_precision_that_is_too_coarse_for_u(quiet):
    inputs = {"f": N(1, 0.1)}
    assert codes(gs.sweep("y = f", inputs, {"f": np.array([1, 1e3], np.float32)})) == set()
    assert len(gs.sweep("y = f", inputs, {"f": np.array([1, 1e7], np.float32)}).notices) == 1
