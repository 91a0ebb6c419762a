"""Coverage regions for several outputs together (JCGM 102 6.5, 7.7)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import by_name, finite, probability
from gumsym.display.results import Part, Printable
from gumsym.display.rounding import Style, percent
from gumsym.display.tables import Cell, Table, estimate, number
from gumsym.errors import InputError, brief, check_choice
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.correlation import correlation
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.quantity import as_quantity
from gumsym.turns import arc, shortest


@dataclass(frozen=True, eq=False, repr=False)
class Region(Printable):
    """The points within `k_ellipse` of the estimates by their covariance; or the box ± `k_rectangle`·u."""

    p: float
    k_ellipse: float
    k_rectangle: float
    correlation: Array
    _results: dict[str, Any]

    @property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """The sides of the box."""
        k = self.k_rectangle
        return {name: arc(y.value - k * y.u, y.value + k * y.u, y._turn) for name, y in self._results.items()}

    def contains(self, point: Any, *, shape: str = "ellipse") -> bool:
        """Whether a point, as a sequence or by name, lies in the "ellipse" or in the "rectangle"."""
        check_choice("shape", shape, ("ellipse", "rectangle"))
        if isinstance(point, Mapping):
            point = [by_name(point).get(name) for name in self._results]
        given = list(point) if np.iterable(point) else [point]
        if len(given) != len(self._results):
            raise InputError(f"the point needs a value for each of {listing(self._results)}, got {brief(point)}")
        table = np.array([[finite(name, x)] for name, x in zip(self._results, given)])
        radial, sideways = _distances(table, [*self._results.values()], self.correlation)
        return bool(radial[0] <= self.k_ellipse if shape == "ellipse" else sideways[0] <= self.k_rectangle)

    def _findings(self) -> list[Part]:
        rows: list[list[Cell]] = [
            [name, estimate(y.value, y.u), y.unit or "", number(y.u, 3), Style().interval(self.intervals[name], y.u)]
            for name, y in self._results.items()
        ]
        factors = f"k = {self.k_ellipse:.2f} for the ellipse, and k = {self.k_rectangle:.2f} for the rectangle"
        return [
            Table(["Output", "Value", "Unit", "u", "Side of the rectangle"], rows).compact(),
            f"p = {percent(self.p)}: {factors}",
        ]

    def __repr__(self) -> str:
        return f"<Region of {listing(self._results)}, p = {percent(self.p)}>"


def coverage_region(results: Mapping[Any, Any], *, p: float = 0.95) -> Region:
    """The region that holds all the results at once with probability `p`: quantities, or simulations of one run.

    Quantities are taken as jointly normal, and with finite dof as one sample of the least of them (Hotelling's T²).
    """
    p, given = probability("p", p), by_name(results, "results")
    named = {name: y if isinstance(y, Simulation) else as_quantity(y) for name, y in given.items()}
    items, matrix = list(named.values()), correlation(named)
    if not items or not all(y.u for y in items) or np.linalg.eigvalsh(matrix)[0] < 1e-12:
        raise InputError(
            f"the covariance of {listing(named) or 'no results'} is singular; leave out one that the others fix"
        )
    simulations = [y for y in items if isinstance(y, Simulation)]
    dof = min(getattr(y, "dof", math.inf) for y in items)
    factors = _sampled(simulations, matrix, p) if simulations else _normal(len(items), dof, p)
    return Region(p, *factors, matrix, named)


def _normal(m: int, dof: float, p: float) -> tuple[float, float]:
    if dof <= m - 1:
        raise InputError(f"a region for {m} results needs more than {m - 1} degrees of freedom, got {dof:.3g}")
    square = special.chdtri(m, 1 - p) if dof > 1e7 else dof * m / (dof - m + 1) * special.fdtri(m, dof - m + 1, p)
    return math.sqrt(square), t_factor(1 - (1 - p) / m, dof)


def _sampled(simulations: Sequence[Simulation], matrix: Array, p: float) -> tuple[float, float]:
    if (table := simulations[0]._run.table) is None:
        raise InputError("a region needs the samples, which a run keeps only up to 10⁷ values; use fewer trials")
    table = table[[y._index for y in simulations]]
    radial, sideways = _distances(table[:, ~np.isnan(table).any(axis=0)], simulations, matrix)
    return float(np.quantile(radial, p)), float(np.quantile(sideways, p))


def _distances(table: Array, results: Sequence[Any], matrix: Array) -> tuple[Array, Array]:
    z = np.array([shortest(row - y.value, y.period) / y.u for row, y in zip(table, results)])
    return np.linalg.norm(np.linalg.inv(np.linalg.cholesky(matrix)) @ z, axis=0), np.abs(z).max(axis=0)
