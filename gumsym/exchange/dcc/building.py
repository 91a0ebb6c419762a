"""The small pieces of XML that a certificate is built from."""

from collections.abc import Iterable
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from gumsym.display.tables import printable
from gumsym.phrases import Language, translated

Child = Element | None


def element(tag: str, *children: Child, **attributes: str | None) -> Element:
    """In the namespace of the DCC, unless the tag has a prefix. What is None is left out."""
    made = Element(tag if ":" in tag else f"dcc:{tag}", {key: text for key, text in attributes.items() if text})
    made.extend(child for child in children if child is not None)
    return made


def holder(tag: str, *children: Child) -> Child:
    """An element that may not be empty, or nothing."""
    made = element(tag, *children)
    return made if len(made) else None


def leaf(tag: str, content: object, **attributes: str) -> Child:
    """An element with text, or nothing if there is none. XML cannot hold control characters."""
    text = "" if content is None else printable(str(content)).strip()
    if not text:
        return None
    made = element(tag, **attributes)
    made.text = text
    return made


def xml_list(tag: str, items: Iterable[object]) -> Element:
    """Blanks part the items, so those inside one become no-break spaces."""
    made = element(tag)
    made.text = " ".join(printable(str(item)).strip().replace(" ", "\u00a0") or "-" for item in items)
    return made


@dataclass(frozen=True)
class Texts:
    """Text for people, in the language of the certificate."""

    language: Language

    def text(self, tag: str, *paragraphs: str | None) -> Child:
        said = (translated(paragraph, self.language) for paragraph in paragraphs if paragraph)
        return holder(tag, *(leaf("content", paragraph, lang=self.language.code) for paragraph in said))

    def name(self, name: str | None) -> Child:
        return self.text("name", name)
