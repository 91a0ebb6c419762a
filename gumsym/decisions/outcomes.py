"""All that is worked out for the outputs of one model on one set of inputs: a study, or one point of a calibration."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol, TypeVar

from gumsym.arguments import probability
from gumsym.decisions.conformance import Conformity, conformity
from gumsym.errors import EvaluationError, InputError, within
from gumsym.modelling.model import Model
from gumsym.notices import Notice, issue
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.budgets import budget
from gumsym.propagation.monte_carlo.run import simulate
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.propagation.monte_carlo.validation import compare
from gumsym.propagation.monte_carlo.verdicts import Validation, outcome_of
from gumsym.propagation.problems import posed
from gumsym.quantities.coverage import USUAL_P
from gumsym.quantities.quantity import Quantity
from gumsym.sampling.settling import Goal

if TYPE_CHECKING:
    from gumsym.decisions.detection.characteristic_limits import DetectionLimits

# Keyword arguments as a user gave them, for the function that checks them.
Settings = Mapping[str, Any]
_Noticed = TypeVar("_Noticed", Budget, Simulation, Conformity, "DetectionLimits")
_Linear = TypeVar("_Linear")
_Sampled = TypeVar("_Sampled")

# The limits of an output that ask for characteristic limits, each with its argument of `detection_limits`.
DETECTION_KEYS = {"gross": "gross", "gross_u": "u", "alpha": "alpha", "beta": "beta"}
STATED_DIGITS = 2  # of U (GUM 7.2.6, ILAC-P14 5.3)
_HIGHEST_P = 0.9999  # further out, the trials no longer fix the ends of an interval


class _Validated(Protocol):
    @property
    def shows(self) -> bool: ...


def to_be_stated(linear: _Linear | None, sampled: _Sampled | None, validation: _Validated | None) -> _Linear | _Sampled:
    """What is stated and judged: the budget, unless Monte Carlo refutes it by enough to show in its U."""
    if linear is not None and not (validation and validation.shows):
        return linear
    assert sampled is not None
    return sampled


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome:
    """Of one output. One with no derivative has a simulation and no budget."""

    budget: Budget | None = None
    simulation: Simulation | None = None
    conformity: Conformity | None = None
    detection: "DetectionLimits | None" = None
    digits: int = STATED_DIGITS

    @property
    def validation(self) -> Validation | None:
        if self.budget is None or self.simulation is None:
            return None
        return Validation(self.budget, self.simulation, self.digits)

    @property
    def result(self) -> Budget | Simulation:
        return to_be_stated(self.budget, self.simulation, self.validation)

    @property
    def notices(self) -> tuple[Notice, ...]:
        parts = (part for part in (self.budget, self.simulation, self.conformity, self.detection) if part is not None)
        return tuple(dict.fromkeys(notice for part in parts for notice in part.notices))

    def to_dict(self) -> dict[str, Any]:
        """The budget, with `monte_carlo`, `validation`, `conformity` and `detection` where there are any."""
        found: dict[str, Any] = {"name": self.result.name} if self.budget is None else self.budget.to_dict()
        if self.simulation is not None:
            found["monte_carlo"] = self.simulation.to_dict()
        if self.validation is not None:
            found["validation"] = outcome_of(self.validation)
        if self.conformity is not None:
            found["conformity"] = self.conformity.to_dict()
        if self.detection is not None:
            found["detection"] = self.detection.to_dict()
        return found


class Sampling(NamedTuple):
    """Monte Carlo beside the budgets, with so many trials or else until it settles."""

    trials: int | None
    seed: int


@dataclass(frozen=True)
class Procedure:
    """How a model is worked out. `options` are those of `budget`, and `wording` may say a notice in other words."""

    model: Model
    outputs: Sequence[str]
    options: Settings = field(default_factory=dict)
    sampling: Sampling | None = None
    wording: Callable[[Notice], Notice] | None = None

    def outcomes(self, inputs: Mapping[str, Quantity]) -> dict[str, Outcome]:
        """Without verdicts."""
        budgets = self._budgets(inputs)
        simulations = self._simulations(inputs, budgets, self.sampling) if self.sampling else {}
        budgets = {name: self._worded(found) for name, found in budgets.items()}
        simulations = {name: self._worded(found) for name, found in simulations.items()}
        return {name: Outcome(budget=budgets.get(name), simulation=simulations.get(name)) for name in self.outputs}

    def judged(self, outcome: Outcome, limits: Settings | None) -> Outcome:
        """`limits` are arguments of `conformity`, and any of `DETECTION_KEYS`."""
        if not limits:
            return outcome
        result = outcome.result
        of_detection = {DETECTION_KEYS[key]: value for key, value in limits.items() if key in DETECTION_KEYS}
        of_conformity = {key: value for key, value in limits.items() if key not in DETECTION_KEYS}
        with within(f"output '{result.name}'"):
            if of_detection:
                outcome = replace(outcome, detection=self._detection(outcome.budget, of_detection))
            if of_conformity:
                outcome = replace(outcome, conformity=self._worded(conformity(result, **of_conformity)))
        return outcome

    def _detection(self, result: Budget | None, settings: Settings) -> "DetectionLimits":
        from gumsym.decisions.detection.characteristic_limits import detection_limits  # which few studies need

        if "gross" not in settings:
            raise InputError("characteristic limits need gross, the name of the input that the effect changes")
        if result is None:
            raise EvaluationError("characteristic limits need a derivative at the estimates")
        gross = result.inputs.get(str(settings["gross"]))
        if gross is not None and not gross.u:
            raise InputError(f"the gross input '{settings['gross']}' is exact in the budget; declare its uncertainty")
        found = detection_limits(result.model, result.inputs, output=result.name, p=self.probability(), **settings)
        return self._worded(found)

    def _budgets(self, inputs: Mapping[str, Quantity]) -> dict[str, Budget]:
        budgets = {}
        for name in self.outputs:
            try:
                budgets[name] = budget(self.model, inputs, output=name, **self.options)
            except EvaluationError:
                if not self.sampling:  # which needs no derivative
                    raise
        return budgets

    def _simulations(
        self, inputs: Mapping[str, Quantity], budgets: Mapping[str, Budget], sampling: Sampling
    ) -> dict[str, Simulation]:
        p = self.probability()
        model, given = posed(self.model, inputs)
        if len(budgets) == len(self.outputs):
            compared = compare([*budgets.values()], given, p, STATED_DIGITS, sampling.trials, sampling.seed)
            runs = {name: (checked.simulation, new) for name, (checked, new) in compared.items()}
        else:
            runs = simulate(model, given, list(self.outputs), Goal(p, sampling.trials), sampling.seed)
        issue(dict.fromkeys(notice for _, new in runs.values() for notice in new))
        return {name: simulation for name, (simulation, _) in runs.items()}

    def probability(self) -> float:
        """A fixed k stands for what it covers of the normal law: 95.45 % for k = 2."""
        k = self.options.get("k")
        if k is None:
            return probability("p", self.options.get("p") or USUAL_P)
        return probability("p", min(round(math.erf(k / math.sqrt(2)), 4), _HIGHEST_P))

    def _worded(self, result: _Noticed) -> _Noticed:
        if not self.wording:
            return result
        notices = tuple(map(self.wording, result.notices))
        return result if notices == result.notices else replace(result, notices=notices)
