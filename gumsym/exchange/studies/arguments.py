"""From the keys of an entry to the arguments of its kind."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from gumsym.errors import FormatError, check_choice
from gumsym.exchange.studies.cells import has_cell, is_cell
from gumsym.exchange.studies.complex_keys import by_parts, has_parts, with_parts_joined
from gumsym.exchange.studies.entries import (
    OF_A_WHOLE_INPUT,
    TABLE_OPTIONS,
    Entry,
    entry,
    keys_of,
    names_in,
    refuse_without_file,
)
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.studies.kinds import KINDS, imported
from gumsym.phrases import listing, phrase

if TYPE_CHECKING:
    from gumsym.exchange.studies.point_table import PointRows

_OF_THE_STUDY = ("kind", *OF_A_WHOLE_INPUT)
_OF_A_FILE = ("column", "columns", "by", "grid", *TABLE_OPTIONS)


class Filled(NamedTuple):
    """An entry with its columns read. `file` is where they came from."""

    kind: str
    arguments: Entry
    file: str | None
    columns: Sequence[str] = ()

    @property
    def source(self) -> str:
        """For a report."""
        if not self.columns:
            return phrase("from {file}", file=self.file)
        if len(self.columns) == 1:
            return phrase("from {file}, column '{column}'", file=self.file, column=self.columns[0])
        return phrase("from {file}, columns {columns}", file=self.file, columns=listing(self.columns))


@cache
def keys_of_kind(name: str) -> tuple[str, ...]:
    kind = KINDS[name]
    own = keys_of(imported(kind.factory)) if kind.factory else []
    files = ["file", *TABLE_OPTIONS] if kind.readings or kind.tabular else []
    in_a_row = ["columns"] if kind.readings else []
    of_an_input = [] if kind.function else ["label", "note", *OF_A_WHOLE_INPUT]
    keys = ["kind", *own, *files, *kind.keys, *in_a_row, *of_an_input]
    return tuple(dict.fromkeys(keys))


def as_entry(given: object) -> Entry:
    """A bare number, text with a unit, or a column is a constant."""
    if has_parts(given):
        return {"kind": "constant", "value": given}
    if isinstance(given, Mapping) and not (is_cell(given) and given.keys() <= {"column", "unit"}):
        return entry(given)
    if isinstance(given, Mapping) and "unit" in given:
        return {"kind": "constant", "value": {"column": given["column"]}, "unit": given["unit"]}
    return entry({"kind": "constant", "value": given})


def uses_points(given: Entry) -> bool:
    """Whether the entry itself, apart from its effects, takes anything from the table of points."""
    takes_readings = "file" not in given and ("column" in given or "columns" in given)
    return takes_readings or any(has_cell(value) for key, value in given.items() if key != "plus")


def filled(given: Entry, folder: Folder, point: "PointRows | None", *, function: bool = False) -> Filled:
    """The entry with cells and columns in the place of the keys that name them. A `function` stands in [functions]."""
    own = {key: value for key, value in given.items() if key != "plus" or function}
    for key, value in own.items():
        if has_cell(value):
            if point is None:
                raise FormatError(f"{key} names a column, which needs a table of [points]")
            own[key] = point.filled(key, value)
    check_choice("kind", own.get("kind"), [name for name, kind in KINDS.items() if kind.function == function])
    name = own["kind"]
    kind = KINDS[name]
    arguments = {key: value for key, value in entry(own, keys_of_kind(name)).items() if key not in _OF_THE_STUDY}
    arguments = with_parts_joined(arguments)
    if not (kind.readings or kind.tabular):
        return Filled(name, arguments, None)
    if "file" in arguments:
        from gumsym.exchange.studies.file_columns import fill  # which loads the readers of tables

        file = str(arguments["file"])
        if "columns" in arguments and kind.readings != "groups":
            raise FormatError("columns takes the readings of each point from the table of [points], so give no file")
        columns = fill(folder, arguments, kind.readings)
        return Filled(name, arguments, file, columns)
    columns = _take_readings(arguments, kind.readings, point) if point and kind.readings else []
    of_the_factory = keys_of(imported(kind.factory)) if kind.factory else []
    refuse_without_file(arguments, (key for key in _OF_A_FILE if key not in of_the_factory))
    return Filled(name, arguments, point.table.path.name if point and uses_points(given) else None, columns)


def _take_readings(arguments: Entry, parameter: str, point: "PointRows") -> list[str]:
    """Readings stand in a row, under `columns`, or one to a line, under `column`."""
    keys = [key for key in ("column", "columns") if key in arguments]
    if not keys:
        return []
    if len(keys) > 1 or parameter in arguments:
        raise FormatError(f"give one of {parameter}, column and columns")
    named = arguments.pop(keys[0])
    if has_parts(named):
        arguments[parameter] = by_parts(lambda part: point.readings(names_in(keys[0], part)), named)
        groups = [names_in(keys[0], part) for part in named.values()]
        point.check_in_sets(groups)
        return [name for group in groups for name in group]
    names = names_in(keys[0], named)
    if not names or len(set(names)) < len(names):
        raise FormatError("columns must name each column of readings once")
    if parameter == "groups":
        arguments[parameter] = {name: point.readings([name]) for name in names}
    else:
        arguments[parameter] = point.readings(names)
    return names
