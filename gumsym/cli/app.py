"""The `gumsym` command."""

import os
import re
import sys
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

import gumsym as gs
from gumsym.circular.description import description_of
from gumsym.circular.sample import DEGREES
from gumsym.cli import options as shared
from gumsym.cli.output import check_target, deliver, spelled
from gumsym.cli.template import template
from gumsym.display.tables import printable
from gumsym.errors import FormatError, GumsymError, GumsymWarning, InputError, check_choice
from gumsym.exchange.files import write_whole
from gumsym.exchange.studies.entries import within
from gumsym.exchange.studies.folder import TABLE_OPTIONS
from gumsym.exchange.studies.sweeping import sweep_table
from gumsym.quantities.arguments import whole

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _version(asked: bool) -> None:
    if asked:
        print(f"gumsym {gs.__version__}")
        raise typer.Exit


@app.callback()
def gumsym(
    version: Annotated[bool, Option("--version", callback=_version, is_eager=True, help="Show the version.")] = False,
) -> None:
    """Measurement uncertainty by the GUM."""


@app.command(epilog="Example: gumsym budget moisture.toml --monte-carlo -o report.html")
def budget(
    file: shared.StudyFile,
    format: shared.Format = None,
    out: shared.Out = None,
    monte_carlo: Annotated[bool, Option("--monte-carlo", help="Check the budget by Monte Carlo.")] = False,
    trials: Annotated[float | None, Option(metavar="N", help="Monte Carlo trials; by default until settled.")] = None,
    seed: shared.Seed = None,
    order: Annotated[int | None, Option(help="2 adds the second-order terms.")] = None,
    coverage: Annotated[str | None, Option(help="How k is found: t or convolution.")] = None,
    allow_outside: shared.AllowOutside = False,
) -> None:
    """The uncertainty budget of a study."""
    study = gs.read_study(file, allow_outside=allow_outside)
    format = check_target(out, format, *study._files)
    chosen = {name: value for name, value in (("order", order), ("coverage", coverage)) if value is not None}
    with within(file):
        evaluation = replace(study, options={**study.options, **chosen}).evaluate(
            monte_carlo=monte_carlo, trials=None if trials is None else whole("trials", trials, 2), rng=seed
        )
    deliver(evaluation, evaluation._parts(), out, format)


@app.command(
    epilog="Example: gumsym series run.csv --column V --systematic 0.002 0.005",
    context_settings={"allow_extra_args": True},
)
def series(
    context: typer.Context,
    file: shared.TableFile,
    column: shared.ColumnName = None,
    systematic: Annotated[
        list[str] | None, Option(metavar="BOUND...", help="Systematic bounds, in the unit of the readings.")
    ] = None,
    p: shared.Probability = 0.95,
    rule: Annotated[str | None, Option(help="The rule for gross errors; 'none' keeps all readings.")] = None,
    unit: shared.Unit = None,
    format: shared.Format = None,
    out: shared.Out = None,
    grid: shared.Grid = False,
    sheet: shared.Sheet = None,
    header: shared.Header = None,
    last_row: shared.LastRow = None,
    delimiter: shared.Delimiter = None,
    decimal: shared.DecimalMark = None,
    encoding: shared.Encoding = None,
    skip_empty: shared.SkipEmpty = False,
    header_units: shared.HeaderUnits = True,
) -> None:
    """Screen repeated readings, find their law, and bound the error of their mean."""
    if context.args and not systematic:
        raise InputError(f"unexpected argument {context.args[0]!r}")
    extra = context.args
    if extra and not file.exists() and Path(extra[-1]).is_file():  # the file comes after the bounds
        file, extra = Path(extra[-1]), [str(file), *extra[:-1]]
    format, readings = check_target(out, format, file), _readings(context, _table(context, file), column)
    bounds = [bound for given in [*(systematic or ()), *extra] for bound in _bounds(given)]
    with within(file):
        label = None if readings.name.isdigit() or readings.name == file.stem else readings.name
        note = f"From {file.name}."
        analysis = gs.series.analyse(readings, systematic=bounds, p=p, rule=rule, unit=unit, label=label, note=note)
    deliver(analysis, analysis._parts(), out, format)


