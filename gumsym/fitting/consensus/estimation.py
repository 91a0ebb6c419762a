"""The consensus value of a comparison between laboratories, and their degrees of equivalence (Cox, Metrologia 39, 589).

Each result is the measurand, plus its own errors, plus an unexplained effect of its laboratory with the standard
deviation τ. The consensus value and the degrees of equivalence are weighted sums of those, so the law of propagation
gives their uncertainties, with each result's part in the mean allowed for.
"""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from scipy import special

from gumsym.errors import check_choice
from gumsym.fitting.consensus.entries import Participants, read_participants
from gumsym.fitting.consensus.result import METHODS, Consensus
from gumsym.fitting.consensus.subsets import SIGNIFICANCE
from gumsym.fitting.consensus.weights import TAU_BY_METHOD, WeightedMean, weighted_mean
from gumsym.notices import Notice, issue
from gumsym.notices.evaluations import ALL_ROUND, BEYOND_THEIR_U, OUTSIDE_THE_RESULTS, WEIGHTS_FOLLOW_VALUES
from gumsym.phrases import listing, phrase
from gumsym.propagation.binding import inherited
from gumsym.quantities.combination import Combination, combine
from gumsym.quantities.distributions import T_LAW
from gumsym.quantities.making import revised, with_figures
from gumsym.quantities.parts import in_dms, loadings_of, reading_of, width_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source, new_identity
from gumsym.turns import period_of, shortest, wrap
from gumsym.units import Reading, difference_unit, is_known, parse

_CLEARLY_OUTSIDE = 1e-9  # of the least u: more than the rounding of a mean of equal results
_TOLERATED_BIAS = 0.5  # of the u of the mean, with which a 95 % interval still covers 92 %


def consensus(results: object, *, method: str = "paule-mandel", exclude: object = ()) -> Consensus:
    """One value from several results for one measurand, given as label -> quantity. They may be correlated.

    "paule-mandel" and "dersimonian-laird" add the spread τ that the stated uncertainties leave unexplained, and give
    n - 1 dof. "weighted-mean" trusts those uncertainties. The results named in `exclude` have no weight, but get their
    degrees of equivalence.
    """
    check_choice("method", method, METHODS)
    participants = read_participants(results, exclude)
    x, covariance, anchor = participants.x, participants.covariance, participants.anchor
    dof = len(x) - 1
    plain = weighted_mean(x, covariance)
    tau = TAU_BY_METHOD[method](x, covariance)
    mean = weighted_mean(x, covariance, tau)
    p_value = float(special.chdtrc(dof, plain.chi_squared))
    doubts = [*_notices(participants, method, mean, p_value), *_bias_notices(participants, mean, tau)]
    issue(doubts)
    notices = (*doubts, *inherited(list(participants.included.values())))

    widened = _with_laboratory_effects(participants.results, tau * anchor.u, dof)
    total = _weighted_sum(mean.weights.tolist(), [widened[label] for label in participants.included])
    stated = total
    if method == "dersimonian-laird":  # whose τ may leave χ² above its dof (Knapp and Hartung, Stat. Med. 22, 2693)
        # The scatter says nothing of an error that all the results share.
        common = max(float(covariance.min()), 0)
        own = anchor.u * math.sqrt(max((total.u / anchor.u) ** 2 - common, 0))
        stated = _plus_effect(total, own * math.sqrt(max(mean.chi_squared / dof - 1, 0)), dof)
    equivalence = {}
    for label, offset in zip(participants.results, participants.offsets.tolist()):
        # What Knapp and Hartung add stands for the scatter of the included results, which each of those has already.
        reference = stated if label in participants.excluded else total
        equivalence[label] = _equivalence(participants, label, offset - mean.value, widened[label], reference, notices)
    if method != "weighted-mean":
        stated = _as_one_sample(stated, dof)
    return Consensus(
        method=method,
        quantity=_consensus_value(participants, method, mean.value, stated, notices),
        tau=tau * anchor.u,
        chi_squared=plain.chi_squared,
        p_value=p_value,
        results=participants.results,
        excluded=participants.excluded,
        weights=dict.fromkeys(participants.results, 0.0) | dict(zip(participants.included, mean.weights.tolist())),
        equivalence=equivalence,
        notices=tuple(dict.fromkeys([*notices, *inherited(list(participants.results.values()))])),
    )


