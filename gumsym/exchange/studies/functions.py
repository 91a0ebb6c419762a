"""The `[functions]` of a study, such as a table of corrections, which its equations call by name."""

from gumsym.display.results import Printable
from gumsym.errors import within
from gumsym.exchange.studies.arguments import filled
from gumsym.exchange.studies.entries import entry
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.studies.kinds import KINDS
from gumsym.exchange.studies.kinds.request import Request


def read_functions(given: object, folder: Folder) -> dict[str, object]:
    with within("functions"):
        tables = entry(given)
    functions = {}
    analyses: dict[str, Printable] = {}
    for name, keys in tables.items():
        with within(f"function '{name}'"):
            found = filled(entry(keys), folder, None, function=True)
            functions[name] = Request(name, KINDS[found.kind], found.arguments, folder, analyses).made()
    return functions
