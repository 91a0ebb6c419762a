"""One description of a result, for the terminal, for Jupyter and for reports."""

import html
import math
from abc import abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

from gumsym.display.tables import WIDTH, Table, paragraph
from gumsym.notices import Notice
from gumsym.phrases import ENGLISH, Language, Phrase, phrase, translated

Part = Table | str | Notice

# So many figures of a record fit on the one line of its repr.
_MOST_IN_REPR = 6


def kind_of(notice: Notice) -> Phrase:
    """The word that stands before a notice."""
    return phrase("Remark") if notice.remark else phrase("Notice")


def part_to_text(part: Part, width: int = WIDTH, language: Language = ENGLISH) -> str:
    """The `language` is the one that the part is already in."""
    if isinstance(part, Notice):
        return paragraph(f"{translated(kind_of(part), language)} {part}", width, "  ")
    return part.to_text(width) if isinstance(part, Table) else paragraph(part, width)


class Printable:
    """A result that describes itself once, in `_findings`, for the terminal, for Jupyter and for reports."""

    @abstractmethod
    def _findings(self) -> Sequence[Part]:
        """Its statement, tables and sentences, in the order in which they are read."""

    def _parts(self) -> list[Part]:
        return [*self._findings(), *notices_of(self)]

    def __str__(self) -> str:
        return "\n\n".join(filter(None, map(part_to_text, self._parts())))

    def _repr_html_(self) -> str:
        return "\n".join(map(_part_to_html, self._parts()))


def findings_of(result: Printable) -> list[Part]:
    """What a result says of itself, without its notices."""
    return list(result._findings())


def notices_of(result: object) -> Sequence[Notice]:
    """None, for a result that has no checks."""
    return getattr(result, "notices", ())


def parts_of(result: Printable) -> list[Part]:
    """All that a result prints: its findings, and then its notices."""
    return result._parts()


class Record(Printable):
    """A printable dataclass whose public fields are also its plain data."""

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where a number that is not finite is None."""
        return _public(self)

    def __repr__(self) -> str:
        shown = []
        for key, item in vars(self).items():
            if not key.startswith("_") and isinstance(item, int | float | str):
                shown.append(f"{key}={item:.10g}" if isinstance(item, float) else f"{key}={item!r}")
        return f"<{type(self).__name__} {', '.join(shown[:_MOST_IN_REPR])}>"


def _public(record: Any) -> dict[str, Any]:
    names = [field.name for field in fields(record) if not field.name.startswith("_")]
    return {name: plain_data(getattr(record, name)) for name in names}


def plain_data(item: object) -> Any:
    """Dicts, lists, text and finite numbers, as JSON holds them."""
    if isinstance(item, str):
        return str.__str__(item)  # a phrase without its template, which YAML and the like would refuse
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
    lead = f"<strong>{kind_of(part)}</strong> " if isinstance(part, Notice) else ""
    return f"<p>{lead}{'<br>'.join(html.escape(str(part)).splitlines())}</p>"
