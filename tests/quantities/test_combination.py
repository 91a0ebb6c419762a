"""The one law of propagation, against the matrix form of GUM eq. 13, and on arrays against itself on floats."""

import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import gumsym as gs
from gumsym.quantities.combination import combine, combine_rows, correlation_with, effective_dof, gather
from gumsym.quantities.making import joint, revised, with_u
from gumsym.quantities.parts import loadings_of
from tests.support import near

COVARIANCE = np.array([[4.0, 1.2, -0.6], [1.2, 1.0, 0.1], [-0.6, 0.1, 0.25]])
slopes = st.lists(st.integers(-50, 50).map(float), min_size=4, max_size=4).filter(any)


def sample():
    return [*joint([1, 2, 3], COVARIANCE, 7), gs.normal(0, 0.5, dof=3)]


def propagated(coefficients, inputs):
    return combine([c * item.u for c, item in zip(coefficients, inputs)], map(loadings_of, inputs))


@given(slopes)
def test_u_dof_and_shares_against_the_matrix_form(c):
    inputs = sample()
    shared, alone = c[:3] @ COVARIANCE @ c[:3], (0.5 * c[3]) ** 2
    total = propagated(c, inputs)
    assert total.u == near(math.sqrt(shared + alone))
    assert total.dof == near((shared + alone) ** 2 / (shared**2 / 7 + alone**2 / 3))
    shares = [slope * x.u * correlation_with(total, loadings_of(x)) / total.u for slope, x in zip(c, inputs)]
    assert shares[:3] == near(list(c[:3] * (COVARIANCE @ c[:3]) / total.u**2), abs=1e-12)


def test_arrays_give_row_by_row_what_floats_give():
    twins = gs.correlate({"a": gs.normal(0, 1), "b": gs.normal(0, 1)}, {("a", "b"): 1})
    inputs = [*twins.values(), gs.normal(0, 1, dof=4), gs.normal(0, 1, dof=0.5)]
    rows = [[1, 2, 3, 4], [1, -1, 1e-12, 0], [1, -1, 0, 0], [0, 0, 0, 0], [1e200, 0, 1e200, 0], [0, 0, 0, 1e-200]]
    total = combine_rows(gather(np.array([*rows, [math.nan, 0, 0, 1]]).T, map(loadings_of, inputs)))
    expected = [math.sqrt(34), 1e-12, 0, 0, math.sqrt(2) * 1e200, 1e-200]
    assert list(total.u[:-1]) == near(expected)
    assert [propagated(row, inputs).u for row in rows] == near(expected)
    assert list(total.dof[:-1]) == near([propagated(row, inputs).dof for row in rows])
    assert list(total.dof[1:]) == [4, math.inf, math.inf, 16, 0.5, math.inf]
    assert math.isnan(total.u[-1])


def test_satterthwaite_on_the_example_of_gum_g41():
    assert effective_dof([0.25**2, 0.57**2, 0.82**2], [9, 4, 14]) == near(19.0, abs=0.05)
    assert effective_dof([0, 0], [3, 4]) == math.inf


def test_a_joint_sample_has_its_covariance_and_one_dof():
    a, b, c = joint([1, 2, 3], COVARIANCE, 7)
    assert gs.covariance([a, b, c]) == near(COVARIANCE)
    assert ((a - 2 * b + c).dof, a.type) == (7, "A")


def test_a_joint_sample_of_any_size_and_with_an_exact_member():
    a, b, c = joint([1, 2, 3], np.array([[1, 0.5, 0], [0.5, 1, 0], [0, 0, 0]]), scales=[1e-200, 1e200, 1])
    assert (a.u, b.u, c.distribution, a.type) == (1e-200, 1e200, "exact", "B")
    assert gs.correlation([a, b])[0, 1] == near(0.5)


def test_changed_copies_keep_their_correlation_and_leave_the_original():
    a = gs.normal(1, 0.1, dof=4, label="a")
    renamed, widened = revised(a, label="b"), with_u(a, 0.3)
    assert (a.label, renamed.label, widened.dof) == ("a", "b", 4)
    assert (widened - renamed).u == near(0.2)
