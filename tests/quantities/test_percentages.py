import pytest

import gumsym as gs
from tests.support import near

X, Y = [1, 2, 3, 4, 5], [101, 203, 299, 402, 500]

ROUTES = {
    "line": lambda u, unit: gs.line_fit(X, Y, u_y=u, y_unit=unit).slope.u,
    "line, by point": lambda u, unit: gs.line_fit(X, Y, u_y=[u] * 5, y_unit=unit).slope.u,
    "inverse of a line": lambda u, unit: gs.line_fit(X, Y, y_unit=unit).invert(300, u_y=u).u,
    "fit": lambda u, unit: gs.fit("y = b*x", {"x": X, "y": Y}, u={"y": u}, units={"y": unit}).predict(3).u,
    "inverse of a fit": lambda u, unit: gs.fit("y = b*x", {"x": X, "y": Y}, units={"y": unit}).invert(300, u=u).u,
    "anova": lambda u, unit: gs.anova_from_summaries(Y, [u] * 5, 4, unit=unit).sd_within,
    "target": lambda u, unit: gs.required_uncertainty("y = 2*a", {"a": gs.normal(50, 1, unit=unit)}, "a", U=u).u,
    "risk": lambda u, unit: gs.global_risk(gs.normal(50, 10, unit=unit), u, lower=30, upper=70).consumer,
    "sweep": lambda u, unit: gs.sweep("y = 2*a", {"a": gs.normal(50, 1, unit=unit)}, {"a": [50]}, u={"a": u}).u[0],
}


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize("unit", [None, "mg/kg"])
def test_a_percentage_that_may_be_relative_is_not_taken_for_absolute(route, unit):
    with pytest.raises(gs.UnitError):
        ROUTES[route]("2 %", unit)


@pytest.mark.parametrize("route", ROUTES)
@pytest.mark.parametrize(("u", "unit"), [("2 %", "%"), ("2 ppm", "mg/kg")])
def test_an_uncertainty_in_the_unit_of_the_values_is_absolute(route, u, unit):
    assert ROUTES[route](u, unit) == near(ROUTES[route](2, unit))
