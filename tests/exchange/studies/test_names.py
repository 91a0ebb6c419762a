"""Names as guides print them, in a study file."""

import pytest

import gumsym as gs


def test_a_greek_key_is_quoted(tmp_path):
    path = tmp_path / "study.toml"
    text = 'model = "y = 2*δt"\n[inputs.{}]\nkind = "normal"\nvalue = "1e-3"\nu = 1e-4'
    path.write_text(text.format("δt"), encoding="utf-8")
    with pytest.raises(gs.FormatError, match="letters beyond A to Z"):
        gs.read_study(path)
    path.write_text(text.format('"δt"'), encoding="utf-8")
    assert gs.read_study(path).evaluate().budgets["y"].value == 0.002
