"""Complex inputs that take more than a call: an exact one, and one from a magnitude and a phase."""

from dataclasses import replace

from gumsym.errors import FormatError, within
from gumsym.exchange.studies.arguments import as_entry, filled
from gumsym.exchange.studies.entries import OF_A_WHOLE_INPUT
from gumsym.exchange.studies.kinds import KINDS
from gumsym.exchange.studies.kinds.request import Request
from gumsym.inputs.complex import complex_normal
from gumsym.quantities.complex_quantity import AnyQuantity
from gumsym.quantities.complex_text import is_complex_text


def exact(request: Request) -> AnyQuantity:
    value, unit = request.arguments.get("value"), request.arguments.get("unit")
    made: AnyQuantity = complex_normal(value, 0, unit=unit) if is_complex_text(value) else request.called()
    return made


def from_polar(request: Request) -> AnyQuantity:
    """The magnitude and the phase are each written as an input is."""
    for key in ("magnitude", "phase"):
        if key in request.arguments:
            with within(key):
                request.arguments[key] = _part(request, key)
    made: AnyQuantity = request.called()
    return made


def _part(request: Request, key: str) -> object:
    given = as_entry(request.arguments[key])
    for unfit in given.keys() & OF_A_WHOLE_INPUT:
        raise FormatError(f"it takes no {unfit}; make it an input of its own, and write m*exp(1j*phi) in the model")
    found = filled(given, request.folder, None)
    return replace(request, name=f"{request.name} ({key})", kind=KINDS[found.kind], arguments=found.arguments).made()
