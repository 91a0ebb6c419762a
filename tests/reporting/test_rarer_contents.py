"""What a report says of the less usual models and results."""

import html
import re
import zipfile

import numpy as np
import pypdf
import pytest
import sympy as sp
from matplotlib import pyplot
from matplotlib.figure import Figure

import gumsym as gs
from tests.support import near

N = gs.normal
FORMULAS = """
a = Piecewise((x, x <= 0), (2.5e-12*x, True))
b = atan2(x, 3) + Mod(x, 7)^2
y = a + b + cbrt(x)
"""


def without_markup(text):
    return "".join(html.unescape(re.sub("<[^>]*>", "", text)).split())


@pytest.fixture(scope="module")
def branching():
    return gs.budget(FORMULAS, {"x": N(2, 0.001)})


def test_branches_and_functions_on_a_page_and_in_word(branching, written):
    page = written(branching, "html").read_text("utf-8")
    word = zipfile.ZipFile(written(branching, "docx")).read("word/document.xml").decode()
    for text in (without_markup(page), without_markup(word)):
        assert re.search(r"xifx≤0.*2\.5×10[-−]12.*xotherwise", text)
        assert re.search(r"atan2\(?x,3", text)
    assert "<m:m>" in word


def test_branches_and_functions_in_latex_and_on_paper(branching, written):
    tex = written(branching, "tex").read_text("utf-8")
    assert all(macro in tex for macro in (r"\begin{cases}", r"\operatorname{mod}", "atan"))
    assert "otherwise" in " ".join(page.extract_text() for page in pypdf.PdfReader(written(branching, "pdf")).pages)


@pytest.mark.parametrize("extension", ["html", "docx", "pdf"])
def test_a_formula_too_long_to_typeset_is_given_as_text(extension, written):
    x = sp.Symbol("x")
    path = written(gs.budget(sum(sp.sin(x + n) for n in range(30)), {x: N(1, 1e-4)}), extension)
    if extension == "pdf":
        text = " ".join(page.extract_text() for page in pypdf.PdfReader(path).pages)
    else:
        text = (
            path.read_text("utf-8") if extension == "html" else zipfile.ZipFile(path).read("word/document.xml").decode()
        )
    assert "sin(x+29)" in without_markup(text)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: gs.budget(gs.Model("y^2 = x", solve_for={"y": 1.5}), {"x": N(4, 0.01)}), "for y, starting from 1.5"),
        (lambda: gs.budget(gs.Model("y = x", check_units=False), {"x": N(4, 0.1, unit="m")}), "Units are labels only"),
        (lambda: gs.budget("y = x", {"x": N(4, 0.1, dof=4.9)}, truncate_dof=True), "2.78, for p = 95 %"),
        (lambda: gs.budget("y = x", {"x": gs.budget("z = a*b", {"a": N(4, 0.01), "b": 2})}), "evaluation, from a, b"),
        (lambda: gs.budget("y = z", {"z": gs.complex_normal(1j, 0.1)}, k=2), "the ellipse covers 86.5 %"),
        (lambda: gs.sweep("y = x", {"x": N(1, 0.1)}, {"x": np.arange(2000.0)}, k=2), "2,000 rows"),
    ],
    ids=["implicit", "labels", "truncated", "chain", "ellipse", "sweep"],
)
def test_how_the_result_was_found_is_stated(make, words, text_of, quiet):
    assert words in text_of(make())


def test_many_correlations_are_cut_to_the_strongest(text_of):
    matrix = 0.1 + 0.9 * np.eye(22)
    matrix[20, 21] = matrix[21, 20] = 0.777
    inputs = gs.correlate({f"x{i}": N(1, 1) for i in range(22)}, matrix)
    result = gs.budget("y = " + " + ".join(inputs), inputs)
    assert all(words in str(result) for words in ("0.777", "smaller correlation terms"))
    assert all(words in text_of(result) for words in ("0.777", "weaker correlations"))


def test_the_band_of_a_table():
    """Between two independent points of u = 0.2, the middle has u = 0.2/√2."""
    ax = Figure().subplots()
    gs.plot(gs.interpolation([0, 2], [10, 14], u_y=0.2), ax)
    x, y = ax.collections[0].get_paths()[0].vertices.T
    assert np.abs(y - (10 + 2 * x)) == near(0.2 * np.hypot(x / 2, 1 - x / 2))


def test_a_plot_makes_its_own_axes():
    ax = gs.plot(gs.sweep("y = x", {"x": N(1, 0.1)}, {"x": [1, 1, 1]}, u={"x": [3, 1, 2]}, k=2))
    pyplot.close(ax.figure)
    assert (ax.get_xlabel(), ax.lines[0].get_xydata().tolist()) == ("Row", [[1, 6], [2, 2], [3, 4]])


def test_angles_on_polar_axes_are_clockwise_from_the_top():
    ax = Figure().add_subplot(projection="polar")
    gs.plot(gs.circular.describe([88, 92, 90, 91, 89]), ax)
    places = {text.get_text().split()[0].rstrip("°"): text.get_position()[0] for text in ax.texts}
    assert (places["0"], places["90"]) == near((np.pi / 2, 0), abs=1e-12)
