"""What a budget shows."""

import math

import gumsym as gs
from gumsym import normal
from tests.support import near


def test_exact_inputs_are_shown_and_have_no_rows():
    inputs = {"Vi": gs.constant(100.1, unit="V"), "Vs": normal(100, 0.001, unit="V"), "n": 2}
    result = gs.budget("E = n*(Vi - Vs)", inputs)
    assert "Taken as exact: Vi = 100.1 V, n = 2\n" in str(result)
    assert "Vi = 100.1 V" in result._repr_html_()
    assert [row.name for row in result.rows] == ["Vs"]
    assert "exact" not in str(gs.budget("y = x", {"x": normal(1, 0.1)}))


def test_many_exact_inputs_are_counted():
    inputs = {f"c{n}": n for n in range(25)} | {"x": normal(1, 0.1)}
    assert "5 more" in " ".join(str(gs.budget("y = " + " + ".join(inputs), inputs)).split())


def test_a_dataframe_has_the_rows_unrounded():
    inputs = {"a": gs.rectangular(2, 0.03, unit="m", label="tape"), "b": normal(3, 0.04, unit="m", dof=5)}
    frame = gs.budget("S = a*b", inputs).to_dataframe()
    assert list(frame.index) == ["a (tape)", "b"]
    assert list(frame["contribution"]) == near([0.09 / math.sqrt(3), 0.08])
    assert list(frame["dof"]) == [math.inf, 5]
    assert list(frame["half_width"].isna()) == [False, True]
    assert frame["share"].sum() == near(1)
    assert (frame.attrs["value"], frame.attrs["u"]) == near((6, math.sqrt(0.0027 + 0.0064)))


def test_a_dataframe_of_second_order_terms_and_of_no_rows():
    frame = gs.budget("y = a*b", {"a": normal(1, 0.3), "b": normal(1, 0.3)}, order=2).to_dataframe()
    assert frame.loc["a×b (second order)", "contribution"] == near(0.09)
    assert gs.budget("y = a", {"a": 1}).to_dataframe().shape == (0, 13)
