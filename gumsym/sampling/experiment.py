"""Trials of quantities: draws of their sources, taken through all that was computed from them (JCGM 101 7.4)."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from gumsym.graph.tape import chunk_length
from gumsym.modelling.model import Stage
from gumsym.numerics import Array
from gumsym.quantities.origins import Rule, ancestry
from gumsym.quantities.parts import basis_of, loadings_of, origin_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source
from gumsym.sampling.sampler import Sampler
from gumsym.turns import shortest

_LARGEST_TRIAL = 8e307  # under half the largest float, so that two trials can be subtracted

Drawn = Array | float  # an exact quantity is the same number in every trial


def stream(seed: int, *key: int) -> np.random.Generator:
    """The generator that the seed spawns under this key, whoever asks for it and when."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=key)))


class _Elementary(NamedTuple):
    """A quantity that is linear in its sources."""

    value: float
    terms: list[tuple[int, float]]  # the place of a source, and its coefficient

    def trials(self, draws: Sequence[Array], _: Sequence[Drawn]) -> Drawn:
        if not self.terms:
            return self.value
        (place, coefficient), *others = self.terms
        total = coefficient * draws[place]
        for place, coefficient in others:
            total += coefficient * draws[place]
        total += self.value
        return total


class _Dependent(NamedTuple):
    """A quantity that a rule makes from earlier ones."""

    rule: Rule
    operands: list[int]
    value: float
    period: float | None

    def trials(self, _: Sequence[Array], earlier: Sequence[Drawn]) -> Drawn:
        result: Drawn = self.rule(*[earlier[place] for place in self.operands])
        if self.period:  # the next model sees an angle on the same turn as its estimate
            result = self.value + shortest(result - self.value, self.period)
        return result


class Experiment:
    """Some quantities as a program on arrays. A result among them goes through its own model.

    `chunk` is how many trials to run at a time. It is a power of 2, so that it divides the batches of a run.
    `without_variance` names the inputs whose laws have none.
    """

    def __init__(self, named: Sequence[tuple[str, Quantity]], *, known_variance: bool = False) -> None:
        order = ancestry([item for _, item in named])
        place_of = {id(item): place for place, item in enumerate(order)}
        names = _source_names(named, order)
        source_places = {source: place for place, source in enumerate(names)}
        self._sampler = Sampler(names, known_variance)
        self._steps = [_step(item, place_of, source_places) for item in order]
        self._wanted = [place_of[id(item)] for _, item in named]
        self.notices = self._sampler.notices
        self.without_variance = self._sampler.without_variance
        arrays = len(order) + len(names) + _longest_tape(order)
        self.chunk = 1 << (chunk_length(arrays).bit_length() - 1)

    def run(self, rng: np.random.Generator, count: int) -> Array:
        """A row of `count` values for each quantity; NaN for a trial outside the domain."""
        values = self.run_with_ancestors(rng, count)
        table = np.empty((len(self._wanted), count))
        for row, place in zip(table, self._wanted):
            row[:] = values[place]
        all_in_range = -_LARGEST_TRIAL < table.min(initial=0) and table.max(initial=0) < _LARGEST_TRIAL
        if not all_in_range:
            table[np.abs(table) >= _LARGEST_TRIAL] = np.nan
        return table

    def run_with_ancestors(self, rng: np.random.Generator, count: int) -> list[Drawn]:
        """The trials of every quantity in the `ancestry` of those named, in that order."""
        values: list[Drawn] = []
        with np.errstate(all="ignore"):
            draws = self._sampler.draw(rng, count)
            for step in self._steps:
                values.append(step.trials(draws, values))
        return values


def _step(item: Quantity, place_of: Mapping[int, int], source_places: Mapping[Source, int]) -> _Elementary | _Dependent:
    origin = origin_of(item)
    if not origin:
        terms = [(source_places[source], item.u * loading) for source, loading in _contributing(item).items()]
        return _Elementary(item.value, terms)
    rule = origin.rule
    if isinstance(rule, Stage):
        rule = rule.started_at([operand.value for operand in origin.inputs])
    return _Dependent(rule, [place_of[id(operand)] for operand in origin.inputs], item.value, item.period)


def _contributing(item: Quantity) -> dict[Source, float]:
    return {source: loading for source, loading in loadings_of(item).items() if loading and item.u}


def _longest_tape(order: Sequence[Quantity]) -> int:
    rules = [origin.rule for origin in map(origin_of, order) if origin]
    return max((len(rule.program.tape.slots) for rule in rules if isinstance(rule, Stage)), default=0)


def _source_names(named: Sequence[tuple[str, Quantity]], order: Sequence[Quantity]) -> dict[Source, str]:
    """The sources in an order that no random identity affects, each with the input nearest to it."""
    name_of = {id(item): name for name, item in named}
    for item in reversed(order):
        origin = origin_of(item)
        if not origin:
            continue
        if isinstance(origin.rule, Stage) and not basis_of(item):
            name_of.update(zip(map(id, origin.inputs), origin.rule.names))
        else:  # the operands of a conversion have no names, and those in a fitted line are not the user's
            name_of.update(dict.fromkeys(map(id, origin.inputs), name_of[id(item)]))
    elementary = [item for item in order if not origin_of(item)]
    return {source: name_of[id(item)] for item in elementary for source in _contributing(item)}
