"""Long chains and the index of a sweep in archives."""

import math
import pickle
import sys

import numpy as np
import pandas as pd
import pytest

import gumsym as gs


def reloaded(item, folder):
    gs.save(item, folder / "saved.json")
    return gs.load(folder / "saved.json")


def chain(count):
    """Each link adds a source, and uses again one of a correlated pair."""
    pair = gs.correlate({"p": gs.normal(0, 0.1), "q": gs.normal(0, 0.2)}, {("p", "q"): 0.5})
    links = [pair["q"]]
    for _ in range(count):
        links.append(gs.budget("y = b - 0.99*a + p", {"b": gs.normal(1, 0.1), "a": links[-1], "p": pair["p"]}))
    return links


def test_an_archive_grows_in_proportion_to_its_chain(tmp_path):
    links, sizes = chain(200), []
    for count in (50, 200):
        gs.save(links[count], tmp_path / "chain.json")
        sizes.append((tmp_path / "chain.json").stat().st_size)
    assert sizes[1] < 4.5 * sizes[0]


def test_every_link_keeps_its_correlations(tmp_path):
    links = chain(40)
    link = pickle.loads(pickle.dumps(reloaded(reloaded(links[-1], tmp_path), tmp_path)))
    for original in links[:0:-1]:
        found, expected = (gs.correlation([item, *links[::7]])[0] for item in (link, original))
        assert found == pytest.approx(expected, abs=1e-13)
        assert [row.share for row in link.rows] == pytest.approx([row.share for row in original.rows], abs=1e-13)
        link = link.inputs["a"]


@pytest.mark.parametrize(
    "index",
    [
        pd.Index(["p", "q"], name="sample"),
        pd.Index([2**60, 7]),
        pd.Index([0.1, np.inf]),
        pd.to_datetime(["2024-03-31 00:30:00.0", "2024-03-31 12:00:00.5"]),
        pd.to_datetime(["2024-03-31 00:30", "2024-03-31 12:00"]).tz_localize("Europe/Kyiv"),
        pd.to_timedelta([1, 90], unit="s"),
        pd.MultiIndex.from_tuples([("a", 1), ("a", 2)], names=["run", None]),
    ],
)
def test_a_sweep_keeps_its_index(index, tmp_path):
    swept = gs.sweep("y = 2*x", {"x": gs.normal(1, 0.1)}, pd.DataFrame({"x": [1, 2]}, index=index))
    found = reloaded(swept, tmp_path).to_dataframe().index
    assert (list(found), found.names) == (list(index), index.names)


def test_links_that_are_no_multiple_of_the_one_before(tmp_path):
    sources = [gs.normal(0, 0.1) for _ in range(22)]
    *terms, p, q = sources
    total = gs.budget("a = sum(X)", {"X": terms})
    first = gs.budget("y = p + a + q", {"p": p, "a": total, "q": q})
    links = [first, gs.budget("y = 2*a - 3*b", {"a": total, "b": terms[0]}), total.plus(p), 3 * total]
    weights = np.array([[1] * 22, [-1] + [2] * 19 + [0, 0], [1] * 21 + [0], [3] * 20 + [0, 0]])
    *results, loaded = reloaded([*(gs.budget("z = y", {"y": link}) for link in links), sources], tmp_path)
    earlier = [result.inputs["y"] for result in results]
    assert gs.covariance([*earlier, *loaded])[:4, 4:] == pytest.approx(0.01 * weights)
    assert earlier[0].subtotals("type")["B"].u == pytest.approx(0.1 * math.sqrt(22))


@pytest.fixture
def timed_sweep():
    index = pd.date_range("2026-01-01", periods=2, tz="Europe/Kyiv")
    return gs.sweep("y = 2*x", {"x": gs.normal(1, 0.1)}, pd.DataFrame({"x": [1.0, 2.0]}, index=index))


def test_a_sweep_with_an_index_opens_without_pandas(timed_sweep, tmp_path, monkeypatch):
    gs.save(timed_sweep, tmp_path / "sweep.json")
    monkeypatch.setitem(sys.modules, "pandas", None)
    assert gs.load(tmp_path / "sweep.json").value.tolist() == [2, 4]


def test_a_link_that_holds_a_loaded_copy_of_an_earlier_source(tmp_path):
    terms = [gs.normal(0, 0.1) for _ in range(20)]
    inputs = {"copy": reloaded(terms[5], tmp_path), "a": gs.budget("a = sum(X)", {"X": terms})}
    link = reloaded(gs.budget("z = y", {"y": gs.budget("y = copy + a", inputs)}), tmp_path).inputs["y"]
    assert gs.covariance([link, *terms[4:6]])[0] == pytest.approx([0.23, 0.01, 0.02])
