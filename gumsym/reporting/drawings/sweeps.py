"""The expanded uncertainty along a sweep."""

import math

import numpy as np
from matplotlib.axes import Axes

from gumsym.phrases import phrase
from gumsym.propagation.sweeps.result import Sweep, input_units
from gumsym.reporting.drawings.palette import DARK, caption

_MOST_DRAWN = 5000  # more add nothing to the picture, and make its file large
_MOST_MARKED = 40  # more marks would run together


def draw_sweep(sweep: Sweep, ax: Axes) -> None:
    """Against the first input that varies; as a curve if no other does."""
    varied = [name for name, values in sweep.values.items() if len(np.unique(values)) > 1]
    if varied:
        x, x_label = sweep.values[varied[0]].ravel(), caption(varied[0], input_units(sweep)[varied[0]])
    else:
        x, x_label = np.arange(1.0, len(sweep) + 1), caption(phrase("Row"))
    drawn = np.argsort(x)[:: math.ceil(len(x) / _MOST_DRAWN)]
    curve = "o-" if len(x) < _MOST_MARKED else "-"
    ax.plot(x[drawn], sweep.U.ravel()[drawn], curve if len(varied) == 1 else ".", color=DARK, markersize=4)
    ax.set(xlabel=x_label, ylabel=caption(phrase("U of {name}", name=sweep.name), sweep.unit))
    ax.set_ylim(bottom=0)
