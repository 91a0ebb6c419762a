import math

import pytest

import gumsym as gs
from gumsym.propagation.monte_carlo.simulation import condensed
from tests.support import near

N = gs.normal


@pytest.mark.parametrize(("u", "shows"), [(0.6, False), (0.4, True)])
def test_a_refuted_budget_is_replaced_only_where_its_statement_would_change(u, shows):
    """The triangular law ends 0.058 u short of 1.96 u. That is lost in U = 1.2, and shows in U = 0.78."""
    check = gs.validate("y = a", {"a": gs.triangular(0, u * math.sqrt(6))}, rng=1)
    assert (check.refuted, check.shows, check.to_dict()["shows"]) == (True, shows, shows)
    assert ("State the Monte Carlo result" in str(check)) == shows


def test_a_valid_budget_shows_no_difference():
    check = gs.validate("y = a", {"a": N(0, 1)}, rng=1)
    assert (check.valid, check.shows) == (True, False)


def test_a_condensed_simulation_keeps_its_figures_and_its_correlations():
    model = gs.Model(["y = a", "z = a + b"])
    full = gs.monte_carlo(model, {"a": N(0, 1), "b": N(0, 1)}, output=["y", "z"], trials=100_000, rng=1)
    small = {name: condensed(result) for name, result in full.items()}
    assert (small["z"].samples, small["z"].u) == (None, full["z"].u)
    assert small["z"].interval == near(full["z"].interval, 1e-3)
    assert gs.correlation(small)[0, 1] == near(math.sqrt(0.5), 0.01)


def test_statements_in_degrees_minutes_and_seconds_and_with_another_unit_of_u():
    angle = gs.monte_carlo("y = a", {"a": N(63.5, 20 / 3600, unit="deg")}, trials=100_000, rng=1)
    assert angle.statement(form="dms") == "y = 63°30′00″, u = 20″, 95 % interval [63°29′21″, 63°30′39″]"
    mass = gs.monte_carlo("m = a", {"a": N(100, 0.02, unit="g")}, trials=100_000, rng=1)
    assert mass.statement(u_unit="mg", decimal=",") == "m = 100,000 g; u = 20 mg; 95 % interval [99,961; 100,039] g"
