"""What a calibration takes for its indication and its reference, and how its table states them."""

import pytest
from scipy import stats

import gumsym as gs
from tests.support import near

N = gs.normal


def pair(first, second, values=(10.01, 10.0), unit="V"):
    return {"1": {first: N(values[0], 0.003, unit=unit), second: N(values[1], 0.004, unit=unit)}}


def cells(found):
    table = found.table()
    return dict(zip(map(str, table.headers), map(str, table.rows[0])))


@pytest.mark.parametrize(
    ("model", "indication", "reference"),
    [
        ("y = Vx - Vs", "Vx", "Vs"),
        ("y = Vs - Vx", "Vx", "Vs"),
        ("y = x_ref - dut", "dut", "x_ref"),
        ("error = a - b", "a", "b"),
        ("correction = a - b", "b", "a"),
        ("E = (a - b)/b", "a", "b"),
        ("E = 100*(a/b - 1)", "a", "b"),
        ("corr = (b - a)/a", "a", "b"),
    ],
)
@pytest.mark.parametrize("sign", [1, -1])
def test_names_settle_the_roles_on_either_side_of_zero(model, indication, reference, sign):
    found = gs.calibrate(model, pair(indication, reference, (sign * 10.01, sign * 10.0)))
    assert (found.indication, found.reference) == (indication, reference)


@pytest.mark.parametrize(("model", "names"), [("y = a - b", ("a", "b")), ("error = Vs - Vx", ("Vx", "Vs"))])
def test_names_that_say_nothing_or_disagree_have_a_notice(model, names):
    with pytest.warns(gs.GumsymWarning, match="roles-assumed"):
        found = gs.calibrate(model, pair(*names))
    assert [notice.code for notice in found.notices] == ["roles-assumed"]
    assert gs.calibrate(model, pair(*names), reference=names[0]).indication == names[1]


def test_a_certificate_of_one_point_has_that_notice_too(write, tmp_path):
    inputs = "".join(f'{name} = {{ kind = "normal", value = 10.0, u = 0.1 }}\n' for name in "ab")
    study = write(f'model = "y = a - b"\n[certificate]\nidentifier = "1"\n[inputs]\n{inputs}', "study.toml")
    gs.report(gs.read_study(study), tmp_path / "report.txt")
    assert "roles-assumed" in (tmp_path / "report.txt").read_text("utf-8")


@pytest.mark.parametrize(
    ("tolerance", "limit"),
    [("0.1 % + 3 digits", 0.013), ("±(0.1 % of reading + 3 counts)", 0.013), ("2 digits of 5 mV", 0.01)],
)
def test_digits_are_those_of_the_indication(tolerance, limit):
    inputs = {
        "Vx": N(10.01, 0.003, unit="V").plus(gs.resolution(0, "1 mV")),
        "Vs": N(10000, 4, unit="mV").plus(gs.resolution(0, "10 mV")),
    }
    found = gs.calibrate("E = Vx - Vs", {"1": inputs}, tolerance=tolerance)
    assert found.verdicts["1"].tolerance == near((-limit, limit))


def test_a_bare_number_beside_a_percentage_is_not_taken_for_volts():
    with pytest.raises(gs.InputError, match="'2 digits' or '2 V'"):
        gs.calibrate("E = Vx - Vs", pair("Vx", "Vs"), tolerance="0.05 % + 2")


@pytest.mark.parametrize("unit", ["ppm", "mg/kg"])
def test_a_percentage_beside_a_content_must_say_what_it_is(unit):
    points = pair("cx", "cs", (520, 500), unit)
    with pytest.raises(gs.InputError, match="part of the reading"):
        gs.calibrate("E = cx - cs", points, tolerance="3 %")
    with pytest.raises(gs.InputError, match="part of the reading"):
        gs.conformity(points["1"]["cx"], nominal=500, tolerance="3 %")
    with pytest.raises(gs.GumsymError, match="part of the reference"):
        gs.calibrate("E = cx - cs", points, u_unit="%")
    found = gs.calibrate("E = cx - cs", points, tolerance="3 % of reading + 2 ppm")
    assert (found.verdicts["1"].tolerance, found.verdict) == (near((-17, 17)), "fail")
    relative = gs.calibrate(gs.Model("E = (cx - cs)/cs", units={"E": "ppm"}), points, tolerance="3 %")
    assert relative.verdicts["1"].tolerance == near((-30000, 30000))


def test_a_level_has_no_percentage_but_an_attenuation_has():
    with pytest.raises(gs.InputError, match="tolerance in dB"):
        gs.calibrate("E = Px - Ps", pair("Px", "Ps", (-9.9, -10), "dBm"), tolerance="2 %")
    found = gs.calibrate("E = Ax - As", pair("Ax", "As", (20.1, 20), "dB"), tolerance="1 % + 0.1 dB")
    assert found.verdicts["1"].tolerance == near((-0.3, 0.3))


@pytest.mark.parametrize("period", [360, (-180, 180)])
def test_degrees_minutes_and_seconds_stay_in_the_table_and_go_the_short_way(period):
    model = gs.Model("E = a_x - a_s", periods={"E": period})
    inputs = {"a_x": N("359°59′57″", "0.6″"), "a_s": N("0°00′00″", "0.8″")}
    shown = cells(gs.calibrate(model, {"north": inputs}, k=2, tolerance="5″"))
    assert (shown["Reference a_s"], shown["Indication a_x"]) == ("0°00′00.0″", "359°59′57.0″")
    assert (shown["Error E"], shown["U"], shown["Tolerance"], shown["Verdict"]) == ("-3.0″", "2.0″", "±5.0″", "pass")
    inputs["a_x"] = gs.angles(["359°59′56″", "359°59′57″", "359°59′58″"])
    assert cells(gs.calibrate(model, {"north": inputs}))["Error E"] == "-3.0″"


@pytest.mark.usefixtures("quiet")
def test_k_of_long_tailed_trials_is_of_the_budgets_u(write):
    """Two readings have a Cauchy law, whose trials have no standard deviation; beside it Welch's k is too small."""
    inputs = 'a = { kind = "readings", data = [1.0, 3.0] }\nb = { kind = "normal", value = 0, u = 1 }'
    study = gs.read_study(write(f'model = "y = a + b"\n[inputs]\n{inputs}', "study.toml"))
    found = study.evaluate(trials=200_000, rng=1).as_calibration()
    assert isinstance(found.results["1"], gs.Simulation)
    assert float(cells(found)["k"]) == near(stats.cauchy.ppf(0.975) / 2**0.5, 0.05)
