"""PTB's schema is not ours to ship, so these read the XML back. The expected figures are closed forms."""

import datetime
from xml.etree import ElementTree

import pytest
from scipy import stats

import gumsym as gs
from tests.support import near

pytestmark = pytest.mark.usefixtures("quiet")
FACTS = {
    "identifier": "K-12",
    "country": "UA",
    "date": datetime.date(2026, 11, 3),
    "item": "Meter <b>&\x07",
    "serial": "0000",
    "laboratory": {"name": "Laboratory", "city": "Kyiv"},
    "customer": {"name": "Customer", "city": "Lviv"},
    "responsible": "Head of the laboratory",
}


@pytest.fixture
def written(tmp_path):
    def write(model="E = x - s", unit="V", dof=None, language="en", **options):
        points = {
            f"{s} {unit}": {"x": gs.normal(s + 0.0314, 0.01, dof=dof, unit=unit), "s": gs.constant(s, unit=unit)}
            for s in (10, 20)
        }
        calibration = gs.calibrate(model, points, **{"certificate": FACTS} | options)
        gs.report(calibration, path := tmp_path / "c.xml", language=language)
        return gs.read_certificate(path), ElementTree.parse(path)

    return write


def test_a_certificate_reads_back_as_it_is_printed(written):
    found, _ = written(dof=4)
    error, k = found["basic_measurementError"][1], stats.t.ppf(0.975, 4)
    assert (found.identifier, found.item, error.value, error.label.split()) == (
        "K-12",
        "Meter <b>&",
        0.031,
        ["20", "V"],
    )
    assert (error.u, error.dof) == near((round(0.01 * k, 3) / round(k, 2), 4), 0.01)
    assert [x.value for x in found["basic_referenceValue"] + found["basic_measuredValue"]] == [10, 20, 10.031, 20.031]


def test_a_fixed_k_gets_the_probability_that_it_has(written):
    _, tree = written(dof=4, k=2)
    assert tree.findtext(".//{*}coverageProbabilityXMLList").split()[0] == f"{1 - 2 * stats.t.sf(2, 4):.4f}"


def test_verdicts_and_limits(written):
    _, tree = written(k=2, rule="four-way", tolerance={"10 V": 0.04, "20 V": 0.1})
    limits = {q.get("refType"): q.findtext(".//{*}valueXMLList") for q in tree.iterfind(".//{*}metaData//{*}quantity")}
    assert tree.findtext(".//{*}conformityXMLList") == "conditionalPass pass"
    assert (limits["basic_toleranceLimitLower"], limits["basic_acceptanceLimitUpper"]) == ("-0.04 -0.1", "0.02 0.08")


def test_points_with_and_without_a_tolerance_keep_their_order(written):
    found, tree = written(tolerance={"10 V": None, "20 V": 0.1})
    assert [x.value for x in found["basic_referenceValue"]] == [10, 20]
    assert [verdicts.text for verdicts in tree.iterfind(".//{*}conformityXMLList")] == ["pass"]


@pytest.mark.parametrize(
    ("unit", "si", "factor"), [("°C", "K", 1), ("°F", "K", 5 / 9), ("psi", "Pa", 6894.757), ("dBm", "dB", 1)]
)
def test_an_error_is_a_difference_in_a_unit_of_the_si(written, unit, si, factor):
    error = written(unit=unit)[0]["basic_measurementError"][0]
    assert (error.value, error.u, error.unit) == (near(0.0314 * factor, 0.03), near(0.01 * factor, 0.05), si)


@pytest.mark.parametrize("model", ["correction = s - x", "e = (x - s)/s"])
def test_a_correction_or_a_relative_error_is_not_called_an_error(written, model):
    found, _ = written(model)
    assert "basic_measurementError" not in found
    assert len(found[model.split()[0]]) == 2


def test_the_language_is_declared(written):
    _, tree = written(language="uk")
    assert tree.findtext(".//{*}usedLangCodeISO639_1") == "uk"
    assert {content.get("lang") for content in tree.iterfind(".//{*}name/{*}content")} == {"uk"}


def test_all_that_is_lacking_is_named(written):
    facts = {key: fact for key, fact in FACTS.items() if key not in ("country", "serial")} | {"customer": {"name": "C"}}
    with pytest.raises(gs.FormatError, match=r"'country', 'serial' and 'customer\.city'"):
        written(certificate=facts)


@pytest.mark.parametrize("unit", [None, "%", "mg/kg"])
def test_a_relative_error_of_a_ratio_has_no_role(written, unit):
    assert "basic_measurementError" not in written("E = (x - s)/s", unit)[0]
    assert "basic_measurementError" in written("E = x - s", unit)[0]
