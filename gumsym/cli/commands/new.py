"""`gumsym new`."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from gumsym.cli.output import spelled
from gumsym.cli.template import template
from gumsym.errors import FormatError, check_choice
from gumsym.exchange.files import write_whole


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
