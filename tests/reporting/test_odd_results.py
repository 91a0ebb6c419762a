"""Reports and plots of results that are exact, empty, very large, or lack what most results have."""

import re
import sys
import types

import docx
import numpy as np
import pypdf
import pytest
import sympy as sp
from matplotlib.figure import Figure

import gumsym as gs
from gumsym.reporting.languages import terms
from tests.reporting.specimens import specimen, voltmeter
from tests.support import near

n = gs.normal
X, A = sp.symbols("x a")
pytestmark = pytest.mark.usefixtures("quiet")


def drawn(result):
    return gs.plot(result, Figure().subplots())


def labels(result):
    return drawn(result).get_legend_handles_labels()[1]


def test_an_angle_in_decimal_degrees_is_stated_so(text_of):
    assert "y = (20.00 ± 0.40) deg, k = 2" in text_of(gs.budget("y = 2*x", {"x": n(10, 0.1, unit="deg")}, k=2))


@pytest.mark.parametrize("kind", ["complex", "sweep"])
def test_what_has_nothing_to_draw_gets_no_plot(kind, written):
    exact, failed = gs.budget("y = 2*z", {"z": 1j}), gs.sweep("y = 1/x", {"x": n(1, 0.1)}, {"x": [0, 0]})
    assert "<svg" not in written(exact if kind == "complex" else failed, "html").read_text("utf-8")


def test_only_the_first_hundred_equations_are_shown(text_of):
    model = gs.Model([f"y{i} = {i}*x" for i in range(1, 104)])
    assert "3 more equations are not shown." in text_of(gs.budget(model, {"x": n(1, 0.1)}))


def test_a_fit_with_no_units_and_no_formula(text_of):
    def deep(x, a):
        for _ in range(300):
            x = np.sin(x)
        return a * x

    report = text_of(gs.fit(deep, {"x": [0.1, 0.2, 0.3], "y": [1.1, 1.5, 1.6]}))
    assert ("too large to write out" in report, "between numerical values" in report) == (True, False)


def test_a_coefficient_that_sympy_cannot_write_keeps_its_number(text_of):
    model = gs.Model("y = x*Piecewise((2, x > 0), (3, x > 1/(x - x)))")
    with pytest.raises(gs.ModelError, match="this formula cannot be written out"):
        model.sensitivities()
    assert "y = 4.000 ± 0.040, k = 2" in text_of(gs.budget(model, {"x": n(2, 0.01)}, k=2))


def test_a_power_of_raised_type_is_bracketed(written):
    found = gs.budget("y = (1e-20)^x", {"x": n(1, 0.001)})
    assert r"\left(1.0 \cdot 10^{-20}\right)}^" in written(found, "tex").read_text("utf-8")


def test_word_gets_no_character_that_xml_forbids_and_no_unseen_sign(written):
    M = sp.MatrixSymbol("M", 2, 2)
    odd = gs.budget(sp.Symbol("a\x01b") * X, {"a\x01b": n(1, 0.1), X: 2})
    product = gs.budget(sp.Trace(M.T * M), {M: [[n(1, 0.01), 0], [0, 2]]})
    for found, result in ((odd, "2.00 ± 0.39"), (product, "5.000 ± 0.039")):
        markup = docx.Document(written(found, "docx")).element.xml.replace("\xa0", " ")
        assert result in markup
        assert not re.search("[\x01\u2061\u2062]", markup)


class Unprintable(sp.Function):
    def _eval_evalf(self, precision):
        return (self.args[0] ** 2).evalf(precision)

    def fdiff(self, argindex=1):
        return 2 * self.args[0]

    def _refused(self, *_, **__):
        raise ValueError("no such printer")

    _latex = _mathml_presentation = _numpycode = _scipycode = _refused


@pytest.mark.parametrize("extension", ["html", "tex"])
def test_a_function_that_cannot_be_typeset_stays_text(extension, written):
    assert "Unprintable(x)" in written(gs.budget(Unprintable(X), {X: n(3, 0.01)}), extension).read_text("utf-8")


def test_a_function_that_cannot_be_written_for_scipy_is_swept_by_sympy():
    rows = gs.sweep(Unprintable(X), {X: n(3, 0.01)}, {X: [2, 3]})
    assert (rows.value.tolist(), rows.u) == ([4, 9], near([0.04, 0.06]))


