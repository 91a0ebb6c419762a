"""`gumsym angles`."""

from typing import Annotated

from typer import Option

import gumsym as gs
from gumsym.circular.description import description_of
from gumsym.circular.sample import DEGREES
from gumsym.cli import options as shared
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import TableOptions, reads_table
from gumsym.exchange.studies.entries import within


@reads_table
def angles(
    file: shared.TableFile,
    column: shared.ColumnName = None,
    location: Annotated[str, Option(help="mean, median or mode.")] = "mean",
    method: Annotated[
        str | None, Option(help="t, fieller, bootstrap-t, bootstrap, classical, johnson or order-statistics.")
    ] = None,
    p: shared.Probability = 0.95,
    unit: shared.Unit = None,
    period: Annotated[float | None, Option(help="One turn, if the unit does not say.")] = None,
    axial: Annotated[bool, Option("--axial", help="A direction and its opposite are the same.")] = False,
    signed: Annotated[bool, Option("--signed", help="Give results from minus to plus half a turn.")] = False,
    counts: Annotated[str | None, Option(metavar="NAME", help="The column with each angle's count.")] = None,
    resolution: Annotated[float | None, Option(help="The step of the readings.")] = None,
    seed: shared.Seed = None,
    format: shared.Format = None,
    out: shared.Out = None,
    grid: shared.Grid = False,
    *,
    table_options: TableOptions,
) -> None:
    """Describe repeated angles, in degrees by default, and give their direction with its arc."""
    format, table = check_target(out, format, file), table_options.read(file)
    weights = None if counts is None else table[counts]
    if weights is not None and column is None and len(others := set(table) - {weights.name}) == 1:
        (column,) = others
    readings = table.grid() if grid else table.readings(column)
    with within(file):
        arc = gs.circular.interval(
            readings,
            location=location,
            method=method,
            p=p,
            rng=seed,
            resolution=resolution,
            unit=unit or DEGREES,
            period=period,
            axial=axial,
            counts=weights,
            signed=signed,
        )
    deliver(arc, [*description_of(arc._sample)._findings(), *arc._parts()], out, format)
