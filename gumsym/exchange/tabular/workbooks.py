"""A sheet of an xlsx workbook as rows of cells."""

import io
import zipfile
from typing import Any

from gumsym.errors import FormatError, GumsymError, listing, nearest
from gumsym.exchange.tabular.numerals import Cell, form
from gumsym.exchange.tabular.splitting import Row, check_size

MOST_UNPACKED = 64  # megabytes
_LAST_ROW = 1_048_576


def read_sheet(content: bytes, sheet: str | None) -> list[Row]:
    """The named sheet, or else the only one that holds a table of numbers."""
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(content)).infolist()) > MOST_UNPACKED * 2**20:
            raise FormatError(
                f"the workbook unpacks to more than the limit of {MOST_UNPACKED} MB; save the sheet as CSV"
            )
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        sheets = {page.title: page for page in book.worksheets}
        if sheet is not None:
            matching = [page for title, page in sheets.items() if title.strip().casefold() == sheet.strip().casefold()]
            if not matching:
                raise FormatError(
                    f"there is no sheet '{sheet}'{nearest(sheet, sheets)}; the sheets are {listing(sheets)}"
                )
            return _rows(matching[0])
        tables: dict[str, list[Row]] = {}
        for title, page in sheets.items():
            rows = _rows(page)
            if sum(bool(form(cell)) for row in rows[-50:] for cell in row.cells) > (len(sheets) > 1):
                tables[title] = rows
            if len(tables) > 1:
                raise FormatError(f"the sheets {listing(tables)} both hold numbers; choose one with sheet=")
    except GumsymError:
        raise
    except Exception as error:  # zipfile, the XML parser and openpyxl raise errors of many kinds
        raise FormatError(f"not a readable xlsx workbook ({type(error).__name__}); save it again, or as CSV") from None
    return next(iter(tables.values()), [])


def _rows(page: Any) -> list[Row]:
    page.reset_dimensions()  # the stated size is often wrong, and may be the whole sheet
    rows, count = [], 0
    for number, values in enumerate(page.iter_rows(values_only=True), 1):
        check_size(count := count + len(values), len(values))
        if number > _LAST_ROW:
            raise FormatError(f"the sheet has more than {_LAST_ROW:,} rows")
        if values.count(None) < len(values) and (cells := list(map(_cell, values))).count("") < len(cells):
            rows.append(Row(number, cells))
    return rows


def _cell(value: Any) -> Cell:
    return value if type(value) in (int, float) and abs(value) < 1e308 else "" if value is None else str(value).strip()
