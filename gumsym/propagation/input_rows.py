"""Which rows the inputs of a budget get: one for each effect, and one for a complex input or a group."""

import math
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise

from gumsym.graph.complex_nodes import complex_name, part_names
from gumsym.phrases import phrase, term
from gumsym.propagation.rows import PartsRow, Row, RowContext
from gumsym.quantities.combination import combine
from gumsym.quantities.making import with_figures
from gumsym.quantities.parts import effects_of, factory_of, loadings_of, shape_of
from gumsym.quantities.quantity import Quantity


def rows_of_inputs(
    context: RowContext, inputs: Sequence[Quantity], slopes: Sequence[float], contributions: Sequence[float]
) -> list[Row]:
    """The `slopes` and the `contributions` are those of the uncertain inputs."""
    rows: list[Row] = []
    pairs = _complex_pairs(context.stage.names)
    remaining = zip(context.stage.names, inputs)
    place = 0  # among the uncertain inputs
    for name, item in remaining:
        if name in pairs:
            _, imag = next(remaining)
            after = place + bool(item.u)
            own = slopes[place] if item.u else 0.0, slopes[after] if imag.u else 0.0
            place = after + bool(imag.u)
            if item.u or imag.u:
                rows.append(PartsRow(context, pairs[name], (item, imag), own))
        elif item.u:
            if effects_of(item):
                rows += _rows_of_effects(context, name, item, slopes[place], contributions[place])
            else:
                rows.append(Row(context, name, slopes[place], contributions[place], item))
            place += 1
    return rows


@lru_cache(maxsize=64)
def _complex_pairs(names: tuple[str, ...]) -> dict[str, str]:
    """The name of each complex input, by that of its real part, which the imaginary one follows."""
    return {pair[0]: complex_name(pair[0]) for pair in pairwise(names) if pair == part_names(complex_name(pair[0]))}


def _rows_of_effects(context: RowContext, name: str, item: Quantity, slope: float, contribution: float) -> list[Row]:
    """A row for each of the input's effects that is uncertain."""
    effects = effects_of(item)
    return [
        Row(context, name, slope, contribution * (effect.u / item.u), effect, part)
        for effect, part in zip(effects, effect_names(effects))
        if effect.u
    ]


def grouped(context: RowContext, rows: Sequence[Row], groups: Mapping[str, Collection[str]]) -> list[Row]:
    """The rows, with those of each group of inputs as one, in the place of its first."""
    group_of = {complex_name(member): name for name, members in groups.items() for member in members}
    gathered: dict[str | int, list[Row]] = {}
    for place, row in enumerate(rows):
        gathered.setdefault(group_of.get(row.name, place), []).append(row)
    return [_joint_row(context, key, own) if isinstance(key, str) else own[0] for key, own in gathered.items()]


def _joint_row(context: RowContext, name: str, members: Sequence[Row]) -> Row:
    """A group has no one value or slope. It is shown as the error that it causes in the output."""
    parts = [loadings_of(row._effect) if row._effect else {} for row in members]
    total = combine([row.contribution for row in members], parts)
    error = with_figures(Quantity(value=0.0, unit=context.unit), math.nan, total)
    return Row(context, name, 1.0, total.u, error)


def effect_names(effects: Sequence[Quantity]) -> list[str | None]:
    """What each effect of an input is called for want of a label: its kind, numbered where that recurs.

    The host, which comes first, goes by the name of the input alone.
    """
    kinds = Counter(_kind_of(effect) for effect in effects[1:] if not effect.label)
    seen: Counter[str] = Counter()
    names: list[str | None] = [None]
    for place, effect in enumerate(effects[1:], 1):
        kind = _kind_of(effect)
        if not kind or effect.label:
            names.append(phrase("effect {number}", number=place))
        elif kinds[kind] == 1:
            names.append(term(kind))
        else:
            seen[kind] += 1
            names.append(phrase("{kind} {number}", kind=term(kind), number=seen[kind]))
    return names


def _kind_of(effect: Quantity) -> str | None:
    """Its factory, or where that is not recorded, its distribution."""
    shape = shape_of(effect)
    return factory_of(effect) or (shape.name if shape else None)
