"""The examples and the code in the manual run, and print what the manual says."""

import doctest
import re
import runpy
import shlex
import shutil
import sys

import matplotlib
import pytest

import gumsym as gs
from gumsym.cli.app import main
from tests.support import EXAMPLES, ROOT

pytestmark = pytest.mark.usefixtures("quiet")
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
RESULTS = {
    "ac_power": "P = (1146.1 ± 2.1) W",
    "bearings": "mode = ",
    "embedding": "'verdict': 'pass'",
    "end_gauge": "50.000838",
    "impedance": "R = 127.732(71) Ω",
    "line_standard": "Illustrative",
    "moisture": "u = 0.77 %",
    "one_port": "return loss (13.98",
    "platinum_thermometer": "t = (119.998 ± 0.013) °C",
    "thermometer": "-0.1494(41)",
    "voltmeter": "Law: normal",
}


@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda path: path.stem)
def test_example(script, capsys):
    runpy.run_path(str(script), run_name="__main__")
    assert RESULTS[script.stem] in capsys.readouterr().out


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "(?:pycon|toml|sh)")], ids=lambda path: path.stem
)
def test_page(page, tmp_path, monkeypatch):
    matplotlib.use("agg")
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for study in blocks(page, "toml"):
        (tmp_path / "study.toml").write_text(study, "utf-8")
        assert gs.read_study("study.toml").evaluate().budgets
    code = re.sub(r"(?m)^$(?!\Z)", "<BLANKLINE>", "".join(blocks(page, "pycon")))
    session = doctest.DocTestParser().get_doctest(code, {}, page.name, page.name, 0)
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(session).failed == 0
    for command in re.findall(r"^gumsym .*", "".join(blocks(page, "sh")), re.MULTILINE):
        monkeypatch.setattr(sys, "argv", shlex.split(command, comments=True))
        with pytest.raises(SystemExit, match="^0$"):
            main()


def test_the_reference_names_all_that_is_public():
    reference = (ROOT / "docs/api.md").read_text("utf-8")
    public = [
        *gs.__all__,
        *(f"{part.__name__[7:]}.{name}" for part in (gs.series, gs.circular) for name in part.__all__),
    ]
    assert [name for name in public if not re.search(rf"`{name}\b", reference)] == []


def test_links_lead_somewhere():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))]
    assert links
    assert [link for page, link in links if not (page.parent / link).exists()] == []


def test_the_generated_references_are_current():
    tool = runpy.run_path(str(ROOT / "tools/write_references.py"))
    assert (ROOT / "docs/notices.md").read_text("utf-8").endswith(tool["notice_tables"]())
