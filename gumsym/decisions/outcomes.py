"""All that is worked out for the outputs of one model on one set of inputs: a study, or one point of a calibration."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeVar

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
from gumsym.propagation.monte_carlo.verdicts import Validation, verdict_data
from gumsym.propagation.problems import posed
from gumsym.quantities.coverage import USUAL_P
from gumsym.quantities.quantity import Quantity
from gumsym.sampling.settling import Goal

if TYPE_CHECKING:
    from gumsym.decisions.detection.characteristic_limits import DetectionLimits

# Keyword arguments as a user gave them, for the function that checks them.
Settings = Mapping[str, Any]
_Noticed = TypeVar("_Noticed", Budget, Simulation, Conformity, "DetectionLimits")


# The limits of an output that ask for characteristic limits, each with its argument of `detection_limits`.
DETECTION_KEYS = {"gross": "gross", "gross_u": "u", "alpha": "alpha", "beta": "beta"}
STATED_DIGITS = 2  # of U (GUM 7.2.6, ILAC-P14 5.3)
_HIGHEST_P = 0.9999  # further out, the trials no longer fix the ends of an interval


class _Reported(Protocol):
    @property
    def notices(self) -> tuple[Notice, ...]: ...
    def to_dict(self) -> dict[str, Any]: ...


class _Named(_Reported, Protocol):
    @property
    def name(self) -> str: ...


class _Validated(Protocol):
    @property
    def shows(self) -> bool: ...


_Linear = TypeVar("_Linear", bound=_Named)
_Sampled = TypeVar("_Sampled", bound=_Named)
_Verdict = TypeVar("_Verdict", bound=_Validated)


@dataclass(frozen=True, eq=False)
class BothMethods(ABC, Generic[_Linear, _Sampled, _Verdict]):
    """One output, real or complex, by its budget, by Monte Carlo, or by both. With no derivative it has no budget."""

    budget: _Linear | None = None
    simulation: _Sampled | None = None
    digits: int = STATED_DIGITS

    @abstractmethod
    def _validated(self, budget: _Linear, simulation: _Sampled) -> _Verdict: ...

    @abstractmethod
    def _verdict_data(self, validation: _Verdict) -> dict[str, object]: ...

    def _decisions(self) -> dict[str, _Reported]:
        """What was decided from the result, by its key in `to_dict`."""
        return {}

    @property
    def validation(self) -> _Verdict | None:
        if self.budget is None or self.simulation is None:
            return None
        return self._validated(self.budget, self.simulation)

    @property
    def result(self) -> _Linear | _Sampled:
        """What is stated and judged: the budget, unless Monte Carlo refutes it by enough to show in its U."""
        validation = self.validation
        if self.budget is not None and not (validation and validation.shows):
            return self.budget
        assert self.simulation is not None
        return self.simulation

    @property
    def notices(self) -> tuple[Notice, ...]:
        parts = [part for part in (self.budget, self.simulation, *self._decisions().values()) if part is not None]
        return tuple(dict.fromkeys(notice for part in parts for notice in part.notices))

    def to_dict(self) -> dict[str, Any]:
        """The budget, with `monte_carlo`, `validation`, `conformity` and `detection` where there are any."""
        found: dict[str, Any] = {"name": self.result.name} if self.budget is None else self.budget.to_dict()
        if self.simulation is not None:
            found["monte_carlo"] = self.simulation.to_dict()
        if self.validation is not None:
            found["validation"] = self._verdict_data(self.validation)
        return found | {key: decision.to_dict() for key, decision in self._decisions().items()}


@dataclass(frozen=True, eq=False, kw_only=True)
class Outcome(BothMethods[Budget, Simulation, Validation]):
    """Of a real output, which may be judged."""

    conformity: Conformity | None = None
    detection: "DetectionLimits | None" = None

    def _validated(self, budget: Budget, simulation: Simulation) -> Validation:
        return Validation(budget, simulation, self.digits)

    def _verdict_data(self, validation: Validation) -> dict[str, object]:
        return verdict_data(validation)

    def _decisions(self) -> dict[str, _Reported]:
        made: dict[str, _Reported | None] = {"conformity": self.conformity, "detection": self.detection}
        return {key: decision for key, decision in made.items() if decision is not None}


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
        """The budget and the simulation of each output, not yet judged."""
        budgets = self._budgets(inputs)
        simulations = self._simulations(inputs, budgets, self.sampling) if self.sampling else {}
        budgets = {name: self._with_wording(found) for name, found in budgets.items()}
        simulations = {name: self._with_wording(found) for name, found in simulations.items()}
        return {name: Outcome(budget=budgets.get(name), simulation=simulations.get(name)) for name in self.outputs}

    def judged(self, outcome: Outcome, limits: Settings) -> Outcome:
        """`limits` are arguments of `conformity`, and any of `DETECTION_KEYS`."""
        result = outcome.result
        of_detection = {DETECTION_KEYS[key]: value for key, value in limits.items() if key in DETECTION_KEYS}
        of_conformity = {key: value for key, value in limits.items() if key not in DETECTION_KEYS}
        with within(f"output '{result.name}'"):
            if of_detection:
                outcome = replace(outcome, detection=self._detection(outcome.budget, of_detection))
            if of_conformity:
                outcome = replace(outcome, conformity=self._with_wording(conformity(result, **of_conformity)))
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
        return self._with_wording(found)

    def _budgets(self, inputs: Mapping[str, Quantity]) -> dict[str, Budget]:
        budgets = {}
        for name in self.outputs:
            try:
                budgets[name] = budget(self.model, inputs, output=name, **self.options)
            except EvaluationError:
                if not self.sampling:  # Monte Carlo can do without a derivative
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

    def worded(self, notices: Iterable[Notice]) -> tuple[Notice, ...]:
        return tuple(map(self.wording, notices) if self.wording else notices)

    def _with_wording(self, result: _Noticed) -> _Noticed:
        notices = self.worded(result.notices)
        return result if notices == result.notices else replace(result, notices=notices)
