"""The table of a calibration, where its points or their units are not all alike."""

import re
import sys

import pytest

import gumsym as gs
from tests.reporting.specimens import voltmeter


def cells(calibration):
    return [re.split(r"\s{2,}", line.strip()) for line in calibration.table().to_text().splitlines()]


def volts(x, u, s):
    return {"x": gs.normal(x, u, unit="V"), "s": gs.constant(s, unit="V")}


def test_an_angle_that_is_no_error_stays_in_its_range():
    inputs = {"a": gs.normal(350, 0.3, unit="deg"), "b": gs.normal(300, 0.4, unit="deg")}
    found = gs.calibrate(gs.Model("y = a + b", periods={"y": 360}), {"p": inputs}, k=2)
    assert cells(found)[2] == ["p", "290.0", "1.0", "2.00"]


def test_labels_in_degrees_minutes_and_seconds_do_not_repeat_the_reference():
    inputs = {"x": gs.normal("30°00′02″", "1.5″"), "s": gs.constant("30°00′00″")}
    row = ["30°00′00.0″", "30°00′02.0″", "2.0″", "3.0″", "2.00"]
    assert cells(gs.calibrate("E = x - s", {"30°00′00″": inputs}, k=2))[2] == row
    assert cells(gs.calibrate("E = x - s", {"31°00′00″": inputs}, k=2))[2] == ["31°00′00″", *row]


def test_points_in_different_units_of_which_one_is_not_judged():
    points = {"a": volts(1.01, 0.01, 1), "b": {"x": gs.normal("101 mV", "1 mV"), "s": "100 mV"}, "c": volts(2, 0.01, 2)}
    rows = cells(gs.calibrate("E = x - s", points, k=2, tolerance={"a": "2 %", "b": "2 %", "c": None}))
    assert [row[6:7] for row in rows[2:]] == [["±0.020 V"], ["±2.0 mV"], []]


def test_U_of_a_relative_error_is_merely_converted():
    model = gs.Model("E = (x - s)/s", units={"E": "%"})
    assert cells(gs.calibrate(model, {"p": volts(10.1, 0.001, 10)}, k=2, u_unit="ppm"))[2][4] == "200"


def test_a_result_of_another_kind_than_its_readings():
    model, roles = "x = 2*a\ns = 2*b\nR = (x - s)/I", {"indication": "x", "reference": "s", "k": 2}
    points = {"p": {"a": gs.normal("1.01 V", "3 mV"), "b": gs.normal("1 V", "4 mV"), "I": "1 A"}}
    assert cells(gs.calibrate(model, points, **roles))[2] == ["p", "2", "2.02", "0.020", "0.020", "2.00"]
    with pytest.raises(gs.UnitError, match="U in Ω is no part of a reference value in V"):
        gs.calibrate(model, points, u_unit="%", **roles)


def test_a_percentage_of_a_reference_of_another_kind_is_refused():
    point = {"x": gs.normal("10.1 V", "10 mV"), "s": "1 A", "R": "10 Ω"}
    with pytest.raises(gs.UnitError, match="A does not convert to V"):
        gs.calibrate("E = x - s*R", {1: point}, indication="x", reference="s", tolerance="1 %")


@pytest.mark.parametrize(("model", "unit", "slope"), [("y = x/1[V]", "V", "0.20 1/V"), ("y = x*1[V]", None, "0.20 V")])
def test_a_capability_between_a_plain_number_and_a_unit(model, unit, slope):
    points = {x: {"x": gs.normal(x, x / 10, unit=unit)} for x in (1, 2)}
    assert gs.calibrate(model, points, k=2).capability("x").formula == f"U = {slope}·|x|"


def test_a_notice_from_an_archive_names_its_one_point(tmp_path, quiet):
    gs.save(gs.budget("y = x^2", {"x": gs.normal(1, 1)}), tmp_path / "y.json")
    points = {"p": {"x": gs.load(tmp_path / "y.json")}, "q": {"x": gs.normal(1, 0.1)}}
    (notice,) = gs.calibrate("z = 2*x", points).notices
    assert notice.message.startswith("At the point 'p': 'y' is not linear")


def test_complex_vectors_have_one_length():
    z = gs.complex_normal(1j, 0.1)
    with pytest.raises(gs.InputError, match="each vector must have one length at all points"):
        gs.calibrate("y = abs(sum(Z))", {1: {"Z": [z]}, 2: {"Z": [z, z]}})


def test_a_dataframe_without_pandas(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    for result in (voltmeter(), gs.sweep("y = x", {"x": gs.normal(1, 0.1)}, {"x": [1, 2]})):
        with pytest.raises(gs.InputError, match="pip install pandas"):
            result.to_dataframe()


@pytest.mark.parametrize("unit", ["ppm", "ppb", "mol/m3"])
def test_U_as_a_part_of_a_reference_value_that_is_itself_in_ppm(unit):
    point = {"x": gs.normal(501, 1, unit=unit), "s": gs.constant(500, unit=unit)}
    found = gs.calibrate(f"E = (x - s)*2[mV/({unit})]", {1: point}, k=2, indication="x", reference="s", u_unit="%")
    assert cells(found)[2][4] == "0.40"


def test_the_table_renders_in_jupyter():
    assert re.search(r"<table.*>-0\.0090<.*>conditional pass<", voltmeter().table()._repr_html_(), re.DOTALL)


def test_the_inputs_of_a_point_are_a_mapping():
    with pytest.raises(gs.InputError, match="inputs must be a mapping keyed by name or Symbol, got 5"):
        gs.calibrate("y = x", {"a": 5})
