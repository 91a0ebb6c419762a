"""The table of results in a certificate: a line for each point, rounded alike (ILAC-P14 5.2, 5.3)."""

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Context, Decimal

from gumsym.decisions.conformance import ratio_text
from gumsym.decisions.limits import Limits
from gumsym.display.rounding import Style, figure
from gumsym.display.sexagesimal import SECONDS_IN_DEGREE
from gumsym.display.tables import Cell, Number, Table, titled
from gumsym.errors import UnitError
from gumsym.phrases import Numeral, amount, phrase, term
from gumsym.quantities.percentages import FRACTIONS, is_ratio, may_be_relative
from gumsym.quantities.statements import in_u_unit
from gumsym.units import convert, is_degrees
from gumsym.units.typed import sexagesimal

_EXACT = Context(prec=700)  # spans the whole range of floats
_MOST_PLACES = 12  # a column is easier to read without exponents, until its zeros have to be counted
_LIMIT_DIGITS = 12  # all that anyone types, and none of the rounding in a sum of terms
_SAME_ANGLE = 1e-12  # in degrees: what a conversion from minutes and seconds leaves
_DMS = Style(form="dms")
_LEADING_ZEROS = re.compile(r"(?<![\d.])0°(?=\d)(?:00′(?=\d))?0?")


@dataclass(frozen=True, kw_only=True)
class PointLine:
    """The figures of one point. `reference` and `indication` are in `reading_unit`, and the others in `unit`."""

    label: str
    reference: float | None
    indication: float | None
    reading_unit: str | None
    U_of_readings: float | None  # the change in the indication that U stands for, which sets their last place
    value: float
    U: float
    k: float
    p: float | None
    unit: str | None
    interval: tuple[float, float]
    tolerance: Limits | None = None
    acceptance: Limits | None = None
    verdict: str | None = None
    tur: float | None = None
    probability: float | None = None
    dms: bool = False  # whether its angles were written in degrees, minutes and seconds

    def is_U_relative_in(self, unit: str) -> bool:
        """Whether U in this unit is a part of a value. Where the result is a ratio itself, U is merely converted."""
        return is_ratio(unit) and not is_ratio(self.unit)

    def _is_a_relative_error(self) -> bool:
        """Asked of a result that is a ratio, which may also be a content in mg/kg, or a difference of two contents."""
        if self.reference is None:
            return False
        if not is_ratio(self.reading_unit) or self.U_of_readings is None:
            return True
        return not math.isclose(self.U_of_readings, convert(self.U, self.unit, self.reading_unit))

    def U_in(self, unit: str) -> float | None:
        """U in another unit. In % or ppm it is a part of the reference value or the result, and None if that is 0."""
        if may_be_relative(unit, self.unit) and not self._is_a_relative_error():
            whole_name = "result" if self.reference is None else "reference value"
            raise UnitError(f"U in {unit} may be a part of the {whole_name} or an amount; keep it in {self.unit}")
        if not self.is_U_relative_in(unit):
            return float(convert(self.U, self.unit or "1", unit, difference=True))
        U: float | None
        if self.reference is None:
            U, whole, whole_unit = self.U, self.value, self.unit
        else:
            U, whole, whole_unit = self.U_of_readings, self.reference, self.reading_unit
        if U is None:
            raise UnitError(f"U in {self.unit} is no part of a reference value in {self.reading_unit}")
        part = unit if unit in FRACTIONS else "ppm"  # a ratio such as µV/V is reached through ppm
        return float(convert(in_u_unit(U, whole, whole_unit, part), part, unit)) if whole else None


# A cell with the unit that it is in.
_Entry = tuple[Cell, str | None]


def results_table(lines: Sequence[PointLine], headers: tuple[str, str, str], u_unit: str | None) -> Table:
    """`headers` are those of the reference value, the indication and the result. Empty columns are left out."""
    columns: list[tuple[str, Callable[[PointLine], _Entry]]] = [
        (phrase("Point"), lambda line: (line.label, None)),
        (headers[0], lambda line: _reading(line, line.reference)),
        (headers[1], lambda line: _reading(line, line.indication)),
        (headers[2], _result),
        ("U", lambda line: _expanded(line, u_unit)),
        ("k", lambda line: (Number(line.k, f"{line.k:.2f}"), None)),
        (phrase("Tolerance"), _tolerance),
        (phrase("TUR"), lambda line: ("" if line.tur is None else Number(line.tur, ratio_text(line.tur)), None)),
        (phrase("Verdict"), lambda line: (term(line.verdict) if line.verdict else "", None)),
    ]
    if all(map(_is_named_by_reference, lines)):
        del columns[0]
    made = [_column(header, [entry(line) for line in lines]) for header, entry in columns]
    rows = zip(*(cells for _, cells in made))
    return Table([header for header, _ in made], [list(row) for row in rows]).compact()


