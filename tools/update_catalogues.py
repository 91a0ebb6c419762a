"""Bring the gettext catalogues up to date with the package's phrases, and list what is still to be translated.

    python tools/update_catalogues.py          all languages
    python tools/update_catalogues.py de       start another

A changed phrase keeps its old translation marked "fuzzy", which reports do not use until the mark is taken off.
"""

import sys
from pathlib import Path

from babel.messages import Catalog, Message
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

from gumsym.notices import CODES
from gumsym.reporting.languages import unit_symbols

PACKAGE = Path(__file__).parents[1] / "gumsym"
FOLDER = PACKAGE / "reporting/languages"
HEADER = "# The texts of gumsym's reports. tools/update_catalogues.py keeps the list of them."


def wanted() -> Catalog:
    """Every phrase and template of a notice, what each code means in general, and the symbols of units."""
    catalogue = Catalog(project="gumsym", header_comment=HEADER)
    for file, _, template, _, _ in extract_from_dir(PACKAGE, keywords={"phrase": None, "template": None}):
        catalogue.add(template, locations=[(file, None)])
    for code in CODES.values():
        catalogue.add(code.when, auto_comments=[f"Stands for any notice '{code.name}' from an archive."])
    for symbol in (*unit_symbols.PREFIXED_UNITS, *unit_symbols.PLAIN_UNITS):
        catalogue.add(symbol, context=unit_symbols.UNIT)
    for symbol in unit_symbols.PREFIXES:
        catalogue.add(symbol, context=unit_symbols.PREFIX)
    return catalogue


def read(code: str) -> Catalog:
    path = FOLDER / f"{code}.po"
    if not path.exists():
        return Catalog(locale=code, project="gumsym", header_comment=HEADER, fuzzy=False)
    with path.open("rb") as file:
        return read_po(file)


def write(code: str, catalogue: Catalog) -> None:
    for message in catalogue:
        message.flags.discard("python-format")  # which Babel reads into "95 % of"
    with (FOLDER / f"{code}.po").open("wb") as file:
        write_po(file, catalogue, width=120, ignore_obsolete=True, include_lineno=False)


def untranslated(catalogue: Catalog) -> list[Message]:
    return [message for message in catalogue if message.id and (message.fuzzy or not message.string)]


def main(codes: list[str]) -> None:
    template = wanted()
    for code in codes or sorted(path.stem for path in FOLDER.glob("*.po")):
        catalogue = read(code)
        catalogue.update(template, update_creation_date=False)
        write(code, catalogue)
        missing = untranslated(catalogue)
        print(f"{code}: {len(missing)} of {len(catalogue)} to translate")
        for message in missing:
            print(f"  {message.id}")


if __name__ == "__main__":
    main(sys.argv[1:])
