"""The files that a study names."""

from collections.abc import Callable, Mapping
from decimal import Context, Decimal
from pathlib import Path
from typing import Any

from gumsym.errors import FormatError, brief
from gumsym.exchange.files import as_path
from gumsym.exchange.studies.entries import call
from gumsym.inputs.table_columns import is_table_column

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


def _identified(value: object) -> object:
    """Arguments in a form whose repr is the same for the same data."""
    if isinstance(value, Mapping):
        return sorted((key, _identified(item)) for key, item in value.items())
    if isinstance(value, list):
        return [_identified(item) for item in value]
    if is_table_column(value):
        return value.numerals, value.unit
    if isinstance(value, int | float | Decimal) and not isinstance(value, bool):  # 1, 1.0 and 1.00 are one number
        return _EXACT.normalize(value if isinstance(value, Decimal) else Decimal.from_float(value))
    return value
