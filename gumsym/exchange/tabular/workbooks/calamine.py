"""The values of xls and ods workbooks, through python-calamine, which gives neither formats nor formulas."""

import io
import re
from collections.abc import Mapping
from datetime import timedelta
from functools import partial

from gumsym.exchange.tabular.workbooks.sheets import SheetReaders, StoredSheet

_DURATION = re.compile(r"(-?)PT(\d{1,7})H(\d\d)M(\d\d(?:\.\d+)?)S")  # how it leaves those of ods beyond a day
_WHOLE_FLOATS = 2**53  # below this a float holds each whole number


def with_values(content: bytes, described: Mapping[str, StoredSheet]) -> SheetReaders:
    """`described` has the formats and formulas of each sheet. Its size has been checked on the way."""
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def read(title: str) -> StoredSheet:
        sheet = described.get(title, StoredSheet())
        rows = book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        sheet.rows = {number: list(map(_as_typed, values)) for number, values in enumerate(rows, 1)}
        return sheet

    return {title: partial(read, title) for title in book.sheet_names}


def _as_typed(value: object) -> object:
    if isinstance(value, float) and value.is_integer() and abs(value) < _WHOLE_FLOATS:
        return int(value)  # a channel or a running number is 1, and not 1.0
    parts = _DURATION.fullmatch(value) if isinstance(value, str) else None
    if parts:
        duration = timedelta(hours=int(parts[2]), minutes=int(parts[3]), seconds=float(parts[4]))
        return -duration if parts[1] else duration
    return value
