"""The distribution of a simulation's trials, alone or beside the budget's."""

from typing import Literal

import numpy as np
from matplotlib.axes import Axes

from gumsym.display.rounding import percent
from gumsym.numerics import Array
from gumsym.phrases import Numeral, phrase
from gumsym.propagation.budget_result import lean_of
from gumsym.propagation.monte_carlo.simulation import Simulation, curve_of
from gumsym.propagation.monte_carlo.verdicts import Validation
from gumsym.quantities.distributions import StudentT
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, caption, label, legend
from gumsym.turns import shortest

_CLASSES = 80
_TAIL = 0.0005  # of the trials, left out on each side, since a heavy tail would squeeze the rest into one class
_AS_NORMAL = 1e15  # dof, in place of infinity


def draw_simulation(simulation: Simulation, ax: Axes) -> None:
    _trials(simulation, ax)
    _interval(ax, curve_of(simulation).shortest(simulation.p), ACCENT, ":", phrase("Shortest"))
    legend(ax)


def draw_validation(checked: Validation, ax: Axes) -> None:
    budget = checked.budget
    if not budget.u:
        draw_simulation(checked.simulation, ax)
        return
    edges, median = _trials(checked.simulation, ax)
    centre = median + shortest(budget.value - median, budget.period)
    x = np.linspace(min(edges[0], centre - 1.5 * budget.U), max(edges[-1], centre + 1.5 * budget.U), 402)
    below = StudentT(min(budget.dof, _AS_NORMAL)).cdf((x - centre) / budget.u)
    ax.plot((x[1:] + x[:-1]) / 2, np.diff(below) / np.diff(x), color=ACCENT, label="GUM")
    middle = centre + lean_of(budget)
    _interval(ax, (middle - budget.U, middle + budget.U), ACCENT, "--", phrase("GUM interval"))
    legend(ax)


def _trials(simulation: Simulation, ax: Axes) -> tuple[Array, float]:
    """The histogram with its symmetric interval. Returns the edges of the classes, and the median."""
    curve, p = curve_of(simulation), simulation.p
    levels = np.array([_TAIL, (1 - p) / 2, 0.5, (1 + p) / 2, 1 - _TAIL])
    first, low, median, high, last = curve.quantile(levels).tolist()
    width = high - low or abs(median) * 1e-6 or 1.0  # trials that are all alike still get a bar
    margin = width / 50
    edges = np.linspace(max(first, low - width / 2) - margin, min(last, high + width / 2) + margin, _CLASSES + 1)
    density = np.diff(np.interp(edges, curve.x, curve.below, 0, 1)) / np.diff(edges)
    ax.stairs(density, edges, fill=True, color=LIGHT, label=label(phrase("Monte Carlo")))
    _interval(ax, (low, high), DARK, "-", phrase("Monte Carlo, {p}", p=Numeral(percent(p))))
    ax.locator_params("x", nbins=5)
    ax.set(xlabel=caption(simulation.name, simulation.unit), ylabel=label(phrase("Probability density")))
    return edges, median


def _interval(ax: Axes, ends: tuple[float, float], colour: str, line: Literal["-", "--", ":"], name: str) -> None:
    ax.vlines(ends, 0, 1, colour, line, label=label(name), linewidth=1, transform=ax.get_xaxis_transform())
