"""Inputs matched to a model. What depends only on their names and units is worked out once."""

from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from gumsym.arguments import by_name, key_name
from gumsym.errors import InputError, nearest
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.linearisation import Linearisation
from gumsym.modelling.model import Model, Stage
from gumsym.modelling.parts import inputs_of, is_complex_output, output_of, remembered
from gumsym.modelling.program import Program
from gumsym.notices import Notice, code_of
from gumsym.notices.quantities import FORGOTTEN_TERM, INPUT_NAMED_PI
from gumsym.phrases import listing
from gumsym.propagation.zero_widths import relative_width, zero_width_notices
from gumsym.quantities.parts import Signature, signatures_of
from gumsym.quantities.quantity import Quantity, named_quantity
from gumsym.records import worked_out_once
from gumsym.turns import Turn, period_of
from gumsym.units import settled

_measure = lru_cache(maxsize=256)(Measure)  # a thousand inputs most often share a few units
_CONSTANTS = {"π": " (the constant is written pi)", "e": " (the exponential is written exp(x))"}


@dataclass(frozen=True, eq=False)
class Plan:
    """One output of a model, for inputs with given names and units."""

    stage: Stage
    program: Program
    positions: tuple[int, ...] | None  # of the inputs that the output needs, among those given; None for all
    uncertain: tuple[int, ...]  # among those needed
    angles: tuple[int, ...]  # likewise, those with a period
    turn: Turn | None
    notices: tuple[Notice, ...]

    @property
    def period(self) -> float | None:
        return period_of(self.turn)

    @worked_out_once
    def linear(self) -> Linearisation:
        return Linearisation(self.program, self.uncertain)

    def linear_at(self, quantities: Sequence[Quantity]) -> Linearisation:
        """An exact zero or exponent counts as the number that it is: sqrt(g*h) has the slope 0 in g if h is 0."""
        program, linear = self.program, self.linear
        if program.residuals or len(self.uncertain) == len(quantities):
            return linear
        zeros = {node for node, item in zip(program.variables, quantities) if not item.u and not item.value}
        zeros_matter = zeros and linear.hazards
        if not zeros_matter and not program.exponents:
            return linear
        numbers = program.fixed_nodes([item.value for item in quantities], zeros, linear.active)
        return remembered(self.stage.model, _specialised, self, tuple(numbers.items())) if numbers else linear


def _specialised(_: Model, plan: Plan, numbers: tuple[tuple[int, float], ...]) -> Linearisation:
    return Linearisation(plan.program.with_numbers(dict(numbers)), plan.uncertain)


def quantities_of(inputs: Mapping[Any, Any]) -> dict[str, Quantity]:
    """The user's inputs as quantities, by name."""
    return {name: named_quantity(name, item) for name, item in by_name(inputs).items()}


def bind(
    model: Model, inputs: Mapping[Any, Any], output: str | None, *, varied: Collection[str] = ()
) -> tuple[Plan, Sequence[Quantity]]:
    """The plan for one output, and the quantities that it needs, in the caller's order.

    The `varied` inputs will take other values, as in a sweep, so the plan does not go by their present ones.
    """
    if not isinstance(inputs, dict):
        inputs = by_name(inputs)
    keys, items = tuple(inputs), [*inputs.values()]
    signatures = signatures_of(items, {place for place, key in enumerate(keys) if key in varied} if varied else ())
    if signatures is None:
        quantities = {key: named_quantity(key_name(key), item) for key, item in inputs.items()}
        return bind(model, quantities, output, varied=varied)
    plan = remembered(model, _plan, output, keys, signatures)
    if plan.positions is None:
        return plan, items
    return plan, [items[position] for position in plan.positions]


def _plan(model: Model, asked: str | None, keys: tuple[Hashable, ...], signatures: tuple[Signature, ...]) -> Plan:
    output = output_of(model, asked)
    position_of: dict[str, int] = by_name({key: position for position, key in enumerate(keys)})
    known, needed = set(model.inputs), inputs_of(model, output)
    unused = [name for name in position_of if name not in known]
    missing = [name for name in needed if name not in position_of]
    if missing or unused:
        _check_inputs(model, missing, unused)

    names = tuple(sorted(needed, key=position_of.__getitem__))
    positions = tuple(position_of[name] for name in names)
    measures, uncertain, angles = [], [], []
    own = [signatures[position] for position in positions]
    readings = settled([signature[1] for signature in own])
    for place, ((unit, _, is_uncertain, turn), reading) in enumerate(zip(own, readings)):
        measures.append(_measure(unit, reading))
        if is_uncertain:
            uncertain.append(place)
        if turn:
            angles.append(place)
    stage = Stage(model, output, names, tuple(measures))
    program = stage.program
    return Plan(
        stage=stage,
        program=program,
        positions=None if len(positions) == len(keys) else positions,
        uncertain=tuple(uncertain),
        angles=tuple(angles),
        turn=model.periods.get(output),
        notices=(*program.notices, *_unused_notices(unused)),
    )


def _check_inputs(model: Model, missing: Sequence[str], unused: Sequence[str]) -> None:
    defined = [name for name in unused if name in model.outputs]
    defined += [name for name in unused if is_complex_output(model, name)]
    if defined:
        raise InputError(f"{listing(defined)} cannot be given as an input: the model defines it")
    if missing:
        hint = nearest(missing[0], unused) or _CONSTANTS.get(missing[0], "")
        raise InputError(
            f"no input is given for {listing(missing)}{hint}; add a quantity, or a plain number for an exact constant"
        )


def _unused_notices(unused: Sequence[str]) -> list[Notice]:
    if not unused:
        return []
    template = INPUT_NAMED_PI if "pi" in unused else FORGOTTEN_TERM
    return [template.notice(unused, names=listing(unused))]


def input_notices(plan: Plan, quantities: Sequence[Quantity], mere_figures: bool = False) -> list[Notice]:
    """The doubts that need no evaluation, and have not been issued before."""
    notices = list(plan.notices)
    if plan.program.conditional:
        notices += plan.program.notices_at([item.value for item in quantities])
    if not mere_figures and any(not item.value and relative_width(item) for item in quantities):
        notices += zero_width_notices(dict(zip(plan.stage.names, quantities)))
    return notices


def inherited(quantities: Sequence[Quantity]) -> list[Notice]:
    """The doubts about the inputs, which are doubts about the result."""
    notices: list[Notice] = []
    for item in quantities:
        if item.notices:
            notices += [notice for notice in item.notices if code_of(notice).in_chains]
    return list(dict.fromkeys(notices)) if notices else notices
