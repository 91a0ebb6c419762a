"""Results to a terminal, a pipe or a file."""

import os
import shutil
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, TextIO

from gumsym.display.letters import GREEK
from gumsym.display.results import Part, notices_of, part_to_text
from gumsym.display.tables import Cell, Number, printable
from gumsym.errors import FormatError
from gumsym.exchange.files import spare, write_whole
from gumsym.notices import Notice
from gumsym.phrases import ENGLISH, Language
from gumsym.reporting.formats import FORMATS, format_of, render
from gumsym.reporting.languages import language_of
from gumsym.reporting.languages.translation import translated_part

if TYPE_CHECKING:
    from gumsym.exchange.studies.study import Study

_NARROWEST = 40  # characters, under which no table can be read
_SPELLED = {letter: name for name, letter in GREEK.items()} | {
    "±": "+/-", "∞": "inf", "√": "sqrt ", "×": "*", "·": "*", "²": "^2", "³": "^3", "°": "deg",
    "µ": "u", "μ": "u", "Ω": "ohm", "\u2126": "ohm",
    "…": "...", "−": "-", "≤": "<=", "≥": ">=", "′": "'", "″": '"', "\u00a0": " ",
}  # fmt: skip


def spelled(text: str, stream: TextIO) -> str:
    """Text that a legacy console can show, with signs and Greek letters spelled out where it lacks them."""
    if text.isascii():
        return text
    encoding = stream.encoding or "ascii"
    letters = (letter if letter.encode(encoding, "ignore") else _SPELLED.get(letter, letter) for letter in text)
    return verbatim("".join(letters), stream)


def verbatim(text: str, stream: TextIO) -> str:
    """For text that may name a file: an escape such as \\u03c1 is not mistaken for another name, as "rho" would be."""
    encoding = stream.encoding or "ascii"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def _spelled_part(part: Part, stream: TextIO) -> Part:
    """Before the layout, which keeps the columns aligned."""

    def cell_of(cell: Cell) -> Cell:
        return replace(cell, text=spelled(cell.text, stream)) if isinstance(cell, Number) else spelled(cell, stream)

    if isinstance(part, Notice):
        return replace(part, message=spelled(part.message, stream))
    if isinstance(part, str):
        return spelled(part, stream)
    headers = [spelled(header, stream) for header in part.headers]
    return replace(part, headers=headers, rows=[[cell_of(cell) for cell in row] for row in part.rows])


def show(parts: Iterable[Part], stream: TextIO, language: Language = ENGLISH) -> None:
    # The console of Windows wraps a line that fills its last column.
    width = max(shutil.get_terminal_size().columns - (os.name == "nt"), _NARROWEST)
    gap = ""
    for part in parts:
        text = part_to_text(_spelled_part(translated_part(part, language), stream), width, language)
        if not text:
            continue
        if isinstance(part, Notice) and not part.remark:
            from rich.console import Console  # which knows whether the terminal takes colours

            Console(file=stream).out(gap + verbatim(text, stream), style="yellow", highlight=False)
        else:
            print(gap + verbatim(text, stream), file=stream, flush=True)
        gap = "\n"


def check_target(out: Path | None, format: str | None, *sources: Path) -> str:
    """The format, settled before any long work."""
    if out:
        spare(out, sources)
    format = format_of(out, format)
    if FORMATS[format].is_binary and not out:
        raise FormatError(f"the format {format} needs a file: add -o NAME.{format}")
    return format


def deliver(
    result: object,
    parts: Iterable[Part],
    out: Path | None,
    format: str,
    study: "Study | None" = None,
    *,
    language: str = "en",
    source: str = "",
) -> None:
    """The `parts` go to the terminal, unless a report in another format takes their place there."""
    if not out and format == "text":
        show(parts, sys.stdout, language_of(language))
        return
    from gumsym.reporting.contents.sections import Commission  # which the terminal need not wait for
    from gumsym.reporting.reports import document_of

    document = document_of(result, Commission(study=study, source=source), language)
    if out:
        write_whole(out, render(document, format))
        show(parts, sys.stdout, document.language)
        print("\n" + verbatim(printable(f"Wrote {out}"), sys.stdout))
        return
    sys.stdout.buffer.write(render(document, format))
    sys.stdout.flush()
    if document.listing and format == "csv":  # which holds the rows alone
        show(notices_of(result), sys.stderr, document.language)
