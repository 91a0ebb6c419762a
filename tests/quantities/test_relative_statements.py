"""A relative uncertainty says something only beside enough digits of the value."""

import pytest

import gumsym as gs


def test_a_value_far_below_its_uncertainty_keeps_its_digits():
    written = gs.normal(0.0123, 2, unit="V").statement(u_unit="%")
    assert written == "0.012 V ± 16000 %"
    assert gs.parse(written, k=1).u == pytest.approx(2, rel=0.05)
