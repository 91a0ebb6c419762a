"""The probability of conformance, and decision rules (JCGM 106 7 and 8, ILAC-G8:09/2019 4)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from gumsym.arguments import not_negative, probability
from gumsym.decisions.guard_bands import Judge
from gumsym.decisions.knowledge import Measured, as_measured, expanded_uncertainty_of
from gumsym.decisions.limits import Ends, Limits, is_written_in_dms, on_own_turn, read_limits, stated
from gumsym.decisions.tolerances import read_tolerance
from gumsym.decisions.verdicts import RULES
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, figure
from gumsym.display.sexagesimal import as_dms
from gumsym.display.tables import facts
from gumsym.errors import InputError, check_choice
from gumsym.notices import Notice, issue
from gumsym.notices.decisions import NOTHING_PASSES
from gumsym.phrases import Numeral, Phrase, amount, phrase, term
from gumsym.propagation.monte_carlo.simulation import range_of
from gumsym.quantities.statements import Stated, Writer
from gumsym.turns import arc
from gumsym.units import is_degrees

_LARGEST_IN_TENTHS = 1e15  # beyond this a float has none
_NEARLY_CERTAIN = 0.9999  # the tails of a distribution are not known well enough to say more
_LIMIT_DIGITS = 15  # all that anyone types, and none of the rounding in a sum of terms
_RULE_NAMES = {
    "simple": phrase("simple"),
    "guarded-acceptance": phrase("guarded acceptance"),
    "guarded-rejection": phrase("guarded rejection"),
    "four-way": phrase("four-way"),
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Conformity(Record):
    """The `probability` that the measurand is within `tolerance`, and the `verdict` of the `rule` on the estimate.

    The verdict is "pass" or "fail", and under "four-way" also "conditional pass" or "conditional fail". Estimates
    within `acceptance` pass; an end with no limit is None, and so is the whole where the guard bands leave no room.
    The bands are `guard` times U wide, or set by `risk`. `tur`, the test uncertainty ratio, is the span of the
    tolerance over 2U; it is None for one limit, and for an exact value.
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
    tur: float | None = None
    guard: float | None = None
    risk: float | None = None
    _dms: bool = False  # whether the limits were written in degrees, minutes and seconds

    def _findings(self) -> list[Part]:
        acceptance = self._span(self.acceptance, self._rounded) if self.acceptance else phrase("none")
        lines = [
            (phrase("Tolerance"), self._span(self.tolerance, self._as_given)),
            (phrase("Decision rule"), rule_of(self)),
            (phrase("Acceptance"), acceptance),
            (phrase("Probability of conformance"), self._chance()),
            (phrase("Verdict"), term(self.verdict)),
        ]
        if self.tur is not None:
            lines.insert(1, (phrase("Test uncertainty ratio"), amount(ratio_text(self.tur), None)))
        return [facts(lines)]

    def _span(self, limits: Limits, written: Callable[[float], str]) -> Phrase:
        low, high = (None if limit is None else written(limit) for limit in limits)
        if low and high:
            return phrase("{low} to {high}", low=low, high=high)
        return phrase("at least {low}", low=low) if low else phrase("at most {high}", high=high)

    def _as_given(self, limit: float) -> str:
        if self._dms:
            return Numeral(as_dms(limit))
        return amount(figure(limit, _LIMIT_DIGITS), self.unit)

    def _rounded(self, limit: float) -> str:
        """An acceptance limit to one place beyond u, or in full if that is shorter."""
        if self._dms:
            rounded = Writer(Style(3, form="dms"), Stated(self.value, self.u, self.unit)).estimate(limit)
        else:
            rounded = amount(Style(3).estimate(limit, self.u), self.unit)
        exact = self._as_given(limit) if self._dms else amount(figure(limit, 17), self.unit)
        return min(exact, rounded, key=len)

    def _chance(self) -> Phrase:
        if self.probability > _NEARLY_CERTAIN and self.u:
            return phrase("above {percent:.2f} %", percent=100 * _NEARLY_CERTAIN)
        return amount(f"{100 * self.probability:.2f}", "%")


def ratio_text(tur: float) -> str:
    """Rounded down, so that 3.96 does not pass for the 4 that a customer asks for."""
    if tur > _LARGEST_IN_TENTHS:
        return f"{tur:.1e}"
    tenths = math.floor(round(10 * tur, 9))  # rounded first, since floats may make 3.9999999999999996 of a 4
    return f"{tenths / 10:.1f}"


