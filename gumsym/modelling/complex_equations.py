"""Complex equations as real ones. A complex input or output `z` becomes the two real ones `z.real` and `z.imag`."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeVar

from gumsym.errors import ModelError, UnitError
from gumsym.graph import operations as op
from gumsym.graph.complex_nodes import ComplexNode, part_names
from gumsym.graph.complex_parts import Splitter, Written
from gumsym.graph.nodes import Graph, Node
from gumsym.graph.to_text import term
from gumsym.modelling.equations import Equations
from gumsym.modelling.specification import Specification
from gumsym.turns import Turn
from gumsym.units import full_turn, is_known, parse

T = TypeVar("T")

# A turn holds its low end, and a phase its high one. Moved by this many spacings of floats, a turn holds π and not -π.
_SHIFT_OF_TURN = 8


def on_parts(old: Specification, complex_inputs: frozenset[str]) -> Specification:
    """The same on real scalars, given which of its inputs are complex."""
    equations, phases = _split_equations(old, complex_inputs)
    complex_names = complex_inputs | {name for name in old.equations.outputs if name not in equations.uses}
    _check_options(old, complex_names)
    _check_symbols(old.equations, complex_names)
    units = _by_part(old.units, complex_names)
    turns = dict(old.turns)
    for name in phases:
        period = full_turn(units.setdefault(name, "rad"))
        if period:
            turns[name] = _turn_of_phase(period)
    empirical = {output: _by_part(listed, complex_names) for output, listed in old.empirical.items()}
    return replace(old, equations=equations, units=units, turns=turns, empirical=_by_part(empirical, complex_names))


def _split_equations(specification: Specification, complex_inputs: frozenset[str]) -> tuple[Equations, list[str]]:
    """The real equations, and the outputs that are phases with no period of the user's."""
    old, graph = specification.equations, Graph()
    names: dict[str, Written] = {name: _variables(graph, name) for name in old.inputs if name in complex_inputs}
    for name in old.inputs:  # which keep their order, since it is that of the nodes
        names.setdefault(name, Node(graph, graph.add(name)))
    split = Splitter(old.graph, graph, names)
    definitions: dict[str, dict[str, int]] = {}
    phases = []
    for name in old.order:
        written = split(old.definitions[name])
        if isinstance(written, ComplexNode):
            parts = written.in_one_unit()
            definitions[name] = dict(zip(part_names(name), (parts.real.number, parts.imag.number)))
            names[name] = _variables(graph, name)
            continue
        definitions[name] = {name: written.number}
        if graph.heads[written.number] is op.PHASE and name not in specification.turns:
            phases.append(name)
            if name not in specification.units:  # its unit is ours, and must not start a unit check in the others
                names[name] = written
    equations = replace(
        old,
        graph=graph,
        definitions={part: node for name in old.definitions for part, node in definitions[name].items()},
        residuals=tuple(_real_residual(old, node, split(node)) for node in old.residuals),
        outputs=tuple(part for name in old.outputs for part in definitions.get(name, [name])),
        held={function: _held_parts(held, complex_inputs) for function, held in old.held.items()},
        typed=(),
        original=old.original or old,
    )
    return equations.check(), phases


def _variables(graph: Graph, name: str) -> ComplexNode:
    return ComplexNode.of(graph, *map(graph.add, part_names(name)))


def _real_residual(equations: Equations, node: int, written: Written) -> int:
    if isinstance(written, ComplexNode):
        raise ModelError(
            f"the implicit equation {term(equations.graph, node)} = 0 is complex; write the unknown as x + 1j*y, "
            "and solve re(...) = 0 and im(...) = 0 for x and y"
        )
    return written.number


def _held_parts(held: Mapping[str, object], complex_inputs: frozenset[str]) -> dict[str, object]:
    found: dict[str, object] = {}
    for name, item in held.items():
        if name in complex_inputs:
            found.update(zip(part_names(name), (getattr(item, part) for part in ("real", "imag"))))
        else:
            found[name] = item
    return found


def _by_part(options: Mapping[str, T], complex_names: frozenset[str]) -> dict[str, T]:
    found: dict[str, T] = {}
    for name, option in options.items():
        found.update(dict.fromkeys(part_names(name) if name in complex_names else [name], option))
    return found


def _check_options(specification: Specification, complex_names: frozenset[str]) -> None:
    for name in complex_names:
        if name in specification.turns:
            raise ModelError(f"'{name}' is complex, so it has no period; its phase is arg({name})")
        unit = specification.units.get(name)
        if unit and is_known(unit) and (parse(unit).is_logarithmic or parse(unit).zero is not None):
            raise UnitError(f"'{name}' is complex, so it cannot be in {unit}, which has no true zero; take abs({name})")


def _check_symbols(equations: Equations, complex_names: frozenset[str]) -> None:
    """Of a real z, SymPy has already made conjugate(z) into z, and Abs(z)**2 into z**2."""
    used = equations.graph.variables([*equations.definitions.values(), *equations.residuals])
    for name in sorted(complex_names.intersection(used)):
        if getattr(equations.symbols.get(name), "is_extended_real", None):
            raise ModelError(
                f"'{name}' is complex, but its symbol is declared real, and SymPy simplifies on that ground; "
                f'use Symbol("{name}") with no assumptions'
            )


def _turn_of_phase(period: float) -> Turn:
    shift = _SHIFT_OF_TURN * math.ulp(period)
    return -period / 2 + shift, period / 2 + shift
