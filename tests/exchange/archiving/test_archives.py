import gc
import json
import os
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import jsonschema
import pytest
import sympy as sp
import uncertainties
from scipy import stats

import gumsym as gs
from gumsym.display.results import Printable
from gumsym.exchange.archiving.archives import checksum, schema
from gumsym.exchange.archiving.kinds import KINDS, STORED
from tests.exchange.archiving.stored import SCORES, objects
from tests.support import ROOT, near

pytestmark = pytest.mark.usefixtures("quiet")
FIXTURES = Path(__file__).parents[1] / "format_1"
PUBLISHED = json.loads((ROOT / "docs/archive.schema.json").read_text("utf-8"))
with warnings.catch_warnings(action="ignore"):
    OBJECTS = objects()


@pytest.mark.parametrize("kind", OBJECTS)
def test_every_kind_round_trips_exactly(kind, tmp_path):
    first, second = tmp_path / "first.json", tmp_path / "second.json"
    gs.save(OBJECTS[kind], first)
    gs.save(loaded := gs.load(first), second)
    assert first.read_bytes() == second.read_bytes()
    assert str(loaded) == str(OBJECTS[kind]) == str(pickle.loads(pickle.dumps(OBJECTS[kind])))
    jsonschema.Draft202012Validator(PUBLISHED).validate(json.loads(first.read_text()))


def test_the_published_schema_is_current():
    jsonschema.Draft202012Validator.check_schema(PUBLISHED)
    assert schema() == PUBLISHED


def test_format_1_opens_whole():
    old = {path.stem: gs.load(path) for path in FIXTURES.glob("*.json")}
    assert old.keys() == OBJECTS.keys()
    assert gs.budget(old["model"], {"a": gs.normal(1, 0.01), "c": gs.normal(0.1, 0.001)}).u == near(0.010527, 1e-4)
    assert (old["quantity"].u, old["quantity"].dof, old["quantity"].label) == (near(6**-0.5), 3, "напряжение")
    assert gs.budget(old["budget"].model, old["budget"].inputs).u == near(old["budget"].u)
    assert sp.Symbol("x", positive=True) in old["budget"].rows[0].formula.free_symbols
    assert [item.u for item in old["kinds"][:6]] == near([item.u for item in OBJECTS["kinds"][:6]])
    assert gs.correlation(old["kinds"][-1])[0, 1] == near(0.5)
    assert (len(old["simulation"].samples), old["validation"].budget.bias, old["sweep"].u[1]) == (300, 0.25, near(0.05))
    assert (old["coverage-check"].trials, old["conformity"].verdict, old["anova"].F, old["line"].predict(2).value) == (
        1000,
        "fail",
        near(8),
        near(12.5 / 3),
    )


def test_the_statistics_and_decisions_of_format_1():
    old = {path.stem: gs.load(path) for path in FIXTURES.glob("*.json")}
    assert old["region"].k_ellipse == near(stats.chi2.ppf(0.95, 2) ** 0.5)
    assert (old["region"].contains([1, 3]), old["region"].contains([9, 3])) == (True, False)
    assert (old["global-risk"].conforming, old["requirement"].u) == near((1 - 2 * stats.norm.sf(2), 4), 1e-6)
    analysis = old["analysis"]
    assert ([s.value for s in analysis.rejected], analysis.identification.law.cdf(0)) == ([9], near(0.5))
    assert (analysis.screening.kept.tolist(), analysis.histogram.counts.sum()) == (near(SCORES.tolist()), 20)
    assert (old["circular-description"].moment(0), old["arc"].contains(359), old["johnson"].cdf(90)) == near(
        (1, 1, 0.5)
    )
    assert (old["summarised"].samples, old["summarised"].interval) == (None, near((1, 6)))
    again = old["evaluation"].study.evaluate()
    assert (again.budgets["y"].U, again.verdicts["y"].probability) == near((2, stats.norm.cdf(1)))


def test_every_public_result_can_be_saved():
    public = [getattr(part, name) for part in (gs, gs.series, gs.circular) for name in part.__all__]
    results = {item for item in public if isinstance(item, type) and issubclass(item, Printable)}
    assert results <= {KINDS[name].cls for name in STORED}


def test_the_fixtures_hold_known_kinds():
    archives = (json.loads(path.read_text()) for path in FIXTURES.glob("*.json"))
    assert {entry["kind"] for archive in archives for entry in archive["objects"]} <= KINDS.keys()


