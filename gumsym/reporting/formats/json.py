"""The plain data of a result, which is the same in every language."""

import json

from gumsym import __version__
from gumsym.reporting.document import Document


def render(document: Document) -> str:
    return json.dumps({**document.data(), "gumsym": __version__}, indent=1, allow_nan=False) + "\n"
