import math
import pickle
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import optimize

import gumsym as gs
from gumsym.decisions.calibration.capability import least_cover
from gumsym.decisions.calibration.particulars import read_particulars
from gumsym.decisions.calibration.parts import lines_of
from tests.support import near

N = gs.normal
GAIN = N(1, 4e-5)


def voltages(*values, off=3e-4):
    return {f"{v} V": {"x": N(v * (1 + off), 3e-5, unit="V"), "s": gs.constant(v, unit="V"), "g": GAIN} for v in values}


def voltmeter(*values, **options):
    return gs.calibrate("E = x - g*s", voltages(*(values or (1, 10))), k=2, **options)


def cells(calibration):
    table = calibration.table()
    return [list(table.headers), *([str(cell) for cell in row] for row in table.rows)]


def test_a_shared_standard_correlates_the_points():
    low, high = voltmeter().budgets.values()
    assert (low.U, high.U) == near((1e-4, 2 * math.hypot(3e-5, 4e-4)))
    assert gs.covariance([low, high])[0, 1] == near(4e-5 * 4e-4)


def test_each_point_has_its_verdict_and_the_whole_the_worst():
    found = voltmeter(1, 2, 10, tolerance={"1 V": "0.35 mV", "2 V": None, "10 V": 0.005}, rule="four-way")
    assert {label: judged.verdict for label, judged in found.verdicts.items()} == {
        "1 V": "conditional pass",
        "10 V": "pass",
    }
    assert (found.verdict, found.verdicts["1 V"].tur) == ("conditional pass", near(3.5))
    assert str(found).endswith("Points: pass 1, conditional pass 1, no tolerance 1.")
    assert voltmeter().verdict is None


def test_a_percentage_is_of_each_points_reference():
    found = voltmeter(0, -1, 10, tolerance="0.05 % + 2 mV")
    assert [judged.tolerance[1] for judged in found.verdicts.values()] == near([0.002, 0.0025, 0.007])


@pytest.mark.parametrize(
    ("model", "options", "roles"),
    [
        ("E = x - g*s", {}, ("x", "s")),
        ("e = x/(g*s) - 1", {}, ("x", "s")),
        ("corr = g*s - x", {}, ("x", "s")),
        ("C = g*s - x", {"reference": "s"}, ("x", "s")),
        ("true = g*s\nE = x - true", {"reference": "true"}, ("x", "true")),
        ("P = g*x*s", {}, (None, None)),
    ],
)
def test_the_indication_and_the_reference(model, options, roles):
    found = gs.calibrate(model, voltages(0.5, 1, 10), **options)
    assert (found.indication, found.reference) == roles
    assert lines_of(found)[-1].reference == (10 if roles[1] else None)


def test_the_table_is_rounded_alike():
    assert cells(voltmeter(tolerance="0.05 %")) == [
        ["Reference s [V]", "Indication x [V]", "Error E [V]", "U [V]", "k", "Tolerance [V]", "TUR", "Verdict"],
        ["1.00000", "1.00030", "0.00030", "0.00010", "2.00", "±0.00050", "5.0", "pass"],
        ["10.00000", "10.00300", "0.00300", "0.00080", "2.00", "±0.00500", "6.2", "pass"],
    ]


@pytest.mark.parametrize(("model", "header"), [("corr = g*s - x", "Correction corr [V]"), ("e = x/(g*s) - 1", "e")])
def test_the_result_is_called_what_it_is(model, header):
    assert cells(gs.calibrate(model, voltages(1, 10)))[0][2] == header


def test_U_in_another_unit_or_as_a_part_of_the_reference():
    def column(found):
        return [row[3] for row in cells(found)]

    assert column(voltmeter(u_unit="µV")) == ["U [µV]", "100", "800"]
    assert column(voltmeter(u_unit="ppm")) == ["U [ppm]", "100", "80"]
    assert column(voltmeter(0, 10, u_unit="%")) == ["U", "0.000060 V", "0.0080 %"]
    with pytest.raises(gs.UnitError, match="u_unit of 'E'"):
        voltmeter(u_unit="kg")


