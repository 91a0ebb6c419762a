"""A fit in an archive."""

from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import Kind, is_series
from gumsym.exchange.archiving.models import READING
from gumsym.fitting.curves.curve import FittedCurve
from gumsym.fitting.curves.result import Fit

_CURVE_FIELDS = {
    "model": f.link("model"),
    "units": f.many(f.row(f.TEXT, f.NAME)),
    **f.each(f.pairs(f.TEXT, f.QUANTITY), "parameters constants"),
    "columns": f.pairs(f.TEXT, f.ARRAY),
    "turn": f.optional(f.TURN),
    "readings": f.pairs(f.TEXT, READING),
}
_FIT_FIELDS = {
    **f.each(f.WHOLE, "n dof"),
    "residual_sd": f.SIZE,
    "chi_squared": f.optional(f.number(0, special=("inf",))),
    "parameters": f.pairs(f.TEXT, f.QUANTITY),
    "residuals": f.ARRAY,
    "notices": f.NOTICES,
    "_curve": f.link("fitted-curve"),
    "_u": f.pairs(f.TEXT, f.ARRAY),
    "_scatter": f.optional(f.QUANTITY),
}


def _sound_curve(item: FittedCurve) -> bool:
    return (
        bool(item.units)
        and [name for name, _ in item.units] == list(item.columns)
        and item.equation.parameters == list(item.parameters)
        and item.constants.keys() <= set(item.equation.predictors)
        and all(map(is_series, item.columns.values()))
    )


def _sound_fit(item: Fit) -> bool:
    curve = item._curve
    arrays = item.residuals, *curve.columns.values(), *item._u.values()
    return (
        list(item.parameters) == list(curve.parameters)
        and item.dof == item.n - len(item.parameters) >= 0
        and item._u.keys() <= curve.columns.keys()
        and all(array.shape == (item.n,) for array in arrays)
    )


KINDS = {"fit": Kind(Fit, _FIT_FIELDS, _sound_fit), "fitted-curve": Kind(FittedCurve, _CURVE_FIELDS, _sound_curve)}
