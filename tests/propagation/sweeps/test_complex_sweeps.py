import numpy as np
import pandas as pd
import pytest

import gumsym as gs
from tests.support import codes, near

C, N = gs.complex_normal, gs.normal
IMPEDANCE = {"Z": C(50, 0.5, unit="Ω")}


def test_each_row_is_its_budget():
    model, points = "y = a*(z - w)/(z + w)", [2 + 1j, -3j, 0.5]
    others = {"a": N(1, 0.004, dof=5), "w": gs.readings([1 + 1j, 1.01 + 1j, 1 + 1.02j, 0.99 + 0.99j])}
    stated = {"covariance": [[1e-4, 5e-5], [5e-5, 2e-4]], "dof": 8}
    found = gs.sweep(model, others | {"z": C(0, **stated)}, {"z": points})
    for row, point in enumerate(points):
        one = gs.budget(model, others | {"z": C(point, **stated)})
        assert (found.value[row], found.dof[row], found.k[row]) == near((one.value, one.dof, one.k))
        assert found.covariance[row] == near(one.covariance)
        assert {name: share[row] for name, share in found.shares.items()} == near({r.name: r.share for r in one.rows})


@pytest.mark.parametrize(
    "columns",
    [
        {"Z [kΩ]": [1 + 1j, 2], "u(Z)": [0.01, 0.02]},
        {"Z.real [kΩ]": [1, 2], "Z.imag [Ω]": [1000, 0], "u(Z) [Ω]": [10, 20]},
        {"Re(Z) [kΩ]": [1, 2], "Im(Z) [kΩ]": [1, 0], "u(Re(Z))": [0.01, 0.02], "u(Im(Z))": [0.01, 0.02]},
    ],
)
def test_the_headings_of_a_table(columns):
    found = gs.sweep("y = Z", IMPEDANCE, pd.DataFrame(columns))
    assert (found.value, found.imag.u) == (near([1000 + 1000j, 2000]), near([10, 20]))


def test_a_row_that_fails_leaves_the_others(quiet):
    found = gs.sweep("y = 1/Z", IMPEDANCE, {"Z": [0, 50j, None]})
    assert (found.valid.tolist(), found.value[1], codes(found)) == ([False, True, False], -0.02j, {"failed-rows"})


def test_an_arc_is_found_in_a_row_that_is_not_the_thinnest(quiet):
    inputs = {"m": N(1, 0.0005), "p": N(0.7, 0.001)}
    assert codes(gs.sweep("y = m*exp(1j*p)", inputs, {}, u={"p": [1e-6, 0.05, 0.001]})) == {"nonlinear"}
    assert not codes(gs.sweep("y = m*exp(1j*p)", inputs, {}, u={"p": [1e-6, 0.001]}))


def test_a_real_input_gives_no_u_to_an_imaginary_part():
    with pytest.raises(gs.InputError, match="complex_normal"):
        gs.sweep("y = z", {"z": N(1, 0.1)}, {"z": [1j]})
    assert gs.sweep("y = a*z", {"z": 1, "a": N(1, 0.1)}, {"z": [2j]}).imag.u == near([0.2])


def test_the_ellipse_of_a_polar_input_does_not_turn(quiet):
    rows = {"z": [1, 1j]}
    assert codes(gs.sweep("y = z", {"z": gs.polar(N(1, 0.001), N(0, 0.01))}, rows)) == {"borrowed-scatter"}
    assert not codes(gs.sweep("y = z", {"z": gs.polar(N(1, 0.01), N(0, 0.01))}, rows))


def test_single_precision(quiet):
    assert codes(gs.sweep("y = Z", IMPEDANCE, {"Z": np.array([1e8j], np.complex64)})) == {"float-spacing"}
