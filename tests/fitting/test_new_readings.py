"""Readings that are put to a fitted line or curve get the checks that `readings` makes."""

import numpy as np
import pytest
from uncertainties import ufloat

import gumsym as gs

X = [0, 1, 2, 3, 4]
Y = [1.0, 299.0, 601.5, 899.0, 1200.5]


def line(y, unit):
    return gs.line_fit(X, y, y_unit=unit)


def curve(y, unit):
    return gs.fit("y = a + b*x", {"x": X, "y": y}, units={"y": unit})


@pytest.mark.parametrize("fitted", [line, curve])
def test_a_code_among_the_readings_is_noticed(fitted):
    with pytest.warns(gs.GumsymWarning, match="missing-value"):
        found = fitted(Y, "mV").invert([500.1, 500.3, 999.9, 500.2])
    assert [notice.code for notice in found.notices] == ["missing-value"]


@pytest.mark.parametrize("fitted", [line, curve])
def test_angles_on_both_sides_of_zero_are_noticed(fitted):
    with pytest.warns(gs.GumsymWarning, match="wrap-around"):
        found = fitted([0.3, 80.1, 159.8, 240.2, 319.9], "deg").invert([359.9, 0.1])
    assert [notice.code for notice in found.notices] == ["wrap-around"]


@pytest.mark.parametrize("fitted", [line, curve])
def test_a_number_of_another_library_keeps_its_uncertainty(fitted):
    slope, intercept = np.polyfit(X, Y, 1)
    found = fitted(Y, None).invert(ufloat(600, 100))
    assert found.value == pytest.approx((600 - intercept) / slope)
    assert found.u == pytest.approx(100 / slope, rel=1e-3)


def test_a_quantity_takes_no_second_uncertainty():
    with pytest.raises(gs.InputError, match="leave out u_y"):
        line(Y, None).invert(gs.normal(600, 1), u_y=2)
