"""The values in one element of the D-SI, with their uncertainties, in all the forms of its versions 2.1 and 2.2."""

import math
from collections.abc import Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from gumsym.errors import FormatError, UnitError, brief
from gumsym.exchange.dcc.dsi import from_dsi
from gumsym.exchange.dcc.elements import all_at, name_of, words_of
from gumsym.inputs.parsing import implied_dof
from gumsym.numerics import Array
from gumsym.quantities.coverage import t_factor
from gumsym.units import convert

REAL_FORMS = ("real", "constant", "realListXMLList", "realList")
_REGIONS = ("ellipsoidalRegion", "rectangularRegion", "ellipsoidalRegionMU", "rectangularRegionMU")
_EXPANDED = ("valueExpandedMU", "uncertainty")
_LEAST_P = 1e-12  # below that, the factor of the normal law is 0 in floats
_STANDARD = ("valueStandardMU", "standardUnc")

# The text of one value's fields, by their names without the ending XMLList.
Fields = Mapping[str, str]


class Figure(NamedTuple):
    """`u` is None where the certificate states no uncertainty."""

    value: float
    unit: str
    u: float | None
    dof: float = math.inf
    distribution: str = ""
    label: str | None = None


class Figures(NamedTuple):
    """`covariance` is that of the values, in their units, where the certificate states one."""

    values: list[Figure]
    covariance: Array | None = None

    @property
    def are_uncertain(self) -> bool:
        return self.covariance is not None or any(figure.u is not None for figure in self.values)


def figures_in(element: Element) -> Figures:
    form = name_of(element)
    if form == "hybrid":
        return _of_hybrid(element)
    if form == "list":
        return _of_nested_lists(element)
    if form not in REAL_FORMS:
        raise FormatError(f"values of the form si:{form} cannot be read")
    values = [_figure(fields, form == "constant") for fields in _fields_by_value(element)]
    return Figures(values, covariance_in(element, values))


def _of_hybrid(element: Element) -> Figures:
    """The same values in several units: the first that has an uncertainty will do, or else the first of all."""
    readable, refusal = [], FormatError("an si:hybrid is empty")
    for child in element:
        try:
            readable.append(figures_in(child))
        except UnitError as error:  # any but the first may be in a unit outside the SI
            refusal = FormatError(str(error))
    if not readable:
        raise refusal
    return max(readable, key=lambda figures: figures.are_uncertain)


def _of_nested_lists(element: Element) -> Figures:
    parts = [figures_in(child) for child in element if name_of(child) not in ("label", "dateTime")]
    if len(parts) == 1:
        return parts[0]
    if any(part.covariance is not None for part in parts):
        raise FormatError("several lists with covariances in one quantity cannot be read")
    return Figures([figure for part in parts for figure in part.values])


def _fields_by_value(element: Element) -> list[Fields]:
    form, fields = name_of(element), _fields(element)
    if form == "realList":  # a value's own unit or uncertainty overrules that of the list
        fields["unit"] = fields.get("listUnit", "")
        return [_overruled(fields, _fields(real)) for real in all_at(element, "real")]
    if form != "realListXMLList":
        return [fields]
    lists = {name: words_of(text) for name, text in fields.items()}
    count = len(lists.get("value", ()))
    for name, items in lists.items():
        if len(items) not in (1, count) and name not in ("label", "distribution", "dateTime"):
            raise FormatError(f"it has {count} values, but {len(items)} items in si:{name}XMLList")
    usable = {name: items * count if len(items) == 1 else items for name, items in lists.items()}
    return [{name: items[at] for name, items in usable.items() if len(items) == count} for at in range(count)]


def _overruled(shared: Fields, own: Fields) -> Fields:
    has_uncertainty = any(name in own for name in (*_EXPANDED, *_STANDARD))
    return {"unit": shared["unit"], **own} if has_uncertainty else {**shared, **own}


def _fields(element: Element) -> dict[str, str]:
    """All text below an element, apart from its member values and its covariances."""
    found: dict[str, str] = {}
    for child in element:
        name = name_of(child).removesuffix("XMLList")
        if name == "real" or name in _REGIONS:
            continue
        if len(child):
            found |= _fields(child)
        elif child.text and child.text.strip():
            found[name] = child.text.strip()
    return found


def _figure(fields: Fields, is_constant: bool) -> Figure:
    value = number_in(fields, "value")
    if value is None:
        raise FormatError("a value is missing, or is NaN")
    unit = from_dsi(fields.get("unit", ""))
    figure = Figure(
        value, unit, None, distribution=fields.get("distribution", "").casefold(), label=fields.get("label")
    )
    # In an si:constant, `uncertainty` is a standard one.
    standard = _size(fields, (*_STANDARD, "uncertainty") if is_constant else _STANDARD)
    if standard is not None or is_constant:
        return figure._replace(u=standard or 0.0)
    expanded = _size(fields, _EXPANDED)
    if expanded is None:
        return figure
    k, p = number_in(fields, "coverageFactor"), number_in(fields, "coverageProbability")
    p = p if p is not None and _LEAST_P < p < 1 else None
    if k is None and p is not None:
        return figure._replace(u=expanded / t_factor(p, math.inf))
    if k is None or k <= 0:
        raise FormatError("an expanded uncertainty lacks its coverage factor")
    return figure._replace(u=expanded / k, dof=implied_dof(fields["coverageFactor"], p) if p else math.inf)


def _size(fields: Fields, names: tuple[str, ...]) -> float | None:
    """The first of these that is stated."""
    for name in names:
        size = number_in(fields, name)
        if size is not None and size < 0:
            raise FormatError(f"si:{name} is negative")
        if size is not None:
            return size
    return None


def number_in(fields: Fields, name: str) -> float | None:
    """The D-SI writes NaN for what is not known."""
    try:
        number = float(fields.get(name, "NaN"))
    except ValueError:
        number = math.inf
    if math.isinf(number):
        raise FormatError(f"si:{name} must be a finite number, got {brief(fields[name])}")
    return None if math.isnan(number) else number


def covariance_in(element: Element, values: list[Figure]) -> Array | None:
    columns = _columns(element)
    if not columns:
        return None
    entries = [[fields for entry in column for fields in _covariance_entries(entry)] for column in columns]
    if {len(entries), *map(len, entries)} != {len(values)}:
        raise FormatError(f"it has {len(values)} values, and a covariance matrix of another size")
    return np.array(
        [
            [in_units_of(fields, first, second) for fields, second in zip(column, values)]
            for column, first in zip(entries, values)
        ]
    )


def _columns(element: Element) -> list[Element]:
    return [part for part in element.iter() if name_of(part) in ("column", "columnXMLList")]


def _covariance_entries(entry: Element) -> list[Fields]:
    fields = _fields(entry)
    numbers, units = words_of(fields.get("value")), words_of(fields.get("unit"))
    units = units * len(numbers) if len(units) == 1 else units
    return [{"value": number, "unit": unit} for number, unit in zip(numbers, units)]


def in_units_of(fields: Fields, first: Figure, second: Figure) -> float:
    number = number_in(fields, "value")
    if number is None:
        raise FormatError("a covariance is NaN")
    product = "·".join(f"({figure.unit})" for figure in (first, second) if figure.unit != "1") or "1"
    return float(convert(number, from_dsi(fields["unit"]), product, difference=True))
