"""The formats and formulas of an OpenDocument spreadsheet (ODF 1.2, parts 1 and 2)."""

import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring

from gumsym.errors import FormatError
from gumsym.exchange.tabular.cells import check_size
from gumsym.exchange.tabular.workbooks.formulas import formula_of
from gumsym.exchange.tabular.workbooks.sheets import NEVER_CALCULATED, StoredSheet, check_row_number

_TABLE, _OFFICE, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "style", "datastyle")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_CELLS = (f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell")
_REFERENCE = re.compile(r"\[\$?('[^']*'|[^.\[\]]*)\.([^:\[\]]+)(?::[^.\[\]]*\.([^\[\]]+))?\]")  # as [.A2:.A5]


def describe_ods(package: zipfile.ZipFile) -> dict[str, StoredSheet]:
    """Each sheet without its values."""
    content = _parsed(package, "content.xml")
    styles = [_parsed(package, "styles.xml")] if "styles.xml" in package.namelist() else []
    formats = _formats([*styles, content])
    tables = {table.get(f"{_TABLE}name", ""): table for table in content.iter(f"{_TABLE}table")}
    return {title: _described(table, title, formats) for title, table in tables.items()}


def _parsed(package: zipfile.ZipFile, name: str) -> Element:
    markup = package.read(name)
    if b"<!ENTITY" in markup:  # no spreadsheet writes one, and it could unpack past any limit
        raise FormatError("the workbook defines XML entities; save it again, or as CSV")
    return fromstring(markup)


def _formats(documents: list[Element]) -> dict[str, str]:
    """By the name of a cell's style, its number format in the notation of xlsx."""
    elements = [element for document in documents for element in document.iter() if element.get(f"{_STYLE}name")]
    codes = {element.get(f"{_STYLE}name"): _code(element) for element in elements if element.tag.startswith(_NUMBER)}
    formats: dict[str, str] = {}
    for style in (element for element in elements if element.tag == f"{_STYLE}style"):
        inherited = formats.get(style.get(f"{_STYLE}parent-style-name", ""), "")
        formats[style.get(f"{_STYLE}name", "")] = codes.get(style.get(f"{_STYLE}data-style-name"), inherited)
    return formats


def _code(style: Element) -> str:
    if style.tag == f"{_NUMBER}percentage-style":
        return "0%"
    code = ""
    for part in style:
        if part.tag == f"{_NUMBER}text":
            code += '"' + (part.text or "").replace('"', "″") + '"'
        elif part.tag in (f"{_NUMBER}number", f"{_NUMBER}scientific-number"):
            inside = "".join(f'"{text.text}"0' for text in reversed(part.findall(f"{_NUMBER}embedded-text")))
            code += "0" + inside + "," * part.get(f"{_NUMBER}display-factor", "").count("000")
    return code


def _described(table: Element, title: str, formats: dict[str, str]) -> StoredSheet:
    sheet, width = StoredSheet(), 0
    columns = list(_repeated(table.iter(f"{_TABLE}table-column"), "columns"))
    for rows, row in _repeated(table.iter(f"{_TABLE}table-row"), "rows"):
        for places, cell in _repeated((cell for cell in row if cell.tag in _CELLS), "columns"):
            if not (len(cell) or cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula")):
                continue
            width = max(width, places.stop)
            check_row_number(rows.stop)
            check_size(rows.stop * width, width)
            for place in places:
                style = cell.get(f"{_TABLE}style-name") or _default_style(columns, place)
                for index in rows:
                    _describe(sheet, (index + 1, place), cell, formats.get(style, ""), title)
    return sheet


def _repeated(elements: Iterator[Element], kind: str) -> Iterator[tuple[range, Element]]:
    """Each row, column or cell, with the indices of all that it stands for."""
    start = 0
    for element in elements:
        count = int(element.get(f"{_TABLE}number-{kind}-repeated", 1))
        yield range(start, start + count), element
        start += count


def _default_style(columns: list[tuple[range, Element]], place: int) -> str:
    styles = (column.get(f"{_TABLE}default-cell-style-name", "") for places, column in columns if place in places)
    return next(styles, "")


def _describe(sheet: StoredSheet, address: tuple[int, int], cell: Element, number_format: str, title: str) -> None:
    kind, formula = cell.get(f"{_OFFICE}value-type"), cell.get(f"{_TABLE}formula")
    if kind == "percentage" or number_format:
        sheet.formats[address] = "0%" if kind == "percentage" else number_format
    if formula:
        sheet.formulas[address] = formula_of(_REFERENCE.sub(_in_a1, formula), address, title)
        if kind is None and not len(cell):
            sheet.faults[address] = NEVER_CALCULATED
    if cell.get(f"{_CALC}value-type") == "error":
        sheet.faults[address] = "".join(cell.itertext()).strip() or "#N/A"


def _in_a1(reference: re.Match[str]) -> str:
    sheet, first, last = reference.groups()
    return (f"{sheet}!" if sheet else "") + first + (f":{last}" if last else "")
