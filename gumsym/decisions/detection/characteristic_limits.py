"""The characteristic limits of ISO 11929-1: decision threshold, detection limit and limits of the coverage interval."""

from collections.abc import Mapping
from typing import Any

from scipy import special

from gumsym.arguments import key_name, probability
from gumsym.decisions.detection.assumed_values import FAR_ABOVE, AssumedValue, AssumedValues
from gumsym.decisions.detection.best_estimate import best_estimate
from gumsym.decisions.detection.false_detections import rate_notices
from gumsym.decisions.detection.gross_input import gross_input, names_in_formula
from gumsym.decisions.named_inputs import check_is_used
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, figure, percent
from gumsym.display.tables import facts
from gumsym.errors import EvaluationError, InputError
from gumsym.modelling.parts import output_of
from gumsym.notices import Notice, held_back, issue
from gumsym.notices.evaluations import OUT_OF_REACH, RELATIVE_U_TOO_LARGE
from gumsym.phrases import amount, listing, phrase, separated
from gumsym.propagation.binding import quantities_of
from gumsym.propagation.derived import derive
from gumsym.propagation.problems import posed
from gumsym.propagation.stale_results import stale_results
from gumsym.quantities.percentages import is_level
from gumsym.quantities.quantity import Quantity
from gumsym.records import record

_VANISHED = 1e-12  # of the u of the result: what rounding leaves of a u that is 0 for a blank
_EXPLODED = 1e4  # times the u of the result: what the search for a blank makes of an infinite slope, as of a root
_LIMIT_DIGITS = 3


@record
class DetectionLimits(Record):
    """The effect is `detected` if the primary result, `quantity`, exceeds the decision `threshold`.

    The detection `limit` is the least true value that would be detected with the probability 1 - `beta`. Where there
    is none, a notice says why. `value`, `u` and the intervals allow for a measurand that cannot be negative; being
    biased upwards, they are not for averaging, and a later budget takes `quantity`.
    """

    name: str
    detected: bool
    threshold: float
    limit: float | None
    value: float
    u: float
    interval: tuple[float, float]
    shortest_interval: tuple[float, float]
    unit: str | None
    quantity: Quantity
    gross: str
    alpha: float
    beta: float
    p: float
    notices: tuple[Notice, ...]
    _fixed_u: bool  # whether the gross input had the same u at every value

    @property
    def decision(self) -> str:
        return phrase("detected") if self.detected else phrase("not detected")

    def statement(self) -> str:
        """The decision, with the best estimate if the effect is there, and else with the limits."""
        if self.detected:
            return phrase("{name}: detected, {estimate}", name=self.name, estimate=self._estimate())
        limits = [phrase("decision threshold {threshold}", threshold=self._amount(self.threshold))]
        if self.limit is not None:
            limits.append(phrase("detection limit {limit}", limit=self._amount(self.limit)))
        return phrase("{name}: not detected, {limits}", name=self.name, limits=separated(limits))

    def _amount(self, limit: float) -> str:
        return amount(Style(_LIMIT_DIGITS).uncertainty(limit), self.unit)

    def _estimate(self) -> str:
        return Style(form="concise").state(self.value, self.u, self.unit)

    def _cells(self) -> list[str]:
        """The standard states the best estimate only for an effect that was recognised."""
        limit = phrase("none") if self.limit is None else self._amount(self.limit)
        return [self._amount(self.threshold), limit, self.decision, self._estimate() if self.detected else ""]

    def _findings(self) -> list[Part]:
        threshold, limit, decision, estimate = self._cells()
        lines: list[tuple[str, str]] = [
            (phrase("Primary result for {name}", name=self.name), self.quantity.statement()),
            (phrase("Decision threshold, α = {alpha}", alpha=percent(self.alpha)), threshold),
            (phrase("Detection limit, β = {beta}", beta=percent(self.beta)), limit),
            (phrase("Decision"), decision),
        ]
        if estimate:
            interval = Style().interval(self.interval, self.u, self.unit)
            lines.append((phrase("Best estimate"), estimate))
            lines.append((phrase("Coverage interval, p = {p}", p=percent(self.p)), interval))
        assumed = phrase("The u of '{name}' is taken to be the same at every value.", name=self.gross)
        return [facts(lines), assumed] if self._fixed_u else [facts(lines)]


