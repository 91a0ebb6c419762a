"""Tables for Word, as its XML, since python-docx has no calls for rules, repeated headers or unbroken rows."""

from collections.abc import Sequence
from itertools import zip_longest
from xml.sax.saxutils import escape

from docx.oxml.ns import nsdecls

from gumsym.display.tables import Cell, Table
from gumsym.reporting.document import Form, Signature
from gumsym.reporting.formats.cells import fitted, least_width, typeset

CELL_STYLE = "Cell"
TEXT_WIDTH = 9978  # in twentieths of a point: A4 less margins of 17 mm

_SHORT_TABLE = 16  # rows that are kept on one page
_WIDE_TABLE = 7  # columns from which a table spans the page
_LONGEST_UNWRAPPED = 45  # characters of a cell
_CHARACTER = 0.65  # as a part of its size; enough for the wide fonts that stand in where Calibri is missing
_TWIPS = 20  # in a point
_TYPE_SIZE = 9.0
_BOLD, _GREY, _FLAG = "<w:b/>", '<w:color w:val="556070"/>', '<w:b/><w:color w:val="A33C00"/>'
_HAIRLINE, _RULE = "D5DCE4", "1B2430"


def tables(table: Table) -> list[str]:
    if isinstance(table, Form):
        return [_form(table)]
    if isinstance(table, Signature):
        return [_signature(table)]
    return [_data(panel, size) for panel, size in fitted(table, _CHARACTER)]


def _data(table: Table, size: float) -> str:
    numeric, last = table.numeric(), len(table.rows) - 1

    def row_of(cells: Sequence[Cell], faces: Sequence[str], rule: str, keep: bool) -> str:
        return "".join(_cell(*each, size=size, rule=rule, keep=keep) for each in zip(cells, faces, numeric))

    rows = []
    if any(table.headers):
        rows.append(_row(row_of(table.headers, [_BOLD] * len(numeric), _RULE, keep=True), is_header=True))
    for place, cells in enumerate(table.rows):
        faces = [_BOLD if table.total and place == last else ""] * len(cells)
        if place in table.flagged:
            faces[-1] = _FLAG
        rule = _RULE if table.total and place == last - 1 else _HAIRLINE
        rows.append(_row(row_of(cells, faces, rule, keep=place < last <= _SHORT_TABLE)))
    return _table(rows, _widths(table, size))


def _widths(table: Table, size: float) -> list[float]:
    """Each column gets the least that it needs, and what is left goes to those that would rather not wrap."""
    character = _CHARACTER * size * _TWIPS
    least, wanted = [], []
    for column in zip(table.headers, *table.rows):
        narrowest = least_width(column)
        unwrapped = min(max(len(typeset(cell)) for cell in column), _LONGEST_UNWRAPPED) + 2
        least.append(narrowest * character)
        wanted.append(max(narrowest, unwrapped) * character)
    lacking = sum(wanted) - sum(least)
    granted = min(max(TEXT_WIDTH - sum(least), 0) / lacking, 1) if lacking else 0
    widths = [low + granted * (high - low) for low, high in zip(least, wanted)]
    spans_page = sum(widths) > TEXT_WIDTH or (any(table.headers) and len(widths) >= _WIDE_TABLE)
    return [width * TEXT_WIDTH / sum(widths) for width in widths] if spans_page else widths


def _form(form: Form) -> str:
    half = (len(form.rows) + 1) // 2
    rows = []
    for pairs in zip_longest(form.rows[:half], form.rows[half:], fillvalue=("", "")):
        rows.append(_row("".join(_cell(caption, _GREY) + _cell(entry) for caption, entry in pairs)))
    return _table(rows, [share * TEXT_WIDTH for share in (0.17, 0.33, 0.17, 0.33)])


def _signature(signature: Signature) -> str:
    rows = []
    for entries in signature.rows:
        rows.append(_row("".join(_cell(entry, rule=_RULE, keep=True) for entry in entries), height=440))
        rows.append(_row("".join(_cell(caption, _GREY) for caption in signature.headers)))
    return _table(rows, [TEXT_WIDTH / len(signature.headers)] * len(signature.headers))


def _table(rows: list[str], widths: Sequence[float]) -> str:
    margins = '<w:tblCellMar><w:left w:w="55" w:type="dxa"/><w:right w:w="55" w:type="dxa"/></w:tblCellMar>'
    layout = f'<w:tblPr><w:tblW w:w="{sum(widths):.0f}" w:type="dxa"/><w:tblLayout w:type="fixed"/>{margins}</w:tblPr>'
    grid = "".join(f'<w:gridCol w:w="{width:.0f}"/>' for width in widths)
    return f"<w:tbl {nsdecls('w')}>{layout}<w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"


def _row(cells: str, *, is_header: bool = False, height: int = 0) -> str:
    room = f'<w:trHeight w:val="{height}"/>' if height else ""
    return f"<w:tr><w:trPr><w:cantSplit/>{room}{'<w:tblHeader/>' if is_header else ''}</w:trPr>{cells}</w:tr>"


def _cell(
    cell: Cell, face: str = "", right: bool = False, *, size: float = _TYPE_SIZE, rule: str = "", keep: bool = False
) -> str:
    """`rule` is the colour of a line below it, and `keep` holds it on one page with the next row."""
    border = f'<w:tcBorders><w:bottom w:val="single" w:sz="4" w:color="{rule}"/></w:tcBorders>' if rule else ""
    foot = '<w:vAlign w:val="bottom"/>' if rule == _RULE else ""
    kept, side = "<w:keepNext/>" if keep else "", "right" if right else "left"
    paragraph = f'<w:pStyle w:val="{CELL_STYLE}"/>{kept}<w:jc w:val="{side}"/>'
    run = f'<w:rPr>{face}<w:sz w:val="{int(2 * size)}"/></w:rPr><w:t xml:space="preserve">{escape(typeset(cell))}</w:t>'
    return f"<w:tc><w:tcPr>{border}{foot}</w:tcPr><w:p><w:pPr>{paragraph}</w:pPr><w:r>{run}</w:r></w:p></w:tc>"
