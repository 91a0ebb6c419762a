"""A complex result goes into a certificate with its covariance, and comes back with it."""

import numpy as np
import pytest

import gumsym as gs
from tests.exchange.dcc.test_reading import HEAD, result, si

pytestmark = pytest.mark.usefixtures("quiet")
STUDY = """
model = "Z = 2*z"
{coverage}
[certificate]
identifier = "K-1"
country = "UA"
date = 2026-11-03
item = "Load"
serial = "0"
laboratory = {{ name = "Laboratory", city = "Kyiv" }}
customer = {{ name = "Customer", city = "Lviv" }}
responsible = "Head of the laboratory"
[inputs.z]
kind = "readings"
data = {{ real = [50.1, 50.3, 50.0, 50.2, 50.4], imag = [-1.0, -1.3, -1.0, -1.1, -1.2] }}
{unit}
"""
READINGS = np.array([[50.1, 50.3, 50.0, 50.2, 50.4], [-1.0, -1.3, -1.0, -1.1, -1.2]])


@pytest.mark.parametrize("unit", [None, "kΩ", "psi", "mV/V", "%"])
@pytest.mark.parametrize("coverage", ["p = 0.95", "k = 3"])
def test_a_complex_result_reads_back(write, tmp_path, unit, coverage):
    text = STUDY.format(coverage=coverage, unit=f'unit = "{unit}"' if unit else "")
    evaluation = gs.read_study(write(text, "study.toml")).evaluate()
    gs.report(evaluation, tmp_path / "c.xml")
    (found,) = gs.read_certificate(tmp_path / "c.xml")["Z"]
    found = found.to(evaluation.budgets["Z"].unit or "1")
    scale = evaluation.budgets["Z"].value.real / 100.4
    assert found.value == pytest.approx(scale * (100.4 - 2.24j), abs=0.01 * scale)
    assert found.covariance == pytest.approx(4 * np.cov(READINGS) / 5 * scale**2)
    assert found.dof == pytest.approx(4, abs=0.01)


def test_a_probability_too_small_for_a_factor_is_none(write):
    stated = si("expandedUnc", uncertainty=1, coverageProbability="1e-320")
    path = write(HEAD.format(result(("x", si("real", stated, value=1, unit=r"\one")))), "c.xml")
    with pytest.raises(gs.FormatError, match="lacks its coverage factor"):
        gs.read_certificate(path)["x"]
