"""Fits in studies, on the command line, and in plots."""

import json
import sys

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import gumsym as gs
from gumsym.cli.app import main
from tests.support import near

X, Y = [1, 2, 3, 4, 5], [2.1, 3.9, 6.2, 7.8, 10.1]
LINE = stats.linregress(X, Y)
TABLE = "note,Load [kN],y [mV],uy\n" + "".join(f"ok,{x},{y},0.2\n" for x, y in zip(X, Y))
FROM_FILE = 'kind = "fit"\nmodel = "y = a + b*F"\nfile = "file.csv"\ndata = {F = "Load"}\n'


@pytest.fixture
def study(write):
    write(TABLE)
    return lambda text: gs.read_study(write(text, "study.toml"))


@pytest.fixture
def run(monkeypatch, capfd, write):
    def ran(*words):
        monkeypatch.setattr(sys, "argv", ["gumsym", "fit", str(write(TABLE)), *map(str, words)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code or capfd.readouterr().out

    return ran


def test_entries_of_one_fit_stay_correlated(study, tmp_path):
    entries = f'[inputs.p]\n{FROM_FILE}predict = "3000 N"\n[inputs.a]\n{FROM_FILE}take = "a"'
    evaluation = study(f'model = "d = p - a"\n{entries}').evaluate()
    result = evaluation.budgets["d"]
    assert (result.value, result.u, result.dof, result.unit) == (near(3 * LINE.slope), near(3 * LINE.stderr), 3, "mV")
    gs.report(evaluation, tmp_path / "report.txt")
    assert (tmp_path / "report.txt").read_text("utf-8").count("y = a + b*F") == 1


def test_points_in_the_study_itself(study):
    entry = f'kind = "fit"\nmodel = "y = exp(b)*x"\ndata = {{x = {X}, y = {Y}}}\nstart = {{b = 0.5}}\nu = {{y = 0.2}}'
    found = study(f'model = "z = x"\n[inputs.x]\n{entry}\ninvert = [6.0, 6.2]\nu_reading = 0.1').inputs["x"]
    slope = np.dot(X, Y) / 55
    assert (found.value, found.u) == near(
        (6.1 / slope, np.hypot(0.1 / 2**0.5, found.value * 0.2 / 55**0.5) / slope), 1e-7
    )


def test_each_point_of_a_calibration_is_read_from_one_curve(study, write):
    write("signal\n4\n8\n", "points.csv")
    text = f'model = "z = F"\n[points]\nfile = "points.csv"\n[inputs.F]\n{FROM_FILE}invert = {{column = "signal"}}'
    ours, line = list(study(text).evaluate().budgets.values()), gs.line_fit(X, Y)
    assert gs.covariance(ours) == near(gs.covariance([line.invert(4), line.invert(8)]))


def test_a_parameter_of_a_saved_fit(study, tmp_path):
    gs.save(gs.fit("y = a + b*x", {"x": X, "y": Y}), tmp_path / "fit.json")
    found = study('model = "z = b"\n[inputs.b]\nkind = "load"\nfile = "fit.json"\ntake = "b"').inputs["b"]
    assert (found.value, found.u) == near((LINE.slope, LINE.stderr))


@pytest.mark.parametrize(
    ("keys", "message"),
    [("", "give one of take"), ('take = "c"', "take"), ("predict = 1\nnear = 2", "goes with invert")],
)
def test_bad_entries(study, keys, message):
    with pytest.raises(gs.GumsymError, match=message):
        study(f'model = "z = p"\n[inputs.p]\n{FROM_FILE}{keys}')


def test_the_command(run):
    options = "--column", "F=#2", "--unit", "b=V/kN", "--u", "y=uy", "--start", "b=0.001", "--format", "json"
    slope = json.loads(run("y = a + b*F", *options))["parameters"]["b"]
    assert (slope["value"], slope["u"], slope["unit"]) == (near(LINE.slope / 1000), near(2e-4 / 10**0.5), "V/kN")
    assert "NAME=VALUE" in run("y = a + b*Load", "--u", "0.2")


def test_the_commands_report_has_the_picture_and_the_points(run, tmp_path):
    assert "mV/kN" in run("y = a + b*Load", "-o", tmp_path / "fit.html")
    page = (tmp_path / "fit.html").read_text("utf-8")
    assert all(text in page for text in ("the fitted curve, and their residuals", "Load [kN]", "10.1"))


@pytest.mark.parametrize("in_a_grid", [True, False])
def test_the_plot_has_the_band_and_the_residuals(in_a_grid):
    figure = Figure()
    gs.plot(
        gs.fit("y = a + b*x", {"x": X, "y": Y}), figure.add_subplot() if in_a_grid else figure.add_axes((0, 0, 1, 1))
    )
    _, lower = figure.axes
    assert lower.containers[0].lines[0].get_ydata().astype(float) == near(Y - LINE.intercept - LINE.slope * np.array(X))
    widest = lower.collections[0].get_paths()[0].vertices[:, 1].max()
    assert widest == near(stats.t.ppf(0.975, 3) * gs.line_fit(X, Y).predict(1).u)


@pytest.mark.parametrize(("equation", "across"), [("y = a", "Point"), ("y = a*x + b*z", "Curve"), ("1/y = a/x", "x")])
def test_what_stands_across_the_plot(equation, across, quiet):
    figure = Figure()
    gs.plot(gs.fit(equation, {"x": X, "y": Y, "z": [1, 0, 2, 0, 1]}), figure.add_subplot())
    assert figure.axes[1].get_xlabel() == across
