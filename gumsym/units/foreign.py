"""The one door for numbers that come with a unit of their own: text, durations, and other libraries' quantities.

The libraries are known by their attributes, and none is imported. A symbol may mean one thing to them and another
to us, so each is asked what its unit is in base units. Where we would read the symbol otherwise, or not at all,
the numbers come in through those base units.
"""

import math
from collections.abc import Callable, Iterable
from datetime import timedelta
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from gumsym.errors import InputError, UnitError, brief
from gumsym.units.conversions import convert
from gumsym.units.parsing import is_known, parse
from gumsym.units.spelling import unit_text
from gumsym.units.typed import bare_number, typed_number

PLAIN_NUMBER = "1"  # the unit of a dimensionless quantity, which unlike a bare number cannot adopt another's
_SAME_MEANING = 1e-6  # relative; libraries take constants such as the dalton from different editions of CODATA
_SECOND = np.timedelta64(1, "s")
_ASTROPY_SPELLINGS = {"deg_C": "°C", "deg_F": "°F"}


class Meaning(NamedTuple):
    """What another library says of its unit: a number x in it is `scale·x + zero` in the base units."""

    symbol: str
    base: str
    scale: float
    zero: float = 0.0


def split_unit(value: object) -> tuple[Any, str | None]:
    """The magnitude, be it a number or an array, and its unit. What has no unit comes back as it is, with None."""
    if isinstance(value, str):
        typed = typed_number(value)
        if typed and any(map(str.isdigit, typed.unit or "")) and not is_known(typed.unit):
            parse(typed.unit)  # which refuses it: the `min 30 s` of `1 min 30 s` is no label
        return (float(typed.number), typed.unit) if typed else (bare_number(value), None)
    if value is None or type(value) in (float, int, list, tuple):
        return value, None
    if isinstance(value, timedelta) or getattr(getattr(value, "dtype", None), "kind", None) == "m":
        return _seconds(value), "s"
    value = _unwrapped(value)
    if hasattr(type(value), "dimensionality") and hasattr(value, "magnitude"):
        return _in_our_terms(_real(value.magnitude), _pint_meaning(value))
    if isinstance(value, np.ndarray):
        return _array_with_unit(value)
    if hasattr(value, "dims") and isinstance(label := value.attrs.get("units"), str):  # xarray
        return np.asarray(value), unit_text(label)
    return value, None


def _seconds(duration: object) -> Any:
    if isinstance(duration, timedelta):
        duration = duration.to_timedelta64() if hasattr(duration, "to_timedelta64") else np.timedelta64(duration)
    durations = np.asarray(duration)
    if np.datetime_data(durations.dtype)[0] in ("generic", "Y", "M"):
        raise InputError(f"{brief(duration)} has no definite length in seconds")
    return durations / _SECOND


def _unwrapped(value: Any) -> Any:
    """The Pint quantity inside a column of pint-pandas or an array of xarray."""
    if hasattr(getattr(value, "dtype", None), "units"):
        return getattr(value, "array", value).quantity
    if hasattr(value, "dims") and hasattr(value.data, "dimensionality"):
        return value.data
    return value


def _real(magnitude: object) -> Any:
    """Pint keeps the magnitude in the type of its registry, and pint-pandas in an array of pandas."""
    if isinstance(magnitude, Fraction):
        return float(magnitude)
    return magnitude.to_numpy(na_value=math.nan) if hasattr(magnitude, "to_numpy") else magnitude


def _array_with_unit(array: object) -> tuple[Any, str | None]:
    """Astropy and unyt derive their quantities, scalars too, from NumPy's array."""
    unit = getattr(array, "unit", None)
    if unit is None:
        unit = getattr(array, "units", None)
    if unit is None:
        return array, None
    numbers = np.asarray(array)[()]
    if hasattr(array, "mask"):
        numbers = np.ma.array(numbers, mask=array.mask)
    if hasattr(unit, "decompose"):
        return _in_our_terms(numbers, _astropy_meaning(unit))
    if hasattr(unit, "get_mks_equivalent"):
        return _in_our_terms(numbers, _unyt_meaning(unit))
    return numbers, unit_text(str(unit))


