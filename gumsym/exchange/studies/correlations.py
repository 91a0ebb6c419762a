"""The `[[correlations]]` of a study."""

from collections.abc import Iterable

from gumsym.errors import FormatError, InputError, nearest, within
from gumsym.exchange.studies.declarations import Declarations
from gumsym.exchange.studies.entries import as_floats, entry, listed
from gumsym.graph.complex_nodes import complex_name
from gumsym.phrases import listing
from gumsym.quantities.complex_quantity import AnyQuantity
from gumsym.quantities.correlation import correlate

Coefficients = dict[tuple[str, ...], object]


def read_coefficients(entries: Iterable[object], declarations: Declarations) -> Coefficients:
    coefficients: Coefficients = {}
    for given in entries:
        keys = entry(given, ("between", "r"))
        pair = tuple(listed("between", keys.get("between", []), str))
        if "r" not in keys or len(pair) != 2 or pair[0] == pair[1]:
            raise FormatError('each needs between = ["a", "b"] and r')
        for name in pair:
            if complex_name(name) not in declarations.names:
                raise InputError(f"'{name}' is not an input{nearest(name, declarations.names)}")
        if declarations.is_common(pair[0]) != declarations.is_common(pair[1]):
            raise InputError(f"of {listing(pair)}, only one is new at each point, so they have no one r")
        if coefficients.setdefault(pair, keys["r"]) != keys["r"]:
            raise InputError(f"r({', '.join(pair)}) is given twice")
    return coefficients


def correlated(inputs: dict[str, AnyQuantity], coefficients: Coefficients) -> dict[str, AnyQuantity]:
    with within("correlations"):
        return correlate(inputs, {pair: as_floats(r) for pair, r in coefficients.items()}) if coefficients else inputs
