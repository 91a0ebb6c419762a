"""What a blank and a sample at the detection limit would give, beside the threshold and the result (ISO 11929-1)."""

import numpy as np
from matplotlib.axes import Axes
from scipy import special

from gumsym.decisions.detection.characteristic_limits import DetectionLimits
from gumsym.numerics import Array
from gumsym.phrases import phrase
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, caption, label, legend

_REACH = np.linspace(-3.5, 3.5, 201)  # standard deviations
_FURTHEST = 3  # times the width of the curves; a result beyond that would shrink them to lines
_HEIGHT_OF_RESULT = 1.1  # above the taller curve


def draw_detection(found: DetectionLimits, ax: Axes) -> None:
    threshold = found.threshold
    u_of_blank = threshold / -special.ndtri(found.alpha)
    x, density = _curve(0.0, u_of_blank, u_of_blank)
    ax.plot(x, density, color="dimgrey", linewidth=1, label=label(phrase("Results of a blank")))
    ax.fill_between(x, density, where=(x >= threshold).tolist(), color="0.8", linewidth=0)
    low, high = x[0], x[-1]
    if found.limit is not None:
        u_at_limit = (found.limit - threshold) / -special.ndtri(found.beta)
        x, density = _curve(found.limit, u_at_limit, u_of_blank)
        ax.plot(x, density, color=DARK, linewidth=1, label=label(phrase("Results at the detection limit")))
        ax.fill_between(x, density, where=(x <= threshold).tolist(), color=LIGHT, linewidth=0)
        ax.axvline(found.limit, color=DARK, linewidth=1, linestyle=":", label=label(phrase("Detection limit")))
        low, high = min(low, x[0]), max(high, x[-1])
    ax.axvline(threshold, color="black", linewidth=1, linestyle="--", label=label(phrase("Decision threshold")))
    _primary_result(found, low, high, ax)
    ax.set(xlabel=caption(found.name, found.unit), yticks=[], ylim=(0, None))
    ax.spines["left"].set_visible(False)
    legend(ax)


def _curve(centre: float, u: float, u_of_blank: float) -> tuple[Array, Array]:
    """A normal density, as a part of the peak of the blank's."""
    return centre + u * _REACH, u_of_blank / u * np.exp(-(_REACH**2) / 2)


def _primary_result(found: DetectionLimits, low: float, high: float, ax: Axes) -> None:
    result, room = found.quantity, (_FURTHEST - 1) * (high - low)
    if low - room <= result.value <= high + room:
        name = label(phrase("Primary result ± u"))
        ax.errorbar(result.value, _HEIGHT_OF_RESULT, xerr=result.u, fmt="o", color=ACCENT, ms=4, label=name)
        return
    edge, mark = (high, ">") if result.value > high else (low, "<")
    ax.plot(edge, _HEIGHT_OF_RESULT, mark, color=ACCENT, label=label(phrase("Primary result, off the scale")))
