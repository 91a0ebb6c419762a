"""One formula by every route that a user has, and the same on plain SI numbers by `uncertainties`."""

import re

import numpy as np
import sympy as sp
from uncertainties import umath

import gumsym as gs

NUMPY = {"sqrt": np.sqrt, "sin": np.sin, "cos": np.cos, "exp": np.exp, "log10": np.log10, "pi": np.pi}
PLAIN = {name: getattr(umath, name, value) for name, value in NUMPY.items()}


def run(lines, functions, values):
    """The lines are Python too, so that no route shares a parser with the oracle."""
    names = {**functions, **values}
    exec("\n".join(lines), names)
    return names["y"]


def as_text(lines, inputs, unit):
    return gs.budget(gs.Model(lines, units={"y": unit}), inputs)


def converted_afterwards(lines, inputs, unit):
    return gs.budget(gs.Model(lines), inputs).to(unit)


def as_sympy(lines, inputs, unit):
    functions = {"sqrt": sp.sqrt, "sin": sp.sin, "cos": sp.cos, "exp": sp.exp, "log10": lambda x: sp.log(x, 10)}
    formula = run(lines, functions | {"pi": sp.pi}, {name: sp.Symbol(name) for name in inputs})
    return gs.budget(gs.Model({"y": formula}, units={"y": unit}), inputs)


def as_function(lines, inputs, unit):
    names = dict(NUMPY)
    exec(f"def y({', '.join(inputs)}):\n    {'; '.join(lines)}\n    return y", names)
    return gs.budget(gs.Model(names["y"], units={"y": unit}), inputs)


def as_arithmetic(lines, inputs, unit):
    return run(lines, NUMPY, inputs).to(unit)


def as_vectors(lines, inputs, unit):
    """Each input is the first element of a vector."""
    indexed = [re.sub(rf"\b({'|'.join(inputs)})\b", r"\1[0]", line) for line in lines]
    return gs.budget(gs.Model(indexed, units={"y": unit}), {name: [item] for name, item in inputs.items()})


def as_chain(lines, inputs, unit):
    """Each line is a budget of its own."""
    known = dict(inputs)
    for line in lines:
        name = line.partition(" ")[0]
        model = gs.Model(line, units={"y": unit} if name == "y" else None)
        known[name] = gs.budget(model, {each: known[each] for each in model.inputs})
    return known["y"]


class Row:
    def __init__(self, sweep):
        self.value, self.u, self.notices = sweep.value[0], sweep.u[0], sweep.notices


def as_sweep(lines, inputs, unit):
    """Of every input, over its own value."""
    values = {name: [item.value] for name, item in inputs.items()}
    return Row(gs.sweep(gs.Model(lines, units={"y": unit}), inputs, values))


ROUTES = as_text, converted_afterwards, as_sympy, as_function, as_arithmetic, as_vectors, as_chain, as_sweep
