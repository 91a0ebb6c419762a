"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

TABLE_PANEL = "Reading the table"

StudyFile = Annotated[Path, Argument(metavar="STUDY", help="A study file in TOML.", show_default=False)]
TableFile = Annotated[Path, Argument(metavar="TABLE", help="A CSV or text file, or a workbook.", show_default=False)]
Format = Annotated[str | None, Option("--format", help="text, json, markdown, latex, csv, xlsx, html, pdf or docx.")]
Out = Annotated[
    Path | None, Option("--out", "-o", metavar="FILE", help="Write a report; its extension sets the format.")
]
Language = Annotated[str, Option(help="The language of the results: en, uk or ru.")]
Probability = Annotated[float, Option("--p", help="The coverage probability, as a fraction.")]
Seed = Annotated[int | None, Option(help="Makes the random draws repeatable.")]
Unit = Annotated[str | None, Option(help="The unit to work in, and that of bare readings.")]
AllowOutside = Annotated[bool, Option("--allow-outside", help="Let the study read files outside its folder.")]
ColumnName = Annotated[
    str | None,
    Option("--column", metavar="NAME", help="The column with the readings: its name, or '#3' for the third."),
]

Grid = Annotated[
    bool, Option("--grid", help="Take all columns as one series, row by row.", rich_help_panel=TABLE_PANEL)
]
