"""A column that the user meant as uncertainties or as labels is not passed over, or read as readings, in silence."""

import pytest

import gumsym as gs

POINTS = {"x": [1, 2, 3, 4, 5], "y": [1.01, 1.98, 3.02, 3.99, 5.0]}


@pytest.mark.parametrize("heading", ["u(y)", "u_y", "U(y)", "u(x) [mm]"])
def test_a_fit_with_a_column_of_uncertainties_that_is_not_named(heading):
    with pytest.warns(gs.GumsymWarning, match="unused-input.*no stated uncertainty"):
        gs.fit("y = a + b*x", {**POINTS, heading: [0.02] * 5})


def test_a_fit_with_one_that_is_named_or_is_of_another_column():
    assert not gs.fit("y = a + b*x", {**POINTS, "u(y)": [0.02] * 5, "u_x2": [1] * 5}, u={"y": "u(y)"}).notices


def test_an_analysis_of_variance_of_a_long_table():
    with pytest.warns(gs.GumsymWarning, match="group-numbers.*'day'"):
        gs.anova({"day": [1, 1, 2, 2, 3, 3], "mass": [1.0, 1.1, 1.3, 1.2, 0.9, 1.0]})
    assert not gs.anova({"first": [10, 10, 11, 11], "second": [13, 13, 14, 14]}).notices


def test_ordinary_work_that_looks_a_little_like_those():
    assert not gs.anova({"first": [10, 10, 11, 11], "second": [13.5, 13, 14, 14]}).notices
    assert not gs.fit("U = a + b*V", {"V": POINTS["x"], "U (V)": POINTS["y"]}).notices
