"""A table as the rows of a sweep: its headings say which column sets what."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from gumsym.arguments import key_name
from gumsym.errors import InputError
from gumsym.graph.complex_nodes import part_names, whole_names
from gumsym.notices import Notice
from gumsym.notices.sampling import COLUMNS_CARRIED_ALONG
from gumsym.phrases import listing

_UNIT = r"(?: ?[\[(](?P<enclosed>.+)[\])]| ?[,/] ?(?P<appended>.+))?"
_VALUES = re.compile(rf"(?P<name>.+?){_UNIT}")
_UNCERTAINTY = re.compile(rf"u(?: ?\((?P<name>.+?)\)|[_ ](?P<bare>\S+?)){_UNIT}")
_PART = re.compile(r"\b(?P<part>[Rr]e|[Ii]m)\((?P<name>\w+)\)")
_LEAST_LIKENESS = 0.75  # that of four letters with one wrong, or two swapped
_LONGEST_HEADING = 200  # characters; a longer one is prose, and slow to match


class TitledColumn(NamedTuple):
    """A column, which is read only as far as it is needed: as `numbers` with NaN in its gaps, or as `cells` of text.

    A reader of files knows more ways to write a unit. It gives the `name` and the `unit` that it found in the
    heading, or with `unit_stands_apart` in a row of units.
    """

    heading: str
    numbers: Callable[[], object]
    cells: Callable[[], Sequence[str]]
    is_numeric: bool
    name: str | None = None
    unit: str | None = None
    unit_stands_apart: bool = False


class GivenColumn(NamedTuple):
    """Numbers in whatever holds them, and the unit that their heading gives."""

    numbers: object
    unit: str | None = None


@dataclass
class Assignment:
    """The columns that set the `values` and the `u` of inputs, by input, and the others as `labels`, by heading."""

    values: dict[str, GivenColumn] = field(default_factory=dict)
    u: dict[str, GivenColumn] = field(default_factory=dict)
    labels: dict[str, Sequence[str]] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)


def assign(columns: Sequence[TitledColumn], inputs: Sequence[str]) -> Assignment:
    """A column named as an input gives its values, and `u(name)` or `u_name` its u. Others are carried along."""
    from difflib import get_close_matches

    found = Assignment()
    names = [*whole_names(inputs)]
    inputs = [*names, *(part for name in names for part in part_names(name))]  # any of which may be complex
    unused = []
    for column in (_named_as_a_part(column, names) for column in columns):
        name, unit = _as_values(column, inputs)
        uncertain, unit_of_u = _as_uncertainty(column, inputs)
        if uncertain and name in (None, "u"):  # u(V) is no column of an input u in volts
            _put(found.u, uncertain, GivenColumn(column.numbers(), unit_of_u))
        elif name:
            _put(found.values, name, GivenColumn(column.numbers(), unit))
        else:
            found.labels[column.heading] = column.cells()
            is_misspelt = get_close_matches(column.heading[:_LONGEST_HEADING], names, cutoff=_LEAST_LIKENESS)
            unused += [column.heading] if column.is_numeric or is_misspelt else []
    if not found.values and not found.u:
        raise InputError(f"none of the columns {listing(found.labels)} names an input; the inputs are {listing(names)}")
    for name, given in found.u.items():  # with no unit of its own, u is in that of the values beside it
        found.u[name] = given._replace(unit=given.unit or found.values.get(name, given).unit)
    if unused:
        found.notices.append(COLUMNS_CARRIED_ALONG.notice(unused, columns=listing(unused)))
    return found


def _named_as_a_part(column: TitledColumn, inputs: Sequence[str]) -> TitledColumn:
    """Re(z) is z.real, unless Re is an input itself, such as a Reynolds number."""
    found = _PART.search(column.heading[:_LONGEST_HEADING])
    if not found or found["name"] not in inputs or _input_named(found["part"], inputs):
        return column
    real, imag = part_names(found["name"])
    heading = column.heading.replace(found[0], real if found["part"].lower() == "re" else imag, 1)
    return column._replace(heading=heading, name=None)


def _put(columns: dict[str, GivenColumn], name: str, column: GivenColumn) -> None:
    if name in columns:
        raise InputError(f"two columns set the same figure of '{name}'")
    columns[name] = column


def _as_values(column: TitledColumn, inputs: Sequence[str]) -> tuple[str | None, str | None]:
    """The input whose values the column may hold, and their unit."""
    if column.heading in inputs:  # such as X[0], which is no X in a unit 0
        return column.heading, column.unit if column.unit_stands_apart else None
    if column.name is not None:
        return _input_named(column.name, inputs), column.unit
    match = _VALUES.fullmatch(column.heading[:_LONGEST_HEADING].strip())
    if not match:
        return None, None
    return _input_named(match["name"], inputs), match["enclosed"] or match["appended"]


def _as_uncertainty(column: TitledColumn, inputs: Sequence[str]) -> tuple[str | None, str | None]:
    """The input whose u the column may hold, and its unit."""
    match = _UNCERTAINTY.fullmatch(column.heading[:_LONGEST_HEADING].strip())
    if not match:
        return None, None
    unit = match["enclosed"] or match["appended"] or (column.unit if column.unit_stands_apart else None)
    return _input_named(match["name"] or match["bare"], inputs), unit


def _input_named(written: str, inputs: Sequence[str]) -> str | None:
    """Spreadsheets are free with capitals and blanks, so `Wet mass` is `wet_mass` unless that is in doubt."""
    if written in inputs:
        return written
    alike = [name for name in inputs if _folded(name) == _folded(written)]
    return alike[0] if len(alike) == 1 else None


def _folded(name: str) -> str:
    return re.sub(r"[ _]", "", name).casefold()


def is_series(column: Any) -> bool:
    return hasattr(column, "iloc") and column.ndim == 1


def is_dataframe(values: object) -> bool:
    return hasattr(values, "iloc") and hasattr(values, "columns")


def columns_in(frame: Any, inputs: Sequence[str]) -> list[TitledColumn]:
    """Of a pandas DataFrame. A level of its index counts too if it holds numbers, under the very name of an input.

    An index is most often a mere count, so `N` is not taken for `n`, and a column comes first.
    """
    columns = [_titled(key, series) for key, series in frame.items()]
    taken = {_as_values(column, inputs)[0] for column in columns}
    for level, key in enumerate(frame.index.names):
        values = frame.index.get_level_values(level).to_series(index=frame.index)
        column = _titled(key, values)
        name = _as_values(column, inputs)[0]
        is_named_so = key is not None and name and column.heading.startswith(name)
        if is_named_so and name not in taken and values.dtype.kind in "iufcm":
            columns.append(column)
    return columns


def _titled(key: object, series: Any) -> TitledColumn:
    heading = key_name(key) if hasattr(key, "is_Symbol") else str(key)
    return TitledColumn(
        heading,
        numbers=lambda: series,
        cells=lambda: [str(cell) for cell in series],
        is_numeric=series.dtype.kind in "fc",  # whole numbers that name no input most often count or label the rows
    )
