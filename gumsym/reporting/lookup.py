"""Tables from the class of a result to the function that reports or draws it.

A row holds names and not objects, so that a report imports the modules of its own kind of result and no others.
"""

from collections.abc import Mapping
from typing import TypeVar

Entry = TypeVar("Entry")


def entry_for(result: object, table: Mapping[str, Entry]) -> Entry | None:
    """The row of the result's class, or else of its nearest base. No two classes of the package share a name."""
    for kind in type(result).__mro__:
        if kind.__module__.startswith("gumsym.") and kind.__name__ in table:
            return table[kind.__name__]
    return None
