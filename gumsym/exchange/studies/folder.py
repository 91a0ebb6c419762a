"""The files that a study names, and the columns that it takes from them."""

from collections.abc import Callable, Mapping
from decimal import Context, Decimal
from pathlib import Path
from typing import Any

from gumsym.errors import FormatError, brief
from gumsym.exchange.files import as_path
from gumsym.exchange.studies.complex_keys import by_parts, complex_column
from gumsym.exchange.studies.entries import call, keys_of, listed
from gumsym.exchange.tabular.columns import Column, Columns, raw_column, raw_columns
from gumsym.exchange.tabular.reader import read_table
from gumsym.inputs.complex_readings import ComplexColumn
from gumsym.phrases import listing

TABLE_OPTIONS = keys_of(read_table)[1:]
_COLUMN_KEYS = (
    "counts",
    "weights",
    "x",
    "y",
    "u_y",
    "U_y",
    "means",
    "sds",
    "n",
)  # with a file, text here names a column
_EXACT = Context(prec=60, traps=[])


class Folder:
    """Each file is read once, and each analysis of the same data made once, so that what uses it stays correlated."""

    def __init__(self, study: Path, allow_outside: bool) -> None:
        self._root, self._allow_outside = study.parent, allow_outside
        self._made: dict[str, Any] = {}
        self.files = [study.absolute()]

    def path(self, file: Any) -> Path:
        path = self._root / as_path(as_path(file).as_posix().replace("\\", "/"))
        try:
            inside = path.resolve().is_relative_to(self._root.resolve())
        except (OSError, RuntimeError, UnicodeError):
            raise FormatError(f"the path {brief(file)} cannot be followed") from None
        if not (inside or self._allow_outside):
            raise FormatError(
                f"the file {brief(file)} is outside the study's folder; to allow that, give allow_outside "
                "(--allow-outside)"
            )
        self.files.append(path.absolute())
        return path

    def shared(self, function: Callable[..., Any], arguments: Mapping[str, Any]) -> Any:
        """The result of a call, which is made only once for the same arguments."""
        key = repr((function.__name__, _identified(arguments)))
        if key not in self._made:
            self._made[key] = call(function, arguments)
        return self._made[key]

    def _table(self, arguments: dict[str, Any]) -> Columns:
        """The table that an entry names. Its file and the options for reading it are taken out of the entry."""
        options = {key: arguments.pop(key) for key in TABLE_OPTIONS if key in arguments}
        table: Columns = self.shared(read_table, {"path": self.path(arguments.pop("file")), **options})
        return table

    def fill(self, arguments: dict[str, Any], data_key: str | None) -> list[str]:
        """Put columns in the place of the keys that name them, and give the names of the columns that were used.

        `data_key` is the argument that takes the readings.
        """
        table = self._table(arguments)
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


def _identified(value: object) -> object:
    """Arguments in a form whose repr is the same for the same data."""
    if isinstance(value, Mapping):
        return sorted((key, _identified(item)) for key, item in value.items())
    if isinstance(value, list):
        return [_identified(item) for item in value]
    if isinstance(value, Column):
        return value.numerals, value.unit
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):  # 1, 1.0 and 1.00 are one number
        return _EXACT.normalize(value if isinstance(value, Decimal) else Decimal.from_float(value))
    return value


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
