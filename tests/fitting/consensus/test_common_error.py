"""An error that all the results share passes into the consensus value as it is."""

import math

import pytest

import gumsym as gs


@pytest.mark.parametrize("method", ["paule-mandel", "dersimonian-laird", "weighted-mean"])
@pytest.mark.usefixtures("quiet")
def test_it_is_not_widened_by_their_scatter(method):
    results = [gs.normal(x, u) for x, u in [(100, 0.5), (100.2, 0.5), (106, 2), (95, 1.8)]]
    standard = gs.normal(0, 3)
    alone, shared = (gs.consensus(each, method=method) for each in (results, [x + standard for x in results]))
    assert shared.quantity.u == pytest.approx(math.hypot(alone.quantity.u, 3))
