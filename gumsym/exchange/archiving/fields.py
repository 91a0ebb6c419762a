"""The types of field in an archive. Each writes a value, reads it back with checks, and states its JSON Schema."""

import base64
import math
from collections.abc import Callable, Mapping
from dataclasses import astuple
from typing import Any, NamedTuple

import numpy as np

from gumsym.notices import Notice


class Damage(Exception):
    """What is wrong with a file's content."""


# Whatever the JSON parser gave, until a field has checked it.
Json = Any
# Objects refer to each other by their place in one list.
# Both take the kinds that the object may be of.
PlaceOf = Callable[[Any, tuple[str, ...]], int]
ItemAt = Callable[[int, tuple[str, ...]], Any]


class Field(NamedTuple):
    write: Callable[[Any, PlaceOf], Any]
    read: Callable[[Any, ItemAt], Any]
    schema: dict[str, Any]
    in_format_1: tuple[Json, ...] = ()  # for a field that format 1 lacks, the one value that its absence means


class Kind(NamedTuple):
    """A kind of object. `fields` are keyed by attribute, and stored without its leading underscore.

    `sound` checks what was read. Where the fields are not the class's own, `parts` gives them and `make` takes them.
    """

    cls: type
    fields: Mapping[str, Field]
    sound: Callable[[Any], Any] = lambda item: True
    make: Callable[..., Any] | None = None
    parts: Callable[[Any], Mapping[str, Any]] | None = None


def require(condition: object, problem: str) -> None:
    if not condition:
        raise Damage(problem)


def _typed(data: object, *kinds: type) -> Any:
    require(type(data) in kinds, f"expected {kinds[0].__name__}, found {type(data).__name__}")
    return data


def _plain(kind: type, name: str) -> Field:
    return Field(lambda value, _: kind(value), lambda data, _: _typed(data, kind), {"type": name})


def number(low: float = -math.inf, high: float = math.inf, *, special: tuple[str, ...] = ()) -> Field:
    """A float in its shortest exact form. JSON has no infinity, so the `special` values are text."""

    def read(data: Any, _: ItemAt) -> float:
        value = float(data if data in special else _typed(data, float, int))
        require(data in special or (low <= value <= high and math.isfinite(value)), f"{value} is out of range")
        return value

    bounds = {key: bound for key, bound in (("minimum", low), ("maximum", high)) if math.isfinite(bound)}
    schema: dict[str, Any] = {"type": "number", **bounds}
    schema = {"anyOf": [schema, {"enum": list(special)}]} if special else schema
    return Field(lambda value, _: float(value) if math.isfinite(value) else str(float(value)), read, schema)


def choice(*options: Any) -> Field:
    def read(data: Any, _: ItemAt) -> Any:
        require(data in options, f"expected one of {options}")
        return options[options.index(data)]

    return Field(lambda value, _: value, read, {"enum": list(options)})


def optional(field: Field) -> Field:
    return Field(
        lambda value, links: None if value is None else field.write(value, links),
        lambda data, links: None if data is None else field.read(data, links),
        {"anyOf": [field.schema, {"type": "null"}]},
    )


def added(field: Field, in_format_1: Json) -> Field:
    """A field that is new in format 2, with what an object of format 1 would have stored there."""
    return field._replace(in_format_1=(in_format_1,))


def many(field: Field, container: Callable[[Any], Any] = tuple) -> Field:
    """A list of any length."""
    return Field(
        lambda values, links: [field.write(value, links) for value in values],
        lambda data, links: container(field.read(item, links) for item in _typed(data, list)),
        {"type": "array", "items": field.schema},
    )


def row(*fields: Field, make: Callable[..., Any] = lambda *values: values) -> Field:
    """A list of fixed length, with a field for each place."""

    def read(data: Any, links: ItemAt) -> Any:
        require(len(_typed(data, list)) == len(fields), f"expected a list of {len(fields)}")
        return make(*(field.read(item, links) for field, item in zip(fields, data)))

    schema = {
        "type": "array",
        "prefixItems": [field.schema for field in fields],
        "minItems": len(fields),
        "items": False,
    }
    return Field(
        lambda values, links: [field.write(value, links) for field, value in zip(fields, values)], read, schema
    )


def record(make: Callable[..., Any], *fields: Field) -> Field:
    """A small dataclass, as the row of its fields."""
    listed = row(*fields, make=make)
    return listed._replace(write=lambda item, links: listed.write(astuple(item), links))


def each(field: Field, names: str) -> dict[str, Field]:
    """One type of field for several attributes, whose names are parted by blanks."""
    return dict.fromkeys(names.split(), field)


def pairs(key: Field, value: Field) -> Field:
    """A mapping as a list of pairs, which keeps its order under any JSON tool."""
    listed = many(row(key, value), dict)
    return listed._replace(write=lambda mapping, links: listed.write(mapping.items(), links))


def link(*kinds: str) -> Field:
    """Another object of the archive, of one of these kinds."""
    schema = {"type": "integer", "minimum": 0, "description": f"The place of an earlier object: {', '.join(kinds)}"}
    return Field(lambda item, links: links(item, kinds), lambda data, links: links(_whole(data, links), kinds), schema)


def array(dtype: str = "<f8") -> Field:
    def write(values: Any, _: PlaceOf) -> Mapping[str, Any]:
        return {"shape": list(values.shape), "base64": base64.b64encode(np.asarray(values, dtype).tobytes()).decode()}

    def read(data: Any, _: ItemAt) -> Any:
        raw = base64.b64decode(_typed(_typed(data, dict)["base64"], str), validate=True)
        return np.frombuffer(raw, dtype).reshape([_whole(n, _) for n in _typed(data["shape"], list)]).copy()

    properties = {"shape": {"type": "array", "items": {"type": "integer"}}, "base64": {"type": "string"}}
    kind = "doubles" if dtype == "<f8" else "32-bit integers"
    description = f"Little-endian {kind}, row by row"
    schema = {"type": "object", "description": description, "properties": properties, "required": [*properties]}
    return Field(write, read, schema)


def is_series(values: Any) -> bool:
    return bool(values.ndim == 1 and len(values) and np.isfinite(values).all())


def _turn(low: float, high: float) -> tuple[float, float]:
    require(low < high, "a period is not positive")
    return low, high


def _whole(data: object, _: ItemAt) -> int:
    """Other JSON tools may write 12 as 12.0."""
    return int(data if isinstance(data, float) and data.is_integer() else _typed(data, int))


TEXT, FLAG = _plain(str, "string"), _plain(bool, "boolean")
WHOLE = _plain(int, "integer")._replace(read=_whole)
IDENTITY = Field(
    lambda value, _: value.hex(),
    lambda data, _: bytes.fromhex(_typed(data, str)),
    {"type": "string", "pattern": "^[0-9a-f]+$"},
)
NUMBER, SIZE, FRACTION = number(), number(0), number(0, 1)
ANY_NUMBER, DOF = number(special=("inf", "-inf", "nan")), number(0.1, special=("inf",))
PROBABILITY, NAME, ARRAY = number(1e-300, 1 - 1e-16), optional(TEXT), array()
TURN, NOTICES = row(NUMBER, NUMBER, make=_turn), many(record(Notice, TEXT, TEXT, many(TEXT), FLAG))
QUANTITY = link("quantity", "budget")
ANY_QUANTITY = link("quantity", "budget", "complex-quantity", "complex-budget")
