"""Quantities in an archive, with their sources and distributions."""

import math
from decimal import Decimal
from typing import Any

import numpy as np

from gumsym.errors import FormatError
from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.chains import LOADINGS as LOADINGS
from gumsym.exchange.archiving.fields import Damage, Kind, is_series, require
from gumsym.exchange.archiving.models import READING
from gumsym.inputs.readings import Data
from gumsym.modelling.model import Stage
from gumsym.quantities import distributions as shapes
from gumsym.quantities.gamma import Gamma
from gumsym.quantities.origins import Origin, Total
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.radial_laws import Disk, Ring
from gumsym.quantities.scipy_laws import FromScipy
from gumsym.quantities.sources import Block, Source
from gumsym.quantities.ufloats import keep_identity
from gumsym.quantities.widths import Width
from gumsym.units import Conversion

_LARGEST_R = 1 + 1e-6  # a correlation coefficient of 1, with room for rounding


def scipy_distribution(name: str, *arguments: float, **keywords: float) -> Any:
    """The name is only looked up."""
    from scipy import stats

    family = vars(stats).get(name)
    if not isinstance(family, stats.rv_continuous | stats.rv_discrete):
        raise Damage(f"SciPy has no distribution {name[:30]!r}")
    return family(*arguments, **keywords)


def _scipy_parts(shape: FromScipy) -> dict[str, Any]:
    from scipy import stats

    family = getattr(shape.frozen, "dist", None)
    if family is None or type(vars(stats).get(family.name)) is not type(family):
        raise FormatError(
            f"only SciPy's named distributions can be saved, and not {shape.name}; use from_samples on its draws"
        )
    if any(np.ndim(parameter) for parameter in (*shape.frozen.args, *shape.frozen.kwds.values())):
        raise FormatError(
            f"{shape.name} has a vector as a parameter, and cannot be saved; use from_samples on its draws"
        )
    law = {"name": family.name, "arguments": shape.frozen.args, "keywords": shape.frozen.kwds}
    return law | {"mean": shape.mean, "sd": shape.sd}


def _make_scipy(
    name: str, arguments: tuple[float, ...], keywords: dict[str, float], mean: float, sd: float
) -> FromScipy:
    frozen = scipy_distribution(name, *arguments, **keywords)
    require(not math.isnan(frozen.support()[0]), "the distribution's parameters are impossible")
    return FromScipy(frozen, mean, sd)


_SCIPY_FIELDS = {
    "name": f.TEXT,
    "arguments": f.many(f.ANY_NUMBER),
    "keywords": f.pairs(f.TEXT, f.ANY_NUMBER),
    "mean": f.NUMBER,
    "sd": f.number(1e-320),
}
_SHAPES = {
    "normal": Kind(shapes.Normal, {"called": f.TEXT}),
    "trapezoid": Kind(shapes.Trapezoid, {"beta": f.FRACTION}),
    "ring": Kind(Ring, {}),  # before the arcsine law, which its parts have
    "disk": Kind(Disk, {}),
    "arcsine": Kind(shapes.Arcsine, {}),
    "curvilinear-trapezoid": Kind(shapes.CurvilinearTrapezoid, {"ratio": f.number(1e-9, 1)}),
    "von-mises": Kind(shapes.VonMises, {"kappa": f.number(0, 1e200)}),
    "empirical": Kind(shapes.Empirical, {"draws": f.ARRAY, "called": f.TEXT}, lambda shape: is_series(shape.draws)),
    "gamma": Kind(Gamma, {"count": f.number(1e-300)}),
    "scipy": Kind(FromScipy, _SCIPY_FIELDS, make=_make_scipy, parts=_scipy_parts),
}

_WIDTH = f.record(Width, f.SIZE, f.SIZE, f.NUMBER, f.SIZE)


def _read_width(data: f.Json, links: f.ItemAt) -> Any:
    """Format 1 has no counts, and so lacks the last entry."""
    return _WIDTH.read([*data, 0.0] if isinstance(data, list) and len(data) == 3 else data, links)


