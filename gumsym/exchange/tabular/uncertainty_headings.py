"""What the heading of a column says of the uncertainties in it. A word that is not understood may be a factor."""

import re
from typing import NamedTuple

from gumsym.exchange.tabular.headings import Heading
from gumsym.exchange.tabular.labels import unit_of_label
from gumsym.inputs.table_columns import COVERAGE_FACTOR, factor_in

# The case of the letter is all that tells u from U.
_AFTER_SYMBOL = r"(?:c|x|i|r|lab|rel|95|_\w+)?(?![^\W\d])"
STANDARD = re.compile(rf"u{_AFTER_SYMBOL}|(?i:(?:rel\w*\.? )?(?:combined )?(?:standard|std\.?) unc)")
EXPANDED = re.compile(rf"U{_AFTER_SYMBOL}|(?i:(?:rel\w*\.? )?(?:expanded|exp\.?) unc)")

_PROBABILITY = re.compile(r"(?:p ?= ?)?(?<![\d.])(?:9[059](?:[.,]\d+)? ?%?|0[.,]9[059]\d*)(?![\d.])")
_RELATIVE = re.compile(r"(?i)(?<![^\W_u])rel(?:ative)?(?![^\W_])|^u_?r(?![^\W_])")
_SYMBOL = re.compile(r"^[uU](?:_?(?:c|x|i|lab)(?![^\W_]))?(?![^\W\d_])")
_WORDS = re.compile(r"(?i)\b(?:combined|standard|std|expanded|exp|unc|uncertainty|uncertainties|in|at)\b\.?")
_TYPES = ("A", "B")  # of evaluation, whose u is only a part
_SEPARATORS = re.compile(r"[\s_()\[\],;]+")


class UncertaintyHeading(NamedTuple):
    """`rest` is what remains of the heading once all that is understood is taken out."""

    unit: str | None
    is_relative: bool
    k: float | None
    has_probability: bool
    rest: list[str]


def uncertainty_heading(heading: Heading, measurand: str) -> UncertaintyHeading:
    """`measurand` is the name of the column of results, which `u(m)` and `u(m)/m` refer to."""
    # Each step takes out one thing that is understood.
    text = COVERAGE_FACTOR.sub(" ", heading.text)
    name = rf"(?:{re.escape(measurand)}|x|y)"
    text, ratios = re.subn(rf"\({name}\) ?/ ?{name}(?!\w)", " ", text)  # of u(m)/m
    text = re.sub(rf"(?<=\S)\({name}\)|(?<=^[uU])_{name}(?![^\W_])", " ", text)  # of u(m) and u_m
    text, probabilities = _PROBABILITY.subn(" ", text)
    text, marks = _RELATIVE.subn(" ", text)
    rest = [word for word in _SEPARATORS.split(_WORDS.sub(" ", _SYMBOL.sub(" ", text))) if word.strip("/.")]
    # A row of units below the names is no part of the text.
    unit = heading.unit if heading.alias else None
    if unit is None:
        unit, rest = _first_unit_taken_out(rest, heading)
    return UncertaintyHeading(unit, bool(ratios or marks), factor_in(heading.text), bool(probabilities), rest)


def _first_unit_taken_out(words: list[str], heading: Heading) -> tuple[str | None, list[str]]:
    """The first word of a heading is its name, so the s of `s (mg)` is no second."""
    names = (*_TYPES, _SEPARATORS.split(heading.text)[0])
    for place, word in enumerate(words):
        unit = None if word in names else _unit_in(word.lstrip("/"), heading)
        if unit:
            return unit, words[:place] + words[place + 1 :]
    return None, words


def _unit_in(word: str, heading: Heading) -> str | None:
    """As the table has read it, where that is the same word: C is then °C beside a temperature."""
    unit = unit_of_label(word)
    is_the_same = heading.unit and heading.text.rstrip(")] ").endswith(word) and unit_of_label(heading.unit)
    return heading.unit if is_the_same else unit
