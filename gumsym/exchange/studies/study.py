"""A study, and all that is worked out from it."""

from collections.abc import Hashable, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gumsym.arguments import Rng, seed_from, whole
from gumsym.decisions.calibration.one_point import CalibrationPoint, Presentation, judged_outcomes
from gumsym.decisions.conformance import Conformity
from gumsym.decisions.outcomes import DETECTION_KEYS, STATED_DIGITS, Outcome, Procedure, Sampling, Settings
from gumsym.decisions.real_forms import real_points, real_problem
from gumsym.decisions.verdicts import worst
from gumsym.display.results import Part, Printable, findings_of
from gumsym.errors import check_choice, within
from gumsym.exchange.studies.complex_outcomes import ComplexOutcome, complex_outcome
from gumsym.exchange.studies.wording import errors_in_toml, notice_in_toml
from gumsym.graph.complex_nodes import complex_name
from gumsym.modelling.model import Model, as_model
from gumsym.modelling.parts import elements_of, is_complex_output, output_of
from gumsym.notices import Notice, held_back, issue
from gumsym.phrases import phrase
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.complex.result import ComplexBudget
from gumsym.propagation.monte_carlo.complex_simulation import ComplexSimulation
from gumsym.propagation.monte_carlo.complex_validation import ComplexValidation
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.propagation.monte_carlo.verdicts import Validation
from gumsym.propagation.outputs import output_names
from gumsym.quantities.complex_quantity import AnyQuantity, any_quantities_of
from gumsym.quantities.parts import in_dms
from gumsym.units import full_turn

if TYPE_CHECKING:
    from gumsym.decisions.calibration.particulars import Particulars
    from gumsym.decisions.calibration.result import Calibration
    from gumsym.decisions.detection.characteristic_limits import DetectionLimits