def _bounds(given: str) -> list[str]:
    if re.fullmatch(r"\d+,\d+", given):
        raise InputError(
            f"--systematic {given} may be one bound or two; write decimals with a point, and spaces between bounds"
        )
    return re.split(r"[,; ]+", given.strip(",; "))


@app.command(epilog="Example: gumsym angles bearings.csv --location median -o report.html")
def angles(
    context: typer.Context,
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
    sheet: shared.Sheet = None,
    header: shared.Header = None,
    last_row: shared.LastRow = None,
    delimiter: shared.Delimiter = None,
    decimal: shared.DecimalMark = None,
    encoding: shared.Encoding = None,
    skip_empty: shared.SkipEmpty = False,
    header_units: shared.HeaderUnits = True,
) -> None:
    """Describe repeated angles, in degrees by default, and give their direction with its arc."""
    format, table = check_target(out, format, file), _table(context, file)
    weights = None if counts is None else table[counts]
    if weights is not None and column is None and len(others := set(table) - {weights.name}) == 1:
        (column,) = others
    readings = _readings(context, table, column)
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


@app.command(epilog="Example: gumsym sweep gauge.toml lengths.csv -o results.xlsx")
def sweep(
    context: typer.Context,
    study: shared.StudyFile,
    file: shared.TableFile,
    output: Annotated[str | None, Option(metavar="NAME", help="The model's output; by default its last.")] = None,
    format: shared.Format = None,
    out: shared.Out = None,
    allow_outside: shared.AllowOutside = False,
    sheet: shared.Sheet = None,
    header: shared.Header = None,
    last_row: shared.LastRow = None,
    delimiter: shared.Delimiter = None,
    decimal: shared.DecimalMark = None,
    encoding: shared.Encoding = None,
    header_units: shared.HeaderUnits = True,
) -> None:
    """A budget for each row of a table, whose columns x and u(x) set the input x."""
    read = gs.read_study(study, allow_outside=allow_outside)
    format = check_target(out, format, file, *read._files)
    result = sweep_table(read, _table(context, file), output)
    deliver(result, result._parts(), out, format, read)


@app.command(epilog='Example: gumsym new "R = V/I" -o resistance.toml')
def new(
    equations: Annotated[
        list[str], Argument(metavar="EQUATION...", help="The model, as 'name = expression'.", show_default=False)
    ],
    out: Annotated[Path | None, Option("--out", "-o", metavar="FILE", help="Write the study to this file.")] = None,
    format: Annotated[str, Option("--format", help="Study files are toml.")] = "toml",
    solve_for: Annotated[list[str] | None, Option(metavar="NAME", help="An unknown of an implicit equation.")] = None,
    force: Annotated[bool, Option("--force", help="Replace the file if it exists.")] = False,
) -> None:
    """Write a commented study file for a model."""
    check_choice("format", format, ["toml"])
    content = template("\n".join(equations), solve_for or []).encode()
    if out is None:
        sys.stdout.buffer.write(content)
    elif out.exists() and not force:
        raise FormatError(f"{out} exists; choose another name, or add --force")
    else:
        write_whole(out, content)
        print(spelled(f"Wrote {out}. Fill in its inputs, and run: gumsym budget {out}", sys.stdout))


def _table(context: typer.Context, file: Path) -> gs.Columns:
    return gs.read_table(file, **{name: context.params[name] for name in TABLE_OPTIONS if name in context.params})


def _readings(context: typer.Context, table: gs.Columns, column: str | None) -> gs.Column:
    return table.grid() if context.params["grid"] else table.readings(column)


def main() -> None:
    """A user's mistake is one message on stderr. Notices are part of the output, so they are not also warnings."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", GumsymWarning)
            warnings.filterwarnings("ignore", module="openpyxl")
            app(prog_name="gumsym")
    except GumsymError as error:
        lines = (printable(line) for line in f"error: {error}".split("\n"))
        sys.exit(spelled("\n".join(lines), sys.stderr))
    except OSError as error:  # a full disk, a name that the system refuses, or a reader that has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1 if isinstance(error, BrokenPipeError) else f"error: {error.strerror or error}")
