"""A table that is read between its points, in an archive."""

from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import Kind, is_series
from gumsym.exchange.archiving.nodes import are_knots
from gumsym.fitting.interpolation import Interpolation
from gumsym.graph.lookups import TABLE_KINDS

_FIELDS = {
    "x": f.ARRAY,
    "y": f.many(f.QUANTITY),
    "method": f.choice(*TABLE_KINDS),  # its `kind`, which in an archive is the word for that of an object
    **f.each(f.NAME, "x_unit y_unit"),
    "notices": f.NOTICES,
}


def _parts(table: Interpolation) -> dict[str, object]:
    return {name: getattr(table, "kind" if name == "method" else name) for name in _FIELDS}


def _sound(table: Interpolation) -> bool:
    return is_series(table.x) and are_knots(table.x.tolist()) and len(table.x) == len(table.y)


KINDS = {
    "interpolation": Kind(
        Interpolation, _FIELDS, _sound, make=lambda method, **others: Interpolation(kind=method, **others), parts=_parts
    )
}
