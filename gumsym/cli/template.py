"""The commented study file that `gumsym new` writes."""

import json

from gumsym.exchange.studies.declarations import PLACEHOLDER
from gumsym.modelling.model import Model

_HEAD = """\
# Run with: gumsym budget FILE          A report: gumsym budget FILE -o report.html
title = {title}
task = "What is measured, by which method, and under which conditions."
model = {model}
p = 0.95                  # or a fixed k = 2
# simultaneous = [["a", "b"]]     # inputs that were read in sets
"""
_OUTPUT = """
[outputs.{name}]
{guess}# unit = "mm"
# lower = 9.9             # tolerance limits add a verdict
# upper = 10.1
"""
_GUESS = "guess = 1.0               # where the search for the root starts\n"
_KINDS = """
# Replace each placeholder below. Some kinds of input, with their keys:
#   readings      data = [1.02, 0.99, 1.01]      or: file = "run.csv", column = "V"
#   angles        data = [359, 1, 2]
#   normal        value, u, and dof if it is finite
#   certificate   value, U, and k or p
#   rectangular   value, half_width              also triangular and arcsine
#   resolution    value, step
#   accuracy      value, of_reading, of_range, full_scale, offset
#   constant      value
# Each also takes unit, label and note.
"""
_INPUT = """
[inputs.{name}]
kind = "normal"
value = {value:.3g}
u = 0.001
note = "{placeholder}: say where the figures come from"
"""
_TAIL = """
# A further effect on one input:
# [[inputs.{name}.plus]]
# kind = "resolution"
# step = 0.001

# [[correlations]]
# between = ["a", "b"]
# r = 0.5
"""


def template(equations: str, unknowns: list[str]) -> str:
    model = Model(equations, solve_for=dict.fromkeys(unknowns, 1.0))
    plain = all(line.isprintable() for line in equations.split("\n")) and "'''" not in equations
    written = f"'''\n{equations.strip()}\n'''" if plain else _quoted(equations)
    pieces = [_HEAD.format(title=_quoted(f"Uncertainty of {model.outputs[-1]}"), model=written)]
    for name in dict.fromkeys([*unknowns, model.outputs[-1]]):
        pieces.append(_OUTPUT.format(name=_key(name), guess=_GUESS if name in unknowns else ""))
    pieces.append(_KINDS)
    for place, name in enumerate(model.inputs):  # unequal values, so that a difference of two is not zero
        pieces.append(_INPUT.format(name=_key(name), value=0.9 / (1 + place / 2), placeholder=PLACEHOLDER))
    return "".join([*pieces, _TAIL.format(name=_key((*model.inputs, "x")[0]))])


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", " ")


def _key(name: str) -> str:
    return name if name.isascii() else _quoted(name)
