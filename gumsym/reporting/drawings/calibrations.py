"""The errors of a calibration with their expanded uncertainties, inside the tolerance."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from gumsym.decisions.calibration.parts import lines_of
from gumsym.decisions.calibration.point_lines import PointLine
from gumsym.decisions.calibration.result import Calibration
from gumsym.errors import UnitError
from gumsym.numerics import Array
from gumsym.phrases import phrase, term
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, caption, label
from gumsym.units import convert

# Where the widest tolerance is more than so many times the narrowest, the narrow ones would shrink to a line.
_WIDEST_RANGE = 10
# Points stand at their reference values if the closest two have at least this part of an even spacing.
_LEAST_SPACING = 0.25
_MOST_TICKS = 12
_LEGEND_CHARACTERS = 55  # that fit in one row, beside their marks
_LEVEL_CHARACTERS = 70  # of labels that fit side by side; more are slanted
_LONGEST_TICK = 16  # characters
_MOST_IN_FULL_SIZE = 50  # more points get smaller marks

# Shapes differ as well as colours, for print in black and white.
_MARKS = {
    None: ("o", DARK, DARK),
    "pass": ("o", DARK, DARK),
    "conditional pass": ("o", DARK, "white"),
    "conditional fail": ("s", ACCENT, "white"),
    "fail": ("s", ACCENT, ACCENT),
}


class _Heights(NamedTuple):
    """For each point. A limit that it lacks is infinite, and both are NaN where it has no tolerance."""

    value: Array
    U: Array
    low: Array
    high: Array
    threshold: Array  # of detection; NaN where none was asked for


def draw_calibration(calibration: Calibration, ax: Axes) -> None:
    lines = lines_of(calibration)
    detections = calibration.detections
    thresholds = [detections[point].threshold if point in detections else math.nan for point in calibration.inputs]
    heights, axis_label = _on_one_scale(lines, thresholds, f"{calibration.name} ± U")
    ax.set_ylabel(axis_label)
    x = _places(lines, ax)
    _points(lines, x, heights, ax)
    if detections:
        ax.plot(x, heights.threshold, "k_", markersize=14, label=label(phrase("Decision threshold")))
    _tolerance(x, heights, ax)
    _legend_above(ax)


def _legend_above(ax: Axes) -> None:
    """Which leaves the whole width to the points."""
    _, names = ax.get_legend_handles_labels()
    columns = len(names) if sum(map(len, names)) <= _LEGEND_CHARACTERS else math.ceil(len(names) / 2)
    ax.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=columns, frameon=False, borderaxespad=0, columnspacing=1)


def _on_one_scale(lines: Sequence[PointLine], thresholds: Sequence[float], name: str) -> tuple[_Heights, str]:
    """With the label of their axis."""
    own = _Heights(*np.array([(*_figures(line), threshold) for line, threshold in zip(lines, thresholds)]).T)
    widths, unit = own.high - own.low, lines[0].unit
    in_percent = caption(phrase("{name}, % of the tolerance", name=name))
    all_bounded = np.all(np.isfinite(widths) & (widths > 0))
    try:
        factors = np.array([convert(1.0, line.unit, unit, difference=True) for line in lines])
    except UnitError:  # such as the volts and the ohms of one multimeter
        if all_bounded:
            return _relative(own), in_percent
        return _scaled(own, 1 / np.where(own.U > 0, own.U, np.nan)), caption(phrase("{name}, in units of U", name=name))
    if all_bounded and (factors * widths).max() > _WIDEST_RANGE * (factors * widths).min():
        return _relative(own), in_percent
    return _scaled(own, factors), caption(name, unit)


def _figures(line: PointLine) -> tuple[float, float, float, float]:
    low, high = line.tolerance or (math.nan, math.nan)
    return line.value, line.U, -math.inf if low is None else low, math.inf if high is None else high


def _scaled(heights: _Heights, factors: Array) -> _Heights:
    return _Heights(*(figure * factors for figure in heights))


def _relative(heights: _Heights) -> _Heights:
    """With the limits at -100 and 100."""
    middle, percent = (heights.high + heights.low) / 2, (heights.high - heights.low) / 200
    return _Heights(*((figure - middle) / percent for figure in heights))._replace(U=heights.U / percent)


def _places(lines: Sequence[PointLine], ax: Axes) -> Array:
    """The reference values where they keep the points apart, and else the order of the table."""
    references = np.array([math.nan if line.reference is None else line.reference for line in lines])
    gaps = np.diff(np.sort(references))
    in_one_unit = len({line.reading_unit for line in lines}) == 1
    if in_one_unit and len(gaps) and gaps.min() > _LEAST_SPACING * gaps.mean():
        ax.set_xlabel(caption(phrase("Reference"), lines[0].reading_unit))
        return references
    marked = range(0, len(lines), math.ceil(len(lines) / _MOST_TICKS))
    names = [label(lines[place].label)[:_LONGEST_TICK] for place in marked]
    if len(names) * max(map(len, names)) > _LEVEL_CHARACTERS:
        ax.set_xticks(marked, names, rotation=30, horizontalalignment="right", rotation_mode="anchor")
    else:
        ax.set_xticks(marked, names)
    ax.set_xlabel(label(phrase("Point")))
    return np.arange(float(len(lines)))


def _points(lines: Sequence[PointLine], x: Array, heights: _Heights, ax: Axes) -> None:
    size = 1.0 if len(lines) <= _MOST_IN_FULL_SIZE else 0.5
    for verdict, (shape, colour, fill) in _MARKS.items():
        chosen = np.array([line.verdict == verdict for line in lines])
        if chosen.any():
            ax.errorbar(
                x[chosen],
                heights.value[chosen],
                heights.U[chosen],
                fmt=shape,
                color=colour,
                markerfacecolor=fill,
                markersize=4 * size,
                markeredgewidth=size,
                elinewidth=size,
                capsize=2.5 * size,
                label=label(term(verdict) if verdict else phrase("Result")),
            )


def _tolerance(x: Array, heights: _Heights, ax: Axes) -> None:
    """As steps, since nothing is known of the tolerance between two points."""
    limits = np.concatenate([heights.low, heights.high])
    if not np.isfinite(limits).any():
        return
    order = np.argsort(x)
    places = x[order]
    margin = np.diff(places).mean() / 2 if len(places) > 1 else 0.5
    edges = np.concatenate([[places[0] - margin], (places[1:] + places[:-1]) / 2, [places[-1] + margin]])
    shown = np.concatenate([limits, heights.value - heights.U, heights.value + heights.U, heights.threshold])
    shown = shown[np.isfinite(shown)]
    room = 0.08 * (np.ptp(shown) or 1.0)
    bottom, top = shown.min() - room, shown.max() + room
    low, high = (np.repeat(np.clip(limit[order], bottom, top), 2) for limit in (heights.low, heights.high))
    corners = np.repeat(edges, 2)[1:-1]
    ax.fill_between(corners, low, high, color=LIGHT, alpha=0.5, linewidth=0, label=label(phrase("Tolerance")))
    if bottom < 0 < top:
        ax.axhline(0, color="0.6", linewidth=0.6, zorder=1)
    ax.set(xlim=(edges[0], edges[-1]), ylim=(bottom, top))
