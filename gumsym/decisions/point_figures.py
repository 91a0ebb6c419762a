"""The figures of one point, drawn from its inputs and outcomes."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import asdict, replace

from gumsym.decisions.knowledge import coverage_factor_of
from gumsym.decisions.outcomes import Outcome
from gumsym.decisions.places import within
from gumsym.decisions.point_lines import PointLine
from gumsym.decisions.roles import Roles, enters_as_it_is
from gumsym.errors import UnitError, check_choice
from gumsym.phrases import as_shown
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert

_OF_A_VERDICT = ("tolerance", "acceptance", "verdict", "tur", "probability")


def line_of(
    label: Hashable, inputs: Mapping[str, Quantity], outcomes: Mapping[str, Outcome], output: str, roles: Roles
) -> PointLine:
    """The indication is stated in the unit of the reference value."""
    outcome = outcomes[output]
    result = outcome.result
    readings = [value_named(name, inputs, outcomes) if name else None for name in (roles.reference, roles.indication)]
    unit = next((given.unit for given in readings if given is not None), None)
    with within(f"point '{label}'"):
        reference, indication = (None if x is None else convert(x.value, x.unit, unit) for x in readings)
    k = coverage_factor_of(result)
    line = PointLine(
        label=as_shown(label),
        reference=reference,
        indication=indication,
        reading_unit=unit,
        U_of_readings=_in_readings(k * result.u, outcome, roles, unit),
        value=result.value,
        U=k * result.u,
        k=k,
        p=result.p,
        unit=result.unit,
        interval=result.interval,
    )
    if outcome.conformity is None:
        return line
    return replace(line, **{name: getattr(outcome.conformity, name) for name in _OF_A_VERDICT})


def value_named(name: str, inputs: Mapping[str, Quantity], outcomes: Mapping[str, Outcome]) -> Quantity | Simulation:
    """An input or an output at one point."""
    check_choice("the name", name, [*inputs, *outcomes])
    return outcomes[name].result if name in outcomes else inputs[name]


def _in_readings(U: float, outcome: Outcome, names: Iterable[str | None], unit: str | None) -> float | None:
    """By the slope of a reading where the result is no mere difference of them, as a relative error is not."""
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
    row = {key: figure for key, figure in asdict(line).items() if key not in ("label", "interval", "U_of_readings")}
    row |= {"u": outcome.result.u, "dof": getattr(outcome.result, "dof", None)}
    row["lower"], row["upper"] = row.pop("tolerance") or (None, None)
    row["accept_lower"], row["accept_upper"] = row.pop("acceptance") or (None, None)
    return row
