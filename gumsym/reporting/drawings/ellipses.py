"""Complex results in their plane: coverage ellipses, with the trials or along a sweep."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from gumsym.display.rounding import figure, percent
from gumsym.phrases import Numeral, phrase
from gumsym.propagation.complex.result import ComplexBudget
from gumsym.propagation.monte_carlo.complex_simulation import ComplexSimulation
from gumsym.propagation.monte_carlo.complex_validation import ComplexValidation
from gumsym.propagation.sweeps.complex_result import ComplexSweep
from gumsym.quantities.complex_quantity import ComplexQuantity
from gumsym.quantities.ellipses import Ellipse
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, caption, label, legend

_MOST_POINTS = 3000  # more add nothing to the picture, and make its file large
_FURTHEST = 2.0  # times the ellipse: the far trials of a heavy tail would squeeze it into a dot
_MOST_ELLIPSES = 25  # along a sweep; more would run together


def draw_estimate(result: ComplexQuantity, ax: Axes) -> None:
    """The ellipse of one standard uncertainty, within that of a budget's coverage."""
    _outline(ax, Ellipse.of(result.value, result.u, result.r), DARK, ":", phrase("Standard uncertainty"))
    if isinstance(result, ComplexBudget):
        _of_budget(ax, result, DARK, "-")
    _centre(ax, result.value, DARK)
    _plane(ax, getattr(result, "name", result.label or "z"), result.unit)


def draw_complex_simulation(simulation: ComplexSimulation, ax: Axes) -> None:
    _trials(ax, simulation)
    _plane(ax, simulation.name, simulation.unit)


def draw_complex_validation(checked: ComplexValidation, ax: Axes) -> None:
    _trials(ax, checked.simulation)
    _of_budget(ax, checked.budget, ACCENT, "--")
    _centre(ax, checked.budget.value, ACCENT)
    _plane(ax, checked.budget.name, checked.budget.unit)


def draw_locus(sweep: ComplexSweep, ax: Axes) -> None:
    """The values in the order of the rows; those of a grid are not joined."""
    values, k, r, u_real, u_imag = (array.ravel() for array in (sweep.value, sweep.k, sweep.r, *sweep.u))
    path = values[:: math.ceil(len(values) / _MOST_POINTS) or 1]
    line = "-" if sweep.value.ndim == 1 and len(values) > _MOST_ELLIPSES else "."
    ax.plot(path.real, path.imag, line, color=DARK, linewidth=1, label=caption(sweep.name))
    rows = np.flatnonzero(np.isfinite(k))
    for count, row in enumerate(rows[:: math.ceil(len(rows) / _MOST_ELLIPSES) or 1]):
        ellipse = Ellipse.of(values[row], (u_real[row], u_imag[row]), r[row], k[row])
        _outline(ax, ellipse, ACCENT, "-", "" if count else _coverage(sweep.p, k[row]))
    _plane(ax, sweep.name, sweep.unit)


def _trials(ax: Axes, simulation: ComplexSimulation) -> None:
    _centre(ax, simulation.value, DARK)
    if simulation.samples is None:
        ellipse = Ellipse.of(simulation.value, simulation.u, simulation.r)
        _outline(ax, ellipse, DARK, ":", phrase("Standard uncertainty"))
        return
    first = simulation.samples[:_MOST_POINTS]
    shown = first[simulation.ellipse.distances(first) <= _FURTHEST]
    ax.plot(shown.real, shown.imag, ".", color=LIGHT, markersize=3, zorder=1, label=label(phrase("Trials")))
    _outline(ax, simulation.ellipse, DARK, "-", phrase("Monte Carlo, {p}", p=Numeral(percent(simulation.p))))


def _of_budget(ax: Axes, budget: ComplexBudget, colour: str, line: Any) -> None:
    if budget.k < math.inf:
        _outline(ax, budget.ellipse, colour, line, _coverage(budget.p, budget.k))


def _coverage(p: float | None, k: float) -> str:
    if p is None:
        return phrase("{name} = {value}", name="k", value=Numeral(figure(k, 3)))
    return phrase("GUM, {p}", p=Numeral(percent(p)))


def _outline(ax: Axes, ellipse: Ellipse, colour: str, line: Any, name: str) -> None:
    points = ellipse.outline()
    ax.plot(points.real, points.imag, color=colour, linestyle=line, linewidth=1.2, label=label(name))


def _centre(ax: Axes, value: complex, colour: str) -> None:
    ax.plot([value.real], [value.imag], "+", color=colour, markersize=9)


def _plane(ax: Axes, name: str, unit: str | None) -> None:
    """Both axes have one scale, so that angles and shapes are true."""
    ax.set(xlabel=caption(f"Re {name}", unit), ylabel=caption(f"Im {name}", unit))
    ax.set_aspect("equal", adjustable="datalim")
    ax.locator_params(nbins=5)
    legend(ax)
