"""The reports of a series, of angles, of a sweep, and of any other result."""

from collections.abc import Iterator
from typing import Any

from gumsym.circular.arcs import Arc
from gumsym.circular.curves import Johnson
from gumsym.circular.description import Description, description_of
from gumsym.display.results import Printable, plain_data
from gumsym.display.tables import Table, number, titled
from gumsym.exchange.studies.study import Study
from gumsym.fitting.lines import Line
from gumsym.propagation.sweeps.result import Sweep
from gumsym.reporting.circle import curve_behind
from gumsym.reporting.document import (
    Block,
    Document,
    Listing,
    Picture,
    Section,
    Statement,
    advice,
    notices_section,
    points_blocks,
    readings_blocks,
    software_section,
)
from gumsym.reporting.plots import can_plot
from gumsym.series import Analysis, CompositeTest, FitTest

_MOST_ROWS_SHOWN = 1000


def series_report(analysis: Analysis) -> Document:
    steps: dict[str, list[Block]] = {title: list(parts) for title, parts in analysis._steps().items()}
    if analysis.histogram:
        steps["Histogram"].append(Picture(analysis, "Histogram and polygon of the readings that were kept."))
    if found := analysis.identification:
        steps["Distribution law"] += map(_classes, found.tests.get(found.name, ()))
    if bounds := [(str(e.label), number(e.half_width or 0, 6)) for e in analysis.quantity._effects[1:]]:
        steps["Error bounds"].insert(0, Table(["Systematic effect", titled("Bound Θᵢ", analysis.unit)], bounds))
    statements, note = analysis._statements().split("\n"), analysis.quantity.note or ""
    sections = [
        Section(
            "Readings" + (f", {analysis.unit}" if analysis.unit else ""), [note, *readings_blocks(analysis._readings)]
        ),
        *(Section(title, blocks) for title, blocks in steps.items()),
        Section("Result", [*map(Statement, statements)]),
        notices_section(analysis.notices),
        software_section(),
    ]
    label = analysis.quantity.label
    title = f"Repeated readings of {label}" if label else "Repeated readings"
    return Document(title, [*statements, *advice(analysis.notices)], sections, analysis.to_dict)


def _classes(test: FitTest | CompositeTest) -> str:
    """Pearson's test has classes of its own, and not those of the histogram."""
    if not isinstance(test, FitTest) or test.counts is None or test.expected is None:
        return ""
    pairs = ", ".join(f"{held:g} ({expected:.1f})" for held, expected in zip(test.counts, test.expected))
    return f"The counts in Pearson's {len(test.counts)} classes, with those expected: {pairs}."


def angles_report(result: Arc | Description | Johnson) -> Document:
    sample = result._sample
    description, arc = description_of(sample), result if isinstance(result, Arc) else None
    curve = curve_behind(result)
    sections = [
        Section("Readings" + (f", {result.unit}" if result.unit else ""), readings_blocks(sample.data.values)),
        Section(
            "Description", [*description._findings(), Picture(result, "The readings on the circle, with their rose.")]
        ),
        Section("Johnson curve", curve._findings() if curve else []),
        Section("Result", [Statement(arc.statement()), arc._method()] if arc else []),
        notices_section(result.notices),
        software_section([arc.seed] if arc else []),
    ]

    def data() -> dict[str, Any]:
        extras: dict[str, Any] = plain_data({"interval": arc, "johnson": curve, "notices": result.notices})
        return description.to_dict() | extras

    return Document("Repeated angles", [*([arc.statement()] if arc else []), *advice(result.notices)], sections, data)


def sweep_report(sweep: Sweep, study: Study | None = None) -> Document:
    shown = range(min(len(sweep), _MOST_ROWS_SHOWN))
    blocks: list[Block] = [sweep._table(shown)]
    if len(sweep) > len(shown):
        blocks.append(f"These are the first {len(shown):,} of {len(sweep):,} rows; CSV, xlsx and JSON hold them all.")
    if sweep.valid.any():
        blocks.append(Picture(sweep, f"The expanded uncertainty of {sweep.name}."))
    sections = [Section("Rows", blocks), notices_section(sweep.notices), software_section()]
    if study:
        from gumsym.reporting.budget_report import inputs_section, model_section  # which imports SymPy

        sections[:0] = model_section(study.model), inputs_section(study.inputs)

    def rows() -> Iterator[tuple[Any, ...]]:
        columns = sweep._columns().values()
        for start in range(0, len(sweep), 10_000):
            yield from zip(*(column[start : start + 10_000].tolist() for column in columns))

    title, summary = (study and study.title) or f"Sweep of {sweep.name}", [sweep._summary(), *advice(sweep.notices)]
    return Document(title, summary, sections, sweep.to_dict, listing=Listing(sweep._headers(), rows(), len(sweep)))


def plain_report(result: Printable) -> Document:
    picture = [Picture(result, "")] if can_plot(result) else []
    points = points_blocks(result) if isinstance(result, Line) else []
    seeds = [getattr(result, "seed", None)]
    sections = [
        Section("Result", [*points, *result._findings(), *picture]),
        notices_section(getattr(result, "notices", ())),
        software_section(seeds),
    ]
    return Document(type(result).__name__, [], sections, lambda: plain_data(result))