def detection_limits(
    model: object,
    inputs: Mapping[Any, Any],
    gross: object,
    *,
    u: object = None,
    output: object = None,
    alpha: float = 0.05,
    beta: float = 0.05,
    p: float = 0.95,
) -> DetectionLimits:
    """Whether an effect is there, and how small a one could be found (ISO 11929-1).

    `gross` names the input that the effect changes. Its u at other values follows from `counts` or a relative width,
    or from `u`: an expression such as "sqrt(rg/120)", or a function of its value. Otherwise it stays as it is.
    `alpha` is the probability of detecting a blank, and `beta` that of missing a true value at the detection limit.
    """
    alpha, beta, p = _error_rate("alpha", alpha), _error_rate("beta", beta), probability("p", p)
    assumed = _assumed_values(model, inputs, key_name(gross), u, output)
    moved = assumed.gross
    measured = derive(assumed.model, {**assumed.inputs, moved.name: moved.as_measured()}, output=assumed.output)
    if measured.period:
        raise InputError(f"'{assumed.output}' is periodic, and limits are for a measurand that cannot be negative")
    if is_level(measured.unit):
        raise InputError(f"'{assumed.output}' is in {measured.unit}, where 0 is no absence; give it a linear unit")
    blank = assumed.blank()
    _check_blank(assumed, blank, measured)

    threshold = -float(special.ndtri(alpha)) * blank.u
    k_beta = -float(special.ndtri(beta))
    highest, is_limit = assumed.rising_to(blank, threshold, k_beta)
    doubts = [*moved.notices(), *rate_notices(blank, moved, alpha), *_blank_notices(assumed, blank, measured)]
    doubts += stale_results(assumed.inputs, [moved.name])
    if not is_limit:
        doubts.append(_why_no_limit(assumed, blank, highest, k_beta))
    issue(doubts)
    best = best_estimate(measured.value, measured.u, p)
    return DetectionLimits(
        name=assumed.output,
        # A count of 0 stands as 1, which alone could exceed the threshold of a low background.
        detected=measured.value > threshold and not moved.counted_nothing,
        threshold=threshold,
        limit=highest.value if is_limit else None,
        value=best.value,
        u=best.u,
        interval=best.interval,
        shortest_interval=best.shortest_interval,
        unit=measured.unit,
        quantity=measured,
        gross=moved.name,
        alpha=alpha,
        beta=beta,
        p=p,
        notices=(*doubts, *measured.notices),
        _fixed_u=moved.has_fixed_u,
    )


def _error_rate(field: str, given: object) -> float:
    rate = probability(field, given)
    if rate >= 0.5:
        raise InputError(f"{field} is the probability of a wrong decision, such as 0.05, got {rate:g}")
    return rate


def _assumed_values(model: object, inputs: Mapping[Any, Any], gross: str, u: object, output: object) -> AssumedValues:
    scalar_model, scalar_inputs = posed(model, inputs)
    quantities = quantities_of(scalar_inputs)
    name = output_of(scalar_model, output)
    check_is_used(scalar_model, name, gross, quantities, "the gross input ")
    moved = gross_input(gross, quantities, u)
    only_for_u = set(names_in_formula(u, quantities)) - set(scalar_model.inputs)
    of_model = {key: quantity for key, quantity in quantities.items() if key not in only_for_u}
    return AssumedValues(scalar_model, of_model, name, moved)


def _check_blank(assumed: AssumedValues, blank: AssumedValue, measured: Quantity) -> None:
    output, gross = assumed.output, assumed.gross
    if gross.per_event and blank.x < 0:
        raise EvaluationError(
            f"'{output}' is 0 only where the count '{gross.name}' is negative, at {blank.x:.3g}; "
            "check the sign of the background"
        )
    if _EXPLODED * measured.u < blank.u and measured.u:
        raise EvaluationError(f"the slope of '{output}' has no bound where it is 0, so it has no decision threshold")
    if not measured.u or blank.u <= _VANISHED * measured.u:
        raise EvaluationError(
            f"'{output}' has no uncertainty where it is 0, so it has no decision threshold; "
            f"add the blank to the model, or the noise of '{gross.name}' to its u"
        )


def _blank_notices(assumed: AssumedValues, blank: AssumedValue, measured: Quantity) -> list[Notice]:
    """The threshold rests on first order at the blank, so that is checked too."""
    with held_back() as found:
        derive(assumed.model, assumed.inputs_at(blank.x), output=assumed.output)
    said = {notice.code for notice in measured.notices}
    return [notice for notice in found if notice.code not in said]


def _why_no_limit(assumed: AssumedValues, blank: AssumedValue, highest: AssumedValue, k: float) -> Notice:
    output = assumed.output
    if highest.value > FAR_ABOVE * blank.u:
        names = highest.first.leading()
        relative = 100 * highest.u / highest.value
        return RELATIVE_U_TOO_LARGE.notice(names, output=output, relative=relative, most=100 / k, names=listing(names))
    reached = amount(figure(highest.value, _LIMIT_DIGITS), highest.first.plan.program.measure.unit)
    return OUT_OF_REACH.notice(name=assumed.gross.name, output=output, highest=reached, power=100 * special.ndtr(k))