def test_more_rows_than_a_sheet_holds(written):
    with pytest.raises(gs.FormatError, match="a sheet holds fewer than 1,048,576 rows; write CSV"):
        written(gs.sweep("y = x", {"x": n(1, 0.1)}, {"x": np.ones(2**20)}), "xlsx")


def test_a_failure_of_the_typesetter_is_our_error(written, monkeypatch):
    typst = pytest.importorskip("typst")
    compiled = typst.compile
    monkeypatch.setattr(typst, "compile", lambda *_, **__: compiled(b"#unknown"))
    with pytest.raises(gs.FormatError, match="the PDF cannot be typeset: unknown variable"):
        written(specimen("allan"), "pdf", title="長")


@pytest.mark.parametrize("stand_in", [None, types.ModuleType("matplotlib")], ids=["absent", "a stub"])
def test_without_matplotlib_paper_and_plot_say_how_to_get_it(stand_in, written, monkeypatch):
    found = specimen("allan")
    monkeypatch.setitem(sys.modules, "matplotlib", stand_in)
    assert "gumsym[plot]" in docx.Document(written(found, "docx")).element.xml
    assert "gumsym[plot]" in pypdf.PdfReader(written(found, "pdf")).pages[0].extract_text()
    with pytest.raises(gs.InputError, match=r"gumsym\[plot\]"):
        gs.plot(found)


def test_long_names_of_points_are_slanted_and_a_tolerance_far_from_zero_fills_the_plot():
    points = {f"the point with a long name, {place}": {"x": n(100 + place / 10, 0.01)} for place in range(8)}
    ax = drawn(gs.calibrate("y = x", points, nominal=100, tolerance=1))
    assert {label.get_rotation() for label in ax.get_xticklabels()} == {30}
    assert ax.get_ylim() == near((99, 101), 0.01)


@pytest.mark.parametrize(
    ("angles", "unit", "shown", "farthest"),
    [
        ([1.001, 1.002, 1.003], "rad", "rad", 0.001),
        ([10.1, 10.2, 10.3], "deg", "deg", 0.1),
        (["10°05′", "10°10′", "10°15′"], "deg", "arcmin", 5),
    ],
)
def test_close_angles_are_drawn_as_deviations_in_a_fitting_unit(angles, unit, shown, farthest):
    ax = drawn(gs.circular.describe(angles, unit=unit))
    assert shown in ax.get_ylabel()
    assert max(max(line.get_ydata()) for line in ax.lines) == near(farthest)


def test_a_long_autocorrelation_is_a_line():
    ax = drawn(gs.series.autocorrelation(np.sin(np.arange(3000) / 200)))
    assert (len(ax.collections), ax.lines[-1].get_linestyle()) == (0, "-")


def test_an_ellipse_is_named_by_what_it_covers():
    z, two = gs.complex_normal(1, 0.1), gs.readings([1 + 1j, 2 + 3j])
    assert labels(z) == labels(gs.budget("y = z", {"z": two})) == ["Standard uncertainty"]
    assert labels(gs.budget("y = z", {"z": z}, k=3)) == ["Standard uncertainty", "k = 3"]


def test_many_points_of_a_fit_are_dots():
    x = np.arange(201.0)
    (dots,) = (
        line for line in drawn(gs.fit("y = a*x", {"x": x, "y": x + np.sin(x**2)})).lines if line.get_rasterized()
    )
    assert dots.get_xdata().tolist() == x.tolist()


def test_a_series_with_no_law_has_no_curve():
    data = np.random.default_rng(1).normal(size=100) + np.tile([0, 10], 50)
    assert not [label for label in labels(gs.series.analyse(data)) if label.startswith("Law")]


def test_a_validation_of_a_budget_with_no_u_draws_the_trials_alone():
    checked = gs.validate("y = x^2", {"x": n(0, 1)}, trials=2000, rng=1)
    assert labels(checked) == labels(checked.simulation)


def test_each_verdict_and_distribution_is_among_the_words_for_the_catalogues():
    laws = n(0, 1), gs.student_t(0, 1, 5), gs.rectangular(0, 1), gs.triangular(0, 1), gs.arcsine(0, 1), gs.ring(1)
    assert {law.distribution for law in laws} <= set(terms.DISTRIBUTIONS)
    assert {judged.verdict for judged in voltmeter().verdicts.values()} == set(terms.VERDICTS)
