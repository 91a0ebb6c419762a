"""The check of a budget against the Monte Carlo method (JCGM 101 8)."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, overload

import numpy as np

from gumsym.arguments import Rng, probability, seed_from, whole
from gumsym.display.results import Part, Printable
from gumsym.display.rounding import Style, figure, percent, spaced
from gumsym.display.tables import Cell, Number, Table, number
from gumsym.modelling.model import as_model
from gumsym.notices import Notice
from gumsym.propagation.binding import bind, for_each_output, output_names
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.budgets import check_order, evaluate
from gumsym.propagation.monte_carlo.run import significant, simulate
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.coverage import Coverage
from gumsym.sampling.runs import Goal, tolerance
from gumsym.turns import shortest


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
        """d_low and d_high."""
        gaps = (ours - theirs for ours, theirs in zip(self.budget.interval, self.simulation.interval))
        low, high = (abs(float(shortest(gap, self.budget.period))) for gap in gaps)
        return low, high

    @property
    def valid(self) -> bool:
        allowed = max(self.tolerance, 64 * math.ulp(self.budget.value))  # the trials are rounded too
        return max(self.differences) <= allowed or not (self.budget.u or self.simulation.u)

    @property
    def refuted(self) -> bool:
        """Not valid, and by more than twice the noise of the trials. A short run may be neither."""
        if self.valid:
            return False
        p, count = self.simulation.p, self.simulation.trials - self.simulation.invalid
        reach = 2 * math.sqrt((1 - p * p) / 4 / count) * np.array([-1, 1])
        noises = (np.ptp(self.simulation._curve.quantile(end + reach)) / 2 for end in ((1 - p) / 2, (1 + p) / 2))
        return any(gap > self.tolerance + noise for gap, noise in zip(self.differences, noises))

    @property
    def notices(self) -> tuple[Notice, ...]:
        return tuple(dict.fromkeys(self.budget.notices + self.simulation.notices))

    def _verdict(self) -> dict[str, Any]:
        return {
            "valid": self.valid,
            "refuted": self.refuted,
            "digits": self.digits,
            "tolerance": self.tolerance,
            "differences": list(self.differences),
        }

    def to_dict(self) -> dict[str, Any]:
        return self._verdict() | {"budget": self.budget.to_dict(), "simulation": self.simulation.to_dict()}

    def _findings(self) -> list[Part]:
        style, precision = Style(min(self.digits + 1, 10)), self.budget.u or self.simulation._precision

        def line(method: str, result: Budget | Simulation) -> list[Cell]:
            value, low, high = (Number(x, style.estimate(x, precision)) for x in (result.value, *result.interval))
            return [method, value, Number(result.u, style.uncertainty(result.u)), low, high]

        order = "Second order" if self.budget.order == 2 else "First order"
        rows = [line(order, self.budget), line("Monte Carlo", self.simulation)]
        rows.append(["Difference", "", "", *(number(gap, 2) for gap in self.differences)])
        unit, level = self.budget.unit, percent(self.simulation.p)
        table = Table([self.budget.name + (f", {unit}" if unit else ""), "Value", "u", f"Low ({level})", "High"], rows)
        allowed = f"{figure(self.tolerance)}{spaced(unit)}"
        if self.valid:
            verdict = f"Validated: both ends of the interval agree within {allowed}."
        elif self.refuted:
            verdict = f"Not validated: the intervals differ by more than {allowed}. State the Monte Carlo result."
        else:
            verdict = f"Not validated, nor refuted: the trials do not fix the ends to {allowed}. Ask for fewer digits."
        run = f"The tolerance is that of {self.digits} significant digit{'s' * (self.digits > 1)} in u (JCGM 101 8.2)"
        return [table, f"{verdict}\n{run}; {self.simulation.trials:,} trials, seed {self.simulation.seed}."]

    def __repr__(self) -> str:
        return f"<Validation of '{self.budget.name}': {'valid' if self.valid else 'not valid'}>"


@overload
def validate(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: list[Any],
    p: float = ...,
    digits: int = ...,
    order: int = ...,
    trials: int | None = ...,
    rng: Rng = ...,
) -> dict[str, Validation]: ...
@overload
def validate(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: Hashable = ...,
    p: float = ...,
    digits: int = ...,
    order: int = ...,
    trials: int | None = ...,
    rng: Rng = ...,
) -> Validation: ...
def validate(
    model: Any,
    inputs: Mapping[Any, Any],
    *,
    output: Any = None,
    p: float = 0.95,
    digits: int = 2,
    order: int = 1,
    trials: int | None = None,
    rng: Rng = None,
) -> Validation | dict[str, Validation]:
    """Whether the budget's interval agrees with the Monte Carlo method's, to `digits` digits of u (JCGM 101 8)."""
    model, factor, digits = as_model(model), Coverage(probability("p", p)), significant(digits)
    check_order(order)
    trials = None if trials is None else whole("trials", trials, 2)
    budgets = {name: evaluate(*bind(model, inputs, name), factor, order=order) for name in output_names(model, output)}
    checked = compare([result for result, _ in budgets.values()], inputs, p, digits, trials, seed_from(rng))
    return for_each_output(model, output, lambda name: (checked[name][0], budgets[name][1] + checked[name][1]))


def compare(
    budgets: Sequence[Budget], inputs: Mapping[Any, Any], p: float, digits: int, trials: int | None, seed: int
) -> dict[str, tuple[Validation, list[Notice]]]:
    """Budgets of one model beside one run, which goes on until it settles their verdicts."""
    checked = tuple((*result.interval, tolerance(result.u, digits)) for result in budgets)
    goal = Goal(float(p), trials, digits, checked if all(result.u for result in budgets) else None)
    runs = simulate(budgets[0].model, inputs, [result.name for result in budgets], goal, seed)
    return {result.name: (Validation(result, runs[result.name][0], digits), runs[result.name][1]) for result in budgets}
