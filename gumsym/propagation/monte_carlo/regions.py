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
from gumsym.graph.complex_nodes import complex_name, part_names
from gumsym.numerics import Array
from gumsym.phrases import Numeral, UnitSymbol, listing, phrase
from gumsym.propagation.monte_carlo.simulation import Simulation, joint_samples, range_of
from gumsym.quantities.correlation import correlation, real_parts
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.quantity import Quantity, as_quantity
from gumsym.turns import arc, shortest

Estimated = Quantity | Simulation

_LEAST_EIGENVALUE = 1e-12  # of a correlation matrix; a smaller one is rounding, and the region has no volume
_MANY_DOF = 1e7  # beyond which Hotelling's law is χ² to seven digits, and the quantile of F less accurate than that


@dataclass(frozen=True, eq=False, repr=False)
class Region(Printable):
    """The points within `k_ellipse` of the estimates by their covariance; or the box ± `k_rectangle`·u."""

    p: float
    k_ellipse: float
    k_rectangle: float
    correlation: Array
    _results: dict[str, Estimated]

    @property
    def intervals(self) -> dict[str, tuple[float, float]]:
        """The sides of the box."""
        return {name: _side(result, self.k_rectangle) for name, result in self._results.items()}

    def contains(self, point: object, *, shape: str = "ellipse") -> bool:
        """Whether a point, as a sequence or by name, lies in the "ellipse" or in the "rectangle"."""
        check_choice("shape", shape, ("ellipse", "rectangle"))
        if isinstance(point, Mapping):
            point = [_coordinate(by_name(point), name) for name in self._results]
        given = [x for item in (point if np.iterable(point) else [point]) for x in _coordinates(item)]
        if len(given) != len(self._results):
            raise InputError(f"the point needs a value for each of {listing(self._results)}, got {brief(point)}")
        table = np.array([[finite(name, x)] for name, x in zip(self._results, given)])
        radial, sideways = _distances(table, [*self._results.values()], self.correlation)
        return bool(radial[0] <= self.k_ellipse if shape == "ellipse" else sideways[0] <= self.k_rectangle)

    def _findings(self) -> list[Part]:
        rows: list[list[Cell]] = []
        for (name, y), side in zip(self._results.items(), self.intervals.values()):
            unit = UnitSymbol(y.unit or "")
            rows.append([name, estimate(y.value, y.u), unit, number(y.u, 3), Style().interval(side, y.u)])
        headers = [phrase("Output"), phrase("Value"), phrase("Unit"), "u", phrase("Side of the rectangle")]
        factors = phrase(
            "p = {level}: k = {ellipse:.2f} for the ellipse, and k = {rectangle:.2f} for the rectangle",
            level=Numeral(percent(self.p)),
            ellipse=self.k_ellipse,
            rectangle=self.k_rectangle,
        )
        return [Table(headers, rows).compact(), factors]

    def __repr__(self) -> str:
        return f"<Region of {listing(self._results)}, p = {percent(self.p)}>"


def _coordinate(point: Mapping[str, object], name: str) -> object:
    """`z.real` may be given as such, or by the whole `z`."""
    if name in point:
        return point[name]
    part = name.rpartition(".")[2]
    return getattr(point.get(complex_name(name)), part, None)


def _coordinates(number: object) -> Sequence[object]:
    return (number.real, number.imag) if isinstance(number, complex) else (number,)


def coverage_region(results: Mapping[Any, Any], *, p: float = 0.95) -> Region:
    """The region that holds all the results at once with probability `p`: quantities, or simulations of one run.

    Quantities are taken as jointly normal, and with finite dof as one sample of the least of them (Hotelling's T²).
    A complex `z` counts as two, `z.real` and `z.imag`.
    """
    p = probability("p", p)
    given = _by_part(by_name(results, "results"))
    named: dict[str, Estimated] = {
        name: y if isinstance(y, Simulation) else as_quantity(y) for name, y in given.items()
    }
    matrix = correlation(named)  # which refuses a mix of quantities and simulations
    if not named or not all(y.u for y in named.values()) or np.linalg.eigvalsh(matrix)[0] < _LEAST_EIGENVALUE:
        raise InputError(
            f"the covariance of {listing(named) or 'no results'} is singular; leave out one that the others fix"
        )
    dofs = [y.dof for y in named.values() if isinstance(y, Quantity)]
    if dofs:
        k_ellipse, k_rectangle = _normal_factors(len(named), min(dofs), p)
    else:
        k_ellipse, k_rectangle = _sampled_factors([y for y in named.values() if isinstance(y, Simulation)], matrix, p)
    return Region(p, k_ellipse, k_rectangle, matrix, named)


def _by_part(named: Mapping[str, object]) -> dict[str, object]:
    found: dict[str, object] = {}
    for name, item in named.items():
        parts = real_parts(item)
        found.update(zip(part_names(name) if len(parts) > 1 else [name], parts))
    return found


def _ellipse_factor(dimensions: int, dof: float, p: float) -> float:
    """From χ² (JCGM 102 6.5.3), or at finite dof from Hotelling's T²."""
    if dof <= dimensions - 1:
        raise InputError(
            f"a region for {dimensions} results needs more than {dimensions - 1} degrees of freedom, got {dof:.3g}"
        )
    if dof > _MANY_DOF:
        return math.sqrt(special.chdtri(dimensions, 1 - p))
    left = dof - dimensions + 1
    return math.sqrt(dof * dimensions / left * special.fdtri(dimensions, left, p))


def _normal_factors(dimensions: int, dof: float, p: float) -> tuple[float, float]:
    """Each side of the box takes an equal part of the risk, so by Bonferroni's inequality it covers at least p."""
    return _ellipse_factor(dimensions, dof, p), t_factor(1 - (1 - p) / dimensions, dof)


def _sampled_factors(simulations: Sequence[Simulation], matrix: Array, p: float) -> tuple[float, float]:
    """JCGM 102 7.7.2 and 7.7.3."""
    table = joint_samples(simulations)
    if table is None:
        raise InputError("a region needs the samples, which a run keeps only up to 10⁷ values; use fewer trials")
    radial, sideways = _distances(table, simulations, matrix)
    return float(np.quantile(radial, p)), float(np.quantile(sideways, p))


def _side(result: Estimated, k: float) -> tuple[float, float]:
    return arc(result.value - k * result.u, result.value + k * result.u, range_of(result))


def _distances(table: Array, results: Sequence[Estimated], matrix: Array) -> tuple[Array, Array]:
    """Of each column from the estimates: by the covariance, and in the one output where it is furthest off."""
    scores = np.array([shortest(row - y.value, y.period) / y.u for row, y in zip(table, results)])
    uncorrelated = np.linalg.inv(np.linalg.cholesky(matrix)) @ scores
    return np.linalg.norm(uncorrelated, axis=0), np.abs(scores).max(axis=0)
