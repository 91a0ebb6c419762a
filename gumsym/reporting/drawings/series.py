"""A series of readings: its histogram and law, or the readings themselves."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from gumsym.display.sexagesimal import as_dms
from gumsym.phrases import Numeral, phrase, term, translated
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, PLOT_LANGUAGE, caption, label, legend
from gumsym.series import Analysis, Histogram
from gumsym.series.analysis_result import read_as_dms, readings_of


def draw_histogram(histogram: Histogram, ax: Axes) -> None:
    widths, name = np.diff(histogram.edges), label(phrase("Histogram"))
    ax.bar(histogram.midpoints, histogram.density, widths, color=LIGHT, edgecolor="white", label=name)
    ax.locator_params("x", nbins=5)  # readings have many digits
    ax.plot(*histogram.polygon, "o-", color=DARK, markersize=3, linewidth=1, label=label(phrase("Polygon")))
    ax.set(xlabel=caption(phrase("Reading"), histogram.unit), ylabel=label(phrase("Probability density")))
    legend(ax)


def draw_analysis(analysis: Analysis, ax: Axes) -> None:
    if analysis.histogram is None:  # too few for classes
        _draw_readings(analysis, ax)
        return
    draw_histogram(analysis.histogram, ax)
    _mark_as_read(analysis, ax.xaxis)
    law = analysis.identification.law if analysis.identification else None
    if law:
        corners, _ = analysis.histogram.polygon
        x = np.linspace(corners[0], corners[-1], 400)
        density = np.minimum(law.pdf(x), 2 * analysis.histogram.density.max())  # the arcsine law has poles
        ax.plot(x, density, color=ACCENT, label=label(phrase("Law: {law}", law=term(law.name))))
        legend(ax)


def _draw_readings(analysis: Analysis, ax: Axes) -> None:
    readings = readings_of(analysis)
    ax.plot(np.arange(len(readings)) + 1, readings, "o", color=DARK)
    ax.axhline(analysis.mean, color=ACCENT)
    ax.locator_params("x", integer=True)
    ax.set(xlabel=label(phrase("Reading no.")), ylabel=caption(phrase("Reading"), analysis.unit))
    _mark_as_read(analysis, ax.yaxis)


def _mark_as_read(analysis: Analysis, axis: Axis) -> None:
    """Angles that were read in degrees, minutes and seconds keep them on their axis."""
    if read_as_dms(analysis):
        language = PLOT_LANGUAGE.get()  # which is reset by the time that the ticks are written
        axis.set_major_formatter(lambda degrees, _: translated(Numeral(as_dms(degrees)), language))
        axis.set_label_text(label(phrase("Reading")))
