"""Draws of sources, each from its own law and with its correlations (JCGM 101 6.4, 7.3)."""

from collections.abc import Mapping

import numpy as np

from gumsym.numerics import Array
from gumsym.quantities.distributions import NORMAL, Normal, StudentT
from gumsym.quantities.radial_laws import RadialLaw
from gumsym.quantities.sources import Source, by_block, submatrix
from gumsym.sampling.copula import Copula, fit_copula, from_scores, lacks_variance


class Sampler:
    """Draws each source once, in the order of `names`, which gives the input to name in a message about it.

    Sources whose variances come from one sample share a random scale, which makes them a multivariate t.
    The two parts of a ring or a disk share a random phase and radius.
    With `known_variance` every u is taken for exact, so that no source has a t law.
    """

    def __init__(self, names: Mapping[Source, str], known_variance: bool) -> None:
        drawn = {source: _with_known_variance(source) if known_variance else source for source in names}
        place_of = {source: place for place, source in enumerate(names)}
        self._laws = [source.law for source in drawn.values()]
        self._samples = [(source.sample, source.dof) for source in drawn.values()]
        self._blocks: list[tuple[list[int], Copula]] = []
        for block, members in by_block(names):
            if len(members) > 1:
                copula = fit_copula([drawn[member] for member in members], submatrix(block, members), names)
                self._blocks.append(([place_of[member] for member in members], copula))
        correlated = {place for places, _ in self._blocks for place in places}
        normal = [place for place, law in enumerate(self._laws) if isinstance(law, Normal)]
        self._lone_normal = [place for place in normal if place not in correlated]
        self.notices = [notice for _, copula in self._blocks for notice in copula.notices]
        heavy = [name for name, law in zip(names.values(), self._laws) if lacks_variance(law)]
        self.without_variance = tuple(dict.fromkeys(heavy))

    def draw(self, rng: np.random.Generator, count: int) -> list[Array]:
        scores = self._normal_scores(rng, count)
        scales: dict[tuple[bytes, float], Array] = {}
        other_parts: dict[bytes, list[Array]] = {}
        draws = []
        for place, (law, (sample, dof)) in enumerate(zip(self._laws, self._samples)):
            if sample and isinstance(law, StudentT):
                if (sample, dof) not in scales:  # the law's dof are fewer than the sample's under JCGM 102 5.3.2
                    scales[sample, dof] = np.sqrt(dof / rng.chisquare(law.dof, count))
                score = scores[place] if place in scores else rng.standard_normal(count)
                draws.append(score * scales[sample, dof])
            elif sample and isinstance(law, RadialLaw):
                if sample not in other_parts:
                    other_parts[sample] = law.draw_parts(rng, count)
                draws.append(other_parts[sample].pop())
            elif place in scores:
                draws.append(from_scores(law, scores[place]))
            else:
                draws.append(law.draw(rng, count))
        return draws

    def _normal_scores(self, rng: np.random.Generator, count: int) -> dict[int, Array]:
        """For the sources that are normal or correlated."""
        # In one call, since every call on an array lets the threads trade places.
        lone = NORMAL.draw(rng, len(self._lone_normal) * count).reshape(-1, count)
        scores = dict(zip(self._lone_normal, lone))
        for places, copula in self._blocks:
            scores.update(zip(places, copula.factor @ rng.standard_normal((len(places), count))))
        return scores


def _with_known_variance(source: Source) -> Source:
    is_radial = isinstance(source.distribution, RadialLaw)
    return Source(source.identity, source.distribution, sample=source.sample if is_radial else None)
