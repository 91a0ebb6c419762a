"""The probability of conformance, and decision rules (JCGM 106 7 and 8, ILAC-G8:09/2019 4)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from gumsym.arguments import not_negative, probability
from gumsym.decisions.knowledge import Result, on_own_turn, read_limits, spread_of, stated
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, figure, percent, spaced
from gumsym.display.tables import facts
from gumsym.errors import InputError, check_choice
from gumsym.notices import Notice, issue
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.combination import combine
from gumsym.quantities.quantity import as_quantity
from gumsym.turns import arc

RULES = ("simple", "guarded-acceptance", "guarded-rejection", "four-way")
Limits = tuple[float | None, float | None]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Conformity(Record):
    """The `probability` that the measurand is within `tolerance`, and the `verdict` of the `rule` on the estimate.

    The verdict is "pass" or "fail", and under "four-way" also "conditional pass" or "conditional fail". Estimates
    within `acceptance` pass; an end with no limit is None, and so is the whole where the guard bands leave no room.
    """

    verdict: str
    probability: float
    rule: str
    value: float
    u: float
    unit: str | None
    tolerance: Limits
    acceptance: Limits | None
    notices: tuple[Notice, ...]
    _band: str

    def _findings(self) -> list[Part]:
        def span(limits: Limits, digits: Callable[[float], str]) -> str:
            low, high = (None if limit is None else digits(limit) + spaced(self.unit) for limit in limits)
            return f"{low} to {high}" if low and high else f"at least {low}" if low else f"at most {high}"

        def rounded(limit: float) -> str:
            return min(figure(limit, 17), Style(3).estimate(limit, self.u), key=len)

        chance = self.probability
        lines = [
            ("Tolerance", span(self.tolerance, lambda limit: figure(limit, 15))),
            ("Decision rule", self.rule.replace("-", " ", self.rule != "four-way") + self._band),
            ("Acceptance", span(self.acceptance, rounded) if self.acceptance else "none"),
            ("Probability of conformance", "above 99.99 %" if chance > 0.9999 and self.u else f"{100 * chance:.2f} %"),
            ("Verdict", self.verdict),
        ]
        return [facts(lines)]


def conformity(
    result: Any,
    *,
    lower: Any = None,
    upper: Any = None,
    rule: str | None = None,
    guard: float | None = None,
    risk: float | None = None,
) -> Conformity:
    """Judge a quantity or a simulation against one or two tolerance limits.

    The `rule` is "simple", "guarded-acceptance", "guarded-rejection" or "four-way". Guard bands are `guard` times U
    wide, or else so wide that a decision at their edge is wrong with the probability `risk`; by default they are U.
    Without a rule, either of these two means guarded acceptance.
    """
    known = result if isinstance(result, Simulation) else as_quantity(result)
    if rule is None:
        rule = "simple" if guard is None and risk is None else "guarded-acceptance"
    check_choice("rule", rule, RULES)
    if (guard is not None) + (risk is not None) > (rule != "simple"):
        raise InputError("give guard or risk, not both, and neither with the simple rule")
    given = read_limits(lower, upper, known)
    judge = _Judge(known, *on_own_turn(known, *given))
    risk = None if risk is None else probability("risk", risk)
    guard = not_negative("guard", 1.0 if guard is None else guard)
    inner, outer = (judge.tolerance if rule == "simple" else judge.guarded(side, guard, risk) for side in (1, -1))
    passing = outer if rule == "guarded-rejection" else inner

    def within(limits: tuple[float, float] | None) -> bool:
        slack = 4 * math.ulp(known.value)  # 0.1 + 0.2 is on a limit of 0.3
        return limits is not None and limits[0] - slack <= known.value <= limits[1] + slack

    verdict = "pass" if within(passing) else "fail"
    if rule == "four-way" and verdict == "fail":
        verdict = "conditional pass" if within(judge.tolerance) else "conditional fail" if within(outer) else "fail"
    message = (
        "The uncertainty is so large that the guard bands leave no value that passes. "
        "Reduce it, or agree on another rule."
    )
    notices = [] if passing else [Notice("no-acceptance", message)]
    issue(notices)
    if passing:
        passing = arc(*passing, known._turn)
    band = f"for a risk of {percent(risk)}" if risk else "of U" if guard == 1 else f"of {guard:g} U"
    return Conformity(
        verdict=verdict,
        probability=judge.chance(known.value) if known.u else float(within(judge.tolerance)),
        rule=rule,
        value=known.value,
        u=known.u,
        unit=known.unit,
        tolerance=stated(given),
        acceptance=passing and stated(passing),
        notices=(*notices, *known.notices),
        _band="" if rule == "simple" else f", guard band {band}",
    )


class _Judge:
    def __init__(self, result: Result, low: float, high: float) -> None:
        self.result, self.tolerance, self.spread = result, (low, high), spread_of(result)

    def u(self, estimate: float) -> float:
        """A relative uncertainty follows the estimate (JCGM 106 8.3.3)."""
        if isinstance(self.result, Simulation):
            return self.result.u
        effects = self.result._effects or (self.result,)
        if not any(effect._width for effect in effects):
            return self.result.u
        reading = estimate - math.fsum(effect.value for effect in effects[1:])
        spreads = [effect._width.at(reading) if effect._width else effect.u for effect in effects]
        return combine(spreads, [effect._loadings for effect in effects]).u or self.result.u

    def chance(self, estimate: float) -> float:
        period = self.result.period
        turns = (-period, 0.0, period) if period else (0.0,)
        u, (low, high) = self.u(estimate), self.tolerance
        slack = 1e-13 + 8 * math.ulp(estimate) / u  # a value on a limit conforms, and may have a probability of its own
        arcs = (((low + turn - estimate) / u - slack, (high + turn - estimate) / u + slack) for turn in turns)
        return min(float(sum(self.spread.between(*ends) for ends in arcs)), 1.0)

    def guarded(self, side: int, guard: float, risk: float | None) -> tuple[float, float] | None:
        """The tolerance narrowed (side 1) or widened (side -1) by the guard bands."""
        (low, high), result = self.tolerance, self.result
        if not result.u:
            return low, high
        if risk is not None:
            return self._where_chance_is(1 - risk if side > 0 else risk)
        band = side * guard * self._coverage_factor() * result.u
        return (low + band, high - band) if low + band <= high - band else None

    def _coverage_factor(self) -> float:
        if isinstance(self.result, Budget):
            return self.result.k
        p = self.result.p if isinstance(self.result, Simulation) else 0.95
        return float(self.spread.quantile((1 + p) / 2) - self.spread.quantile((1 - p) / 2)) / 2

    def _where_chance_is(self, wanted: float) -> tuple[float, float] | None:
        """The estimates that conform with at least this probability, both tails counted."""
        from scipy.optimize import brentq

        low, high = self.tolerance
        ends = []
        for limit, outwards in ((low, -1), (high, 1)):
            if math.isinf(limit):
                ends.append(limit)
                continue
            steps = self.u(limit) * 1.5 ** np.arange(-2, 40)
            inside = [x for x in [*(limit - outwards * steps).tolist(), low / 2 + high / 2] if low < x < high]
            start = next((x for x in inside if self.chance(x) > wanted), None)
            end = next((x for x in (limit + outwards * steps).tolist() if self.chance(x) < wanted), None)
            if start is None:
                return None
            if end is None:
                ends.append(outwards * math.inf)
            else:
                ends.append(float(brentq(lambda x: self.chance(x) - wanted, start, end, xtol=1e-10 * self.u(limit))))
        return ends[0], ends[1]
