"""The result of the Monte Carlo method for one output."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from gumsym.display.results import Part, Printable
from gumsym.display.rounding import Style, percent, spaced
from gumsym.display.tables import facts
from gumsym.errors import InputError
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.sampling.summaries import Curve, Trials, valid
from gumsym.turns import Turn, arc, period_of, wrap
from gumsym.units import Reading


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Simulation(Printable):
    """The distribution of an output (JCGM 101 7.6, 7.7). `invalid` of the `trials` gave it no value.

    For a periodic output, `value` is the mean direction and `u` the root mean square deviation from it.
    """

    name: str
    value: float
    u: float
    unit: str | None
    p: float
    trials: int
    invalid: int
    seed: int
    notices: tuple[Notice, ...]
    _turn: Turn | None
    _run: Trials
    _index: int
    _reading: Reading = "plain"

    @property
    def period(self) -> float | None:
        return period_of(self._turn)

    @cached_property
    def interval(self) -> tuple[float, float]:
        """The coverage interval with equal tails. One that crosses the end of a period has low > high."""
        return arc(*self._run.interval(self._index, self.p), self._turn)

    @cached_property
    def shortest(self) -> tuple[float, float]:
        """The shortest coverage interval."""
        return arc(*self._curve.shortest(self.p), self._turn)

    @cached_property
    def samples(self) -> Array | None:
        """The valid trials, read-only; None for a run of more than 10⁷ values."""
        if self._run.table is None:
            return None
        values = valid(self._run.table[self._index])
        values = np.asarray(wrap(values, self._turn)).view()
        values.flags.writeable = False
        return values

    @property
    def _curve(self) -> Curve:
        return self._run.curve(self._index)

    def _correlation_with(self, other: "Simulation") -> float:
        if other._run.identity != self._run.identity:
            raise InputError(
                f"'{self.name}' and '{other.name}' come from different runs; simulate them together, with output=[...]"
            )
        return float(self._run.correlation[self._index, other._index])

    @property
    def _precision(self) -> float:
        """What sets the last digit shown: u, unless heavy tails have inflated it."""
        low, high = self.interval
        return min(self.u, abs(high - low) / 2 or self.u)

    def statement(self, *, digits: int = 2, rounding: str = "half-up", decimal: str = ".") -> str:
        """The estimate, u and the interval with equal tails, rounded by JCGM 101 5.5."""
        style, unit = Style(digits, rounding, decimal=decimal), spaced(self.unit)
        return style.joined(
            f"{self.name} = {style.estimate(self.value, self._precision, self._turn)}{unit}",
            f"u = {style.uncertainty(self.u)}{unit}",
            f"{style.marked(percent(self.p))} interval {style.interval(self.interval, self._precision, self.unit)}",
        )

    def to_dict(self) -> dict[str, Any]:
        plain = ("name", "value", "u", "unit", "p", "period", "trials", "invalid", "seed")
        return {key: getattr(self, key) for key in plain} | {
            "interval": list(self.interval),
            "shortest": list(self.shortest),
            "statement": self.statement(),
            "notices": [notice.to_dict() for notice in self.notices],
        }

    def _findings(self) -> list[Part]:
        details = [
            ("Shortest interval", Style().interval(self.shortest, self._precision, self.unit)),
            ("Trials", f"{self.trials:,}" + (f", of which {self.invalid:,} invalid" if self.invalid else "")),
            ("Seed", str(self.seed)),
        ]
        return [self.statement(), facts(details)]

    def __repr__(self) -> str:
        return f"<Simulation {self.statement()}>"
