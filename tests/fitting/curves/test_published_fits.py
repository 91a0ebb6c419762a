"""Against NIST's certified values and the examples of ISO/TS 28037."""

from decimal import Decimal

import numpy as np
import pytest

import gumsym as gs
from tests.fitting.curves import nist
from tests.support import near

SIX = [1, 2, 3, 4, 5, 6]
# Clause 10: the x values are sums of three standards, and each has an error of its own too.
_STANDARDS = np.array([[1, 0, 0], [0, 1, 0], [1, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1], [1, 1, 1]]) * [0.5, 1, 1]
ISO = {
    "6.3, equal weights": (
        {"x": SIX, "y": [3.3, 5.6, 7.1, 9.3, 10.7, 12.1]},
        {"y": 0.5},
        "1.867 1.757 0.465 0.120 -0.050 1.665",
    ),
    "6.3, unequal weights": (
        {"x": SIX, "y": [3.2, 4.3, 7.6, 8.6, 11.7, 12.8]},
        {"y": [0.5, 0.5, 0.5, 1, 1, 1]},
        "0.885 2.057 0.530 0.178 -0.082 4.131",
    ),
    "7.4": (
        {"x": [1.2, 1.9, 2.9, 4.0, 4.7, 5.9], "y": [3.4, 4.4, 7.2, 8.5, 10.8, 13.5]},
        {"x": 0.2, "y": [0.2, 0.2, 0.2, 0.4, 0.4, 0.4]},
        "0.5788 2.1597 0.4764 0.1355 -0.0577 2.743",
    ),
    "10": (
        {"x": [50.4, 99.0, 149.9, 200.4, 248.5, 299.7, 349.1], "y": [52.3, 97.8, 149.7, 200.1, 250.4, 300.9, 349.2]},
        {"x": _STANDARDS @ _STANDARDS.T + 0.25 * np.eye(7), "y": 1 + 4 * np.eye(7)},
        "0.3424 1.0012 2.0569 0.0090 -0.0129 1.772",
    ),
    "annex E": ({"x": SIX, "y": [3.014, 5.225, 7.004, 9.061, 11.201, 12.762]}, None, "1.172 1.964 0.159 0.041 -0.006"),
}


@pytest.mark.parametrize("name", nist.SETS)
def test_nist(name):
    score = nist.score(name)
    assert score.of_values >= (nist.MOST_NONLINEAR if score.starts else nist.MOST_LINEAR)
    assert score.of_u >= (2 if name == "Lanczos1" else nist.MOST_OF_U)


def test_all_of_nists_runs_are_made():
    starts = [nist.score(name).starts for name in nist.SETS]
    assert (sum(starts), starts.count(0)) == (54, 11)


@pytest.mark.parametrize("clause", ISO)
def test_iso_28037(clause):
    data, u, printed = ISO[clause]
    found = gs.fit("y = a + b*x", data, u=u)
    a, b = found.parameters.values()
    figures = a.value, b.value, a.u, b.u, gs.covariance([a, b])[0, 1], found.chi_squared
    assert [
        str(Decimal(ours).quantize(Decimal(text))) for ours, text in zip(figures, printed.split())
    ] == printed.split()


def test_pearsons_points_with_yorks_weights():
    """The estimates are those of Neri, Saitta and Chiofalo (1989)."""
    x, y = [0, 0.9, 1.8, 2.6, 3.3, 4.4, 5.2, 6.1, 6.5, 7.4], [5.9, 5.4, 4.4, 4.6, 3.5, 3.7, 2.8, 2.8, 2.4, 1.5]
    weights = {"x": [1000, 1000, 500, 800, 200, 80, 60, 20, 1.8, 1], "y": [1, 1.8, 4, 8, 20, 20, 70, 70, 100, 500]}
    found = gs.fit("y = a + b*x", {"x": x, "y": y}, u={name: np.power(w, -0.5) for name, w in weights.items()})
    assert [item.value for item in found.parameters.values()] == near([5.47991022, -0.480533407], 1e-8)
