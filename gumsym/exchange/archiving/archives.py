"""`save` and `load`. An archive lists objects, each after those that it refers to, and what was saved last."""

import hashlib
import json
from collections.abc import Mapping
from functools import cache
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np

from gumsym.arguments import by_name
from gumsym.errors import FormatError, GumsymError, brief
from gumsym.exchange.archiving.chains import shortened
from gumsym.exchange.archiving.fields import Damage, Json, Kind, require
from gumsym.exchange.archiving.gtc_archives import is_gtc_archive, read_gtc_archive
from gumsym.exchange.archiving.kinds import KINDS, STORED, TOP
from gumsym.exchange.archiving.migrations import from_format_1
from gumsym.exchange.files import PathLike, as_path, decode, read_bytes, write_whole
from gumsym.quantities.quantity import Quantity

VERSION = 2
MOST_MEGABYTES = 512
_DEEPEST = 20  # mappings and lists within each other; it also stops one that holds itself
_LARGEST_NUMBER = 1e308  # a larger int or fraction may not fit a float
_EXACT_INTEGERS = 2**53  # below which every whole number is a float
_HEAD = 200  # characters, within which an archive names its format


def _kind_of(item: object) -> str:
    return next(name for name, kind in KINDS.items() if isinstance(item, kind.cls))


def _storable(item: object, depth: int = 0) -> Any:
    """Containers as dicts and lists, and numbers as floats."""
    if depth > _DEEPEST:
        raise FormatError(f"mappings and lists can be saved up to {_DEEPEST} deep")
    if isinstance(item, tuple(KINDS[name].cls for name in STORED)):
        return item
    if isinstance(item, Mapping):
        return {name: _storable(value, depth + 1) for name, value in by_name(item, "what is saved").items()}
    if isinstance(item, np.ndarray):  # such as the budgets of a vector
        return _storable(item.tolist(), depth + 1)
    if isinstance(item, list | tuple):
        return [_storable(value, depth + 1) for value in item]
    if type(item) is not np.timedelta64 and isinstance(item, Real) and abs(item) < _LARGEST_NUMBER:  # type: ignore[operator]
        return float(item)
    raise FormatError(f"save takes models, quantities, results and finite numbers, got {brief(item)}")


class _ArchiveWriter:
    """Depth first without recursion: an object is written once all that it refers to has been."""

    def __init__(self, root: object) -> None:
        self.objects: list[dict[str, Any]] = []
        self._places: dict[int, int] = {}
        self._earlier_links: set[int] = set()
        self._shortened = cache(shortened)  # an object is tried again once what it refers to is written
        waiting = [root]
        while waiting:
            item = waiting[-1]
            if id(item) in self._places:
                waiting.pop()
                continue
            self._missing: list[Any] = []
            entry = self._entry(item)
            waiting += reversed(self._missing)
            if not self._missing:
                self._places[id(item)] = len(self.objects)
                self.objects.append(entry)

    def _entry(self, item: object) -> dict[str, Any]:
        name = _kind_of(item)
        kind = KINDS[name]
        parts = kind.parts(item) if kind.parts else {field: getattr(item, field) for field in kind.fields}
        if isinstance(item, Quantity) and item._origin:
            self._earlier_links.update(map(id, item._origin.inputs))
            if id(item) in self._earlier_links:  # of a chain: another result was worked out from it
                parts = {**parts, **self._shortened(item)}
        written = {key.lstrip("_"): field.write(parts[key], self.place_of) for key, field in kind.fields.items()}
        return {"kind": name} | written

    def place_of(self, item: object, kinds: tuple[str, ...]) -> int:
        """-1 for an object that is not written yet. The entry that asked is then thrown away, and made again later."""
        place = self._places.get(id(item))
        if place is None:
            self._missing.append(item)
            return -1
        if self.objects[place]["kind"] not in kinds:  # `load` would refuse the file
            raise FormatError(f"{brief(item)} cannot be saved where an archive has room for a {kinds[0]}")
        return place


