"""PDF and Word, read back by other libraries."""

import re

import docx
import pypdf
import pytest

import gumsym as gs
from gumsym.display.tables import Table, number
from gumsym.reporting.formats.cells import fitted
from tests.reporting.specimens import NASTY, PARTICULARS, specimen, voltmeter


def pages(path):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(path).pages]


def unspaced(text):
    return "".join(text.split()).replace("\u200b", "")


def word_text(path):
    return " ".join(docx.Document(path).element.xpath("//w:t/text()"))


@pytest.mark.parametrize("kind", ["budgets", "validation", "series", "johnson", "sweep"])
def test_reports_are_whole_on_paper(kind, written):
    assert gs.__version__ in pages(written(specimen(kind), "pdf"))[-1]
    assert gs.__version__ in word_text(written(specimen(kind), "docx"))


def test_users_text_stays_text(written):
    options = {"title": NASTY, "task": f"{NASTY}\x00\x1b\uffff"}
    assert unspaced(pages(written(specimen("budget"), "pdf", **options))[0]).count(unspaced(NASTY)) >= 3
    file = docx.Document(written(specimen("budget"), "docx", **options))
    assert file.paragraphs[0].text == NASTY
    assert NASTY in [cell.text for table in file.tables for row in table.rows for cell in row.cells]


def test_the_first_page_is_the_whole_certificate(written):
    first, *rest = pages(written(voltmeter([0.001] * 10, certificate=PARTICULARS), "pdf"))
    assert all(
        words in first for words in ("Завод", "10.0010", "Decision rule", "Signature", "reproduced only in full")
    )
    assert rest[0].startswith("Annex")


def test_each_page_of_a_long_certificate_is_identified(written):
    found = pages(written(voltmeter([0.001] * 64, certificate=PARTICULARS), "pdf"))
    assert all(page.endswith(f"No. К-17 {place} / {len(found)}") for place, page in enumerate(found, 1))
    assert "Signature" in found[0]
    assert all("Tolerance" in page for page in found[1:3])  # the header of the table, repeated
    assert "End of the certificate" in found[-1]


def test_word_gets_real_tables_a_plot_and_page_numbers(written):
    file = docx.Document(written(specimen("certificate"), "docx"))
    results = next(table for table in file.tables if table.rows[0].cells[-1].text == "Verdict")
    assert [cell.text for cell in results.rows[2].cells][-7:-3] == ["1.9910", "−0.0090", "0.0020", "2.00"]
    assert results.rows[0]._tr.xpath("w:trPr/w:tblHeader")
    assert len(file.inline_shapes) == 1
    assert file.sections[0].footer._element.xpath(".//w:fldSimple/@w:instr") == ["PAGE", "NUMPAGES"]


def test_formulas_are_mathematics(written):
    result = gs.budget("y = sqrt(a)/b_1**2", {"a": gs.normal(1, 0.01), "b_1": gs.normal(2, 0.01)})
    model = docx.Document(written(result, "docx")).element.xpath("//m:oMath")[0]
    structure = [re.sub("{.*}", "", element.tag) for element in model.iter()]
    assert [tag for tag in structure if tag in ("f", "rad", "sSup", "sSub")] == ["f", "rad", "sSup", "sSub"]
    assert "√" in pages(written(result, "pdf"))[0]
    assert "sqrt" not in pages(written(result, "pdf"))[0]


def test_a_table_too_wide_for_the_page_goes_on_under_its_first_column():
    table = Table(["name", *(f"c{n}" for n in range(30))], [["a", *(number(1.234567 + n, 7) for n in range(30))]])
    panels = [panel for panel, _ in fitted(table, 0.5)]
    assert len(panels) > 1
    assert {panel.headers[0] for panel in panels} == {"name"}
    assert [header for panel in panels for header in panel.headers[1:]] == table.headers[1:]
