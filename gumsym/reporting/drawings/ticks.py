"""The numbers on axes."""

import math

from matplotlib.axes import Axes
from matplotlib.ticker import AutoLocator, ScalarFormatter

_MOST_SHARED_DIGITS = 2  # of all the values across; with more, Matplotlib's number of ticks would run together
_ROOM_ACROSS = 40  # characters
_OTHER_CHARACTERS = 5  # of a tick: the digits that differ, the decimal sign and a gap


class _MarkedTicks(ScalarFormatter):
    """Matplotlib's own way to the decimal comma is the locale, which belongs to the host program."""

    def __init__(self, decimal: str) -> None:
        super().__init__(useMathText=False, useLocale=False, usetex=False)
        self._decimal = decimal

    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", self._decimal)

    def get_offset(self) -> str:
        return super().get_offset().replace(".", self._decimal)


def mark_decimals(ax: Axes, decimal: str) -> None:
    for axis in (ax.xaxis, ax.yaxis):
        if decimal != "." and isinstance(axis.get_major_formatter(), ScalarFormatter):
            axis.set_major_formatter(_MarkedTicks(decimal))


def write_values_in_full(ax: Axes) -> None:
    """100.0002, where Matplotlib writes 0.0002 and a small +1e2 in the corner."""
    for axis in (ax.xaxis, ax.yaxis):
        if isinstance(formatter := axis.get_major_formatter(), ScalarFormatter):
            formatter.set_useOffset(False)
    low, high = ax.get_xlim()
    shared_digits = math.log10(max(abs(low), abs(high)) / abs(high - low))
    if shared_digits > _MOST_SHARED_DIGITS and isinstance(ax.xaxis.get_major_locator(), AutoLocator):
        ax.locator_params(axis="x", nbins=max(2, int(_ROOM_ACROSS / (shared_digits + _OTHER_CHARACTERS))))
