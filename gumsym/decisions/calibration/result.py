"""The result of a calibration at many points."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from gumsym.arguments import key_name
from gumsym.decisions.calibration.capability import FORMS, Capability, least_cover
from gumsym.decisions.calibration.one_point import Presentation
from gumsym.decisions.calibration.particulars import Particulars
from gumsym.decisions.calibration.point_figures import line_of, row_of, value_named
from gumsym.decisions.calibration.point_lines import PointLine, results_table
from gumsym.decisions.calibration.sentences import coverage_sentence, rule_sentences, verdict_sentence
from gumsym.decisions.conformance import Conformity
from gumsym.decisions.detection.tables import detection_parts
from gumsym.decisions.outcomes import Outcome
from gumsym.decisions.roles import Roles, enters_as_it_is
from gumsym.decisions.verdicts import worst
from gumsym.display.frames import pandas
from gumsym.display.results import Part, Printable
from gumsym.display.tables import Table
from gumsym.errors import check_choice
from gumsym.modelling.model import Model
from gumsym.notices import Notice
from gumsym.phrases import joined, phrase
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert

if TYPE_CHECKING:
    from gumsym.decisions.detection.characteristic_limits import DetectionLimits


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Calibration(Printable):
    """A budget for each point, by its label. Points that share an input are correlated through it.

    `budgets`, `verdicts` and the table are those of `output`. A study may have more, and `of` turns to another.
    """

    model: Model
    output: str
    inputs: Mapping[Hashable, Mapping[str, Quantity]]
    _outcomes: Mapping[Hashable, Mapping[str, Outcome]]
    _presentations: Mapping[str, Presentation]  # of the outputs that have a table
    notices: tuple[Notice, ...] = ()
    title: str | None = None
    task: str | None = None
    certificate: Particulars | None = None
    files: tuple[Path, ...] = ()  # that it was read from

    @property
    def name(self) -> str:
        return self.output

    @property
    def unit(self) -> str | None:
        """The unit of the result at the first point. Each follows its own inputs, unless the model states a unit."""
        return self._lines[0].unit

    @property
    def indication(self) -> str | None:
        return self._presentation.indication

    @property
    def reference(self) -> str | None:
        return self._presentation.reference

    @property
    def u_unit(self) -> str | None:
        return self._presentation.u_unit

    @property
    def reported(self) -> tuple[str, ...]:
        """The outputs that have a table."""
        return tuple(self._presentations)

    @property
    def budgets(self) -> dict[Any, Budget]:
        return {label: found.budget for label, found in self._in_front.items() if found.budget is not None}

    @property
    def results(self) -> dict[Any, Budget | Simulation]:
        """What is stated for each point: its budget, unless Monte Carlo was asked for and refutes it."""
        return {label: found.result for label, found in self._in_front.items()}

    @property
    def verdicts(self) -> dict[Any, Conformity]:
        """Of the points that have a tolerance."""
        return {label: found.conformity for label, found in self._in_front.items() if found.conformity}

    @property
    def detections(self) -> dict[Any, "DetectionLimits"]:
        """Of the points, where a study asks for characteristic limits."""
        return {label: found.detection for label, found in self._in_front.items() if found.detection}

    @property
    def verdict(self) -> str | None:
        """The worst of all points and outputs; None if none has a tolerance."""
        return worst(self._counts())

    @cached_property
    def _lines(self) -> tuple[PointLine, ...]:
        roles = Roles(self.indication, self.reference)
        return tuple(
            line_of(label, self.inputs[label], found, self.output, roles) for label, found in self._outcomes.items()
        )

    def of(self, output: object) -> Self:
        """The same calibration, with another of its outputs in front."""
        check_choice("output", key_name(output), next(iter(self._outcomes.values())))
        return replace(self, output=key_name(output))

    def table(self) -> Table:
        """The table of a certificate, rounded. It prints, and has `headers` and `rows`, whose cells `str` writes."""
        reference = joined([phrase("Reference"), self.reference or ""])
        indication = joined([phrase("Indication"), self.indication or ""])
        result = joined([self._kind_of_result(), self.output])
        return results_table(self._lines, (reference, indication, result), self.u_unit)

    def coverage_sentence(self) -> str:
        """What U and k mean (ILAC-P14 5.2)."""
        return coverage_sentence(self.results)

    def rule_sentences(self) -> list[str]:
        """One for each decision rule that was applied (ISO/IEC 17025 7.8.6.2)."""
        return [*rule_sentences(self.verdicts.values())]

    def verdict_sentence(self) -> str:
        """The worst verdict, and how many points have each; empty if none has a tolerance."""
        return verdict_sentence(self._counts(), len(self))

    def capability(self, against: object = None, form: str = "linear") -> Capability:
        """The least formula that no point's U exceeds: a + b·|x|, or in "quadrature" √(a² + (b·x)²).

        x is the input or output named by `against`, by default the reference value or else the result itself.
        """
        check_choice("form", form, FORMS)
        name = key_name(self.reference or self.output if against is None else against)
        given = [self._value_of(name, label) for label in self._outcomes]
        x_unit = given[0].unit
        values = [convert(x.value, x.unit, x_unit) for x in given]
        uncertainties = [convert(line.U, line.unit, self.unit, difference=True) for line in self._lines]
        fixed, relative = least_cover([abs(x) for x in values], uncertainties, form)
        return Capability(
            form=form,
            fixed=fixed,
            relative=relative,
            against=name,
            low=min(values),
            high=max(values),
            unit=self.unit,
            x_unit=x_unit,
            notices=self.notices,
        )

    def to_dict(self) -> dict[str, Any]:
        """`points` has each label with its `outputs`, as an evaluation of a study has them."""
        points = [
            {"label": str(label), "outputs": {name: found.to_dict() for name, found in outcomes.items()}}
            for label, outcomes in self._outcomes.items()
        ]
        return {
            "title": self.title,
            "certificate": self.certificate and self.certificate.to_dict(),
            "verdict": self.verdict,
            "points": points,
            "notices": [notice.to_dict() for notice in self.notices],
        }

    def to_dataframe(self) -> Any:
        """A pandas table with a row for each point, not rounded."""
        pd = pandas()
        rows = [row_of(line, found) for line, found in zip(self._lines, self._in_front.values())]
        index = pd.Index(list(self._outcomes), name="point", tupleize_cols=False)
        return pd.DataFrame(rows, index=index).dropna(axis="columns", how="all")

    def __len__(self) -> int:
        return len(self._outcomes)

    def __repr__(self) -> str:
        verdict = f": {self.verdict}" if self.verdict else ""
        return f"<Calibration of '{self.output}' at {len(self):,} point{'s' * (len(self) > 1)}{verdict}>"

    @property
    def _presentation(self) -> Presentation:
        return self._presentations.get(self.output, Presentation())

    @property
    def _in_front(self) -> dict[Hashable, Outcome]:
        return {label: outcomes[self.output] for label, outcomes in self._outcomes.items()}

    def _kind_of_result(self) -> str:
        """The word for a difference of the indication and the reference value, either way round (VIM 2.16, 2.53)."""
        first = next(iter(self.budgets.values()), None)
        if first is None or not (self.indication and self.reference):
            return ""
        for name, sign_in_error in ((self.indication, 1), (self.reference, -1)):
            slope = first.sensitivities.get(name)
            if slope and enters_as_it_is(slope, first.inputs[name].unit, first.unit):
                return phrase("Error") if slope * sign_in_error > 0 else phrase("Correction")
        return ""

    def _counts(self) -> Counter[str]:
        """The points by their worst verdict."""
        verdicts = (
            worst(found.conformity.verdict for found in outcomes.values() if found.conformity)
            for outcomes in self._outcomes.values()
        )
        return Counter(verdict for verdict in verdicts if verdict)

    def _tabled(self) -> list["Calibration"]:
        return [self, *(self.of(name) for name in self._presentations if name != self.output)]

    def _value_of(self, name: str, label: Hashable) -> Quantity | Simulation:
        return value_named(name, self.inputs[label], self._outcomes[label])

    def _findings(self) -> list[Part]:
        parts: list[Part] = [self.title or ""]
        for shown in self._tabled():
            parts += [shown.table(), joined([shown.coverage_sentence(), *shown.rule_sentences()])]
            parts += detection_parts(shown.detections)
        return [*parts, self.verdict_sentence()]
