"""The `gumsym` command."""

import atexit
import gc
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module

import click

import gumsym as gs
from gumsym.errors import GumsymError, GumsymWarning

_OBJECTS_BETWEEN_COLLECTIONS = 500_000  # more than the imports make

_INTERRUPTED = 130  # as shells have it; Click would give 1, the status of an error in the study
_WIDEST_HELP = 120  # characters

# Each has its name in the module of that name in `commands`.
COMMANDS = ("budget", "series", "angles", "sweep", "fit", "compare", "new")


class _Commands(click.Group):
    """Importing a command takes longer than most jobs, so only the help and a wrong name import them all."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        for name in [cmd_name] if cmd_name in COMMANDS else COMMANDS:
            self.add_command(getattr(import_module(f"gumsym.cli.commands.{name}"), name))
        return super().get_command(ctx, cmd_name)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            sys.exit(_INTERRUPTED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": _WIDEST_HELP})
@click.version_option(gs.__version__, message="gumsym %(version)s", help="Show the version.")
def gumsym() -> None:
    """Measurement uncertainty by the GUM. A TABLE is a CSV or text file, or a workbook."""


def main() -> None:
    """A user's mistake is one message on stderr. Notices are part of the output, so they are not also warnings."""
    try:
        with _few_collections(), warnings.catch_warnings():
            warnings.simplefilter("ignore", GumsymWarning)
            warnings.filterwarnings("ignore", module="openpyxl")
            gumsym(prog_name="gumsym")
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
