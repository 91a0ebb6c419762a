import math

import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, near

HEAD = """<?xml version="1.0"?>
<digitalCalibrationCertificate xmlns="https://ptb.de/dcc" xmlns:si="https://ptb.de/si">
<administrativeData><coreData><uniqueIdentifier>T-7</uniqueIdentifier></coreData></administrativeData>
<measurementResults>{}</measurementResults></digitalCalibrationCertificate>"""


def si(tag, *children, **fields):
    leaves = "".join(f"<si:{name}>{text}</si:{name}>" for name, text in fields.items())
    return f"<si:{tag}>{leaves}{''.join(children)}</si:{tag}>"


def result(*columns, name="Results", state=None):
    status = (
        f"<influenceConditions><influenceCondition><status>{state}</status></influenceCondition></influenceConditions>"
    )
    quantities = "".join(f'<quantity refType="{role}">{values}</quantity>' for role, values in columns)
    table = f"<result><name><content>{name}</content></name><data><list>{quantities}</list></data></result>"
    return f"<measurementResult>{status if state else ''}<results>{table}</results></measurementResult>"


def column(values, unit, U=None):
    stated = si("expandedUncXMLList", uncertaintyXMLList=U, coverageFactorXMLList=2, coverageProbabilityXMLList=0.95)
    return si("realListXMLList", stated if U else "", valueXMLList=values, unitXMLList=unit)


THERMOMETER = result(
    ("basic_referenceValue", column("273.16 373.12 473.17", r"\kelvin")),
    ("basic_measurementError", column("0.02 0.08 -0.05", r"\kelvin", U="0.04 0.06 0.10")),
)
EXPANDED = {"coverageFactor": 2, "coverageProbability": 0.95}


@pytest.fixture
def read(write):
    return lambda *results: gs.read_certificate(write(HEAD.format("".join(results)), "c.xml"))


def new_style(*children):
    return si("measurementUncertaintyUnivariate", *children)


@pytest.mark.parametrize(
    "values",
    [
        si("real", si("expandedUnc", uncertainty=0.004, **EXPANDED), value=100.002, unit=r"\ohm"),
        si("real", si("coverageInterval", standardUnc=0.002, intervalMin=99), value=100.002, unit=r"\ohm"),
        si("real", new_style(si("expandedMU", valueExpandedMU=0.004, **EXPANDED)), value=100.002, unit=r"\ohm"),
        si("real", new_style(si("standardMU", valueStandardMU=0.002)), value=100.002, unit=r"\ohm"),
        si("constant", value=100.002, unit=r"\ohm", uncertainty=0.002),
        si("hybrid", column("100002", r"\milli\ohm"), column("100.002", r"\ohm", U="0.004")),
        si("hybrid", column("100.002", r"\ohm", U="0.004"), column("1", r"\hundredohm")),
        si("list", si("realList", si("listUnivariateUnc", si("expandedUnc", uncertainty=0.004, **EXPANDED)),
                      si("real", value=100.002), listUnit=r"\ohm")),
    ],
)  # fmt: skip
def test_each_form_of_a_value(values, read):
    (found,) = read(result(("R", values)))["R"]
    assert (found.value, found.u, found.unit, found.dof) == (100.002, 0.002, "Ω", math.inf)


def test_k_gives_the_dof_and_a_name_the_distribution(read):
    t = si("expandedUnc", uncertainty=2.57, coverageFactor=2.57, coverageProbability=0.95)
    flat = si(
        "expandedUnc", uncertainty=1.65, coverageFactor=1.65, coverageProbability=0.95, distribution="Rectangular"
    )
    first, second = read(result(*(("x", si("real", stated, value=0, unit=r"\one")) for stated in (t, flat))))["x"]
    assert (stats.t.ppf(0.975, first.dof), second.half_width) == near((2.57, 3**0.5), 1e-8)


