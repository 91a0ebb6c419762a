"""Counts, characteristic limits and consensus values in study files."""

import math

import pytest
from scipy import stats

import gumsym as gs
from tests.support import near

K = stats.norm.ppf(0.95)
COUNTING = """
model = "net = rg - r0"
[outputs.net]
gross = "rg"
{limits}
[inputs.rg]
kind = "counts"
n = {n}
time = "100 s"
[inputs.r0]
kind = "counts"
n = 800
time = "100 s"
"""
THRESHOLD = K * math.sqrt(2 * 800) / 100


@pytest.mark.parametrize(("n", "decision"), [(900, "net: detected"), (820, "net: not detected")])
def test_limits_on_an_output(n, decision, write, tmp_path):
    found = gs.read_study(write(COUNTING.format(n=n, limits="upper = 5"), "study.toml")).evaluate()
    assert found.detections["net"].threshold == near(THRESHOLD)
    assert found.verdict == "pass"
    assert found.to_dict()["outputs"]["net"]["detection"]["detected"] == (n == 900)
    gs.save(found, tmp_path / "found.json")
    gs.report(gs.load(tmp_path / "found.json"), tmp_path / "report.txt")
    assert decision in (tmp_path / "report.txt").read_text("utf-8")


def test_options_of_the_limits(write):
    limits = 'alpha = 0.1\nbeta = 0.2\ngross_u = "0.3"'
    found = gs.read_study(write(COUNTING.format(n=900, limits=limits), "study.toml")).evaluate()
    u = math.sqrt(0.3**2 + 0.08)
    assert found.detections["net"].limit == near(u * (stats.norm.ppf(0.9) + stats.norm.ppf(0.8)))
    assert found.verdict is None


def test_limits_need_a_gross_input(write):
    study = COUNTING.format(n=900, limits="alpha = 0.1").replace('gross = "rg"', "")
    with pytest.raises(gs.InputError, match="output 'net'.*need gross"):
        gs.read_study(write(study, "study.toml")).evaluate()


def test_each_sample_of_a_table_is_decided(write, tmp_path):
    write("sample,n\nwell,900\ntap,841\n", "samples.csv")
    study = COUNTING.format(n='{ column = "n" }', limits="") + '[points]\nfile = "samples.csv"\nlabel = "sample"'
    found = gs.read_study(write(study, "study.toml")).evaluate()
    assert [result.u for result in found.budgets.values()] == near([math.sqrt(1700) / 100, math.sqrt(1641) / 100])
    gs.save(found, tmp_path / "found.json")
    again = gs.load(tmp_path / "found.json")
    assert [point.detected for point in again.detections.values()] == [True, False]
    gs.report(again, tmp_path / "report.txt")
    assert "not detected" in str(again)
    assert "not detected" in (tmp_path / "report.txt").read_text("utf-8")


def test_a_consensus_from_entries(write):
    study = """
    model = "y = m"
    [inputs.m]
    kind = "consensus"
    method = "weighted-mean"
    exclude = ["C"]
    results.A = { kind = "normal", value = 10.0, u = 0.3, unit = "g" }
    results.B = { kind = "certificate", value = 10250, U = 800, k = 2, unit = "mg" }
    results.C = { kind = "readings", data = [12.1, 12.3], unit = "g" }
    """
    m = gs.read_study(write(study, "study.toml")).inputs["m"]
    assert (m.value, m.u, m.unit) == (near(10.09), near(0.24), "g")


def test_entries_on_one_table_share_one_consensus(write, tmp_path):
    write("lab,x,u\nA,10.0,0.3\nB,10.25,0.4\n", "labs.csv")
    keys = 'kind = "consensus"\nfile = "labs.csv"\nmethod = "weighted-mean"'
    study = f'model = "y = m + d"\n[inputs.m]\n{keys}\n[inputs.d]\n{keys}\nequivalence = "B"'
    found = gs.read_study(write(study, "study.toml")).evaluate()
    assert (found.budgets["y"].value, found.budgets["y"].u) == near((10.25, 0.4))
    assert found.study.analyses["m"] is found.study.analyses["d"]
    gs.save(found, tmp_path / "found.json")
    assert gs.load(tmp_path / "found.json").study.analyses["m"].quantity.value == near(10.09)


@pytest.mark.parametrize(
    ("keys", "message"),
    [("", "give results"), ("results.A = 1\nk = 2", "needs a file"), ("results.A = { kind = 'x' }", "result 'A'")],
)
def test_a_malformed_consensus(keys, message, write):
    with pytest.raises(gs.GumsymError, match=message):
        gs.read_study(write(f'model = "y = m"\n[inputs.m]\nkind = "consensus"\n{keys}', "study.toml"))
