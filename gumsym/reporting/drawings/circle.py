"""Readings on the circle, with zero at the top and angles growing clockwise; or their deviations, if they are close."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from gumsym.circular import Arc, Johnson
from gumsym.circular.parts import CircularResult, curve_behind, sample_of
from gumsym.circular.sample import AngleSample
from gumsym.display.rounding import figure, percent
from gumsym.numerics import Array
from gumsym.phrases import amount, phrase
from gumsym.quantities.coverage import USUAL_P, t_factor
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, caption, label, legend
from gumsym.turns import wrap
from gumsym.units import is_degrees

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_TURN = np.linspace(0, math.tau, 721)
_DOT = math.radians(2)  # the width of one reading's mark on the circle; readings that span less would be one dot
_FEWEST_FOR_NARROW_PETALS = 61  # readings; fewer fill 24 petals better than 36
_MOST_DOTS = 2000
_GREY, _DARK_GREY = "0.6", "0.35"
_LOCATIONS = {"mean": phrase("Mean"), "median": phrase("Median"), "mode": phrase("Mode")}

# Radii, where the circle has 1.
_LONGEST_PETAL, _ARC, _TICK = 0.88, 1.08, 0.03
_LABEL_ABOVE, _LABEL_BESIDE = 1.2, 1.3  # a label is wider than it is high


class _Direction(NamedTuple):
    """An estimate and its arc, in radians of phase about the mean direction."""

    location: str
    centre: float
    minus: float
    plus: float
    p: float


def shows_deviations(result: CircularResult) -> bool:
    """Whether the picture is of deviations, and not of the circle."""
    return bool(np.ptp(sample_of(result).deviations) < _DOT)


def height_of_angles(result: CircularResult) -> float:
    """In inches: a circle needs more than a plot of deviations."""
    return 3.2 if shows_deviations(result) else 4.4


def draw_circle(result: CircularResult, ax: "Axes") -> None:
    sample, direction = sample_of(result), _direction(result)
    if shows_deviations(result) and ax.name != "polar":
        _draw_deviations(sample, direction, ax)
    else:
        _draw_dial(sample, ax)
        _draw_rose(sample, curve_behind(result), ax)
        _draw_arc(sample, direction, ax)
    legend(ax)


def _direction(result: CircularResult) -> _Direction:
    """The arc itself, or the mean with its default interval."""
    sample = sample_of(result)
    if not isinstance(result, Arc):
        side = min(t_factor(USUAL_P, sample.scatter.dof) * sample.u, math.pi)
        return _Direction("mean", 0.0, side, side, USUAL_P)
    radian = sample.scale.radian
    centre = math.remainder((result.value - sample.angle()) / radian, math.tau)
    return _Direction(result.location, centre, result.minus / radian, result.plus / radian, result.p)


def _thinned(sample: AngleSample) -> slice:
    return slice(None, None, math.ceil(len(sample) / _MOST_DOTS))


def _draw_deviations(sample: AngleSample, direction: _Direction, ax: "Axes") -> None:
    """In the order of the readings, where a drift or a blunder shows too."""
    per_radian, unit = _small_unit(sample)
    deviations = (sample.deviations - direction.centre) * per_radian
    numbers = np.arange(len(sample)) + 1
    band = label(phrase("{p} arc", p=percent(direction.p)))
    ax.axhspan(-direction.minus * per_radian, direction.plus * per_radian, color=LIGHT, linewidth=0, label=band)
    ax.axhline(0, color=ACCENT, linewidth=1.5, label=label(_LOCATIONS[direction.location]))
    shown = _thinned(sample)
    ax.plot(numbers[shown], deviations[shown], "o", color=DARK, markersize=4, label=label(phrase("Readings")))
    ax.locator_params("x", integer=True)
    half_width = (direction.minus + direction.plus) / 2 * sample.scale.radian
    centre = sample.notation.value(sample.angle(direction.centre), half_width)
    ax.set_xlabel(caption(phrase("Reading no.")))
    ax.set_ylabel(caption(phrase("Deviation from {centre}", centre=centre), unit))


def _small_unit(sample: AngleSample) -> tuple[float, str | None]:
    """How many of the unit for deviations make a radian of phase. Degrees give way to minutes or seconds of arc."""
    radian, unit = sample.scale.radian, sample.scale.unit
    if not is_degrees(unit):
        return radian, unit
    farthest = float(np.abs(sample.deviations).max()) * radian
    # Up to two of the next larger unit, the smaller one still gives round marks on the axis.
    if farthest < 2 / 60:
        return 3600 * radian, "arcsec"
    return (60 * radian, "arcmin") if farthest < 2 and sample.notation.dms else (radian, unit)


def _points(ax: "Axes", phase: float | Array, radius: float | Array) -> tuple[Array, Array]:
    phases, radii = np.broadcast_arrays(np.asarray(phase, float), np.asarray(radius, float))
    if ax.name == "polar":
        return math.pi / 2 - phases, radii
    return radii * np.sin(phases), radii * np.cos(phases)


def _draw_dial(sample: AngleSample, ax: "Axes") -> None:
    ax.plot(*_points(ax, _TURN, 1), color=_GREY, linewidth=0.8)
    for quarter in range(4):
        phase = quarter * math.pi / 2
        mark = amount(figure(wrap(phase * sample.scale.radian, sample.scale.turn), 4), sample.scale.unit)
        ax.plot(*_points(ax, phase, np.array([1 - _TICK, 1 + _TICK])), color=_GREY, linewidth=0.8)
        x, y = _points(ax, phase, _LABEL_BESIDE if quarter % 2 else _LABEL_ABOVE)
        ax.text(float(x), float(y), caption(mark), ha="center", va="center", color=_DARK_GREY)
    if ax.name == "polar":
        ax.set_ylim(0, 1.4)
    else:
        ax.set(aspect="equal", xlim=(-1.5, 1.5), ylim=(-1.3, 1.3))
    ax.set_axis_off()


def _draw_rose(sample: AngleSample, curve: Johnson | None, ax: "Axes") -> None:
    """The area of a petal goes with its count or weight, so the radius is the root of the density."""
    radian = sample.scale.radian
    phases = (sample.angle() / radian + sample.deviations) % math.tau
    petals = 36 if len(sample) >= _FEWEST_FOR_NARROW_PETALS else 24
    density, edges = np.histogram(phases, petals, (0, math.tau), density=True, weights=sample.weights)
    fitted = curve.pdf(_TURN * radian) * radian if curve else np.zeros(1)
    highest = max(density.max(), min(fitted.max(), 2 * density.max()))  # a sharp peak is cut off at the circle
    scale = _LONGEST_PETAL / math.sqrt(highest)
    name = label(phrase("Rose") if sample.weights is None else phrase("Rose, weighted"))
    for place, petal in enumerate(np.flatnonzero(density)):
        rim = np.linspace(edges[petal], edges[petal + 1], 8)
        radii = np.append(0, np.full(len(rim), scale * math.sqrt(density[petal])))
        outline = _points(ax, np.append(rim[0], rim), radii)
        ax.fill(*outline, facecolor=LIGHT, edgecolor="white", linewidth=0.5, label=None if place else name)
    if curve:
        outline = _points(ax, _TURN, np.minimum(scale * np.sqrt(fitted), 1))
        ax.plot(*outline, color=DARK, linewidth=1.2, label=label(phrase("Johnson {family}", family=curve.family)))
    dots = _points(ax, phases[_thinned(sample)], 1)
    ax.plot(*dots, "o", color=DARK, markersize=3.5, alpha=0.6, label=label(phrase("Readings")))


def _draw_arc(sample: AngleSample, direction: _Direction, ax: "Axes") -> None:
    centre = sample.angle(direction.centre) / sample.scale.radian
    pointer = _points(ax, centre, np.array([0, _ARC]))
    ax.plot(*pointer, color=ACCENT, linewidth=1.5, label=label(_LOCATIONS[direction.location]))
    arc = _points(ax, centre + np.linspace(-direction.minus, direction.plus, 200), _ARC)
    name = label(phrase("{p} arc", p=percent(direction.p)))
    ax.plot(*arc, color=ACCENT, linewidth=3.5, solid_capstyle="butt", label=name)