def test_a_covariance_matrix_correlates_its_list(read):
    def entries(*numbers):
        return si("column", *(si("covariance", value=number, unit=r"\milli\volt\tothe{2}") for number in numbers))

    region = si("ellipsoidalRegionXMLList", si("covarianceMatrix", entries(4, 3), entries(3, 9)), **EXPANDED)
    a, b = read(result(("V", si("realListXMLList", region, valueXMLList="1 2", unitXMLList=r"\volt"))))["V"]
    assert gs.covariance([a, b]).ravel().tolist() == near([4e-6, 3e-6, 3e-6, 9e-6])


def test_an_error_in_kelvin_is_a_difference(read):
    error = read(THERMOMETER)["basic_measurementError"][1]
    corrected = gs.budget("t = shown - E", {"shown": gs.constant(100.1, unit="°C"), "E": error})
    assert (corrected.to("°C").value, corrected.u, error.to("°C").value) == near((100.02, 0.03, 0.08))


def test_read_twice_it_is_one_certificate(read):
    first, second = (read(THERMOMETER)["basic_measurementError"] for _ in range(2))
    assert gs.correlation([first[0], second[0], second[1]])[0].tolist() == near([1, 1, 0])


def test_only_a_result_needs_an_uncertainty(read, quiet):
    assert not read(THERMOMETER)["basic_referenceValue"][0].notices
    assert codes(read(result(("R0", column("100.02", r"\ohm"))))["R0"][0]) == {"no-uncertainty"}


def test_tables_are_joined_unless_an_adjustment_parts_them(read):
    low, high = (("E", column(values, r"\volt", U="1")) for values in ("1 2", "3"))
    ranges = read(result(low, name="Low"), result(high, name="High"))
    assert [[e.value for e in ranges[key]] for key in ("E", "High/E", "Low")] == [[1, 2, 3], [3], [1, 2]]
    adjusted = read(result(low, state="beforeAdjustment"), result(high, state="afterAdjustment"))
    assert adjusted["afterAdjustment/E"][0].value == 3
    with pytest.raises(gs.FormatError, match="'afterAdjustment' and 'beforeAdjustment'"):
        adjusted["E"]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (column("1 2 3", r"\volt", U="1 2"), "3 values, but 2 items"),
        (column("1,5", r"\volt"), "finite number"),
        (column("1 NaN", r"\volt"), "NaN"),
        (column("1", "V"), "no unit of the D-SI"),
        (column("1", r"\volt", U="-1"), "negative"),
    ],
)
def test_a_flaw_is_named_and_blocks_no_other_result(values, message, read):
    found = read(result(("x", values)), THERMOMETER)
    assert len(found["basic_measurementError"]) == 3
    with pytest.raises(gs.FormatError, match=f"'x': .*{message}"):
        found["x"]


def test_a_misspelt_name(read):
    found = read(THERMOMETER)
    assert found.get("error") is None
    with pytest.raises(gs.FormatError, match="did you mean 'basic_measurementError'"):
        found["measurementError"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "document type"),
        ("<a>" * 500, "nested"),
        ("<a/>", "not a Digital Calibration Certificate"),
        (HEAD[:-20], "cannot be read as XML"),
        ('<?xml version="1.0" encoding="nonsense"?><a/>', "cannot be read as XML"),
    ],
)
def test_other_files_are_refused(content, message, write):
    with pytest.raises(gs.FormatError, match=message):
        gs.read_certificate(write(content, "c.xml"))


def study_with(choice, write):
    write(HEAD.format(THERMOMETER), "c.xml")
    text = f'model = "y = E"\n[inputs.E]\nkind = "dcc"\nfile = "c.xml"\ntake = "basic_measurementError"\n{choice}'
    return gs.read_study(write(text, "s.toml"))


@pytest.mark.parametrize("choice", ["point = 2", 'at = "100 °C"', 'at = "373 K"'])
def test_a_study_takes_one_point(choice, write):
    error = study_with(choice, write).inputs["E"]
    assert (error.value, error.u) == (0.08, 0.03)


@pytest.mark.parametrize(
    ("choice", "message"),
    [("", "3 values"), ("point = 4", "from 1 to 3"), ('at = "60 °C"', "no one point"), ("at = 100", "needs its unit")],
)
def test_a_study_that_names_no_point(choice, message, write):
    with pytest.raises(gs.GumsymError, match=message):
        study_with(choice, write)
