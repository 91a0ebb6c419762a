"""The reports and plots of consensus values and characteristic limits, and what a report says of its data."""

import re
import shutil
import subprocess
import sys
import zipfile
from dataclasses import replace

import pytest
from matplotlib.figure import Figure
from scipy import stats

import gumsym as gs
from gumsym.cli.app import main
from gumsym.decisions.calibration.particulars import read_particulars
from tests.reporting.specimens import PARTICULARS, specimen
from tests.support import near

K = stats.norm.ppf(0.95)
SAMPLES = """
model = "net = rg - r0"
[points]
file = "samples.csv"
[outputs.net]
gross = "rg"
[inputs]
rg = { kind = "counts", n = { column = "n" }, time = "100 s" }
r0 = { kind = "counts", n = 800, time = "100 s" }
"""


@pytest.fixture
def samples(write):
    write("sample,n\nwell,900\ntap,841\n", "samples.csv")
    return gs.read_study(write(SAMPLES, "study.toml")).evaluate()


def lines_by_label(result):
    return {line.get_label(): line for line in gs.plot(result, Figure().subplots()).lines}


def test_the_plot_of_limits_has_them_where_they_are():
    lines = lines_by_label(specimen("detection"))
    threshold = K * 0.4  # of two rates of 800 counts in 100 s
    limit = 2 * threshold + K**2 / 100  # Currie
    assert lines["Decision threshold"].get_xdata()[0] == near(threshold)
    x, density = lines["Results at the detection limit"].get_data()
    assert x[density.argmax()] == near(limit)
    assert density[x < threshold].sum() / density.sum() == near(0.05, 0.05)


def test_a_result_far_above_its_limit_stands_at_the_edge():
    found = gs.detection_limits("y = g - b", {"g": gs.counts(10**6), "b": gs.counts(800)}, "g")
    assert lines_by_label(found)["Primary result, off the scale"].get_xdata()[0] < 3 * found.limit


def test_the_plot_of_samples_has_their_thresholds(samples):
    assert list(lines_by_label(samples)["Decision threshold"].get_ydata()) == near([K * 0.4] * 2)


@pytest.mark.parametrize("extension", ["txt", "md", "tex", "csv", "html"])
def test_samples_are_decided_in_text(extension, samples, written):
    text = written(samples, extension).read_text("utf-8")
    assert "net: detected at 1 of 2 points" in text
    assert "not detected" in text


@pytest.mark.parametrize("extension", ["xlsx", "docx"])
def test_samples_are_decided_in_office_files(extension, samples, written):
    with zipfile.ZipFile(written(samples, extension)) as parts:
        assert any(b"not detected" in parts.read(name) for name in parts.namelist())


def test_samples_are_decided_in_a_dataframe(samples):
    assert samples.to_dataframe()["detected"].to_dict() == {"well": True, "tap": False}


def test_samples_are_decided_in_a_digital_certificate(samples, written):
    place = {"name": "L", "city": "Kyiv", "country": "UA"}
    facts = read_particulars(PARTICULARS | {"laboratory": place, "customer": place, "country": "UA"})
    text = written(replace(samples, certificate=facts), "xml").read_text("utf-8")
    assert "tap, net: not detected, decision threshold 0.658 1/s" in text


def test_a_letter_that_no_font_has_is_no_empty_box(written):
    with pytest.raises(gs.FormatError, match="no font on this machine has '\U00018b00'"):
        written(specimen("risk"), "pdf", title="Khitan \U00018b00")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
@pytest.mark.parametrize("kind", ["budget", "consensus"])
def test_latex_compiles(kind, written):
    path = written(specimen(kind), "tex")
    command = ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", path.name]
    run = subprocess.run(command, cwd=path.parent, capture_output=True, check=False)
    assert run.returncode == 0, re.findall(rb"^!.*", run.stdout, re.MULTILINE)


@pytest.mark.usefixtures("quiet")
@pytest.mark.parametrize("command", ["angles", "series"])
@pytest.mark.parametrize("extension", ["txt", "json"])
def test_a_report_of_readings_names_their_column(command, extension, write, tmp_path, monkeypatch):
    table, report = write("wind,vane\n1.5,10.5\n2.5,12.0\n2.0,11.0\n"), tmp_path / f"report.{extension}"
    monkeypatch.setattr(sys, "argv", ["gumsym", command, str(table), "--column", "vane", "-o", str(report)])
    with pytest.raises(SystemExit):
        main()
    assert "From file.csv, column 'vane'." in report.read_text("utf-8")
