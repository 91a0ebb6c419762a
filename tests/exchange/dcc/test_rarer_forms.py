import re
import warnings
from xml.etree import ElementTree

import pytest
from scipy import stats

import gumsym as gs
from tests.exchange.dcc.test_reading import HEAD, column, result, si
from tests.exchange.dcc.test_writing import FACTS
from tests.support import near


@pytest.fixture
def read(write):
    return lambda values: gs.read_certificate(write(HEAD.format(result(("error", values))), "c.xml"))["error"]


@pytest.fixture
def written(tmp_path, quiet):
    def write(model, inputs, **options):
        gs.report(gs.calibrate(model, {"1": inputs}, certificate=FACTS, **options), path := tmp_path / "c.xml")
        return gs.read_certificate(path), ElementTree.parse(path)

    return write


def volts(**uncertainty):
    return si("real", si("expandedUnc", **uncertainty), value=1, unit=r"\volt")


def test_a_probability_without_its_factor_is_of_the_normal_law(read):
    assert read(volts(uncertainty=0.2, coverageProbability=0.99))[0].u == near(0.2 / stats.norm.ppf(0.995))


def test_several_lists_are_read_in_a_row(read):
    found = read(si("list", column("1 2", r"\volt", U="0.2"), column("3", r"\milli\volt", U="0.6")))
    assert [(item.value, item.u, item.unit) for item in found] == [(1, 0.1, "V"), (2, 0.1, "V"), (3, 0.3, "mV")]


@pytest.mark.parametrize(
    ("values", "words"),
    [
        (volts(uncertainty=0.2), "lacks its coverage factor"),
        (si("hybrid"), "si:hybrid is empty"),
        (si("hybrid", column("1", r"\furlong")), "furlong"),
        (si("quaternion", value=1), "si:quaternion cannot be read"),
    ],
    ids=["no k", "empty", "unit", "form"],
)
def test_what_cannot_be_read(values, words, read):
    with pytest.raises(gs.FormatError, match=words):
        read(values)


def test_a_lopsided_interval_is_written_by_its_ends(written):
    _, tree = written("y = x", {"x": gs.from_distribution(stats.expon(), unit="V")}, coverage="convolution")
    names = "valueStandardMU", "intervalMin", "intervalMax"
    figures = [float(tree.findtext(f".//{{*}}{name}XMLList")) for name in names]
    assert figures == near([1, *stats.expon.ppf([0.025, 0.975])], abs=0.05)


@pytest.mark.parametrize(("difference", "is_an_error"), [("x - s", True), ("s - x", False)])
def test_an_error_whose_indication_is_an_output(difference, is_an_error, written):
    inputs = {"raw": gs.normal(5.02, 0.001, unit="V"), "s": gs.constant(10, unit="V")}
    found, _ = written(f"x = 2*raw\ny = {difference}", inputs, indication="x", reference="s")
    assert ("basic_measurementError" in found) == is_an_error


def test_a_correction_that_a_further_term_makes_positive_is_still_no_error(written):
    inputs = {"raw": gs.normal(5.02, 0.001, unit="V"), "s": "10 V", "d": gs.normal(0.1, 0.001, unit="V")}
    found, _ = written("x = 2*raw\ny = s + d - x", inputs, indication="x", reference="s")
    assert "basic_measurementError" not in found


@pytest.mark.parametrize(("difference", "is_an_error"), [("x - s", True), ("s - x", False)])
def test_an_error_of_an_angle_across_zero(difference, is_an_error, written):
    model = gs.Model(f"x = 2*raw\ny = {difference}", periods={"y": (-180, 180)})
    inputs = {"raw": gs.normal(179.95, 0.001, unit="deg"), "s": gs.constant(0.1, unit="deg")}
    found, _ = written(model, inputs, indication="x", reference="s")
    assert ("basic_measurementError" in found) == is_an_error


def test_a_limit_on_one_side_is_written_alone(written):
    _, tree = written("y = x", {"x": gs.normal(1, 0.1, unit="V")}, tolerance=(None, 2))
    roles = " ".join(element.get("refType", "") for element in tree.iter())
    assert "toleranceLimitUpper" in roles
    assert "toleranceLimitLower" not in roles


def test_a_prefix_on_a_unit_that_takes_none(read):
    with pytest.raises(gs.FormatError, match=r"the unit \\milli\\one is not known"):
        read(column("1", r"\milli\one", U="0.2"))


def test_an_empty_element_is_as_good_as_none(read):
    (found,) = read(volts(uncertainty=0.2, coverageFactor=2, distribution=""))
    assert (found.u, found.distribution) == (0.1, "normal")


def test_a_certificate_says_what_it_holds(write):
    found = gs.read_certificate(write(HEAD.format(result(("error", column("1", r"\volt", U="0.2")))), "c.xml"))
    assert re.fullmatch("<Certificate T-7 with .*'error'.*>", repr(found))


def test_a_result_with_no_reference_value_is_no_error(written):
    found, _ = written("y = 2*x", {"x": gs.normal(1, 0.1, unit="V")}, indication="x")
    assert "basic_measurementError" not in found
    assert found["y"][0].value == 2


def test_a_level_has_no_unit_in_the_dsi(written):
    with pytest.raises(gs.FormatError, match="output 'y': .*dBm"):
        written("y = x", {"x": gs.normal(1, 0.1, unit="dBm")})


def test_a_study_with_no_points_is_a_certificate_too(tmp_path):
    study = gs.Study(model=gs.Model("y = 2*x"), inputs={"x": gs.normal(1, 0.1, unit="V")}, certificate=FACTS)
    gs.report(study.evaluate(), tmp_path / "c.xml")
    (found,) = gs.read_certificate(tmp_path / "c.xml")["basic_measuredValue"]
    assert (found.value, found.u) == near((2, 0.2), 0.01)


def test_at_needs_a_reference_for_each_value(write):
    references, errors = column("1 2", r"\volt"), column("0.1 0.2 0.3", r"\volt", U="0.2")
    write(HEAD.format(result(("basic_referenceValue", references), ("error", errors))), "c.xml")
    study = 'model = "y = e"\ninputs.e = {kind = "dcc", file = "c.xml", take = "error", at = "1 V"}'
    with (
        pytest.raises(gs.InputError, match="3 values and 2 reference values"),
        warnings.catch_warnings(action="ignore"),
    ):
        gs.read_study(write(study, "s.toml"))


def test_a_complex_result_with_no_ellipse_is_written_by_its_parts_alone(tmp_path, quiet):
    inputs = {"z": gs.readings([1 + 1j, 3 + 2j])}
    gs.report(gs.Study(model="Z = z", inputs=inputs, certificate=FACTS).evaluate(), tmp_path / "c.xml")
    tree = ElementTree.parse(tmp_path / "c.xml")
    assert tree.find(".//{*}complex") is None
    assert [float(value.text) for value in tree.iterfind(".//{*}valueXMLList")] == near([2, 1.5])
