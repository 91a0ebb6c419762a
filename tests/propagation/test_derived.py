"""Whatever gives a result passes the checks of a budget."""

import pytest

import gumsym as gs
from gumsym import normal
from gumsym.propagation.derived import derive
from tests.support import codes, near


def test_a_prediction_is_doubted_as_the_same_budget_is(quiet):
    line, x = gs.line_fit([1, 2, 3, 4, 5, 6], [1.0, 1.3, 0.9, 1.2, 1.0, 1.2]), normal(3.5, 2.0)
    whole = gs.budget("y = a + b*x", {"a": line.intercept, "b": line.slope, "x": x})
    assert (line.predict(x).u, codes(line.predict(x))) == (near(whole.u), {"nonlinear"})
    assert "+50 %" in line.predict(x).notices[0].message


def test_an_ordinary_prediction_has_no_notice_and_keeps_any_unit():
    line = gs.line_fit([10, 20, 30, 40], [1.0, 2.1, 2.9, 4.1], x_unit="°C", y_unit="mV")
    assert (line.predict(normal(298.15, 0.1, unit="K")).value, line.predict(25).unit) == (near(2.525), "mV")
    assert (line.invert(2.525).value, line.invert(2.525).unit) == (near(25), "°C")


def test_the_callers_doubt_stands_in_for_the_same_from_a_check():
    own = gs.Notice("nonlinear", "The caller knows why.")
    with pytest.warns(gs.GumsymWarning) as caught:
        result = derive(gs.Model("y = exp(x)"), {"x": normal(0, 1)}, doubts=[own], label="growth")
    assert (result.notices, result.label, len(caught)) == ((own,), "growth", 1)
