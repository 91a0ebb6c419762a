"""The commented study file that `gumsym new` writes, and its table of points."""

import json
from collections.abc import Sequence
from typing import NamedTuple

from gumsym.decisions.roles import find_roles
from gumsym.errors import InputError
from gumsym.exchange.studies.declarations import PLACEHOLDER
from gumsym.inputs.type_b import constant
from gumsym.modelling.model import Model
from gumsym.modelling.parts import inputs_of

_NOTE = f'note = "{PLACEHOLDER}: say where the figures come from"'
_SAMPLE_POINTS = (1, 2, 5)
_SAMPLE_ERRORS = (0.002, 0.004, 0.003)  # of the three readings at each

_HEAD = """\
# Run with: gumsym budget FILE          A report: gumsym budget FILE -o report.html
title = {title}
task = "What is measured, by which method, and under which conditions."
model = {model}
p = 0.95                  # or a fixed k = 2
# simultaneous = [["a", "b"]]     # inputs that were read in sets
"""
_CERTIFICATE = """
[certificate]             # empty text is left out
identifier = ""
country = ""              # such as "UA"
laboratory = {{ name = "Laboratory", street = "", post_code = "", city = "" }}
customer = {{ name = "Customer", street = "", post_code = "", city = "" }}
item = ""
manufacturer = ""
serial = ""
method = ""
conditions = ""           # such as "(23 ± 1) °C, (45 ± 10) % RH"
traceability = ""
responsible = ""
date = ""                 # of the calibration, such as 2026-11-03
issued = ""

# A row of the table is a point. Any value below may be {{ column = "name" }}.
# Put units into its headings, as in "reading_1 [V]", and add rows and columns of readings at will.
[points]
file = {file}
label = "point"
"""
_OUTPUT = """
[outputs.{name}]
{guess}# unit = "mm"
{limits}"""
_LIMITS = """\
# lower = 9.9             # tolerance limits add a verdict
# upper = 10.1
"""
_TOLERANCE = """\
tolerance = { column = "tolerance" }      # or one for all, such as "0.05 % + 2 mV"
rule = "simple"           # or guarded-acceptance, guarded-rejection, four-way
"""
_TOLERANCE_ABOUT_NOMINAL = """\
# tolerance = "0.1 %"     # adds a verdict
# nominal = { column = "nominal" }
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
{note}
"""
_INDICATION = """
[inputs.{name}]
kind = "readings"
columns = ["reading_1", "reading_2", "reading_3"]
{note}

[[inputs.{name}.plus]]
kind = "resolution"
step = {{ column = "resolution" }}
"""
_REFERENCE = """
[inputs.{name}]
kind = "certificate"
value = {{ column = "reference" }}
U = {{ column = "U_reference" }}
k = 2
{note}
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


class Draft(NamedTuple):
    """The text of a study, and that of its table of points if it has one."""

    study: str
    table: str | None = None


def draft(equations: str, unknowns: Sequence[str], table: str | None = None) -> Draft:
    """`table` is the name of the file for the points."""
    model = Model(equations, solve_for=dict.fromkeys(unknowns, 1.0))
    output = model.outputs[-1]
    title = f"Calibration: {output}" if table else f"Uncertainty of {output}"
    pieces = [_HEAD.format(title=_quoted(title), model=_as_typed(equations))]
    indication, reference = _read_at_each_point(model) if table else (None, None)
    limits = _LIMITS
    if table:
        pieces.append(_CERTIFICATE.format(file=_quoted(table)))
        limits = _TOLERANCE if reference else _TOLERANCE_ABOUT_NOMINAL
    for name in dict.fromkeys([*unknowns, output]):
        guess = _GUESS if name in unknowns else ""
        pieces.append(_OUTPUT.format(name=_key(name), guess=guess, limits=limits if name == output else _LIMITS))
    pieces.append(_KINDS)
    forms = {indication: _INDICATION, reference: _REFERENCE}
    for place, name in enumerate(model.inputs):
        value = 0.9 / (1 + place / 2)  # unequal values, so that a difference of two is not zero
        pieces.append(forms.get(name, _INPUT).format(name=_key(name), value=value, note=_NOTE))
    pieces.append(_TAIL.format(name=_key((*model.inputs, "x")[0])))
    return Draft("".join(pieces), _table(with_reference=bool(reference)) if table else None)


def _read_at_each_point(model: Model) -> tuple[str, str | None]:
    """The indication and the reference value of an error, or else the first input."""
    output = model.outputs[-1]
    names = inputs_of(model, output)
    if not names:
        raise InputError(f"'{output}' has no input that could be read at each point")
    indication, reference, _ = find_roles(model, output, [{name: constant(1) for name in names}])
    return indication or names[0], reference


def _table(*, with_reference: bool) -> str:
    headings = ["point", "reading_1", "reading_2", "reading_3", "resolution"]
    lines = [[*headings, "reference", "U_reference", "tolerance"] if with_reference else headings]
    for number, value in enumerate(_SAMPLE_POINTS, 1):
        line = [f"P{number}", *(f"{value + error:.3f}" for error in _SAMPLE_ERRORS), "0.001"]
        lines.append([*line, f"{value:.3f}", "0.002", "0.01"] if with_reference else line)
    return "".join(",".join(line) + "\n" for line in lines)


def _as_typed(equations: str) -> str:
    plain = all(line.isprintable() for line in equations.split("\n")) and "'''" not in equations
    return f"'''\n{equations.strip()}\n'''" if plain else _quoted(equations)


def _quoted(text: str) -> str:
    """A string of JSON is one of TOML too, but for the character DEL."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", " ")


def _key(name: str) -> str:
    return name if name.isascii() and name.isidentifier() else _quoted(name)