def _pint_meaning(quantity: Any) -> Meaning:
    if not hasattr(quantity, "unit_items"):
        raise UnitError(f"the unit of {brief(quantity)} is of a library that gumsym does not know; pass unit=")
    return _registered_meaning(quantity.__class__, tuple(quantity.unit_items()))


@lru_cache(maxsize=256)
def _registered_meaning(quantity_class: Callable[..., Any], powers: tuple[tuple[str, Any], ...]) -> Meaning:
    """Each registry has a class of quantities of its own, so the class stands for the registry."""
    unit = quantity_class(1, "").units
    for name, power in powers:
        unit = unit * quantity_class(1, name).units ** power
    symbols = ((format(quantity_class(1, name).units, "~C"), power) for name, power in powers)
    whole = all(isinstance(power, int | float) for _, power in powers)
    symbol = format(unit, "~C") if whole else _product(symbols)
    zero, one = (quantity_class(number, unit).to_root_units() for number in (0, 1))
    base = _product((format(quantity_class(1, name).units, "~C"), power) for name, power in one.unit_items())
    start = float(zero.magnitude)
    return Meaning(symbol or PLAIN_NUMBER, base, float(one.magnitude) - start, start)


def _astropy_meaning(unit: Any) -> Meaning:
    symbol = str(unit)
    if symbol in _ASTROPY_SPELLINGS:
        return Meaning(_ASTROPY_SPELLINGS[symbol], _ASTROPY_SPELLINGS[symbol], 1.0)
    if hasattr(unit, "function_unit"):
        raise UnitError(f"the unit {symbol!r} is a logarithm; pass its numbers with a unit= such as 'dBm'")
    base = unit.decompose()
    powers = ((_ASTROPY_SPELLINGS.get(str(name), str(name)), power) for name, power in zip(base.bases, base.powers))
    return Meaning(symbol or PLAIN_NUMBER, _product(powers), float(base.scale))


def _unyt_meaning(unit: Any) -> Meaning:
    if unit.is_dimensionless and unit.base_value == 1:
        return Meaning(PLAIN_NUMBER, PLAIN_NUMBER, 1.0)
    base = unit.get_mks_equivalent()
    scale, offset = unit.get_conversion_factor(base)
    return Meaning(str(unit), PLAIN_NUMBER if unit.is_dimensionless else str(base), scale, -(offset or 0.0))


def _product(powers: Iterable[tuple[str, float]]) -> str:
    factors = [name if power == 1 else f"{name}^{float(power):g}" for name, power in powers]
    return "*".join(factors) or PLAIN_NUMBER


def _in_our_terms(magnitude: Any, meaning: Meaning) -> tuple[Any, str]:
    if _symbol_serves(meaning):
        return magnitude, meaning.symbol
    numbers = magnitude if isinstance(magnitude, np.ndarray) else float(magnitude)
    return meaning.scale * numbers + meaning.zero, meaning.base


@lru_cache(maxsize=256)
def _symbol_serves(meaning: Meaning) -> bool:
    """Whether we read the symbol as its library does, or have no better name for the unit."""
    if meaning.symbol == meaning.base or not is_known(meaning.base):
        return True
    if meaning.symbol.startswith("dB"):  # which no scale and zero describe
        return True
    if not is_known(meaning.symbol):
        return False
    try:
        ours = convert(1.0, meaning.symbol, meaning.base)
    except UnitError:
        return _kept_apart(meaning.base)
    return math.isclose(ours, meaning.scale + meaning.zero, rel_tol=_SAME_MEANING)


def _kept_apart(base: str) -> bool:
    """Whether these base units blur what we tell apart, so that a refused conversion is no sign of another meaning.

    Pint reduces nepers to plain numbers, steradians and turns to radians, and the gauss to half powers.
    """
    return base == PLAIN_NUMBER or any(sign in base for sign in ("rad", "count", ".5"))
