"""The characteristic limits of many samples, a row for each."""

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING

from gumsym.display.results import Part
from gumsym.display.rounding import percent
from gumsym.display.tables import Table
from gumsym.phrases import as_shown, phrase

if TYPE_CHECKING:
    from gumsym.decisions.detection.characteristic_limits import DetectionLimits

Detections = Mapping[Hashable, "DetectionLimits"]


def detection_parts(detections: Detections) -> list[Part]:
    """Nothing, if no point asks for limits."""
    if not detections:
        return []
    headers = [
        phrase("Point"), phrase("Decision threshold"), phrase("Detection limit"), phrase("Decision"),
        phrase("Best estimate"),
    ]  # fmt: skip
    rows = [[as_shown(label), *found._cells()] for label, found in detections.items()]
    return [Table(headers, rows).compact(), *rate_sentences(detections)]


def rate_sentences(detections: Detections) -> list[str]:
    rates = dict.fromkeys((found.alpha, found.beta) for found in detections.values())
    return [
        phrase("Limits by ISO 11929-1, for α = {alpha} and β = {beta}.", alpha=percent(alpha), beta=percent(beta))
        for alpha, beta in rates
    ]


def detection_summary(detections: Detections) -> str:
    """The decision on one sample, or how many of several have the effect."""
    if not detections:
        return ""
    first, *others = detections.values()
    if not others:
        return first.statement()
    count = sum(found.detected for found in detections.values())
    return phrase("{name}: detected at {count} of {total} points.", name=first.name, count=count, total=len(detections))
