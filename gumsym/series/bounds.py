"""Random, systematic and total error bounds (GOST 8.207-76, sections 3 to 5)."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from gumsym.arguments import not_negative, probability, whole
from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure, percent, spaced
from gumsym.display.tables import facts
from gumsym.quantities.convolution import Sum
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.distributions import RECTANGULAR
from gumsym.units import convert, split_unit

_RULES = {"random": "Θ/S < 0.8, so Δ = ε", "systematic": "Θ/S > 8, so Δ = Θ", "combined": "Δ = K·√(S² + S_Θ²)"}


@dataclass(frozen=True, repr=False, kw_only=True)
class ErrorBounds(Record):
    """ε, Θ and Δ at the probability `p`, where Θ = k·√ΣΘᵢ². The `rule` is "random", "systematic" or "combined"."""

    random: float
    systematic: float
    total: float
    rule: str
    k: float | None
    p: float
    unit: str | None

    def _findings(self) -> list[Part]:
        unit, factor = spaced(self.unit), "" if self.k is None else f" (k = {self.k:.4g})"
        lines = [
            ("Probability P", percent(self.p)),
            ("Random bound ε", figure(self.random, 3) + unit),
            ("Systematic bound Θ", figure(self.systematic, 3) + unit + factor),
            ("Total bound Δ", f"{figure(self.total, 3)}{unit} ({_RULES[self.rule]})"),
        ]
        return [facts(lines)]


def read_limits(systematic: Any, unit: str | None) -> dict[str, float]:
    """The bounds Θᵢ by label, from one number, a sequence or a mapping."""
    magnitude, own = split_unit(systematic)
    if not isinstance(magnitude, Mapping):
        listed = magnitude if isinstance(magnitude, Iterable) and not isinstance(magnitude, str) else [magnitude]
        magnitude = {f"systematic {position}": limit for position, limit in enumerate(listed, 1)}
    limits = {}
    for label, limit in magnitude.items():
        size, given = split_unit(limit)
        limits[str(label)] = convert(not_negative(f"the bound '{label}'", size), given or own, unit, difference=True)
    return limits


def error_bounds(sd_mean: Any, n: int, systematic: Any, *, p: float = 0.95) -> ErrorBounds:
    """The bounds of the error of a mean of `n` readings, given S = s/√n and the `systematic` bounds Θᵢ.

    k is 1.1 at P = 0.95, and 1.4 at P = 0.99 with more than four terms; else the exact quantile of their sum.
    """
    magnitude, unit = split_unit(sd_mean)
    limits = read_limits(systematic, unit).values()
    return bounds_of(not_negative("sd_mean", magnitude), whole("n", n, 2), limits, probability("p", p), unit)


def bounds_of(sd_mean: float, n: int, limits: Iterable[float], p: float, unit: str | None) -> ErrorBounds:
    terms = [limit for limit in limits if limit]
    random, root = t_factor(p, n - 1) * sd_mean, math.hypot(*terms)
    systematic = min(_factor([term / root for term in terms], p) * root, sum(terms)) if terms else 0.0
    if systematic < 0.8 * sd_mean or not systematic:
        rule, total = "random", random
    elif systematic > 8 * sd_mean:
        rule, total = "systematic", systematic
    else:
        sd_systematic = root / math.sqrt(3)
        rule, total = (
            "combined",
            (random + systematic) / (sd_mean + sd_systematic) * math.hypot(sd_mean, sd_systematic),
        )
    k = systematic / root if terms else None
    return ErrorBounds(random=random, systematic=systematic, total=total, rule=rule, k=k, p=p, unit=unit)


def _factor(terms: list[float], p: float) -> float:
    if len(terms) == 1:
        return 1.0
    if p == 0.95 or (p == 0.99 and len(terms) > 4):
        return 1.1 if p == 0.95 else 1.4
    return Sum([(term / math.sqrt(3), RECTANGULAR) for term in terms], (1 - p) / 2).quantile((1 + p) / 2)
