"""The table of a calibration in the D-SI, rounded as on paper."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple
from xml.etree.ElementTree import Element

from scipy import special

from gumsym.decisions.calibration.parts import lines_of
from gumsym.decisions.calibration.point_lines import PointLine
from gumsym.decisions.calibration.result import Calibration
from gumsym.decisions.detection.tables import rate_sentences
from gumsym.decisions.knowledge import is_difference, may_be_temperature
from gumsym.decisions.roles import enters_as_it_is
from gumsym.display.rounding import Style, figure
from gumsym.errors import FormatError, UnitError
from gumsym.exchange.dcc.building import Child, Texts, element, holder, xml_list
from gumsym.exchange.dcc.dsi import Spelled, to_dsi
from gumsym.exchange.dcc.reader import ERROR, INDICATION, REFERENCE
from gumsym.exchange.dcc.temperatures import are_stated_as_differences
from gumsym.phrases import joined, phrase
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.differences import scale_of
from gumsym.turns import shortest
from gumsym.units import convert, difference_unit

_VERDICTS = {"conditional pass": "conditionalPass", "conditional fail": "conditionalFail"}
_LIMIT_DIGITS = 12  # all that anyone types, and none of the rounding in a sum of terms
_CENTRED = 0.01  # of U: an interval whose middle is nearer to the value than this is the value ± U, once rounded
_HIGHEST_P = 0.9999  # the D-SI takes no probability of 1, to which that of a large k would round


class CertifiedPoint(NamedTuple):
    line: PointLine
    result: Budget | Simulation
    among_differences: bool

    @property
    def unit(self) -> str | None:
        """A difference of temperatures converts with no offset. What may be either is right in °C, but not in K."""
        if may_be_temperature(self.result) and not self.among_differences:
            return scale_of(self.line.unit)
        return difference_unit(self.line.unit) if is_difference(self.result) else self.line.unit

    @property
    def has_factor(self) -> bool:
        """Whether value ± U, with a k that the D-SI admits, states its interval."""
        low, high = self.line.interval
        centred = bool(self.result.period) or abs((low + high) / 2 - self.line.value) <= _CENTRED * self.line.U
        return centred and self.line.k >= 1

    @property
    def p(self) -> float:
        """The D-SI asks for it even where k is fixed."""
        if self.line.p:
            return self.line.p
        dof = self.result.dof if isinstance(self.result, Budget) else math.inf
        below = special.stdtr(dof, self.line.k) if dof < math.inf else special.ndtr(self.line.k)
        return min(round(2 * float(below) - 1, 4), _HIGHEST_P)

    def limit(self, kind: str, side: int) -> float | None:
        limits = self.line.tolerance if kind == "tolerance" else self.line.acceptance
        return limits[side] if limits else None


Points = Sequence[CertifiedPoint]
_LIMITS = {
    ("tolerance", 0): ("basic_toleranceLimitLower", phrase("Lower tolerance limit")),
    ("tolerance", 1): ("basic_toleranceLimitUpper", phrase("Upper tolerance limit")),
    ("acceptance", 0): ("basic_acceptanceLimitLower", phrase("Lower acceptance limit")),
    ("acceptance", 1): ("basic_acceptanceLimitUpper", phrase("Upper acceptance limit")),
}


def result_of(calibration: Calibration, texts: Texts) -> Element:
    """A list in the D-SI has no gaps, so a new table starts wherever the points change in what they have."""
    results = calibration.results.values()
    are_differences = are_stated_as_differences(calibration)
    points = [CertifiedPoint(line, result, are_differences) for line, result in zip(lines_of(calibration), results)]
    try:
        tables = [_table(calibration, list(alike), texts) for _, alike in groupby(points, _what_it_has)]
    except UnitError as error:
        raise FormatError(f"output '{calibration.name}': {error}") from None
    return element(
        "result",
        texts.name(phrase("Results for {name}", name=calibration.name)),
        texts.text("description", joined([calibration.coverage_sentence(), *_decisions(calibration)], "\n")),
        element("data", *tables),
    )


def _decisions(calibration: Calibration) -> list[str]:
    """Whether an effect was detected at each point. It is said in words, since the schema has no place for it."""
    detections = calibration.detections
    stated = [joined([str(label), found.statement()], ", ") for label, found in detections.items()]
    return [*rate_sentences(detections), *stated]


def _what_it_has(point: CertifiedPoint) -> list[bool]:
    return [point.has_factor, point.line.verdict is None, *(point.limit(*which) is None for which in _LIMITS)]


def _table(calibration: Calibration, points: Points, texts: Texts) -> Element:
    result = element(
        "quantity",
        texts.name(calibration.name),
        _results(points),
        holder("measurementMetaData", _conformity(calibration, points, texts)),
        refType=_role(calibration, points),
    )
    return element(
        "list",
        _readings(points, lambda line: line.reference, calibration.reference, REFERENCE, texts),
        _readings(points, lambda line: line.indication, calibration.indication, INDICATION, texts),
        result,
    )


def _role(calibration: Calibration, points: Points) -> str | None:
    """A program will take a measurement error for the indication less the reference (VIM 2.16), and in their unit.

    A correction has the other sign and a relative error another size, so those get no role, and go by their name.
    """
    if not calibration.indication:
        return INDICATION
    return ERROR if all(_is_an_error(point, calibration.indication) for point in points) else None


def _is_an_error(point: CertifiedPoint, indication: str) -> bool:
    if not isinstance(point.result, Budget) or point.line.reference is None or point.line.indication is None:
        return False
    try:
        convert(1.0, point.line.unit or "1", point.line.reading_unit or "1", difference=True)
    except UnitError:
        return False
    line = point.line
    slope = point.result.sensitivities.get(indication)
    if slope:  # a relative error of a content is in a unit like that of its readings, but has another slope
        own_unit = point.result.inputs[indication].unit
        return slope > 0 and enters_as_it_is(slope, own_unit or "1", line.unit or "1")
    # An indication that is an output has no slope, so the figures must show that the result is the difference.
    difference = convert(point.line.indication - point.line.reference, line.reading_unit, line.unit, difference=True)
    as_error, as_correction = (abs(shortest(line.value - d, point.result.period)) for d in (difference, -difference))
    return bool(as_error <= min(line.U, as_correction))


def _readings(
    points: Points, pick: Callable[[PointLine], float | None], name: str | None, role: str, texts: Texts
) -> Child:
    lines = [point.line for point in points]
    readings = [reading for reading in map(pick, lines) if reading is not None]
    if len(readings) < len(lines):
        return None
    try:
        units = [to_dsi(line.reading_unit) for line in lines]
    except UnitError:  # such as levels in dBm, whose errors are in dB; they are then stated as text
        written = (
            f"{Style().estimate(x, line.U_of_readings or 0.0)} {line.reading_unit}" for x, line in zip(readings, lines)
        )
        return element("quantity", texts.name(name), xml_list("charsXMLList", written), refType=role)
    values = [
        _rounded(reading, line.U_of_readings or 0.0, line.reading_unit, unit)
        for reading, line, unit in zip(readings, lines, units)
    ]
    return element("quantity", texts.name(name), _values(values, units), refType=role)


def _results(points: Points) -> Element:
    units = [to_dsi(point.unit) for point in points]
    values = [_rounded(point.line.value, point.line.U, point.unit, unit) for point, unit in zip(points, units)]
    labels = xml_list("si:labelXMLList", (point.line.label for point in points))
    stated = _expanded(points, units) if points[0].has_factor else _intervals(points, units)
    stated.append(xml_list("si:coverageProbabilityXMLList", (f"{Decimal(repr(point.p)):f}" for point in points)))
    return _values(values, units, labels, element("si:measurementUncertaintyUnivariateXMLList", stated))


def _expanded(points: Points, units: Sequence[Spelled]) -> Element:
    sizes = (_size(point.line.U, point, unit) for point, unit in zip(points, units))
    return element(
        "si:expandedMUXMLList",
        xml_list("si:valueExpandedMUXMLList", sizes),
        xml_list("si:coverageFactorXMLList", (f"{point.line.k:.2f}" for point in points)),
    )


def _intervals(points: Points, units: Sequence[Spelled]) -> Element:
    paired = list(zip(points, units))
    lows, highs = (
        [_rounded(point.line.interval[side], point.line.U, point.unit, unit) for point, unit in paired]
        for side in (0, 1)
    )
    return element(
        "si:coverageIntervalMUXMLList",
        xml_list("si:valueStandardMUXMLList", (_size(point.result.u, point, unit) for point, unit in paired)),
        xml_list("si:intervalMinXMLList", lows),
        xml_list("si:intervalMaxXMLList", highs),
    )


def _conformity(calibration: Calibration, points: Points, texts: Texts) -> Child:
    verdicts = [point.line.verdict for point in points if point.line.verdict]
    if not verdicts:
        return None
    return element(
        "metaData",
        texts.text("declaration", joined(calibration.rule_sentences())),
        xml_list("conformityXMLList", (_VERDICTS.get(verdict, verdict) for verdict in verdicts)),
        holder("data", *(_limits(points, which, texts) for which in _LIMITS)),
        refType="basic_conformity",
    )


def _limits(points: Points, which: tuple[str, int], texts: Texts) -> Child:
    limits = [limit for limit in (point.limit(*which) for point in points) if limit is not None]
    if not limits:
        return None
    units = [to_dsi(point.unit) for point in points]
    values = [_rounded(limit, 0.0, point.unit, unit) for limit, point, unit in zip(limits, points, units)]
    role, name = _LIMITS[which]
    return element("quantity", texts.name(name), _values(values, units), refType=role)


def _values(
    values: Sequence[str], units: Sequence[Spelled], labels: Child = None, uncertainty: Child = None
) -> Element:
    words = [unit.dsi for unit in units]
    return element(
        "si:realListXMLList",
        labels,
        xml_list("si:valueXMLList", values),
        xml_list("si:unitXMLList", words[:1] if len(set(words)) == 1 else words),
        uncertainty,
    )


def _rounded(value: float, U: float, unit: str | None, target: Spelled) -> str:
    converted = convert(value, unit, target.unit)
    if not U:
        return figure(converted, _LIMIT_DIGITS)
    return Style().estimate(converted, convert(U, unit, target.unit, difference=True))


def _size(uncertainty: float, point: CertifiedPoint, target: Spelled) -> str:
    return Style().uncertainty(convert(uncertainty, point.unit, target.unit, difference=True))
