"""`read_table`."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from gumsym.arguments import text, whole
from gumsym.errors import FormatError, InputError, brief, flag, within
from gumsym.exchange.files import PathLike, as_path, decode, read_bytes
from gumsym.exchange.tabular.cells import CellBlock
from gumsym.exchange.tabular.columns import Columns, raw_columns
from gumsym.exchange.tabular.decimal_marks import MARKS
from gumsym.exchange.tabular.layout import TableLayout, find_layout
from gumsym.exchange.tabular.missing import missing_codes
from gumsym.exchange.tabular.raw import TableContext
from gumsym.exchange.tabular.soundness import check_end, check_labels, check_widths
from gumsym.exchange.tabular.splitting import split
from gumsym.exchange.tabular.suffixes import with_units_apart
from gumsym.exchange.tabular.survey import forms_in
from gumsym.exchange.tabular.workbooks.books import is_workbook, read_sheet

MOST_MEGABYTES = 64
_DELIMITER_NAMES = {"tab": "\t", "\\t": "\t", "space": " "}


def read_table(
    path: PathLike,
    *,
    sheet: str | None = None,
    header: int | None = None,
    first_row: int | None = None,
    last_row: int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    missing: float | str | Iterable[float | str] | None = (),
    skip_empty: bool = False,
    header_units: bool = True,
) -> Columns:
    """Read a CSV, text, xlsx, xls or ods file of up to 64 MB. Each option is needed only where an error asks for it.

    `header` is the number of the header's row, or 0 for none; `first_row` and `last_row` bound the data. `delimiter`
    is one character, " " for runs of blanks, or "" for a single column. `decimal` is "." or ",". Cells that hold one
    of the codes in `missing` are left out, and with `skip_empty` so are empty cells inside a column. Without
    `header_units`, a heading such as `Reading (A)` is a name and no more.
    """
    path, codes = as_path(path), missing_codes(missing)
    header = None if header is None else whole("header", header, 0)
    first_row = None if first_row is None else whole("first_row", first_row, (header or 0) + 1)
    last_row = None if last_row is None else whole("last_row", last_row, first_row or 1)
    delimiter = _checked_delimiter(delimiter, decimal)
    rows, delimiter = _cells_of(path, text("sheet", sheet), delimiter, decimal, encoding)
    rows = rows.up_to_row(last_row) if last_row else _without_end_mark(rows)
    with within(path):
        layout = find_layout(with_units_apart(rows, header), header, first_row, codes)
        if layout.body and delimiter is not None:
            check_widths(layout, delimiter)
        # Labels only suggest that a row is no reading, so a stated last row overrules them.
        if layout.body and last_row is None:
            check_labels(layout.body, first_row is not None, codes)
            check_end(layout.body)
    if not flag("header_units", header_units):
        layout = _without_units(layout)
    forms = forms_in(layout.body, delimiter)
    context = TableContext(path, layout.body, decimal, forms, codes, bool(skip_empty), layout.notices)
    columns = Columns(layout, context)
    if not (columns or any(column.is_complex for column in raw_columns(columns))):
        below = f" from row {first_row} on" if first_row else ""
        raise FormatError(f"{path}: no numbers were found{below}{_last_row_of(rows)}")
    return columns


def _checked_delimiter(delimiter: str | None, decimal: str | None) -> str | None:
    delimiter = _DELIMITER_NAMES.get(text("delimiter", delimiter) or "", delimiter)
    is_usable = len(delimiter or "") <= 1 and delimiter not in ("\n", "\r", '"', "\0")
    if text("decimal", decimal) not in (None, *MARKS) or not is_usable:
        raise InputError(
            f"decimal must be '.' or ',' and delimiter one character, got {brief(decimal)} and {brief(delimiter)}"
        )
    return delimiter


def _cells_of(
    path: Path, sheet: str | None, delimiter: str | None, decimal: str | None, encoding: str | None
) -> tuple[CellBlock, str | None]:
    """With the delimiter, which is None for a workbook."""
    content = read_bytes(path, MOST_MEGABYTES)
    if is_workbook(content):
        with within(path):
            return read_sheet(content, sheet), None
    written = decode(content, path, encoding)
    with within(path):
        return split(written, delimiter, decimal)


def _without_end_mark(rows: CellBlock) -> CellBlock:
    """Network analysers and measuring machines close their tables with this word."""
    return rows[:-1] if len(rows) > 1 and rows.row(-1).filled == ["END"] else rows


def _without_units(layout: TableLayout) -> TableLayout:
    headings = {place: heading._replace(unit=None) for place, heading in layout.headings.items()}
    return replace(layout, headings=headings, unit=None)


def _last_row_of(rows: CellBlock) -> str:
    if not rows:
        return ": it is empty"
    last = rows.row(-1)
    return f"; the last row, row {last.number}, has {brief(last.filled)}"
