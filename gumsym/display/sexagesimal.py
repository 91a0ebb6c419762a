"""Angles written in degrees, minutes and seconds."""

from decimal import Context, Decimal

SECONDS_IN_DEGREE = 3600
SECONDS_IN = {"°": SECONDS_IN_DEGREE, "′": 60, "″": 1}
_WIDE = Context(prec=700)  # spans the whole range of floats
_PLACES_OF_A_READING = 6  # decimals of a second that a float keeps of an angle up to a turn


def largest_part(seconds: float) -> str:
    """The sign of the largest part that an angle reaches."""
    return next((sign for sign, size in SECONDS_IN.items() if seconds >= size), "″")


def in_parts(number: Decimal, last: str = "″") -> str:
    """`63°26′05.7″`, or `63°26.1′`, from a rounded number of the last part, so that none can round up to 60."""
    signs = list(SECONDS_IN)[: list(SECONDS_IN).index(last) + 1]
    rest, text = number.copy_abs(), ""
    for sign in reversed(signs[1:]):
        rest, part = _WIDE.divmod(rest, 60)
        whole, point, decimals = f"{part:f}".partition(".")
        text = f"{int(whole):02d}{point}{decimals}{sign}{text}"
    return f"{'-' if number < 0 else ''}{rest:f}°{text}"


def as_dms(degrees: float, places: int | None = None) -> str:
    """With so many decimals of a second; by default with those that a reading had."""
    seconds = Decimal(f"{degrees * SECONDS_IN_DEGREE:.{_PLACES_OF_A_READING if places is None else places}f}")
    return in_parts(seconds.normalize(_WIDE) if places is None else seconds)
