"""How other folders read what a calibration is made of. The fields are private because they are no part of the API."""

from collections.abc import Hashable, Mapping

from gumsym.decisions.calibration.point_lines import PointLine
from gumsym.decisions.calibration.result import Calibration
from gumsym.decisions.outcomes import Outcome


def outcomes_of(calibration: Calibration) -> Mapping[Hashable, Mapping[str, Outcome]]:
    """For each point, those of all outputs."""
    return calibration._outcomes


def lines_of(calibration: Calibration) -> tuple[PointLine, ...]:
    """The figures of the output in front, point by point."""
    return calibration._lines


def tabled_outputs(calibration: Calibration) -> list[Calibration]:
    """The calibration turned to each output that has a table, the one in front first."""
    return calibration._tabled()
