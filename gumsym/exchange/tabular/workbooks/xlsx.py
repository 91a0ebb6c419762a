"""The sheets of an xlsx workbook, through openpyxl."""

import io
import re
import zipfile
from functools import cache, partial
from typing import Any

from gumsym.exchange.tabular.cells import check_size
from gumsym.exchange.tabular.workbooks.formulas import formula_of
from gumsym.exchange.tabular.workbooks.sheets import NEVER_CALCULATED, SheetReaders, StoredSheet, check_row_number

_FORMULA_TAG = re.compile(rb"<(?:\w+:)?f[ />]")
# A program that does not calculate asks the spreadsheet to, and meanwhile stores 0 for each formula.
_AWAITS_CALCULATION = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")


def xlsx_sheets(content: bytes, package: zipfile.ZipFile) -> SheetReaders:
    import openpyxl

    @cache
    def book(of_values: bool) -> Any:
        """openpyxl gives either the values or the formulas."""
        return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=of_values, keep_links=False)

    parts = [name for name in package.namelist() if name.endswith(".xml")]
    has_formulas = any(_FORMULA_TAG.search(package.read(name)) for name in parts)
    zeros_stand_in = any(_AWAITS_CALCULATION.search(package.read(name)) for name in parts if "workbook" in name)

    def read(title: str) -> StoredSheet:
        sheet, empty_texts = _values(book(True)[title])
        if has_formulas:
            _add_formulas(sheet, book(False)[title], empty_texts, zeros_stand_in)
        return sheet

    return {page.title: partial(read, page.title) for page in book(True).worksheets}


def _values(page: Any) -> tuple[StoredSheet, set[tuple[int, int]]]:
    """With the cells whose formula gives empty text, which look as if they had no value."""
    sheet, empty_texts, count = StoredSheet(), set(), 0
    page.reset_dimensions()  # the stated size is often wrong, and may be the whole sheet
    for number, cells in enumerate(page.iter_rows(), 1):
        count += len(cells)
        check_size(count, len(cells))
        check_row_number(number)
        if cells:
            sheet.rows[number] = [cell.value for cell in cells]
        for place, cell in enumerate(cells):
            if cell.value is None and cell.data_type == "str":
                empty_texts.add((number, place))
            elif cell.value is not None and cell.number_format not in (None, "General"):
                sheet.formats[number, place] = cell.number_format
    return sheet, empty_texts


def _add_formulas(sheet: StoredSheet, page: Any, empty_texts: set[tuple[int, int]], zeros_stand_in: bool) -> None:
    page.reset_dimensions()
    for number, cells in enumerate(page.iter_rows(), 1):
        for place, cell in enumerate(cells):
            if cell.data_type != "f":
                continue
            address, value = (number, place), sheet.rows[number][place]
            text = cell.value if isinstance(cell.value, str) else getattr(cell.value, "text", "")
            sheet.formulas[address] = formula_of(text or "", address, page.title)
            if (value is None and address not in empty_texts) or (zeros_stand_in and value == 0):
                sheet.faults[address] = NEVER_CALCULATED
