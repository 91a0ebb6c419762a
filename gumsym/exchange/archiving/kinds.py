"""Every kind of object in an archive.

The names of the kinds and of their fields are the file format. A change to a class is met by its kind's `parts`
and `make`, and never in the files.
"""

from gumsym.exchange.archiving import (
    circular,
    complex,
    decisions,
    evaluations,
    fits,
    models,
    quantities,
    results,
    series,
    studies,
    tables,
)
from gumsym.exchange.archiving.fields import NUMBER, TEXT, Kind, link, many, pairs

# What users hold. The other kinds are parts of these.
STORED = (
    "model", "quantity", "budget", "simulation", "validation", "region", "sweep", "coverage-check",
    "conformity", "global-risk", "requirement", "study", "evaluation",
    "anova", "line", "analysis", "description", "screening", "histogram", "identification", "law", "fit-test",
    "composite-test", "error-bounds", "circular-description", "arc", "johnson",
    "calibration", "capability",
    "autocorrelation", "allan-deviations",
    "consensus", "detection-limits", "fit", "interpolation",
    "complex-quantity", "complex-budget", "complex-simulation", "complex-validation", "complex-sweep",
)  # fmt: skip
TOP = (*STORED, "number", "list", "mapping")

_CONTAINERS = {
    "number": Kind(float, {"value": NUMBER}, make=lambda value: value, parts=lambda value: {"value": value}),
    "list": Kind(list, {"items": many(link(*TOP), list)}, make=lambda items: items, parts=lambda x: {"items": x}),
    "mapping": Kind(dict, {"items": pairs(TEXT, link(*TOP))}, make=lambda items: items, parts=lambda x: {"items": x}),
}

# A subclass comes before its base: a budget before a quantity.
KINDS = {
    **models.KINDS,
    **results.KINDS,
    **quantities.KINDS,
    **series.KINDS,
    **circular.KINDS,
    **decisions.KINDS,
    **evaluations.KINDS,
    **studies.KINDS,
    **tables.KINDS,
    **_CONTAINERS,
    **complex.KINDS,
    **fits.KINDS,
}
