"""The one door for a model in any form with its inputs. Budgets, Monte Carlo and sweeps all enter by it."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from gumsym.arguments import by_name
from gumsym.errors import InputError
from gumsym.graph.complex_nodes import complex_name
from gumsym.graph.expression import Expression, Step, outline
from gumsym.graph.vectors import whole_of
from gumsym.modelling.model import Model, Stage, as_model, model_of_outline
from gumsym.modelling.parts import renamed
from gumsym.modelling.scalar_form import scalar_form
from gumsym.phrases import listing
from gumsym.propagation.arithmetic import default_names, is_array, step_of
from gumsym.propagation.complex.inputs import Problem, real_form
from gumsym.propagation.directions import with_periods
from gumsym.quantities.complex_quantity import AnyQuantity, ComplexQuantity, by_part, named_any_quantity
from gumsym.quantities.parts import basis_of, loadings_of, origin_of
from gumsym.quantities.quantity import Quantity


def posed(model: object, inputs: Mapping[Any, Any] | None) -> Problem:
    """A model on real scalars, and its inputs. A quantity is its own model, and `inputs` then only give names."""
    scalar_model, scalars = on_scalars(model, inputs)
    return real_form(scalar_model, scalars)


def on_scalars(model: object, inputs: Mapping[Any, Any] | None) -> Problem:
    """The same, but its scalars may still be complex."""
    if type(inputs) is not dict and hasattr(inputs, "iloc"):  # a row of a DataFrame, whose `values` is no method
        inputs = by_name(inputs)
    if isinstance(model, Model) and inputs is not None:
        return scalar_form(model, inputs)
    if isinstance(model, (Quantity, ComplexQuantity)):
        named = {} if inputs is None else _flattened(inputs)
        return _behind(model, {name: named_any_quantity(name, item) for name, item in named.items()})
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


def _behind(result: AnyQuantity, named: Mapping[str, AnyQuantity]) -> Problem:
    """The model that gives a quantity: its arithmetic, or the model that it came from, or else y = x."""
    step = step_of(result)
    if step is not None:
        return _of_arithmetic(result, step, named)
    part = result.imag if isinstance(result, ComplexQuantity) else result
    origin = origin_of(part)
    # A result with a basis, such as a line's prediction, has a model that is ours and not the user's.
    if origin and isinstance(origin.rule, Stage) and not basis_of(part) and _is_whole(result, origin.rule):
        return _of_stage(origin.rule, origin.inputs, by_part(named), is_real=part is result)
    return _of_arithmetic(result, Expression.of(result), named)


def _is_whole(result: AnyQuantity, stage: Stage) -> bool:
    """Whether the stage of a complex result's imaginary part gives the real part too."""
    if isinstance(result, Quantity):
        return True
    other = origin_of(result.real)
    return bool(other and isinstance(other.rule, Stage) and other.rule.model is stage.model)


def _of_arithmetic(result: AnyQuantity, step: Expression, named: Mapping[str, AnyQuantity]) -> Problem:
    """A computed quantity that is named is an input, and is not taken apart. To name the result names the output."""
    name_of = {id(item): name for name, item in named.items()}

    def opened(leaf: object) -> Step | None:
        inner = None if id(leaf) in name_of else step_of(leaf)
        return None if inner is None else (inner.operation, inner.operands)

    steps, leaves = outline(step, opened)
    inputs = [leaf for leaf in leaves if isinstance(leaf, AnyQuantity)]
    output = name_of.get(id(result)) if step_of(result) is not None else None
    for_inputs = {name: item for name, item in named.items() if name != output}
    given = _given_names(inputs, for_inputs)
    others = iter(default_names([item for item, name in zip(inputs, given) if not name], frozenset(named)))
    names = tuple(name or next(others) for name in given)
    model = model_of_outline(with_periods(steps, inputs), names, output or "y")
    return model, _in_order(dict(zip(names, inputs)), for_inputs)


def _of_stage(stage: Stage, inputs: Sequence[Quantity], named: Mapping[str, Quantity], *, is_real: bool) -> Problem:
    given = _given_names(inputs, named)
    new = {old: name for old, name in zip(stage.names, given) if name}
    names = [new.get(old, old) for old in stage.names]
    if len(set(names)) < len(names):
        raise InputError(f"a name is given that another input has already; they are {listing(stage.names)}")
    if is_real and whole_of(complex_name(stage.output)) != stage.output:  # or else it would stand for the whole
        new[stage.output] = "_".join(re.findall(r"\w+", stage.output))
    model = renamed(stage.model, stage.output, new)
    return model, _in_order(dict(zip(names, inputs)), named)


def _given_names(inputs: Sequence[AnyQuantity], named: Mapping[str, AnyQuantity]) -> list[str | None]:
    """An input is known by itself, or else by its figures and sources, which a copy from a file or a `ufloat` has."""
    by_identity = {id(item): name for name, item in named.items()}
    found = [by_identity.get(id(item)) for item in inputs]
    unmatched = {name for name, item in named.items() if step_of(item) is None}.difference(found)
    by_content = {_content(item): name for name, item in named.items() if name in unmatched}
    if not by_content:
        return found
    return [name or by_content.pop(_content(item), None) for name, item in zip(found, inputs)]


def _content(item: AnyQuantity) -> Hashable:
    if isinstance(item, ComplexQuantity):
        return _content(item.real), _content(item.imag)
    return item.value, item.u, item.unit, frozenset(loadings_of(item).items())


def _in_order(inputs: Mapping[str, AnyQuantity], named: Mapping[str, AnyQuantity]) -> dict[str, AnyQuantity]:
    """The named inputs first, in the user's order. A name that fits no input stays, and is noticed as unused."""
    return {**named, **inputs}
