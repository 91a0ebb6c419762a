"""Operators of other libraries, which come first where they stand on the left, lose no part of a quantity."""

import math

import numpy as np
import pytest

import gumsym as gs

u = pytest.importorskip("astropy.units")


def test_an_astropy_quantity_on_the_left_keeps_the_uncertainty():
    t = gs.normal(2, 0.1, unit="s")
    product, quotient, bare = (3 * u.m) * t, (3 * u.m) / t, u.m * gs.normal(2, 0.1)
    assert (product.value, product.u) == pytest.approx((6, 0.3))
    assert (quotient.to("m/s").value, quotient.u) == pytest.approx((1.5, 0.075))
    assert (bare.to("cm").u, (3 * u.s + t).u) == pytest.approx((10, 0.1))
    assert ((3 * u.m) * gs.complex_normal(1j, 0.1)).u == pytest.approx((0.3, 0.3))


def test_an_astropy_array_is_refused_on_either_side():
    lengths, q = [1, 2] * u.m, gs.normal(2, 0.1)
    for attempt in (lambda: lengths * q, lambda: q * lengths, lambda: lengths.__imul__(q) + 0):
        with pytest.raises(TypeError):
            attempt()


def test_a_computed_array_has_the_parts_of_its_elements():
    omega = np.array([1.0, 2.0])
    Z = gs.normal(3, 0.01) + 1j * (omega * gs.normal(2, 0.01))
    assert [x.value + 1j * x.u for x in Z.imag] == pytest.approx([2 + 0.01j, 4 + 0.02j])
    assert [x.value for x in np.real(1 / Z)] == pytest.approx([3 / 13, 3 / 25])
    assert np.angle(Z, deg=True)[1].value == pytest.approx(math.degrees(math.atan2(4, 3)))
    assert np.linalg.norm(Z).value == pytest.approx(math.sqrt(13 + 25))
    assert np.concatenate([Z, Z]).imag.sum().value == pytest.approx(12)
    assert Z.mean().value == pytest.approx(3 + 3j)


def test_a_misspelt_complex_number_is_called_one():
    with pytest.raises(gs.InputError, match=r"must be a complex number such as 0.3-0.2j, got '1\+2jj'"):
        gs.complex_normal("1+2jj", 0.1)


@pytest.mark.parametrize("resolution", ["m", "s", "ns"])
def test_a_duration_of_numpy_is_a_time_and_no_integer(resolution):
    flow = gs.normal(2, 0.01, unit="L/s")
    times = np.array(["2026-01-01T10:00", "2026-01-01T10:01"], f"datetime64[{resolution}]")
    for volume in (flow * (times[1] - times[0]), (times[1] - times[0]) * flow, (flow * np.diff(times))[0]):
        assert (volume.to("L").value, volume.to("L").u) == pytest.approx((120, 0.6))
