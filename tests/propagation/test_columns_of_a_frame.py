"""What a DataFrame says of an input is not passed over in a sweep."""

import pytest

import gumsym as gs

pd = pytest.importorskip("pandas")
INPUTS = {"f": gs.normal(1, 0.01), "gain": gs.normal(3, 0.02)}


@pytest.mark.parametrize("index", [["f"], ["run", "f"]])
def test_an_index_that_is_named_as_an_input(index):
    frame = pd.DataFrame({"run": [1, 1], "f": [7.0, 8.0], "gain": [1.0, 2.0]}).set_index(index)
    found = gs.sweep("y = f*gain", INPUTS, frame)
    assert found.value == pytest.approx([7, 16])
    assert found.to_dataframe().index.equals(frame.index)


def test_a_column_comes_before_the_index():
    frame = pd.DataFrame({"f": [7.0, 8.0]}).set_index("f", drop=False)
    assert gs.sweep("y = f*gain", INPUTS, frame).value == pytest.approx([21, 24])


def test_whole_numbers_under_a_misspelt_name():
    with pytest.warns(gs.GumsymWarning, match="unused-input.*'gian'"):
        gs.sweep("y = f*gain", INPUTS, pd.DataFrame({"f": [1.0, 2.0], "gian": [2, 3]}))


def test_a_column_for_an_argument_with_a_default():
    frame = pd.DataFrame({"f": [1.0, 2.0], "gain": [2, 3]})
    with pytest.raises(gs.InputError, match="'gain', which is not an input"):
        gs.sweep(lambda f, gain=1: f * gain, {"f": INPUTS["f"]}, frame)
    assert gs.sweep(lambda f, gain=1: f * gain, {"f": INPUTS["f"], "gain": 1}, frame).value == pytest.approx([2, 6])


def test_a_row_of_a_frame_as_the_inputs():
    row = pd.DataFrame([INPUTS]).iloc[0]
    assert gs.budget("y = f*gain", row).u == pytest.approx(0.0013**0.5)
    assert gs.monte_carlo("y = f*gain", row, trials=5000, rng=1).value == pytest.approx(3, abs=0.01)
    assert gs.sweep("y = f*gain", row, {"f": [2]}).value == pytest.approx([6])
    assert gs.calibrate("y = f*gain", {1: row}).budgets[1].value == 3


@pytest.mark.parametrize("index", [pd.Index([1, 2], name="Gain"), pd.date_range("2026", periods=2, name="gain")])
def test_an_index_that_only_counts_or_dates_the_rows(index):
    found = gs.sweep("y = f*gain", INPUTS, pd.DataFrame({"f": [1.0, 2.0]}, index=index))
    assert found.value == pytest.approx([3, 6])
