"""Readings that stand in a row and go together are paired by their columns."""

import pytest

import gumsym as gs

TABLE = "s,a,b,c,d,e,f,g,h\n10,10,,10.2,10.3,{},0.4\n"
POINTS = '[points]\nfile = "points.csv"\n[inputs]\n'
SIMULTANEOUS = f"""model = "y = x - t"
simultaneous = [["x", "t"]]
{POINTS}x = {{ kind = "readings", columns = ["a", "b", "c", "d"] }}
t = {{ kind = "readings", columns = ["e", "f", "g", "h"] }}
"""
COMPLEX = f"""model = "y = re(z) - im(z)"
{POINTS}z = {{ kind = "readings", columns = {{ real = ["a", "b", "c", "d"], imag = ["e", "f", "g", "h"] }} }}
"""


@pytest.mark.parametrize("study", [SIMULTANEOUS, COMPLEX])
def test_empty_cells_must_be_in_the_same_set(write, study):
    write(TABLE.format("0.1,0.2,"), "points.csv")
    with pytest.raises(gs.FormatError, match="row 2 lacks a value of 'b', and these readings come in whole sets"):
        gs.read_study(write(study, "study.toml")).evaluate()

    write(TABLE.format("0.1,,0.2"), "points.csv")
    (found,) = gs.read_study(write(study, "study.toml")).evaluate().budgets.values()
    assert found.u == pytest.approx(gs.readings([9.9, 10, 9.9]).u)
