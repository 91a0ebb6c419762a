"""A sweep of a complex output, from those of its parts: their correlation, and the ellipse of each row."""

from collections.abc import Mapping

import numpy as np

from gumsym.graph.complex_nodes import part_names
from gumsym.modelling.model import Model
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.propagation.batch import Batch
from gumsym.propagation.binding import inherited
from gumsym.propagation.checks.ellipse import THINNEST_BEND, of_the_whole
from gumsym.propagation.complex.derived import evaluate_complex
from gumsym.propagation.sweeps.columns import Rows
from gumsym.propagation.sweeps.complex_result import ComplexSweep
from gumsym.propagation.sweeps.evaluation import RowFigures
from gumsym.propagation.sweeps.result import Sweep
from gumsym.propagation.sweeps.rows import in_the_row, notices_of_rows, sweep_of
from gumsym.propagation.sweeps.varying import Varying
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.ellipses import FLAT, ellipse_factors, spread_of


def complex_sweep(model: Model, rows: Rows, output: str, factor: Coverage) -> tuple[ComplexSweep, list[Notice]]:
    """The sweep, and those of its notices that are new."""
    count = int(np.prod(rows.shape))
    parts = [RowFigures(model, rows.varying, part, factor, count) for part in part_names(output)]
    real, imag = (sweep_of(part, rows, factor)[0] for part in parts)
    r, dof = np.where(real.valid & imag.valid, _spreads(*parts).reshape(2, *rows.shape), np.nan)
    k = np.where(np.isnan(dof), np.nan, ellipse_factors(factor, dof))
    notices = list(rows.notices)
    doubts = [doubt for part in parts for doubt in part.notices.values()]
    row_of = dict(doubts)
    # The checks of an ellipse are likeliest to fail where it has the fewest dof, and where it is thinnest.
    for row in _rows_of_least(dof, *_straightness(real, imag, r)):
        row_of |= dict.fromkeys(_of_the_ellipse(model, rows.varying, output, factor, row), row)
    kept = of_the_whole(row_of, is_uncertain=bool(np.all((real.u > 0) | (imag.u > 0) | ~real.valid)))
    notices += [in_the_row(notice, rows.varying, row_of[notice]) for notice in kept]
    fails_in_imag_alone = real.valid.all() and not imag.valid.all()
    notices += notices_of_rows(parts[1] if fails_in_imag_alone else parts[0], rows.varying)
    every = (*notices, *inherited(parts[0].stand_ins))
    return ComplexSweep(real=real, imag=imag, r=r, dof=dof, k=k, notices=every), notices


def _spreads(real: RowFigures, imag: RowFigures) -> Array:
    """r and the dof of every row."""
    count = len(real.failures)
    found = np.empty((2, count))
    length = Batch.length(real.plan)
    with np.errstate(all="ignore"):
        for start in range(0, count, length):
            rows = slice(start, min(start + length, count))
            found[0, rows], found[1, rows] = spread_of(real.batch(rows).terms, imag.batch(rows).terms)
    return found


def _straightness(real: Sweep, imag: Sweep, r: Array) -> tuple[Array, Array]:
    """How little a bend would matter in each row: the thickness of its ellipse over the depth of an arc as long.

    The depth of an arc goes with the square of its length, over its radius. The radius is not known, so there are two
    figures: for one that is the same in all rows, and for an arc about 0.
    """
    length = np.hypot(real.u, imag.u)
    with np.errstate(all="ignore"):
        shape = (real.u / length) * (imag.u / length) * np.sqrt(1 - r * r)
        fixed = np.where(shape > FLAT, shape, THINNEST_BEND) / length
        return fixed, fixed * np.hypot(real.value, imag.value)


def _rows_of_least(*figures: Array) -> set[int]:
    """For each of the figures, the row in which it is least, unless it is NaN in all."""
    rows = set()
    for array in figures:
        known = np.flatnonzero(~np.isnan(array))
        if len(known):
            rows.add(int(known[array.flat[known].argmin()]))
    return rows


def _of_the_ellipse(
    model: Model, varying: Mapping[str, Varying], output: str, factor: Coverage, row: int
) -> list[Notice]:
    """What the budget of one row says beyond its parts."""
    inputs = {name: item.in_row(row) for name, item in varying.items()}
    whole, notices = evaluate_complex(model, inputs, output, factor)
    return [notice for notice in notices if notice not in (*whole.real.notices, *whole.imag.notices)]
