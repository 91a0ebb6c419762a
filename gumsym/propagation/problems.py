"""The one door for a model in any form with its inputs. Budgets, Monte Carlo and sweeps all enter by it."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from gumsym.arguments import by_name
from gumsym.errors import InputError
from gumsym.graph.expression import Expression, outline
from gumsym.modelling.model import Model, Stage, as_model, model_of_outline
from gumsym.modelling.parts import renamed
from gumsym.modelling.scalar_form import scalar_form
from gumsym.phrases import listing
from gumsym.propagation.arithmetic import Computed, default_names, is_array, step_of
from gumsym.propagation.binding import quantities_of
from gumsym.quantities.parts import basis_of, loadings_of, origin_of
from gumsym.quantities.quantity import Quantity

Problem = tuple[Model, Mapping[Any, Any]]


def posed(model: object, inputs: Mapping[Any, Any] | None) -> Problem:
    """A model on real scalars, and its inputs. A quantity is its own model, and `inputs` then only give names."""
    if isinstance(model, Quantity):
        return _behind(model, {} if inputs is None else quantities_of(_flattened(inputs)))
    if inputs is None:
        raise InputError("give the inputs of the model, as a mapping keyed by name or Symbol")
    return scalar_form(as_model(model), inputs)


def _flattened(named: Mapping[Any, Any]) -> Mapping[Any, Any]:
    """A vector of quantities names its elements, as it does in a model."""
    flat = {}
    for name, item in by_name(named).items():
        if not is_array(item):
            flat[name] = item
            continue
        for index, element in np.ndenumerate(np.asarray(item, object)):
            flat[f"{name}[{', '.join(map(str, index))}]"] = element
    return flat


def _behind(result: Quantity, named: Mapping[str, Quantity]) -> Problem:
    """The model that gives a quantity: its arithmetic, or the model that it came from, or else y = x."""
    step = step_of(result)
    if step is not None:
        return _of_arithmetic(result, step, named)
    origin = origin_of(result)
    # A result with a basis, such as a line's prediction, has a model that is ours and not the user's.
    if origin and isinstance(origin.rule, Stage) and not basis_of(result):
        return _of_stage(origin.rule, origin.inputs, named)
    return _of_arithmetic(result, Expression.of(result), named)


def _of_arithmetic(result: Quantity, step: Expression, named: Mapping[str, Quantity]) -> Problem:
    """A computed quantity that is named is an input, and is not taken apart. To name the result names the output."""
    name_of = {id(item): name for name, item in named.items()}
    steps, leaves = outline(step, lambda leaf: None if id(leaf) in name_of else step_of(leaf))
    inputs = [leaf for leaf in leaves if isinstance(leaf, Quantity)]
    output = name_of.get(id(result)) if isinstance(result, Computed) else None
    for_inputs = {name: item for name, item in named.items() if name != output}
    given = _given_names(inputs, for_inputs)
    others = iter(default_names([item for item, name in zip(inputs, given) if not name], frozenset(named)))
    names = tuple(name or next(others) for name in given)
    return model_of_outline(steps, names, output or "y"), _in_order(dict(zip(names, inputs)), for_inputs)


def _of_stage(stage: Stage, inputs: Sequence[Quantity], named: Mapping[str, Quantity]) -> Problem:
    given = _given_names(inputs, named)
    new = {old: name for old, name in zip(stage.names, given) if name}
    names = [new.get(old, old) for old in stage.names]
    if len(set(names)) < len(names):
        raise InputError(f"a name is given that another input has already; they are {listing(stage.names)}")
    model = renamed(stage.model, stage.output, new)
    return model, _in_order(dict(zip(names, inputs)), named)


def _given_names(inputs: Sequence[Quantity], named: Mapping[str, Quantity]) -> list[str | None]:
    """An input is known by itself, or else by its figures and sources, which a copy from a file or a `ufloat` has."""
    by_identity = {id(item): name for name, item in named.items()}
    found = [by_identity.get(id(item)) for item in inputs]
    unmatched = {name for name, item in named.items() if not isinstance(item, Computed)}.difference(found)
    by_content = {_content(item): name for name, item in named.items() if name in unmatched}
    if not by_content:
        return found
    return [name or by_content.pop(_content(item), None) for name, item in zip(found, inputs)]


def _content(item: Quantity) -> Hashable:
    return item.value, item.u, item.unit, frozenset(loadings_of(item).items())


def _in_order(inputs: Mapping[str, Quantity], named: Mapping[str, Quantity]) -> dict[str, Quantity]:
    """The named inputs first, in the user's order. A name that fits no input stays, and is noticed as unused."""
    return {**named, **inputs}
