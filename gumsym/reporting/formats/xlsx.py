"""A workbook: the report on one sheet, and each budget on a sheet where contributions, u and U are live formulas."""

import io
import math
import re
from collections.abc import Iterable
from itertools import accumulate
from typing import Any

import xlsxwriter

from gumsym.display.tables import Number, printable
from gumsym.errors import FormatError
from gumsym.phrases import Language, phrase, translated
from gumsym.reporting.document import Document
from gumsym.reporting.formats.live_budget import Live, LiveLine, live_budget
from gumsym.reporting.formats.sheet_lines import sheet_lines

# Excel's limits: rows of a sheet, and characters of a cell and of a sheet's name.
_LAST_ROW, _LONGEST_TEXT, _LONGEST_NAME = 1_048_576, 32_767, 31
_NARROWEST, _WIDEST = 13, 45  # columns, in characters
_LONGEST_FITTED_HEADER = 16  # a longer one wraps
_LONGEST_LINE = 130  # characters across a page. A longer one would shrink the whole sheet in print.
_LINE_HEIGHT = 15  # points
_A4 = 9
_NUMERAL = re.compile(r"(?:(±)|[-+])?\d+(?:[.,](\d+))?(e[-+]?\d+)?")
_STYLES: dict[str, dict[str, object]] = {
    "text": {},
    "paragraph": {"text_wrap": True, "valign": "top"},
    "row": {"indent": 1},
    "title": {"bold": True, "font_size": 13},
    "strong": {"bold": True},
    "header": {"bold": True, "bottom": 1, "bg_color": "#EEF2F6", "align": "center", "text_wrap": True},
    "share": {"num_format": "0.0%"},
}


def render(document: Document) -> bytes:
    listing, content = document.listing, io.BytesIO()
    if listing and listing.length >= _LAST_ROW:
        raise FormatError(f"a sheet holds fewer than {listing.length:,} rows; write CSV")
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheets = _Sheets(book, document.language)
        if listing:
            sheets.add(phrase("Rows"), [("header", listing.headers), *(("row", row) for row in listing.rows)])
        sheets.add(phrase("Report"), sheet_lines(document))
        for place, (name, budget) in enumerate(document.budgets, 1):
            title = phrase("Budget {place} {name}", place=place, name=re.sub(r"[^\w .-]", "", name))
            sheets.add(title if len(document.budgets) > 1 else phrase("Budget"), live_budget(name, budget))
    return content.getvalue()


class _Sheets:
    def __init__(self, book: Any, language: Language) -> None:
        self._book, self._language = book, language
        self._styles = {role: book.add_format(style) for role, style in _STYLES.items()}
        self._pictures: dict[str, Any] = {}

    def add(self, name: str, lines: Iterable[LiveLine]) -> None:
        sheet = self._book.add_worksheet(translated(name, self._language)[:_LONGEST_NAME].strip())
        widths: dict[int, int] = {}
        paragraphs: dict[int, str] = {}
        for row, (role, cells) in enumerate(lines):
            if role == "text" and len(cells) == 1 and isinstance(cells[0], str) and len(cells[0]) > _LONGEST_LINE:
                paragraphs[row] = cells[0]
                continue
            for column, cell in enumerate(cells):
                length = self._write(sheet, (row, column), cell, role)
                if role == "row" or (role == "header" and length < _LONGEST_FITTED_HEADER):
                    widths[column] = max(widths.get(column, 0), length)
        columns = range(max(max(widths, default=0) + 1, _LONGEST_LINE // _NARROWEST))
        fitted = [min(max(widths.get(column, 0) + 2, _NARROWEST), _WIDEST) for column in columns]
        for column, width in enumerate(fitted):
            sheet.set_column(column, column, width)
        last = next(column for column, reach in enumerate(accumulate(fitted)) if reach >= _LONGEST_LINE)
        for row, text in paragraphs.items():
            sheet.merge_range(row, 0, row, last, "", self._styles["paragraph"])
            length = self._write(sheet, (row, 0), text, "paragraph")
            sheet.set_row(row, _LINE_HEIGHT * math.ceil(length / _LONGEST_LINE))
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)

    def _write(self, sheet: Any, at: tuple[int, int], cell: str | float | Number | Live, role: str) -> int:
        """Returns the length of any text."""
        if isinstance(cell, Live):
            sheet.write_formula(*at, cell.formula, self._styles[cell.style], cell.value)
            return 0
        value = cell.value if isinstance(cell, Number) else cell
        if isinstance(value, str):
            text = printable(translated(value, self._language))
        elif math.isfinite(value):
            sheet.write_number(*at, value, self._style_of(cell))
            return 0
        else:
            text = {math.inf: "∞", -math.inf: "−∞"}.get(value, "")
        if text:
            sheet.write_string(*at, text[:_LONGEST_TEXT], self._styles[role])  # never taken for a formula
        return len(text)

    def _style_of(self, cell: str | float | Number) -> Any:
        """A number is held in full, and shown to the decimal places that the other formats print."""
        text = cell.text if isinstance(cell, Number) else ""
        if text.endswith("%"):
            return self._styles["share"]
        printed = _NUMERAL.fullmatch(text)
        if printed is None:
            return self._styles["text"]
        sign, decimals, exponent = printed.groups()
        picture = ('"±"' if sign else "") + "0" + ("." + "0" * len(decimals) if decimals else "")
        picture += "E+0" if exponent else ""
        if picture not in self._pictures:
            self._pictures[picture] = self._book.add_format({"num_format": picture})
        return self._pictures[picture]
