"""`gumsym series`."""

import re
from collections.abc import Sequence
from pathlib import Path

import click

import gumsym as gs
from gumsym.cli import options as shared
from gumsym.cli.commands.readings import has_own_name, pick_readings, source_of
from gumsym.cli.options import command, option
from gumsym.cli.output import check_target, deliver
from gumsym.cli.tables import TableSetting, reads_table
from gumsym.display.results import parts_of
from gumsym.errors import InputError, within


@command(example="run.csv --column V --systematic 0.002 0.005", context_settings={"allow_extra_args": True})
@shared.table_file
@shared.column
@option(
    "--systematic",
    metavar="BOUND...",
    multiple=True,
    help="Systematic bounds, in the unit of the readings or with their own, as 2mV.",
)
@shared.probability
@option("--rule", help="The rule for gross errors; 'none' keeps all readings.")
@shared.unit
@shared.counts
@shared.resolution
@shared.autocorrelated
@shared.format
@shared.out
@shared.language
@shared.grid
@reads_table
def series(
    file: Path,
    column: str | None,
    systematic: Sequence[str],
    p: float,
    rule: str | None,
    unit: str | None,
    counts: str | None,
    resolution: str | None,
    autocorrelated: bool,
    format: str | None,
    out: Path | None,
    language: str,
    grid: bool,
    **table_options: TableSetting,
) -> None:
    """Screen repeated readings, find their law, and bound the error of their mean."""
    file, bounds = _file_and_bounds(file, systematic, click.get_current_context().args)
    format = check_target(out, format, file)
    table = gs.read_table(file, **table_options)
    readings = pick_readings(table, column, grid=grid, beside=[counts])
    source = source_of(readings, file)
    with within(file):
        analysis = gs.series.analyse(
            readings,
            systematic=bounds,
            p=p,
            rule=rule,
            unit=unit,
            counts=None if counts is None else table[counts],
            resolution=resolution,
            autocorrelated=autocorrelated,
            label=readings.name if has_own_name(readings, file) else None,
            note=source,
        )
    deliver(analysis, [source, *parts_of(analysis)], out, format, language=language, source=source)


def _file_and_bounds(file: Path, systematic: Sequence[str], extra: list[str]) -> tuple[Path, list[str]]:
    """An option takes one value, so the bounds after the first arrive as `extra` arguments, or in the file's place."""
    if extra and not systematic:
        raise InputError(f"unexpected argument {extra[0]!r}")
    if extra and not file.exists() and Path(extra[-1]).is_file():  # the file comes after the bounds
        file, extra = Path(extra[-1]), [str(file), *extra[:-1]]
    return file, _bounds(" ".join([*systematic, *extra]))


def _bounds(given: str) -> list[str]:
    """Bounds between spaces, commas or semicolons. One goes on over its unit and over a plus: `0.05 % + 2 mV`."""
    for word in given.split():
        if re.fullmatch(r"\d+,\d+[^\d,.;]*", word):
            raise InputError(
                f"--systematic {word} may be one bound or two; write decimals with a point, and spaces between bounds"
            )
    bounds: list[str] = []
    for word in re.findall(r"[^,;\s]+", given):
        is_unit = not re.match(r"[-+−±.\d]", word)
        if bounds and (is_unit or word == "+" or bounds[-1].endswith("+")):
            bounds[-1] += f" {word}"
        else:
            bounds.append(word)
    return bounds
