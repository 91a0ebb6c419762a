"""The kinds of entry in a study. A new kind is one row here, and its modules are imported when a study uses it."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, NamedTuple

from gumsym.exchange.studies.entries import TABLE_OPTIONS


class EntryKind(NamedTuple):
    """Functions are named as "module:function", within the package.

    The parameters of the `factory` are the keys of an entry, with `keys` besides. Where calling it is not all there is
    to do, the `maker` is given a `Request` and returns the quantity. `readings` is the parameter that a column of a
    file may fill. A `tabular` kind takes a file whose columns it names in other keys. With `elementwise`, a list of
    values is a vector of inputs. A `function` stands under `[functions]`, and gives what the equations may call.
    """

    factory: str | None
    maker: str | None = None
    keys: tuple[str, ...] = ()
    readings: str | None = None
    tabular: bool = False
    elementwise: bool = False
    function: bool = False


def _type_b(name: str) -> EntryKind:
    return EntryKind(f"inputs.type_b:{name}", elementwise=True)


_HERE = "exchange.studies.kinds"
_COLUMN = ("column", "grid")
_CURVE = ("take", "predict", "invert", "u_reading", "at", "near", "file", *TABLE_OPTIONS)
_PARTICIPANTS = ("file", "column", "labels", "u", "U", "k", "unit", "period", *TABLE_OPTIONS)
_COMPARISON = ("results", "method", "exclude", "equivalence", *_PARTICIPANTS)

KINDS = {
    "constant": _type_b("constant")._replace(maker=f"{_HERE}.complex:exact"),
    "normal": _type_b("normal"),
    "certificate": _type_b("certificate"),
    "rectangular": _type_b("rectangular"),
    "triangular": _type_b("triangular"),
    "arcsine": _type_b("arcsine"),
    "trapezoidal": _type_b("trapezoidal"),
    "curvilinear_trapezoid": _type_b("curvilinear_trapezoid"),
    "student_t": _type_b("student_t"),
    "resolution": _type_b("resolution"),
    "accuracy": _type_b("accuracy"),
    "from_distribution": EntryKind("inputs.given_laws:from_distribution", f"{_HERE}.laws:from_named_law"),
    "from_samples": EntryKind("inputs.given_laws:from_samples", keys=_COLUMN, readings="draws"),
    "readings": EntryKind("inputs.type_a:readings", f"{_HERE}.pooling:pooled", _COLUMN, readings="data"),
    "angles": EntryKind("circular.inputs:angles", f"{_HERE}.pooling:pooled", _COLUMN, readings="data"),
    "von_mises": EntryKind("circular.inputs:von_mises", elementwise=True),
    "wrapped_normal": EntryKind("circular.inputs:wrapped_normal", elementwise=True),
    "analyse": EntryKind("series.analysis:analyse", f"{_HERE}.analyses:quantity_of", _COLUMN, readings="data"),
    "anova": EntryKind(
        "fitting.anova:anova", f"{_HERE}.analyses:of_anova", ("column", "columns", "by", "take"), readings="groups"
    ),
    "anova_from_summaries": EntryKind(
        "fitting.anova:anova_from_summaries", f"{_HERE}.analyses:of_anova", ("take",), tabular=True
    ),
    "line_fit": EntryKind(
        "fitting.lines:line_fit", f"{_HERE}.analyses:of_line", ("take", "predict", "invert"), tabular=True
    ),
    "fit": EntryKind("fitting.curves.fits:fit", f"{_HERE}.curves:of_fit", _CURVE),
    "interpolation": EntryKind(
        "fitting.interpolation:interpolation", f"{_HERE}.tables:of_table", ("method",), tabular=True, function=True
    ),
    "complex_normal": EntryKind("inputs.complex:complex_normal"),
    "ring": EntryKind("inputs.complex:ring"),
    "disk": EntryKind("inputs.complex:disk"),
    "polar": EntryKind("propagation.complex.polar_form:polar", f"{_HERE}.complex:from_polar"),
    "counts": EntryKind("inputs.counts:counts"),
    "consensus": EntryKind(None, f"{_HERE}.comparisons:of_comparison", _COMPARISON),
    "load": EntryKind(None, f"{_HERE}.archived:from_archive", ("file", "take")),
    "dcc": EntryKind(None, f"{_HERE}.certified:from_certificate", ("file", "take", "point", "at")),
}


@cache
def imported(name: str) -> Callable[..., Any]:
    module, _, function = name.partition(":")
    found: Callable[..., Any] = getattr(import_module(f"gumsym.{module}"), function)
    return found
