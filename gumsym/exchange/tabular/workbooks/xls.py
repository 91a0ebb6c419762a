"""The formats and formulas of an Excel 97-2003 workbook ([MS-XLS], section 2.4)."""

import re
import struct
from collections.abc import Iterator
from enum import IntEnum

from gumsym.errors import FormatError
from gumsym.exchange.tabular.cells import check_size
from gumsym.exchange.tabular.workbooks.compound import stream_of
from gumsym.exchange.tabular.workbooks.formulas import Address, CellFormula
from gumsym.exchange.tabular.workbooks.sheets import StoredSheet

_PERCENT_FORMATS = {9: "0%", 10: "0.00%"}  # the only built-in ones that show more than digits
_LAST_PLACE = 255
_IS_ERROR = 7  # the byte that tells an error from a truth value
_FORMULA_RESULT = slice(6, 14)
_FORMULA_TOKENS = slice(22, None)
_ERROR_RESULT = re.compile(rb"\x02.{5}\xff\xff", re.DOTALL)
# The tokens of a cell and of an area, in their three classes. A column is one byte, and the next holds only flags.
_PLACE = rb"(.)([\x00\x40\x80\xc0])"
_REFERENCE = re.compile(rb"[\x24\x44\x64](..)%b|[\x25\x45\x65](..)(..)%b%b" % (_PLACE, _PLACE, _PLACE), re.DOTALL)
_CONSTANT = rb"\x1f.{8}|\x1e.."  # a float or a whole number, whose bytes must not be taken for a reference
_TOKEN = re.compile(_CONSTANT + b"|" + _REFERENCE.pattern, re.DOTALL)
_RELATIVE_ROW = 0x80


class BiffRecord(IntEnum):
    FORMULA = 0x06
    END = 0x0A
    PASSWORD = 0x2F
    SHEET = 0x85
    NUMBERS = 0xBD
    STYLE = 0xE0
    SHARED_TEXT = 0xFD
    DIMENSIONS = 0x200
    NUMBER = 0x203
    TEXT = 0x204
    TRUTH_OR_ERROR = 0x205
    SHORT_NUMBER = 0x27E
    FORMAT = 0x41E
    START = 0x809


_OF_CELLS = {
    BiffRecord.FORMULA, BiffRecord.NUMBERS, BiffRecord.SHARED_TEXT, BiffRecord.NUMBER, BiffRecord.TEXT,
    BiffRecord.TRUTH_OR_ERROR, BiffRecord.SHORT_NUMBER,
}  # fmt: skip


def describe_xls(content: bytes) -> dict[str, StoredSheet]:
    """Each sheet without its values."""
    stream = stream_of(content, "Workbook")
    if stream is None:
        raise FormatError("a workbook with a password or from before Excel 97, or no workbook; save it as xlsx or CSV")
    codes, styles, starts = dict(_PERCENT_FORMATS), [], {}
    for kind, data in _records(stream, 0):
        if kind == BiffRecord.PASSWORD:
            raise FormatError("the workbook has a password; save it without one")
        if kind == BiffRecord.FORMAT:
            index, length = struct.unpack_from("<HH", data)
            codes[index] = _text(data[4:], length)
        elif kind == BiffRecord.STYLE:
            styles.append(struct.unpack_from("<2xH", data)[0])
        elif kind == BiffRecord.SHEET:
            start, length = struct.unpack_from("<I2xB", data)
            starts[_text(data[7:], length)] = start
    formats = [codes.get(index, "") for index in styles]
    return {title: _described(_records(stream, start), formats) for title, start in starts.items()}


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """Those of the part that starts here, but for the charts inside it."""
    depth = 0
    while True:
        kind, length = struct.unpack_from("<HH", stream, position)
        data = stream[position + 4 : position + 4 + length]
        position += 4 + length
        depth += (kind == BiffRecord.START) - (kind == BiffRecord.END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, data


def _text(data: bytes, length: int) -> str:
    is_wide = data[0] & 1
    return data[1 : 1 + 2 * length].decode("utf-16-le") if is_wide else data[1 : 1 + length].decode("latin-1")


def _described(records: Iterator[tuple[int, bytes]], formats: list[str]) -> StoredSheet:
    sheet, height, width = StoredSheet(), 0, 0
    for kind, data in records:
        if kind == BiffRecord.DIMENSIONS:  # python-calamine sets memory aside for all that this claims
            first_row, rows, first_place, places = struct.unpack_from("<IIHH", data)
            if first_row > rows or first_place > places:
                raise ValueError("the size of a sheet is negative")
            check_size(rows * max(places, 1), places)
        if kind not in _OF_CELLS:
            continue
        for address, style in _cells(kind, data):
            if address[1] > _LAST_PLACE:
                raise ValueError("a cell lies outside the sheet")
            height, width = max(height, address[0]), max(width, address[1] + 1)
            if formats[style]:
                sheet.formats[address] = formats[style]
            if kind == BiffRecord.FORMULA:
                sheet.formulas[address] = _formula(data[_FORMULA_TOKENS], address)
            if _holds_an_error(kind, data):  # python-calamine gives an empty cell
                sheet.faults[address] = "#ERROR!"
    check_size(height * width, width)
    return sheet


def _cells(kind: int, data: bytes) -> list[tuple[Address, int]]:
    """The cells of a record, each with the index of its style."""
    row, place, style = struct.unpack_from("<HHH", data)
    styles = [own for (own,) in struct.iter_unpack("<H4x", data[4:-2])] if kind == BiffRecord.NUMBERS else [style]
    return [((row + 1, place + offset), own) for offset, own in enumerate(styles)]


def _holds_an_error(kind: int, data: bytes) -> bool:
    if kind == BiffRecord.FORMULA:
        return bool(_ERROR_RESULT.fullmatch(data[_FORMULA_RESULT]))
    return kind == BiffRecord.TRUTH_OR_ERROR and data[_IS_ERROR] == 1


def _formula(tokens: bytes, address: Address) -> CellFormula:
    """Only its references are looked at. A formula that was filled down is mostly stored once, and shows none."""
    row, place = address
    pattern, uses_own_column = _REFERENCE.sub(b"", tokens).hex(), False
    for match in _TOKEN.finditer(tokens):
        if match[1]:  # each corner is its row, its place and its flags
            corners = [match.group(1, 2, 3)]
        elif match[4]:
            corners = [match.group(4, 6, 7), match.group(5, 8, 9)]
        else:
            continue
        places = [own_place[0] for _, own_place, _ in corners]
        uses_own_column |= places[0] <= place <= places[-1]
        for own_row, own_place, flags in corners:
            origin = row if flags[0] & _RELATIVE_ROW else 0
            pattern += f" {own_place[0]}:{int.from_bytes(own_row, 'little') - origin}"
    return CellFormula(pattern, uses_own_column)
