"""The complex values in one element of the D-SI, each as a pair of real figures."""

import math
from decimal import Decimal
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from gumsym.errors import FormatError
from gumsym.exchange.dcc.dsi import from_dsi
from gumsym.exchange.dcc.elements import all_at, name_of, text_at, words_of
from gumsym.exchange.dcc.figures import Fields, Figure, Figures, covariance_in, in_units_of, number_in
from gumsym.numerics import Array
from gumsym.quantities.ellipses import ellipse_coverage

_FORMS = ("complex", "complexList", "complexListXMLList")
_FIELDS = ("valueReal", "valueImag", "valueMagnitude", "valuePhase", "unit", "unitPhase", "label")
# The field of each part, with that of its unit.
_CARTESIAN = {"valueReal": "unit", "valueImag": "unit"}
_POLAR = {"valueMagnitude": "unit", "valuePhase": "unitPhase"}
_FEWEST_DOF, _MOST_DOF = 1.5, 1e4  # that a coverage factor is taken to imply


class Pairs(NamedTuple):
    """Values that may be correlated, two figures for each. Those that are `polar` are a magnitude and a phase."""

    figures: Figures
    polar: list[bool]


def complex_figures_in(element: Element) -> list[Pairs]:
    """Nothing if its values are real. A hybrid has the same values in several units, and the first will do."""
    form = name_of(element)
    if form in ("hybrid", "list"):
        found = [complex_figures_in(child) for child in element if name_of(child) not in ("label", "dateTime")]
        if any(found) and not all(found):
            raise FormatError("real and complex values in one quantity cannot be read")
        return [pairs for own in (found[:1] if form == "hybrid" else found) for pairs in own]
    if form not in _FORMS:
        return []
    return _of_xml_list(element) if form == "complexListXMLList" else _of_members(element)


def _of_members(element: Element) -> list[Pairs]:
    """A value's own unit or uncertainty overrules that of its list."""
    members = all_at(element, "complex") or [element]
    shared = {"unit": text_at(element, "listUnit"), "unitPhase": text_at(element, "listUnitPhase")}
    values = [{name: text_at(member, name) or shared.get(name) or "" for name in _FIELDS} for member in members]
    joint = _region(element) if members != [element] else None
    if joint is not None:
        return [_pairs(values, joint)]
    common = next(map(_region, all_at(element, "listBivariateUnc")), None)
    regions = [common if own is None else own for own in map(_region, members)]
    return [_pairs([fields], region) for fields, region in zip(values, regions)]


def _of_xml_list(element: Element) -> list[Pairs]:
    lists = {name: words_of(text_at(element, f"{name}XMLList")) for name in _FIELDS}
    count = len(lists["valueReal"] or lists["valueMagnitude"])
    if not count:
        raise FormatError("a value is missing")
    if len(lists["label"]) not in (1, count):
        lists["label"] = []
    values = [{name: _item(name, items, at, count) for name, items in lists.items()} for at in range(count)]
    joint = next(map(_region, all_at(element, "measurementUncertaintyMultivariateXMLList")), None)
    if joint is not None:
        return [_pairs(values, joint)]
    region = next(map(_region, all_at(element, "measurementUncertaintyBivariateXMLList")), None)
    if region is None:
        return [_pairs([fields], None) for fields in values]
    stated = _listed(region)
    return [_of_point(fields, stated, at, count) for at, fields in enumerate(values)]


class _ListedRegion(NamedTuple):
    """For each of the four entries of the matrix its values and units, with one item for all points or for each."""

    entries: list[tuple[list[str], list[str]]]
    factors: list[str]
    probabilities: list[str]


def _listed(region: Element) -> _ListedRegion:
    entries = all_at(region, "covarianceMatrixXMLList/columnXMLList/covarianceXMLList")
    if len(entries) != 4:
        raise FormatError("the covariance matrix of a complex value must have two rows and two columns")
    lists = [(words_of(text_at(entry, "valueXMLList")), words_of(text_at(entry, "unitXMLList"))) for entry in entries]
    return _ListedRegion(lists, *_coverage(region))


def _of_point(fields: Fields, region: _ListedRegion, at: int, count: int) -> Pairs:
    factor = _item("coverageFactor", region.factors, at, count)
    dof = _implied_dof(factor, _item("coverageProbability", region.probabilities, at, count))
    pair = _pair(fields, dof)
    stated = [
        {"value": _item("value", values, at, count), "unit": _item("unit", units, at, count)}
        for values, units in region.entries
    ]
    entries = [in_units_of(entry, pair[place // 2], pair[place % 2]) for place, entry in enumerate(stated)]
    return Pairs(Figures(pair, np.reshape(entries, (2, 2))), [_is_polar(fields)])


def _item(name: str, items: list[str], at: int, count: int) -> str:
    if len(items) not in (0, 1, count):
        raise FormatError(f"it has {count} values, but {len(items)} items in si:{name}XMLList")
    return items[at % len(items)] if items else ""


def _region(holder: Element) -> Element | None:
    return next((child for child in holder if "Region" in name_of(child)), None)


def _coverage(region: Element) -> tuple[list[str], list[str]]:
    """Its factors and probabilities. Those of a rectangle say nothing of the dof of an ellipse."""
    if not name_of(region).startswith("ellipsoidal"):
        return [], []
    factors, probabilities = (
        words_of(text_at(region, name) or text_at(region, f"{name}XMLList"))
        for name in ("coverageFactor", "coverageProbability")
    )
    return factors, probabilities


def _pairs(values: list[dict[str, str]], region: Element | None) -> Pairs:
    """The factor of a region tells the dof only where that is the ellipse of one value."""
    factors, probabilities = _coverage(region) if region is not None and len(values) == 1 else ([], [])
    dof = _implied_dof(next(iter(factors), ""), next(iter(probabilities), ""))
    figures = [figure for fields in values for figure in _pair(fields, dof)]
    covariance: Array | None = None if region is None else covariance_in(region, figures)
    return Pairs(Figures(figures, covariance), [*map(_is_polar, values)])


def _is_polar(fields: Fields) -> bool:
    return bool(fields["valueMagnitude"])


def _pair(fields: Fields, dof: float) -> list[Figure]:
    pair = []
    for name, unit in (_POLAR if _is_polar(fields) else _CARTESIAN).items():
        value = number_in(fields, name) if fields[name] else None
        if value is None:
            raise FormatError(f"si:{name} is missing, or is NaN")
        pair.append(Figure(value, from_dsi(fields[unit]), None, dof, label=fields["label"] or None))
    return pair


def _implied_dof(factor: str, probability: str) -> float:
    """Those at which an ellipse has this factor. `k = 2.45, p = 0.95` is the normal law's, rounded."""
    from scipy.optimize import brentq

    stated = {"coverageFactor": factor or "NaN", "coverageProbability": probability or "NaN"}
    k, p = (number_in(stated, name) for name in stated)
    if k is None or p is None or not 0 < p < 1 or k <= 0:
        return math.inf
    half_a_digit = 0.5 * 10.0 ** min(int(Decimal(factor).as_tuple().exponent), 0)
    if ellipse_coverage(k - half_a_digit, _MOST_DOF) <= p:
        return math.inf
    if ellipse_coverage(k, _FEWEST_DOF) >= p:
        return _FEWEST_DOF
    return float(brentq(lambda dof: ellipse_coverage(k, dof) - p, _FEWEST_DOF, _MOST_DOF))
