"""The numbers on axes."""

from matplotlib.axes import Axes
from matplotlib.ticker import ScalarFormatter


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
    """100.0002, where Matplotlib writes 0.0002 and a small +1e2 in the corner. Across there is no room for that."""
    formatter = ax.yaxis.get_major_formatter()
    if isinstance(formatter, ScalarFormatter):
        formatter.set_useOffset(False)
