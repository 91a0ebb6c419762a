"""The report of a sweep."""

from collections.abc import Iterator

from gumsym.phrases import phrase
from gumsym.propagation.sweeps.complex_result import ComplexSweep
from gumsym.propagation.sweeps.layout import columns_of, rounded_rows, summary_of
from gumsym.propagation.sweeps.result import Sweep
from gumsym.quantities.complex_quantity import by_part
from gumsym.reporting.contents.sections import Commission, banner, notices_section, software_section
from gumsym.reporting.document import Block, Document, Listing, Picture, Section

_MOST_ROWS_SHOWN = 1000  # some twenty pages
_ROWS_AT_A_TIME = 10_000  # as Python's numbers, which take ten times the memory of an array's


def sweep_report(sweep: Sweep | ComplexSweep, commission: Commission) -> Document:
    sections = [Section(phrase("Rows"), _table(sweep)), notices_section(sweep.notices), software_section()]
    title: str = phrase("Sweep of {name}", name=sweep.name)
    if commission.study:
        from gumsym.reporting.contents.inputs import inputs_section
        from gumsym.reporting.contents.model import model_section  # which imports SymPy

        sections = [model_section(commission.study.model), inputs_section(by_part(commission.study.inputs)), *sections]
        title = commission.study.title or title
    listing = Listing(list(columns_of(sweep)), _rows(sweep), len(sweep))
    summary = [summary_of(sweep), *banner(sweep.notices)]
    return Document(title, summary, sections, sweep.to_dict, listing=listing)


def _table(sweep: Sweep | ComplexSweep) -> list[Block]:
    shown = min(len(sweep), _MOST_ROWS_SHOWN)
    blocks: list[Block] = [rounded_rows(sweep, range(shown))]
    if len(sweep) > shown:
        blocks.append(
            phrase(
                "These are the first {shown:,} of {count:,} rows; CSV, xlsx and JSON hold them all.",
                shown=shown,
                count=len(sweep),
            )
        )
    if sweep.valid.any():
        blocks.append(Picture(sweep, _caption(sweep)))
    return blocks


def _caption(sweep: Sweep | ComplexSweep) -> str:
    if isinstance(sweep, Sweep):
        return phrase("The expanded uncertainty of {name}.", name=sweep.name)
    return phrase("The path of {name}, with the coverage ellipses of some rows.", name=sweep.name)


def _rows(sweep: Sweep | ComplexSweep) -> Iterator[tuple[str | float, ...]]:
    columns = columns_of(sweep).values()
    for start in range(0, len(sweep), _ROWS_AT_A_TIME):
        yield from zip(*(column[start : start + _ROWS_AT_A_TIME].tolist() for column in columns))
