"""The outputs that a call asks for: real or complex, alone, as a matrix or in a list."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from gumsym.arguments import key_name
from gumsym.errors import InputError, brief
from gumsym.graph.complex_nodes import part_names
from gumsym.modelling.equations import name_of
from gumsym.modelling.model import Model
from gumsym.modelling.parts import default_output, elements_of, is_complex_output, output_of
from gumsym.notices import Notice, issue
from gumsym.phrases import listing

# From the name of an output to its result, and those of its notices that are new.
Evaluator = Callable[[str], tuple[Any, Sequence[Notice]]]


def output_names(model: Model, output: object) -> list[str]:
    """The real outputs that `output` asks for. A matrix stands for its elements, and a complex one for its parts."""
    names: list[str] = []
    for asked in _asked(model, output):
        elements = elements_of(model, asked)
        for name in [_scalar(model, asked)] if elements is None else elements.ravel().tolist():
            names += part_names(name) if is_complex_output(model, name) else [name]
    return list(dict.fromkeys(names))


def for_each_output(model: Model, output: object, if_real: Evaluator, if_complex: Evaluator) -> Any:
    """One result, an array of them for a matrix, or a dict for a list of outputs. Each new notice is issued once."""
    notices: list[Notice] = []

    def result_of(name: str) -> Any:
        result, new = if_complex(name) if is_complex_output(model, name) else if_real(name)
        notices.extend(new)
        return result

    if isinstance(output, (list, tuple)):
        found = {key_name(asked): _shaped(model, asked, result_of) for asked in _asked(model, output)}
    else:
        found = _shaped(model, output, result_of)
    if notices:
        issue(notices if len(notices) == 1 else dict.fromkeys(notices))
    return found


def _asked(model: Model, output: object) -> Sequence[object]:
    if not isinstance(output, (list, tuple)):
        return [output]
    if not output:
        raise InputError(f"output must name at least one of {listing(model.outputs)}, got {brief(output)}")
    return output


def _scalar(model: Model, output: object) -> str:
    name = default_output(model) if output is None else name_of(output)
    return name if is_complex_output(model, name) else output_of(model, output)


def _shaped(model: Model, output: object, result_of: Callable[[str], Any]) -> Any:
    elements = elements_of(model, output)
    if elements is None:
        return result_of(_scalar(model, output))
    array = np.empty(elements.shape, object)
    for index, name in np.ndenumerate(elements):
        array[index] = result_of(name)
    return array
