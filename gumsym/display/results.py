"""One description of a result, for the terminal, for Jupyter and for reports."""

import html
import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

from gumsym.display.tables import WIDTH, Table, paragraph
from gumsym.notices import Notice

Part = Table | str | Notice


def part_to_text(part: Part, width: int = WIDTH) -> str:
    if isinstance(part, Notice):
        return paragraph(f"Notice {part}", width, "  ")
    return part.to_text(width) if isinstance(part, Table) else paragraph(part, width)


class Printable:
    """A result that describes itself once, in `_findings`, for the terminal, for Jupyter and for reports."""

    def _findings(self) -> Sequence[Part]:
        raise NotImplementedError

    def _parts(self) -> list[Part]:
        return [*self._findings(), *getattr(self, "notices", ())]

    def __str__(self) -> str:
        return "\n\n".join(filter(None, map(part_to_text, self._parts())))

    def _repr_html_(self) -> str:
        return "\n".join(map(_part_to_html, self._parts()))


def findings_of(result: Printable) -> list[Part]:
    """What a result says of itself, without its notices."""
    return list(result._findings())


def parts_of(result: Printable) -> list[Part]:
    """All that a result prints: its findings, and then its notices."""
    return result._parts()


class Record(Printable):
    """A printable dataclass whose public fields are also its plain data."""

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where a number that is not finite is None."""
        return _public(self)

    def __repr__(self) -> str:
        figures = [
            (key, item) for key, item in vars(self).items() if key[0] != "_" and isinstance(item, int | float | str)
        ]
        shown = (f"{key}={item:.10g}" if isinstance(item, float) else f"{key}={item!r}" for key, item in figures[:6])
        return f"<{type(self).__name__} {', '.join(shown)}>"


def _public(record: Any) -> dict[str, Any]:
    return {item.name: plain_data(getattr(record, item.name)) for item in fields(record) if item.name[0] != "_"}


def plain_data(item: Any) -> Any:
    if hasattr(item, "to_dict"):
        return item.to_dict()
    if is_dataclass(item):
        return _public(item)
    if hasattr(item, "tolist"):
        return plain_data(item.tolist())
    if isinstance(item, Mapping):
        return {str(key): plain_data(value) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [plain_data(value) for value in item]
    return None if isinstance(item, float) and not math.isfinite(item) else item


def _part_to_html(part: Part) -> str:
    if isinstance(part, Table):
        return part.to_html()
    lead = "<strong>Notice</strong> " if isinstance(part, Notice) else ""
    return f"<p>{lead}{'<br>'.join(html.escape(str(part)).splitlines())}</p>"
