"""To and from the `uncertainties` package."""

from collections.abc import Mapping
from typing import Any

from gumsym.arguments import by_name
from gumsym.quantities.parts import loadings_of
from gumsym.quantities.quantity import Quantity, named_quantity
from gumsym.quantities.ufloats import to_ufloat


def from_uncertainties(mapping: Mapping[Any, Any]) -> dict[str, Quantity]:
    """Quantities for `ufloat`s, correlated as they are, also with those of other calls."""
    return {name: named_quantity(name, item) for name, item in by_name(mapping, "mapping").items()}


def to_uncertainties(mapping: Mapping[Any, Any]) -> dict[str, Any]:
    """`ufloat`s for quantities, correlated as they are, also with those of other calls.

    A `ufloat` has no unit and no dof. The dof and distributions return with it through `from_uncertainties`.
    """
    quantities = from_uncertainties(mapping)
    return {name: to_ufloat(item.value, item.u, loadings_of(item)) for name, item in quantities.items()}