def rule_of(judged: Conformity) -> Phrase:
    """The decision rule with its guard band."""
    name = _RULE_NAMES[judged.rule]
    if judged.risk is not None:
        return phrase("{rule}, guard band for a risk of {percent:.8g} %", rule=name, percent=100 * judged.risk)
    if judged.guard is None:
        return name
    if judged.guard == 1:
        return phrase("{rule}, guard band of U", rule=name)
    return phrase("{rule}, guard band of {guard:g} U", rule=name, guard=judged.guard)


def conformity(
    result: object,
    *,
    lower: object = None,
    upper: object = None,
    tolerance: object = None,
    nominal: object = None,
    reading: object = None,
    rule: str | None = None,
    guard: float | None = None,
    risk: float | None = None,
) -> Conformity:
    """Judge a quantity or a simulation against one or two tolerance limits.

    In place of the limits, `tolerance` is a half-width, a pair of deviations, or text such as "0.05 % + 2 mV", about
    the `nominal` value or else about zero. A percentage is of the `reading`, which by default is the nominal value,
    or the reference value in the budget of an error.

    The `rule` is "simple", "guarded-acceptance", "guarded-rejection" or "four-way". Guard bands are `guard` times U
    wide, or else so wide that a decision at their edge is wrong with the probability `risk`; by default they are U.
    Without a rule, either of these two means guarded acceptance.
    """
    measured = as_measured(result)
    rule, guard, risk = _decision_rule(rule, guard, risk)
    limits, doubts = _limits(measured, lower, upper, tolerance, nominal, reading)
    judge = Judge(measured, on_own_turn(measured, limits))
    U = expanded_uncertainty_of(measured)
    inner, outer = _guarded(judge, U, guard, risk)
    passing = outer if rule == "guarded-rejection" else inner
    if passing is None:
        doubts.append(NOTHING_PASSES.notice())
    issue(doubts)
    span = judge.tolerance[1] - judge.tolerance[0]
    return Conformity(
        verdict=_verdict(judge, passing, outer, rule),
        probability=judge.chance(measured.value) if measured.u else float(judge.is_within(judge.tolerance)),
        rule=rule,
        value=measured.value,
        u=measured.u,
        unit=measured.unit,
        tolerance=stated(limits),
        acceptance=None if passing is None else stated(arc(*passing, range_of(measured))),
        notices=(*doubts, *measured.notices),
        tur=span / (2 * U) if U and math.isfinite(span / U) else None,
        guard=guard,
        risk=risk,
        _dms=is_written_in_dms([lower, upper, tolerance, nominal]) and is_degrees(measured.unit),
    )


def _decision_rule(rule: str | None, guard: object, risk: object) -> tuple[str, float | None, float | None]:
    """The rule, and for a guarded one either its guard or its risk."""
    banded = guard is not None or risk is not None
    if rule is None:
        rule = "guarded-acceptance" if banded else "simple"
    check_choice("rule", rule, RULES)
    if (guard is not None and risk is not None) or (banded and rule == "simple"):
        raise InputError("give guard or risk, not both, and neither with the simple rule")
    if rule == "simple":
        return rule, None, None
    if risk is not None:
        return rule, None, probability("risk", risk)
    return rule, not_negative("guard", 1.0 if guard is None else guard), None


def _limits(
    result: Measured, lower: object, upper: object, tolerance: object, nominal: object, reading: object
) -> tuple[Ends, list[Notice]]:
    if tolerance is None:
        if nominal is not None or reading is not None:
            raise InputError("nominal and reading go with a tolerance, and not with lower or upper")
        return read_limits(lower, upper, result)
    if lower is not None or upper is not None:
        raise InputError("give a tolerance, or lower and upper, not both")
    return read_tolerance(tolerance, result, nominal, reading)


def _guarded(judge: Judge, U: float, guard: float | None, risk: float | None) -> tuple[Ends | None, Ends | None]:
    """The tolerance narrowed by the guard bands, and widened by them."""
    if risk is not None:
        return judge.where_chance_is(1 - risk), judge.where_chance_is(risk)
    band = (guard or 0.0) * U
    return judge.narrowed(band), judge.narrowed(-band)


def _verdict(judge: Judge, passing: Ends | None, outer: Ends | None, rule: str) -> str:
    if judge.is_within(passing):
        return "pass"
    if rule != "four-way":
        return "fail"
    if judge.is_within(judge.tolerance):
        return "conditional pass"
    return "conditional fail" if judge.is_within(outer) else "fail"
