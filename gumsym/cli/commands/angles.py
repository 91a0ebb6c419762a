"""`gumsym angles`."""

from pathlib import Path

import gumsym as gs
from gumsym.circular.description import description_of
from gumsym.circular.parts import sample_of
from gumsym.circular.scales import DEGREES
from gumsym.cli import options as shared
from gumsym.cli.commands.readings import pick_readings, source_of
from gumsym.cli.options import command, flag, option
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import TableSetting, reads_table
from gumsym.display.results import findings_of, parts_of
from gumsym.errors import within


@command(example="bearings.csv --location median -o report.html")
@shared.table_file
@shared.column
@option("--location", default="mean", help="mean, median or mode.")
@option("--method", help="t, fieller, bootstrap-t, bootstrap, classical, johnson or order-statistics.")
@shared.probability
@shared.unit
@option("--period", help="One turn, if the unit does not say, or its range, such as -180..180.")
@flag("--axial", help="A direction and its opposite are the same.")
@flag("--signed", help="Give results from minus to plus half a turn.")
@shared.counts
@option("--weights", metavar="NAME", help="The column with each angle's weight, such as the wind's speed.")
@shared.resolution
@shared.autocorrelated
@shared.seed
@shared.format
@shared.out
@shared.language
@shared.grid
@reads_table
def angles(
    file: Path,
    column: str | None,
    location: str,
    method: str | None,
    p: float,
    unit: str | None,
    period: str | None,
    axial: bool,
    signed: bool,
    counts: str | None,
    weights: str | None,
    resolution: str | None,
    autocorrelated: bool,
    seed: int | None,
    format: str | None,
    out: Path | None,
    language: str,
    grid: bool,
    **table_options: TableSetting,
) -> None:
    """Describe repeated angles, in degrees by default, and give their direction with its arc."""
    format = check_target(out, format, file)
    table = gs.read_table(file, **table_options)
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
