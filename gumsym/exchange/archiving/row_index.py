"""The pandas index of a sweep's rows, by level: its name, its kind and its labels."""

from contextlib import suppress
from typing import Any

from gumsym.exchange.archiving import fields as f

# The third entry is a time zone.
_LEVEL = f.row(f.NAME, f.choice("integer", "float", "time", "duration", "text"), f.NAME, f.many(f.TEXT))
_KINDS = {"i": "integer", "u": "integer", "f": "float", "M": "time", "m": "duration"}  # by NumPy's letter
_LEVELS = f.many(_LEVEL)


def _write(index: Any, links: f.PlaceOf) -> f.Json:
    """The labels are text, in which numbers and times lose nothing."""
    if index is None or (type(index).__name__ == "RangeIndex" and index.equals(type(index)(len(index)))):
        return []
    levels = []
    for level in map(index.get_level_values, range(index.nlevels)):
        kind = "text" if level.hasnans and level.dtype.kind in "iu" else _KINDS.get(level.dtype.kind, "text")
        zone = getattr(level, "tz", None)
        name = None if level.name is None else str(level.name)
        levels.append((name, kind, zone and str(zone), [*map(str, level)]))
    return _LEVELS.write(levels, links)


def _read(data: f.Json, links: f.ItemAt) -> object:
    """Without pandas there is no DataFrame to put it on."""
    stored = _LEVELS.read(data, links)
    if not stored:
        return None
    try:
        import pandas
    except ImportError:
        return None
    levels = [_labels(pandas, *level).rename(name) for name, *level in stored]
    return levels[0] if len(levels) == 1 else pandas.MultiIndex.from_arrays(levels)


def _labels(pandas: Any, kind: str, zone: str | None, texts: tuple[str, ...]) -> Any:
    if kind == "duration":
        return pandas.to_timedelta([*texts])
    if kind != "time":
        return pandas.Index([*map({"integer": int, "float": float, "text": str}[kind], texts)])
    times = pandas.to_datetime([*texts], format="ISO8601", utc=bool(zone))
    with suppress(LookupError, TypeError, ValueError, OSError):  # a zone that is not known here leaves them in UTC
        return times.tz_convert(zone) if zone else times
    return times


ROW_INDEX = f.added(f.Field(_write, _read, _LEVELS.schema), [])