QUANTITY_FIELDS = {
    "value": f.NUMBER,
    "u": f.SIZE,
    "dof": f.DOF,
    **f.each(f.NAME, "unit label note"),
    "notices": f.NOTICES,
    "_loadings": LOADINGS,
    "_effects": f.many(f.QUANTITY),
    "_width": f.optional(f.Field(_WIDTH.write, _read_width, _WIDTH.schema | {"minItems": 3})),
    "_origin": f.optional(f.link("origin")),
    "_turn": f.optional(f.TURN),
    "_reading": READING,
    "_basis": f.NAME,
    "_data": f.optional(f.ARRAY),
    "_factory": f.added(f.NAME, None),
    "_dms": f.added(f.FLAG, False),
}
_SOURCE_FIELDS = {
    "identity": f.IDENTITY,
    "distribution": f.link(*_SHAPES),
    "dof": f.DOF,
    "type": f.choice("A", "B", ""),
    "sample": f.optional(f.IDENTITY),
    "sampling_dof": f.optional(f.DOF),
    "second_order": f.FLAG,
    "block": f.optional(f.link("block")),
    "place": f.WHOLE,
}
_IDENTITIES = f.many(f.IDENTITY, frozenset)
_BLOCK_FIELDS = {
    "identity": f.IDENTITY,
    "members": f.many(f.link("source")),
    "matrix": f.ARRAY,
    "replaces": _IDENTITIES._replace(write=lambda found, links: _IDENTITIES.write(sorted(found), links)),
}
_ORIGIN_FIELDS = {"rule": f.link("stage", "total", "conversion"), "inputs": f.many(f.QUANTITY)}
_CONVERSION_FIELDS = {
    **f.each(f.NUMBER, "factor offset"),
    "decibels": f.choice("", "from", "to"),
    "per_decade": f.added(f.NUMBER, 10.0),
}
_DECIMAL = f.TEXT._replace(read=lambda data, links: Decimal(f.TEXT.read(data, links)))
_DATA_FIELDS = {
    "values": f.ARRAY,
    "origin": _DECIMAL,
    "offsets": f.ARRAY,
    "unit": f.NAME,
    "in_dms": f.added(f.FLAG, False),
    "notices": f.added(f.NOTICES, []),
}


def sound_quantity(item: Quantity) -> bool:
    return (bool(item._loadings) or not item.u) and (item._data is None or is_series(item._data))


def _sound_source(item: Source) -> bool:
    return not item.block or (0 <= item.place < len(item.block.members) and item.block.members[item.place] == item)


def _source_parts(item: Source) -> dict[str, Any]:
    keep_identity(item)
    return {name: getattr(item, name) for name in _SOURCE_FIELDS}


def _sound_block(item: Block) -> bool:
    size, matrix = len(item.members), item.matrix
    if not size or matrix.shape != (size, size):
        return False
    return bool((np.abs(matrix) <= _LARGEST_R).all() and np.allclose(matrix, matrix.T))


def _sound_origin(item: Origin[Quantity]) -> bool:
    if isinstance(item.rule, Stage):
        return len(item.inputs) == len(item.rule.names)
    return bool(item.inputs) if isinstance(item.rule, Total) else len(item.inputs) == 1


def _sound_data(item: Data) -> bool:
    finite = is_series(item.values) and is_series(item.offsets) and item.origin.is_finite()
    return finite and len(item.values) == len(item.offsets)


KINDS = _SHAPES | {
    "quantity": Kind(Quantity, QUANTITY_FIELDS, sound_quantity),
    "source": Kind(Source, _SOURCE_FIELDS, _sound_source, parts=_source_parts),
    "block": Kind(Block, _BLOCK_FIELDS, _sound_block),
    "origin": Kind(Origin, _ORIGIN_FIELDS, _sound_origin),
    "total": Kind(Total, {}),
    "conversion": Kind(Conversion, _CONVERSION_FIELDS),
    "data": Kind(Data, _DATA_FIELDS, _sound_data),
}
