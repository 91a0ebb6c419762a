"""The `gumsym` command."""

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module
from typing import Annotated, NamedTuple

import typer
from typer import Option

import gumsym as gs
from gumsym.errors import GumsymError, GumsymWarning

_OBJECTS_BETWEEN_COLLECTIONS = 500_000  # more than the imports make


class Command(NamedTuple):
    """Its function has its name, in the module of that name in `commands`."""

    example: str
    takes_more_words: bool = False


COMMANDS = {
    "budget": Command("moisture.toml --monte-carlo -o report.html"),
    "series": Command("run.csv --column V --systematic 0.002 0.005", takes_more_words=True),
    "angles": Command("bearings.csv --location median -o report.html"),
    "sweep": Command("gauge.toml lengths.csv -o results.xlsx"),
    "fit": Command('points.csv "R = R0*(1 + A*t + B*t^2)" -o report.html'),
    "compare": Command("laboratories.csv --exclude LNE -o report.html"),
    "new": Command('"R = V/I" -o resistance.toml'),
}


def _version(asked: bool) -> None:
    if asked:
        print(f"gumsym {gs.__version__}")
        raise typer.Exit


def gumsym(
    version: Annotated[bool, Option("--version", callback=_version, is_eager=True, help="Show the version.")] = False,
) -> None:
    """Measurement uncertainty by the GUM."""


def application(words: Sequence[str]) -> typer.Typer:
    """Importing a command takes longer than most jobs, so only the help and a wrong name get them all."""
    app = typer.Typer(
        callback=gumsym,
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in words[:1] if words and words[0] in COMMANDS else COMMANDS:
        command = COMMANDS[name]
        register = app.command(
            epilog=f"Example: gumsym {name} {command.example}",
            context_settings={"allow_extra_args": command.takes_more_words},
        )
        register(getattr(import_module(f"gumsym.cli.commands.{name}"), name))
    return app


def main() -> None:
    """A user's mistake is one message on stderr. Notices are part of the output, so they are not also warnings."""
    try:
        with _few_collections(), warnings.catch_warnings():
            warnings.simplefilter("ignore", GumsymWarning)
            warnings.filterwarnings("ignore", module="openpyxl")
            application(sys.argv[1:])(prog_name="gumsym")
    except GumsymError as error:
        from gumsym.cli.output import spelled  # which the command has imported, and --version need not
        from gumsym.display.tables import printable

        lines = (printable(line) for line in f"error: {error}".split("\n"))
        sys.exit(spelled("\n".join(lines), sys.stderr))
    except OSError as error:  # a full disk, a name that the system refuses, or a reader that has had enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1 if isinstance(error, BrokenPipeError) else f"error: {error.strerror or error}")


@contextmanager
def _few_collections() -> Iterator[None]:
    """Most of a short job is importing, which makes many objects and no garbage to look for, then or at the exit."""
    usual = gc.get_threshold()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        gc.set_threshold(*usual)
