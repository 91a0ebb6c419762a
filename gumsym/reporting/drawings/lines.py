"""A calibration line in its band."""

import numpy as np
from matplotlib.axes import Axes

from gumsym.fitting.lines import Line, band_of, points_of
from gumsym.phrases import phrase
from gumsym.quantities.coverage import USUAL_P, t_factor
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, caption, label, legend


def draw_line(line: Line, ax: Axes) -> None:
    points = points_of(line)
    x = np.linspace(points.x.min(), points.x.max(), 100)
    y, u = band_of(line, x)
    U = t_factor(USUAL_P, line.slope.dof) * u
    ax.fill_between(x, y - U, y + U, color=LIGHT, linewidth=0, label=label(phrase("95 % band")))
    ax.plot(x, y, color=DARK, label=label(phrase("Line")))
    ax.errorbar(points.x, points.y, points.u_y, fmt="o", color=ACCENT, markersize=4, label=label(phrase("Readings")))
    ax.set(xlabel=caption("x", points.x_unit), ylabel=caption("y", points.y_unit))
    legend(ax)
