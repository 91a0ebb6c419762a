"""`read_certificate`: the results of a supplier's certificate as input quantities."""

import hashlib
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from gumsym.errors import FormatError, GumsymError, brief, nearest
from gumsym.exchange.dcc.complex_figures import complex_figures_in
from gumsym.exchange.dcc.elements import DCC, SI, all_at, name_of, read_xml, text_at, words_of
from gumsym.exchange.dcc.figures import Figure, Figures, figures_in
from gumsym.exchange.files import PathLike, as_path
from gumsym.notices import issue
from gumsym.notices.certificates import NO_UNCERTAINTY_STATED
from gumsym.numerics import Array
from gumsym.phrases import listing, phrase
from gumsym.propagation.complex.polar_form import polar
from gumsym.quantities import distributions as shapes
from gumsym.quantities.complex_quantity import AnyQuantity, ComplexQuantity, check_linear_unit
from gumsym.quantities.making import Details, elementary
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Block, Source
from gumsym.units import is_known, parse

ERROR, REFERENCE, INDICATION = "basic_measurementError", "basic_referenceValue", "basic_measuredValue"
_HOLDERS = ("measurementResult", "results", "result", "data", "list")
# The D-SI leaves a distribution's name free. By how it begins, in English or German; any other is taken as normal.
_SHAPES = {
    ("rect", "unif", "recht", "gleich"): shapes.RECTANGULAR,
    ("triang", "dreieck"): shapes.TRIANGULAR,
    ("arcsin", "u-"): shapes.ARCSINE,
}
_IMPOSSIBLE = -1e-3  # an eigenvalue of a correlation matrix that the rounding of its entries cannot explain


class CertifiedColumn(NamedTuple):
    """One dcc:quantity. `names` has those of each element on the way to it, and its own last."""

    element: Element
    values: Element
    names: tuple[frozenset[str], ...]
    table: Element  # that holds it, with its other columns
    states: frozenset[str]  # such as beforeAdjustment


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Certificate(Mapping[str, list[Any]]):
    """The results of a certificate by name, `refType`, label or id, as lists of quantities in its order.

    A key may also be that of a table or a result, or a path through those, as "Range 10 V/basic_measurementError".
    """

    identifier: str
    laboratory: str | None
    item: str | None
    date: str | None
    _path: Path
    _stated: tuple[CertifiedColumn, ...]

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(name for stated in self._stated for name in _nearest_names(stated)))

    def __len__(self) -> int:
        return len(list(iter(self)))

    def __contains__(self, key: object) -> bool:
        return isinstance(key, str) and bool(self._places(key))

    def get(self, key: str, default: object = None) -> Any:
        return self[key] if self._places(key) else default

    def __getitem__(self, key: str) -> list[Any]:
        places = self._places(str(key))
        if not places:
            hint = nearest(str(key), self)
            raise FormatError(f"{self._path}: no result is called {brief(key)}{hint}; it has {listing(self)}")
        if len({self._stated[place].states for place in places}) > 1:
            states = listing(sorted({state for place in places for state in self._stated[place].states}))
            raise FormatError(f"{self._path}: '{key}' has values for {states}; put one before it, as in 'state/{key}'")
        try:  # a unit that is not understood is a fault of the file too
            found = [quantity for place in places for quantity in self._quantities(place, key)]
        except GumsymError as error:
            raise FormatError(f"{self._path}, '{key}': {error}") from None
        issue(dict.fromkeys(notice for quantity in found for notice in quantity.notices))
        return found

    def __repr__(self) -> str:
        return f"<Certificate {self.identifier} with {listing(self) or 'no values'}>"

    def _places(self, key: str) -> list[int]:
        """A quantity's own name comes first, since its table may have the same. A name may itself hold a slash."""
        own = [place for place, stated in enumerate(self._stated) if key in stated.names[-1]]
        if own:
            return own
        for steps in ([key], [step.strip() for step in key.split("/")]):
            places = [place for place, stated in enumerate(self._stated) if _is_on_path(stated, steps)]
            if places:
                return places
        return []

    def _quantities(self, place: int, key: str) -> Sequence[AnyQuantity]:
        values = self._stated[place].values
        groups = complex_figures_in(values)
        if not groups:
            return self._reals(figures_in(values), place, key)
        found: list[AnyQuantity] = []
        for count, (figures, are_polar) in enumerate(groups):
            parts = self._reals(figures, place, key, f"/{count}")
            found += map(_whole, parts[::2], parts[1::2], are_polar)
        return found

    def _reals(self, figures: Figures, place: int, key: str, group: str = "") -> list[Quantity]:
        stated = self._stated[place]
        # Read twice, a certificate gives the same sources, so that its errors are not taken for independent.
        seed = _identity(f"{self.identifier} {self.laboratory} {place}{group} {figures.values}").hex()
        sizes, sources = _sources(figures, seed)
        return [
            elementary(figure.value, u or 0.0, source, **self._details(stated, figure, u, key))
            for figure, u, source in zip(figures.values, sizes, sources)
        ]

    def _details(self, stated: CertifiedColumn, figure: Figure, u: float | None, key: str) -> Details:
        basis = phrase("certificate {identifier}", identifier=self.identifier)
        details = Details(unit=figure.unit, label=figure.label, note=self.laboratory, basis=basis)
        if ERROR in stated.names[-1] and is_known(figure.unit) and parse(figure.unit).is_temperature:
            details["reading"] = "difference"
        if u is None and not _is_a_setting(stated):
            details["notices"] = (NO_UNCERTAINTY_STATED.notice(name=key, identifier=self.identifier),)
        return details


