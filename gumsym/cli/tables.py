"""The options of `read_table`, declared once for all the commands that read a table."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

from gumsym.cli.options import TableOption, option
from gumsym.phrases import listing, phrase

# What a command receives for them, and passes on to `read_table`, which checks it.
TableSetting = Any

_option = partial(option, cls=TableOption)
_OPTIONS = (
    _option("--sheet", help="The sheet of a workbook."),
    _option("--header", type=int, help="The header's row, or 0 for none."),
    _option("--first-row", type=int, help="The first row of data."),
    _option("--last-row", type=int, help="The last row of data."),
    _option("--delimiter", help="One character, 'tab', 'space', or '' for none."),
    _option("--decimal", help="The decimal mark, '.' or ','."),
    _option("--encoding", help="Such as cp1251."),
    _option("--missing", multiple=True, help="A code for no reading, such as 999; may be repeated."),
    _option("--skip-empty", is_flag=True, help="Pass over empty cells."),
    _option("--header-units/--no-header-units", default=True, help="Take units from the header."),
)


def reads_table(command: Callable[..., None]) -> Callable[..., None]:
    for add in reversed(_OPTIONS):
        command = add(command)
    return command


def source_of_columns(file: Path, headings: Iterable[str]) -> str:
    return phrase("From {file}, columns {columns}.", file=file.name, columns=listing(headings))
