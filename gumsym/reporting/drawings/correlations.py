"""The pictures of readings that are correlated in time."""

from typing import TYPE_CHECKING

import numpy as np

from gumsym.phrases import phrase
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, caption, label, legend
from gumsym.series import AllanDeviations, Autocorrelation
from gumsym.series.stability import TITLES

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Lags are shown to three times that at which r first reaches 0, so that its fall and the noise beyond both show.
_BEYOND_THE_FALL, _FEWEST_LAGS = 3, 20
_MOST_STEMS = 100  # more would run together, and are drawn as a line


def draw_autocorrelation(result: Autocorrelation, ax: "Axes") -> None:
    fall = int(np.argmax(result.r <= 0))
    r = result.r[: max(_BEYOND_THE_FALL * fall, _FEWEST_LAGS) + 1]
    lags = np.arange(len(r))
    ax.axhspan(-result.limit, result.limit, color=LIGHT, linewidth=0, label=label(phrase("95 %, if independent")))
    ax.axhline(0, color=DARK, linewidth=0.6)
    stems = len(r) <= _MOST_STEMS
    if stems:
        ax.vlines(lags, 0, r, color=DARK, linewidth=1)
    ax.plot(lags, r, "o" if stems else "-", color=DARK, markersize=3, label="r")
    ax.locator_params("x", integer=True)
    ax.set(xlabel=caption(phrase("Lag")), ylabel=caption(phrase("Autocorrelation")))
    legend(ax)


def draw_allan(result: AllanDeviations, ax: "Axes") -> None:
    """Beside the slope of -½ that independent readings would have."""
    order = np.argsort(result.factors)
    factors, deviations = np.array(result.factors)[order], result.deviations[order]
    independent = deviations[0] * np.sqrt(factors[0] / factors)
    ax.plot(factors, deviations, "o-", color=DARK, markersize=4, label=label(phrase("Readings")))
    ax.plot(factors, independent, "--", color=ACCENT, linewidth=1, label=label(phrase("If independent")))
    ax.set(xscale="log", yscale="log" if deviations.all() else "linear")
    ax.set(xlabel=caption(phrase("Readings averaged")), ylabel=caption(TITLES[result.kind], result.unit))
    legend(ax)
