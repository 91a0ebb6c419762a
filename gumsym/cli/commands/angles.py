"""`gumsym angles`."""

from typing import Annotated

from typer import Option

import gumsym as gs
from gumsym.circular.description import description_of
from gumsym.circular.parts import sample_of
from gumsym.circular.scales import DEGREES
from gumsym.cli import options as shared
from gumsym.cli.commands.readings import Autocorrelated, Counts, Resolution, pick_readings, source_of
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import TableOptions, reads_table
from gumsym.display.results import findings_of, parts_of
from gumsym.errors import within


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
    period: Annotated[
        str | None, Option(help="One turn, if the unit does not say, or its range, such as -180..180.")
    ] = None,
    axial: Annotated[bool, Option("--axial", help="A direction and its opposite are the same.")] = False,
    signed: Annotated[bool, Option("--signed", help="Give results from minus to plus half a turn.")] = False,
    counts: Counts = None,
    weights: Annotated[
        str | None, Option(metavar="NAME", help="The column with each angle's weight, such as the wind's speed.")
    ] = None,
    resolution: Resolution = None,
    autocorrelated: Autocorrelated = False,
    seed: shared.Seed = None,
    format: shared.Format = None,
    out: shared.Out = None,
    language: shared.Language = "en",
    grid: shared.Grid = False,
    *,
    table_options: TableOptions,
) -> None:
    """Describe repeated angles, in degrees by default, and give their direction with its arc."""
    format = check_target(out, format, file)
    table = table_options.read(file)
    readings = pick_readings(table, column, grid=grid, beside=[counts, weights])
    with within(file):
        arc = gs.circular.interval(
            readings,
            location=location,
            method=method,
            p=p,
            rng=seed,
            resolution=resolution,
            autocorrelated=autocorrelated,
            unit=unit or DEGREES,
            period=period.split("..") if period and ".." in period else period,
            axial=axial,
            counts=None if counts is None else table[counts],
            weights=None if weights is None else table[weights],
            signed=signed,
        )
    description = findings_of(description_of(sample_of(arc)))
    source = source_of(readings, file)
    deliver(arc, [source, *description, *parts_of(arc)], out, format, language=language, source=source)
