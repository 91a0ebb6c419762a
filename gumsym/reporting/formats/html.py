"""One HTML file, with no scripts and nothing to fetch."""

import io
import re
import threading
import warnings
from functools import cache
from importlib import resources
from typing import Any

import jinja2
from markupsafe import Markup

from gumsym.display.tables import Number, printable
from gumsym.reporting import plots
from gumsym.reporting.document import Document, Formula, Picture
from gumsym.reporting.formats.mathematics import mathml

_settings = threading.Lock()  # Matplotlib's are global while a picture is saved


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, trim_blocks=True, lstrip_blocks=True, undefined=jinja2.StrictUndefined
    )
    environment.filters |= {"kind": lambda block: type(block).__name__, "math": _math, "svg": _svg, "cell": _cell}
    return environment.from_string(resources.files(__package__).joinpath("report.html.jinja").read_text("utf-8"))


def render(document: Document) -> str:
    return _template().render(document=document, can_draw=plots.is_installed(), advice=plots.ADVICE)


def _cell(cell: Any) -> str:
    return cell.text.replace("-", "−").replace(" ", "\u00a0") if isinstance(cell, Number) else printable(cell)


def _math(formula: Formula) -> Markup:
    return Markup(typeset) if (typeset := mathml(formula)) else Markup("<code>{}</code>").format(formula.text)


def _svg(picture: Picture) -> Markup:
    import matplotlib
    from matplotlib.figure import Figure

    with (
        _settings,
        matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": picture.caption, "font.size": 9}),
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", "Glyph")  # the browser has its own fonts
        figure, markup = Figure(plots.size_for(picture.subject), layout="constrained"), io.StringIO()
        plots.plot(picture.subject, ax=figure.add_subplot())
        figure.savefig(markup, format="svg", metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    svg = markup.getvalue()
    return Markup(re.sub(r' xmlns(:xlink)?="[^"]*"', "", svg[svg.index("<svg") :], count=2))
