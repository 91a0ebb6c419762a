"""The analyses of repeated readings in an archive."""

from gumsym import series
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import Kind, is_series
from gumsym.fitting.anova import Anova
from gumsym.fitting.lines import Line
from gumsym.series.laws import FAMILIES
from gumsym.series.sample import Sample

_SUSPECTS = f.many(f.record(series.Suspect, f.WHOLE, f.NUMBER, f.ANY_NUMBER, f.ANY_NUMBER, f.TEXT))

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
    "unit": f.NAME,
    "notices": f.NOTICES,
}
_SCREENING_FIELDS = {
    "rule": f.TEXT,
    "limit": f.ANY_NUMBER,
    "q": f.optional(f.PROBABILITY),
    "n": f.WHOLE,
    "rejected": _SUSPECTS,
    "_sample": f.link("sample"),
}
_HISTOGRAM_FIELDS = {"n": f.WHOLE, **f.each(f.ARRAY, "edges counts"), "compared": f.many(f.WHOLE), "unit": f.NAME}
_LAW_FIELDS = {
    "name": f.choice(*FAMILIES),
    "mean": f.NUMBER,
    "sd": f.SIZE,
    "shape": f.optional(f.NUMBER),
    "mirrored": f.FLAG,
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
    "notices": f.NOTICES,
}
_COMPOSITE_FIELDS = {
    **f.each(f.NUMBER, "d z q"),
    "limits": f.row(f.NUMBER, f.NUMBER),
    **f.each(f.WHOLE, "exceeding allowed"),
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


def _sound_histogram(item: series.Histogram) -> bool:
    return item.n > 0 and is_series(item.edges) and is_series(item.counts) and len(item.edges) == len(item.counts) + 1


KINDS = {
    "anova": Kind(Anova, _ANOVA_FIELDS, lambda item: 0 < item.dof_between < 1e15 and 0 < item.dof_within < 1e15),
    "line": Kind(Line, _LINE_FIELDS, lambda item: len(item._x) == len(item._y) == len(item.residuals)),
    "analysis": Kind(series.Analysis, _ANALYSIS_FIELDS, lambda item: is_series(item._readings)),
    "description": Kind(series.Description, _DESCRIPTION_FIELDS),
    "screening": Kind(series.Screening, _SCREENING_FIELDS),
    "sample": Kind(Sample, {"data": f.link("data")}),
    "histogram": Kind(series.Histogram, _HISTOGRAM_FIELDS, _sound_histogram),
    "identification": Kind(series.Identification, _IDENTIFICATION_FIELDS),
    "law": Kind(series.Law, _LAW_FIELDS, lambda item: (item.shape is None) == (FAMILIES[item.name].shapes is None)),
    "fit-test": Kind(series.FitTest, _FIT_FIELDS),
    "composite-test": Kind(series.CompositeTest, _COMPOSITE_FIELDS),
    "error-bounds": Kind(series.ErrorBounds, _BOUNDS_FIELDS),
}
