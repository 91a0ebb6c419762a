"""The characteristic limits of many samples, a row for each."""

from collections.abc import Hashable, Mapping

from gumsym.decisions.outcomes import Outcome
from gumsym.display.results import Part
from gumsym.display.rounding import percent
from gumsym.display.tables import Table
from gumsym.phrases import phrase


def detection_parts(outcomes: Mapping[Hashable, Mapping[str, Outcome]], output: str) -> list[Part]:
    """Nothing, if no point asks for the limits of this output."""
    asked = {label: found[output].detection for label, found in outcomes.items()}
    detections = {label: found for label, found in asked.items() if found is not None}
    if not detections:
        return []
    headers = [
        phrase("Point"), phrase("Decision threshold"), phrase("Detection limit"), phrase("Decision"),
        phrase("Best estimate"),
    ]  # fmt: skip
    rows = [[str(label), *found._cells()] for label, found in detections.items()]
    rates = dict.fromkeys((found.alpha, found.beta) for found in detections.values())
    sentences = [
        phrase("Limits by ISO 11929-1, for α = {alpha} and β = {beta}.", alpha=percent(alpha), beta=percent(beta))
        for alpha, beta in rates
    ]
    return [Table(headers, rows).compact(), *sentences]
