import csv
import json
import math
import os
import re
import subprocess
import sys

import pytest

from gumsym.cli.app import main
from tests.support import EXAMPLES, ROOT, near

KINK = 'model = "y = Abs(x)"\n[inputs.x]\nkind = "normal"\nvalue = 0\nu = 1'


@pytest.fixture
def run(monkeypatch, capfd):
    def ran(*arguments):
        monkeypatch.setattr(sys, "argv", ["gumsym", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code or capfd.readouterr().out

    return ran


def process(*arguments, **environment):
    return subprocess.run(
        [sys.executable, "-m", "gumsym", *arguments], cwd=ROOT, env=os.environ | environment, capture_output=True
    )


def test_the_first_command_on_a_legacy_console():
    done = process("budget", "examples/moisture.toml", PYTHONIOENCODING="ascii", COLUMNS="80")
    lines = done.stdout.decode("ascii").splitlines()
    assert (done.returncode, done.stderr, lines[-1]) == (0, b"", "W = (5.0 +/- 1.9) %, k = 2.47, p = 95 %")
    assert max(map(len, lines)) <= 80


def test_a_mistake_is_one_message():
    done = process("budget", "missing.toml")
    assert (done.returncode, done.stdout, done.stderr.count(b"\n")) == (1, b"", 1)
    assert b"missing.toml" in done.stderr


def test_json(run):
    outputs = json.loads(run("budget", EXAMPLES / "impedance.toml", "--format", "json"))["outputs"]
    assert (list(outputs), outputs["R"]["u"], outputs["R"]["dof"]) == (["R", "X", "Z"], near(0.071, 2e-3), 4)
    assert outputs["R"].keys() >= {"value", "k", "U", "unit", "rows", "notices"}


def test_methods_beyond_first_order(run, write):
    def result(text, *options):
        return json.loads(run("budget", write(text, "s.toml"), "--format", "json", *options))["outputs"]["y"]

    assert "monte_carlo" in run("budget", write(KINK, "s.toml"))
    assert result(KINK, "--monte-carlo", "--trials", "1e5", "--seed", 1)["monte_carlo"]["u"] == near(0.603, 0.01)
    assert result(KINK.replace("Abs(x)", "x^2"), "--order", 2)["u"] == near(2**0.5)
    flat = KINK.replace("Abs(x)", "x").replace("normal", "rectangular").replace("u =", "half_width =")
    assert result(flat, "--coverage", "convolution")["k"] == near(1.645, 1e-3)
    assert result(flat, "--monte-carlo", "--seed", 1)["validation"]["valid"] is False


def test_series_and_angles(run):
    found = json.loads(run("series", EXAMPLES / "table13.txt", "--systematic", 0.3, 0.4, "--format", "json"))
    assert (found["n"], found["mean"], found["bounds"]["systematic"]) == (100, near(8.63), near(0.55))
    assert "one bound or two" in run("series", EXAMPLES / "table13.txt", "--systematic", "0,3")
    assert "column=" in run("series", EXAMPLES / "impedance.csv")
    found = json.loads(
        run("angles", EXAMPLES / "impedance.csv", "--column", "PHI", "--method", "fieller", "--format", "json")
    )
    assert (found["n"], found["mean"], found["unit"], found["interval"]["method"]) == (
        5,
        near(1.04446, 1e-6),
        "rad",
        "fieller",
    )


def test_sweep(run, write, tmp_path):
    rows = write("Serial,m1 [mg],u(m1)\nA1,30500,100\nA2,,100\n=A3,31000,0\n")
    assert "failed-rows" in run("sweep", EXAMPLES / "moisture.toml", rows, "-o", tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        first, second, third = csv.DictReader(file)
    assert (float(first["W [%]"]), second["W [%]"], third["Serial"]) == (near(100 * (30.5 / 29.05 - 1)), "", "'=A3")
    assert "finite" in second["reason"]


def test_a_new_study_runs_and_is_not_overwritten(run, tmp_path):
    path = tmp_path / "new.toml"
    run("new", "R = V/(ток - I0)", "-o", path)
    assert re.search(r"R = .*\[placeholder\]", run("budget", path), re.DOTALL)
    assert "--force" in run("new", "y = x", "-o", path)


def test_a_failed_run_leaves_the_output_whole(run, write):
    out, study = write("precious", "report.html"), write(KINK, "s.toml")
    assert run("budget", study, "-o", out).startswith("error:")
    assert "overwritten" in run("budget", study, "-o", study, "--format", "text")
    assert (out.read_text(), study.read_text()) == ("precious", KINK)


@pytest.mark.parametrize("command", ["budget", "series", "angles", "sweep", "new"])
def test_help_has_an_example(command, run):
    assert f"Example: gumsym {command}" in run(command, "--help")


def test_arguments_as_people_give_them(run, write):
    found = json.loads(run("series", "--format", "json", "--systematic", 0.3, 0.4, EXAMPLES / "table13.txt"))
    assert found["bounds"]["systematic"] == near(0.55)
    found = json.loads(run("angles", write("angle,count\n350,4\n10,4"), "--counts", "count", "--format", "json"))
    assert (found["n"], found["mean"]) == (8, near(0, abs=1e-9))


def test_a_report_holds_what_is_needed_to_check_it(run):
    text = run("series", EXAMPLES / "table13.txt", "--systematic", 0.0123, "--format", "md")
    assert all(part in text for part in ("table13.txt", "| 0.0123 |", "Pearson"))
    text = run("sweep", EXAMPLES / "impedance.toml", EXAMPLES / "impedance.csv", "--format", "md")
    assert all(part in text for part in ("p = 95 %", "Z = V/I", "Input quantities", "were not applied"))


@pytest.mark.parametrize("equation", ["E = Vx - Vs + dV", "R = V/ток"])
def test_a_new_calibration_runs_and_its_table_is_not_overwritten(equation, run, tmp_path):
    path = tmp_path / "new.toml"
    run("new", equation, "--points", "-o", path)
    found = json.loads(run("budget", path, "--format", "json"))
    assert [point["label"] for point in found["points"]] == ["P1", "P2", "P3"]
    assert "placeholder" in {notice["code"] for notice in found["notices"]}
    path.unlink()
    assert "new.csv exists" in run("new", equation, "--points", "-o", path)
    assert not path.exists()
    assert "-o NAME.toml" in run("new", equation, "--points")


def test_a_file_name_is_not_respelled(tmp_path):
    done = process("new", "y = x", "-o", tmp_path / "ρ.toml", PYTHONIOENCODING="cp1252")
    assert rb"\u03c1.toml" in done.stdout


@pytest.mark.parametrize(
    ("keys", "status"),
    [
        ("", 0),
        ("[outputs.y]\ntolerance = 5", 0),
        ("[outputs.y]\ntolerance = 1.5\nrule = 'four-way'", 3),
        ("note = 'PLACEHOLDER'", 3),
    ],
)
def test_strict_serves_scripts(keys, status, run, write, tmp_path):
    study = write(
        KINK.replace("Abs(x)", "x").replace("u = 1", "u = 0.5").replace("= 0\n", "= 1\n") + f"\n{keys}", "s.toml"
    )
    assert isinstance(run("budget", study), str)
    ended = run("budget", study, "--strict", "-o", tmp_path / "report.json")
    assert (ended if isinstance(ended, int) else 0) == status
    assert (tmp_path / "report.json").exists()


def test_a_sweep_takes_units_as_instruments_write_them(run, write):
    study = write('model = "y = V"\n[inputs.V]\nkind = "normal"\nvalue = "1 V"\nu = 0.1', "s.toml")
    for rows in ("V,u(V)\n5.1 mV,0.2\n7.3 mV,0.2\n", "V [mV],u(V) [Volts]\n5.1,0.0002\n7.3,0.0002\n"):
        first = next(csv.DictReader(run("sweep", study, write(rows), "--format", "csv").splitlines()))
        assert (float(first["y [V]"]), float(first["u [V]"])) == near((0.0051, 0.0002))


def test_an_interruption_is_no_error_in_the_study(run, monkeypatch):
    def interrupted(*arguments, **keywords):
        raise KeyboardInterrupt

    monkeypatch.setattr("gumsym.read_study", interrupted)
    assert run("budget", "any.toml") == 130


def test_a_block_of_readings_as_one_series(run, write):
    found = json.loads(run("series", write("1.5 2.5\n3.5 4.5\n5.5 6.5"), "--grid", "--format", "json"))
    assert (found["description"]["mean"], found["u"]) == near((4, math.sqrt(3.5 / 6)))


def test_a_flawed_column_that_a_sweep_does_not_use(run, write):
    study = write('model = "y = 2*x"\ninputs.x = {kind = "normal", value = 1, u = 0.1, unit = "V"}', "s.toml")
    found = json.loads(run("sweep", study, write("x,u(x),note\n1.5,0.2,1.5 V\n2.5,0.3,2 A"), "--format", "json"))
    assert (found["value"], found["u"]) == ([3, 5], near([0.4, 0.6]))


def test_a_gap_among_complex_values_fails_only_its_row(run, write):
    study = write('model = "y = re(z)"\ninputs.z = {kind = "complex_normal", value = 1, u = 0.1}', "s.toml")
    found = json.loads(run("sweep", study, write("n,z\n1,1+2j\n2,\n3,2+1j"), "--format", "json"))
    assert found["value"] == [1, None, 2]
