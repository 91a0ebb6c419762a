"""The sheet of a workbook that holds the table."""

import io
import zipfile

from gumsym.errors import FormatError, GumsymError, nearest
from gumsym.exchange.tabular.cells import CellBlock
from gumsym.exchange.tabular.numerals import is_number
from gumsym.exchange.tabular.suffixes import with_units_apart
from gumsym.exchange.tabular.workbooks import compound
from gumsym.exchange.tabular.workbooks.calamine import with_values
from gumsym.exchange.tabular.workbooks.ods import describe_ods
from gumsym.exchange.tabular.workbooks.sheets import SheetReaders, shown_cells
from gumsym.exchange.tabular.workbooks.xls import describe_xls
from gumsym.exchange.tabular.workbooks.xlsx import xlsx_sheets
from gumsym.phrases import listing

MOST_UNPACKED = 64  # megabytes
_ZIP_SIGNATURE = b"PK\x03\x04"
_JUDGED_ROWS = 50  # the last ones, which are readings if any are


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP_SIGNATURE, compound.SIGNATURE))


def read_sheet(content: bytes, sheet: str | None) -> CellBlock:
    """The named sheet, or else the only one that holds a table of numbers."""
    try:
        sheets = _sheets_of(content)
        return _only_table(sheets) if sheet is None else _named(sheets, sheet)
    except (GumsymError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    # zipfile, the XML parsers and openpyxl raise errors of many kinds, and a panic in Rust is no Exception.
    except BaseException as error:
        raise FormatError(
            f"not a readable xlsx, xls or ods workbook ({type(error).__name__}); save it again, or as CSV"
        ) from None


def _sheets_of(content: bytes) -> SheetReaders:
    if content.startswith(compound.SIGNATURE):
        return with_values(content, describe_xls(content))
    package = zipfile.ZipFile(io.BytesIO(content))
    if sum(member.file_size for member in package.infolist()) > MOST_UNPACKED * 2**20:
        raise FormatError(f"the workbook unpacks to more than the limit of {MOST_UNPACKED} MB; save the sheet as CSV")
    if "content.xml" in package.namelist():
        return with_values(content, describe_ods(package))
    return xlsx_sheets(content, package)


def _named(sheets: SheetReaders, sheet: str) -> CellBlock:
    for title, read in sheets.items():
        if title.strip().casefold() == sheet.strip().casefold():
            return shown_cells(read())
    raise FormatError(f"there is no sheet '{sheet}'{nearest(sheet, sheets)}; the sheets are {listing(sheets)}")


def _only_table(sheets: SheetReaders) -> CellBlock:
    """Or the first sheet that is not empty, so that an error can say what it has instead."""
    tables: dict[str, CellBlock] = {}
    first = CellBlock.of_rows([])
    for title, read in sheets.items():
        rows = shown_cells(read())
        first = first or rows
        last_rows = with_units_apart(rows[-_JUDGED_ROWS:], None)
        # One number on a sheet of notes, such as a serial number, makes no table.
        if sum(is_number(cell) for row in last_rows for cell in row.cells) > 1:
            tables[title] = rows
        if len(tables) > 1:
            raise FormatError(f"the sheets {listing(tables)} both hold numbers; choose one with sheet=")
    return next(iter(tables.values()), first)
