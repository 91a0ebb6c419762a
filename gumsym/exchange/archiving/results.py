"""The results of propagation in an archive."""

import numpy as np

from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.chains import LOADINGS, Multiple
from gumsym.exchange.archiving.fields import Kind, is_series
from gumsym.exchange.archiving.models import READING
from gumsym.exchange.archiving.quantities import QUANTITY_FIELDS, sound_quantity
from gumsym.exchange.archiving.row_index import ROW_INDEX
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.monte_carlo.coverage_check import CoverageCheck
from gumsym.propagation.monte_carlo.regions import Region
from gumsym.propagation.monte_carlo.simulation import Simulation
from gumsym.propagation.monte_carlo.verdicts import Validation
from gumsym.propagation.second_order import SecondOrderTerm
from gumsym.propagation.sweeps.result import Sweep
from gumsym.quantities.combination import Combination
from gumsym.sampling.trials import Curve, Trials

DIGITS = f.choice(*range(1, 11))
_RUN = {"name": f.TEXT, **f.each(f.WHOLE, "trials invalid seed"), "notices": f.NOTICES}

_BUDGET_FIELDS = QUANTITY_FIELDS | {
    "name": f.TEXT,
    "k": f.SIZE,
    "U": f.ANY_NUMBER,
    "p": f.optional(f.PROBABILITY),
    "coverage": f.choice("t", "convolution"),
    "order": f.choice(1, 2),
    "bias": f.optional(f.NUMBER),
    "_truncated": f.FLAG,
    "_lean": f.NUMBER,
    "_stage": f.link("stage"),
    "_inputs": f.many(f.QUANTITY),
    "_slopes": f.many(f.ANY_NUMBER),
    "_contributions": f.many(f.NUMBER),
    "_linear": f.row(f.SIZE, f.DOF, LOADINGS, LOADINGS, make=Combination),
    "_terms": f.many(f.row(f.TEXT, f.NUMBER, make=SecondOrderTerm)),
}
_CHECK_FIELDS = _RUN | {
    "p": f.optional(f.PROBABILITY),
    "k": f.optional(f.SIZE),
    "attained": f.FRACTION,
    "standard_error": f.SIZE,
}
_SIMULATION_FIELDS = _RUN | {
    "p": f.PROBABILITY,
    "value": f.NUMBER,
    "u": f.SIZE,
    "unit": f.NAME,
    "_turn": f.optional(f.TURN),
    "_run": f.link("trials"),
    "_index": f.WHOLE,
    "_reading": READING,
}
_TRIALS_FIELDS = {
    "identity": f.IDENTITY,
    "correlation": f.ARRAY,
    "table": f.optional(f.ARRAY),
    "counted": f.many(f.link("curve")),
}
_REGION_FIELDS = {
    "p": f.PROBABILITY,
    **f.each(f.SIZE, "k_ellipse k_rectangle"),
    "correlation": f.ARRAY,
    "_results": f.pairs(f.TEXT, f.link("quantity", "budget", "simulation")),
}
_SWEEP_FIELDS = {
    "name": f.TEXT,
    "unit": f.NAME,
    "p": f.optional(f.PROBABILITY),
    **f.each(f.ARRAY, "value u dof k U"),
    **f.each(f.pairs(f.TEXT, f.ARRAY), "shares values"),
    "notices": f.NOTICES,
    "_units": f.pairs(f.TEXT, f.NAME),
    "_failures": f.array("<i4"),
    "_reasons": f.many(f.TEXT),
    "_labels": f.pairs(f.TEXT, f.many(f.TEXT)),
    "_index": ROW_INDEX,
}
_MOST_TRIALS = 1e18  # which NumPy can still count in 64 bits


def _sound_budget(item: Budget) -> bool:
    return (
        sound_quantity(item)
        and item.name == item._stage.output
        and len(item._inputs) == len(item._stage.names)
        and len(item._slopes) == len(item._contributions) == sum(bool(given.u) for given in item._inputs)
        and (isinstance(item._loadings, Multiple) or {*item._linear.loadings} == {*item._linear.correlations})
    )


def _sound_simulation(item: Simulation) -> bool:
    return 0 <= item._index < len(item._run.correlation) and 0 <= item.invalid < item.trials < _MOST_TRIALS


def _sound_trials(item: Trials) -> bool:
    count, table = len(item.correlation), item.table
    if item.correlation.shape != (count, count):
        return False
    if table is None:
        return len(item.counted) == count
    return table.ndim == 2 and len(table) == count and bool(np.isfinite(table).any(axis=1).all())


def _sound_curve(item: Curve) -> bool:
    return is_series(item.x) and is_series(item.below) and len(item.x) == len(item.below)


def _sound_sweep(item: Sweep) -> bool:
    arrays = item.value, item.u, item.dof, item.k, item.U, *item.shares.values(), *item.values.values()
    return (
        bool(((item._failures >= 0) & (item._failures < len(item._reasons))).all())
        and all(len(labels) == len(item) for labels in item._labels.values())
        and getattr(item._index, "size", len(item)) == len(item)
        and [*item._units] == [*item.values]
        and all(array.shape == item._failures.shape for array in arrays)
    )


KINDS = {
    "budget": Kind(Budget, _BUDGET_FIELDS, _sound_budget),
    "simulation": Kind(Simulation, _SIMULATION_FIELDS, _sound_simulation),
    "trials": Kind(Trials, _TRIALS_FIELDS, _sound_trials),
    "curve": Kind(Curve, f.each(f.ARRAY, "x below"), _sound_curve),
    "validation": Kind(Validation, {"budget": f.link("budget"), "simulation": f.link("simulation"), "digits": DIGITS}),
    "region": Kind(Region, _REGION_FIELDS, lambda item: item.correlation.shape == (len(item._results),) * 2),
    "sweep": Kind(Sweep, _SWEEP_FIELDS, _sound_sweep),
    "coverage-check": Kind(CoverageCheck, _CHECK_FIELDS, lambda item: (item.p is None) != (item.k is None)),
}
