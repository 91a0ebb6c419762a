"""SymPy's matrix expressions on complex entries, against NumPy."""

import numpy as np
import pytest
import sympy as sp

import gumsym as gs

A = sp.MatrixSymbol("A", 2, 3)
M = np.array([[1 + 1j, 2, -1j], [0.5j, 3 - 1j, 1]])


@pytest.mark.parametrize("values", [M, M.real + 1])
def test_an_adjoint_is_conjugated(values):
    factory = gs.complex_normal if values.dtype == complex else gs.normal
    entries = [[factory(value, 0.001) for value in row] for row in values.tolist()]
    for expression, expected in [(A * A.adjoint(), values @ values.conj().T), (A.conjugate(), values.conj())]:
        found = gs.budget({"P": expression}, {A: entries}, output="P")
        assert [entry.value for entry in found.ravel()] == pytest.approx(expected.ravel())