OPTIONS = ("output", "p", "k", "coverage", "truncate_dof", "order")
LIMITS = ("lower", "upper", "tolerance", "nominal", "reading", "rule", "guard", "risk", *DETECTION_KEYS)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Study:
    """A model with its inputs. `options` are arguments of `budget`, and `limits` those of `conformity` by output.

    Among the limits, `gross` asks for characteristic limits, with `gross_u`, `alpha` and `beta` if need be.
    With `points`, each has its own inputs and limits, and `inputs` are those that they all share.
    """

    model: Model
    inputs: Mapping[str, AnyQuantity]
    title: str | None = None
    task: str | None = None
    options: Settings = field(default_factory=dict)
    limits: Mapping[str, Settings] = field(default_factory=dict)
    points: Mapping[Hashable, CalibrationPoint] = field(default_factory=dict)
    _presentations: Mapping[str, Presentation] = field(default_factory=dict)
    certificate: "Particulars | None" = None
    analyses: Mapping[str, Printable] = field(default_factory=dict)  # the ANOVA or fit behind an input
    files: tuple[Path, ...] = ()  # that it was read from

    def __post_init__(self) -> None:
        vars(self).update(model=as_model(self.model), inputs=any_quantities_of(self.inputs))
        if self.certificate is not None:
            from gumsym.decisions.calibration.particulars import read_particulars

            with within("certificate"):
                vars(self).update(certificate=read_particulars(self.certificate))
        for key in self.options:
            check_choice("an option", key, OPTIONS)
        vars(self).update(limits={output_of(self.model, name, "limits"): keys for name, keys in self.limits.items()})
        for output, keys in self.limits.items():
            for key in keys:
                check_choice(f"a key of the limits of '{output}'", key, LIMITS)

    def __repr__(self) -> str:
        return f"<Study {self.title or 'with no title'}: {self.model!r}>"

    def evaluate(self, *, monte_carlo: bool = False, trials: int | None = None, rng: Rng = None) -> Any:
        """The budget of every output, its verdict where it has limits, and on request its check by Monte Carlo.

        That is an `Evaluation`, or for a study with points a `Calibration`.
        """
        trials = None if trials is None else whole("trials", trials, 2)
        sampling = Sampling(trials, seed_from(rng)) if monte_carlo or trials else None
        options = {key: value for key, value in self.options.items() if key != "output"}
        wording = notice_in_toml if self.files else None
        procedure = Procedure(self.model, self._outputs(), options, sampling, wording)
        with errors_in_toml() if self.files else nullcontext():
            return self._calibration(procedure) if self.points else self._evaluation(procedure)

    def _asked(self) -> list[str]:
        if "output" not in self.options:
            return []
        asked = self.options["output"]  # where None is the last output, as in `budget`
        return output_names(self.model, [asked] if isinstance(asked, str) else asked)

    def _judged(self) -> list[str]:
        at_points = (name for point in self.points.values() for name in point.limits)
        return list(dict.fromkeys([*self.limits, *at_points]))

    def _outputs(self) -> list[str]:
        """Those that are asked for, by default all, and those that limits or a certificate need."""
        beside = (name for shown in self._presentations.values() for name in (shown.indication, shown.reference))
        needed = [*self._judged(), *self._presentations, *(name for name in beside if name in self.model.outputs)]
        return list(dict.fromkeys([*(self._asked() or self.model.outputs), *map(str, needed)]))

    def _tabled(self) -> dict[str, Presentation]:
        """The outputs that a certificate shows: those that the study singles out, or else the model's last."""
        names = [*self._asked(), *self._judged(), *self._presentations] or [self.model.outputs[-1]]
        return {name: self._presentations.get(name, Presentation()) for name in names}

    def _calibration(self, procedure: Procedure) -> "Calibration":
        from gumsym.decisions.calibration.points import calibration_of  # which a lone budget need not load

        given = {label: {**point.inputs, **self.inputs} for label, point in self.points.items()}
        model, inputs = real_points(self.model, given)
        points = {
            label: CalibrationPoint(inputs[label], {**self.limits, **point.limits})
            for label, point in self.points.items()
        }
        tabled = {output_of(model, name): shown for name, shown in self._tabled().items()}
        found = calibration_of(_of_real_outputs(_by_element(procedure, model), model), points, tabled)
        return replace(found, title=self.title, task=self.task, certificate=self.certificate, files=self.files)

    def _evaluation(self, procedure: Procedure) -> "Evaluation":
        for shown in self._presentations.values():
            shown.check(self.model)
        model, inputs = real_problem(self.model, self.inputs)
        for name in (*self.limits, *self._presentations):
            output_of(model, name)
        procedure = _by_element(procedure, model)
        of_real = _of_real_outputs(procedure, model)
        with held_back() as new:
            point = CalibrationPoint(inputs, self.limits)
            real = judged_outcomes(of_real, point, self._presentations) if of_real.outputs else {}
            outcomes = {name: real.get(name) or complex_outcome(of_real, inputs, name) for name in procedure.outputs}
        issue(dict.fromkeys(procedure.worded(new)))
        return Evaluation(
            study=self,
            outputs=tuple(outcomes),
            budgets={name: found.budget for name, found in outcomes.items() if found.budget is not None},
            simulations={name: found.simulation for name, found in outcomes.items() if found.simulation is not None},
            verdicts={name: found.conformity for name, found in real.items() if found.conformity is not None},
            detections={name: found.detection for name, found in real.items() if found.detection is not None},
        )


def _by_element(procedure: Procedure, model: Model) -> Procedure:
    """With the elements of each output that turns out to be a vector."""
    outputs: list[str] = []
    for name in procedure.outputs:
        elements = elements_of(model, name)
        outputs += [name] if elements is None else elements.ravel().tolist()
    return replace(procedure, outputs=list(dict.fromkeys(outputs)))


