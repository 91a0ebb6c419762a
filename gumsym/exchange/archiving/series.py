"""The analyses of repeated readings in an archive."""

from typing import Any

from gumsym import series
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import Kind, is_series
from gumsym.fitting.anova import Anova
from gumsym.fitting.lines import Line
from gumsym.series.laws import FAMILIES
from gumsym.series.sample import Sample
from gumsym.series.stability import TITLES

_SUSPECTS = f.many(f.record(series.Suspect, f.WHOLE, f.NUMBER, f.ANY_NUMBER, f.ANY_NUMBER, f.TEXT))
_MOST_DOF = 1e15  # which a float still holds exactly
_DMS, _NEW_NOTICES = f.added(f.FLAG, False), f.added(f.NOTICES, [])

_ANOVA_FIELDS = {
    **f.each(f.ANY_NUMBER, "F p_value sd_between sd_within ss_between ss_within"),
    **f.each(f.WHOLE, "dof_between dof_within"),
    **f.each(f.QUANTITY, "mean variation"),
    "unit": f.NAME,
    "notices": f.NOTICES,
    "_sample": f.IDENTITY,
    "_groups": f.pairs(f.TEXT, f.ARRAY),
}
_LINE_FIELDS = {
    "n": f.WHOLE,
    "residual_sd": f.SIZE,
    "chi_squared": f.optional(f.SIZE),
    **f.each(f.QUANTITY, "intercept slope _centre"),
    "residuals": f.ARRAY,
    "notices": f.NOTICES,
    **f.each(f.link("data"), "_x _y"),
    "_u_y": f.optional(f.ARRAY),
    "_middle": f.NUMBER,
}
_DESCRIPTION_FIELDS = {
    "n": f.WHOLE,
    **f.each(f.NUMBER, "mean sd sd_mean median midrange minimum maximum"),
    **f.each(f.ANY_NUMBER, "skewness kurtosis counter_kurtosis entropy_coefficient"),
    "symmetric": f.FLAG,
    "_dms": _DMS,
    "unit": f.NAME,
    "notices": f.NOTICES,
}
_SCREENING_FIELDS = {
    "rule": f.TEXT,
    "limit": f.ANY_NUMBER,
    "q": f.optional(f.PROBABILITY),
    "n": f.WHOLE,
    "rejected": _SUSPECTS,
    "notices": _NEW_NOTICES,
    "_sample": f.link("sample"),
}
_HISTOGRAM_FIELDS = {
    "n": f.WHOLE,
    **f.each(f.ARRAY, "edges counts"),
    "compared": f.many(f.WHOLE),
    "unit": f.NAME,
    "notices": _NEW_NOTICES,
    "_dms": _DMS,
}
_SAMPLE_FIELDS = {
    "data": f.link("data"),
    "resolution": f.added(f.optional(f.SIZE), None),
    "grouped": f.added(f.FLAG, False),
}
_LAW_FIELDS = {
    "name": f.choice(*FAMILIES),
    "mean": f.NUMBER,
    "sd": f.SIZE,
    "shape": f.optional(f.NUMBER),
    "mirrored": f.FLAG,
    "_dms": _DMS,
    "unit": f.NAME,
}
_FIT_FIELDS = {
    "test": f.TEXT,
    **f.each(f.ANY_NUMBER, "statistic limit p_value"),
    "accepted": f.FLAG,
    "q": f.PROBABILITY,
    "law": f.link("law"),
    "dof": f.optional(f.WHOLE),
    **f.each(f.optional(f.ARRAY), "counts expected"),
    "edges": f.added(f.optional(f.ARRAY), None),
    "notices": f.NOTICES,
}
_COMPOSITE_FIELDS = {
    **f.each(f.NUMBER, "d z q"),
    "limits": f.row(f.NUMBER, f.NUMBER),
    **f.each(f.WHOLE, "exceeding allowed"),
    "notices": _NEW_NOTICES,
    "accepted": f.FLAG,
}
_IDENTIFICATION_FIELDS = {
    "name": f.TEXT,
    **f.each(f.FLAG, "confirmed bimodal normal"),
    "law": f.optional(f.link("law")),
    "tests": f.pairs(f.TEXT, f.many(f.link("fit-test", "composite-test"))),
    "notices": f.NOTICES,
}
_BOUNDS_FIELDS = {
    **f.each(f.SIZE, "random systematic total"),
    "rule": f.choice("random", "systematic", "combined"),
    "k": f.optional(f.SIZE),
    "notices": _NEW_NOTICES,
    "_dms": _DMS,
    "p": f.PROBABILITY,
    "unit": f.NAME,
}
_ANALYSIS_FIELDS = {
    "n": f.WHOLE,
    "mean": f.NUMBER,
    **f.each(f.SIZE, "u k U"),
    "dof": f.DOF,
    "p": f.PROBABILITY,
    "unit": f.NAME,
    "description": f.link("description"),
    "screening": f.optional(f.link("screening")),
    "flagged": _SUSPECTS,
    "histogram": f.optional(f.link("histogram")),
    "identification": f.optional(f.link("identification")),
    "bounds": f.link("error-bounds"),
    "skipped": f.pairs(f.TEXT, f.TEXT),
    "quantity": f.QUANTITY,
    "notices": f.NOTICES,
    "_readings": f.ARRAY,
}
_AUTOCORRELATION_FIELDS = {"n": f.WHOLE, **f.each(f.SIZE, "effective limit"), "r": f.ARRAY, "notices": f.NOTICES}
_ALLAN_FIELDS = {
    "variant": f.choice(*TITLES),
    "n": f.WHOLE,
    **f.each(f.many(f.WHOLE), "factors terms"),
    "deviations": f.ARRAY,
    "unit": f.NAME,
    "notices": f.NOTICES,
    "_dms": f.FLAG,
}


