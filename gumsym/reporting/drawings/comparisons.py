"""Each laboratory against the band of the consensus value."""

import numpy as np
from matplotlib.axes import Axes

from gumsym.fitting.consensus.result import K_OF_EQUIVALENCE, Consensus
from gumsym.phrases import phrase
from gumsym.reporting.drawings.palette import ACCENT, DARK, LIGHT, caption, label, legend

_MOST_NAMED = 40  # laboratories; more names would run into each other
_ROOM_FOR_NAMES = 40  # characters, side by side under the plot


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
    _name_laboratories([caption(str(name)) for name in labels], ax)
    ax.set_ylabel(caption(phrase("Value"), found.quantity.unit))
    legend(ax)


def _name_laboratories(names: list[str], ax: Axes) -> None:
    ax.set_xlim(0.4, len(names) + 0.6)
    if len(names) > _MOST_NAMED:
        ax.set_xlabel(caption(phrase("Laboratory, by its place in the table")))
        return
    fit_abreast = len(names) * (1 + max(map(len, names))) <= _ROOM_FOR_NAMES
    ax.set_xticks(range(1, len(names) + 1), names, rotation=0 if fit_abreast else 90)
