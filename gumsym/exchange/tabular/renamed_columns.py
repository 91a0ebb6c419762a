"""The columns of a table under the names that an equation has for them."""

from collections.abc import Iterator, Mapping
from typing import Any

from gumsym.exchange.tabular.columns import Columns
from gumsym.units.typed import typed_number


class RenamedColumns(Mapping[str, Any]):
    """`given` maps a name to a heading or a place, such as "#3", or else to values of its own.

    A column is read only when it is asked for, since others may hold text.
    """

    def __init__(self, table: Columns, given: Mapping[str, Any]) -> None:
        self._table = table
        self._given = {name: table[item] if self._is_heading(item) else item for name, item in given.items()}
        taken = {self._given[name].name for name, item in given.items() if self._is_heading(item)}
        self._names = [*given, *(name for name in table if name not in taken and name not in given)]

    def _is_heading(self, item: object) -> bool:
        return isinstance(item, str) and (item in self._table or typed_number(item) is None)

    def __getitem__(self, name: str) -> Any:
        return self._given[name] if name in self._given else self._table[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)
