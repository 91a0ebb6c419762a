"""GTC's own results are the oracle."""

import itertools
import json
import random

import GTC
import pytest

import gumsym as gs
from tests.support import near

pytestmark = pytest.mark.usefixtures("quiet")
SETS = [[5.007, 4.994, 5.005, 4.990, 4.999], [19.663, 19.639, 19.640, 19.685, 19.678], [1.04, 1.03, 1.05, 1.02, 1.04]]


def archived(**numbers):
    archive = GTC.persistence.Archive()
    archive.add(**numbers)
    return GTC.persistence.dumps_json(archive)


def inputs_of_each_kind():
    p, q = GTC.ureal(1, 0.1, independent=False), GTC.ureal(2, 0.05, independent=False)
    GTC.set_correlation(-0.5, p, q)
    line = GTC.type_a.line_fit([1, 2, 3, 4], [2.1, 3.9, 6.2, 7.8])
    joint = GTC.type_a.multi_estimate_real(SETS)
    return [*joint, p, q, GTC.ureal(3, 0.02, 7), *line.a_b, line.x_from_y([5.0, 5.1])]


@pytest.mark.parametrize("seed", range(12))
def test_live_and_archived_numbers_keep_their_correlations_and_dof(seed, write):
    numbers = inputs_of_each_kind()
    a, b, c, d = random.Random(seed).sample(numbers, 4)
    given = {"x": GTC.result(a * b + c), "y": GTC.result(c - 2 * d), "z": GTC.result(a + 0)}
    expected = given["x"] * given["y"] + given["z"]
    for inputs in (given, gs.load(write(archived(**given), "g.json"))):
        result = gs.budget("w = x*y + z", inputs)
        assert (result.value, result.u, 1 / result.dof) == near((expected.x, expected.u, 1 / expected.df))


def test_a_joint_sample_taken_in_one_number_at_a_time():
    V, current, phi = GTC.type_a.multi_estimate_real(SETS, labels=["V", "I", "phi"])
    result, expected = gs.budget("R = V/I*cos(phi)", {"V": V, "I": current, "phi": phi}), V / current * GTC.cos(phi)
    assert (result.u, result.dof, result.rows[0].label) == (near(expected.u), 4, "V")


def test_separate_archives_stay_correlated(write):
    a, b = GTC.type_a.multi_estimate_real(SETS[:2])
    first, second = (gs.load(write(archived(x=x), "g.json"))["x"] for x in (a, b))
    assert gs.correlation([first, second])[0, 1] == near(GTC.get_correlation(a, b))
    assert gs.budget("d = x - a", {"x": first, "a": a}).u == 0


def test_archives_that_lack_the_correlations_between_them_are_refused(write):
    parts = [gs.load(write(archived(x=x), "g.json"))["x"] for x in GTC.type_a.multi_estimate_real(SETS)]
    with pytest.raises(gs.InputError, match="GTC"):
        gs.budget("y = a + b + c", dict(zip("abc", parts)))


def test_impossible_correlations_are_refused():
    a, b, c = (GTC.ureal(1, 0.1, independent=False) for _ in range(3))
    for r, pair in ((0.9, (a, b)), (0.9, (a, c)), (-0.9, (b, c))):
        GTC.set_correlation(r, *pair)
    with pytest.raises(gs.InputError, match="impossible"):
        gs.budget("y = a", {"a": a})


@pytest.mark.parametrize(
    "spoil",
    [
        lambda archive: archive.pop("leaf_nodes"),
        lambda archive: archive["leaf_nodes"].clear(),
        lambda archive: archive["tagged_real"]["y"].update(value="many"),
        lambda archive: archive["tagged_real"]["y"]["u_components"]["value"].pop(),
        lambda archive: archive.update(tagged_real=[]),
    ],
)
def test_a_damaged_archive_says_so(spoil, write):
    archive = json.loads(archived(y=GTC.result(2 * GTC.ureal(1, 0.1))))
    spoil(archive)
    with pytest.raises(gs.FormatError, match="damaged"):
        gs.load(write(json.dumps(archive), "g.json"))


def test_a_correlation_that_gtc_gains_later_makes_another_block():
    a, b, c = (GTC.ureal(0, 1, independent=False) for _ in range(3))
    GTC.set_correlation(0.5, a, b)
    earlier = gs.budget("y = a + b", {"a": a, "b": b})
    GTC.set_correlation(0.25, b, c)
    later = gs.budget("y = a + b + c", {"a": a, "b": b, "c": c})
    assert (earlier.u**2, later.u**2) == pytest.approx((3, 4.5))


def test_too_many_correlated_inputs():
    inputs = [GTC.ureal(0, 1, independent=False) for _ in range(2001)]
    for first, second in itertools.pairwise(inputs):
        GTC.set_correlation(0.1, first, second)
    with pytest.raises(gs.InputError, match="more than 2,000 of GTC's inputs are correlated"):
        gs.budget("y = x", {"x": inputs[0]})
