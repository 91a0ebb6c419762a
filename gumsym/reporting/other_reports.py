"""The reports of a series, of angles, of a sweep, and of any other result."""

from collections.abc import Iterator
from typing import Any

from gumsym.circular.arcs import Arc
from gumsym.circular.curves import Johnson, curve_of
from gumsym.circular.description import Description, description_of
from gumsym.display.results import Printable, plain_data
from gumsym.propagation.swept import Sweep
from gumsym.reporting.document import (
    Block,
    Document,
    Listing,
    Picture,
    Section,
    Statement,
    notices_section,
    readings_blocks,
    software_section,
)
from gumsym.reporting.plots import can_plot
from gumsym.series.analysis import Analysis

_MOST_ROWS_SHOWN = 1000


def series_report(analysis: Analysis) -> Document:
    steps: dict[str, list[Block]] = {title: list(parts) for title, parts in analysis._steps().items()}
    if analysis.histogram:
        steps["Histogram"].append(Picture(analysis, "Histogram and polygon of the readings that were kept."))
    statements = analysis._statements().split("\n")
    sections = [
        Section("Readings" + (f", {analysis.unit}" if analysis.unit else ""), readings_blocks(analysis._readings)),
        *(Section(title, blocks) for title, blocks in steps.items()),
        Section("Result", [*map(Statement, statements)]),
        notices_section(analysis.notices),
        software_section(),
    ]
    label = analysis.quantity.label
    return Document("Repeated readings" + (f" of {label}" if label else ""), statements, sections, analysis.to_dict)


def angles_report(result: Arc | Description | Johnson) -> Document:
    sample = result._sample
    description, arc = description_of(sample), result if isinstance(result, Arc) else None
    curve = result if isinstance(result, Johnson) else curve_of(sample) if arc and arc._uses_curve else None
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

    return Document("Repeated angles", [arc.statement()] if arc else [], sections, data)


def sweep_report(sweep: Sweep) -> Document:
    shown = range(min(len(sweep), _MOST_ROWS_SHOWN))
    blocks: list[Block] = [sweep._table(shown)]
    if len(sweep) > len(shown):
        blocks.append(f"These are the first {len(shown):,} of {len(sweep):,} rows; CSV, xlsx and JSON hold them all.")
    if sweep.valid.any():
        blocks.append(Picture(sweep, f"The expanded uncertainty of {sweep.name}."))
    sections = [Section("Rows", blocks), notices_section(sweep.notices), software_section()]

    def rows() -> Iterator[tuple[Any, ...]]:
        columns = sweep._columns().values()
        for start in range(0, len(sweep), 10_000):
            yield from zip(*(column[start : start + 10_000].tolist() for column in columns))

    return Document(
        f"Sweep of {sweep.name}", [], sections, sweep.to_dict, listing=Listing(sweep._headers(), rows(), len(sweep))
    )


def plain_report(result: Printable) -> Document:
    picture = [Picture(result, "")] if can_plot(result) else []
    seeds = [getattr(result, "seed", None)]
    sections = [
        Section("Result", [*result._findings(), *picture]),
        notices_section(getattr(result, "notices", ())),
        software_section(seeds),
    ]
    return Document(type(result).__name__, [], sections, lambda: plain_data(result))