@pytest.mark.parametrize("unit", [None, "V"])
def test_a_relative_error_is_not_divided_by_its_reference_again(unit):
    points = {"a": {"x": N(20.004, 0.001, unit=unit), "s": gs.constant(20, unit=unit)}}
    found = gs.calibrate("e = x/s - 1", points, k=2, u_unit="ppm", tolerance="0.1 %")
    assert cells(found)[1][:7] == ["a", "20.0000", "20.0040", "0.00020", "100", "2.00", "±0.00100"]


def test_points_in_different_units_keep_them():
    points = {
        "low": {"x": N(100.02, 0.005, unit="mV"), "s": gs.constant(100, unit="mV")},
        "high": {"x": N(1.0002, 5e-5, unit="V"), "s": gs.constant(1, unit="V")},
    }
    found = gs.calibrate("E = x - s", points, k=2)
    assert cells(found)[1:] == [
        ["low", "100.000 mV", "100.020 mV", "0.020 mV", "0.010 mV", "2.00"],
        ["high", "1.00000 V", "1.00020 V", "0.00020 V", "0.00010 V", "2.00"],
    ]


def test_a_thermometer():
    points = {t: {"ti": N(t + 0.3, 0.05, unit="°C"), "tref": N(t, 0.02, unit="°C")} for t in (-20, 0, 100)}
    found = gs.calibrate("E = ti - tref", points, tolerance="0.15 K + 0.2 %")
    assert [judged.tolerance[1] for judged in found.verdicts.values()] == near([0.19, 0.15, 0.35])
    assert [found.verdicts[t].verdict for t in (-20, 0, 100)] == ["fail", "fail", "pass"]


def test_items_about_their_nominal_values():
    points = {n: {"r": N(n / 100 * 1.0002, 1e-6), "Rs": N(100, 0.001, unit="Ω")} for n in (10, 100)}
    found = gs.calibrate("R = r*Rs", points, tolerance="0.01 %", nominal={10: 10.002, 100: "0.1 kΩ"})
    assert [judged.verdict for judged in found.verdicts.values()] == ["pass", "fail"]


def test_the_sentences_below_the_table():
    assert "k = 2, which for a normal distribution" in voltmeter().coverage_sentence()
    for k, percent in ((2, "95"), (3, "99.7"), (1, "68"), (2.58, "99")):
        assert f"about {percent} %" in gs.calibrate("y = x", {1: {"x": N(1, 1)}}, k=k).coverage_sentence()
    (rule,) = voltmeter(tolerance=1, guard=1.5).rule_sentences()
    assert "guarded acceptance, guard band of 1.5 U" in rule


def test_notices_are_gathered_and_issued_once():
    points = {f"P{n}": {"x": N(0.1 * n if n < 3 else 100, 1)} for n in range(1, 6)}
    with warnings.catch_warnings(record=True, action="always") as caught:
        found = gs.calibrate("y = x^2", points)
    (notice,) = [notice for notice in found.notices if notice.code == "nonlinear"]
    assert notice.message.startswith("At the points 'P1' and 'P2'.")
    assert [str(warning.message) for warning in caught] == [str(notice) for notice in found.notices]


