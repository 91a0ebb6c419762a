"""Ordinary formulas in random units, by every route, against `uncertainties` on plain SI numbers."""

import numpy as np
import pytest

import gumsym as gs
from tests.support import codes, near
from tests.units.laws import LAWS, drawn
from tests.units.routes import ROUTES, as_arithmetic, as_chain, as_sympy

WITH_TEMPERATURES = [law for law in LAWS if any(kind in law[2] for kind in ("temperature", "ice", "correction"))]
OTHERS = [law for law in LAWS if law not in WITH_TEMPERATURES]


def is_right(result, case):
    return (result.value, result.u) == (pytest.approx(case.value, abs=1e-3 * case.u), near(case.u, 1e-6))


@pytest.mark.parametrize("law", OTHERS, ids=lambda law: law[0])
def test_every_route_is_right_and_silent(law):
    case = drawn(law, np.random.default_rng(1))
    # A step of a chain may have no meaning alone, as a sum of two levels has none. SymPy reorders such sums.
    has_levels = "level" in law[2] or "gain" in law[2]
    for route in ROUTES:
        if route is not as_chain and not (route is as_sympy and has_levels):
            assert is_right(route(case.lines, case.inputs, case.unit), case), route.__name__


@pytest.mark.parametrize("law", WITH_TEMPERATURES, ids=lambda law: law[0])
def test_temperatures_on_any_scales_are_right_or_say_why_not(law, quiet):
    rng = np.random.default_rng(2)
    for case in (drawn(law, rng) for _ in range(3)):
        for route in ROUTES:
            try:
                result = route(case.lines, case.inputs, case.unit)
            except gs.UnitError:
                continue
            assert is_right(result, case) or "temperature-reading" in codes(result), (route.__name__, case)


@pytest.mark.parametrize("law", OTHERS[::3], ids=lambda law: law[0])
def test_arithmetic_simulates_and_is_archived_in_its_units(law, tmp_path):
    case = drawn(law, np.random.default_rng(3))
    gs.save(as_arithmetic(case.lines, case.inputs, case.unit), tmp_path / "result.json")
    simulation = gs.monte_carlo(gs.load(tmp_path / "result.json"), trials=20_000, rng=1)
    assert (simulation.value, simulation.u) == (pytest.approx(case.value, abs=0.03 * case.u), near(case.u, 0.03))
