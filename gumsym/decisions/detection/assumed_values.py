"""The result that each true value would give: the gross input is moved, and all else stays (ISO 11929-1)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from gumsym.decisions.detection.gross_input import GrossInput
from gumsym.errors import EvaluationError
from gumsym.modelling.model import Model
from gumsym.propagation.binding import bind
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.making import with_u
from gumsym.quantities.quantity import Quantity

_MOST_STEPS = 300  # of either search; the growing steps of the second then span 34 decades
_MOST_HALVINGS = 60  # which take a step below the rounding of where it starts
_PRECISION = 1e-13  # of the gross input, relative to its size
_NEGLIGIBLE = 1e-6  # of u: a result this small is 0, where the noise of a model lets it get no nearer
_GROWTH = 1.3  # of the steps towards the limit: slow, since it may be met only over a short stretch
FAR_ABOVE = 1e9  # times the u of a blank. Beyond that the relative u of a result no longer changes.


class AssumedValue(NamedTuple):
    """The gross input at the value `x`, and what the model makes of it."""

    x: float
    first: FirstOrder
    slope: float

    @property
    def value(self) -> float:
        return self.first.value

    @property
    def u(self) -> float:
        return self.first.u


@dataclass(frozen=True)
class AssumedValues:
    model: Model
    inputs: Mapping[str, Quantity]
    output: str
    gross: GrossInput

    def inputs_at(self, x: float) -> dict[str, Quantity]:
        return {**self.inputs, self.gross.name: self.gross.at(x)}

    def at(self, x: float) -> AssumedValue:
        name, inputs = self.gross.name, self.inputs_at(x)
        first = sloped = self._linearised(inputs)
        if not inputs[name].u:  # an exact input is given no slope
            sloped = self._linearised(inputs | {name: with_u(inputs[name], 1.0)})
        return AssumedValue(x, first, float(sloped.slopes[sloped.linear.names.index(name)]))

    def _linearised(self, inputs: Mapping[str, Quantity]) -> FirstOrder:
        return FirstOrder(*bind(self.model, inputs, self.output, varied=(self.gross.name,)))

    def blank(self) -> AssumedValue:
        """Where the result is 0, by Newton's method from the measured value."""
        here = self.at(self.gross.host.value)
        size = abs(here.x) + self.gross.host.u
        for _ in range(_MOST_STEPS):
            if not here.slope:
                break
            step = -here.value / here.slope
            if abs(step) <= _PRECISION * (abs(here.x) + _NEGLIGIBLE * size):
                # What rounding leaves of 0 must be 0, since a count of 0 has a rule of its own.
                return self.at(0.0) if abs(here.x) <= _PRECISION * size else here
            nearer = self._step(here, step, nearer_to_zero=True)
            if nearer is None:
                if abs(here.value) <= _NEGLIGIBLE * here.u:
                    return here
                break
            here = nearer
        raise EvaluationError(
            f"no value of '{self.gross.name}' was found that makes '{self.output}' 0 and moves it from there; "
            "the output must be a net result, which is 0 for a blank"
        )

    def rising_to(self, blank: AssumedValue, threshold: float, k: float) -> tuple[AssumedValue, bool]:
        """The detection limit and True: the least result that stands k of its own u above the threshold.

        Where there is none, it gives the highest result that was reached, and False.
        """
        from scipy.optimize import brentq

        def margin(assumed: AssumedValue) -> float:
            return assumed.value - threshold - k * assumed.u

        here, step = blank, blank.u / blank.slope
        for _ in range(_MOST_STEPS):
            higher = self._step(here, step, nearer_to_zero=False)
            if higher is None or here.value > FAR_ABOVE * blank.u:
                break
            step = higher.x - here.x
            if margin(higher) >= 0:
                x = brentq(lambda x: margin(self.at(x)), here.x, higher.x, xtol=_PRECISION * abs(step))
                return self.at(float(x)), True
            here, step = higher, _GROWTH * step
        return here, False

    def _step(self, start: AssumedValue, step: float, *, nearer_to_zero: bool) -> AssumedValue | None:
        """The end of a step that brings the result nearer to 0, or else higher; None if no part of the step does.

        The step is halved until it gains and the slope keeps its sign, so it passes no pole and no end of a domain.
        """
        for halvings in range(_MOST_HALVINGS):
            x = start.x + math.ldexp(step, -halvings)
            if x == start.x or not math.isfinite(x):
                break
            try:
                end = self.at(x)
            except EvaluationError:
                continue
            gained = abs(end.value) < abs(start.value) if nearer_to_zero else end.value > start.value
            if gained and (end.slope > 0) == (start.slope > 0):
                return end
        return None
