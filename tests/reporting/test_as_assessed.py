"""What a reader of the printed page needs, beside the right figures."""

import sys
from itertools import pairwise

import openpyxl
import pytest
from matplotlib.figure import Figure

import gumsym as gs
from gumsym.cli.app import main
from gumsym.reporting.plots import size_for
from tests.reporting.specimens import voltmeter


def test_long_names_leave_room_for_the_plot_of_a_comparison_and_its_values_stand_in_full():
    names = ["PTB", "NATIONAL SCIENTIFIC CENTRE INSTITUTE OF METROLOGY", "NIST"]
    found = gs.consensus({name: gs.normal(100.0001 + 1e-5 * n, 3e-5, unit="g") for n, name in enumerate(names)})
    figure = Figure(size_for(found), layout="constrained")
    ax = gs.plot(found, figure.add_subplot())
    figure.draw_without_rendering()
    assert ax.get_position().height * figure.get_figheight() > 2.5
    assert all(abs(float(tick.get_text()) - 100) < 0.001 for tick in ax.get_yticklabels())


@pytest.mark.parametrize(("unit", "is_said"), [("ppm", True), ("mV", False)])
def test_a_relative_uncertainty_says_of_what_it_is_a_part(text_of, unit, is_said):
    assert ("is a part of the reference value" in text_of(voltmeter(u_unit=unit))) == is_said


@pytest.mark.parametrize("format", ["text", "markdown"])
@pytest.mark.parametrize(
    ("words", "heading"),
    [(["compare", "t.csv"], "'m, g' and 'u, mg'"), (["fit", "t.csv", "m = a", "--u", "m=u"], "'m, g' and 'u, mg'")],
)
def test_the_columns_that_were_used_are_named(tmp_path, monkeypatch, capsys, words, heading, format):
    (tmp_path / "t.csv").write_text("lab;m, g;u, mg\nA;1,0001;0,2\nB;1,0003;0,2\nC;1,0002;0,3\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "argv", ["gumsym", *words, "--format", format])
    with pytest.raises(SystemExit):
        main()
    assert f"From t.csv, columns {heading}." in capsys.readouterr().out


def test_values_across_a_plot_stand_in_full_and_apart():
    found = gs.monte_carlo("y = x", {"x": gs.normal(10_000_000.0123, 0.0002)}, trials=2000, rng=1)
    figure = Figure(size_for(found), layout="constrained")
    ax = gs.plot(found, figure.add_subplot(), language="uk")
    figure.draw_without_rendering()
    boxes = [tick.get_window_extent() for tick in ax.get_xticklabels()]
    assert not any(left.overlaps(right) for left, right in pairwise(boxes))
    assert "+" not in ax.xaxis.get_offset_text().get_text()


def test_a_sheet_shows_numbers_as_they_are_printed_and_wraps_its_paragraphs(written):
    x, s = gs.normal(1012.34, 17.3, unit="V"), gs.constant(1000, unit="V")
    found = gs.calibrate("E = x - s", {"a": {"x": x, "s": s}}, k=2, tolerance=100)
    cells = [cell for row in openpyxl.load_workbook(written(found, "xlsx"))["Report"].rows for cell in row]
    pictures = {
        round(cell.value, 6): cell.number_format for cell in reversed(cells) if cell.data_type == "n" and cell.value
    }
    assert (pictures[34.6], pictures[1012.34], pictures[100]) == ("0", "0", '"±"0')
    assert next(cell for cell in cells if "The expanded uncertainty" in str(cell.value)).alignment.wrap_text
