"""The figures of one point, drawn from its inputs and outcomes."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import asdict, replace

from gumsym.decisions.calibration.point_lines import PointLine
from gumsym.decisions.knowledge import Measured, coverage_factor_of, expanded_uncertainty_of, may_be_temperature
from gumsym.decisions.outcomes import Outcome
from gumsym.decisions.roles import Roles, enters_as_it_is
from gumsym.errors import UnitError, check_choice, within
from gumsym.phrases import as_shown
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.differences import scale_of
from gumsym.quantities.parts import in_dms, loadings_of
from gumsym.quantities.quantity import Quantity
from gumsym.turns import shortest
from gumsym.units import convert, is_offset_temperature

_OF_A_VERDICT = ("tolerance", "acceptance", "verdict", "tur", "probability")
_NOT_IN_A_ROW = ("label", "interval", "U_of_readings", "dms")
_FEW_DOF = 4  # up to which a t law has no fourth moment, so that the standard deviation of its trials never settles


def line_of(
    label: Hashable, inputs: Mapping[str, Quantity], outcomes: Mapping[str, Outcome], output: str, roles: Roles
) -> PointLine:
    """The indication is stated in the unit of the reference value."""
    outcome = outcomes[output]
    result = outcome.result
    readings = [value_named(name, inputs, outcomes) if name else None for name in (roles.reference, roles.indication)]
    unit = _unit_of_readings([given for given in readings if given is not None])
    with within(f"point '{label}'"):
        reference, indication = (None if x is None else convert(x.value, x.unit, unit) for x in readings)
    U = expanded_uncertainty_of(result)
    dms = _was_written_in_dms(inputs, outcome)
    line = PointLine(
        label=as_shown(label),
        reference=reference,
        indication=indication,
        reading_unit=unit,
        U_of_readings=_U_in_readings(U, outcome, (roles.indication, roles.reference), unit),
        value=result.value,
        U=U,
        k=_coverage_factor(outcome, U),
        p=result.p,
        unit=result.unit,
        interval=result.interval,
        dms=dms,
    )
    if outcome.conformity is not None:
        line = replace(line, **{name: getattr(outcome.conformity, name) for name in _OF_A_VERDICT})
    return _on_the_nearest_turn(line, result.period) if result.period else line


def _unit_of_readings(readings: Sequence[Measured]) -> str | None:
    """That of the first. A reference such as t - d is in Δ°C, but beside a temperature it is a corrected one."""
    if not readings:
        return None
    are_temperatures = all(may_be_temperature(each) or is_offset_temperature(each.unit) for each in readings)
    return scale_of(readings[0].unit) if are_temperatures and may_be_temperature(readings[0]) else readings[0].unit


def _on_the_nearest_turn(line: PointLine, period: float) -> PointLine:
    """An angle stands beside its tolerance, and an error beside zero: it is -2″, and not 359°59′58″."""
    low, high = line.tolerance or (None, None)
    if low is not None and high is not None and low <= high:
        centre = (low + high) / 2
    elif line.reference is not None and line.indication is not None:
        centre = 0.0
    else:
        return line
    value = centre + float(shortest(line.value - centre, period))
    start, end = line.interval
    below, above = (line.value - start) % period, (end - line.value) % period
    return replace(line, value=value, interval=(value - below, value + above))


def _was_written_in_dms(inputs: Mapping[str, Quantity], outcome: Outcome) -> bool:
    return any(map(in_dms, inputs.values())) or bool(outcome.conformity and outcome.conformity._dms)


def _coverage_factor(outcome: Outcome, U: float) -> float:
    """U over the u that is stated with it. Where the trials give no steady u, that is the budget's."""
    budget = outcome.budget
    if budget is None or budget is outcome.result or not budget.u:
        return coverage_factor_of(outcome.result)
    has_long_tails = any(source.dof <= _FEW_DOF for source in loadings_of(budget))
    return U / budget.u if has_long_tails else coverage_factor_of(outcome.result)


def value_named(name: str, inputs: Mapping[str, Quantity], outcomes: Mapping[str, Outcome]) -> Quantity | Simulation:
    """An input or an output at one point."""
    check_choice("the name", name, [*inputs, *outcomes])
    return outcomes[name].result if name in outcomes else inputs[name]


def _U_in_readings(U: float, outcome: Outcome, names: Iterable[str | None], unit: str | None) -> float | None:
    """The change in a reading that moves the result by U. None if U cannot be put in the readings' `unit`.

    Where the result is a mere difference of the readings, that is U itself. For any other, such as a relative error,
    U is divided by the slope of the first of the `names` that has one.
    """
    result, budget = outcome.result, outcome.budget
    slopes = {} if budget is None else budget.sensitivities
    name = next((name for name in names if name and slopes.get(name)), None)
    if budget is not None and name:
        own_unit = budget.inputs[name].unit
        if not enters_as_it_is(slopes[name], own_unit, result.unit):
            return float(convert(U / abs(slopes[name]), own_unit, unit, difference=True))
    if bool(unit) != bool(result.unit):
        return None
    try:
        return float(convert(U, result.unit, unit, difference=True))
    except UnitError:
        return None


def row_of(line: PointLine, outcome: Outcome) -> dict[str, object]:
    """The figures of a point, by their columns in a DataFrame."""
    row = {key: figure for key, figure in asdict(line).items() if key not in _NOT_IN_A_ROW}
    row |= {"u": outcome.result.u, "dof": getattr(outcome.result, "dof", None)}
    row["lower"], row["upper"] = row.pop("tolerance") or (None, None)
    row["accept_lower"], row["accept_upper"] = row.pop("acceptance") or (None, None)
    found = outcome.detection
    if found:
        row |= {"threshold": found.threshold, "detection_limit": found.limit, "detected": found.detected}
    return row
