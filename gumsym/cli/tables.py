"""The options of `read_table`, declared once for all the commands that read a table."""

import functools
import inspect
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated

from typer import Option

import gumsym as gs
from gumsym.cli.options import TABLE_PANEL
from gumsym.phrases import listing, phrase


def _option(meaning: str, *flags: str) -> object:
    return Option(*flags, help=meaning, rich_help_panel=TABLE_PANEL)


@dataclass(frozen=True)
class TableOptions:
    """How to read a table, as the command line says."""

    sheet: Annotated[str | None, _option("The sheet of a workbook.")] = None
    header: Annotated[int | None, _option("The header's row, or 0 for none.")] = None
    first_row: Annotated[int | None, _option("The first row of data.")] = None
    last_row: Annotated[int | None, _option("The last row of data.")] = None
    delimiter: Annotated[str | None, _option("One character, 'tab', 'space', or '' for none.")] = None
    decimal: Annotated[str | None, _option("The decimal mark, '.' or ','.")] = None
    encoding: Annotated[str | None, _option("Such as cp1251.")] = None
    missing: Annotated[list[str] | None, _option("A code for no reading, such as 999; may be repeated.")] = None
    skip_empty: Annotated[bool, _option("Pass over empty cells.", "--skip-empty")] = False
    header_units: Annotated[bool, _option("Take units from the header.")] = True

    def read(self, file: Path) -> gs.Columns:
        return gs.read_table(file, **asdict(self))


def reads_table(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the fields of `TableOptions` as options. It receives them in its keyword `table_options`."""
    shared = inspect.signature(TableOptions).parameters
    own = [option for name, option in inspect.signature(command).parameters.items() if name != "table_options"]
    added = [option.replace(kind=option.KEYWORD_ONLY) for option in shared.values()]

    @functools.wraps(command)
    def with_options(**given: object) -> None:
        options = TableOptions(**{name: given.pop(name) for name in shared})  # type: ignore[arg-type]
        command(**given, table_options=options)

    # Typer finds a command's options in these two.
    with_options.__signature__ = inspect.Signature([*own, *added])  # type: ignore[attr-defined]
    with_options.__annotations__ = {option.name: option.annotation for option in [*own, *added]}
    return with_options


def source_of_columns(file: Path, headings: Iterable[str]) -> str:
    return phrase("From {file}, columns {columns}.", file=file.name, columns=listing(headings))
