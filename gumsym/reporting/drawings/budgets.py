"""The shares of a budget, ranked."""

from matplotlib.axes import Axes

from gumsym.phrases import phrase
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.rows import title_of
from gumsym.reporting.drawings.palette import ACCENT, DARK, caption, label

_MOST_BARS = 15  # the last of which gathers the rest
_AXIS_HEIGHT, _BAR_HEIGHT = 0.75, 0.24  # inches


def height_of_shares(budget: Budget) -> float:
    return _AXIS_HEIGHT + _BAR_HEIGHT * min(len(budget.rows), _MOST_BARS)


def draw_shares(budget: Budget, ax: Axes) -> None:
    ranked = sorted(((title_of(row), 100 * row.share) for row in budget.rows), key=lambda bar: -abs(bar[1]))
    if len(ranked) > _MOST_BARS:
        rest = ranked[_MOST_BARS - 1 :]
        ranked[_MOST_BARS - 1 :] = [(phrase("{count} others", count=len(rest)), sum(share for _, share in rest))]
    shares = [share for _, share in ranked]
    colours = [DARK if share >= 0 else ACCENT for share in shares]
    bars = ax.barh(range(len(ranked)), shares, height=0.65, color=colours)
    ax.bar_label(bars, [label(phrase("{share:.1f} %", share=share)) for share in shares], padding=3)
    ax.set_yticks(range(len(ranked)), [caption(name) for name, _ in ranked])
    ax.set_xlabel(caption(phrase("Share of the variance of {name}", name=budget.name), "%"))
    ax.margins(x=0.15)
    ax.invert_yaxis()
