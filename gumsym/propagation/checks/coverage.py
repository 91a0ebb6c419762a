"""Notices for a coverage factor that does not mean what it seems to."""

import math

import numpy as np

from gumsym.notices import Notice
from gumsym.phrases import listing
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.coverage import Coverage, t_coverage, t_factor
from gumsym.quantities.sources import Source, by_block, submatrix

_SCORES = np.linspace(-6, 6, 121)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.sum(np.exp(-(_SCORES**2) / 2))


def _inputs_with(first: FirstOrder, sources: set[Source]) -> tuple[str, ...]:
    return tuple(name for name, part in zip(first.linear.names, first.parts) if not sources.isdisjoint(part))


def dominance_notices(first: FirstOrder, coverage: Coverage) -> list[Notice]:
    """Sources so large and so far from normal that an end of the interval is off by 5 % (GUM G.2.2)."""
    shaped = {source: r for source, r in first.total.correlations.items() if r * r > 0.1 and not source.is_normal}
    if not shaped:
        return []
    alone = [source for source, r in shaped.items() if r * r > 0.4 and _misleads(source, min(abs(r), 1.0), coverage)]
    if not alone and (len(shaped) == 1 or not first.independent or not _mislead_together(shaped, coverage)):
        return []
    leaders = {source: shaped[source] for source in alone[:1] or shaped}
    names, kinds = _inputs_with(first, set(leaders)), " and ".join(dict.fromkeys(s.distribution.name for s in leaders))
    message = (
        f"The {kinds} part of {listing(names)} makes up {100 * sum(r * r for r in leaders.values()):.0f} % of the "
        f"variance of '{first.plan.stage.output}', so k from the t law does not give the coverage that it seems to. "
        'Use coverage="convolution" or monte_carlo.'
    )
    return [Notice("dominant-source", message, names)]


def _mislead_together(shaped: dict[Source, float], coverage: Coverage) -> bool:
    """By the first terms of the Cornish-Fisher expansion."""
    z = coverage.factor(math.inf)
    skewness, excess = (
        sum(r ** (3 + i) * source.distribution.shape[i] for source, r in shaped.items()) for i in (0, 1)
    )
    return abs(skewness * (z * z - 1) / (6 * z)) + abs(excess * (z * z - 3) / 24) > 0.05


def _misleads(source: Source, r: float, coverage: Coverage) -> bool:
    z = coverage.factor(math.inf)
    tail = math.erfc(z / math.sqrt(2)) / 2
    points = z * np.array([[-1.05], [-0.95], [0.95], [1.05]])
    below = source.distribution.cdf((points - math.sqrt(1 - r * r) * _SCORES) / r) @ _WEIGHTS
    return not (below[0] <= tail <= below[1] and below[2] <= 1 - tail <= below[3])


def skew_notices(first: FirstOrder, bias: float, u: float) -> list[Notice]:
    """A second-order term that dominates is a χ² law on one side of the estimate, and no normal one."""
    if not u or abs(bias) <= u / 3:
        return []
    output = first.plan.stage.output
    message = (
        f"u of '{output}' holds, but its second-order terms put it mostly on one side of the estimate (the bias is "
        f"{abs(bias) / u:.2g} u), so ± U does not give the coverage that it seems to. Use monte_carlo for the interval."
    )
    return [Notice("dominant-source", message, first.leading())]


def fixed_k_notices(first: FirstOrder, k: float, dof: float) -> list[Notice]:
    assumed, attained = math.erf(k / math.sqrt(2)), float(t_coverage(k, dof))
    if k <= 1 or assumed - attained < 0.025:
        return []
    message = (
        f"At {dof:.3g} degrees of freedom, k = {k:g} covers {100 * attained:.1f} % for '{first.plan.stage.output}', "
        f"not {100 * assumed:.1f} %. Pass p instead of k; p = 0.95 takes k = {t_factor(0.95, dof):.2f}."
    )
    loadings = first.total.loadings
    weakest = max(loadings, key=lambda source: loadings[source] ** 4 / source.dof)
    return [Notice("fixed-k", message, _inputs_with(first, {weakest}))]


def declared_dof_notices(first: FirstOrder) -> list[Notice]:
    concerned: set[Source] = set()
    for block, members in by_block(source for source, loading in first.total.loadings.items() if loading):
        finite = np.array([member.dof < math.inf for member in members])
        groups = np.array([(member.sample or member.identity).hex() for member in members])
        tied = (submatrix(block, members) != 0) & (groups != groups[:, None]) & (finite | finite[:, None])
        concerned.update(member for member, row in zip(members, tied) if row.any())
    if not concerned or first.total.dof == math.inf:
        return []
    names = _inputs_with(first, concerned)
    message = (
        f"{listing(names)} are correlated but their uncertainties were estimated separately, and the GUM defines no "
        f"degrees of freedom for that; the {first.total.dof:.3g} for '{first.plan.stage.output}' are approximate. "
        "Use simultaneous() if they come from one set of readings, or try check_coverage."
    )
    return [Notice("correlated-dof", message, names)]
