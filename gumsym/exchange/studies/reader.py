"""`read_study`."""

import re
import tomllib
from decimal import Decimal
from typing import Any

from gumsym.arguments import text
from gumsym.errors import FormatError, InputError, brief
from gumsym.exchange.files import PathLike, as_path, decode, read_bytes
from gumsym.exchange.studies.declarations import Declarations
from gumsym.exchange.studies.entries import entry, listed, within
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.studies.study import LIMITS, OPTIONS, Study
from gumsym.modelling.model import Model
from gumsym.quantities.correlation import correlate
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.quantity import Quantity

MOST_MEGABYTES = 8
_TABLES = ("outputs", "inputs", "correlations")
_KEYS = ("title", "task", "model", *OPTIONS, "check_units", "simultaneous", "sampling", *_TABLES)
_DEEP_KEY = re.compile(r"^[\[ \t]*(?:[\w\"' -]++\.){50}", re.MULTILINE)  # tomllib takes quadratic time on these
_DECIMAL_COMMAS = re.compile(r"^[^#\n\"']{0,200}\[ *(?:-?\d++,\d++, +)++-?\d++,\d++ *\]", re.MULTILINE)


def read_study(path: PathLike, *, allow_outside: bool = False) -> Study:
    """Read a study from a TOML file of up to 8 MB. It may name only files inside its folder, unless allowed."""
    path = as_path(path)
    written = decode(read_bytes(path, MOST_MEGABYTES), path)
    with within(path):
        try:
            return _study(entry(_parsed(written), _KEYS), Folder(path, allow_outside))
        except RecursionError:
            raise FormatError("its lists or tables are nested too deeply") from None


def _parsed(written: str) -> dict[str, Any]:
    if found := _DECIMAL_COMMAS.search(written):
        raise FormatError(
            f"{brief(found[0])} may have decimal commas; write decimals with a point, or space all commas"
        )
    try:
        if _DEEP_KEY.search(written):
            raise RecursionError
        return tomllib.loads(written, parse_float=Decimal)
    except (ValueError, ArithmeticError) as error:
        place = re.search(r"line (\d+)", str(error))
        line = written.split("\n")[int(place[1]) - 1].strip() if place else ""
        hint = "; write decimals with a point" if re.search(r"= *-?\d+,\d", line) else ""
        hint = "; use straight quotation marks" if re.search("[“”„‘’«»]", line) else hint
        raise FormatError(f"not valid TOML: {error}{f': {brief(line)}' if line else ''}{hint}") from None


def _study(top: dict[str, Any], folder: Folder) -> Study:
    if "model" not in top:
        raise FormatError('it has no model; write one such as model = "y = a*b"')
    outputs = {}
    for name, given in entry(top.get("outputs", {})).items():
        with within(f"output '{name}'"):
            outputs[name] = entry(given, ("unit", "period", "guess", *LIMITS))
    units, periods, guesses = (
        {name: keys[key] for name, keys in outputs.items() if key in keys} for key in ("unit", "period", "guess")
    )
    equations = top["model"] if isinstance(top["model"], str) else listed("model", top["model"], str)
    with within("model"):
        model = Model(
            equations, units=units, periods=periods, solve_for=guesses, check_units=top.get("check_units", True)
        )
    limits = {
        model._output(name, "outputs"): {key: keys[key] for key in LIMITS if key in keys}
        for name, keys in outputs.items()
    }
    Coverage.of(top.get("p"), top.get("k"))
    if not isinstance(top.get("output", ""), str):
        listed("output", top["output"], str)
    declarations = Declarations(folder, model.check_units)
    with within("inputs"):
        entries = entry(top.get("inputs", {}))
    inputs = declarations.inputs(
        entries, listed("simultaneous", top.get("simultaneous", []), list), top.get("sampling", "n-1")
    )
    return Study(
        model=model,
        inputs=_correlated(inputs, listed("correlations", top.get("correlations", []), dict)),
        title=text("title", top.get("title")),
        task=text("task", top.get("task")),
        options={key: top[key] for key in OPTIONS if key in top},
        limits={name: keys for name, keys in limits.items() if keys},
        _analyses=declarations.analyses,
        _files=tuple(folder.files),
    )


def _correlated(inputs: dict[str, Quantity], entries: list[Any]) -> dict[str, Quantity]:
    coefficients: dict[tuple[str, ...], Any] = {}
    with within("correlations"):
        for given in entries:
            keys = entry(given, ("between", "r"))
            if "r" not in keys or len(set(pair := tuple(listed("between", keys.get("between"), str)))) != 2:
                raise FormatError('each needs between = ["a", "b"] and r')
            if coefficients.setdefault(pair, keys["r"]) != keys["r"]:
                raise InputError(f"r({', '.join(pair)}) is given twice")
        return correlate(inputs, coefficients) if coefficients else inputs
