"""A distribution of SciPy, by its name and parameters."""

from gumsym.arguments import real
from gumsym.errors import InputError
from gumsym.exchange.archiving.fields import Damage
from gumsym.exchange.archiving.quantities import scipy_distribution
from gumsym.exchange.studies.entries import entry
from gumsym.exchange.studies.kinds.request import Request
from gumsym.quantities.quantity import Quantity

_EXAMPLE = 'write scipy_distribution = {name = "gamma", a = 4, scale = 0.25}'
_EXACT_UP_TO = 2**53  # floats hold every whole number below it


def from_named_law(request: Request) -> Quantity:
    if "scipy_distribution" in request.arguments:
        request.arguments["scipy_distribution"] = _law(request.arguments["scipy_distribution"])
    quantity: Quantity = request.called()
    return quantity


def _law(given: object) -> object:
    if not isinstance(given, dict):
        raise InputError(_EXAMPLE)
    keys = entry(given)
    name = str(keys.pop("name", ""))
    try:
        return scipy_distribution(name, **{key: _parameter(key, value) for key, value in keys.items()})
    except (Damage, TypeError) as error:
        raise InputError(f"{error}; {_EXAMPLE}") from None


def _parameter(key: str, given: object) -> float:
    """A count stays whole, since discrete laws draw with no other. An open end, as of truncnorm, is infinite."""
    number = real(key, given)
    return int(number) if number.is_integer() and abs(number) < _EXACT_UP_TO else number
