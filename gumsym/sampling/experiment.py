"""Draws of sources, and of all that is computed from them (JCGM 101 7.3, 7.4)."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from gumsym.graph.tape import chunk_length
from gumsym.modelling.model import Stage
from gumsym.numerics import Array
from gumsym.quantities.distributions import NORMAL, Distribution, Normal, StudentT
from gumsym.quantities.quantity import Origin, Quantity, ancestry
from gumsym.quantities.sources import Source, by_block, submatrix
from gumsym.sampling.copula import fit_copula, from_scores
from gumsym.turns import shortest

_LARGEST = 8e307  # so that two trials can be subtracted


def stream(seed: int, *key: int) -> np.random.Generator:
    """The generator that the seed spawns under this key, whoever asks for it and when."""
    return np.random.Generator(np.random.SFC64(np.random.SeedSequence(seed, spawn_key=key)))


def _with_known_variance(source: Source) -> Source:
    return Source(source.identity, source.distribution)


class Sampler:
    """Draws each source once. Sources whose variances come from one sample share a random scale."""

    def __init__(self, names: Mapping[Source, str], known_variance: bool) -> None:
        drawn = {source: _with_known_variance(source) if known_variance else source for source in names}
        place = {source: position for position, source in enumerate(names)}
        self.laws: list[Distribution] = [source.law for source in drawn.values()]
        self.samples = [(source.sample, source.dof) for source in drawn.values()]
        self.blocks = [
            ([place[m] for m in members], fit_copula([drawn[m] for m in members], submatrix(block, members), names))
            for block, members in by_block(names)
            if len(members) > 1
        ]
        correlated = {place for places, _ in self.blocks for place in places}
        self._normal = [at for at, law in enumerate(self.laws) if isinstance(law, Normal) and at not in correlated]

    def draw(self, rng: np.random.Generator, count: int) -> list[Array]:
        # In one call, since every call on an array lets the threads trade places.
        scores = dict(zip(self._normal, NORMAL.draw(rng, len(self._normal) * count).reshape(-1, count)))
        for places, copula in self.blocks:
            scores.update(zip(places, copula.factor @ rng.standard_normal((len(places), count))))
        scales: dict[tuple[bytes, float], Array] = {}
        draws = []
        for place, (law, (sample, dof)) in enumerate(zip(self.laws, self.samples)):
            if sample and isinstance(law, StudentT):
                if (sample, dof) not in scales:  # the two dof differ under JCGM 102 5.3.2
                    scales[sample, dof] = np.sqrt(dof / rng.chisquare(law.dof, count))
                score = scores[place] if place in scores else rng.standard_normal(count)
                draws.append(score * scales[sample, dof])
            else:
                draws.append(from_scores(law, scores[place]) if place in scores else law.draw(rng, count))
        return draws


class _Leaf(NamedTuple):
    value: float
    terms: list[tuple[int, float]]  # the place of a source, and its coefficient


class _Step(NamedTuple):
    rule: Callable[..., Any]
    operands: list[int]
    value: float
    period: float | None


class Experiment:
    """Some quantities as a program on arrays. A result among them goes through its own model."""

    def __init__(self, named: Sequence[tuple[str, Quantity]], *, known_variance: bool = False) -> None:
        order = ancestry([item for _, item in named])
        place = {id(item): position for position, item in enumerate(order)}
        self.names = _source_names(named, order)
        source_place = {source: position for position, source in enumerate(self.names)}
        self._sampler = Sampler(self.names, known_variance)
        self.notices = [notice for _, copula in self._sampler.blocks for notice in copula.notices]
        heavy = (
            name
            for name, law in zip(self.names.values(), self._sampler.laws)
            if isinstance(law, StudentT) and law.dof <= 2
        )
        self.without_variance = tuple(dict.fromkeys(heavy))
        self._steps = [
            _Step(_rule(item._origin), [place[id(x)] for x in item._origin.inputs], item.value, item.period)
            if item._origin
            else _Leaf(item.value, [(source_place[s], item.u * c) for s, c in item._loadings.items() if c and item.u])
            for item in order
        ]
        self._wanted = [place[id(item)] for _, item in named]
        stages = [item._origin.rule for item in order if item._origin and isinstance(item._origin.rule, Stage)]
        arrays = len(order) + len(self.names) + max((len(stage.program.tape.slots) for stage in stages), default=0)
        self.chunk = 1 << (chunk_length(arrays).bit_length() - 1)

    def run(self, rng: np.random.Generator, count: int) -> Array:
        """A row of `count` values for each quantity; NaN for a trial outside the domain."""
        with np.errstate(all="ignore"):
            draws, values = self._sampler.draw(rng, count), list[Any]()
            for step in self._steps:
                values.append(_leaf(step, draws) if isinstance(step, _Leaf) else _result(step, values))
        table = np.empty((len(self._wanted), count))
        for row, place in zip(table, self._wanted):
            row[:] = values[place]
        if not -_LARGEST < table.min(initial=0) <= table.max(initial=0) < _LARGEST:
            table[np.abs(table) >= _LARGEST] = np.nan
        return table


def _rule(origin: Origin) -> Callable[..., Any]:
    rule = origin.rule
    return rule.started_at([item.value for item in origin.inputs]) if isinstance(rule, Stage) else rule


def _leaf(leaf: _Leaf, draws: list[Array]) -> Any:
    if not leaf.terms:
        return leaf.value
    (first, coefficient), *others = leaf.terms
    total = coefficient * draws[first]
    for place, coefficient in others:
        total += coefficient * draws[place]
    total += leaf.value
    return total


def _result(step: _Step, values: list[Any]) -> Any:
    result = step.rule(*[values[operand] for operand in step.operands])
    # The next model sees an angle on the same turn as its estimate.
    return step.value + shortest(result - step.value, step.period) if step.period else result


def _source_names(named: Sequence[tuple[str, Quantity]], order: Sequence[Quantity]) -> dict[Source, str]:
    """The sources in an order that no random identity affects, each with the input nearest to it."""
    name_of = {id(item): name for name, item in named}
    for item in reversed(order):
        if origin := item._origin:
            own: Sequence[str] = [name_of[id(item)]] * len(origin.inputs)
            if isinstance(origin.rule, Stage) and not item._basis:  # the names in a fitted line are not the user's
                own = origin.rule.names
            name_of.update(zip(map(id, origin.inputs), own))
    leaves = [item for item in order if item.u and not item._origin]
    return {source: name_of[id(item)] for item in leaves for source, loading in item._loadings.items() if loading}
