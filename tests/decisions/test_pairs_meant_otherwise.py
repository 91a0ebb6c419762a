"""Two numbers as a tolerance are two deviations, and are refused where they are plainly something else."""

import pytest

import gumsym as gs


@pytest.mark.parametrize("sign", [1, -1])
def test_limits_around_their_nominal_value(sign):
    result, limits = gs.normal(sign * 10.01, 0.001), sorted([sign * 9.9, sign * 10.1])
    with pytest.raises(gs.InputError, match="give limits with no nominal"):
        gs.conformity(result, nominal=sign * 10, tolerance=limits)
    assert gs.conformity(result, tolerance=limits).verdict == "pass"
    assert gs.conformity(result, nominal=sign * 10, tolerance=(0.02, 0.05)).verdict == "fail"


def test_a_list_with_a_tolerance_for_each_of_two_points():
    points = {s: {"x": gs.normal(s + 0.1, 0.01), "s": s} for s in (1, 2)}
    with pytest.raises(gs.InputError, match="as a mapping by label"):
        gs.calibrate("E = x - s", points, tolerance=[0.05, 0.2])
    assert gs.calibrate("E = x - s", points, tolerance=[-0.05, 0.2]).verdict == "pass"
