"""What the maker of a kind is given."""

from dataclasses import dataclass
from typing import Any

from gumsym.display.results import Printable
from gumsym.exchange.studies.entries import Entry, call
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.studies.kinds import EntryKind, imported


@dataclass(frozen=True)
class Request:
    """One entry of a study. Its `arguments` have columns in the place of their names, and lack `label` and `note`.

    A maker takes its own keys out of them. It puts the result behind the input into `analyses`, for the report.
    """

    name: str
    kind: EntryKind
    arguments: Entry
    folder: Folder
    analyses: dict[str, Printable]

    def called(self) -> Any:
        """What the factory gives."""
        assert self.kind.factory
        return call(imported(self.kind.factory), self.arguments)

    def analysed(self) -> Any:
        """The same, but made once for all entries with these arguments, which so stay correlated."""
        assert self.kind.factory
        found = self.folder.shared(imported(self.kind.factory), self.arguments)
        self.analyses[self.name] = found
        return found

    def made(self) -> Any:
        return imported(self.kind.maker)(self) if self.kind.maker else self.called()