def _with_laboratory_effects(
    results: Mapping[Hashable, Quantity], tau: float, dof: int
) -> dict[Hashable, Combination[float]]:
    """Each result plus an effect of the size τ. The effects are independent, but τ comes from one sample."""
    sample = new_identity()
    own = {label: combine([result.u], [loadings_of(result)]) for label, result in results.items()}
    return {label: _plus_effect(total, tau, dof, sample) for label, total in own.items()}


def _plus_effect(total: Combination[float], u: float, dof: int, sample: bytes | None = None) -> Combination[float]:
    if not u:
        return total
    effect = Source(new_identity(), T_LAW, dof, "A", sample)
    return combine([total.u, u], [total.loadings, {effect: 1.0}])


def _weighted_sum(weights: Sequence[float], terms: Sequence[Combination[float]]) -> Combination[float]:
    return combine([weight * term.u for weight, term in zip(weights, terms)], [term.loadings for term in terms])


def _as_one_sample(total: Combination[float], dof: int) -> Combination[float]:
    """The whole u of a random-effects mean is as doubtful as the scatter of its n results, even where τ comes out 0.

    So it holds its sources as one t sample with n - 1 dof, whatever their own laws, which a later budget, a verdict
    and Monte Carlo all see. They keep their identities, and with those its correlation with each result.
    """
    sample = new_identity()
    loadings = {
        replace(source, distribution=T_LAW, dof=dof, sample=sample, sampling_dof=None): loading
        for source, loading in total.loadings.items()
    }
    return combine([total.u], [loadings])


def _consensus_value(
    participants: Participants, method: str, offset: float, total: Combination[float], notices: tuple[Notice, ...]
) -> Quantity:
    anchor = participants.anchor
    template = revised(
        Quantity(value=0.0, unit=anchor.unit, notices=notices),
        turn=participants.turn,
        reading=reading_of(anchor),
        dms=any(map(in_dms, participants.results.values())),
        basis=phrase("consensus of {count} results, {method}", count=len(participants.x), method=METHODS[method]),
    )
    return with_figures(template, wrap(anchor.value + anchor.u * offset, participants.turn), total)


def _equivalence(
    participants: Participants,
    label: Hashable,
    offset: float,
    result: Combination[float],
    mean: Combination[float],
    notices: tuple[Notice, ...],
) -> Quantity:
    unit = participants.anchor.unit
    reading: Reading = "difference" if unit and is_known(unit) and parse(unit).is_temperature else "plain"
    all_notices = tuple(dict.fromkeys([*notices, *inherited([participants.results[label]])]))
    template = revised(
        Quantity(value=0.0, unit=difference_unit(unit), label=str(label), notices=all_notices),
        reading=reading,
        basis=phrase("degree of equivalence of {label}", label=str(label)),
    )
    difference = shortest(offset * participants.anchor.u, period_of(participants.turn))
    return with_figures(template, float(difference), _weighted_sum([1, -1], [result, mean]))


def _notices(participants: Participants, method: str, mean: WeightedMean, p_value: float) -> list[Notice]:
    x, period = participants.x, period_of(participants.turn)
    notices = []
    if method == "weighted-mean" and p_value < SIGNIFICANCE:
        notices.append(BEYOND_THEIR_U.notice(chi_squared=mean.chi_squared, dof=len(x) - 1))
    if period and np.ptp(x) * participants.anchor.u > period / 2:
        notices.append(ALL_ROUND.notice())
    if not x.min() - _CLEARLY_OUTSIDE <= mean.value <= x.max() + _CLEARLY_OUTSIDE:
        negative = [label for label, weight in zip(participants.included, mean.weights) if weight < 0]
        notices.append(OUTSIDE_THE_RESULTS.notice(labels=listing(negative)))
    return notices


def _bias_notices(participants: Participants, mean: WeightedMean, tau: float) -> list[Notice]:
    """Where u follows the value, as that of a count does, a result that happens to be low gets more weight."""
    anchor, results = participants.anchor, participants.included.values()
    value = anchor.value + anchor.u * mean.value
    widths = [width_of(result) for result in results]
    # The bias is how far the mean would move, were each u taken at the consensus value.
    ratios = [width.at(value) / result.u if width else 1.0 for width, result in zip(widths, results)]
    if not any(widths) or not all(ratios):
        return []
    covariance = participants.covariance * np.outer(ratios, ratios)
    shift = weighted_mean(participants.x, covariance, tau).value - mean.value
    variance = mean.weights @ participants.covariance @ mean.weights + tau**2 * mean.weights @ mean.weights
    bias = abs(shift) / math.sqrt(variance)
    return [WEIGHTS_FOLLOW_VALUES.notice(bias=bias)] if bias > _TOLERATED_BIAS else []
