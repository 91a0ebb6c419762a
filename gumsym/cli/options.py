"""What the commands share: their class, and the options that several take."""

from functools import partial
from pathlib import Path
from typing import Any

import click

PATH = click.Path(path_type=Path)


class TableOption(click.Option):
    """An option about reading the table. The help lists these apart."""


class Command(click.Command):
    """Its help ends in an example, and the list of commands has its whole first line."""

    def __init__(self, name: str, *, example: str, help: str, **settings: Any) -> None:
        summary = help.splitlines()[0]
        unwrapped_example = f"\b\nExample: gumsym {name} {example}"
        super().__init__(name, help=help, short_help=summary, epilog=unwrapped_example, **settings)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx)):
                title = "Reading the table" if isinstance(option, TableOption) else "Options"
                sections.setdefault(title, []).append(row)
        for title, rows in sections.items():
            with formatter.section(title):
                formatter.write_dl(rows)


command = partial(click.command, cls=Command)
option = partial(click.option, show_default=True)
flag = partial(click.option, is_flag=True)

table_file = click.argument("file", metavar="TABLE", type=PATH)
format = option("--format", help="text, json, markdown, latex, csv, xlsx, html, pdf, docx or xml.")
out = option("--out", "-o", metavar="FILE", type=PATH, help="Write a report; its extension sets the format.")
language = option("--language", default="en", help="The language of the results: en, uk or ru.")
probability = option("--p", default=0.95, help="The coverage probability, as a fraction.")
seed = option("--seed", type=int, help="Makes the random draws repeatable.")
unit = option("--unit", help="The unit to work in, and that of bare readings.")
allow_outside = flag("--allow-outside", help="Let the study read files outside its folder.")

# Of the commands on repeated readings.
column = option("--column", metavar="NAME", help="The column with the readings: its name, or '#3' for the third.")
counts = option("--counts", metavar="NAME", help="The column that says how often each value occurs.")
resolution = option("--resolution", metavar="STEP", help="The step of the readings, such as 0.01 or 1″.")
autocorrelated = flag("--autocorrelated", help="Allow for correlation between successive readings, as a logger's.")
grid = flag("--grid", cls=TableOption, help="Take all columns as one series, row by row.")
