"""A model with other names for its inputs."""

from collections.abc import Mapping
from dataclasses import replace

from gumsym.modelling.equations import Equations
from gumsym.modelling.reading import free_name
from gumsym.modelling.specification import Specification


def with_names(specification: Specification, default: str, names: Mapping[str, str]) -> Specification:
    """An output that would clash with a new name is renamed too, and the `default` one comes last."""
    old = specification.equations
    changes = {name: new for name, new in names.items() if name != new}
    for output in old.outputs:
        if output in names.values():
            changes[output] = free_name([*names.values(), *changes.values(), *old.inputs, *old.outputs], output + "_")

    def new(name: str) -> str:
        return changes.get(name, name)

    graph = old.graph.copy()
    variables = {graph.add(name): graph.add(new(name)) for name in changes}
    nodes = graph.substitute([*old.definitions.values(), *old.residuals], variables)
    equations = Equations(
        graph,
        dict(zip(map(new, old.definitions), nodes)),
        tuple(nodes[len(old.definitions) :]),
        tuple(map(new, old.unknowns)),
        tuple(map(new, sorted(old.outputs, key=lambda name: name == default))),
        symbols={name: symbol for name, symbol in old.symbols.items() if name not in changes},
        held={function: {new(name): item for name, item in held.items()} for function, held in old.held.items()},
        is_one_function=old.is_one_function,
        typed=() if changes else old.typed,
    )
    return replace(
        specification,
        equations=equations,
        units={new(name): unit for name, unit in specification.units.items()},
        turns={new(name): turn for name, turn in specification.turns.items()},
        guesses={new(name): start for name, start in specification.guesses.items()},
        around={new(name): figures for name, figures in specification.around.items()},
        empirical={
            new(output): {new(name): unit for name, unit in units.items()}
            for output, units in specification.empirical.items()
        },
    )
