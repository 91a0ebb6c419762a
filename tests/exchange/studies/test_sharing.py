"""One effect at points on both sides of zero."""

import math

import pytest

import gumsym as gs
from tests.support import near

STUDY = """
model = "y = x"
[points]
file = "points.csv"
[inputs.x]
{keys}
"""
HOST = 'kind = "constant"\nvalue = { column = "v" }\n'
GAIN = 20 * 0.001 / math.sqrt(3)


@pytest.mark.parametrize(
    ("keys", "u_of_span"),
    [
        (HOST + 'plus = [{ kind = "accuracy", of_reading = "0.1 %", shared = true }]', GAIN),
        (HOST + 'plus = [{ kind = "normal", u = 0.1, unit = "%", shared = true }]', 0.02),
        (HOST + 'plus = [{ kind = "normal", u = 0.1, shared = true }]', 0),
        (HOST + 'plus = [{ kind = "accuracy", of_reading = "0.1 %", offset = 0.5, shared = true }]', 0),
        (HOST + 'plus = [{ kind = "accuracy", of_reading = "0.1 %" }]', GAIN / math.sqrt(2)),
        ('kind = "normal"\nvalue = { column = "v" }\nrelative = 0.001\nshared = true', 0.02),
        ('kind = "normal"\nvalue = { column = "v" }\nu = 0.1\nshared = true', 0),
    ],
)
@pytest.mark.parametrize("rows", ["low,-10\nzero,0\nhigh,10", "zero,0\nhigh,10\nlow,-10"])
@pytest.mark.usefixtures("quiet")
def test_a_gain_scales_a_span_and_an_offset_leaves_it(keys, u_of_span, rows, write, tmp_path):
    write(f"point,v [V]\n{rows}\n", "points.csv")
    gs.save(gs.read_study(write(STUDY.format(keys=keys), "study.toml")).evaluate(), tmp_path / "found.json")
    ends = {name: gs.load(tmp_path / "found.json").budgets[name] for name in ("low", "high")}
    assert gs.budget("span = high - low", ends).u == near(u_of_span, abs=1e-12)
    assert gs.monte_carlo("span = high - low", ends, trials=4000, rng=1).u == near(u_of_span, 0.05, abs=1e-12)
