"""A table as a function of a study."""

from gumsym.errors import check_choice
from gumsym.exchange.studies.kinds.request import Request
from gumsym.graph.lookups import TABLE_KINDS


def of_table(request: Request) -> object:
    """The key `kind` is the entry's own, so that of the interpolation is `method`."""
    method = request.arguments.pop("method", "linear")
    check_choice("method", method, TABLE_KINDS)
    request.arguments["kind"] = method
    return request.called()
