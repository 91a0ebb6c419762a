"""An interval on the circle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from gumsym.circular.sample import AngleSample
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, percent
from gumsym.notices import Notice
from gumsym.phrases import amount, joined, phrase, separated, term
from gumsym.quantities.statements import Stated, Writer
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
    _sample: AngleSample
    _family: str | None = None  # of the Johnson curve whose limits these are

    def contains(self, angle: Any) -> Any:
        """Whether an angle, or each of an array, lies on the arc, on whichever turn it is written."""
        middle = self.value + (self.plus - self.minus) / 2
        gap = shortest(self._sample.scale.numbers(angle) - middle, self.period)
        inside = np.abs(gap) <= (self.plus + self.minus) / 2 + 4 * math.ulp(self.period)
        return inside if inside.ndim else bool(inside)

    def statement(
        self, *, digits: int = 2, rounding: str = "half-up", form: str = "plus-minus", decimal: str = "."
    ) -> str:
        """The estimate with U⁻ and U⁺, and the arc."""
        style = Style(digits, rounding, form, decimal)
        half_width = (self.minus + self.plus) / 2
        writer = Writer(style, Stated(self.value, half_width, self.unit, self._sample.scale.turn))
        result = phrase("{location} = {result}", location=term(self.location), result=self._with_sides(writer))
        if 2 * half_width >= self.period:
            span = phrase("the whole circle")
        else:
            span = phrase("arc {ends}", ends=writer.interval((self.low, self.high)))
        return style.joined(result, span, style.marked(f"p = {percent(self.p)}"))

    def _with_sides(self, writer: Writer) -> str:
        """`(8 ± 22) deg`, or `8 (-22 / +44) deg` where the sides differ as they are written."""
        style, half_width = writer.style, writer.stated.uncertainty
        if style.form == "dms":
            minus, plus = writer.uncertainty(self.minus), writer.uncertainty(self.plus)
            value, unit = writer.estimate(self.value), None
        else:
            minus, plus = style.estimate(self.minus, half_width), style.estimate(self.plus, half_width)
            value, unit = style.estimate(self.value, half_width, writer.stated.turn), self.unit
        if minus == plus:
            return writer.statement()
        below = minus.removeprefix("-") if self.minus < 0 else joined(["-", minus], "")
        return amount(phrase("{value} ({below} / +{above})", value=value, below=below, above=plus), unit)

    def _as_read(self) -> str:
        return self.statement(form="dms" if self._sample.notation.dms else "plus-minus")

    def _method(self) -> str:
        sample = self._sample
        details = [phrase("{count:,} readings", count=len(sample))]
        if sample.weights is not None:
            details.append(phrase("weighted"))
        if sample.autocorrelated:
            details.append(phrase("worth {effective:.0f} independent ones", effective=sample.scatter.effective))
        if self.seed is not None:
            details.append(phrase("seed {seed}", seed=self.seed))
        return phrase("Method: {method}; {details}", method=term(self.method), details=separated(details))

    def _findings(self) -> list[Part]:
        return [joined([self._as_read(), self._method()], "\n")]


def make_arc(
    sample: AngleSample,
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
