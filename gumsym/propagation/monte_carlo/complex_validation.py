"""The check of a complex budget against the Monte Carlo method (JCGM 102 8)."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gumsym.display.results import Part, Printable, findings_of, plain_data
from gumsym.notices import Notice
from gumsym.phrases import phrase
from gumsym.propagation.complex.result import ComplexBudget
from gumsym.propagation.monte_carlo.complex_simulation import ComplexSimulation, factor_to_cover
from gumsym.propagation.monte_carlo.verdicts import NOISE_FACTOR, Validation, verdict_data
from gumsym.quantities.ellipses import Ellipse
from gumsym.sampling.settling import tolerance


@dataclass(frozen=True, eq=False, repr=False)
class ComplexValidation(Printable):
    """A complex budget is `valid` if the interval of each part is, and its ellipse is large enough for the trials."""

    budget: ComplexBudget
    simulation: ComplexSimulation
    digits: int = 2

    @property
    def real(self) -> Validation:
        return Validation(self.budget.real, self.simulation.real, self.digits)

    @property
    def imag(self) -> Validation:
        return Validation(self.budget.imag, self.simulation.imag, self.digits)

    @cached_property
    def k_needed(self) -> float | None:
        """The k at which the budget's ellipse would hold the part p of the trials; None where they were not kept."""
        return factor_to_cover(self.simulation, Ellipse.of(self.budget.value, self.budget.u, self.budget.r))

    @property
    def _ellipse_holds(self) -> bool:
        """It may be larger than the trials need: at finite dof it allows for an estimated r, and they do not."""
        return self.k_needed is None or self.k_needed <= self.budget.k + tolerance(self.k_needed, self.digits)

    @property
    def valid(self) -> bool:
        return self.real.valid and self.imag.valid and self._ellipse_holds

    @property
    def refuted(self) -> bool:
        """Not valid, and by more than twice the noise of the trials. A short run may be neither."""
        return self.real.refuted or self.imag.refuted or self._ellipse_is_refuted

    @property
    def shows(self) -> bool:
        """Refuted, and by enough that the statement of a part or of the ellipse would read otherwise."""
        return self.real.shows or self.imag.shows or self._ellipse_is_refuted

    @property
    def _ellipse_is_refuted(self) -> bool:
        """The fraction of the trials in the ellipse is binomial."""
        samples, p = self.simulation.samples, self.simulation.p
        if samples is None or self._ellipse_holds:
            return False
        allowed = self.budget.k + tolerance(self.budget.k, self.digits)
        ellipse = Ellipse.of(self.budget.value, self.budget.u, self.budget.r, allowed)
        inside = np.mean(ellipse.distances(samples) <= 1)
        return bool(inside < p - NOISE_FACTOR * math.sqrt(p * (1 - p) / len(samples)))

    @property
    def notices(self) -> tuple[Notice, ...]:
        return tuple(dict.fromkeys(self.budget.notices + self.simulation.notices))

    def to_dict(self) -> dict[str, object]:
        """Plain data for JSON."""
        return complex_verdict_data(self) | {"budget": self.budget.to_dict(), "simulation": self.simulation.to_dict()}

    def _findings(self) -> list[Part]:
        parts = [*findings_of(self.real), *findings_of(self.imag)]
        if self.k_needed is None:
            return parts
        figures = {"k": self.budget.k, "needed": self.k_needed}
        if self._ellipse_holds:
            return [*parts, phrase("The ellipse holds: k is {k:.2f}, and the trials need {needed:.3g}.", **figures)]
        return [*parts, phrase("The ellipse is too small: k is {k:.2f}, and the trials need {needed:.3g}.", **figures)]

    def __repr__(self) -> str:
        return f"<ComplexValidation of '{self.budget.name}': {'valid' if self.valid else 'not valid'}>"


def complex_verdict_data(validation: ComplexValidation) -> dict[str, object]:
    """The verdict as plain data, without the two results."""
    own = {name: plain_data(getattr(validation, name)) for name in ("valid", "refuted", "shows", "k_needed")}
    return own | {"real": verdict_data(validation.real), "imag": verdict_data(validation.imag)}
