"""The verdict of the Monte Carlo method on a budget (JCGM 101 8.2)."""

import math
from dataclasses import dataclass

from gumsym.display.results import Part, Printable
from gumsym.display.rounding import Style, figure, percent
from gumsym.display.tables import Cell, Number, Table, number
from gumsym.notices import Notice
from gumsym.phrases import Numeral, UnitSymbol, amount, joined, phrase
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.monte_carlo.run import MOST_DIGITS
from gumsym.propagation.monte_carlo.simulation import Simulation, curve_of, precision_of
from gumsym.sampling.settling import tolerance
from gumsym.turns import shortest

_ROUNDING_OF_TRIALS = 64  # spacings of floats: the trials go through the model in floats too
NOISE_FACTOR = 2  # standard errors of an end of the sampled interval, beyond which a difference is real


@dataclass(frozen=True, eq=False, repr=False)
class Validation(Printable):
    """A budget is `valid` if both ends of its interval are within `tolerance` of the simulation's (8.2)."""

    budget: Budget
    simulation: Simulation
    digits: int = 2

    @property
    def tolerance(self) -> float:
        """Half a unit in the last significant digit of u."""
        return tolerance(self.budget.u or self.simulation.u, self.digits)

    @property
    def differences(self) -> tuple[float, float]:
        """How far apart the two intervals are at their low ends and at their high ends: d_low and d_high of 8.2."""
        gaps = (ours - theirs for ours, theirs in zip(self.budget.interval, self.simulation.interval))
        low, high = (abs(float(shortest(gap, self.budget.period))) for gap in gaps)
        return low, high

    @property
    def valid(self) -> bool:
        if not self.budget.u and not self.simulation.u:
            return True
        rounding = _ROUNDING_OF_TRIALS * math.ulp(self.budget.value)
        return max(self.differences) <= max(self.tolerance, rounding)

    @property
    def refuted(self) -> bool:
        """Not valid, and by more than twice the noise of the trials. A short run may be neither."""
        return not self.valid and self._surely_beyond(self.tolerance)

    @property
    def shows(self) -> bool:
        """Refuted, and by more than half a unit in the last digit of U, so that a certificate would read otherwise.

        The test of 8.2 goes by the digits of u, and is ten times as strict where u is 0.96 and U is 1.9.
        """
        return self.refuted and self._surely_beyond(tolerance(self.budget.U, self.digits))

    def _surely_beyond(self, allowed: float) -> bool:
        return any(gap > allowed + noise for gap, noise in zip(self.differences, _noise_of_ends(self.simulation)))

    @property
    def notices(self) -> tuple[Notice, ...]:
        return tuple(dict.fromkeys(self.budget.notices + self.simulation.notices))

    def to_dict(self) -> dict[str, object]:
        """Plain data for JSON."""
        return verdict_data(self) | {"budget": self.budget.to_dict(), "simulation": self.simulation.to_dict()}

    def _findings(self) -> list[Part]:
        run = {"trials": self.simulation.trials, "seed": str(self.simulation.seed)}
        if self.digits == 1:
            method = phrase(
                "The tolerance is that of 1 significant digit in u (JCGM 101 8.2); {trials:,} trials, seed {seed}.",
                **run,
            )
        else:
            method = phrase(
                "The tolerance is that of {digits} significant digits in u (JCGM 101 8.2); {trials:,} trials, "
                "seed {seed}.",
                digits=self.digits,
                **run,
            )
        return [self._table(), joined([self._conclusion(), method], "\n")]

    def _table(self) -> Table:
        style = Style(min(self.digits + 1, MOST_DIGITS))
        precision = self.budget.u or precision_of(self.simulation)

        def line(method: str, result: Budget | Simulation) -> list[Cell]:
            value, low, high = (Number(x, style.estimate(x, precision)) for x in (result.value, *result.interval))
            return [method, value, Number(result.u, style.uncertainty(result.u)), low, high]

        title = joined([self.budget.name, UnitSymbol(self.budget.unit or "")], ", ")
        low = phrase("Low ({level})", level=Numeral(percent(self.simulation.p)))
        order = phrase("Second order") if self.budget.order == 2 else phrase("First order")
        rows: list[list[Cell]] = [
            line(order, self.budget),
            line(phrase("Monte Carlo"), self.simulation),
            [phrase("Difference"), "", "", *(number(gap, 2) for gap in self.differences)],
        ]
        return Table([title, phrase("Value"), "u", low, phrase("High")], rows)

    def _conclusion(self) -> str:
        allowed = amount(figure(self.tolerance), self.budget.unit)
        if self.valid:
            return phrase("Validated: both ends of the interval agree within {allowed}.", allowed=allowed)
        if self.shows:
            return phrase(
                "Not validated: the intervals differ by more than {allowed}. State the Monte Carlo result.",
                allowed=allowed,
            )
        if self.refuted:
            return phrase(
                "Not validated: the intervals differ by more than {allowed}, but not by enough to show in U.",
                allowed=allowed,
            )
        return phrase(
            "Not validated, nor refuted: the trials do not fix the ends to {allowed}. Ask for fewer digits.",
            allowed=allowed,
        )

    def __repr__(self) -> str:
        return f"<Validation of '{self.budget.name}': {'valid' if self.valid else 'not valid'}>"


def verdict_data(validation: Validation) -> dict[str, object]:
    """The verdict as plain data, without the two results."""
    return {
        "valid": validation.valid,
        "refuted": validation.refuted,
        "shows": validation.shows,
        "digits": validation.digits,
        "tolerance": validation.tolerance,
        "differences": list(validation.differences),
    }


def _noise_of_ends(simulation: Simulation) -> list[float]:
    """How far each end of the interval may be off by chance.

    The fraction of n trials beyond an end is binomial, with the variance tail·(1 - tail)/n. The distribution
    function turns that into a length.
    """
    tail = (1 - simulation.p) / 2
    count = simulation.trials - simulation.invalid
    reach = NOISE_FACTOR * math.sqrt(tail * (1 - tail) / count)
    curve = curve_of(simulation)
    return [float(curve.quantile(end + reach) - curve.quantile(end - reach)) / 2 for end in (tail, 1 - tail)]
