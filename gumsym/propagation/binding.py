"""Inputs matched to a model. What depends only on their names and units is worked out once."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any, TypeVar

from gumsym.arguments import by_name, key_name
from gumsym.errors import InputError, brief, nearest
from gumsym.modelling.dimensions.terms import Measure
from gumsym.modelling.linearisation import Linearisation
from gumsym.modelling.model import Model, Stage
from gumsym.modelling.program import Program
from gumsym.notices import Notice, code_of, issue
from gumsym.phrases import listing
from gumsym.quantities.quantity import Quantity, named_quantity
from gumsym.turns import Turn, period_of
from gumsym.units import Reading

T = TypeVar("T")
_measure = lru_cache(maxsize=256)(Measure)
_NOTICES = attrgetter("notices")
_CONSTANTS = {"π": " (the constant is written pi)", "e": " (the exponential is written exp(x))"}


@dataclass(frozen=True, eq=False)
class Plan:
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

    @cached_property
    def linear(self) -> Linearisation:
        return Linearisation(self.program, self.uncertain)

    def linear_at(self, quantities: Sequence[Quantity]) -> Linearisation:
        """An exact zero or exponent counts as the number that it is: sqrt(g*h) has the slope 0 in g if h is 0."""
        program, linear = self.program, self.linear
        zeros = {node for node, item in zip(program.variables, quantities) if not (item.u or item.value)}
        if program.residuals or not ((zeros and linear.hazards) or program.exponents):
            return linear
        numbers = program.fixed_nodes([item.value for item in quantities], zeros, linear.active)
        return self.stage.model._remembered(_specialised, self, tuple(numbers.items())) if numbers else linear


def _specialised(_: Model, plan: Plan, numbers: tuple[tuple[int, float], ...]) -> Linearisation:
    return Linearisation(plan.program.with_numbers(dict(numbers)), plan.uncertain)


def quantities_of(inputs: Mapping[Any, Any]) -> dict[str, Quantity]:
    return {name: named_quantity(name, item) for name, item in by_name(inputs).items()}


def bind(model: Model, inputs: Mapping[Any, Any], output: Any) -> tuple[Plan, Sequence[Quantity]]:
    """The plan for one output, and the quantities that it needs, in the caller's order."""
    try:
        items = [*inputs.values()]
        signature = tuple([(item.unit, item._reading, bool(item._loadings and item.u), item._turn) for item in items])
    except (AttributeError, TypeError):  # numbers among them, or no mapping at all
        return bind(model, quantities_of(inputs), output)
    plan = model._remembered(_plan, output if output is None else key_name(output), tuple(inputs), signature)
    return plan, items if plan.positions is None else [items[position] for position in plan.positions]


def _plan(
    model: Model,
    asked: str | None,
    keys: tuple[Hashable, ...],
    signature: tuple[tuple[str | None, Reading, bool, Turn | None], ...],
) -> Plan:
    output = model._output(asked)
    given = by_name(dict(zip(keys, range(len(keys)))))
    known, needed = set(model.inputs), model._inputs_of(output)
    unused = [name for name in given if name not in known]
    if defined := [name for name in unused if name in model.outputs]:
        raise InputError(f"{listing(defined)} cannot be given as an input: the model defines it")
    if missing := [name for name in needed if name not in given]:
        hint = nearest(missing[0], unused) or _CONSTANTS.get(missing[0], "")
        raise InputError(
            f"no input is given for {listing(missing)}{hint}; add a quantity, or a plain number for an exact constant"
        )
    positions = sorted(given[name] for name in needed)
    names = list(given)
    stage = Stage(
        model, output, tuple(names[i] for i in positions), tuple(_measure(*signature[i][:2]) for i in positions)
    )
    notices = stage.program.notices
    if unused:
        hint = "the model's pi is always the constant" if "pi" in unused else "a term may have been forgotten"
        message = f"No equation uses {listing(unused)}: {hint}. Add it to the model or leave it out of the inputs."
        notices += (Notice("unused-input", message, tuple(unused)),)
    return Plan(
        stage,
        stage.program,
        None if len(positions) == len(names) else tuple(positions),
        tuple(place for place, i in enumerate(positions) if signature[i][2]),
        tuple(place for place, i in enumerate(positions) if signature[i][3]),
        model.periods.get(output),
        notices,
    )


def input_notices(plan: Plan, quantities: Sequence[Quantity]) -> list[Notice]:
    """The doubts that need no evaluation, and have not been issued before."""
    if not plan.program.conditional:
        return list(plan.notices)
    return [*plan.notices, *plan.program.notices_at([item.value for item in quantities])]


def inherited(quantities: Sequence[Quantity]) -> list[Notice]:
    """The doubts about the inputs, which are doubts about the result."""
    if not any(map(_NOTICES, quantities)):
        return []
    return list(dict.fromkeys(n for item in quantities for n in item.notices if code_of(n).in_chains))


def output_names(model: Model, output: Any) -> list[str]:
    if not isinstance(output, list | tuple):
        return [model._output(output)]
    if not output:
        raise InputError(f"output must name at least one of {listing(model.outputs)}, got {brief(output)}")
    return list(dict.fromkeys(model._output(name) for name in output))


def for_each_output(
    model: Model, output: Any, evaluate: Callable[[str], tuple[T, Sequence[Notice]]]
) -> T | dict[str, T]:
    """One result, or a dict of them for a list of outputs; each new notice is issued once."""
    results = {name: evaluate(name) for name in output_names(model, output)}
    issue(dict.fromkeys(notice for _, notices in results.values() for notice in notices))
    found = {name: result for name, (result, _) in results.items()}
    return found if isinstance(output, list | tuple) else next(iter(found.values()))
