"""`from_samples` heeds what the heading of its column says."""

import pytest

import gumsym as gs


def test_a_name_that_speaks_against_the_stated_unit(tmp_path):
    path = tmp_path / "draws.csv"
    path.write_text("U_mV\n1.2\n1.4\n1.3\n")
    with pytest.warns(gs.GumsymWarning, match="U_mV"):
        found = gs.from_samples(gs.read_table(path)["U_mV"], unit="V")
    assert len(found.notices) == 1
