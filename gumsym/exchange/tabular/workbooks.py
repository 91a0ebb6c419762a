"""A sheet of an xlsx workbook as rows of cells."""

import io
import re
import zipfile
from datetime import timedelta
from decimal import Decimal
from typing import Any

from gumsym.errors import FormatError, GumsymError, nearest
from gumsym.exchange.tabular.numerals import Cell, form
from gumsym.exchange.tabular.splitting import Row, check_size
from gumsym.phrases import listing

MOST_UNPACKED = 64  # megabytes
_LAST_ROW = 1_048_576
_UNCALCULATED = re.compile(rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
_OVER_OWN_COLUMN = re.compile(
    rb'<c r="([A-Z]{1,3})(\d+)"[^<>]*><f[^<>]*>[^<]{0,80}?'
    rb"\b(AVERAGE|STDEV|SUM|MEDIAN|COUNT|VAR|MIN|MAX)[A-Z.]*\(\$?\1\$?\d+:\$?\1\$?\d"
)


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
    with page._get_source() as source:
        markup = source.read()
    pending = {place.decode() for place in _UNCALCULATED.findall(markup)}
    statistics = {int(row): name.decode() for _, row, name in _OVER_OWN_COLUMN.findall(markup)}
    rows, count = list[Row](), 0
    for number, found in enumerate(page.iter_rows(), 1):
        check_size(count := count + len(found), len(found))
        if number > _LAST_ROW:
            raise FormatError(f"the sheet has more than {_LAST_ROW:,} rows")
        cells = [_cell(cell, pending) for cell in found]
        if number in statistics and rows:
            cells = [f"={statistics[number]}(…) of its own column" if form(cell) else cell for cell in cells]
        if cells.count("") < len(cells):
            rows.append(Row(number, cells))
    return rows


def _cell(cell: Any, pending: set[str]) -> Cell:
    """What the sheet shows: 45.1 % and not 0.451, and 25:30:00 and not a day and 90 minutes."""
    if (value := cell.value) is None:
        return "=a formula that was never calculated" if pending and getattr(cell, "coordinate", "") in pending else ""
    if isinstance(value, timedelta):
        minutes, seconds = divmod(abs(value).total_seconds(), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60:.0f}:{minutes % 60:.0f}:{seconds:f}"
    if type(value) not in (int, float) or not abs(value) < 1e306:
        return str(value).strip()
    scaled = "%" in (style := cell.number_format or "") and "%" in re.sub(r'"[^"]*"|\\.', "", style)
    return f"{Decimal(repr(value)).scaleb(2):e}%" if scaled else value
