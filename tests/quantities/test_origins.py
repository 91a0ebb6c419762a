"""Long chains of results."""

import copy
import io
import pickle

import pytest

import gumsym as gs
from tests.support import near


@pytest.fixture(scope="module")
def links():
    model, step = gs.Model("y = a + b"), gs.normal(0, 0.1)
    found = [gs.normal(1, 0.1)]
    for _ in range(1200):
        found.append(gs.budget(model, {"a": found[-1], "b": step}))
    return found


@pytest.mark.parametrize(
    "pick", [lambda part: part[-1], list, lambda part: part[::-1]], ids=["last", "all", "reversed"]
)
def test_a_pickle_grows_linearly(links, pick):
    short, long = (len(pickle.dumps(pick(links[:length]))) for length in (300, 1200))
    assert long < 4.5 * short


def test_an_archive_grows_linearly(links, tmp_path):
    for length in (300, 1200):
        gs.save(links[length], tmp_path / str(length))
    assert (tmp_path / "1200").stat().st_size < 4.5 * (tmp_path / "300").stat().st_size


def test_each_new_pickle_is_whole(links):
    for twin in (
        pickle.loads(pickle.dumps(links[-1])),
        pickle.loads(pickle.dumps(links[-1])),
        copy.deepcopy(links[-1]),
    ):
        assert gs.monte_carlo("y = x", {"x": twin}, trials=2000, rng=1).u == near(120, 0.1)


def test_picklers_that_take_turns_write_the_same_results(links):
    file = io.BytesIO()
    pickler = pickle.Pickler(file)
    pickler.dump(links[10])
    pickle.dumps(links[30])
    pickler.dump(links[40])
    file.seek(0)
    reader = pickle.Unpickler(file)
    assert [reader.load().u, reader.load().u] == [links[10].u, links[40].u]


def test_budgets_conversions_and_arithmetic_in_one_chain(quiet):
    model, x = gs.Model("y = a"), gs.normal(1, 0.1, unit="m")
    for _ in range(400):
        x = gs.budget(model, {"a": -x}).to("mm").to("m")
    assert gs.correlation([x, pickle.loads(pickle.dumps(x))])[0, 1] == 1
