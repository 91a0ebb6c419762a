"""Readings as they were taken: in a series, in groups, or as the points of a line or a curve."""

from collections.abc import Mapping, Sequence

from gumsym.display.sexagesimal import as_dms
from gumsym.display.tables import Cell, Number, Table, estimate, number, titled, uncertainty
from gumsym.fitting.curves.result import Fit, curve_of, uncertainties_of
from gumsym.fitting.lines import Line, points_of
from gumsym.numerics import Array
from gumsym.phrases import phrase, separated
from gumsym.reporting.document import Block
from gumsym.turns import Turn, period_of, shortest, wrap

# A report is read by people. The data file is the record of longer series.
_MOST_LISTED, _MOST_GROUPS, _MOST_IN_A_LINE = 500, 100, 50
# Readings with more decimals than this were computed, and padding them with zeros would claim a resolution.
_MOST_DECIMALS = 9
# Ten readings of so many characters fit a line, and else five do.
_SHORT_READING = 6


def alike(values: Array, *, dms: bool = False) -> list[Number]:
    """Readings with one number of decimals, as they were taken: 6.0 beside 5.7. With `dms` they are degrees."""
    if dms:
        places = max(len(as_dms(value).partition(".")[2].rstrip("″")) for value in values.tolist())
        return [Number(value, as_dms(value, places)) for value in values.tolist()]
    cells = [number(value, 15) for value in values.tolist()]
    places = max(len(cell.text.partition(".")[2]) for cell in cells)
    if places > _MOST_DECIMALS or any("e" in cell.text for cell in cells):
        return cells
    return [Number(cell.value, f"{cell.value:.{places}f}") for cell in cells]


def readings_blocks(values: Array, *, dms: bool = False) -> list[Block]:
    """Readings in their order, some to a row."""
    cells: list[Cell] = [*alike(values[:_MOST_LISTED], dms=dms)]
    longest = max(len(str(cell)) for cell in cells)
    across = min(10 if longest <= _SHORT_READING else 5, len(cells))
    cells += [""] * (-len(cells) % across)
    rows = [cells[start : start + across] for start in range(0, len(cells), across)]
    return [Table([""] * across, rows), _rest(len(values), _MOST_LISTED)]


def in_a_line(values: Array, *, dms: bool = False) -> str:
    listed = [str(cell) for cell in alike(values[:_MOST_IN_A_LINE], dms=dms)]
    return separated([*listed, "..." if len(values) > len(listed) else ""])


def groups_blocks(groups: Mapping[str, Array], *, dms: bool = False, turn: Turn | None = None) -> list[Block]:
    """Angles have the range `turn`, and are averaged the short way round."""
    rows: list[list[Cell]] = []
    for label, values in list(groups.items())[:_MOST_GROUPS]:
        offsets = shortest(values - values[0], period_of(turn))
        mean = wrap(float(values[0] + offsets.mean()), turn)
        shown = Number(mean, as_dms(mean, 2)) if dms else estimate(mean, float(offsets.std()))
        rows.append([label, in_a_line(values, dms=dms), number(len(values), 12), shown])
    return [Table([phrase("Group"), phrase("Readings"), "n", phrase("Mean")], rows), _rest(len(groups), _MOST_GROUPS)]


def points_blocks(line: Line) -> list[Block]:
    """The points of a calibration line."""
    points, shown = points_of(line), slice(_MOST_LISTED)
    columns = {titled("x", points.x_unit): alike(points.x[shown]), titled("y", points.y_unit): alike(points.y[shown])}
    if points.u_y is not None:
        columns["u(y)"] = [number(u, 3) for u in points.u_y[shown].tolist()]
    columns[phrase("Residual")] = [number(residual, 2) for residual in line.residuals[shown].tolist()]
    return [Table([*columns], [*zip(*columns.values())]), _rest(line.n, _MOST_LISTED)]


def fitted_points_blocks(fit: Fit) -> list[Block]:
    """The points of a fit, each with the curve at its place."""
    curve, shown = curve_of(fit), slice(_MOST_LISTED)
    equation, uncertainties = curve.equation, uncertainties_of(fit)
    columns: list[tuple[str, Sequence[Cell]]] = []
    for name in (*curve.varying, equation.response):
        turn = curve.turn if name == equation.response else None
        columns.append((titled(name, equation.units[name]), alike(wrap(curve.columns[name][shown], turn))))
        if name in uncertainties:
            columns.append((f"u({name})", [number(u, 3) for u in uncertainties[name][shown].tolist()]))
    right, U = curve.band([curve.columns[name][shown] for name in curve.varying], min(fit.n, _MOST_LISTED))
    heading = phrase("Curve of {name}", name=equation.left_text) if equation.is_transformed else phrase("Curve")
    columns += [
        (heading, list(map(estimate, wrap(right, curve.turn).tolist(), U.tolist()))),
        (phrase("Its U (95 %)"), list(map(uncertainty, U.tolist()))),
        (phrase("Residual"), [number(residual, 2) for residual in fit.residuals[shown].tolist()]),
    ]
    headers, cells = zip(*columns)
    constants = [f"{name} = {item.statement()}" for name, item in curve.constants.items()]
    return [*constants, Table(headers, [*zip(*cells)]), _rest(fit.n, _MOST_LISTED)]


def _rest(count: int, shown: int) -> str:
    return phrase("These are the first {shown} of {count:,}.", shown=shown, count=count) if count > shown else ""
