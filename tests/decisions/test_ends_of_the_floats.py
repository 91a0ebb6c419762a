"""Figures at the ends of the floats give a result or an error of gumsym's own."""

import numpy as np
import pytest
import sympy as sp

import gumsym as gs


def test_a_limit_that_stands_for_none():
    assert "e+3" in str(gs.conformity(gs.normal(1, 0.5), lower=0, upper=1e308))


def test_an_expanded_uncertainty_that_leaves_them_in_a_smaller_unit():
    found = gs.calibrate("y = x", {1: {"x": gs.normal(1, 1e306, unit="g")}}, u_unit="µg")
    assert "∞" in found.table().to_text()


def test_a_duration_is_no_number_to_save(tmp_path):
    with pytest.raises(gs.FormatError, match="save takes"):
        gs.save({"t": np.timedelta64(3, "s")}, tmp_path / "t.json")


def test_a_term_that_is_as_nothing_in_a_convolution():
    found = gs.budget("y = a + b", {"a": gs.rectangular(0, 1), "b": gs.rectangular(0, 1e-320)}, coverage="convolution")
    assert abs(found.U - 0.95) < 1e-3


def test_a_period_that_is_as_nothing():
    with pytest.raises(gs.InputError, match="period must be at least"):
        gs.angles([1, 2, 3], period=1e-320)


def test_an_indexed_base_is_a_key_of_a_point():
    X = sp.IndexedBase("X")
    found = gs.calibrate(X[0] + X[1], {1: {X: [gs.normal(1, 0.3), gs.normal(5, 0.4)]}})
    assert found.budgets[1].u == pytest.approx(0.5)
