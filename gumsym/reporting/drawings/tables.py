"""A table between its points, in its band."""

import numpy as np
from matplotlib.axes import Axes

from gumsym.fitting.interpolation import Interpolation, band_of
from gumsym.phrases import phrase
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, caption, label, legend

_STEPS = 200


def draw_table(table: Interpolation, ax: Axes) -> None:
    x = np.union1d(np.linspace(table.x[0], table.x[-1], _STEPS), table.x)
    y, u = band_of(table, x)
    if u.any():
        ax.fill_between(x, y - u, y + u, color=LIGHT, linewidth=0, label=label(phrase("Standard uncertainty")))
    ax.plot(x, y, color=DARK, label=label(phrase("Interpolation")))
    ax.plot(table.x, [point.value for point in table.y], "o", color=ACCENT, markersize=4, label=label(phrase("Points")))
    ax.set(xlabel=caption("x", table.x_unit), ylabel=caption("y", table.y_unit))
    legend(ax)
