"""The result of the Monte Carlo method for one output."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gumsym.display.results import Part, Printable
from gumsym.display.rounding import Style, percent
from gumsym.display.tables import facts
from gumsym.errors import InputError
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.phrases import Numeral, joined, phrase, separated
from gumsym.quantities.parts import turn_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.statements import Stated, Writer
from gumsym.sampling.trials import Curve, Trials, valid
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
        return arc(*curve_of(self).shortest(self.p), self._turn)

    @cached_property
    def samples(self) -> Array | None:
        """The valid trials, read-only; None for a run of more than 10⁷ values."""
        if self._run.table is None:
            return None
        values = valid(self._run.table[self._index])
        values = np.asarray(wrap(values, self._turn)).view()
        values.flags.writeable = False
        return values

    def _correlation_with(self, other: "Simulation") -> float:
        if other._run.identity != self._run.identity:
            raise InputError(
                f"'{self.name}' and '{other.name}' come from different runs; simulate them together, with output=[...]"
            )
        return float(self._run.correlation[self._index, other._index])

    def statement(
        self,
        *,
        digits: int = 2,
        rounding: str = "half-up",
        form: str = "plus-minus",
        decimal: str = ".",
        u_unit: str | None = None,
    ) -> str:
        """The estimate, u and the interval with equal tails, rounded by JCGM 101 5.5.

        `form="dms"` writes an angle in degrees, minutes and seconds, and `u_unit` gives u a unit of its own.
        """
        style = Style(digits, rounding, form, decimal)
        writer = Writer(style, Stated(self.value, precision_of(self), self.unit, self._turn), u_unit)
        level = Numeral(style.marked(percent(self.p)))
        pieces = [
            phrase("{name} = {value}", name=self.name, value=writer.estimate(self.value)),
            phrase("u = {u}", u=writer.uncertainty(self.u)),
            phrase("{level} interval {ends}", level=level, ends=writer.interval(self.interval)),
        ]
        return joined(pieces, "; ") if decimal == "," else separated(pieces)

    def to_dict(self) -> dict[str, object]:
        """Plain data for JSON."""
        plain = ("name", "value", "u", "unit", "p", "period", "trials", "invalid", "seed")
        return {key: getattr(self, key) for key in plain} | {
            "interval": list(self.interval),
            "shortest": list(self.shortest),
            "statement": str(self.statement()),
            "notices": [notice.to_dict() for notice in self.notices],
        }

    def _findings(self) -> list[Part]:
        shortest = phrase("Shortest interval"), Style().interval(self.shortest, precision_of(self), self.unit)
        return [self.statement(), facts([shortest, *about_the_run(self)])]

    def __repr__(self) -> str:
        return f"<Simulation {self.statement()}>"


def about_the_run(simulation: Simulation) -> list[tuple[str, str]]:
    count, invalid = simulation.trials, simulation.invalid
    trials = phrase("{trials:,}", trials=count)
    if invalid:
        trials = phrase("{trials:,}, of which {invalid:,} invalid", trials=count, invalid=invalid)
    return [(phrase("Trials"), trials), (phrase("Seed"), str(simulation.seed))]


def curve_of(simulation: Simulation) -> Curve:
    """The distribution function. That of an angle runs on past the end of its turn, so that it is in one piece."""
    return simulation._run.curve(simulation._index)


def precision_of(simulation: Simulation) -> float:
    """What sets the last digit shown: u, unless heavy tails have made it larger than the interval."""
    low, high = simulation.interval
    half_width = abs(high - low) / 2
    return min(simulation.u, half_width) if half_width else simulation.u


def joint_samples(simulations: Sequence[Simulation]) -> Array | None:
    """A row for each of some simulations of one run, over the trials valid in all; None if the run kept none."""
    table = simulations[0]._run.table
    if table is None:
        return None
    rows = table[[simulation._index for simulation in simulations]]
    return rows[:, ~np.isnan(rows).any(axis=0)]


def condensed(simulation: Simulation) -> Simulation:
    """The same result without its samples, for whoever keeps many. Its intervals then come from counts in classes."""
    return replace(simulation, _run=simulation._run.condensed())


def simulated_reading(simulation: Simulation) -> Reading:
    return simulation._reading


def range_of(result: Quantity | Simulation) -> Turn | None:
    """The range in which an angle is stated."""
    return result._turn if isinstance(result, Simulation) else turn_of(result)
