"""Allan deviations of readings taken at even intervals, as NIST SP 1065 defines them for frequency data.

The Allan variance is half the mean square of the change from one mean of m readings to the next. For independent
readings it is s²/m; where it stops falling with m, longer averaging gains nothing.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gumsym.arguments import whole
from gumsym.display.results import Part, Record
from gumsym.display.rounding import ALL_DIGITS
from gumsym.display.tables import Cell, Number, Table, number
from gumsym.errors import InputError, check_choice
from gumsym.inputs.notation import Notation, shown_in_dms
from gumsym.inputs.readings import read_data
from gumsym.inputs.type_a import identical_notice, wrap_notices
from gumsym.notices import Notice, issue
from gumsym.numerics import Array, norm
from gumsym.phrases import phrase

# The default factors stop where the readings hold four means; a deviation from fewer is uncertain by half of itself.
_FEWEST_MEANS = 4
TITLES = {
    "overlapping": phrase("Overlapping Allan deviation"),
    "standard": phrase("Allan deviation"),
    "modified": phrase("Modified Allan deviation"),
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class AllanDeviations(Record):
    """The `deviations` for means of `factors` readings, in the readings' `unit`, each from so many `terms`."""

    kind: str
    n: int
    factors: tuple[int, ...]
    deviations: Array
    terms: tuple[int, ...]
    unit: str | None
    notices: tuple[Notice, ...]
    _dms: bool

    def _findings(self) -> list[Part]:
        notation = Notation(self.unit, self._dms)
        rows: list[list[Cell]] = [
            [number(factor, ALL_DIGITS), Number(deviation, notation.size(deviation, 3)), number(terms, ALL_DIGITS)]
            for factor, deviation, terms in zip(self.factors, self.deviations.tolist(), self.terms)
        ]
        return [Table([phrase("Readings averaged"), TITLES[self.kind], phrase("Terms")], rows)]


def _running_means(x: Array, m: int) -> Array:
    """Of every m successive values, from one cumulative sum."""
    sums = np.concatenate([[0.0], np.cumsum(x)])
    return np.asarray((sums[m:] - sums[:-m]) / m)


def _overlapping(readings: Array, m: int) -> Array:
    # The readings are differenced before they are summed, so that a drift does not swallow their digits.
    return _running_means(readings[m:] - readings[:-m], m)


def _standard(readings: Array, m: int) -> Array:
    return _overlapping(readings, m)[::m]


def _modified(readings: Array, m: int) -> Array:
    return _running_means(_overlapping(readings, m), m)


_CHANGES: dict[str, Callable[[Array, int], Array]] = {
    "overlapping": _overlapping,
    "standard": _standard,
    "modified": _modified,
}


def allan(data: object, *, factors: object = None, kind: str = "overlapping", unit: object = None) -> AllanDeviations:
    """The "overlapping", "standard" or "modified" Allan deviation, for means of each number of readings in `factors`.

    The default factors are 1, 2, 4, … up to a quarter of the readings. A factor times the interval between the
    readings is the averaging time τ.
    """
    check_choice("kind", kind, _CHANGES)
    read = read_data(data, unit, least=2)
    chosen = _read_factors(factors, len(read), kind)
    deviations, terms = [], []
    for factor in chosen:
        changes = _CHANGES[kind](read.offsets, factor)
        deviations.append(norm(changes) / math.sqrt(2 * len(changes)))
        terms.append(len(changes))
    doubts = wrap_notices(np.ptp(read.offsets), read.unit) if read.sd else [identical_notice()]
    notices = (*read.notices, *doubts)
    issue(notices)
    return AllanDeviations(
        kind=kind,
        n=len(read),
        factors=chosen,
        deviations=np.array(deviations),
        terms=tuple(terms),
        unit=read.unit,
        notices=notices,
        _dms=shown_in_dms(read),
    )


def _read_factors(factors: object, n: int, kind: str) -> tuple[int, ...]:
    if factors is None:
        octaves = max(n // _FEWEST_MEANS, 1).bit_length()
        return tuple(2**octave for octave in range(octaves))
    listed = list(factors) if np.iterable(factors) and not isinstance(factors, str) else [factors]
    if not listed:
        raise InputError("factors is empty")
    most = (n + 1) // 3 if kind == "modified" else n // 2  # which leave one term
    return tuple(whole(f"a factor of the {kind} deviation of {n:,} readings", factor, 1, most) for factor in listed)
