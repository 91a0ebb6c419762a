"""The columns that an entry of a study takes from a file."""

from typing import Any

from gumsym.errors import FormatError, InputError, brief
from gumsym.exchange.studies.complex_keys import PARTS, by_parts
from gumsym.exchange.studies.entries import TABLE_OPTIONS, listed
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.tabular.columns import Column, Columns, RawColumn, raw_column, raw_columns
from gumsym.exchange.tabular.reader import read_table
from gumsym.inputs.complex_readings import ComplexColumn
from gumsym.phrases import listing
from gumsym.quantities.complex_quantity import complex_number

# With a file, text under one of these keys names a column.
_COLUMN_KEYS = ("counts", "weights", "x", "y", "u_y", "U_y", "means", "sds", "n")


def fill(folder: Folder, arguments: dict[str, Any], data_key: str | None) -> list[str]:
    """Put columns in the place of the keys that name them, and give the names of the columns that were used.

    `data_key` is the argument that takes the readings.
    """
    table = _table(folder, arguments)
    named = {key: table[arguments[key]] for key in _COLUMN_KEYS if isinstance(arguments.get(key), str)}
    arguments |= named
    used = list(named.values())
    column, grid = arguments.pop("column", None), arguments.pop("grid", False)
    if data_key and data_key in arguments:
        raise FormatError(f"give {data_key} or file, not both")
    if data_key == "groups":
        arguments[data_key] = _groups(table, column, arguments)
        used = [*arguments[data_key].values(), *used]
    elif data_key:
        data = arguments[data_key] = table.grid() if grid else _readings(table, column)
        used = [data.real, data.imag, *used] if isinstance(data, ComplexColumn) else [data, *used]
    # A grid is named after its file, and is no one column.
    return list(dict.fromkeys(column.name for column in used if column.name in table))


def _table(folder: Folder, arguments: dict[str, Any]) -> Columns:
    """The table that an entry names. Its file and the options for reading it are taken out of the entry."""
    options = {key: arguments.pop(key) for key in TABLE_OPTIONS if key in arguments}
    table: Columns = folder.shared(read_table, {"path": folder.path(arguments.pop("file")), **options})
    return table


def _readings(table: Columns, column: Any) -> Column | ComplexColumn:
    if isinstance(column, str) and raw_column(table, column).is_complex:
        return complex_column(raw_column(table, column))
    if column is None:
        meant = [own for own in raw_columns(table) if (own.is_numeric and not own.counts_rows) or own.is_complex]
        if len(meant) == 1 and meant[0].is_complex:
            return complex_column(meant[0])
        if any(own.is_complex for own in meant):
            names = listing(own.name for own in meant)
            raise FormatError(f"{table.path}: choose one of the columns {names} with column=, or give delimiter=")
    return by_parts(table.readings, column)


def _groups(table: Columns, column: str | None, arguments: dict[str, Any]) -> dict[str, Column]:
    """One group a column, or one column divided `by` the labels in another."""
    if "by" in arguments:
        if "columns" in arguments:
            raise FormatError("give columns, or column with by")
        return _divided(table, column, arguments.pop("by"))
    if column is not None:
        raise FormatError(
            "column needs by, the column that names each reading's group; for a group a column, give columns"
        )
    names = arguments.pop("columns", None) or [name for name in table if not raw_column(table, name).counts_rows]
    return {name: table[name] for name in listed("columns", names, str)}


def _divided(table: Columns, column: str | None, by: str) -> dict[str, Column]:
    readings, labels = table.readings(column), raw_column(table, by)
    label_of, label = {}, ""
    for row, written in zip(labels.rows, labels.texts):
        label = written or label  # a group's name often stands only in its first row, whose reading may be missing
        label_of[row] = label
    groups: dict[str, list[int]] = {}
    for position, row in enumerate(readings.rows):
        groups.setdefault(label_of[row], []).append(position)
    return {label: readings.take(positions) for label, positions in groups.items()}


def complex_column(column: RawColumn, *, gaps: bool = False) -> ComplexColumn:
    """Of cells such as 0.3-0.2j. With `gaps`, an empty or missing one is NaN, and a sweep flags its row."""
    places = range(len(column.texts)) if gaps else [at for at in column.filled() if not _is_missing(column, at)]
    numbers = [_cell(column, place) for place in places]
    rows = tuple(column.rows[place] for place in places)
    context = column.context

    def part(name: str) -> Column:
        numerals = [repr(getattr(number, name)) for number in numbers]
        return Column(column.name, column.heading.unit, rows, numerals, context.path, context.notices)

    return ComplexColumn(*map(part, PARTS))


def _is_missing(column: RawColumn, place: int) -> bool:
    missing, text = column.context.missing, column.texts[place]
    return missing.is_written_in(text) or missing.has_value_of(text)


def _cell(column: RawColumn, place: int) -> complex:
    if not column.texts[place].strip() or _is_missing(column, place):
        return complex("nan+nanj")
    try:
        number, unit = complex_number("the cell", column.complex_text(place))
    except InputError:
        text = brief(column.texts[place])
        raise FormatError(f"{column.where(place)}: {text} is no finite number such as 0.3-0.2j") from None
    if unit:
        raise FormatError(f"{column.where(place)}: the unit of complex numbers belongs in the header")
    return number
