import json
import math
import re
from dataclasses import replace

import openpyxl
import pytest

import gumsym as gs
from gumsym.reporting import reports
from tests.reporting.specimens import KINDS, specimen
from tests.support import EXAMPLES

pytestmark = pytest.mark.usefixtures("quiet")


def test_every_row_of_the_table_names_a_function():
    assert all(callable(reports.reporter(row)) for row in reports.REPORTS.values())


def test_a_class_of_the_host_is_not_taken_for_ours_by_its_name(tmp_path):
    with pytest.raises(gs.InputError, match="report takes a result"):
        gs.report(type("Sweep", (), {})(), tmp_path / "r.txt")


@pytest.mark.parametrize("kind", KINDS)
def test_every_result_in_every_format(kind, written):
    for extension in ("txt", "md", "tex", "json", "html"):
        assert gs.__version__ in written(specimen(kind), extension).read_text("utf-8")
    assert len(written(specimen(kind), "csv").read_text("utf-8-sig").splitlines()) > 3
    assert "Report" in openpyxl.load_workbook(written(specimen(kind), "xlsx")).sheetnames


def test_the_nine_sections_in_one_offline_page(written):
    page = written(gs.read_study(EXAMPLES / "moisture.toml"), "html").read_text("utf-8")
    titles = "task model readings input correlations sensitivity budget expanded result notices software"
    assert all(
        word in title.lower() for word, title in zip(titles.split(), re.findall("<h2>(.*)</h2>", page), strict=True)
    )
    assert all(piece in page for piece in ("<math", "<svg", "W = (5.0 ± 1.9) %", "data sheet"))
    assert not re.search("<script|https?:|<link|<img", page)


def test_notices_verdicts_and_seeds_are_reported(written):
    text = written(specimen("validation"), "txt").read_text("utf-8")
    assert all(piece in text for piece in ("[nonlinear]", "Not validated", "seed 5"))
    assert (
        json.loads(written(gs.read_study(EXAMPLES / "impedance.toml"), "json").read_text())["outputs"]["Z"][
            "conformity"
        ]["verdict"]
        == "pass"
    )


def test_a_remark_is_shown_but_raises_no_banner(text_of):
    def noticed(remark):
        found = gs.budget("y = x", {"x": gs.normal(1, 0.1)})
        return text_of(replace(found, notices=(gs.Notice("own", "Mind this.", remark=remark),)))

    assert "Remark [own] Mind this." in noticed(True)
    assert "Read the notices" not in noticed(True)
    assert "Read the notices (1)" in noticed(False)


def test_the_model_is_as_typed_and_exact_inputs_have_their_values(written, text_of):
    result = gs.budget("E = Vx - Vs", {"Vx": gs.normal(10.1, 0.1), "Vs": 9.875})
    assert "E = Vx - Vs" in text_of(result)
    assert re.search(r"Vs 9\.875 .*taken as exact", text_of(result))
    typeset = re.search("<math.*?</math>", written(result, "html").read_text("utf-8"))[0]
    assert re.sub("<.*?>", "", typeset) == "E=Vx−Vs"


def test_slopes_that_are_numerical_are_said_to_be(text_of):
    def gain(x):
        return math.exp(x)

    inputs = {"x": gs.normal(1, 0.01)}
    assert "The slopes of 'gain' are numerical" in text_of(gs.budget(gs.Model(gain), inputs))
    assert "numerical" not in text_of(gs.budget("y = exp(x)", inputs))


def test_an_empirical_equation_comes_with_its_units(text_of):
    model = gs.Model("s = 0.2*v", empirical={"s": {"v": "km/h"}}, units={"s": "m"})
    assert "numerical values, with v in km/h." in text_of(gs.budget(model, {"v": gs.normal(20, 0.1, unit="km/h")}))


def test_angles_are_listed_as_they_were_read(text_of):
    read = ["0°00′12.5″", "359°59′58.0″", "0°00′05.0″"]
    result = gs.budget(gs.Model("y = a", periods={"y": 360}), {"a": gs.angles(read)})
    for shown in (result, gs.circular.interval(read)):
        assert " ".join(read) in text_of(shown)
        assert "= 0°00′05″ ± 18″" in text_of(shown)  # t = 4.30 times s/√3 = 4.19″


def test_readings_keep_their_trailing_zeros(text_of):
    assert "5.70 6.00 6.25" in text_of(gs.series.analyse([5.7, 6, 6.25]))


@pytest.mark.parametrize(
    ("obj", "name", "message"),
    [
        (specimen("few"), "r.odt", "must be one of .txt"),
        (3, "r.html", "got 3"),
        (specimen("few"), "none/r.txt", "cannot be written"),
    ],
)
def test_bad_requests(obj, name, message, tmp_path):
    with pytest.raises(gs.GumsymError, match=message):
        gs.report(obj, tmp_path / name)


def test_budgets_whose_inputs_differ_in_u_alone_make_no_one_report(tmp_path):
    model = gs.Model("a = 2*x\nb = 3*x")
    budgets = [gs.budget(model, {"x": gs.normal(1, u)}, output=name) for name, u in (("a", 0.1), ("b", 0.5))]
    with pytest.raises(gs.InputError, match="one set of inputs"):
        gs.report(budgets, tmp_path / "report.txt")
