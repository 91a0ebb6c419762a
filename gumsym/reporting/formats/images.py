"""The plots of a report as files, the same whatever the host program has set in Matplotlib."""

import io
import threading
import warnings
from collections.abc import Mapping

from gumsym.phrases import Language, joined, phrase, translated
from gumsym.reporting import plots
from gumsym.reporting.document import Picture

_settings_in_use = threading.Lock()  # Matplotlib's are global while a picture is saved
_PRINT_RESOLUTION = 220  # dots an inch


def left_out(language: Language) -> str:
    """What stands in place of each plot where Matplotlib is missing, and otherwise nothing."""
    if plots.MATPLOTLIB.is_installed():
        return ""
    return translated(joined([phrase("A plot is left out here."), plots.ADVICE]), language)


def svg(picture: Picture, language: Language) -> str:
    """With its words as text, which the reader's program sets in its own fonts."""
    markup = _saved(picture, language, "svg", dict.fromkeys(("Creator", "Date", "Format", "Type"))).decode()
    return markup[markup.index("<svg") :]


def png(picture: Picture, language: Language) -> bytes:
    return _saved(picture, language, "png", {"Software": None})


def _saved(picture: Picture, language: Language, format: str, metadata: Mapping[str, None]) -> bytes:
    from matplotlib import style
    from matplotlib.figure import Figure

    ours = {"svg.fonttype": "none", "svg.hashsalt": picture.caption, "font.size": 9}
    content = io.BytesIO()
    with _settings_in_use, style.context(["default", ours]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a script that Matplotlib's font lacks is no reason to warn
        figure = Figure(plots.size_for(picture.subject), layout="constrained")
        plots.draw(picture.subject, figure.add_subplot(), language)
        figure.savefig(content, format=format, dpi=_PRINT_RESOLUTION, metadata=metadata)
    return content.getvalue()
