"""XML from other hands, read with no entities and no network."""

import re
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from gumsym.errors import FormatError
from gumsym.exchange.files import read_bytes

DCC, SI = "https://ptb.de/dcc", "https://ptb.de/si"
MOST_MEGABYTES = 32  # a certificate may hold its own PDF, but little else of any size
_DEEPEST = 100  # elements; a certificate's go about fifteen deep


class _Builder(TreeBuilder):
    """Entities and outside files can only be declared in a document type, which no certificate has."""

    _depth = 0

    def doctype(self, name: str, public: str | None, system: str | None) -> None:
        raise ParseError("it declares a document type, which a certificate never needs")

    def start(self, tag: str, attributes: dict[str, str], /) -> Element:
        self._depth += 1
        if self._depth > _DEEPEST:
            raise ParseError(f"its elements are nested more than {_DEEPEST} deep")
        return super().start(tag, attributes)

    def end(self, tag: str, /) -> Element:
        self._depth -= 1
        return super().end(tag)


def read_xml(path: Path) -> Element:
    content = read_bytes(path, MOST_MEGABYTES)
    parser = XMLParser(target=_Builder())
    try:
        # XML allows nothing before its declaration, but editors and mail programs put blank lines there.
        parser.feed(content.lstrip() if content.lstrip().startswith(b"<?xml") else content)
        root: Element = parser.close()
    except (ParseError, LookupError, ValueError) as error:
        raise FormatError(f"{path}: cannot be read as XML: {error}") from None
    return root


def name_of(element: Element) -> str:
    """Without its namespace."""
    return element.tag.rpartition("}")[2]


def text_at(element: Element, path: str) -> str | None:
    """The text of the first element on a path such as `coreData/uniqueIdentifier`."""
    return (element.findtext(_in_any_namespace(path)) or "").strip() or None


def all_at(element: Element, path: str) -> list[Element]:
    return element.findall(_in_any_namespace(path))


def words_of(text: str | None) -> list[str]:
    """The items of an XML list, which the blanks of ASCII part, and no others."""
    return re.findall(r"[^ \t\r\n]+", text or "")


def _in_any_namespace(path: str) -> str:
    return "/".join(f"{{*}}{step}" if step else "" for step in path.split("/"))
