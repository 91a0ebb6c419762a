"""The periods of arithmetic on directions. A model is told its periods, but an operator can only infer them.

A sum of whole multiples of directions is a direction, whatever plain angles are added to it. Where the multiples add
up to zero it is a difference, which goes the short way round.
"""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from gumsym.graph import operations as op
from gumsym.graph.expression import Outline
from gumsym.quantities.parts import turn_of
from gumsym.quantities.quantity import Quantity
from gumsym.turns import Turn
from gumsym.units import convert, full_turn


class _Periodic(NamedTuple):
    unit: str | None
    turn: Turn
    net: int = 1  # the sum of the multiples

    @property
    def period(self) -> float:
        return self.turn[1] - self.turn[0]

    @property
    def range(self) -> Turn:
        return self.turn if self.net else (-self.period / 2, self.period / 2)

    def in_unit(self, unit: str | None) -> "_Periodic | None":
        if unit == self.unit:
            return self
        if not (full_turn(unit) and full_turn(self.unit)):
            return None
        low, high = (float(convert(end, self.unit, unit)) for end in self.turn)
        return _Periodic(unit, (low, high), self.net)


_PHASE = _Periodic("rad", (-math.pi, math.pi))


def with_periods(steps: Outline, leaves: Sequence[object]) -> Outline:
    """The outline, with a period on its result and on each difference that goes on into something else."""
    for leaf in leaves:
        if not isinstance(leaf, Quantity) or turn_of(leaf):
            return _rewritten(steps, tuple(map(_of_leaf, leaves)))
    return steps


def _of_leaf(leaf: object) -> _Periodic | None:
    if not isinstance(leaf, Quantity):
        return None
    turn = turn_of(leaf)
    return _Periodic(leaf.unit, turn) if turn else None


def _rewritten(steps: Outline, leaves: tuple[_Periodic | None, ...]) -> Outline:
    remaining = iter(leaves)
    directions: list[_Periodic | None] = []
    places: list[int] = []  # of each old step among the new
    new: list[Any] = []

    def wrapped(place: int, direction: _Periodic) -> int:
        new.append((op.reported_in(direction.unit or "", direction.range), places[place]))
        return len(new) - 1

    def as_operand(place: int) -> int:
        """A sum stays as it is: half of a wrapped one may be half a turn off, which no check could see."""
        direction = directions[place]
        return wrapped(place, direction) if direction and not direction.net else places[place]

    for step in steps:
        if not isinstance(step, tuple):
            directions.append(next(remaining) if step is None else None)
            new.append(step)
        else:
            operation, *operands = step
            direction = _of_step(operation, [directions[at] for at in operands], [steps[at] for at in operands])
            directions.append(direction)
            ignores_the_cut = direction or (operation and operation.units is op.UnitRule.TAKES_ANGLE)
            moved = [places[at] if ignores_the_cut else as_operand(at) for at in operands]
            new.append((operation, *moved))
        places.append(len(new) - 1)

    result = directions[-1]
    if result and not _is_a_phase(steps):
        last = new[-1]
        if isinstance(last[0], op.Reported):  # it is the output itself, and not an equation before it
            new[-1] = (op.reported_in(result.unit or "", result.range), *last[1:])
        else:
            wrapped(len(steps) - 1, result)
    return tuple(new)


def _is_a_phase(steps: Outline) -> bool:
    """A model gives such a result a range of its own, which holds +π and not -π."""
    last = steps[-1]
    if isinstance(last[0], op.Reported):
        last = steps[last[1]]
    return isinstance(last, tuple) and last[0] is op.ARG


def _of_step(
    operation: op.Operation | None, operands: Sequence[_Periodic | None], written: Sequence[object]
) -> _Periodic | None:
    if operation is op.ARG:
        return _PHASE
    first = next(filter(None, operands), None)
    if operation is None or first is None:
        return first
    if isinstance(operation, op.Reported):
        return first.in_unit(operation.unit)
    if operation.units is op.UnitRule.NEGATION:
        return first._replace(net=-first.net)
    if operation is op.ADD or operation is op.SUBTRACT:
        return _of_sum(first, operands, 1 if operation is op.ADD else -1)
    multiple = next((int(n) for n in written if isinstance(n, int | float) and n == int(n)), None)
    # Twice a difference is a size, and twice an axis a direction: both may pass the end of the range.
    is_whole_circle = math.isclose(first.period, full_turn(first.unit) or first.period)
    if operation is op.MULTIPLY and multiple and first.net and is_whole_circle:
        return first._replace(net=first.net * multiple)
    return None


def _of_sum(first: _Periodic, operands: Sequence[_Periodic | None], sign: int) -> _Periodic | None:
    net = 0
    for operand, own_sign in zip(operands, (1, sign)):
        if operand:
            alike = operand.in_unit(first.unit)
            if alike is None or not math.isclose(alike.period, first.period):
                return None
            net += own_sign * alike.net
    # In (b - a) + c the range is that of c.
    host = next((operand for operand in operands if operand and operand.net), first)
    return host._replace(net=net)
