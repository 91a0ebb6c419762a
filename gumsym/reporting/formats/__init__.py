"""One module for each format, each with `render(document)`, and the table that names them."""

from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from gumsym.errors import FormatError, check_choice

if TYPE_CHECKING:
    from gumsym.reporting.document import Document


class Extra(NamedTuple):
    """An optional dependency: gumsym's extra, the module that it brings, and that module's name for pip."""

    name: str
    module: str
    package: str

    def is_installed(self) -> bool:
        try:
            return find_spec(self.module) is not None
        except (ImportError, ValueError):
            return False


class FileFormat(NamedTuple):
    extensions: tuple[str, ...]
    is_binary: bool = False  # which a terminal cannot show
    extra: Extra | None = None


# By the name of the module.
FORMATS = {
    "text": FileFormat((".txt",)),
    "markdown": FileFormat((".md",)),
    "latex": FileFormat((".tex",)),
    "csv": FileFormat((".csv",)),
    "xlsx": FileFormat((".xlsx",), is_binary=True),
    "json": FileFormat((".json",)),
    "html": FileFormat((".html", ".htm")),
    "pdf": FileFormat((".pdf",), is_binary=True, extra=Extra("pdf", "typst", "typst")),
    "docx": FileFormat((".docx",), is_binary=True, extra=Extra("word", "docx", "python-docx")),
    "xml": FileFormat((".xml",)),
}
_BY_EXTENSION = {extension: name for name, row in FORMATS.items() for extension in row.extensions}


def format_of(path: Path | None, stated: str | None) -> str:
    """The format that is stated, by its name or its extension, or else that of the path."""
    if stated:
        name = _BY_EXTENSION.get(f".{stated}", stated)
    elif path is None:
        name = "text"
    elif path.suffix.lower() in _BY_EXTENSION:
        name = _BY_EXTENSION[path.suffix.lower()]
    else:
        known = ", ".join(_BY_EXTENSION)
        raise FormatError(f"{path}: the extension must be one of {known}, or the format must be given")
    check_choice("format", name, FORMATS)
    extra = FORMATS[name].extra
    if extra and not extra.is_installed():
        raise FormatError(f"the format {name} needs the extra gumsym[{extra.name}]: pip install {extra.package}")
    return name


def render(document: "Document", format: str) -> bytes:
    rendered: str | bytes = import_module(f"{__name__}.{format}").render(document)
    return rendered.encode(errors="replace") if isinstance(rendered, str) else rendered
