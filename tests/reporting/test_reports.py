import csv
import json
import re
import shutil
import subprocess
import sys
import warnings
from html.parser import HTMLParser

import numpy as np
import openpyxl
import pytest
import sympy as sp
from matplotlib.figure import Figure

import gumsym as gs
from tests.support import EXAMPLES, example, near
from tests.textbook import TABLE_13

pytestmark = pytest.mark.usefixtures("quiet")
NASTY = r'=1+1 <script>alert("x")</script> | *b* \input{z} $x^$ 100% &_# Ж'
ODD = sp.Symbol(r"<b>\x$")
with warnings.catch_warnings(action="ignore"):
    INPUTS = gs.correlate(
        {ODD: gs.normal(1, 0.3, label=NASTY, note=NASTY), "b": gs.rectangular(2, 0.2), "c": gs.readings([1, 2, 4])},
        {(ODD, "b"): 0.5},
    )
    BUDGET = gs.budget(ODD**2 * sp.Symbol("b") + sp.Symbol("c"), INPUTS, order=2)
    RESULTS = {
        "budget": BUDGET,
        "budgets": example("impedance").results,
        "validation": gs.validate("y = exp(x)", {"x": gs.normal(0, 0.3)}, digits=1, rng=5),
        "series": gs.series.analyse(TABLE_13, systematic=[0.01], unit="V"),
        "few": gs.series.analyse([1, 2, 4]),
        "johnson": example("bearings").curve,
        "arc": gs.circular.interval([359, 1, 2, 358]),
        "line": example("thermometer").line,
        "sweep": gs.sweep("y = 1/x", {"x": gs.normal(1, 0.01)}, {"x": [0, 1, 2]}),
        "simulation": gs.monte_carlo("y = Abs(x)", {"x": gs.normal(0, 1)}, trials=5000, rng=1),
    }


@pytest.fixture
def written(tmp_path):
    def report(obj, extension, **options):
        gs.report(obj, path := tmp_path / f"report.{extension}", **options)
        return path

    return report


@pytest.mark.parametrize("kind", RESULTS)
def test_every_result_in_every_format(kind, written):
    for extension in ("txt", "md", "tex", "json", "html"):
        assert gs.__version__ in written(RESULTS[kind], extension).read_text("utf-8")
    assert len(written(RESULTS[kind], "csv").read_text("utf-8-sig").splitlines()) > 3
    assert "Report" in openpyxl.load_workbook(written(RESULTS[kind], "xlsx")).sheetnames


def test_the_nine_sections_in_one_offline_page(written):
    page = written(gs.read_study(EXAMPLES / "moisture.toml"), "html").read_text("utf-8")
    titles = "task model readings input correlations sensitivity budget expanded result notices software"
    assert all(
        word in title.lower() for word, title in zip(titles.split(), re.findall("<h2>(.*)</h2>", page), strict=True)
    )
    assert all(piece in page for piece in ("<math", "<svg", "W = (5.0 ± 1.9) %", "data sheet"))
    assert not re.search("<script|https?:|<link|<img", page)


def test_notices_verdicts_and_seeds_are_reported(written):
    text = written(RESULTS["validation"], "txt").read_text("utf-8")
    assert all(piece in text for piece in ("[nonlinear]", "Not validated", "seed 5"))
    assert (
        json.loads(written(gs.read_study(EXAMPLES / "impedance.toml"), "json").read_text())["outputs"]["Z"][
            "conformity"
        ]["verdict"]
        == "pass"
    )


def test_users_text_stays_text(written):
    class Page(HTMLParser):
        tags, text = frozenset(), ""

        def handle_starttag(self, tag, _):
            self.tags |= {tag}

        def handle_data(self, data):
            self.text += data

    (page := Page()).feed(written(BUDGET, "html", title=NASTY, task=NASTY).read_text("utf-8"))
    assert (page.tags & {"script", "b"}, NASTY in page.text) == (set(), True)
    assert not re.search(r"<script|<b>|(?<!\\)\*b\*", written(BUDGET, "md", title=NASTY).read_text("utf-8"))
    assert not re.search(r"\\input|\\x\b", written(BUDGET, "tex", title=NASTY).read_text("utf-8"))
    with written(BUDGET, "csv", title=NASTY).open(encoding="utf-8-sig") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith("=")]
    sheet = openpyxl.load_workbook(written(BUDGET, "xlsx", title=NASTY))["Report"]
    assert (sheet["A1"].value, {cell.data_type for row in sheet for cell in row}) == (NASTY, {"s", "n"})


def figures(path, **options):
    sheet = openpyxl.load_workbook(path, **options)["Budget"]
    rows = list(sheet.values)
    named = {row[0]: row[1] for row in rows}
    return [named["u"], named["U"], *(cell for row in rows[2 : 2 + len(BUDGET.rows)] for cell in row[9:11])]


EXPECTED = [BUDGET.u, BUDGET.U, *(x for row in BUDGET.rows for x in (row.contribution, row.share))]


def test_a_workbook_has_live_formulas_with_their_values(written):
    path = written(BUDGET, "xlsx")
    assert all(cell.startswith("=") for cell in figures(path)[:8])
    assert figures(path, data_only=True) == near(EXPECTED)


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_recalculates_the_same(written, tmp_path):
    openpyxl.load_workbook(written(BUDGET, "xlsx")).save(
        bare := tmp_path / "bare.xlsx"
    )  # which drops the stored values
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "new", bare],
        check=True,
        capture_output=True,
    )
    assert figures(tmp_path / "new/bare.xlsx", data_only=True) == near(EXPECTED)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
@pytest.mark.parametrize("kind", ["budget", "budgets", "series", "johnson"])
def test_the_latex_compiles(kind, written):
    path = written(RESULTS[kind], "tex", title=NASTY)
    run = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", path.name], cwd=path.parent, capture_output=True
    )
    assert run.returncode == 0, run.stdout[-1500:]


def test_without_matplotlib_a_report_says_how_to_get_plots(written, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    page = written(BUDGET, "html").read_text("utf-8")
    assert ("<svg" in page, "gumsym[plot]" in page) == (False, True)


def test_plots_show_the_figures():
    def drawn(kind):
        ax = Figure().add_subplot()
        assert gs.plot(RESULTS[kind], ax=ax) is ax
        return ax

    assert [bar.get_width() for bar in drawn("budget").patches] == near(
        sorted((100 * row.share for row in BUDGET.rows), key=abs, reverse=True)
    )
    assert sum(bar.get_width() * bar.get_height() for bar in drawn("series").patches) == near(1)
    assert list(drawn("sweep").lines[0].get_ydata()[1:]) == near([0.0196, 0.0049], 1e-3)
    x, y = drawn("arc").lines[-1].get_data()
    assert np.degrees(np.arctan2(x, y))[[0, -1]] == near([-2.906, 2.906], 1e-3)


@pytest.mark.parametrize(
    ("obj", "name", "message"),
    [(BUDGET, "r.pdf", "print the HTML"), (3, "r.html", "got 3"), (BUDGET, "none/r.txt", "cannot be written")],
)
def test_bad_requests(obj, name, message, tmp_path):
    with pytest.raises(gs.GumsymError, match=message):
        gs.report(obj, tmp_path / name)
