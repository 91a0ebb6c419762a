"""The statistics of angles in an archive."""

from gumsym.circular import Arc, Description, Johnson
from gumsym.circular.fitting import FREE_PARAMETERS, JohnsonFit
from gumsym.circular.sample import AngleSample
from gumsym.circular.scales import AngleScale
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import Kind, is_series

_SAMPLE_FIELDS = {
    "data": f.link("data"),
    "scale": f.row(f.NAME, f.TURN, make=AngleScale),
    "offset": f.NUMBER,
    "deviations": f.ARRAY,
    "weights": f.added(f.optional(f.ARRAY), None),
    **f.each(f.added(f.FLAG, False), "grouped autocorrelated"),
    "resolution": f.added(f.SIZE, 0),
}
_SHARED = {"unit": f.NAME, "period": f.SIZE, "notices": f.NOTICES, "_sample": f.link("circular-sample")}
_DESCRIPTION_FIELDS = _SHARED | {
    "n": f.WHOLE,
    **f.each(f.NUMBER, "mean median R sd variance angular_deviation dispersion"),
    **f.each(f.ANY_NUMBER, "skewness kurtosis kappa"),
    **f.each(f.NUMBER, "rayleigh rayleigh_p kuiper kuiper_modified kuiper_p watson watson_modified watson_p"),
}
_ARC_FIELDS = _SHARED | {
    **f.each(f.NUMBER, "value low high minus plus"),
    "p": f.PROBABILITY,
    "location": f.choice("mean", "median", "mode"),
    "method": f.TEXT,
    "seed": f.optional(f.WHOLE),
    "_family": f.added(f.optional(f.choice(*FREE_PARAMETERS)), None),
}
_JOHNSON_FIELDS = _SHARED | {
    "family": f.choice(*FREE_PARAMETERS),
    **f.each(f.NUMBER, "gamma delta xi lambda_ mean median mode variance shift"),
    **f.each(f.ANY_NUMBER, "skewness kurtosis chi_squared p_value"),
    **f.each(f.WHOLE, "dof n"),
    "_fit": f.row(*[f.NUMBER] * 4, make=JohnsonFit),
    "_phases": f.pairs(f.TEXT, f.NUMBER),
}


def _sound_sample(item: AngleSample) -> bool:
    weights = item.weights
    if weights is not None and not (weights.shape == item.deviations.shape and (weights > 0).all()):
        return False
    return is_series(item.deviations) and len(item.deviations) == len(item.data) > 1


KINDS = {
    "circular-sample": Kind(AngleSample, _SAMPLE_FIELDS, _sound_sample),
    "circular-description": Kind(Description, _DESCRIPTION_FIELDS),
    "arc": Kind(Arc, _ARC_FIELDS),
    "johnson": Kind(Johnson, _JOHNSON_FIELDS, lambda item: [*item._phases] == ["mean", "median", "mode"]),
}
