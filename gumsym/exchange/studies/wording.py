"""Messages are written for Python. Here their advice is said again for someone who writes a study file."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from gumsym.errors import GumsymError
from gumsym.exchange.studies.kinds import KINDS
from gumsym.notices import Notice
from gumsym.phrases import reworded

# Arguments that are keys of another name, or in another table than the one that the message is about.
_ELSEWHERE = {
    "units": "unit in [outputs.NAME]",
    "periods": "period in [outputs.NAME]",
    "solve_for": "guess in [outputs.NAME]",
    "empirical": "empirical in [outputs.NAME]",
    "functions": "[functions.NAME]",
}
_FUNCTIONS = {"simultaneous": "simultaneous", "correlate": "[[correlations]]"}
_SAMPLED = "--monte-carlo (in Python, monte_carlo)"
_ARGUMENTS = r"\((?:[^()]|\([^()]*\))*\)"
_MAPPING = r"\{(?:[^{}]|\{[^{}]*\})*\}"
_PYTHON = re.compile(
    rf"""
    (?P<verbatim> (?<!\w)'[^'\n]*'(?!\w) | {re.escape(_SAMPLED)} )
    | (?:(?<=\s)\.?|\.)plus\( (?: (?:gs\.)?(?P<effect>\w+){_ARGUMENTS} | \.\.\. )? \)
    | (?<![^\s(]) (?P<option>[a-zA-Z_]+)= (?P<value> "[^"]*" | '[^']*' | {_MAPPING} | [-\w.]*\w )? (?![\w/\\=])
    | (?<![^\s(]) (?:gs\.)? (?P<sampler>monte_carlo|validate(?=\()) (?:\(\))? (?![\w/\\]|\.\w)
    | (?<![^\s(]) (?:gs\.)? (?P<function>[a-z_]+){_ARGUMENTS}
    """,
    re.VERBOSE,
)


def in_toml(message: str) -> str:
    """`axial=True` becomes `axial = true`, and `angles()` becomes `kind = "angles"`. What is quoted is the user's."""
    return _PYTHON.sub(_said_in_toml, message)


def _said_in_toml(found: re.Match[str]) -> str:
    if found["verbatim"]:
        return found[0]
    if found["option"]:
        return _key(found["option"], found["value"])
    if found["sampler"]:
        return _SAMPLED
    function = found["function"]
    if function:
        return f'kind = "{function}"' if function in KINDS else _FUNCTIONS.get(function, found[0])
    table = "[[inputs.NAME.plus]]"
    return f'{table}, kind = "{found["effect"]}"' if found["effect"] else table


def _key(option: str, value: str | None) -> str:
    if option in _ELSEWHERE:
        return _ELSEWHERE[option]
    if value is None:
        return f"{option} = …"
    written = {"True": "true", "False": "false"}.get(value, value.replace("'", '"'))
    return f"{option} = {written}"


def notice_in_toml(notice: Notice) -> Notice:
    if in_toml(notice.message) == notice.message:
        return notice
    return replace(notice, message=reworded(notice.message, in_toml))


@contextmanager
def errors_in_toml() -> Iterator[None]:
    try:
        yield
    except GumsymError as error:
        raise type(error)(in_toml(str(error))) from None
