"""A study, and all that is worked out from it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gumsym.arguments import Rng, probability, seed_from, whole
from gumsym.decisions.conformance import Conformity, conformity
from gumsym.display.results import Part, Printable
from gumsym.errors import EvaluationError, GumsymError, InputError, check_choice
from gumsym.modelling.model import Model, as_model
from gumsym.notices import Notice, issue
from gumsym.propagation.binding import output_names, quantities_of
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.budgets import budget
from gumsym.propagation.monte_carlo.run import simulate
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.propagation.monte_carlo.validation import Validation, compare
from gumsym.quantities.quantity import Quantity
from gumsym.sampling.runs import Goal

OPTIONS = ("output", "p", "k", "coverage", "truncate_dof", "order")
LIMITS = ("lower", "upper", "rule", "guard", "risk")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Study:
    """A model with its inputs. `options` are arguments of `budget`, and `limits` those of `conformity` by output."""

    model: Model
    inputs: Mapping[str, Quantity]
    title: str | None = None
    task: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    limits: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    _analyses: Mapping[str, Printable] = field(default_factory=dict)  # the ANOVA or fit behind an input
    _files: tuple[Path, ...] = ()

    def __post_init__(self) -> None:
        vars(self).update(model=as_model(self.model), inputs=quantities_of(self.inputs))
        for key in self.options:
            check_choice("an option", key, OPTIONS)
        for name, keys in self.limits.items():
            for key in keys:
                check_choice(f"a key of the limits of '{self.model._output(name, 'limits')}'", key, LIMITS)

    def __repr__(self) -> str:
        return f"<Study {self.title or 'with no title'}: {self.model!r}>"

    def evaluate(self, *, monte_carlo: bool = False, trials: int | None = None, rng: Rng = None) -> "Evaluation":
        """The budget of every output, its verdict where it has limits, and on request its check by Monte Carlo."""
        options = dict(self.options)
        asked, sampled = options.pop("output", self.model.outputs), monte_carlo or trials is not None
        names = output_names(self.model, [asked] if isinstance(asked, str) else asked)
        names += [name for name in self.limits if name not in names]
        budgets = {}
        for name in names:
            try:
                budgets[name] = budget(self.model, self.inputs, output=name, **options)
            except EvaluationError:
                if not sampled:  # which needs no derivative
                    raise
        simulations = self._simulations(names, budgets, trials, seed_from(rng)) if sampled else {}
        found = Evaluation(study=self, outputs=tuple(names), budgets=budgets, simulations=simulations)
        verdicts = {name: self._verdict(name, result) for name, result in found.results.items() if name in self.limits}
        return replace(found, verdicts=verdicts)

    def _simulations(
        self, names: list[str], budgets: Mapping[str, Budget], trials: int | None, seed: int
    ) -> dict[str, Simulation]:
        k, trials = self.options.get("k"), None if trials is None else whole("trials", trials, 2)
        level = (self.options.get("p") or 0.95) if k is None else min(round(math.erf(k / math.sqrt(2)), 4), 0.9999)
        p = probability("p", level)
        if len(budgets) == len(names):
            compared = compare([*budgets.values()], self.inputs, p, 2, trials, seed)
            runs = {name: (checked.simulation, new) for name, (checked, new) in compared.items()}
        else:
            runs = simulate(self.model, self.inputs, names, Goal(p, trials), seed)
        issue(dict.fromkeys(notice for _, new in runs.values() for notice in new))
        return {name: simulation for name, (simulation, _) in runs.items()}

    def _verdict(self, name: str, result: Budget | Simulation) -> Conformity:
        try:
            return conformity(result, **self.limits[name])
        except GumsymError as error:
            raise InputError(f"output '{name}': {error}") from None


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Evaluation(Printable):
    """The results of a study by output. An output with no derivative has a simulation and no budget."""

    study: Study
    outputs: tuple[str, ...]
    budgets: Mapping[str, Budget]
    simulations: Mapping[str, Simulation] = field(default_factory=dict)
    verdicts: Mapping[str, Conformity] = field(default_factory=dict)
    _digits: int = 2

    @property
    def validations(self) -> dict[str, Validation]:
        both = (name for name in self.budgets if name in self.simulations)
        return {name: Validation(self.budgets[name], self.simulations[name], self._digits) for name in both}

    @property
    def results(self) -> dict[str, Budget | Simulation]:
        """What to state for each output, and what its verdict is on: the budget, unless Monte Carlo refutes it."""
        sound = self.budgets.keys() - {name for name, checked in self.validations.items() if checked.refuted}
        return {name: self.budgets[name] if name in sound else self.simulations[name] for name in self.outputs}

    @property
    def notices(self) -> tuple[Notice, ...]:
        results: Sequence[Any] = [*self.budgets.values(), *self.simulations.values(), *self.verdicts.values()]
        return tuple(dict.fromkeys(notice for result in results for notice in result.notices))

    def to_dict(self) -> dict[str, Any]:
        """`outputs` maps each name to its budget, with `monte_carlo`, `validation` and `conformity`, if any."""
        outputs: dict[str, dict[str, Any]] = {
            name: self.budgets[name].to_dict() if name in self.budgets else {"name": name} for name in self.outputs
        }
        for name, simulation in self.simulations.items():
            outputs[name]["monte_carlo"] = simulation.to_dict()
        for name, checked in self.validations.items():
            outputs[name]["validation"] = checked._verdict()
        for name, verdict in self.verdicts.items():
            outputs[name]["conformity"] = verdict.to_dict()
        return {"title": self.study.title, "outputs": outputs}

    def _findings(self) -> list[Part]:
        parts: list[Part] = [self.study.title or ""]
        for name in self.outputs:
            result = self.budgets.get(name) or self.simulations[name]
            parts += result._findings()
            parts += self.validations[name]._findings() if name in self.validations else []
            if self.results[name] is not result:
                parts.append(f"By Monte Carlo: {self.results[name].statement()}")
            parts += self.verdicts[name]._findings() if name in self.verdicts else []
        return parts

    def __repr__(self) -> str:
        return f"<Evaluation of {', '.join(self.outputs)}>"
