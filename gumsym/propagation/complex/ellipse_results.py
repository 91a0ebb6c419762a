"""What a complex budget and a complex simulation have in common: a coverage ellipse, and the way to state it."""

import math
from typing import Protocol

from gumsym.display.results import Printable, plain_data
from gumsym.display.rounding import Style, figure, percent
from gumsym.display.tables import degrees
from gumsym.errors import InputError
from gumsym.phrases import Numeral, amount, phrase, separated
from gumsym.quantities.complex_quantity import complex_number
from gumsym.quantities.complex_text import complex_statement
from gumsym.quantities.ellipses import Ellipse
from gumsym.units import convert

_PLACES_OF_R = 2, 6  # the fewest and the most


class _EllipseFigures(Protocol):
    """What an `EllipseResult` supplies. `k` is None where it has no ellipse, and `p` is None for a fixed k."""

    @property
    def name(self) -> str: ...
    @property
    def value(self) -> complex: ...
    @property
    def u(self) -> tuple[float, float]: ...
    @property
    def r(self) -> float: ...
    @property
    def unit(self) -> str | None: ...
    @property
    def k(self) -> float | None: ...
    @property
    def p(self) -> float | None: ...
    @property
    def ellipse(self) -> Ellipse: ...


class EllipseResult(Printable):
    @property
    def ellipse(self: _EllipseFigures) -> Ellipse:
        """The coverage region: its `centre`, its `major` and `minor` semi-axes, and the `angle` of the major one."""
        if self.k is None:
            raise InputError("an ellipse needs the samples, which a run keeps only up to 10⁷ values; use fewer trials")
        return Ellipse.of(self.value, self.u, self.r, self.k)

    def contains(self: _EllipseFigures, z: object) -> bool:
        """Whether a complex number lies in the coverage ellipse."""
        point, unit = complex_number("z", z)
        if unit:
            point *= float(convert(1.0, unit, self.unit or "1"))
        return bool(self.ellipse.distances(point) <= 1)

    def statement(
        self: _EllipseFigures,
        *,
        digits: int = 2,
        rounding: str = "half-up",
        form: str = "concise",
        decimal: str = ".",
    ) -> str:
        """The parts with u, or in the "plus-minus" form with k·u; their correlation, and the factor of the ellipse."""
        style = Style(digits, rounding, form, decimal)
        value = complex_statement(style, self.value, _stated_sizes(style, self.u, self.k), self.unit)
        figures = {"r": _written_r(self.r), **_written_coverage(self.k, self.p)}
        pieces = [(self.name, value), *((name, style.marked(text)) for name, text in figures.items())]
        return style.joined(*(phrase("{name} = {value}", name=name, value=text) for name, text in pieces))


def _stated_sizes(style: Style, u: tuple[float, float], k: float | None) -> tuple[float, float]:
    """Beside k and p, the number after ± is an expanded uncertainty: here the reach of the ellipse along each axis."""
    if style.form != "plus-minus":
        return u
    if k is None or k == math.inf:
        raise InputError('this result has no ellipse, and so no expanded uncertainty; use form="concise"')
    return k * u[0], k * u[1]


def _written_r(r: float) -> str:
    """The thickness of the ellipse hangs on 1 - |r|, so r gets the places that show two digits of that."""
    places, most = _PLACES_OF_R
    if abs(r) < 1:
        needed = 1 - math.floor(math.log10(1 - abs(r)))
        places = max(places, min(needed, most))
    return f"{round(r, places) + 0.0:.{places}f}"  # adding 0.0 drops the sign of a zero


def _written_coverage(k: float | None, p: float | None) -> dict[str, str]:
    if k is None:
        return {}
    if p is None:
        return {"k": figure(k, 6)}
    return {"k": f"{k:.2f}" if k < math.inf else figure(k), "p": percent(p)}


def ellipse_data(ellipse: Ellipse) -> dict[str, object]:
    return {name: plain_data(getattr(ellipse, name)) for name in ("major", "minor", "angle")}


def ellipse_summary(ellipse: Ellipse, unit: str | None, dof: float | None = None) -> str:
    major, minor = (amount(Style().uncertainty(axis), unit) for axis in (ellipse.major, ellipse.minor))
    angle = Numeral(f"{round(math.degrees(ellipse.angle))}°")
    shape = phrase("Ellipse: semi-axes {major} and {minor}, turned by {angle}", major=major, minor=minor, angle=angle)
    if dof is None:
        return shape
    return separated([shape, phrase("{name} = {value}", name=phrase("dof"), value=degrees(dof))])
