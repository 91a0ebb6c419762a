"""Notices as Python warnings, at the user's own line."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from os import sep
from pathlib import Path
from types import FrameType

from gumsym.errors import GumsymWarning
from gumsym.notices.notice import Notice

_PACKAGE = f"{Path(__file__).parents[1]}{sep}"

# Python's own record of the warnings that it has shown grows by one entry for every distinct message, and ours hold
# figures. A long-running host would leak, so we keep the record, and forget it when it has this many.
_MOST_REMEMBERED = 256
_shown: dict[str | tuple[str, type[Warning], int], int] = {}
_held: ContextVar[list[Notice] | None] = ContextVar("held", default=None)


@contextmanager
def held_back() -> Iterator[list[Notice]]:
    """Collect the notices that would be issued inside, for a caller that gives its own account of them."""
    held: list[Notice] = []
    token = _held.set(held)
    try:
        yield held
    finally:
        _held.reset(token)


def issue(notices: Iterable[Notice]) -> None:
    """Warn of each notice that is no mere remark."""
    held = _held.get()
    if held is not None:
        held.extend(notices)
        return
    for notice in notices:
        if notice.remark:
            continue
        if len(_shown) > _MOST_REMEMBERED:
            _shown.clear()
        frame = _users_frame()
        module = frame.f_globals.get("__name__", "")
        warnings.warn_explicit(str(notice), GumsymWarning, frame.f_code.co_filename, frame.f_lineno, module, _shown)


def _users_frame() -> FrameType:
    """The innermost call from outside the package."""
    frame = sys._getframe(2)  # the caller of `issue`
    while frame.f_code.co_filename.startswith(_PACKAGE) and (caller := frame.f_back):
        frame = caller
    return frame