def test_distributions_and_models_survive():
    drawn = [
        gs.monte_carlo("y = q", {"q": kinds[at]}, trials=3000, rng=1).u
        for kinds in (OBJECTS["kinds"], gs.load(FIXTURES / "kinds.json"))
        for at in range(7)
    ]
    assert drawn[:7] == near(drawn[7:])


def test_files_stay_correlated_in_another_process(tmp_path):
    x = gs.normal(1, 0.1)
    gs.save(x, tmp_path / "x.json")
    gs.save(gs.budget("y = 3*x", {"x": x}), tmp_path / "y.json")
    code = "import gumsym as gs; print(gs.budget('d = y - 3*x', {n: gs.load(n + '.json') for n in 'xy'}).u)"
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    assert (
        float(subprocess.check_output([sys.executable, "-W", "ignore", "-c", code], cwd=tmp_path, env=environment)) == 0
    )


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_forked_processes_make_distinct_sources(tmp_path):
    gs.normal(0, 1)
    if not (child := os.fork()):
        gs.save(gs.normal(0, 1), tmp_path / "child.json")
        os._exit(0)
    own = gs.normal(0, 1)
    os.waitpid(child, 0)
    assert gs.correlation([own, gs.load(tmp_path / "child.json")])[0, 1] == 0


def test_a_long_chain_of_results(tmp_path):
    result = gs.normal(0, 1)
    for _ in range(1200):
        result = gs.budget("y = x + 1", {"x": result})
    gs.save(pickle.loads(pickle.dumps(result)), tmp_path / "chain.json")
    assert gs.monte_carlo("y = x", {"x": gs.load(tmp_path / "chain.json")}, trials=4000, rng=1).value == near(
        1200, 1e-4
    )


def resealed(text, change):
    archive = json.loads(text)
    change(archive["objects"])
    return json.dumps(archive | {"sha256": checksum(archive["objects"])})


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda text: text[:-40], "damaged"),
        (lambda text: text.replace('"value": 10.0', '"value": 11.0'), "damaged.*checksum"),
        (lambda text: text.replace('"version": 1', '"version": 3'), "newer"),
        (lambda text: "[1]", "not a gumsym archive"),
        (lambda text: resealed(text, lambda found: found[-1].pop("u")), "damaged.*'u'"),
        (lambda text: resealed(text, list.reverse), "damaged.*earlier"),
    ],
)
def test_damaged_and_newer_files(spoil, message, write):
    with pytest.raises(gs.FormatError, match=message):
        gs.load(write(spoil((FIXTURES / "quantity.json").read_text())))


def test_an_archive_survives_other_json_tools(write):
    text = (FIXTURES / "quantity.json").read_text().replace('"value": 10.0', '"value": 10')
    assert gs.load(write(json.dumps(json.loads(text), indent=2, sort_keys=True, ensure_ascii=False))).value == 10
    text = json.dumps(json.loads((FIXTURES / "budget.json").read_text(), parse_int=float))
    assert str(gs.load(write(text))) == str(gs.load(FIXTURES / "budget.json"))


def test_a_failed_save_leaves_the_file(write, monkeypatch):
    path = write("precious")
    with pytest.raises(gs.FormatError, match="named distributions"):
        gs.save(gs.from_distribution(stats.rv_histogram(([1, 2], [0, 1, 2]))), path)

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(gs.FormatError, match="No space"):
        gs.save(gs.normal(1, 1), path)
    assert (path.read_text(), list(path.parent.iterdir())) == ("precious", [path])


def test_from_uncertainties_across_calls():
    a, b = uncertainties.ufloat(1, 0.3), uncertainties.ufloat(2, 0.4)
    first = gs.from_uncertainties({"total": a + b})
    assert gs.budget("y = total - a", first | {"a": a}).u == near(0.4)
    assert (gs.to_uncertainties(first)["total"] - a).std_dev == near(0.4)


def test_to_uncertainties_across_calls():
    inputs = gs.simultaneous({"a": [1, 2, 4], "b": [2, 2.5, 2]})
    a, b = (gs.to_uncertainties({name: inputs[name]})[name] for name in "ab")
    ours, back = gs.budget("y = a*b", inputs), gs.from_uncertainties({"y": a * b})["y"]
    assert ((a * b).std_dev, back.u, back.dof) == near((ours.u, ours.u, 2))


def test_a_ufloat_keeps_its_identity_between_saves(tmp_path):
    variable = uncertainties.ufloat(1, 0.1)
    for name in "ab":
        gs.save(gs.budget("y = 2*v", {"v": variable}), tmp_path / name)
        gc.collect()
    assert gs.correlation([gs.load(tmp_path / name) for name in "ab"])[0, 1] == 1
