"""An input that is a parameter of a fit, or is read from its curve."""

from collections.abc import Mapping
from typing import Any

from gumsym.errors import FormatError, check_choice
from gumsym.exchange.studies.entries import (
    TABLE_OPTIONS,
    Entry,
    as_floats,
    call,
    entry,
    refuse_without_file,
    table_options,
)
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.studies.kinds.request import Request
from gumsym.exchange.tabular.reader import read_table
from gumsym.exchange.tabular.renamed_columns import RenamedColumns
from gumsym.fitting.curves.fits import fit
from gumsym.fitting.curves.result import Fit
from gumsym.quantities.quantity import Quantity

_WAYS = ("take", "predict", "invert")
_OF_INVERT = {"u_reading": "u", "at": "at", "near": "near"}  # with the name that the method has for each


def of_fit(request: Request) -> Quantity:
    """Entries that differ only in what they read from the curve share one fit, and so stay correlated."""
    arguments, folder = request.arguments, request.folder
    asked = {key: _in_floats(arguments.pop(key)) for key in _WAYS if key in arguments}
    options = {key: _in_floats(arguments.pop(key)) for key in _OF_INVERT if key in arguments}
    if len(asked) != 1:
        raise FormatError("give one of take, which names a parameter, predict and invert")
    way, given = asked.popitem()
    if options and way != "invert":
        raise FormatError(f"the key '{next(iter(options))}' goes with invert")

    def fitted(keys: Entry) -> Fit:
        own = {key: _in_floats(value) for key, value in keys.items() if key not in ("file", "data", *TABLE_OPTIONS)}
        return call(fit, {**own, "data": _data(keys, folder)})

    found: Fit = folder.shared(fitted, {"keys": arguments})
    request.analyses[request.name] = found
    if way == "predict":
        return found.predict(given)
    if way == "invert":
        return found.invert(given, **{_OF_INVERT[key]: value for key, value in options.items()})
    check_choice("take", given, found.parameters)
    return found.parameters[given]


def _in_floats(given: object) -> Any:
    return {key: as_floats(value) for key, value in given.items()} if isinstance(given, Mapping) else given


def _data(keys: Entry, folder: Folder) -> Mapping[str, Any]:
    """The columns of the file, under the names that `data` gives them, and any numbers that it holds itself."""
    given = keys.get("data", {})
    data = entry(given) | {name: item for name, item in given.items() if isinstance(item, list)}  # with every digit
    if "file" in keys:
        return RenamedColumns(read_table(folder.path(keys["file"]), **table_options(keys)), data)
    refuse_without_file(keys, TABLE_OPTIONS)
    if not data:
        raise FormatError("give a file with the points, or data, with a list of numbers for each name")
    return data
