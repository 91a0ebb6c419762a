"""Errors that say where they arose."""

from collections.abc import Iterator
from contextlib import contextmanager

from gumsym.errors import GumsymError


@contextmanager
def within(place: object) -> Iterator[None]:
    """Put the place, such as a point or an input, in front of the message of an error."""
    try:
        yield
    except GumsymError as error:
        raise type(error)(f"{place}: {error}") from None
