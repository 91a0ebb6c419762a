"""Vector inputs, which a study holds element by element, as `X[0]`, `X[1]`."""

from collections.abc import Mapping

from gumsym.errors import FormatError, within
from gumsym.exchange.studies.entries import Entry
from gumsym.exchange.studies.kinds import KINDS

_NOT_BY_ELEMENT = ("plus", "limits")  # lists in their own right


def by_element(entries: Mapping[str, object]) -> dict[str, object]:
    """A vector is a list of entries or numbers, or one entry whose `value` is a list. A matrix lists those."""
    flat: dict[str, object] = {}
    for name, given in entries.items():
        with within(f"input '{name}'"):
            for index, element in _elements(given):
                key = f"{name}[{', '.join(map(str, index))}]" if index else name
                if key in flat:
                    raise FormatError(f"'{key}' is given twice")
                flat[key] = element
    return flat


def _elements(given: object) -> list[tuple[tuple[int, ...], object]]:
    parts = _spread(given) if isinstance(given, dict) else given
    if not isinstance(parts, list):
        return [((), given)]
    if not parts:
        raise FormatError("a vector needs at least one element")
    return [((place, *index), element) for place, part in enumerate(parts) for index, element in _elements(part)]


def _spread(given: Entry) -> list[Entry] | None:
    """An entry for each value. Every other key is one for all, or a list as long."""
    kind = given.get("kind")
    values = given.get("value")
    if not (isinstance(values, list) and isinstance(kind, str) and kind in KINDS and KINDS[kind].elementwise):
        return None
    lists = {key: value for key, value in given.items() if isinstance(value, list) and key not in _NOT_BY_ELEMENT}
    for key, items in lists.items():
        if len(items) != len(values):
            raise FormatError(f"value has {len(values)} elements, but {key} has {len(items)}")
    return [given | {key: items[place] for key, items in lists.items()} for place in range(len(values))]
