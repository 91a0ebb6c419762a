"""Series and angles in archives, reports, plots, studies and commands."""

import json

import numpy as np
import pytest
from click.testing import CliRunner
from matplotlib.figure import Figure
from scipy import signal, stats

import gumsym as gs
from gumsym import circular, series
from gumsym.cli.app import gumsym
from tests.support import near

ROUND = ["359°59′58″", "0°00′02″", "0°00′01″", "0°00′06″", "359°59′58″"]
DMS = [f"63°26′{second:02d}″" for second in np.round(np.random.default_rng(2).normal(30, 4, 60)).astype(int)]
WIND, SPEED = [350.0, 10, 20, 5, 355, 30], [5.2, 3.1, 0.8, 6.0, 4.4, 1.5]
LOGGED = signal.lfilter([1], [1, -0.6], np.random.default_rng(3).normal(size=300))
RESULTS = {
    "arc": lambda: circular.interval(ROUND),
    "weighted": lambda: circular.describe(WIND, weights=SPEED),
    "correlated": lambda: circular.interval(LOGGED % 360, autocorrelated=True),
    "limits": lambda: circular.johnson(DMS, family="SN").limits(),
    "analysis": lambda: series.analyse(DMS, systematic="2″", resolution="1″"),
    "histogram": lambda: series.histogram(DMS, classes=99),
    "pearson": lambda: series.pearson(DMS),
    "anova": lambda: gs.anova([DMS[:3], DMS[3:6]]),
    "autocorrelation": lambda: series.autocorrelation(LOGGED),
    "allan": lambda: series.allan(LOGGED, kind="modified", unit="mV"),
}


def axes():
    return Figure().add_subplot()


def run(*arguments):
    outcome = CliRunner().invoke(gumsym, list(map(str, arguments)), catch_exceptions=False)
    assert outcome.exit_code == 0
    return outcome.stdout


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_comes_back_from_an_archive_and_makes_a_report(name, tmp_path, quiet):
    result = RESULTS[name]()
    gs.save(result, tmp_path / "saved.json")
    loaded = gs.load(tmp_path / "saved.json")
    assert (str(loaded), json.dumps(loaded.to_dict())) == (str(result), json.dumps(result.to_dict()))
    gs.report(loaded, tmp_path / "report.md")
    assert "| " in (tmp_path / "report.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("make", "shown"),
    [
        (RESULTS["arc"], ["359°59′58″", "0°00′01.0″ ± 4.1″"]),
        (RESULTS["analysis"], [DMS[0], "(N - nP)²/nP"]),
        (lambda: gs.budget(gs.Model("y = a", periods={"y": 360}), {"a": gs.angles(ROUND)}), ["359°59′58″"]),
    ],
)
def test_a_report_shows_angles_as_they_were_read(make, shown, tmp_path):
    gs.report(make(), tmp_path / "report.txt")
    text = (tmp_path / "report.txt").read_text(encoding="utf-8")
    assert [part for part in shown if part not in text] == []


def test_angles_that_span_seconds_are_plotted_as_deviations():
    ax = gs.plot(circular.interval(ROUND), axes())
    assert ax.lines[-1].get_ydata() == near([-3, 1, 0, 5, -3], abs=1e-6)
    assert ax.get_ylabel() == "Deviation from 0°00′01.0″, arcsec"


def test_the_plots_of_correlated_readings():
    correlation, stability = series.autocorrelation(LOGGED), series.allan(LOGGED)
    drawn = gs.plot(correlation, axes()).lines[-1].get_ydata()
    assert drawn.tolist() == correlation[: len(drawn)].tolist()
    ax = gs.plot(stability, axes())
    assert (ax.lines[0].get_ydata().tolist(), ax.get_yscale()) == (stability.deviations.tolist(), "log")


def test_the_command_for_weighted_angles_names_its_column(write):
    file = write("Direction,Speed\n" + "".join(f"{angle},{speed}\n" for angle, speed in zip(WIND, SPEED)))
    printed = run("angles", file, "--weights", "Speed", "--period=-180..180")
    assert "column 'Direction'" in printed
    assert circular.interval(WIND, weights=SPEED, signed=True).statement() in printed


def test_the_command_for_a_series_takes_counts_and_units(write):
    file = write("U (V),N\n1.000,5\n1.001,21\n1.002,30\n1.003,19\n1.004,6\n")
    bounds = ["--systematic", "2", "mV", "0.1 % + 1 mV"]
    found = json.loads(run("series", file, "--counts", "N", "--resolution", "1mV", *bounds, "--format", "json"))
    mean = np.average([1.000, 1.001, 1.002, 1.003, 1.004], weights=[5, 21, 30, 19, 6])
    assert (found["n"], found["bounds"]["systematic"]) == (81, near(1.1 * np.hypot(0.002, mean / 1000 + 0.001)))


def test_the_commands_take_degrees_minutes_seconds_as_typed(write):
    file = write("Angle\n63°26'18\"\n63°26'03\"\n63°26'12\"\n63°26'07\"\n", "typed.txt")
    half_width = stats.t.ppf(0.975, 3) * stats.sem([18, 3, 12, 7])
    for command in ("angles", "series"):
        assert f"63°26′10″ ± {half_width:.0f}″" in run(command, file, "--resolution", '1"')


def test_the_keys_of_a_study(write):
    write("x,Speed\n" + "".join(f"{value},{1 + place % 3}\n" for place, value in enumerate(LOGGED)), "log.csv")
    study = """
        model = "y = a + b + c"
        [inputs.a]
        kind = "readings"
        file = "log.csv"
        column = "x"
        unit = "deg"
        autocorrelated = true
        [inputs.b]
        kind = "angles"
        file = "log.csv"
        column = "x"
        weights = "Speed"
        period = [-180, 180]
        autocorrelated = true
        [inputs.c]
        kind = "angles"
        data = ["10°00′02″"]
        pooled_sd = "2″"
    """
    inputs = gs.read_study(write(study, "study.toml")).inputs
    weighted = gs.angles(LOGGED, weights=1 + np.arange(300) % 3, autocorrelated=True)
    expected = gs.readings(LOGGED, autocorrelated=True).u, weighted.u, 2 / 3600
    assert [inputs[name].u for name in "abc"] == near(expected)
