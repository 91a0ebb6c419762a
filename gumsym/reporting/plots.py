"""`plot`: one picture for each kind of result, on a Matplotlib Axes."""

import math
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np

from gumsym.circular import Arc, Description, Johnson
from gumsym.display.rounding import percent
from gumsym.errors import InputError, brief
from gumsym.fitting.lines import Line
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.propagation.monte_carlo.validation import Validation
from gumsym.propagation.sweeps.result import Sweep
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.distributions import StudentT
from gumsym.reporting.circle import draw_circle
from gumsym.reporting.palette import ACCENT, DARK, LIGHT, caption, legend
from gumsym.series import Analysis, Histogram
from gumsym.turns import shortest

ADVICE = "Plots need the extra gumsym[plot]: pip install matplotlib"
_MOST_BARS = 15


def plot(obj: Any, ax: Any = None) -> Any:
    """Draw a result on `ax`, or on a new Axes, and return that.

    A budget gives its ranked shares; a simulation or a validation its histogram; an analysis of a series its histogram
    and law; a circular description, arc or Johnson curve the circle; a line its band; and a sweep U against its input.
    """
    if (draw := _drawing(obj)) is None:
        raise InputError(
            f"there is no plot of {brief(obj)}; plot takes a budget, a simulation, an analysis, a line or a sweep"
        )
    if ax is None:
        if not is_installed():
            raise InputError(ADVICE)
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=size_for(obj), layout="constrained")
    draw(obj, ax)
    for side in {"top", "right"}.intersection(ax.spines):
        ax.spines[side].set_visible(False)
    return ax


def is_installed() -> bool:
    try:
        return find_spec("matplotlib") is not None
    except (ImportError, ValueError):
        return False


def can_plot(obj: Any) -> bool:
    return _drawing(obj) is not None


def size_for(obj: Any) -> tuple[float, float]:
    if isinstance(obj, Budget):
        return 6.4, 0.75 + 0.24 * min(len(obj.rows), _MOST_BARS)
    return (6.4, 4.4) if isinstance(obj, Arc | Description | Johnson) else (6.4, 3.2)


def _shares(budget: Budget, ax: Any) -> None:
    ranked = sorted(((row._title, 100 * row.share) for row in budget.rows), key=lambda bar: -abs(bar[1]))
    if len(ranked) > _MOST_BARS:
        rest = ranked[_MOST_BARS - 1 :]
        ranked[_MOST_BARS - 1 :] = [(f"{len(rest)} others", sum(share for _, share in rest))]
    shares = [share for _, share in ranked]
    bars = ax.barh(range(len(ranked)), shares, height=0.65, color=[DARK if share >= 0 else ACCENT for share in shares])
    ax.bar_label(bars, [f"{share:.1f} %" for share in shares], padding=3)
    ax.set_yticks(range(len(ranked)), [caption(name) for name, _ in ranked])
    ax.set_xlabel(caption(f"Share of the variance of {budget.name}", "%"))
    ax.margins(x=0.15)
    ax.invert_yaxis()


def _distribution(simulation: Simulation, ax: Any, budget: Budget | None = None) -> None:
    curve, p = simulation._curve, simulation.p
    low, middle, high = curve.quantile(np.array([(1 - p) / 2, 0.5, (1 + p) / 2])).tolist()
    first, last = curve.quantile(np.array([0.0005, 0.9995])).tolist()
    width = high - low or abs(middle) * 1e-6 or 1.0
    edges = np.linspace(max(first, low - width / 2) - width / 50, min(last, high + width / 2) + width / 50, 81)
    density = np.diff(np.interp(edges, curve.x, curve.below, 0, 1)) / np.diff(edges)
    ax.stairs(density, edges, fill=True, color=LIGHT, label="Monte Carlo")
    ax.locator_params("x", nbins=5)
    intervals = [((low, high), DARK, "-", f"Monte Carlo, {percent(p)}")]
    if budget and budget.u:
        centre = middle + shortest(budget.value - middle, budget.period)
        x = np.linspace(min(edges[0], centre - 1.5 * budget.U), max(edges[-1], centre + 1.5 * budget.U), 402)
        below = StudentT(min(budget.dof, 1e15)).cdf((x - centre) / budget.u)
        ax.plot((x[1:] + x[:-1]) / 2, np.diff(below) / np.diff(x), color=ACCENT, label="GUM")
        intervals.append(
            ((centre + budget._lean - budget.U, centre + budget._lean + budget.U), ACCENT, "--", "GUM interval")
        )
    else:
        intervals.append((curve.shortest(p), ACCENT, ":", "Shortest"))
    for ends, colour, line, label in intervals:
        ax.vlines(ends, 0, 1, colour, line, label=label, linewidth=1, transform=ax.get_xaxis_transform())
    ax.set(xlabel=caption(simulation.name, simulation.unit), ylabel="Probability density")
    legend(ax)


