import json
import re

import openpyxl
import pytest

import gumsym as gs
from tests.reporting.specimens import NASTY, PARTICULARS, specimen, voltmeter
from tests.support import EXAMPLES


def test_who_what_and_when_stand_before_the_annex(text_of):
    front, _ = text_of(specimen("certificate")).split("Annex")
    facts = "Лабораторія Київ Атестат Завод Вольтметр 0042 МК-1 2026-11-03 2026-11-05 23 ДЕТУ Керівник Інженер"
    assert [fact for fact in facts.split() if front.count(fact) != 1] == []
    assert "Calibration certificate No. К-17" in front
    assert "Not stated" not in front


def test_a_line_is_rounded_alike_and_judged(written):
    text = written(specimen("certificate"), "md").read_text("utf-8")
    assert "| 2.0000 | 1.9910 | -0.0090 | 0.0020 | 2.00 | ±0.0100 | 5.0 | conditional pass |" in text
    assert all(words in text for words in ("Verdict: fail", "coverage factor k = 2", "Decision rule"))


def test_what_falls_short_of_a_pass_is_set_off(written):
    page = written(specimen("certificate"), "html").read_text("utf-8")
    assert re.findall(r'<tr class="flagged">.*<td>(.*)</td></tr>', page) == [
        "conditional pass",
        "conditional fail",
        "fail",
    ]


def test_facts_that_the_standard_asks_for_are_missed_aloud(text_of):
    given = {key: fact for key, fact in PARTICULARS.items() if key not in ("method", "traceability")}
    assert "ISO/IEC 17025 asks for it: the method, the traceability." in text_of(voltmeter(certificate=given))


def test_a_fact_of_several_lines_keeps_them(written):
    page = written(voltmeter(certificate={"remarks": "one\ntwo"}), "html").read_text("utf-8")
    assert "<p>Remarks: one\ntwo</p>" in page


def test_results_without_particulars_do_not_pass_for_a_certificate(text_of):
    text = text_of(voltmeter(tolerance=None))
    assert text.startswith("Results of calibration")
    assert not re.search("certificate|Signature|Verdict|TUR", text)


def test_the_annex_has_each_budget_with_its_readings(text_of):
    annex = text_of(gs.read_study(EXAMPLES / "pressure_gauge.toml")).split("Annex")[1]
    assert len(re.findall(r"Point \d+ kPa: Quantity", annex)) == 10
    assert "Readings of p_x [kPa]: 500.08, 500.05, 500.10" in annex


def test_a_shared_standard_is_named(text_of):
    gain = gs.normal(1, 1e-4)
    points = {volts: {"x": gs.normal(volts, 1e-3), "s": volts, "g": gain} for volts in (1, 10)}
    assert "The points share the uncertainty of 'g', so" in text_of(gs.calibrate("E = x - g*s", points))
    assert "The points share" not in text_of(voltmeter())


def test_a_workbook_has_a_live_budget_for_each_point(written):
    book = openpyxl.load_workbook(written(specimen("certificate"), "xlsx"))
    assert book.sheetnames == ["Report", *(f"Budget {n} E {n}" for n in (1, 2, 3, 4))]


def test_a_study_of_one_point_gets_a_certificate_and_keeps_its_json(write, written, text_of):
    study = 'model = "m = x"\nk = 2\n[certificate]\nidentifier = "7"\n[inputs.x]\nkind = "normal"\nvalue = 5\nu = 0.1\n'
    study = gs.read_study(write(study, "mass.toml"))
    assert re.search(r"Calibration certificate No\. 7 .* 5\.00 0\.20 2\.00 .*Signature", text_of(study))
    assert json.loads(written(study, "json").read_text())["outputs"]["m"]["U"] == pytest.approx(0.2)


def test_xml_is_a_digital_certificate(written):
    found = gs.read_certificate(written(gs.read_study(EXAMPLES / "pressure_gauge.toml"), "xml"))
    assert (found.identifier, len(found["basic_measurementError"])) == ("P-2026-118", 10)
    with pytest.raises(gs.FormatError, match="holds a calibration"):
        written(specimen("few"), "xml")


def test_particulars_stay_text(written):
    facts = dict.fromkeys(("identifier", "laboratory", "accreditation", "customer", "responsible"), NASTY)
    calibration = voltmeter(certificate=facts, title=NASTY)
    assert "<script" not in written(calibration, "html").read_text("utf-8")
    assert "<script" not in written(calibration, "md").read_text("utf-8")
    assert r"\input" not in written(calibration, "tex").read_text("utf-8")
