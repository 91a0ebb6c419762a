"""The inputs and limits of a study at each of its `[points]`."""

from collections.abc import Hashable, Mapping

from gumsym.arguments import text
from gumsym.decisions.calibration.one_point import CalibrationPoint
from gumsym.errors import FormatError, within
from gumsym.exchange.studies.cells import has_cell
from gumsym.exchange.studies.correlations import Coefficients, correlated
from gumsym.exchange.studies.declarations import Declarations
from gumsym.exchange.studies.entries import Entry
from gumsym.exchange.studies.outputs import limits_by_output
from gumsym.exchange.studies.point_headings import check_names_of_limits
from gumsym.exchange.studies.point_table import PointRows
from gumsym.quantities.complex_quantity import AnyQuantity


def declared_points(
    rows: Mapping[str, PointRows], declarations: Declarations, coefficients: Coefficients, outputs: Mapping[str, Entry]
) -> dict[Hashable, CalibrationPoint]:
    _check_columns_used(declarations, outputs)
    among_common = {pair: r for pair, r in coefficients.items() if declarations.is_common(pair[0])}
    among_own = {pair: r for pair, r in coefficients.items() if pair not in among_common}
    common: dict[str, AnyQuantity] | None = None
    points: dict[Hashable, CalibrationPoint] = {}
    for label, point in rows.items():
        with within(f"point '{label}'"):
            limits = limits_by_output(outputs, point)  # first, so that an input passes on any doubt about the table
            of_limits = list(point.cells)
            point.cells.clear()
            made = declarations.inputs(point)
            stated = [text("unit", keys["unit"]) for name, keys in outputs.items() if name in limits and "unit" in keys]
            check_names_of_limits(of_limits, stated or {item.unit for item in made.values()})
            if common is None:
                common = correlated({name: made[name] for name in made if declarations.is_common(name)}, among_common)
            own = {name: given for name, given in made.items() if name not in common}
            own = correlated(own, {pair: point.filled("r", r) for pair, r in among_own.items()})
            points[label] = CalibrationPoint(made | common | own, limits)
    return points


def _check_columns_used(declarations: Declarations, outputs: Mapping[str, Entry]) -> None:
    if all(map(declarations.is_common, declarations.names)) and not has_cell(outputs):
        raise FormatError('no input takes anything from [points]; write a key such as value = { column = "name" }')
