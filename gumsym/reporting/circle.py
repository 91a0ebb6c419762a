"""Readings on the circle, with zero at the top and angles growing clockwise."""

import math
from typing import Any

import numpy as np

from gumsym.circular import Arc, Description, Johnson
from gumsym.circular.curves import curve_of
from gumsym.circular.estimators import METHODS, Request
from gumsym.circular.sample import Sample
from gumsym.display.rounding import figure, percent, spaced
from gumsym.reporting.palette import ACCENT, DARK, LIGHT, caption, legend
from gumsym.turns import wrap

_TURN = np.linspace(0, math.tau, 721)


def curve_behind(result: Arc | Description | Johnson) -> Johnson | None:
    if isinstance(result, Arc) and result._uses_curve:
        return curve_of(result._sample)
    return result if isinstance(result, Johnson) else None


def draw_circle(result: Arc | Description | Johnson, ax: Any) -> None:
    sample, polar = result._sample, ax.name == "polar"
    radian = sample.scale.radian

    def at(phase: Any, radius: Any) -> tuple[Any, Any]:
        phase, radius = np.broadcast_arrays(phase, radius)
        return (math.pi / 2 - phase, radius) if polar else (radius * np.sin(phase), radius * np.cos(phase))

    phases = (sample.angle() / radian + sample.deviations) % math.tau
    ax.plot(*at(_TURN, 1), color="0.6", linewidth=0.8)
    for phase in _TURN[:-1:180]:
        mark = figure(wrap(phase * radian, sample.scale.turn), 4) + spaced(sample.scale.unit)
        ax.plot(*at(phase, [0.97, 1.03]), color="0.6", linewidth=0.8)
        radius = 1.3 if math.sin(phase) ** 2 > 0.5 else 1.2
        ax.text(*at(phase, radius), caption(mark), ha="center", va="center", color="0.35")
    # The area of a petal goes with its count, so the radius is the root of the density.
    counts, edges = np.histogram(phases, 36 if len(sample) > 60 else 24, (0, math.tau))
    density = counts / len(sample) / edges[1]
    curve = curve_behind(result)
    fitted = curve.pdf(_TURN * radian) * radian if curve else np.zeros(1)
    scale = 0.88 / math.sqrt(max(density.max(), min(fitted.max(), 2 * density.max())))
    for number, petal in enumerate(np.flatnonzero(counts)):
        rim = np.linspace(edges[petal], edges[petal + 1], 8)
        outline = at([rim[0], *rim], [0, *[scale * math.sqrt(density[petal])] * 8])
        ax.fill(*outline, facecolor=LIGHT, edgecolor="white", linewidth=0.5, label=None if number else "Rose")
    if curve:
        outline = at(_TURN, np.minimum(scale * np.sqrt(fitted), 1))
        ax.plot(*outline, color=DARK, linewidth=1.2, label=f"Johnson {curve.family}")
    shown = phases[:: math.ceil(len(phases) / 2000)]
    ax.plot(*at(shown, 1), "o", color=DARK, markersize=3.5, alpha=0.6, label="Readings")
    name, centre, minus, plus, p = _direction(result, sample)
    ax.plot(*at(centre, [0, 1.08]), color=ACCENT, linewidth=1.5, label=name.capitalize())
    arc = at(centre + np.linspace(-minus, plus, 200), 1.08)
    ax.plot(*arc, color=ACCENT, linewidth=3.5, solid_capstyle="butt", label=f"{percent(p)} arc")
    ax.set(**({"ylim": (0, 1.4)} if polar else {"aspect": "equal", "xlim": (-1.5, 1.5), "ylim": (-1.3, 1.3)}))
    ax.set_axis_off()
    legend(ax)


def _direction(result: Arc | Description | Johnson, sample: Sample) -> tuple[str, float, float, float, float]:
    """The arc itself, or the mean with its default interval: in radians."""
    radian = sample.scale.radian
    if isinstance(result, Arc):
        return result.location, result.value / radian, result.minus / radian, result.plus / radian, result.p
    side = min(METHODS["mean"]["t"].estimate(Request(sample, "mean", 0.95, 0, None)).plus, math.pi)
    return "mean", sample.angle() / radian, side, side, 0.95
