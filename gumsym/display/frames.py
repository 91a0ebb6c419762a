"""Results as tables of pandas, which gumsym does not require."""

from typing import Any

from gumsym.errors import InputError


def pandas() -> Any:
    """The module, for a `to_dataframe`."""
    try:
        import pandas
    except ImportError:
        raise InputError("to_dataframe needs pandas: pip install pandas") from None
    return pandas
