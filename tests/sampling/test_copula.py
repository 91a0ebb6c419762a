import math

import numpy as np
import pytest

import gumsym as gs
from gumsym.quantities.distributions import NORMAL, RECTANGULAR
from gumsym.quantities.sources import Source, new_identity
from gumsym.sampling.copula import fit_copula
from tests.support import near


def fitted(laws, matrix):
    members = [Source(new_identity(), law) for law in laws]
    return fit_copula(members, np.array(matrix), dict(zip(members, "abc")))


def rho_of(laws, r):
    factor = fitted(laws, [[1, r], [r, 1]]).factor
    return (factor @ factor.T)[0, 1]


@pytest.mark.parametrize("r", [-1.0, -0.6, 0.1, 0.9, 1.0])
def test_two_rectangles_follow_pearsons_formula(r):
    assert rho_of([RECTANGULAR, RECTANGULAR], r) == near(2 * math.sin(math.pi * r / 6), 1e-6)


def test_a_rectangle_beside_a_normal_law_attains_the_root_of_three_over_pi():
    assert rho_of([RECTANGULAR, NORMAL], 0.5) == near(0.5 / math.sqrt(3 / math.pi), 1e-6)
    with pytest.raises(gs.InputError, match=r"'a' and 'b' cannot be sampled.*-0\.977 to 0\.977"):
        rho_of([RECTANGULAR, NORMAL], 0.99)


def test_three_rectangles_that_should_cancel_exactly():
    (notice,) = fitted([RECTANGULAR] * 3, 1.5 * np.eye(3) - 0.5).notices
    assert (notice.code, notice.inputs) == ("correlation-not-attained", ("a", "b", "c"))
    assert fitted([NORMAL] * 3, 1.5 * np.eye(3) - 0.5).notices == ()