def _is_named_by_reference(line: PointLine) -> bool:
    """Whether the label of a point is just its reference value, so that a column of labels would say nothing new."""
    if line.reference is None:
        return False
    angle = sexagesimal(line.label) if _is_in_dms(line, line.reading_unit) else None
    if angle is not None:
        return math.isclose(angle.number, line.reference, abs_tol=_SAME_ANGLE, rel_tol=_SAME_ANGLE)
    return line.label == amount(f"{line.reference:.15g}", line.reading_unit)


def _column(header: str, entries: Sequence[_Entry]) -> tuple[str, list[Cell]]:
    """A unit that all cells share stands in the header, and else each cell has its own."""
    units = {unit for cell, unit in entries if cell != ""}
    if len(units) > 1:
        return header, [_with_unit(cell, unit) for cell, unit in entries]
    unit = next(iter(units), None)
    return titled(header, None if unit == "1" else unit), [cell for cell, _ in entries]


def _with_unit(cell: Cell, unit: str | None) -> Cell:
    """As text, since a spreadsheet would keep the number and lose the unit."""
    if cell == "":
        return cell
    return amount(cell.text if isinstance(cell, Number) else cell, unit)


def _is_in_dms(line: PointLine, unit: str | None) -> bool:
    return line.dms and is_degrees(unit)


def _reading(line: PointLine, value: float | None) -> _Entry:
    if value is not None and _is_in_dms(line, line.reading_unit):
        return _in_parts(value, line.U_of_readings), None
    return _rounded(value, line.U_of_readings), line.reading_unit


def _result(line: PointLine) -> _Entry:
    if _is_in_dms(line, line.unit):
        return _without_leading_zeros(_in_parts(line.value, line.U)), None
    return _rounded(line.value, line.U), line.unit


def _in_parts(degrees: float, U: float | None) -> Numeral:
    """As text, since the number behind it would stand in a spreadsheet with no unit."""
    return Numeral(_DMS.estimate(SECONDS_IN_DEGREE * degrees, SECONDS_IN_DEGREE * (U or 0.0)))


def _without_leading_zeros(angle: str) -> Numeral:
    """An error is -3.0″, and not -0°00′03.0″."""
    return Numeral(_LEADING_ZEROS.sub("", angle))


def _rounded(value: float | None, U: float | None) -> Cell:
    """To the last place of U, and without an exponent while that is readable."""
    if value is None:
        return ""
    if not U:
        return Number(value, _without_exponent(figure(value, _LIMIT_DIGITS)))
    style = Style()
    place = min(int(Decimal(style.uncertainty(U)).as_tuple().exponent), 0)
    rounded = Decimal(style.estimate(value, U)).quantize(Decimal(f"1e{place}"), context=_EXACT)
    text = f"{rounded:f}" if _is_readable(rounded) else style.estimate(value, U)
    return Number(value, text)


def _expanded(line: PointLine, u_unit: str | None) -> _Entry:
    restated = line.U_in(u_unit) if u_unit else None
    if restated is None and _is_in_dms(line, line.unit):
        return Numeral(_DMS.uncertainty(SECONDS_IN_DEGREE * line.U)), None
    U, unit = (line.U, line.unit) if restated is None else (restated, u_unit)
    return Number(U, _without_exponent(Style().uncertainty(U))), unit


def _tolerance(line: PointLine) -> _Entry:
    limits, dms = line.tolerance, _is_in_dms(line, line.unit)
    if limits is None:
        return "", None
    unit = None if dms else line.unit
    low, high = (None if end is None else _limit(end, line.U, dms) for end in limits)
    lower, upper = limits
    if upper is not None and lower == -upper:
        return Numeral(f"±{high}") if dms else Number(upper, f"±{high}"), unit
    if low and high:
        return phrase("{low} to {high}", low=low, high=high), unit
    return Numeral(f"≥ {low}" if low else f"≤ {high}"), unit


def _limit(limit: float, U: float, dms: bool) -> Numeral:
    """To the place of the result, but a limit that is finer than U keeps two digits of its own."""
    precision = min(U, abs(limit)) or U
    return _without_leading_zeros(_in_parts(limit, precision)) if dms else Numeral(_rounded(limit, precision))


def _without_exponent(written: str) -> str:
    number = Decimal(written.replace("∞", "inf"))  # a U may leave the floats in a smaller unit
    return f"{number:f}" if number.is_finite() and _is_readable(number) else written


def _is_readable(number: Decimal) -> bool:
    return int(number.as_tuple().exponent) >= -_MOST_PLACES and number.adjusted() <= _MOST_PLACES
