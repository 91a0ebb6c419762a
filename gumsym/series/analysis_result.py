"""The result of all the steps, and how it describes itself."""

from dataclasses import dataclass

from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, percent
from gumsym.display.tables import Cell, Number, Table, degrees
from gumsym.inputs.notation import Notation
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.phrases import joined, phrase, separated
from gumsym.quantities.parts import effects_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.statements import Stated, Writer
from gumsym.series.bounds import ErrorBounds, limits_in
from gumsym.series.description import Description
from gumsym.series.gross_errors import Screening, suspects_table
from gumsym.series.histograms import Histogram
from gumsym.series.identification import Identification
from gumsym.series.rejection_rules import Suspect

_MOST_FLAGS_SHOWN = 20  # the stricter rules flag hundreds of readings in a long series


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Analysis(Record):
    """Every step's result, for the readings that were kept. A step that was `skipped` is None, with the reason.

    `flagged` readings are kept: the three-sigma or the kurtosis rule would take them, but those trim clean data.
    `quantity` is the mean with the systematic bounds as rectangular effects, and `u`, `dof`, `k` and `U` are its own.
    """

    n: int
    mean: float
    u: float
    dof: float
    k: float
    U: float
    p: float
    unit: str | None
    description: Description
    screening: Screening | None
    flagged: tuple[Suspect, ...]
    histogram: Histogram | None
    identification: Identification | None
    bounds: ErrorBounds
    skipped: dict[str, str]
    quantity: Quantity
    notices: tuple[Notice, ...]
    _readings: Array  # all of them

    @property
    def rejected(self) -> tuple[Suspect, ...]:
        return self.screening.rejected if self.screening else ()

    def statement(
        self, *, digits: int = 2, rounding: str = "half-up", form: str = "plus-minus", decimal: str = "."
    ) -> str:
        """x̄ ± Δ, P as GOST 8.207 has it."""
        style = Style(digits, rounding, form, decimal)
        result = Writer(style, Stated(self.mean, self.bounds.total, self.unit)).statement()
        return style.joined(result, style.marked(f"P = {self.p:g}"))

    def _findings(self) -> list[Part]:
        return [
            *_gross_errors(self),
            *self.description._findings(),
            *(self.identification._findings() if self.identification else []),
            *self.bounds._findings(),
            _not_done(self),
            joined(statements_of(self), "\n"),
        ]


def readings_of(analysis: Analysis) -> Array:
    """All of them, also those that were rejected."""
    return analysis._readings


def read_as_dms(analysis: Analysis) -> bool:
    return analysis.description._dms


def statements_of(analysis: Analysis) -> list[str]:
    """The result by the standard and by the GUM."""
    notation, name = _notation(analysis), analysis.quantity.label or "x"
    by_standard = analysis.statement(form="dms" if notation.dms else "plus-minus")
    expanded = [
        notation.writer(analysis.mean, analysis.U).statement(),
        phrase("k = {k:.2f}", k=analysis.k),
        phrase("p = {p}", p=percent(analysis.p)),
    ]
    u = notation.writer(analysis.mean, analysis.u).uncertainty(analysis.u)
    standard = [phrase("u = {u}", u=u), phrase("dof = {dof}", dof=degrees(analysis.dof))]
    by_guide = joined([separated(expanded), separated(standard)], "; ")
    return [
        phrase("GOST 8.207: {name} = {result}", name=name, result=by_standard),
        phrase("GUM: {name} = {result}", name=name, result=by_guide),
    ]


def steps_of(analysis: Analysis) -> dict[str, list[Part]]:
    """The steps by their titles, with all the working that a report shows."""
    law = analysis.identification
    return {
        phrase("Gross errors"): _gross_errors(analysis),
        phrase("Point estimates"): analysis.description._findings(),
        phrase("Histogram"): analysis.histogram._findings() if analysis.histogram else [],
        phrase("Distribution law"): [*law._findings(), *law._working()] if law else [],
        phrase("Error bounds"): [_systematic_table(analysis), *analysis.bounds._findings()],
        phrase("Not done"): [_not_done(analysis)],
    }


def _notation(analysis: Analysis) -> Notation:
    return Notation(analysis.unit, read_as_dms(analysis))


def _gross_errors(analysis: Analysis) -> list[Part]:
    parts = analysis.screening._findings() if analysis.screening else []
    if not analysis.flagged:
        return parts
    shown = sorted(analysis.flagged, key=lambda suspect: -suspect.statistic)[:_MOST_FLAGS_SHOWN]
    sentences = [phrase("Kept, but flagged by a stricter rule: {count:,}.", count=len(analysis.flagged))]
    if len(shown) < len(analysis.flagged):
        sentences.append(phrase("The farthest {count} are listed.", count=len(shown)))
    return [*parts, joined(sentences), suspects_table(phrase("Flagged reading no."), shown, _notation(analysis))]


def _systematic_table(analysis: Analysis) -> Table:
    effects = effects_of(analysis.quantity)[1:]
    rows: list[list[Cell]] = [
        [effect.label or "", Number(limit, _notation(analysis).size(limit, 6))]
        for effect, limit in zip(effects, limits_in(analysis.quantity))
    ]
    return Table([phrase("Systematic effect"), phrase("Bound Θᵢ")], rows)


def _not_done(analysis: Analysis) -> str:
    lines = [phrase("{step}: {reason}.", step=step, reason=reason) for step, reason in analysis.skipped.items()]
    return joined(lines, "\n")
