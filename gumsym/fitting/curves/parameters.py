"""The parameters of a fit as quantities, linear in the sources of the data and in the scatter about the curve.

They stand on independent sources, and on no correlation matrix. That matrix would square the condition of the fit,
and a prediction from a polynomial would lose its uncertainty to rounding.
"""

import math
from collections.abc import Mapping

import numpy as np

from gumsym.errors import InputError
from gumsym.fitting.curves.adjustment import Adjustment
from gumsym.fitting.curves.point_errors import PointErrors
from gumsym.numerics import Array
from gumsym.quantities.combination import combine
from gumsym.quantities.making import joint, with_figures
from gumsym.quantities.parts import loadings_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source


def _new_sources(count: int, dof: float = math.inf) -> list[Source]:
    """Independent, with variances that come from one sample."""
    return [source for item in joint(np.zeros(count), np.eye(count), dof) for source in loadings_of(item)]


def _linear_in(value: float, contributions: Mapping[Source, float]) -> Quantity:
    total = combine([1.0], [{source: size for source, size in contributions.items() if size}])
    if not math.isfinite(value + total.u):
        raise InputError("a parameter or its uncertainty is beyond the range of floats; change the units")
    return with_figures(Quantity(value=0.0), float(value), total)


def estimates(found: Adjustment) -> tuple[list[Quantity], Quantity | None]:
    """The parameters as plain numbers and, where the scatter is estimated, the error of one new reading.

    Their covariance is (JᵀV⁻¹J)⁻¹ with J at the adjusted points, as in ISO/TS 28037, and is never rescaled by χ².
    """
    minimum = found.minimum
    count = len(minimum.values)
    sources, effects = _known_effects(found, found.errors) if found.errors else ([], np.empty((count, 0)))
    scatter = None
    if not found.is_weighted:
        *of_parameters, of_a_reading = _new_sources(count + 1, minimum.dof)
        sources, effects = [*sources, *of_parameters], np.hstack([effects, minimum.sd * np.eye(count)])
        scatter = _linear_in(0.0, {of_a_reading: minimum.sd * float(found.misfit.whitening.sds[0])})
    contributions = (minimum.decomposition.root @ effects).tolist()
    return [_linear_in(value, dict(zip(sources, row))) for value, row in zip(minimum.values, contributions)], scatter


def _known_effects(found: Adjustment, errors: PointErrors) -> tuple[list[Source], Array]:
    """How each source of the data moves the whitened curve, along the columns of Q.

    Nothing else knows the sources of stated numbers, so they are merged into one for each parameter.
    """
    weights = found.misfit.whitening.transposed(found.minimum.decomposition.q)
    effects = -(errors.in_misfit(found.column_slopes).T @ weights)
    named, stated = np.split(effects, [len(errors.sources)])
    if not len(stated):
        return errors.sources, named.T
    merged = np.linalg.qr(stated, mode="r")
    return [*errors.sources, *_new_sources(len(merged))], np.vstack([named, merged]).T
