"""A fitted curve in its band, over its residuals."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from gumsym.fitting.curves.result import Fit, curve_of, uncertainties_of
from gumsym.numerics import Array
from gumsym.phrases import phrase
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, PLOT_LANGUAGE, caption, label, legend
from gumsym.reporting.drawings.ticks import mark_decimals
from gumsym.units import difference_unit

_STEPS = 400  # along the curve
_MOST_WITH_BARS = 200  # points; more are drawn as dots, in a bitmap that keeps the file small
_LOWER_PART = 0.4  # of the height, for the residuals


class _Trace(NamedTuple):
    """Where the points stand across the plot, and the curve with its U along it."""

    name: str
    places: Array
    along: Array
    curve: Array
    U: Array


def draw_fit(fit: Fit, ax: Axes) -> None:
    """The band is seldom wide enough to see beside the curve, so it stands about the residuals too."""
    curve, trace, lower = curve_of(fit), _trace(fit), _split_off(ax)
    equation, columns = curve.equation, list(curve.columns.values())
    left = equation.left(columns)
    slopes = equation.column_slopes(columns, curve.values)
    stated = uncertainties_of(fit)
    parts = [slope * stated[name] for name, slope in zip(curve.columns, slopes.T) if name in stated]
    u = np.hypot.reduce(np.abs(parts)) if parts else None

    for panel, middle, heights in ((ax, trace.curve, left), (lower, np.zeros_like(trace.curve), fit.residuals)):
        low, high = middle - trace.U, middle + trace.U
        panel.fill_between(trace.along, low, high, color=LIGHT, linewidth=0, label=label(phrase("95 % band")))
        panel.plot(trace.along, middle, color=DARK, linewidth=1.2, label=label(phrase("Curve")))
        _draw_points(panel, trace.places, heights, u)
    ax.set_ylabel(caption(equation.left_text, equation.left_unit))
    ax.tick_params(labelbottom=False)
    lower.set(xlabel=trace.name, ylabel=caption(phrase("Residual"), difference_unit(equation.left_unit)))
    if not curve.varying:
        lower.xaxis.set_major_locator(MaxNLocator(integer=True))
    lower.spines[["top", "right"]].set_visible(False)
    mark_decimals(lower, PLOT_LANGUAGE.get().decimal)
    legend(ax)


def _trace(fit: Fit) -> _Trace:
    """Against the predictor; with several, against the curve's own values; with none, in the order of the points."""
    curve = curve_of(fit)
    equation, predictors = curve.equation, [curve.columns[name] for name in curve.varying]
    if len(predictors) == 1:
        (name,), (places,) = curve.varying, predictors
        crowded = np.quantile(places, np.linspace(0, 1, _STEPS))
        along = np.union1d(np.linspace(places.min(), places.max(), _STEPS), crowded)
        return _Trace(caption(name, equation.units[name]), places, along, *curve.band([along], len(along)))
    fitted, U = curve.band(predictors, fit.n)
    places = fitted if predictors else np.arange(1.0, fit.n + 1)
    name = caption(phrase("Curve"), equation.left_unit) if predictors else caption(phrase("Point"))
    order = np.argsort(places)[np.unique(np.linspace(0, fit.n - 1, _STEPS).astype(int))]
    return _Trace(name, places, places[order], fitted[order], U[order])


def _draw_points(ax: Axes, x: Array, y: Array, u: Array | None) -> None:
    if len(x) > _MOST_WITH_BARS:
        ax.plot(x, y, ".", color=ACCENT, markersize=1.5, zorder=0.5, rasterized=True, label=label(phrase("Readings")))
    else:
        name = phrase("Readings") if u is None else phrase("Readings ± u")
        ax.errorbar(x, y, u, fmt="o", color=ACCENT, markersize=3.5, elinewidth=0.8, label=label(name))


def _split_off(ax: Axes) -> Axes:
    """A second panel, in the lower part of the room that the first had."""
    figure, cell = ax.figure, ax.get_subplotspec()
    assert figure is not None
    if cell is None:
        left, bottom, width, height = ax.get_position().bounds
        ax.set_position((left, bottom + _LOWER_PART * height, width, (1 - _LOWER_PART) * height))
        return figure.add_axes((left, bottom, width, 0.9 * _LOWER_PART * height), sharex=ax)
    rows = cell.subgridspec(2, 1, height_ratios=[1 - _LOWER_PART, _LOWER_PART])
    ax.set_subplotspec(rows[0])
    return figure.add_subplot(rows[1], sharex=ax)
