"""A model and its inputs as real scalars: the one door from vectors, functions and whatever else the inputs shape."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any, TypeVar

import numpy as np

from gumsym.arguments import elements_if_column, finite
from gumsym.errors import InputError, brief
from gumsym.graph.black_boxes import BlackBox
from gumsym.graph.complex_nodes import untraceable
from gumsym.graph.vectors import Shape, element_names, shapes_among, whole_of
from gumsym.modelling.equations import Equations, Layout, name_of
from gumsym.modelling.expansion import expanded
from gumsym.modelling.functions import FunctionSource
from gumsym.modelling.model import Model, model_of
from gumsym.phrases import listing
from gumsym.units import split_unit

T = TypeVar("T")


def scalar_form(model: Model, inputs: Mapping[Any, Any]) -> tuple[Model, Mapping[Any, Any]]:
    """The model for these inputs, and the inputs by element, with those that its functions hold.

    Applied to its own result, it changes nothing.
    """
    equations = model._specification.equations
    if equations.is_scalar or not hasattr(inputs, "items"):
        return model, inputs
    flat = by_element(model, inputs)
    if equations.source or equations.is_unsized:
        layout = _layout(equations, flat)
        model = model._remembered(_laid_out, layout)
        only_counts = equations.counts - {*model.inputs}
        flat = {name: item for name, item in flat.items() if name not in only_counts}
    for quantities in model._specification.equations.held.values():
        flat = flat | {name: item for name, item in quantities.items() if name not in flat}
    return with_steps(model, flat, _figures), flat


def with_steps(model: Model, inputs: Mapping[str, T], figures: Callable[[str, T], tuple[float, float]]) -> Model:
    """The model, with any finite differences on the scale of these `figures`: an input's estimate and its u."""
    specification = model._specification
    if not specification.equations.graph.holds(BlackBox):
        return model
    around = {name: figures(name, inputs[name]) for name in model.inputs if name in inputs}
    return model_of(replace(specification, around=around))


def by_element(model: Model, inputs: Mapping[Any, Any]) -> dict[str, Any]:
    """A list for a name that cannot be a vector is left as it is, to be refused as any other bad input."""
    equations = model._specification.equations
    used = {*equations.inputs}
    vectors = {whole_of(name) for name in used if whole_of(name) != name}
    _check_order_of_labels(inputs)
    flat: dict[str, Any] = {}
    for key, item in inputs.items():
        name = name_of(key)
        may_be_vector = name in vectors or equations.is_unsized or equations.source
        shape, elements = _elements(name, item) if may_be_vector else ((), [item])
        if shape[1:] == (1,) and f"{name}[0]" in used:
            shape = shape[:1]  # a column vector is one-dimensional
        for element, value in zip(element_names(name, shape), elements):
            if element in flat:
                raise InputError(f"'{element}' is given twice in inputs")
            flat[element] = value
    return flat


def _check_order_of_labels(inputs: Mapping[Any, Any]) -> None:
    """Vectors pair by position and pandas by label. For the same labels in another order, either may be meant."""
    first_with: dict[frozenset[object], tuple[object, Any]] = {}
    for key, item in inputs.items():
        if hasattr(item, "iloc"):
            other, index = first_with.setdefault(frozenset(item.index), (key, item.index))
            if len(index) == len(item.index) and not index.equals(item.index):
                raise InputError(
                    f"'{name_of(other)}' and '{name_of(key)}' have the same labels in another order; "
                    "reindex one to pair them by label, or pass .to_numpy() to pair them by position"
                )


def _elements(name: str, item: Any) -> tuple[Shape, list[Any]]:
    item = elements_if_column(item)
    if not isinstance(item, (list, tuple)) and not getattr(item, "ndim", 0):
        return (), [item]
    rows = [_elements(name, row) for row in _rows(item)]
    if len({shape for shape, _ in rows}) != 1:
        raise InputError(f"input '{name}' must have elements, in rows of one length, got {brief(item)}")
    return (len(rows), *rows[0][0]), [element for _, elements in rows for element in elements]


def _rows(array: Any) -> Any:
    """What lies along the first axis, for the arrays that give something else when they are iterated over."""
    if isinstance(array, np.matrix):  # whose rows are matrices again
        return np.asarray(array)
    if hasattr(array, "iloc") and array.ndim > 1:  # a DataFrame gives the names of its columns
        return array.to_numpy()

    return array


def _layout(equations: Equations, flat: Mapping[str, Any]) -> Layout:
    shapes, source = shapes_among(flat), equations.source
    if isinstance(source, FunctionSource):
        return _layout_of_function(equations, source, flat, shapes)
    _require(equations.counts, flat)
    counts = tuple((name, _count(name, flat[name])) for name in sorted(equations.counts))
    return Layout(tuple(shapes.items()), counts)


def _layout_of_function(
    equations: Equations, source: FunctionSource, flat: Mapping[str, Any], shapes: Mapping[str, Shape]
) -> Layout:
    """An argument with a default is an input if it is given."""
    given = [p.name for p in source.parameters if p.name in flat or p.name in shapes or p.name in source.required]
    are_complex = frozenset(name for name, item in flat.items() if _is_complex(item))
    layout = Layout(tuple((name, shapes.get(name, ())) for name in given), complex=are_complex)
    if not equations.is_one_function and layout == Layout(tuple((name, ()) for name in source.required)):
        return layout
    _require([name for name in given if name not in shapes], flat)
    layout = layout._replace(counts=tuple((name, 0) for name in given if isinstance(flat.get(name), Integral)))
    if not source(layout).is_one_function:
        return layout
    names = [element for name, shape in layout.inputs for element in element_names(name, shape)]
    return layout._replace(outputs=source.outputs_at(layout, {name: _figures(name, flat[name])[0] for name in names}))


def _require(names: Any, flat: Mapping[str, Any]) -> None:
    missing = [name for name in names if name not in flat]
    if missing:
        raise InputError(f"no input is given for {listing(missing)}; add a quantity, or a plain number")


def _laid_out(model: Model, layout: Layout) -> Model:
    equations = model._specification.equations
    if equations.source:
        equations = equations.source(layout)
    if equations.is_unsized:
        equations = expanded(equations, dict(layout.inputs))
    return model_of(model._specification.of(equations))


def _count(name: str, item: Any) -> int:
    value, u = _figures(name, item)
    if u or not value.is_integer():
        raise InputError(f"'{name}' is a limit, a size or an index, so it must be an exact whole number")
    return int(value)


def _is_complex(item: Any) -> bool:
    """A plain number, one of our quantities, or a number of GTC. No computed quantity is evaluated for this."""
    return isinstance(item, complex) or hasattr(type(item), "phase") or type(item).__name__ == "UncertainComplex"


def _figures(name: str, item: Any) -> tuple[float, float]:
    """The estimate and the standard uncertainty of an input. Quantities lie beside this folder, not below it."""
    if _is_complex(item):
        raise untraceable(f"that is given '{name}'")
    if hasattr(type(item), "statement"):
        return item.value, item.u
    magnitude, _ = split_unit(item)
    if hasattr(magnitude, "std_dev"):
        return magnitude.nominal_value, magnitude.std_dev
    if type(magnitude).__name__ == "UncertainReal":  # of GTC
        return magnitude.x, magnitude.u
    return finite(f"input '{name}'", magnitude), 0.0
