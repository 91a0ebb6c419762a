"""The notices of many points, each kind said once."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace

from gumsym.notices import Notice
from gumsym.phrases import Phrase, as_shown, listing, phrase


def gathered(by_point: Mapping[Hashable, Iterable[Notice]]) -> tuple[Notice, ...]:
    """One notice for all that differ only in their figures. It names their points, and has the figures of the first."""
    kinds: dict[Hashable, dict[Hashable, Notice]] = {}
    for label, notices in by_point.items():
        for notice in notices:
            kind = notice.code, notice.inputs, notice.remark, _wording(notice.message)
            kinds.setdefault(kind, {}).setdefault(label, notice)
    return tuple(_one_for(alike, len(by_point)) for alike in kinds.values())


def _wording(message: str) -> Hashable:
    """A message without its figures: its template, and that of any message inside it."""
    if not isinstance(message, Phrase):
        return None
    inner = message.values.get("message") or getattr(message.values.get("text"), "text", None)
    return message.template, _wording(inner) if isinstance(inner, str) else None


def _one_for(alike: Mapping[Hashable, Notice], total: int) -> Notice:
    label, first = next(iter(alike.items()))
    said = first.message
    if len(alike) == total == 1:
        return first
    if any(notice.message != said for notice in alike.values()):
        said = phrase("At '{label}', for one: {message}", label=as_shown(label), message=said)
    if len(alike) == 1:
        message = phrase("At the point '{label}': {message}", label=as_shown(label), message=said)
    elif len(alike) == total:
        message = phrase("At every point. {message}", message=said)
    else:
        message = phrase("At the points {labels}. {message}", labels=listing(alike), message=said)
    return replace(first, message=message)
