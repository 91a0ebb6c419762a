"""An interval on the circle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gumsym.circular.sample import Sample
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, percent, spaced
from gumsym.notices import Notice
from gumsym.turns import arc, shortest


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Arc(Record):
    """From `low` upwards to `high`, which is less than `low` if the arc crosses the end of the range.

    `minus` and `plus` are U⁻ and U⁺, the distances from `value` to the two ends.
    """

    value: float
    low: float
    high: float
    minus: float
    plus: float
    p: float
    location: str
    method: str
    unit: str | None
    period: float
    seed: int | None
    notices: tuple[Notice, ...]
    _sample: Sample

    def contains(self, angle: Any) -> Any:
        """Whether an angle, or each of an array, lies on the arc, on whichever turn it is written."""
        x = self._sample.scale.numbers(angle)
        gap = shortest(x - self.value - (self.plus - self.minus) / 2, self.period)
        inside = np.abs(gap) <= (self.plus + self.minus) / 2 + 4 * math.ulp(self.period)
        return inside if inside.ndim else bool(inside)

    def statement(self, *, digits: int = 2, rounding: str = "half-up", decimal: str = ".") -> str:
        """The estimate with U⁻ and U⁺, and the arc."""
        style, unit = Style(digits, rounding, decimal=decimal), spaced(self.unit)
        size, turn = (self.minus + self.plus) / 2, self._sample.scale.turn
        if style.estimate(self.minus, size) == style.estimate(self.plus, size):
            result = style.state(self.value, size, self.unit, turn)
        else:
            minus, plus = (style.estimate(side, size) for side in (-self.minus, self.plus))
            result = f"{style.estimate(self.value, size, turn)} ({minus} / +{plus}){unit}"
        ends = style.interval((self.low, self.high), size, self.unit)
        span = "the whole circle" if 2 * size >= self.period else f"arc {ends}"
        return style.joined(f"{self.location} = {result}", span, style.marked(f"p = {percent(self.p)}"))

    @property
    def _uses_curve(self) -> bool:
        return "johnson" in self.method.lower() or (self.method == "bootstrap" and self.location != "mean")

    def _method(self) -> str:
        seed = "" if self.seed is None else f", seed {self.seed}"
        return f"Method: {self.method}; {len(self._sample):,} readings{seed}"

    def _findings(self) -> list[Part]:
        return [f"{self.statement()}\n{self._method()}"]


def make_arc(
    sample: Sample,
    centre: float,
    minus: float,
    plus: float,
    *,
    p: float,
    location: str,
    method: str,
    notices: Sequence[Notice],
    seed: int | None = None,
) -> Arc:
    """From radians of phase about the mean direction. No side is longer than half a turn."""
    scale, value = sample.scale, sample.angle(centre)
    minus, plus = (min(side / math.pi, 1.0) * scale.period / 2 for side in (minus, plus))
    low, high = scale.turn if minus + plus >= scale.period else arc(value - minus, value + plus, scale.turn)
    return Arc(
        value=value,
        low=low,
        high=high,
        minus=minus,
        plus=plus,
        p=p,
        location=location,
        method=method,
        unit=scale.unit,
        period=scale.period,
        seed=seed,
        notices=tuple(notices),
        _sample=sample,
    )
