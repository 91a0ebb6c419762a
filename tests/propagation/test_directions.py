"""Arithmetic on directions, against products of unit complex numbers."""

import cmath
import math

import numpy as np
import pytest

import gumsym as gs
from tests.support import codes, near

TURNS = {"deg": 360, "gon": 400, "rad": math.tau, "arcsec": 1296000}


def direction(value, u=0.1, **options):
    return gs.wrapped_normal(value, u, **options)


@pytest.mark.parametrize("seed", range(25))
def test_a_sum_of_whole_multiples_is_a_direction_in_any_units(seed):
    rng = np.random.default_rng(seed)
    total, product, variance, multiples = 0, 1, 0, rng.choice([-2, -1, -1, 1, 1, 2], rng.integers(2, 5)).tolist()
    for multiple in multiples:
        unit, turns = str(rng.choice(list(TURNS))), rng.random()
        total = total + multiple * direction(turns * TURNS[unit], 1e-4 * TURNS[unit], unit=unit)
        product *= cmath.exp(1j * math.tau * turns) ** multiple
        variance += (multiple * 0.036) ** 2
    expected = math.degrees(cmath.phase(product))
    result = total.to("deg")
    assert (result.value, result.u) == near((expected % 360 if sum(multiples) else expected, math.sqrt(variance)))
    assert result.period == near(360)


def test_a_difference_goes_the_short_way_in_later_arithmetic():
    a, b = direction(350), direction(20)
    assert ((b - a) * gs.constant(2, unit="m")).value == near(2 * math.radians(30))
    assert (a + (b - a) / 2).value == near(5)
    assert abs(a - b).value == near(30)


def test_the_sine_of_opposite_directions_meets_no_cut():
    assert np.sin(direction(190.01) - direction(10)).value == near(math.sin(math.radians(180.01)))


def test_what_depends_on_the_cut_is_still_doubted(quiet):
    a, b, axis = direction(200), direction(210), direction(10, period=180)
    for result in ((a + b) / 2, a + axis, 2 * axis):
        assert (result.period, codes(result)) == (None, {"wrap-around"})


def test_times_of_day_and_phases_are_directions_too():
    assert (direction(23, unit="h") + gs.constant(120, unit="min")).value == near(1)
    z, w = (gs.polar(gs.normal(1, 0.001), gs.normal(phase, 0.1, unit="deg")) for phase in (179, -179))
    assert (z.phase - w.phase).to("deg").value == near(-2)


def test_a_simulation_of_a_sum_crosses_north():
    low, high = gs.monte_carlo(direction(359.5, 1) + direction(0.5, 1), trials=20_000, rng=1).interval
    assert (low, high) == pytest.approx((360 - 1.96 * math.sqrt(2), 1.96 * math.sqrt(2)), abs=0.1)


def test_an_error_across_north_conforms():
    assert gs.conformity(direction("0°00′02″", "1″") - direction("359°59′58″", "1″"), tolerance="10″").verdict == "pass"


def test_rounds_that_balance_round_the_circle_need_no_option():
    rounds = {"a": ["0°00′36″", "90°00′38″", "180°00′35″", "270°00′37″"]}
    rounds["b"] = ["20°00′36″", "110°00′39″", "200°00′37″", "290°00′37″"]
    a, b = gs.simultaneous(rounds).values()
    seconds = [0, 1, 2, 0]
    assert ((b - a).value, (b - a).u) == near((20 + np.mean(seconds) / 3600, np.std(seconds, ddof=1) / 7200), 1e-6)
