"""The files in format_2 always open. The expected figures are closed forms of what `stored.py` declares."""

import json
import math
import warnings
from pathlib import Path

import jsonschema
import pytest
from scipy import stats

import gumsym as gs
from gumsym.exchange.archiving.archives import schema
from gumsym.exchange.archiving.kinds import KINDS
from tests.exchange.archiving.stored import objects_of_format_2
from tests.support import near

pytestmark = pytest.mark.usefixtures("quiet")
FIXTURES = Path(__file__).parents[1] / "format_2"
with warnings.catch_warnings(action="ignore"):
    OBJECTS = objects_of_format_2()


def opened(name):
    return gs.load(FIXTURES / f"{name}.json")


@pytest.mark.parametrize("name", OBJECTS)
def test_it_is_of_format_2_and_can_be_saved_again(name, tmp_path):
    assert json.loads((FIXTURES / f"{name}.json").read_text("utf-8"))["version"] == 2
    gs.save(opened(name), tmp_path / "again.json")
    jsonschema.Draft202012Validator(schema()).validate(json.loads((tmp_path / "again.json").read_text("utf-8")))
    assert str(gs.load(tmp_path / "again.json")) == str(opened(name))


def test_the_fixtures_of_both_formats_hold_every_kind():
    archives = (json.loads(path.read_text("utf-8")) for path in FIXTURES.parent.glob("format_*/*.json"))
    assert {entry["kind"] for archive in archives for entry in archive["objects"]} == KINDS.keys()


def test_models_and_chains():
    density = opened("empirical")
    again = gs.budget(density.model, {"t": gs.normal(10, 0.5, unit="°C")})
    assert (density.value, density.u, again.value, again.unit) == (near(998), near(0.1), near(999.5), "kg/m3")
    both = opened("arithmetic")
    assert (both["y"].value, both["y"].u, (both["y"] - 4 * both["x"]).u) == near((5, 0.4, 0), abs=1e-15)
    chain = opened("chain")
    assert (chain.value, chain.u, chain.dof) == near((22, 0.1 * math.sqrt(21), 5 * 21**2))
    assert gs.correlation([chain, both["x"]])[0, 1] == near(21**-0.5)


def test_complex_results():
    z, ring, disk = opened("complex-quantities")
    assert (z.value, z.u, ring.u[0], disk.u[0]) == (3 + 4j, (0.03, 0.04), near(0.2 / math.sqrt(2)), near(0.1))
    assert (ring.distribution, disk.distribution) == ("ring", "disk")
    budget = opened("complex-budget")
    assert (budget.value, *budget.u, budget.k) == near((6 + 8j, 0.06, 0.08, math.sqrt(-2 * math.log(0.05))))
    assert gs.correlation([budget.real, z.real])[0, 1] == near(1)
    assert opened("complex-simulation").u == near((0.06, 0.08), 0.15)
    assert opened("complex-validation").budget.k == near(math.sqrt(2 * math.log(2)))
    assert opened("complex-sweep").value.tolist() == [2j, 4]


def test_curves():
    curve = opened("fit")
    a, b = curve.parameters.values()
    assert (a.value, a.u, b.value, b.u, curve.chi_squared) == near((2, 0.5 / math.sqrt(3), 0.5, 0.5 / math.sqrt(2), 6))
    assert (curve.predict(1).value, curve.predict(1).u) == near((2.5, math.hypot(a.u, b.u)))
    midway = opened("interpolation")(gs.constant(50, unit="°C"))
    assert (midway.value, midway.u) == near((0.2, 0.08 / math.sqrt(2)))


def test_decisions():
    calibration, U = opened("calibration"), 2 * math.sqrt(0.1)
    assert [(found.value, found.U) for found in calibration.budgets.values()] == [near((0.3, U))] * 2
    assert (gs.correlation(list(calibration.budgets.values()))[0, 1], calibration.verdict) == (near(0.1), "pass")
    assert opened("capability").fixed == near(U, 0.02)  # which is rounded up to two digits
    assert opened("detection-limits").threshold == near(stats.norm.ppf(0.95) * 40)


def test_statistics():
    mean = opened("consensus")
    assert (mean.quantity.value, mean.quantity.u, mean.chi_squared) == near((10.18, 0.24, 1))
    assert opened("autocorrelation")[1] == near(-19 / 20)
    assert list(opened("allan-deviations").deviations) == near([math.sqrt(2), 0])
