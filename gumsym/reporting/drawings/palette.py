"""What all plots have in common: colours, and words in the reader's language."""

from contextvars import ContextVar
from typing import TYPE_CHECKING

from gumsym.display.tables import printable
from gumsym.phrases import ENGLISH, Language, UnitSymbol, joined, translated

if TYPE_CHECKING:
    from matplotlib.axes import Axes

DARK, LIGHT, ACCENT = "#1f4e79", "#bcd0e4", "#c55a11"

# Set while one plot is drawn, so that a drawing need not hand it to each of its labels.
PLOT_LANGUAGE: ContextVar[Language] = ContextVar("PLOT_LANGUAGE", default=ENGLISH)

# In characters. Longer labels would squeeze the plot itself out of its figure.
_LONGEST_NAME, _LONGEST_UNIT = 45, 30


def label(text: str) -> str:
    """A phrase or a user's text for Matplotlib, which would read mathematics between dollar signs."""
    return printable(translated(text, PLOT_LANGUAGE.get())).replace("$", r"\$")


def caption(name: str, unit: str | None = None, *, longest: int = _LONGEST_NAME) -> str:
    """The label of an axis or a bar, cut short if need be."""
    words = translated(name, PLOT_LANGUAGE.get())
    if len(words) > longest:
        words = words[: longest - 1] + "…"
    return label(joined([words, UnitSymbol((unit or "")[:_LONGEST_UNIT])], ", "))


def legend(ax: "Axes") -> None:
    """Beside the plot, where it hides nothing."""
    ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
