import math

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from tests.exchange.dcc.test_reading import HEAD, result, si
from tests.support import near

OHMS_SQUARED = r"\ohm\tothe{2}"


@pytest.fixture
def values(write):
    return lambda xml: gs.read_certificate(write(HEAD.format(result(("z", xml))), "c.xml"))["z"]


def region(matrix, units=None, k=2.45, shape="ellipsoidal"):
    units = units or [[OHMS_SQUARED] * len(matrix)] * len(matrix)
    columns = [
        si("column", *(si("covariance", value=value, unit=unit) for value, unit in zip(*own)))
        for own in zip(matrix, units)
    ]
    factors = f"<si:coverageFactor>{k}</si:coverageFactor><si:coverageProbability>0.95</si:coverageProbability>"
    return si(f"{shape}Region", si("covarianceMatrix", *columns), factors)


def impedance(*children, **fields):
    return si("complex", *children, **({"valueReal": 50, "valueImag": -2, "unit": r"\ohm"} | fields))


def test_a_cartesian_value(values):
    matrix = [[0.04, 0.03], [0.03, 0.09]]
    (z,) = values(impedance(region(matrix), label="load"))
    assert (z.value, z.unit, z.label, z.dof) == (50 - 2j, "Ω", "load", math.inf)
    assert z.covariance == near(np.array(matrix))
    (again,) = values(impedance(region(matrix), label="load"))
    assert gs.correlation([z, again])[1, 3] == near(1)


def test_the_factor_of_an_ellipse_gives_its_dof_and_that_of_a_rectangle_does_not(values):
    k = f"{math.sqrt(9 * 2 / 8 * stats.f.ppf(0.95, 2, 8)):.5f}"  # Hotelling's T² at 9 dof
    matrix = [[0.04, 0], [0, 0.09]]
    assert values(impedance(region(matrix, k=k)))[0].dof == near(9, 1e-4)
    assert values(impedance(region(matrix, k=k, shape="rectangular")))[0].dof == math.inf


def test_a_polar_value_with_its_covariance_in_other_units(values):
    units = [[r"\volt\tothe{2}", r"\volt\radian"], [r"\volt\radian", r"\radian\tothe{2}"]]
    stated = region([[1e-4, 5e-5], [5e-5, 1e-4]], units)
    (z,) = values(si("complex", stated, valueMagnitude=2, valuePhase=90, unit=r"\volt", unitPhase=r"\degree"))
    assert (z.value, z.unit) == (near(2j), "V")
    assert (*z.u, z.r) == near((0.02, 0.01, -0.5))


def test_a_list_with_an_uncertainty_for_all_or_of_its_own(values):
    members = si("complex", valueReal=1, valueImag=2), impedance(region([[9, 0], [0, 16]]))
    first, second = values(
        si("complexList", si("listBivariateUnc", region([[1, 0], [0, 4]])), *members, listUnit=r"\ohm")
    )
    assert (first.value, first.unit, first.u, second.u) == (1 + 2j, "Ω", (1, 2), (3, 4))
    assert gs.correlation([first, second]) == near(np.eye(4))


def test_a_list_with_one_matrix_keeps_the_correlation_between_its_values(values):
    matrix = np.eye(4) + 0.5
    found = values(si("complexList", impedance(), impedance(valueReal=75), region(matrix.tolist())))
    assert gs.covariance(found) == near(matrix)


def compact(entries, **fields):
    cells = [si("covarianceXMLList", valueXMLList=entry, unitXMLList=r"\one") for entry in entries]
    matrix = si("covarianceMatrixXMLList", si("columnXMLList", *cells[:2]), si("columnXMLList", *cells[2:]))
    stated = si("ellipsoidalRegionMUXMLList", matrix, coverageFactorXMLList=2.45, coverageProbabilityXMLList=0.95)
    lists = {"valueRealXMLList": "0.1 0.2 0.3", "valueImagXMLList": "0 -0.1 0.4", "unitXMLList": r"\one"} | fields
    return si("complexListXMLList", si("measurementUncertaintyBivariateXMLList", stated), **lists)


def test_a_compact_list_has_an_entry_for_each_point_or_for_all(values):
    found = values(si("hybrid", compact(["1e-4 4e-4 9e-4", "0 1e-4 0", "0 1e-4 0", "1e-4"])))
    assert [z.value for z in found] == [0.1, 0.2 - 0.1j, 0.3 + 0.4j]
    assert [z.u[0] for z in found] == near([0.01, 0.02, 0.03])
    assert [z.r for z in found] == near([0, 0.5, 0])


def test_a_value_with_no_uncertainty_says_so(values):
    with pytest.warns(gs.GumsymWarning, match="no-uncertainty"):
        assert values(impedance())[0].u == (0, 0)


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        (impedance(valueImag="NaN"), "valueImag is missing"),
        (impedance(region([[1]])), "another size"),
        (impedance(region([[1, 2], [2, 1]])), "no quantities can have"),
        (compact(["1 1", "0", "0", "1"]), "3 values, but 2 items"),
        (compact(["1", "0", "0"]), "two rows and two columns"),
        (si("list", impedance(), si("real", value=1, unit=r"\one")), "real and complex"),
    ],
)
def test_flaws(xml, message, values):
    with pytest.raises(gs.FormatError, match=message):
        values(xml)


def test_a_compact_list_with_one_matrix_for_all_its_values(values):
    matrix = np.eye(4) + 0.5
    cells = [si("covarianceXMLList", valueXMLList=" ".join(map(str, own)), unitXMLList=r"\one") for own in matrix]
    columns = si("covarianceMatrixXMLList", *(si("columnXMLList", cell) for cell in cells))
    stated = si("measurementUncertaintyMultivariateXMLList", si("ellipsoidalRegionMUXMLList", columns))
    lists = {"valueRealXMLList": "1 2", "valueImagXMLList": "3 4", "unitXMLList": r"\one", "labelXMLList": "a b"}
    found = values(si("complexListXMLList", stated, **lists))
    assert [(z.label, z.value) for z in found] == [("a", 1 + 3j), ("b", 2 + 4j)]
    assert gs.covariance(found) == near(matrix)


def test_a_compact_list_with_no_uncertainty_says_so(values):
    with pytest.warns(gs.GumsymWarning, match="no-uncertainty"):
        found = values(si("complexListXMLList", valueRealXMLList="1 2", valueImagXMLList="3 4", unitXMLList=r"\ohm"))
    assert [(z.value, z.u) for z in found] == [(1 + 3j, (0, 0)), (2 + 4j, (0, 0))]


def test_a_vast_factor_of_an_ellipse_means_fewer_than_two_dof(values):
    assert 1 < values(impedance(region([[1, 0], [0, 1]], k=1000)))[0].dof < 2


@pytest.mark.parametrize(
    ("xml", "message"),
    [
        (si("complexListXMLList", unitXMLList=r"\one"), "a value is missing"),
        (impedance(region([[1, "NaN"], ["NaN", 1]])), "a covariance is NaN"),
        (
            si("list", *[si("realList", *[si("real", value=1, unit=r"\ohm")] * 2, region([[1, 0], [0, 1]]))] * 2),
            "several lists with covariances",
        ),
    ],
    ids=["empty", "NaN", "two matrices"],
)
def test_flaws_in_lists_and_matrices(xml, message, values):
    with pytest.raises(gs.FormatError, match=message):
        values(xml)
