"""An input from a supplier's Digital Calibration Certificate."""

from gumsym.arguments import finite, whole
from gumsym.errors import FormatError, InputError, brief
from gumsym.exchange.dcc.reader import REFERENCE, Certificate, read_certificate, references_beside
from gumsym.exchange.studies.kinds.request import Request
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert, split_unit

# A reference value is seldom the round number that names its point, but is much nearer to it than any other is.
_MUCH_NEARER = 0.1


def from_certificate(request: Request) -> Quantity:
    """`take` names the result. `point` picks a value by its position or label, and `at` by its reference."""
    arguments = request.arguments
    if "file" not in arguments or not isinstance(arguments.get("take"), str):
        raise FormatError('dcc needs a file, and the name of a result, as in take = "basic_measurementError"')
    certificate = request.folder.shared(read_certificate, {"path": request.folder.path(arguments["file"])})
    values: list[Quantity] = certificate[arguments["take"]]
    if "point" in arguments and "at" in arguments:
        raise FormatError("give point or at, not both")
    if "at" in arguments:
        return values[_place_at(certificate, arguments["take"], arguments["at"], len(values))]
    if "point" in arguments:
        return values[_place_of(arguments["point"], values)]
    if len(values) != 1:
        raise InputError(f"'{arguments['take']}' has {len(values)} values; choose one with point or at")
    return values[0]


def _place_of(point: object, values: list[Quantity]) -> int:
    if not isinstance(point, str):
        return whole("point", float(finite("point", point)), 1, len(values)) - 1
    places = [place for place, value in enumerate(values) if (value.label or "").split() == point.split()]
    if len(places) != 1:
        raise InputError(f"{len(places)} points have the label {brief(point)}; give the position, as in point = 2")
    return places[0]


def _place_at(certificate: Certificate, take: str, at: object, count: int) -> int:
    table, _, _ = take.rpartition("/")
    key = f"{table}/{REFERENCE}"
    references = certificate[key] if key in certificate else references_beside(certificate, take)
    if len(references) != count:
        raise InputError(f"'{take}' has {count} values and {len(references)} reference values; give point")
    magnitude, unit = split_unit(at)
    if unit is None and references[0].unit != "1":
        raise InputError(f'at needs its unit, as in at = "{brief(magnitude)} {references[0].unit}"')
    wanted = finite("at", magnitude)
    stated = [float(convert(reference.value, reference.unit, unit)) for reference in references]
    nearest, *others = sorted(range(count), key=lambda place: abs(stated[place] - wanted))
    room = abs(stated[others[0]] - wanted) if others else abs(wanted)
    if abs(stated[nearest] - wanted) >= _MUCH_NEARER * room and (others or stated[nearest] != wanted):
        raise InputError(f"no one point is at {brief(at)}: the nearest is at {stated[nearest]:.6g}; give point")
    return nearest
