"""NIST's reference sets for regression, and the digits to which `fit` agrees with their certified values."""

import math
import tomllib
import warnings
from functools import cache
from pathlib import Path
from typing import NamedTuple

import gumsym as gs

SETS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))

# Further digits differ from one processor to the next.
MOST_NONLINEAR, MOST_LINEAR, MOST_OF_U = 6, 10, 6


class Score(NamedTuple):
    """The fewest correct digits of any parameter and of any u, over all the starts."""

    points: int
    starts: int
    of_values: float
    of_u: float


def digits(found, certified):
    """The log relative error, or the log absolute error where the certified value is 0."""
    return -math.log10(abs(found - certified) / (abs(certified) or 1) or 1e-16)


@cache
def score(name):
    equation, parameters, points = SETS[name].values()
    data = {column: [float(word) for word in text.split()] for column, text in points.items()}
    starts = [dict(zip(parameters, values)) for values in zip(*(row[2:] for row in parameters.values()))]
    with warnings.catch_warnings(action="ignore"):
        fits = [gs.fit(equation, data, start=start) for start in starts or [None]]
    pairs = [(found.parameters[key], row) for found in fits for key, row in parameters.items()]
    of_values = min(digits(item.value, row[0]) for item, row in pairs)
    return Score(fits[0].n, len(starts), of_values, min(digits(item.u, row[1]) for item, row in pairs))


def _shown(found, most):
    return f"≥ {most}" if found >= most else str(math.floor(found))


def section():
    """For the verification page."""
    lines = [
        "## NIST's reference data for regression\n",
        "The Statistical Reference Datasets of the National Institute of Standards and Technology come with certified",
        "parameters and standard deviations. These are the fewest digits to which `fit` agrees, with no options,",
        "and from both of NIST's starts where the set is non-linear. The residuals of Lanczos1 are the rounding of",
        "its data, which limits its u. The data are in `tests/fitting/curves/nist.toml`.\n",
        "| Set | Kind | Points | Digits of the parameters | Digits of their u |",
        "|---|---|--:|--:|--:|",
    ]
    for name in sorted(SETS, key=lambda name: bool(score(name).starts)):
        points, starts, of_values, of_u = score(name)
        kind, most = ("non-linear", MOST_NONLINEAR) if starts else ("linear", MOST_LINEAR)
        most_of_u = 2 if name == "Lanczos1" else MOST_OF_U
        lines.append(f"| {name} | {kind} | {points} | {_shown(of_values, most)} | {_shown(of_u, most_of_u)} |")
    return "\n".join([*lines, ""])
