"""Angles written in degrees, minutes and seconds."""

from decimal import Context, Decimal

SECONDS_IN_DEGREE = 3600
_WIDE = Context(prec=700)  # spans the whole range of floats


def from_seconds(seconds: Decimal) -> str:
    """`63°26′05.7″` from a number of seconds that is already rounded, so that no part can round up to 60."""
    sign = "-" if seconds < 0 else ""
    all_minutes, rest = _WIDE.divmod(seconds.copy_abs(), 60)
    degrees, minutes = divmod(int(all_minutes), 60)
    whole, point, decimals = f"{rest:f}".partition(".")
    return f"{sign}{degrees}°{minutes:02d}′{int(whole):02d}{point}{decimals}″"


def in_dms(degrees: float, places: int | None = None) -> str:
    """With so many decimals of a second; by default with those that a reading had, of which a float keeps six."""
    seconds = Decimal(f"{degrees * SECONDS_IN_DEGREE:.{6 if places is None else places}f}")
    return from_seconds(seconds.normalize(_WIDE) if places is None else seconds)
