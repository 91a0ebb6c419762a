"""The decimal comma on axes. Matplotlib's own way to it is the locale, which belongs to the host program."""

from matplotlib.axes import Axes
from matplotlib.ticker import ScalarFormatter


class _MarkedTicks(ScalarFormatter):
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
