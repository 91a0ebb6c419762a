"""How other folders read what a circular result is made of."""

from gumsym.circular.arcs import Arc
from gumsym.circular.curves import FOR_ONE_READING, Johnson, curve_of
from gumsym.circular.description import CircularDescription
from gumsym.circular.estimators import METHODS
from gumsym.circular.sample import AngleSample

CircularResult = Arc | CircularDescription | Johnson


def sample_of(result: CircularResult) -> AngleSample:
    return result._sample


def read_as_dms(result: CircularResult) -> bool:
    return result._sample.notation.dms


def result_of(arc: Arc) -> str:
    """Its statement, in degrees, minutes and seconds if the angles were read so."""
    return arc._as_read()


def method_of(arc: Arc) -> str:
    return arc._method()


def curve_behind(result: CircularResult) -> Johnson | None:
    """The Johnson curve that a result is, or rests on."""
    if not isinstance(result, Arc):
        return result if isinstance(result, Johnson) else None
    method = METHODS[result.location].get(result.method)
    uses_curve = method.uses_curve if method else result.method == FOR_ONE_READING
    return curve_of(result._sample, family=result._family) if uses_curve else None
