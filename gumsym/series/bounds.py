"""Random, systematic and total error bounds (GOST 8.207-76, sections 3 to 5)."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from gumsym.arguments import elements_if_column, not_negative, probability, whole
from gumsym.display.results import Part, Record
from gumsym.display.rounding import percent
from gumsym.display.tables import facts
from gumsym.errors import InputError, UnitError
from gumsym.inputs.notation import Notation
from gumsym.inputs.type_b import constant, rectangular
from gumsym.notices import Notice, issue
from gumsym.notices.readings import TOTAL_BELOW_RANDOM
from gumsym.phrases import phrase
from gumsym.quantities.convolution import Sum
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.distributions import RECTANGULAR
from gumsym.quantities.making import described
from gumsym.quantities.parts import effects_of, width_of
from gumsym.quantities.percentages import FRACTIONS, is_fraction
from gumsym.quantities.quantity import Quantity
from gumsym.turns import shortest
from gumsym.units import convert, split_unit

# The standard neglects the systematic part below the first ratio Θ/S, and the random part above the second (5.1).
_RANDOM_BELOW, _SYSTEMATIC_ABOVE = 0.8, 8
# Its factors k (4.3): the one at 0.99 holds for more than four terms.
_K_AT_95, _K_AT_99, _FEWEST_TERMS_AT_99 = 1.1, 1.4, 5
_RULES = {
    "random": phrase("Θ/S < 0.8, so Δ = ε"),
    "systematic": phrase("Θ/S > 8, so Δ = Θ"),
    "combined": "Δ = K·√(S² + S_Θ²)",
}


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
    notices: tuple[Notice, ...]
    _dms: bool

    def _findings(self) -> list[Part]:
        notation = Notation(self.unit, self._dms)
        systematic = notation.size(self.systematic, 3)
        if self.k is not None:
            systematic = phrase("{bound} (k = {k:.4g})", bound=systematic, k=self.k)
        total = phrase("{bound} ({rule})", bound=notation.size(self.total, 3), rule=_RULES[self.rule])
        lines = [
            (phrase("Probability P"), percent(self.p)),
            (phrase("Random bound ε"), notation.size(self.random, 3)),
            (phrase("Systematic bound Θ"), systematic),
            (phrase("Total bound Δ"), total),
        ]
        return [facts(lines)]


def error_bounds(sd_mean: object, n: int, systematic: object, *, p: float = 0.95) -> ErrorBounds:
    """The bounds of the error of a mean of `n` readings, given S = s/√n and the `systematic` bounds Θᵢ.

    k is 1.1 at P = 0.95, and 1.4 at P = 0.99 with more than four terms; else the exact quantile of their sum.
    """
    magnitude, unit = split_unit(sd_mean)
    effects = read_effects(systematic, unit)
    for effect in effects:
        if width_of(effect):
            raise InputError(f"the bound '{effect.label}' is relative, and there is no mean here; use analyse")
    limits = limits_in(constant(0, unit=unit).plus(*effects))
    dof = whole("n", n, 2) - 1
    found = bounds_of(not_negative("sd_mean", magnitude), dof, limits, probability("p", p), Notation(unit))
    issue(found.notices)
    return found


def read_effects(systematic: object, unit: str | None) -> list[Quantity]:
    """The systematic effects, each with a label, from one bound, a sequence of them or a mapping."""
    systematic = elements_if_column(systematic)
    given, common_unit = (systematic, None) if isinstance(systematic, str) else split_unit(systematic)
    if isinstance(given, Mapping):
        return [_effect(bound, str(label), unit, None) for label, bound in given.items()]
    several = isinstance(given, Iterable) and not isinstance(given, str) and getattr(given, "ndim", None) != 0
    effects = []
    for place, bound in enumerate(given if several else [given], 1):
        label = bound.label if isinstance(bound, Quantity) else None
        effects.append(_effect(bound, label or phrase("systematic {place}", place=place), unit, common_unit))
    return effects


def _effect(bound: object, label: str, unit: str | None, common_unit: str | None) -> Quantity:
    field = f"the bound '{label}'"
    if isinstance(bound, Quantity):
        if shortest(bound.value, bound.period):
            raise InputError(
                f"{field} has the value {bound.value:g}, but a systematic error is bounded about 0; "
                "correct the readings first, or add it to the result's quantity with plus()"
            )
        return described(bound, label=label)
    if isinstance(bound, str) and unit:  # as a data sheet has it, such as "0.05 % + 2 mV"
        return rectangular(0, bound, unit=unit, label=label)
    magnitude, own = split_unit(bound)
    own = own or common_unit
    size = not_negative(field, magnitude)
    if own in FRACTIONS and not (unit and is_fraction(unit)):
        return rectangular(0, relative=convert(size, own, "1"), label=label)
    if isinstance(bound, str) and own:
        raise UnitError(f"{field} is in {own}, but the readings have no unit; give them one")
    return rectangular(0, convert(size, own, unit, difference=True), label=label)


def limits_in(total: Quantity) -> list[float]:
    """The bounds Θᵢ of the effects that were added to a mean.

    The standard takes each effect as rectangular. One with no limits counts as the rectangular law of the same u.
    """
    return [effect.half_width or math.sqrt(3) * effect.u for effect in effects_of(total)[1:]]


def bounds_of(sd_mean: float, dof: float, limits: Iterable[float], p: float, notation: Notation) -> ErrorBounds:
    terms = [limit for limit in limits if limit]
    random = t_factor(p, dof) * sd_mean
    root = math.hypot(*terms)
    systematic = min(_factor([term / root for term in terms], p) * root, sum(terms)) if terms else 0.0
    if systematic < _RANDOM_BELOW * sd_mean or not systematic:
        rule, total = "random", random
    elif systematic > _SYSTEMATIC_ABOVE * sd_mean:
        rule, total = "systematic", systematic
    else:
        sd_systematic = root / math.sqrt(3)
        mixed_factor = (random + systematic) / (sd_mean + sd_systematic)
        rule, total = "combined", mixed_factor * math.hypot(sd_mean, sd_systematic)
    # One more error cannot narrow an interval. The standard's rules lose sight of a large t factor.
    notices = []
    if total < random:
        notices.append(TOTAL_BELOW_RANDOM.notice(total=notation.size(total, 3), random=notation.size(random, 3)))
    return ErrorBounds(
        random=random,
        systematic=systematic,
        total=total,
        rule=rule,
        k=systematic / root if terms else None,
        p=p,
        unit=notation.unit,
        notices=tuple(notices),
        _dms=notation.dms,
    )


def _factor(terms: list[float], p: float) -> float:
    """k for terms whose squares add up to 1."""
    if len(terms) == 1:
        return 1.0
    if p == 0.95:
        return _K_AT_95
    if p == 0.99 and len(terms) >= _FEWEST_TERMS_AT_99:
        return _K_AT_99
    return Sum([(term / math.sqrt(3), RECTANGULAR) for term in terms], (1 - p) / 2).quantile((1 + p) / 2)