def _histogram(histogram: Histogram, ax: Any) -> None:
    widths = np.diff(histogram.edges)
    ax.bar(histogram.midpoints, histogram.density, widths, color=LIGHT, edgecolor="white", label="Histogram")
    ax.locator_params("x", nbins=5)  # readings have many digits
    ax.plot(*histogram.polygon, "o-", color=DARK, markersize=3, linewidth=1, label="Polygon")
    ax.set(xlabel=caption("Reading", histogram.unit), ylabel="Probability density")
    legend(ax)


def _analysis(analysis: Analysis, ax: Any) -> None:
    if analysis.histogram is None:  # too few for classes
        ax.plot(np.arange(len(analysis._readings)) + 1, analysis._readings, "o", color=DARK)
        ax.axhline(analysis.mean, color=ACCENT)
        ax.set(xlabel="Reading no.", ylabel=caption("Reading", analysis.unit))
        return
    _histogram(analysis.histogram, ax)
    if law := analysis.identification and analysis.identification.law:
        corners, _ = analysis.histogram.polygon
        x = np.linspace(corners[0], corners[-1], 400)
        density = np.minimum(law.pdf(x), 2 * analysis.histogram.density.max())
        ax.plot(x, density, color=ACCENT, label=f"{law.name.capitalize()} law")
        legend(ax)


def _line(line: Line, ax: Any) -> None:
    x = np.linspace(line._x.values.min(), line._x.values.max(), 100)
    y = line._centre.value + line.slope.value * (x - line._middle)
    U = t_factor(0.95, line.slope.dof) * np.hypot(line._centre.u, line.slope.u * (x - line._middle))
    ax.fill_between(x, y - U, y + U, color=LIGHT, linewidth=0, label="95 % band")
    ax.plot(x, y, color=DARK, label="Line")
    ax.errorbar(line._x.values, line._y.values, line._u_y, fmt="o", color=ACCENT, markersize=4, label="Readings")
    ax.set(xlabel=caption("x", line._x.unit), ylabel=caption("y", line._y.unit))
    legend(ax)


def _sweep(sweep: Sweep, ax: Any) -> None:
    """Against the first input that varies; as a curve if no other does."""
    varied = [name for name, values in sweep.values.items() if len(np.unique(values)) > 1]
    x = sweep.values[varied[0]].ravel() if varied else np.arange(len(sweep)) + 1
    order = np.argsort(x)[:: math.ceil(len(x) / 5000)]
    curve = "o-" if len(x) < 40 else "-"
    ax.plot(x[order], sweep.U.ravel()[order], curve if len(varied) == 1 else ".", color=DARK, markersize=4)
    ax.set(
        xlabel=caption(varied[0], sweep._units[varied[0]]) if varied else "Row",
        ylabel=caption(f"U of {sweep.name}", sweep.unit),
    )
    ax.set_ylim(bottom=0)


_DRAWINGS: dict[Any, Callable[[Any, Any], None]] = {
    Budget: _shares,
    Simulation: _distribution,
    Validation: lambda checked, ax: _distribution(checked.simulation, ax, checked.budget),
    Analysis: _analysis,
    Histogram: _histogram,
    Arc | Description | Johnson: draw_circle,
    Line: _line,
    Sweep: _sweep,
}


def _drawing(obj: Any) -> Callable[[Any, Any], None] | None:
    return next((draw for kind, draw in _DRAWINGS.items() if isinstance(obj, kind)), None)
