"""An input that is the consensus value of a comparison, or one of its degrees of equivalence."""

from dataclasses import fields
from pathlib import Path

from gumsym.arguments import text
from gumsym.errors import FormatError, check_choice, within
from gumsym.exchange.studies.arguments import as_entry, filled
from gumsym.exchange.studies.entries import (
    OF_A_WHOLE_INPUT,
    TABLE_OPTIONS,
    Entry,
    entry,
    refuse_without_file,
    table_options,
)
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.studies.kinds import KINDS
from gumsym.exchange.studies.kinds.request import Request
from gumsym.exchange.tabular.participants import ParticipantColumns, read_results
from gumsym.exchange.tabular.reader import read_table
from gumsym.fitting.consensus.estimation import consensus
from gumsym.fitting.consensus.result import Consensus
from gumsym.quantities.quantity import Quantity

_COLUMNS = tuple(field.name for field in fields(ParticipantColumns))
_OF_A_FILE = (*_COLUMNS, "unit", "period", *TABLE_OPTIONS)


def of_comparison(request: Request) -> Quantity:
    """Entries that differ only in `equivalence` share one evaluation, and so stay correlated."""
    arguments, folder = request.arguments, request.folder
    label = arguments.pop("equivalence", None)

    def compared(keys: Entry) -> Consensus:
        options = {key: keys[key] for key in ("method", "exclude") if key in keys}
        return consensus(_results(keys, folder), **options)

    found: Consensus = folder.shared(compared, {"keys": arguments})
    request.analyses[request.name] = found
    if label is None:
        return found.quantity
    check_choice("equivalence", label, list(map(str, found.equivalence)))
    return found.equivalence[label]


def _results(keys: Entry, folder: Folder) -> dict[str, Quantity]:
    if ("file" in keys) == ("results" in keys):
        raise FormatError("give results, as a table of entries by label, or a file with a row for each")
    if "file" in keys:
        return _from_file(folder.path(keys["file"]), keys)
    refuse_without_file(keys, _OF_A_FILE)
    results = {}
    for label, given in entry(keys["results"]).items():
        with within(f"result '{label}'"):
            results[label] = _declared(label, as_entry(given), folder)
    return results


def _from_file(path: Path, keys: Entry) -> dict[str, Quantity]:
    table = read_table(path, **table_options(keys))
    names = {key: text(key, keys.get(key)) for key in _COLUMNS if key != "k"}
    named = ParticipantColumns(**names, k=keys.get("k"))
    results, _ = read_results(table, named, text("unit", keys.get("unit")), keys.get("period"))
    return results


def _declared(label: str, given: Entry, folder: Folder) -> Quantity:
    """An entry of any kind, as under [inputs]."""
    for key in OF_A_WHOLE_INPUT:
        if key in given:
            raise FormatError(f"a result takes no '{key}'; state it with its whole uncertainty")
    kind, arguments, _, _ = filled(given, folder, None)
    described = {key: value for key, value in arguments.items() if key not in ("label", "note")}
    result: Quantity = Request(label, KINDS[kind], described, folder, {}).made()
    return result
