"""One HTML file, with no scripts and nothing to fetch."""

import re
from functools import cache
from importlib import resources

import jinja2
from markupsafe import Markup

from gumsym.phrases import Language
from gumsym.reporting.document import Document, Formula, Picture
from gumsym.reporting.formats import images
from gumsym.reporting.formats.cells import notice_lead, typeset


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters |= {
        "kind": lambda block: type(block).__name__,
        "math": _math,
        "svg": _svg,
        "cell": typeset,
        "lead": notice_lead,
        "css": _css_string,
    }
    return environment.from_string(resources.files(__package__).joinpath("report.html.jinja").read_text("utf-8"))


def render(document: Document) -> str:
    language = document.language
    return _template().render(document=document, language=language, left_out=images.left_out(language))


def _math(formula: Formula, language: Language) -> Markup:
    from gumsym.reporting.formats.mathematics import mathml  # which imports SymPy

    markup = mathml(formula, language)
    return Markup(markup) if markup else Markup("<code>{}</code>").format(formula.text)


def _svg(picture: Picture, language: Language) -> Markup:
    """HTML needs no namespaces, and theirs would be the only addresses in the file."""
    return Markup(re.sub(r' xmlns(:xlink)?="[^"]*"', "", images.svg(picture, language), count=2))


def _css_string(text: str) -> Markup:
    """All but letters and digits go by their code points, so that no text can end the string or the style."""
    return Markup("".join(letter if letter.isalnum() else f"\\{ord(letter):06x}" for letter in text))