def _allan_parts(item: series.AllanDeviations) -> dict[str, object]:
    """Every object of an archive has a key "kind" already, so that of the deviation goes under another."""
    return vars(item) | {"variant": item.kind}


def _make_allan(variant: str, **fields: Any) -> series.AllanDeviations:
    return series.AllanDeviations(kind=variant, **fields)


def _sound_anova(item: Anova) -> bool:
    return 0 < item.dof_between < _MOST_DOF and 0 < item.dof_within < _MOST_DOF


def _sound_allan(item: series.AllanDeviations) -> bool:
    return is_series(item.deviations) and len(item.factors) == len(item.terms) == len(item.deviations)


def _sound_fit_test(item: series.FitTest) -> bool:
    if item.counts is None or item.expected is None:
        return item.edges is None
    edges_fit = item.edges is None or item.edges.shape == (len(item.counts) + 1,)
    return is_series(item.counts) and item.counts.shape == item.expected.shape and edges_fit


def _sound_histogram(item: series.Histogram) -> bool:
    return item.n > 0 and is_series(item.edges) and is_series(item.counts) and len(item.edges) == len(item.counts) + 1


KINDS = {
    "anova": Kind(Anova, _ANOVA_FIELDS, _sound_anova),
    "line": Kind(Line, _LINE_FIELDS, lambda item: len(item._x) == len(item._y) == len(item.residuals)),
    "analysis": Kind(series.Analysis, _ANALYSIS_FIELDS, lambda item: is_series(item._readings)),
    "description": Kind(series.Description, _DESCRIPTION_FIELDS),
    "screening": Kind(series.Screening, _SCREENING_FIELDS),
    "sample": Kind(Sample, _SAMPLE_FIELDS),
    "histogram": Kind(series.Histogram, _HISTOGRAM_FIELDS, _sound_histogram),
    "identification": Kind(series.Identification, _IDENTIFICATION_FIELDS),
    "law": Kind(series.Law, _LAW_FIELDS, lambda item: (item.shape is None) == (FAMILIES[item.name].shapes is None)),
    "fit-test": Kind(series.FitTest, _FIT_FIELDS, _sound_fit_test),
    "composite-test": Kind(series.CompositeTest, _COMPOSITE_FIELDS),
    "error-bounds": Kind(series.ErrorBounds, _BOUNDS_FIELDS),
    "autocorrelation": Kind(series.Autocorrelation, _AUTOCORRELATION_FIELDS, lambda item: is_series(item.r)),
    "allan-deviations": Kind(series.AllanDeviations, _ALLAN_FIELDS, _sound_allan, _make_allan, _allan_parts),
}
