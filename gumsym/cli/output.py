"""Results to a terminal, a pipe or a file."""

import os
import shutil
import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TextIO

from rich.console import Console

from gumsym.display.letters import GREEK
from gumsym.display.results import Part, part_to_text
from gumsym.display.tables import Number, Table
from gumsym.errors import FormatError
from gumsym.exchange.files import spare, write_whole
from gumsym.exchange.studies.study import Study
from gumsym.notices import Notice
from gumsym.reporting.reports import document_of, format_of, render

_SPELLED = {letter: name for name, letter in GREEK.items()} | {
    "±": "+/-", "∞": "inf", "√": "sqrt ", "×": "*", "·": "*", "²": "^2", "³": "^3", "°": "deg",
    "µ": "u", "μ": "u", "Ω": "ohm", "\u2126": "ohm",
    "…": "...", "−": "-", "≤": "<=", "≥": ">=", "′": "'", "″": '"',
}  # fmt: skip


def spelled(text: str, stream: TextIO) -> str:
    """Text that a legacy console can show."""
    encoding = stream.encoding or "ascii"

    def shown(letter: str) -> str:
        known = letter if letter.encode(encoding, "ignore") else _SPELLED.get(letter)
        return known or letter.encode("ascii", "backslashreplace").decode()

    return text if text.isascii() else "".join(map(shown, text))


def _spelled_part(part: Part, stream: TextIO) -> Part:
    """Before the layout, which keeps the columns aligned."""
    if isinstance(part, Notice):
        return replace(part, message=spelled(part.message, stream))
    if isinstance(part, str):
        return spelled(part, stream)
    rows = [
        [replace(c, text=spelled(c.text, stream)) if isinstance(c, Number) else spelled(c, stream) for c in row]
        for row in part.rows
    ]
    return Table([spelled(header, stream) for header in part.headers], rows)


def show(parts: Iterable[Part], stream: TextIO) -> None:
    console, width = Console(file=stream), max(shutil.get_terminal_size().columns - (os.name == "nt"), 40)
    texts = [
        (text, isinstance(part, Notice)) for part in parts if (text := part_to_text(_spelled_part(part, stream), width))
    ]
    for place, (text, doubt) in enumerate(texts):
        console.out(f"\n{text}" if place else text, style="yellow" if doubt else None, highlight=False)


def check_target(out: Path | None, format: str | None, *sources: Path) -> str:
    """The format, settled before any long work."""
    if out:
        spare(out, sources)
    format = format_of(out, format)
    if format == "xlsx" and not out:
        raise FormatError("an xlsx workbook needs a file: add -o NAME.xlsx")
    return format


def deliver(
    result: object,
    parts: Iterable[Part],
    out: Path | None,
    format: str,
    study: Study | None = None,
    *,
    language: str = "en",
) -> None:
    """The `parts` go to the terminal, unless a report in another format takes their place there."""
    if out:
        write_whole(out, render(document_of(result, study=study), format))
        show([*parts, f"Wrote {out}"], sys.stdout)
    elif format == "text":
        show(parts, sys.stdout)
    else:
        document = document_of(result, study=study)
        sys.stdout.buffer.write(render(document, format))
        sys.stdout.flush()
        show(getattr(result, "notices", ()) if document.listing and format == "csv" else (), sys.stderr)