def _of_real_outputs(procedure: Procedure, model: Model) -> Procedure:
    """On the real form of its model."""
    outputs = [name for name in procedure.outputs if not is_complex_output(model, name)]
    return replace(procedure, model=model, outputs=outputs)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Evaluation(Printable):
    """The results of a study by output. An output with no derivative has a simulation and no budget."""

    study: Study
    outputs: tuple[str, ...]
    budgets: Mapping[str, Budget | ComplexBudget]
    simulations: Mapping[str, Simulation | ComplexSimulation] = field(default_factory=dict)
    verdicts: Mapping[str, Conformity] = field(default_factory=dict)
    detections: Mapping[str, "DetectionLimits"] = field(default_factory=dict)
    _digits: int = STATED_DIGITS

    @property
    def validations(self) -> dict[str, Validation | ComplexValidation]:
        checked = ((name, found.validation) for name, found in self._outcomes().items())
        return {name: validation for name, validation in checked if validation is not None}

    @property
    def results(self) -> dict[str, Budget | Simulation | ComplexBudget | ComplexSimulation]:
        """What to state for each output, and what its verdict is on.

        That is the budget, unless Monte Carlo refutes it by enough to show in the digits of its U.
        """
        return {name: found.result for name, found in self._outcomes().items()}

    @property
    def verdict(self) -> str | None:
        """The worst; None if no output has limits."""
        return worst(judged.verdict for judged in self.verdicts.values())

    @property
    def notices(self) -> tuple[Notice, ...]:
        return tuple(dict.fromkeys(notice for found in self._outcomes().values() for notice in found.notices))

    def as_calibration(self) -> "Calibration":
        """The same results as a calibration at one point, for a certificate."""
        from gumsym.decisions.calibration.points import at_one_point

        study = self.study
        tabled = {name: shown for name, shown in study._tabled().items() if name in self.outputs}
        tabled = tabled or {self.outputs[-1]: Presentation()}
        outcomes: dict[str, Outcome] = {}
        for name, outcome in self._outcomes().items():
            outcomes |= outcome.by_part() if isinstance(outcome, ComplexOutcome) else {name: outcome}
        by_part = {
            part: shown for name, shown in tabled.items() for part in outcomes if name in (part, complex_name(part))
        }
        found = at_one_point(*real_problem(study.model, study.inputs), outcomes, by_part)
        found = replace(found, notices=tuple(dict.fromkeys((*found.notices, *self.notices))))
        return replace(found, title=study.title, task=study.task, certificate=study.certificate, files=study.files)

    def to_dict(self) -> dict[str, Any]:
        """`outputs` maps each name to its budget, and any `monte_carlo`, `validation`, `conformity`, `detection`."""
        outputs = {name: found.to_dict() for name, found in self._outcomes().items()}
        certificate = {"certificate": self.study.certificate.to_dict()} if self.study.certificate else {}
        return {"title": self.study.title, **certificate, "outputs": outputs}

    def _outcomes(self) -> dict[str, Outcome | ComplexOutcome]:
        return {name: self._outcome(name) for name in self.outputs}

    def _outcome(self, name: str) -> Outcome | ComplexOutcome:
        budget: Any = self.budgets.get(name)
        simulation: Any = self.simulations.get(name)
        if isinstance(budget, ComplexBudget) or isinstance(simulation, ComplexSimulation):
            return ComplexOutcome(budget, simulation, self._digits)
        return Outcome(
            budget=budget,
            simulation=simulation,
            conformity=self.verdicts.get(name),
            detection=self.detections.get(name),
            digits=self._digits,
        )

    def _findings(self) -> list[Part]:
        parts: list[Part] = [self.study.title or ""]
        for name, found in self._outcomes().items():
            parts += findings_of(found.result if found.budget is None else found.budget)
            if isinstance(found.budget, Budget) and _was_read_in_dms(found.budget):
                parts.append(found.budget.statement(form="dms"))
            if found.validation is not None:
                parts += findings_of(found.validation)
                if found.result is found.simulation:
                    parts.append(phrase("By Monte Carlo: {statement}", statement=found.result.statement()))
            if isinstance(found, ComplexOutcome):  # which has no unit of U and no limits
                continue
            u_unit = self.study._presentations.get(name, Presentation()).u_unit
            if u_unit:
                parts.append(self.as_calibration().of(name).table())
            if found.detection is not None:
                parts += findings_of(found.detection)
            if found.conformity is not None:
                parts += findings_of(found.conformity)
        return parts

    def __repr__(self) -> str:
        return f"<Evaluation of {', '.join(self.outputs)}>"


def _was_read_in_dms(result: Budget) -> bool:
    return bool(full_turn(result.unit)) and any(map(in_dms, result.inputs.values()))