class _ArchiveReader:
    def __init__(self, entries: Json, version: Json) -> None:
        self.items: list[tuple[str, Any]] = []
        require(isinstance(entries, list) and entries, "it has no objects")
        for entry in entries:
            try:
                kind = KINDS[entry["kind"]]
                current = from_format_1(entry, kind) if version == 1 else entry
                self.items.append((entry["kind"], self._made(kind, current)))
            except KeyError as error:
                raise Damage(f"object {len(self.items)} lacks or misnames {str(error)[:40]}") from None
            except (Damage, ArithmeticError, LookupError, TypeError, ValueError) as error:
                raise Damage(f"object {len(self.items)}: {error}") from None

    def _made(self, kind: Kind, entry: Mapping[str, Any]) -> Any:
        fields = {key: field.read(entry[key.lstrip("_")], self.item_at) for key, field in kind.fields.items()}
        item = (kind.make or kind.cls)(**fields)
        require(kind.sound(item), "its parts do not fit together")
        return item

    def item_at(self, place: int, kinds: tuple[str, ...]) -> Any:
        require(0 <= place < len(self.items) and self.items[place][0] in kinds, f"it refers to no earlier {kinds[0]}")
        return self.items[place][1]


def _whole_if_so(text: str) -> float:
    value = float(text)
    return int(value) if value.is_integer() and abs(value) < _EXACT_INTEGERS else value


def checksum(objects: object) -> str:
    """Of the content and not of its spelling: other JSON tools change indentation, and write 10.0 as 10."""
    content = json.loads(json.dumps(objects), parse_float=_whole_if_so)
    return hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()


def save(obj: object, path: PathLike) -> None:
    """Write a model, a quantity or a result, or a mapping or list of them, as JSON. The file is whole or untouched.

    Sources keep their identity, so quantities from separate files are still correlated when they are loaded.
    """
    path, objects = as_path(path), _ArchiveWriter(_storable(obj)).objects
    head = json.dumps({"format": "gumsym", "version": VERSION, "sha256": checksum(objects)})
    lines = ",\n".join(json.dumps(entry, allow_nan=False) for entry in objects)
    content = f'{head[:-1]}, "objects": [\n{lines}\n]}}\n'.encode()
    if len(content) > MOST_MEGABYTES * 2**20:
        raise FormatError(f"{path}: the archive would pass the limit of {MOST_MEGABYTES} MB")
    write_whole(path, content)


def load(path: PathLike) -> Any:
    """What `save` wrote, or the numbers in a JSON archive of GTC by their names. Nothing in the file is executed."""
    path = as_path(path)
    text = decode(read_bytes(path, MOST_MEGABYTES), path)
    try:
        archive = json.loads(text)
    except (ValueError, RecursionError) as error:
        what = "damaged" if '"gumsym"' in text[:_HEAD] else "damaged, or not a gumsym archive"
        raise FormatError(f"{path}: the file is {what}: it is not whole JSON ({str(error)[:80]})") from None
    try:
        return read_gtc_archive(archive) if is_gtc_archive(archive) else _read_own(archive, path)
    except FormatError:
        raise
    except (Damage, GumsymError, RecursionError) as error:
        raise FormatError(f"{path}: the archive is damaged: {error}") from None


def _read_own(archive: Json, path: Path) -> object:
    if not isinstance(archive, dict) or archive.get("format") != "gumsym":
        raise FormatError(f"{path}: not a gumsym archive")
    version = archive.get("version")
    if type(version) is int and version > VERSION:
        raise FormatError(
            f"{path}: a newer format, version {version}; this gumsym reads up to version {VERSION}, so upgrade it"
        )
    require(version in range(1, VERSION + 1), "it has no valid version")
    require(archive.get("sha256") == checksum(archive.get("objects")), "its content does not match its checksum")
    reader = _ArchiveReader(archive.get("objects"), version)
    return reader.item_at(len(reader.items) - 1, TOP)


def schema() -> dict[str, Any]:
    """The JSON Schema of an archive."""

    def described(name: str, kind: Kind) -> dict[str, Any]:
        properties = {"kind": {"const": name}} | {key.lstrip("_"): field.schema for key, field in kind.fields.items()}
        return {"type": "object", "properties": properties, "required": [*properties], "additionalProperties": False}

    objects = {"type": "array", "minItems": 1, "items": {"oneOf": [{"$ref": f"#/$defs/{name}"} for name in KINDS]}}
    spelling = "ASCII JSON with sorted keys, no spaces, and whole numbers below 2^53 as integers"
    digest = {"type": "string", "description": f"SHA-256 of the objects as {spelling}"}
    properties = {"format": {"const": "gumsym"}, "version": {"const": VERSION}, "sha256": digest, "objects": objects}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"gumsym archive, format {VERSION}",
        "description": "Objects refer to earlier ones by their place in the list. The last is what was saved.",
        "type": "object",
        "properties": properties,
        "required": [*properties],
        "$defs": {name: described(name, kind) for name, kind in KINDS.items()},
    }
