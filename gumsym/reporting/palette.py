"""What all plots have in common."""

from typing import Any

from gumsym.display.tables import printable

DARK, LIGHT, ACCENT = "#1f4e79", "#bcd0e4", "#c55a11"


def caption(name: str, unit: str | None = None) -> str:
    """Users' text, which Matplotlib would read as mathematics between dollar signs."""
    short = name if len(name) <= 45 else name[:44] + "…"
    return printable(f"{short}, {unit[:30]}" if unit else short).replace("$", r"\$")


def legend(ax: Any) -> None:
    """Beside the plot, where it hides nothing."""
    ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False)
