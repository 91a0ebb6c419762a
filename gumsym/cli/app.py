"""The `gumsym` command."""

import os
import sys
import warnings
from typing import Annotated

import typer
from typer import Option

import gumsym as gs
from gumsym.cli.commands import angles, budget, new, series, sweep
from gumsym.cli.output import spelled
from gumsym.display.tables import printable
from gumsym.errors import GumsymError, GumsymWarning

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


app.command(epilog="Example: gumsym budget moisture.toml --monte-carlo -o report.html")(budget.budget)
app.command(
    epilog="Example: gumsym series run.csv --column V --systematic 0.002 0.005",
    context_settings={"allow_extra_args": True},
)(series.series)
app.command(epilog="Example: gumsym angles bearings.csv --location median -o report.html")(angles.angles)
app.command(epilog="Example: gumsym sweep gauge.toml lengths.csv -o results.xlsx")(sweep.sweep)
app.command(epilog='Example: gumsym new "R = V/I" -o resistance.toml')(new.new)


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
