"""`read_table`."""

from gumsym.arguments import text, whole
from gumsym.errors import FormatError, InputError, brief, flag
from gumsym.exchange.files import PathLike, as_path, decode, read_bytes
from gumsym.exchange.tabular.columns import Columns
from gumsym.exchange.tabular.layout import Layout, find_layout
from gumsym.exchange.tabular.numerals import MARKS
from gumsym.exchange.tabular.soundness import check_body
from gumsym.exchange.tabular.splitting import split
from gumsym.exchange.tabular.suffixes import with_units_apart
from gumsym.exchange.tabular.workbooks import read_sheet

MOST_MEGABYTES = 64


def read_table(
    path: PathLike,
    *,
    sheet: str | None = None,
    header: int | None = None,
    last_row: int | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip_empty: bool = False,
    header_units: bool = True,
) -> Columns:
    """Read a CSV, TSV, plain text or xlsx file of up to 64 MB. Each option is needed only where an error asks for it.

    `header` is the number of the header's row, or 0 for none. `delimiter` is one character, " " for runs of blanks,
    or "" for a single column. `decimal` is "." or ",". `skip_empty` passes over empty cells inside a column.
    Without `header_units`, a heading such as `Reading (A)` is a name and no more.
    """
    path, header = as_path(path), None if header is None else whole("header", header, 0)
    delimiter = {"tab": "\t", "\\t": "\t", "space": " "}.get(text("delimiter", delimiter) or "", delimiter)
    if text("decimal", decimal) not in (None, *MARKS) or len(delimiter or "") > 1 or delimiter in ("\n", "\r", '"'):
        raise InputError(
            f"decimal must be '.' or ',' and delimiter one character, got {brief(decimal)} and {brief(delimiter)}"
        )
    content = read_bytes(path, MOST_MEGABYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise FormatError(f"{path}: an old xls workbook, or one with a password; save it as xlsx or CSV")
    written = None if content.startswith(b"PK\x03\x04") else decode(content, path, encoding)
    try:
        if written is None:
            rows, delimiter = read_sheet(content, text("sheet", sheet)), "xlsx"
        else:
            rows, delimiter = split(written, delimiter, decimal)
        rows = rows if last_row is None else [row for row in rows if row.number <= whole("last_row", last_row, 1)]
        layout = find_layout(with_units_apart(rows), header) if rows else Layout({}, [])
        check_body(layout, delimiter, last_row is not None)
    except FormatError as error:
        raise FormatError(f"{path}: {error}") from None
    if not flag("header_units", header_units):
        layout = Layout({place: heading._replace(unit=None) for place, heading in layout.headings.items()}, layout.body)
    if not (columns := Columns(path, layout, decimal, delimiter, bool(skip_empty))):
        last = f"; row {rows[-1].number} has {brief(rows[-1].cells[:4])}" if rows else ": it is empty"
        raise FormatError(f"{path}: no numbers were found{last}")
    return columns
