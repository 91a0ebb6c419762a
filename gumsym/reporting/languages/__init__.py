"""The languages of reports. Each is one gettext catalogue in this folder, named by its code."""

import io
from functools import cache, partial
from importlib import resources

from gumsym.errors import check_choice
from gumsym.phrases import ENGLISH, Language
from gumsym.reporting.languages.unit_symbols import PREFIX, UNIT, localised


@cache
def language_codes() -> tuple[str, ...]:
    names = [file.name for file in resources.files(__package__).iterdir()]
    return (ENGLISH.code, *sorted(name.removesuffix(".po") for name in names if name.endswith(".po")))


def language_of(code: str) -> Language:
    check_choice("language", code, language_codes())
    return ENGLISH if code == ENGLISH.code else _read(code)


@cache
def _read(code: str) -> Language:
    from babel.messages.pofile import read_po
    from babel.numbers import get_decimal_symbol, get_group_symbol

    content = resources.files(__package__).joinpath(f"{code}.po").read_bytes()
    by_context: dict[str | None, dict[str, str]] = {None: {}, UNIT: {}, PREFIX: {}}
    for message in read_po(io.BytesIO(content)):
        if message.id and message.string and not message.fuzzy:
            by_context[message.context][str(message.id)] = str(message.string)
    templates = by_context[None]
    return Language(
        gettext=lambda template: templates.get(template, template),
        decimal=get_decimal_symbol(code),
        thousands=get_group_symbol(code),
        unit_symbol=partial(localised, units=by_context[UNIT], prefixes=by_context[PREFIX]),
        code=code,
    )
