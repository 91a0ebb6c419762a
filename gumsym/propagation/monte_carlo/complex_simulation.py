"""The result of the Monte Carlo method for a complex output (JCGM 102 7.6, 7.7.2)."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gumsym.display.results import Part, plain_data
from gumsym.display.tables import facts
from gumsym.graph.complex_nodes import complex_name
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.phrases import joined
from gumsym.propagation.checks.ellipse import one_of_each_kind
from gumsym.propagation.complex.ellipse_results import (
    EllipseResult,
    ellipse_data,
    ellipse_summary,
)
from gumsym.propagation.monte_carlo.simulation import Simulation, about_the_run, joint_samples
from gumsym.quantities.complex_quantity import as_pair, check_linear_unit, covariance_matrix
from gumsym.quantities.correlation import correlation
from gumsym.quantities.ellipses import Ellipse


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ComplexSimulation(EllipseResult):
    """The distribution of a complex output. `real` and `imag` are simulations from the same trials.

    For its magnitude or its phase, make that an output of the model.
    """

    real: Simulation
    imag: Simulation
    notices: tuple[Notice, ...]

    @property
    def name(self) -> str:
        return complex_name(self.real.name)

    @property
    def value(self) -> complex:
        return complex(self.real.value, self.imag.value)

    @property
    def u(self) -> tuple[float, float]:
        """The standard deviations of the real and the imaginary part."""
        return self.real.u, self.imag.u

    @property
    def r(self) -> float:
        return float(correlation([self.real, self.imag])[0, 1]) if all(self.u) else 0.0

    @property
    def covariance(self) -> Array:
        return covariance_matrix(self.u, self.r)

    @property
    def unit(self) -> str | None:
        return self.real.unit

    @property
    def p(self) -> float:
        return self.real.p

    @property
    def trials(self) -> int:
        return self.real.trials

    @property
    def invalid(self) -> int:
        return max(self.real.invalid, self.imag.invalid)

    @property
    def seed(self) -> int:
        return self.real.seed

    @cached_property
    def samples(self) -> NDArray[np.complex128] | None:
        """The valid trials, read-only; None for a run of more than 10⁷ values."""
        parts = joint_samples([self.real, self.imag])
        if parts is None:
            return None
        values = np.asarray(parts[0] + 1j * parts[1], np.complex128)
        values.flags.writeable = False
        return values

    @cached_property
    def k(self) -> float | None:
        """The factor of the ellipse that holds the part `p` of the trials; None where they were not kept."""
        return factor_to_cover(self, Ellipse.of(self.value, self.u, self.r))

    def to_dict(self) -> dict[str, object]:
        """Plain data for JSON, where a complex number is a pair."""
        names = "name u r covariance unit p k trials invalid seed real imag notices".split()
        return {name: plain_data(getattr(self, name)) for name in names} | {
            "value": as_pair(self.value),
            "ellipse": None if self.k is None else ellipse_data(self.ellipse),
            "statement": str(self.statement()),
        }

    def _findings(self) -> list[Part]:
        shape = "" if self.k is None else ellipse_summary(self.ellipse, self.unit)
        parts = joined([self.real.statement(), self.imag.statement()], "\n")
        return [joined([self.statement(), shape], "\n"), parts, facts(about_the_run(self.real))]

    def __repr__(self) -> str:
        return f"<ComplexSimulation {self.statement()}>"


def factor_to_cover(simulation: ComplexSimulation, ellipse: Ellipse) -> float | None:
    """How many times as large an ellipse must be to hold the part p of the trials; None where they were not kept."""
    if simulation.samples is None:
        return None
    return float(np.quantile(ellipse.distances(simulation.samples), simulation.p))


def joined_parts(
    real: tuple[Simulation, list[Notice]], imag: tuple[Simulation, list[Notice]]
) -> tuple[ComplexSimulation, list[Notice]]:
    """The whole and its new notices, from those of the parts."""
    check_linear_unit(real[0].unit)
    notices = tuple(one_of_each_kind(real[0].notices + imag[0].notices))
    return ComplexSimulation(real=real[0], imag=imag[0], notices=notices), one_of_each_kind(real[1] + imag[1])
