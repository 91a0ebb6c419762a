"""Each laboratory against the band of the consensus value."""

import numpy as np
from matplotlib.axes import Axes

from gumsym.fitting.consensus.result import K_OF_EQUIVALENCE, Consensus
from gumsym.phrases import phrase
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, caption, label, legend

_MOST_NAMED = 40  # laboratories; more names would run into each other
_ROOM_FOR_NAMES = 40  # characters, side by side under the plot
_LONGEST_NAME = 24  # characters; the table has the whole name
_HEIGHT, _HEIGHT_OF_A_LETTER = 3.0, 0.09  # inches


def height_of_consensus(found: Consensus) -> float:
    """Names that stand upright take their room from the page, and not from the plot."""
    names = _names(found)
    return _HEIGHT + _HEIGHT_OF_A_LETTER * (max(map(len, names)) if names and not _fit_abreast(names) else 2)


def draw_consensus(found: Consensus, ax: Axes) -> None:
    centre, labels = found.quantity.value, list(found.results)
    ax.axhspan(centre - found.U, centre + found.U, color=LIGHT, linewidth=0, label=label(phrase("95 % band")))
    ax.axhline(centre, color=DARK, linewidth=1, label=label(phrase("Consensus value")))
    places = np.arange(1, len(labels) + 1)
    # By way of its difference, an angle stands on the same turn as the consensus value.
    values = np.array([centre + d.value for d in found.equivalence.values()])
    u = np.array([result.u for result in found.results.values()])
    if found.tau:
        widened = K_OF_EQUIVALENCE * np.hypot(u, found.tau)
        name = label(phrase("With the spread τ"))
        ax.errorbar(places, values, widened, fmt="none", ecolor="grey", elinewidth=0.6, capsize=2, label=name)
    excluded = np.array([name in found.excluded for name in labels])
    discrepant = np.array([name in found.discrepant for name in labels]) & ~excluded
    for shown, name, colour, face in (
        (~excluded & ~discrepant, phrase("Result ± 2u"), DARK, DARK),
        (discrepant, phrase("Discrepant"), ACCENT, ACCENT),
        (excluded, phrase("Excluded"), "dimgrey", "white"),
    ):
        if shown.any():
            bars = K_OF_EQUIVALENCE * u[shown]
            ax.errorbar(places[shown], values[shown], bars, fmt="o", color=colour, mfc=face, ms=4, label=label(name))
    _name_laboratories(found, ax)
    ax.set_ylabel(caption(phrase("Value"), found.quantity.unit))
    legend(ax)


def _name_laboratories(found: Consensus, ax: Axes) -> None:
    ax.set_xlim(0.4, len(found.results) + 0.6)
    if names := _names(found):
        ax.set_xticks(range(1, len(names) + 1), names, rotation=0 if _fit_abreast(names) else 90)
    else:
        ax.set_xlabel(caption(phrase("Laboratory, by its place in the table")))


def _names(found: Consensus) -> list[str]:
    if len(found.results) > _MOST_NAMED:
        return []
    return [caption(str(name), longest=_LONGEST_NAME) for name in found.results]


def _fit_abreast(names: list[str]) -> bool:
    return len(names) * (1 + max(map(len, names))) <= _ROOM_FOR_NAMES
