"""The outputs that a call asks for: real or complex, alone, as a matrix or in a list."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from gumsym.arguments import key_name
from gumsym.errors import InputError, brief
from gumsym.graph.complex_nodes import part_names
from gumsym.graph.vectors import Names
from gumsym.modelling.equations import name_of
from gumsym.modelling.model import Model
from gumsym.modelling.parts import default_output, elements_of, is_complex_output, output_of, remembered
from gumsym.notices import Notice, issue
from gumsym.phrases import listing
from gumsym.quantities.operators import with_parts

# A result, and those of its notices that are new. Written out on a nested function, it would be made at every call.
WithNewNotices = tuple[Any, Sequence[Notice]]
Evaluator = Callable[[str], WithNewNotices]  # from the name of an output


class _Output(NamedTuple):
    """One real or complex output, or the names of a matrix's elements in its shape."""

    name: str
    is_complex: bool = False
    elements: Names | None = None


def output_names(model: Model, output: object) -> list[str]:
    """The real outputs that `output` asks for. A matrix stands for its elements, and a complex one for its parts."""
    names: list[str] = []
    for asked in _asked(model, output):
        found = _found(model, None if asked is None else name_of(asked))
        for name in [found.name] if found.elements is None else found.elements.ravel().tolist():
            names += part_names(name) if is_complex_output(model, name) else [name]
    return list(dict.fromkeys(names))


def for_each_output(model: Model, output: object, if_real: Evaluator, if_complex: Evaluator) -> Any:
    """One result, an array of them for a matrix, or a dict for a list of outputs. Each new notice is issued once."""
    if output is not None and isinstance(output, (list, tuple)):
        each = {key_name(asked): _evaluated(model, asked, if_real, if_complex) for asked in _asked(model, output)}
        result = {name: found for name, (found, _) in each.items()}
        notices = _once([new for _, new in each.values()])
    else:
        result, notices = _evaluated(model, output, if_real, if_complex)
    if notices:
        issue(notices)
    return result


def _evaluated(model: Model, output: object, if_real: Evaluator, if_complex: Evaluator) -> WithNewNotices:
    name, is_complex, elements = remembered(model, _found, None if output is None else name_of(output))
    if elements is None:
        return if_complex(name) if is_complex else if_real(name)
    array = np.empty(elements.shape, object)
    notices = []
    for index, element in np.ndenumerate(elements):
        array[index], new = _evaluated(model, element, if_real, if_complex)
        notices.append(new)
    return with_parts(array), _once(notices)


def _once(groups: Iterable[Sequence[Notice]]) -> Sequence[Notice]:
    return list(dict.fromkeys(chain.from_iterable(groups)))


def _asked(model: Model, output: object) -> Sequence[object]:
    if not isinstance(output, (list, tuple)):
        return [output]
    if not output:
        raise InputError(f"output must name at least one of {listing(model.outputs)}, got {brief(output)}")
    return output


def _found(model: Model, asked: str | None) -> _Output:
    name = default_output(model) if asked is None else asked
    elements = elements_of(model, asked)
    if elements is not None:
        return _Output(name, elements=elements)
    if is_complex_output(model, name):
        return _Output(name, is_complex=True)
    return _Output(output_of(model, asked))
