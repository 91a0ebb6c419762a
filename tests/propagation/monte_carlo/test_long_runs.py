"""A complex run that is too long to keep its trials."""

import pytest
from matplotlib.figure import Figure

import gumsym as gs
from tests.support import near


@pytest.fixture(scope="module")
def checked():
    return gs.validate("y = 2*z", {"z": gs.complex_normal(1, 0.1)}, trials=5_000_001, rng=1)


def test_it_has_its_moments_and_no_k(checked):
    found = checked.simulation
    assert (found.samples, found.k, found.u) == (None, None, near((0.2, 0.2), 0.002))
    assert found.statement().endswith("j, r = 0.00")
    assert (checked.valid, "ellipse" in str(checked)) == (True, False)
    assert gs.plot(found, Figure().subplots()).get_legend_handles_labels()[1] == ["Standard uncertainty"]


def test_it_has_no_region(checked):
    found = checked.simulation
    with pytest.raises(gs.InputError, match="an ellipse needs the samples"):
        _ = found.ellipse
    with pytest.raises(gs.InputError, match="a region needs the samples"):
        gs.coverage_region({"a": found.real, "b": found.imag})
