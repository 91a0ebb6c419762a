"""Greek letters by their names."""

import unicodedata

_LOWER = "αβγδεζηθικλμνξπρστυφχψω"
_UPPER = "ΓΔΘΛΞΠΣΥΦΨΩ"  # the others look Latin


def _name(letter: str) -> str:
    return unicodedata.name(letter).split()[-1].replace("LAMDA", "LAMBDA")


GREEK = {_name(letter).lower(): letter for letter in _LOWER} | {_name(letter).title(): letter for letter in _UPPER}