@pytest.mark.parametrize(
    ("points", "options", "message"),
    [
        ({"a": {"x": 1}, "b": {"z": 1}}, {}, "point 'b': no input is given for 'x'"),
        ({"a": {"x": 1}, "b": {"x": [1, 2]}}, {}, "point 'b'"),
        ({"a": {"x": N(1, 1, unit="V")}}, {"tolerance": "1 kg"}, "point 'a'.*tolerance"),
        ({"a": {"x": 1}}, {"tolerance": {"A": 1}}, "did you mean 'a'"),
        ({"a": {"x": 1}, "b": {"x": 1}}, {"tolerance": {"a": 1}}, "lacks the point 'b'"),
        ({"a": {"x": 1}}, {"rule": "four-way"}, "rule needs a tolerance"),
        ({"a": {"x": 1}}, {"reference": "X"}, "reference must be one of"),
        ({1: {"x": 1}, "1": {"x": 1}}, {}, "written alike"),
        ({}, {}, "points must map"),
    ],
)
def test_a_fault_names_its_point(points, options, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.calibrate("y = x", points, **options)


def test_plain_data():
    found = voltmeter(tolerance="1 mV")
    frame = found.to_dataframe()
    assert (list(frame.index), list(frame["verdict"])) == (["1 V", "10 V"], ["pass", "fail"])
    assert list(frame["value"]) == near([3e-4, 3e-3])
    point = found.to_dict()["points"][0]
    assert (point["label"], point["outputs"]["E"]["conformity"]["tur"]) == ("1 V", near(10))


def test_an_archive_keeps_it_all(tmp_path):
    facts = {"identifier": 7, "date": "2026-11-03", "customer": "Works", "responsible": {"name": "A", "role": "Head"}}
    found = voltmeter(tolerance="1 mV", risk=0.02, u_unit="ppm", title="Voltmeter", certificate=facts)
    gs.save([found, found.capability()], tmp_path / "c.json")
    loaded, capability = gs.load(tmp_path / "c.json")
    assert (loaded.to_dict(), str(loaded), loaded.certificate) == (found.to_dict(), str(found), found.certificate)
    assert capability == found.capability()
    assert gs.correlation([loaded.budgets["1 V"], found.budgets["1 V"]])[0, 1] == near(1)
    assert str(pickle.loads(pickle.dumps(found))) == str(found)


def test_a_capability_recovers_the_formula_behind_the_points():
    found = voltmeter(0, -1, 2, 10).capability("s", "quadrature")
    assert (found.fixed, found.relative, found("5000 mV")) == near((6e-5, 8e-5, math.hypot(6e-5, 4e-4)))
    assert str(found) == "U = √((0.000060 V)² + (0.000080·|s|)²), for s from -1 V to 10 V"


def test_a_linear_capability_is_the_chord_and_is_rounded_up():
    found = voltmeter(0, 1, 10).capability()
    assert (found.fixed, found.relative) == near((6e-5, (math.hypot(6e-5, 8e-4) - 6e-5) / 10))
    assert found.formula == "U = 0.000060 V + 0.000075·|s|"


@given(
    st.lists(st.tuples(st.integers(0, 50), st.integers(1, 50)), min_size=1, max_size=8),
    st.sampled_from(["linear", "quadrature"]),
)
def test_the_least_cover_against_linear_programming(points, form):
    power = 1 if form == "linear" else 2
    x, U = np.array(points, float).T
    fixed, relative = least_cover(x.tolist(), U.tolist(), form)
    terms = np.column_stack([np.ones_like(x), x**power]) / U[:, None] ** power
    ratios = terms @ [fixed**power, relative**power]
    best = optimize.linprog(terms.sum(axis=0), A_ub=-terms, b_ub=-np.ones_like(x))
    assert ratios.min() >= 1 - 1e-14
    assert ratios.sum() == near(best.fun, 1e-6)


def test_particulars_say_what_is_lacking():
    facts = read_particulars({"identifier": "7", "item": "", "date": "2026-11-03", "end_date": "2026-11-04"})
    assert facts.facts() == [("Certificate", "7"), ("Date of calibration", "2026-11-03 – 2026-11-04")]
    assert facts.lacking()[:3] == ["laboratory", "customer", "item"]


@pytest.mark.parametrize(
    ("facts", "message"),
    [
        ({"serail": "1"}, "did you mean 'serial'"),
        ({"identifier": 2026.10}, "quotation marks"),
        ({"country": "Ukraine"}, "two letters"),
        ({"date": "03.11.2026"}, "date such as"),
        ({"date": "2026-11-03", "issued": "2026-11-02"}, "issued, 2026-11-02, is before date"),
        ({"laboratory": {"city": "Kyiv"}}, "laboratory needs a name"),
    ],
)
def test_bad_particulars(facts, message):
    with pytest.raises(gs.InputError, match=message):
        read_particulars(facts)
