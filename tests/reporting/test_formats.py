import csv
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser

import matplotlib
import openpyxl
import pytest

import gumsym as gs
from tests.reporting.specimens import NASTY, specimen
from tests.support import near


def test_users_text_stays_text(written):
    class Page(HTMLParser):
        tags, text = frozenset(), ""

        def handle_starttag(self, tag, _):
            self.tags |= {tag}

        def handle_data(self, data):
            self.text += data

    (page := Page()).feed(written(specimen("budget"), "html", title=NASTY, task=NASTY).read_text("utf-8"))
    assert (page.tags & {"script", "b"}, NASTY in page.text) == (set(), True)
    assert not re.search(r"<script|<b>|(?<!\\)\*b\*", written(specimen("budget"), "md", title=NASTY).read_text("utf-8"))
    assert not re.search(r"\\input|\\x\b", written(specimen("budget"), "tex", title=NASTY).read_text("utf-8"))
    with written(specimen("budget"), "csv", title=NASTY).open(encoding="utf-8-sig") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith("=")]
    sheet = openpyxl.load_workbook(written(specimen("budget"), "xlsx", title=NASTY))["Report"]
    assert (sheet["A1"].value, {cell.data_type for row in sheet for cell in row}) == (NASTY, {"s", "n"})


def figures(path, **options):
    sheet = openpyxl.load_workbook(path, **options)["Budget"]
    rows = list(sheet.values)
    named = {row[0]: row[1] for row in rows}
    return [named["u"], named["U"], *(cell for row in rows[2 : 2 + len(specimen("budget").rows)] for cell in row[9:11])]


def computed():
    budget = specimen("budget")
    return [budget.u, budget.U, *(x for row in budget.rows for x in (row.contribution, row.share))]


def test_a_workbook_has_live_formulas_with_their_values(written):
    path = written(specimen("budget"), "xlsx")
    assert all(cell.startswith("=") for cell in figures(path)[:8])
    assert figures(path, data_only=True) == near(computed())


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_libreoffice_recalculates_the_same(written, tmp_path):
    openpyxl.load_workbook(written(specimen("budget"), "xlsx")).save(
        bare := tmp_path / "bare.xlsx"
    )  # which drops the stored values
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(
        ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "new", bare],
        check=True,
        capture_output=True,
    )
    assert figures(tmp_path / "new/bare.xlsx", data_only=True) == near(computed())


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
@pytest.mark.parametrize("kind", ["budget", "budgets", "series", "johnson", "certificate"])
def test_the_latex_compiles(kind, written):
    path = written(specimen(kind), "tex", title=NASTY)
    run = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "-no-shell-escape", path.name], cwd=path.parent, capture_output=True
    )
    assert run.returncode == 0, run.stdout[-1500:]


def test_without_matplotlib_a_report_says_how_to_get_plots(written, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    page = written(specimen("budget"), "html").read_text("utf-8")
    assert ("<svg" in page, "gumsym[plot]" in page) == (False, True)


def test_a_title_cannot_end_the_style_that_prints_it_on_each_page(written):
    page = written(specimen("few"), "html", title='"}</style>').read_text("utf-8")
    assert page.count("</style>") == 1
    assert r'content: "\000022\00007d\00003c\00002fstyle\00003e"' in page


def test_text_like_xlsx_markup_stays_text(written):
    assert (
        openpyxl.load_workbook(written(specimen("few"), "xlsx", title="<r>a&b</r>"))["Report"]["A1"].value
        == "<r>a&b</r>"
    )


def test_a_workbook_holds_numbers_in_full_and_shows_them_rounded(written):
    sheet = openpyxl.load_workbook(written(gs.budget("y = x", {"x": gs.normal(1, 0.012345)}), "xlsx"))["Report"]
    assert {cell.number_format for row in sheet for cell in row if cell.value == 0.012345} == {"0.0000"}


def test_the_hosts_matplotlib_settings_neither_reach_a_report_nor_are_changed(written):
    plain = written(specimen("line"), "html").read_bytes()
    hosts = {"text.usetex": True, "figure.facecolor": "black", "font.size": 20, "savefig.bbox": "tight"}
    with matplotlib.rc_context(hosts):
        assert written(specimen("line"), "html").read_bytes() == plain
        assert {key: matplotlib.rcParams[key] for key in hosts} == hosts


@pytest.mark.parametrize(("extension", "module", "advice"), [("pdf", "typst", "pdf"), ("docx", "docx", "word")])
def test_a_missing_extra_is_named(extension, module, advice, written, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(gs.FormatError, match=rf"gumsym\[{advice}\]: pip install"):
        written(specimen("few"), extension)
