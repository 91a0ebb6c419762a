"""What reports of all kinds share."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from gumsym import __version__
from gumsym.display.tables import facts
from gumsym.exchange.studies.study import Study
from gumsym.notices import Notice
from gumsym.phrases import UnitSymbol, joined, phrase
from gumsym.reporting.document import Section


class Commission(NamedTuple):
    """What is known of a report apart from its result."""

    title: str | None = None
    task: str | None = None
    study: Study | None = None  # the one that a sweep was made from
    source: str = ""  # the file and the column that readings came from

    def source_as_data(self) -> dict[str, str]:
        return {"source": self.source} if self.source else {}


def banner(notices: Sequence[Notice]) -> list[str]:
    """The line for the head of a report. A remark does not call for one."""
    count = len({notice for notice in notices if not notice.remark})
    return [phrase("Read the notices ({count}) before using this result.", count=count)] if count else []


def notices_section(notices: Iterable[Notice]) -> Section:
    """The doubts first, and then the remarks."""
    ordered = sorted(dict.fromkeys(notices), key=lambda notice: notice.remark)
    return Section(phrase("Notices"), ordered or [phrase("None: no check raised a doubt.")])


def software_section(seeds: Iterable[int | None] = ()) -> Section:
    lines = [(phrase("Computed with"), f"gumsym {__version__}")]
    lines += [(phrase("Random seed"), str(seed)) for seed in dict.fromkeys(seeds) if seed is not None]
    return Section(phrase("Software"), [facts(lines)])


def readings_title(unit: str | None) -> str:
    return joined([phrase("Readings"), UnitSymbol(unit or "")], ", ")
