"""Angles as inputs of a budget: quantities with a period."""

import math

import numpy as np
from scipy import special

from gumsym.arguments import Rng, finite, not_negative
from gumsym.circular.estimators import DirectionEstimate
from gumsym.circular.intervals import estimate, hides_step, make_request
from gumsym.circular.sample import AngleOptions, AngleSample, read_angles
from gumsym.circular.scales import DEGREES, AngleScale, read_scale
from gumsym.circular.screening import reading_notices
from gumsym.errors import InputError
from gumsym.inputs.declaration import Declaration
from gumsym.inputs.notation import shown_in_dms
from gumsym.inputs.readings import read_data
from gumsym.inputs.type_a import KnownScatter, details_of, known_scatter, pooled_basis
from gumsym.notices import issue
from gumsym.notices.readings import DIFFUSE_WITH_NO_METHOD, SPREAD_ROUND
from gumsym.phrases import phrase, separated, term
from gumsym.quantities.coverage import USUAL_P
from gumsym.quantities.distributions import NORMAL, T_LAW, Distribution, Empirical, VonMises
from gumsym.quantities.making import Details, elementary, revised
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source, new_identity
from gumsym.quantities.spacing import spacing_notice
from gumsym.series.analysis import is_hidden, quantisation
from gumsym.turns import DIFFUSE, wrap
from gumsym.units import split_unit

# A bootstrap that Monte Carlo will draw from takes as many resamples as ten million draws allow, within these limits.
_DRAWS, _FEWEST_RESAMPLES, _MOST_RESAMPLES = 10**7, 999, 9999
_LARGEST_KAPPA = 1e200  # beyond, the law's moments leave the range of floats
_WIDEST_SIGMA = 30  # radians, at which R is 0 to all digits and the square is still far from overflow


