import numpy as np
import pytest
from matplotlib.figure import Figure

import gumsym as gs
from gumsym.reporting import plots
from tests.reporting.specimens import specimen, voltmeter
from tests.support import near


def drawn(result, **options):
    ax = Figure().add_subplot()
    assert gs.plot(result, ax=ax, **options) is ax
    return ax


def test_every_row_of_the_table_names_functions():
    names = [name for row in plots.DRAWINGS.values() for name in row if isinstance(name, str)]
    assert all(callable(plots.function_of(name)) for name in names)


def test_shares_are_ranked():
    shares = sorted((100 * row.share for row in specimen("budget").rows), key=abs, reverse=True)
    assert [bar.get_width() for bar in drawn(specimen("budget")).patches] == near(shares)


def test_small_shares_are_gathered():
    inputs = {f"x{n}": gs.normal(1, 0.1) for n in range(20)}
    ax = drawn(gs.budget(f"y = {'+'.join(inputs)}", inputs))
    assert (ax.get_yticklabels()[-1].get_text(), ax.patches[-1].get_width()) == ("6 others", near(30))


def test_a_histogram_has_the_area_one():
    assert sum(bar.get_width() * bar.get_height() for bar in drawn(specimen("series")).patches) == near(1)


def test_a_sweep_shows_U():
    assert list(drawn(specimen("sweep")).lines[0].get_ydata()[1:]) == near([0.0196, 0.0049], 1e-3)


def test_an_arc_lies_across_north():
    x, y = drawn(specimen("arc")).lines[-1].get_data()
    assert np.degrees(np.arctan2(x, y))[[0, -1]] == near([-2.906, 2.906], 1e-3)


def bars(ax):
    """By the label: the place, the lower end and the upper end of each bar."""
    return {
        group.get_label(): [(x, low, high) for (x, low), (_, high) in group.lines[2][0].get_segments()]
        for group in ax.containers
    }


def test_errors_stand_at_their_reference_values_with_U_and_by_verdict():
    ax = drawn(voltmeter())
    assert bars(ax) == {
        "pass": [near((1, -0.001, 0.003))],
        "conditional pass": [near((2, -0.011, -0.007))],
        "conditional fail": [near((3, 0.0085, 0.0125))],
        "fail": [near((4, 0.018, 0.022))],
    }
    band = ax.collections[-1].get_paths()[0].vertices[:, 1]
    assert (band.min(), band.max(), ax.get_ylabel()) == (near(-0.01), near(0.01), "E ± U, V")


def test_tolerances_of_different_sizes_are_drawn_as_one():
    ax = drawn(voltmeter((0.005, 0.5), {"#1": 0.01, "#2": (-1, 3)}))
    assert ax.get_ylabel() == "E ± U, % of the tolerance"
    assert bars(ax)["pass"] == [near((1, 30, 70)), near((2, -25.1, -24.9))]


def test_a_limit_on_one_side_fills_the_plot_on_the_other():
    ax = drawn(voltmeter((0.001, 0.002), (None, 0.01)))
    band = ax.collections[-1].get_paths()[0].vertices[:, 1]
    assert (band.min(), band.max()) == near((ax.get_ylim()[0], 0.01))


def test_repeated_points_stand_in_the_order_of_the_table():
    points = {way: {"x": gs.normal(5.01, 0.01), "s": gs.constant(5)} for way in ("up", "$down$")}
    ax = drawn(gs.calibrate("E = x - s", points))
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["up", r"\$down\$"]
    assert list(bars(ax)) == ["Result"]


@pytest.mark.parametrize(
    ("tolerance", "axis", "ends"),
    [({"V": 0.5, "Ω": 0.5}, "% of the tolerance", (20, 100)), (None, "in units of U", (0.5, 2.5))],
)
def test_points_in_unlike_units_share_a_scale(tolerance, axis, ends):
    points = {unit: {"x": gs.normal(5.3, 0.1, unit=unit), "s": gs.constant(5, unit=unit)} for unit in ("V", "Ω")}
    ax = drawn(gs.calibrate("E = x - s", points, k=2, tolerance=tolerance))
    assert ax.get_ylabel() == f"E ± U, {axis}"
    assert next(iter(bars(ax).values())) == [near((0, *ends)), near((1, *ends))]


def test_what_has_no_plot():
    with pytest.raises(gs.InputError, match="no plot of 3"):
        gs.plot(3)
