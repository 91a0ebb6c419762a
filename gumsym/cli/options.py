"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

TABLE_PANEL = "Reading the table"

StudyFile = Annotated[Path, Argument(metavar="STUDY", help="A study file in TOML.", show_default=False)]
TableFile = Annotated[Path, Argument(metavar="TABLE", help="A CSV or text file, or a workbook.", show_default=False)]
Format = Annotated[str | None, Option("--format", help="text, json, markdown, latex, csv, xlsx or html.")]
Out = Annotated[
    Path | None, Option("--out", "-o", metavar="FILE", help="Write a report; its extension sets the format.")
]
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
Sheet = Annotated[str | None, Option(help="The sheet of a workbook.", rich_help_panel=TABLE_PANEL)]
Header = Annotated[int | None, Option(help="The header's row, or 0 for none.", rich_help_panel=TABLE_PANEL)]
LastRow = Annotated[int | None, Option(help="The last row of data.", rich_help_panel=TABLE_PANEL)]
Delimiter = Annotated[
    str | None, Option(help="One character, 'tab', 'space', or '' for none.", rich_help_panel=TABLE_PANEL)
]
DecimalMark = Annotated[str | None, Option(help="The decimal mark, '.' or ','.", rich_help_panel=TABLE_PANEL)]
Encoding = Annotated[str | None, Option(help="Such as cp1251.", rich_help_panel=TABLE_PANEL)]
HeaderUnits = Annotated[bool, Option(help="Take units from the header.", rich_help_panel=TABLE_PANEL)]
SkipEmpty = Annotated[bool, Option("--skip-empty", help="Pass over empty cells.", rich_help_panel=TABLE_PANEL)]
