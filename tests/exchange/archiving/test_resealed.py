"""Archives whose content was changed, under a checksum that fits, and what cannot be saved."""

import json
import os

import numpy as np
import pandas as pd
import pytest
import sympy as sp

import gumsym as gs
from gumsym.exchange.archiving import archives
from tests.exchange.archiving.test_archives import resealed
from tests.reporting.specimens import voltmeter
from tests.support import ROOT


@pytest.fixture
def changed(tmp_path, quiet):
    def load(item, kind, **fields):
        path = tmp_path / "archive.json"
        path.write_text(item) if isinstance(item, str) else gs.save(item, path)

        def change(objects):
            entry = next(entry for entry in objects if entry["kind"] == kind)
            entry.update({name: new(entry[name]) for name, new in fields.items()})

        path.write_text(resealed(path.read_text(), change))
        return gs.load(path)

    return load


def reshaped(*shape):
    return lambda array: array | {"shape": list(shape)}


def test_an_operation_with_too_few_operands(changed):
    with pytest.raises(gs.FormatError, match=r"damaged.*no operation '\*' takes 1 operands"):
        changed(gs.Model("y = 2*x"), "model", nodes=lambda nodes: [*nodes[:-1], ["operation", "*", [0]]])


def test_weights_that_do_not_fit_their_angles(changed):
    with pytest.raises(gs.FormatError, match="damaged"):
        changed(gs.circular.describe([1, 2, 4], weights=[1, 2, 3]), "circular-sample", weights=reshaped(3, 1))


def test_a_correlation_of_trials_that_is_no_matrix(changed):
    with pytest.raises(gs.FormatError, match="damaged"):
        changed(gs.monte_carlo("y = x", {"x": gs.normal(0, 1)}, trials=100, rng=1), "trials", correlation=reshaped(1))


def test_a_calibration_whose_points_have_no_outcomes(changed):
    with pytest.raises(gs.FormatError, match="damaged"):
        changed(voltmeter(), "calibration", outcomes=lambda points: points[:1])


@pytest.mark.parametrize(("words", "guard"), [(", guard band of U", 1), (", guard band of 0.5 U", 0.5)])
def test_format_1_has_the_guard_band_only_in_words(words, guard, changed):
    text = (ROOT / "tests/exchange/format_1/conformity.json").read_text()
    assert changed(text, "conformity", band=lambda _: words).guard == guard


def test_a_time_zone_that_is_not_known_leaves_the_times_in_utc(changed):
    index = pd.date_range("2026-01-01", periods=2, tz="Asia/Tokyo")
    rows = gs.sweep("y = 2*x", {"x": gs.normal(1, 0.1)}, pd.DataFrame({"x": [1.0, 2.0]}, index=index))
    found = changed(rows, "sweep", index=lambda levels: [[None, "time", "Moon/Tycho", levels[0][3]]]).to_dataframe()
    assert (list(found.index), str(found.index.tz)) == (list(index), "UTC")


def test_a_limit_that_is_a_quantity_is_not_saved(tmp_path):
    study = gs.Study(model=gs.Model("y = x"), inputs={"x": gs.normal(1, 0.1)}, limits={"y": {"upper": gs.constant(2)}})
    with pytest.raises(gs.FormatError, match="saved as finite numbers or text"):
        gs.save(study, tmp_path / "study.json")


def test_an_archive_that_could_not_be_loaded_is_not_written(tmp_path, monkeypatch):
    monkeypatch.setattr(archives, "MOST_MEGABYTES", 1)
    with pytest.raises(gs.FormatError, match="would pass the limit of 1 MB"):
        gs.save(gs.monte_carlo("y = x", {"x": gs.normal(0, 1)}, trials=150_000, rng=1), tmp_path / "run.json")
    assert [*tmp_path.iterdir()] == []


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs a named pipe")
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        gs.save(gs.normal(1, 0.1), pipe)
        assert json.loads(reader.read())["objects"][-1]["u"] == 0.1
    assert pipe.is_fifo()


def test_an_integral_over_what_is_no_variable(changed):
    def over_its_body(nodes):
        return [[kind, text, operands[:1] * 2 if kind == "integral" else operands] for kind, text, operands in nodes]

    a, t = sp.symbols("a t")
    with pytest.raises(gs.FormatError, match="damaged"):
        changed(gs.Model(sp.Integral(a * t, (t, 0, 1)) + sp.Integral(a, (t, 0, 2))), "model", nodes=over_its_body)


def test_a_derivative_of_what_is_no_difference(changed):
    def of_the_first(nodes):
        return [[kind, text, [0, 0] if kind == "derivative" else operands] for kind, text, operands in nodes]

    x = sp.Symbol("x")
    with pytest.raises(gs.ModelError, match="a Derivative cannot be taken"):
        gs.budget(changed(gs.Model(x + sp.Derivative(x**2, x)), "model", nodes=of_the_first), {"x": 1})


def test_a_chi_squared_test_with_no_edges_prints_without_them(tmp_path, quiet):
    def as_in_format_1(objects):
        for entry in objects:
            if "Pearson" in entry.get("test", ""):
                entry["edges"] = None

    gs.save(gs.series.analyse(np.random.default_rng(1).normal(size=60)), path := tmp_path / "analysis.json")
    whole = str(gs.load(path).identification.tests["normal"][-1])
    path.write_text(resealed(path.read_text(), as_in_format_1))
    bare = str(gs.load(path).identification.tests["normal"][-1])
    assert ("From" in whole, "From" in bare, "Pearson" in bare) == (True, False, True)


def test_limits_whose_result_has_lost_its_model_are_reported_without_it(tmp_path):
    def with_an_input_as_result(objects):
        objects[-1]["quantity"] = [entry["kind"] for entry in objects].index("quantity")

    found = gs.detection_limits("y = g - b", {"g": gs.counts(900), "b": gs.counts(800)}, "g")
    gs.save(found, path := tmp_path / "limits.json")
    path.write_text(resealed(path.read_text(), with_an_input_as_result))
    gs.report(gs.load(path), tmp_path / "r.txt")
    report = (tmp_path / "r.txt").read_text("utf-8")
    assert ("y: detected, 101(40)" in report, "Measurement model" in report) == (True, False)


def test_a_matrix_of_correlations_that_does_not_fit_its_sources(changed):
    pair = gs.correlate({"a": gs.normal(0, 1), "b": gs.normal(0, 1)}, {("a", "b"): 0.5})
    with pytest.raises(gs.FormatError, match="damaged"):
        changed(pair, "block", matrix=reshaped(1, 4))
