import json
import pickle

import GTC
import jsonschema
import numpy as np
import pytest
from GTC import persistence

import gumsym as gs
from gumsym.exchange.archiving.archives import checksum, schema
from tests.support import EXAMPLES, near

pytestmark = pytest.mark.usefixtures("quiet")
MODEL = "G = a*g + d"
INPUTS = {"a": gs.normal(1, 0.01), "g": gs.readings([2 + 1j, 2.1 + 1.2j, 1.9 + 1.1j, 2 + 0.9j]), "d": gs.ring(0.01)}
MAKERS = {
    "quantity": lambda: gs.disk(0.1, unit="V", label="leak"),
    "arithmetic": lambda: INPUTS["a"] * INPUTS["g"],
    "budget": lambda: gs.budget(MODEL, INPUTS, order=2),
    "unbounded": lambda: gs.budget(gs.readings([1j, 2])),
    "real budget": lambda: gs.budget("p = arg(g)", {"g": INPUTS["g"]}),
    "validation": lambda: gs.validate(MODEL, INPUTS, trials=200, rng=1),
    "sweep": lambda: gs.sweep("y = 1/g", {"g": INPUTS["g"]}, {"g": [0, 2j]}),
    "evaluation": lambda: gs.read_study(EXAMPLES / "reflection.toml").evaluate(trials=200, rng=1),
}


@pytest.fixture
def reloaded(tmp_path):
    def saved_and_loaded(item):
        gs.save(item, tmp_path / "a.json")
        return gs.load(tmp_path / "a.json")

    return saved_and_loaded


@pytest.mark.parametrize("kind", MAKERS)
def test_round_trip(kind, reloaded, tmp_path):
    item = MAKERS[kind]()
    loaded = reloaded(item)
    first = (tmp_path / "a.json").read_text()
    assert str(loaded) == str(item) == str(pickle.loads(pickle.dumps(item)))
    reloaded(loaded)
    assert (tmp_path / "a.json").read_text() == first
    definitions = schema()["$defs"]
    for entry in json.loads(first)["objects"]:
        if entry["kind"].startswith("complex"):
            jsonschema.Draft202012Validator(definitions[entry["kind"]]).validate(entry)


def test_correlation_survives_separate_files(reloaded):
    result = gs.budget(MODEL, INPUTS)
    assert gs.covariance([reloaded(result), reloaded(INPUTS["g"])]) == near(gs.covariance([result, INPUTS["g"]]))
    assert reloaded(result).dof == result.dof


def test_a_ring_is_still_a_ring(reloaded):
    drawn = gs.monte_carlo("y = z", {"z": reloaded(2 * gs.ring(1))}, trials=100, rng=1)
    assert np.abs(drawn.samples) == near(2)


def test_a_report_of_a_loaded_budget_shows_the_model_as_it_was_written(reloaded, tmp_path):
    gs.report(reloaded(gs.budget(MODEL, INPUTS)), tmp_path / "r.txt")
    assert MODEL in (tmp_path / "r.txt").read_text("utf-8")


def test_parts_that_do_not_fit_are_damage(tmp_path):
    gs.save(gs.budget(MODEL, INPUTS), path := tmp_path / "a.json")
    archive = json.loads(path.read_text())
    archive["objects"][-1]["imag"] = archive["objects"][-1]["real"]
    path.write_text(json.dumps(archive | {"sha256": checksum(archive["objects"])}))
    with pytest.raises(gs.FormatError, match="do not fit"):
        gs.load(path)


def test_an_archive_of_gtc(write):
    z = GTC.ucomplex(1 + 2j, (0.01, 0.002, 0.002, 0.02), 5, label="z")
    w = GTC.result(z * z + GTC.ureal(1, 0.3, 4))
    archive = persistence.Archive()
    archive.add(z=z, w=w)
    loaded = gs.load(write(persistence.dumps_json(archive), "g.json"))
    found, expected = loaded["w"] / loaded["z"], w / z
    assert (loaded["z"].label, found.value, found.dof) == ("z", near(expected.x), near(expected.df))
    assert found.covariance.ravel() == near(list(expected.v))