def angles(
    data: object,
    *,
    unit: object = DEGREES,
    period: object = None,
    axial: bool = False,
    counts: object = None,
    weights: object = None,
    location: str = "mean",
    method: str | None = None,
    resolution: object = None,
    pooled_sd: object = None,
    pooled_dof: float | None = None,
    autocorrelated: bool = False,
    signed: bool = False,
    rng: Rng = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """The direction of repeated angles, as a Type A input with n - 1 dof. The options are those of `circular.interval`.

    `pooled_sd` and `pooled_dof` are as in `readings`. Monte Carlo draws from a t law, or from the bootstrap or the
    fitted curve where that method was chosen.
    """
    with Declaration(None, label, note) as declared:
        options = AngleOptions(unit, period, axial, signed, counts, weights, autocorrelated, resolution)
        sample = read_angles(data, options, least=2 if pooled_sd is None else 1)
        declared.unit = sample.scale.unit
        known = known_scatter(pooled_sd, pooled_dof, declared, autocorrelated=sample.autocorrelated)
        details = details_of(sample.data) | Details(label=label, note=note, turn=sample.scale.turn)
        if not known:
            quantity = _from_own_scatter(sample, location, method, rng, details)
        elif location == "mean" and method in (None, "t") and weights is None:
            quantity = _from_known_scatter(sample, known, details)
        else:
            raise InputError('a pooled_sd goes with the mean, method="t" and no weights')
    issue(quantity.notices)
    return quantity


def _from_own_scatter(sample: AngleSample, location: str, method: str | None, rng: Rng, details: Details) -> Quantity:
    resamples = min(max(_DRAWS // len(sample), _FEWEST_RESAMPLES), _MOST_RESAMPLES)
    method, request = make_request(sample, location, method, USUAL_P, resamples, rng)
    found = estimate(request, method)
    value, u = sample.angle(found.centre), finite("u", found.u * sample.scale.radian)
    details["notices"] = (*found.notices, *spacing_notice(value, u, phrase("the direction")))
    details["basis"] = _basis(sample, location, method, request.seed)
    source = Source(new_identity(), _law(found, method), sample.scatter.dof, "A")
    quantity = elementary(value, u, source, **details)
    return quantity.plus(quantisation(sample.resolution)) if hides_step(sample, found) else quantity


def _law(found: DirectionEstimate, method: str) -> Distribution:
    if found.draws is None or not found.u:
        return T_LAW
    sound = found.draws[np.abs(found.draws) < math.pi]  # a resample with no spread has no t
    draws = sound if len(sound) else found.draws
    return Empirical(draws / found.u, "Johnson" if method == "johnson" else "bootstrap")


def _basis(sample: AngleSample, location: str, method: str, seed: int | None) -> str:
    pieces = [phrase("circular {location} of {n} readings", location=term(location), n=len(sample))]
    if sample.weights is not None:
        pieces.append(phrase("weighted"))
    if sample.autocorrelated:
        pieces.append(phrase("worth {effective:.0f} independent ones", effective=sample.scatter.effective))
    pieces.append(phrase("method {method}", method=term(method)))
    if seed is not None:
        pieces.append(phrase("seed {seed}", seed=seed))
    return separated(pieces)


def _from_known_scatter(sample: AngleSample, known: KnownScatter, details: Details) -> Quantity:
    notices = [*reading_notices(sample), *known.notices]
    if sample.resultant < DIFFUSE:
        notices.append(DIFFUSE_WITH_NO_METHOD.notice(R=sample.resultant, n=len(sample)))
    details |= Details(notices=tuple(notices), basis=pooled_basis(sample.data, known.sd))
    quantity = elementary(sample.angle(), known.sd / math.sqrt(len(sample)), known.source, **details)
    return quantity.plus(quantisation(sample.resolution)) if is_hidden(sample.resolution, known.sd) else quantity


def von_mises(
    value: object,
    kappa: float,
    *,
    unit: object = DEGREES,
    period: object = None,
    signed: bool = False,
    dof: float | None = None,
    reliability: float | None = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """A von Mises law of concentration `kappa`. u is its root mean square deviation, which is near 1/√κ radians."""
    with Declaration(None, label, note, dof, reliability, factory="von Mises") as declared:
        scale = read_scale(unit, split_unit(value)[1], period, axial=False, signed=signed)
        shape = VonMises(not_negative("kappa", kappa))
        if shape.kappa > _LARGEST_KAPPA:
            raise InputError(f"kappa must be at most {_LARGEST_KAPPA:g}, got {shape.kappa:g}")
        resultant = float(special.i1e(shape.kappa) / special.i0e(shape.kappa))
        return _direction(declared, scale, value, shape.sd * scale.radian, shape, resultant)


def wrapped_normal(
    value: object,
    sigma: object,
    *,
    unit: object = DEGREES,
    period: object = None,
    signed: bool = False,
    dof: float | None = None,
    reliability: float | None = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """A normal law wound round the circle, with u = `sigma` in the unit of the value."""
    with Declaration(None, label, note, dof, reliability, factory="normal") as declared:
        scale = read_scale(unit, split_unit(value)[1], period, axial=False, signed=signed)
        u = not_negative("sigma", scale.number(sigma, difference=True))
        resultant = math.exp(-(min(u / scale.radian, _WIDEST_SIGMA) ** 2) / 2)
        return _direction(declared, scale, value, u, NORMAL, resultant)


def _direction(
    declared: Declaration, scale: AngleScale, value: object, u: float, shape: Distribution, resultant: float
) -> Quantity:
    declared.unit = scale.unit
    centre = finite("value", scale.number(value))
    dms = isinstance(value, str) and shown_in_dms(read_data([value], scale.unit, angles=True, measured=False))
    quantity = declared.quantity(wrap(centre, scale.turn), u, shape, turn=scale.turn, dms=dms)
    if resultant >= DIFFUSE:
        return quantity
    notices = (SPREAD_ROUND.notice(R=resultant),)
    issue(notices)
    return revised(quantity, notices=notices)
