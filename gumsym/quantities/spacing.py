"""Whether a float can hold a value to the last digit of its uncertainty."""

import math

from gumsym.notices import Notice
from gumsym.notices.quantities import NEAR_SPACING

# u is stated to two digits, and the value to the same place, so u must span about 100 spacings of floats.
FEWEST_SPACINGS = 100


def spacing_notice(value: float, u: float, what: str, inputs: tuple[str, ...] = ()) -> list[Notice]:
    """A notice if it cannot. `what` names the quantity: its name in quotes, or a phrase."""
    spacing = math.ulp(value)
    if not 0 < u < FEWEST_SPACINGS * spacing:
        return []
    return [NEAR_SPACING.notice(inputs, u=u, what=what, spacing=spacing)]