def references_beside(certificate: Certificate, key: str) -> list[Any]:
    """The reference values in the tables that hold this result, or else all that the certificate has."""
    stated = certificate._stated
    tables = {stated[place].names[:-1] for place in certificate._places(key)}
    places = [place for place in certificate._places(REFERENCE) if stated[place].names[:-1] in tables]
    beside = [quantity for place in places for quantity in certificate._quantities(place, REFERENCE)]
    return beside or certificate[REFERENCE]


def _whole(first: Quantity, second: Quantity, is_polar: bool) -> ComplexQuantity:
    if is_polar:
        return polar(first, second, label=first.label, note=first.note)
    check_linear_unit(first.unit)
    return ComplexQuantity(real=first, imag=second)


def read_certificate(path: PathLike) -> Certificate:
    """Read a Digital Calibration Certificate of version 3, of up to 32 MB. Its signature is not verified."""
    path = as_path(path)
    root = read_xml(path)
    identifier = text_at(root, "administrativeData/coreData/uniqueIdentifier")
    if root.tag != f"{{{DCC}}}digitalCalibrationCertificate" or not identifier:
        raise FormatError(f"{path}: not a Digital Calibration Certificate with an identifier")
    holders = all_at(root, "measurementResults/measurementResult")
    return Certificate(
        identifier=identifier,
        laboratory=text_at(root, "administrativeData/calibrationLaboratory/contact/name/content"),
        item=text_at(root, "administrativeData/items/item/name/content"),
        date=text_at(root, "administrativeData/coreData/endPerformanceDate"),
        _path=path,
        _stated=tuple(stated for holder in holders for stated in _results(holder, (), frozenset())),
    )


def _results(holder: Element, names: tuple[frozenset[str], ...], states: frozenset[str]) -> Iterator[CertifiedColumn]:
    """Conditions and limits are quantities too, but they stand under other elements, and are no results."""
    own_states = frozenset(filter(None, (status.text for status in all_at(holder, "influenceConditions//status"))))
    names, states = (*names, _names_of(holder) | own_states), states | own_states
    for child in holder:
        if name_of(child) in _HOLDERS:
            yield from _results(child, names, states)
        elif name_of(child) == "quantity":
            for values in (part for part in child if part.tag.startswith(f"{{{SI}}}")):
                label = {text_at(values, "label") or ""} - {""}
                yield CertifiedColumn(child, values, (*names, _names_of(child) | label), holder, states)


def _names_of(element: Element) -> frozenset[str]:
    written = [" ".join(words_of(content.text)) for content in all_at(element, "name/content")]
    return frozenset(filter(None, [*written, *words_of(element.get("refType")), element.get("id")]))


def _nearest_names(stated: CertifiedColumn) -> list[str]:
    """Its own names, or else those of the nearest element around it that has any."""
    return sorted(next((names for names in reversed(stated.names) if names), ()))


def _is_on_path(stated: CertifiedColumn, steps: list[str]) -> bool:
    return all(any(step in names for names in stated.names) for step in steps)


def _is_a_setting(stated: CertifiedColumn) -> bool:
    """Whether a column needs no uncertainty: in a table of errors, the others only say where each error was found."""
    columns = all_at(stated.table, "quantity")
    others = (part for column in columns if column is not stated.element for part in column.iter())
    uncertain = any(name_of(part).startswith(("coverageProbability", "valueStandardMU")) for part in others)
    return uncertain and bool({REFERENCE, INDICATION, "basic_nominalValue"} & stated.names[-1])


def _sources(figures: Figures, seed: str) -> tuple[list[float | None], list[Source]]:
    """The standard uncertainty of each value, and its source."""
    sources = [
        Source(_identity(f"{seed} {at}"), _shape(figure), figure.dof if _shape(figure) is shapes.NORMAL else math.inf)
        for at, figure in enumerate(figures.values)
    ]
    if figures.covariance is None:
        return [figure.u for figure in figures.values], sources
    sources = [replace(source, sample=_identity(seed)) for source in sources]  # one matrix has one dof
    sizes, matrix = _correlations(figures.covariance)
    return list(sizes.tolist()), Block(_identity(seed), tuple(sources), matrix).sources()


def _correlations(covariance: Array) -> tuple[Array, Array]:
    sizes = np.sqrt(np.abs(np.diag(covariance)))
    divisors = np.where(sizes > 0, sizes, 1.0)
    with np.errstate(over="ignore"):
        matrix = covariance / divisors / divisors[:, None]
    is_symmetric = np.isfinite(matrix).all() and np.allclose(matrix, matrix.T)
    if not is_symmetric or np.linalg.eigvalsh(matrix)[0] < _IMPOSSIBLE:
        raise FormatError("its covariance matrix is not symmetric, or is one that no quantities can have")
    np.fill_diagonal(matrix, 1.0)
    return sizes, np.clip(matrix, -1, 1)


def _shape(figure: Figure) -> shapes.Distribution:
    return next((shape for starts, shape in _SHAPES.items() if figure.distribution.startswith(starts)), shapes.NORMAL)


def _identity(seed: str) -> bytes:
    return hashlib.sha256(seed.encode(errors="replace")).digest()[:16]
