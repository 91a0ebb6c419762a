"""The files that a study names, and the columns that it takes from them."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from decimal import Context, Decimal
from pathlib import Path
from typing import Any

from gumsym.errors import FormatError, brief
from gumsym.exchange.files import as_path
from gumsym.exchange.studies.entries import call, keys_of, listed
from gumsym.exchange.tabular.columns import Column, Columns
from gumsym.exchange.tabular.reader import read_table

TABLE_OPTIONS = keys_of(read_table)[1:]
_COLUMN_KEYS = ("counts", "x", "y", "u_y", "means", "sds", "n")  # with a file, text here names a column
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
        def identified(value: Any) -> Any:
            if isinstance(value, Mapping):
                return sorted((key, identified(item)) for key, item in value.items())
            if isinstance(value, list):
                return [identified(item) for item in value]
            if type(value) in (int, float, Decimal):  # 1, 1.0 and 1.00 are one number
                return _EXACT.normalize(Decimal(value))
            return (value._exact, value.unit) if isinstance(value, Column) else value

        if (key := repr((function.__name__, identified(arguments)))) not in self._made:
            self._made[key] = call(function, arguments)
        return self._made[key]

    def fill(self, arguments: dict[str, Any], data_key: str | None) -> None:
        """Put columns in the place of the keys that name them. `data_key` is the argument that takes the readings."""
        options = {key: arguments.pop(key) for key in TABLE_OPTIONS if key in arguments}
        table = self.shared(read_table, {"path": self.path(arguments.pop("file")), **options})
        arguments |= {key: table[arguments[key]] for key in _COLUMN_KEYS if isinstance(arguments.get(key), str)}
        column, grid = arguments.pop("column", None), arguments.pop("grid", False)
        if data_key and data_key in arguments:
            raise FormatError(f"give {data_key} or file, not both")
        if data_key == "groups":
            arguments[data_key] = _groups(table, column, arguments)
        elif data_key:
            arguments[data_key] = table.grid() if grid else table.readings(column)


def _groups(table: Columns, column: Any, arguments: dict[str, Any]) -> dict[str, Column]:
    """One group a column, or one column divided `by` the labels in another."""
    if "by" not in arguments:
        if column is not None:
            raise FormatError(
                "column needs by, the column that names each reading's group; for a group a column, give columns"
            )
        names = arguments.pop("columns", None) or [name for name in table if not table._counts_rows(table._place(name))]
        return {name: table[name] for name in listed("columns", names, str)}
    values, labels = table.readings(column), dict(table._cells(table._place(arguments.pop("by"))))
    if "columns" in arguments:
        raise FormatError("give columns, or column with by")
    groups: dict[str, list[int]] = {}
    label = None
    for place, row in enumerate(values.rows):
        label = str(labels[row]) or label  # a group's name often stands only in its first row
        groups.setdefault(label or "", []).append(place)
    return {
        key: replace(values, rows=tuple(values.rows[i] for i in at), _exact=[values._exact[i] for i in at])
        for key, at in groups.items()
    }
