"""Type A evaluations: repeated readings (GUM 4.2) and simultaneous ones (GUM 5.2.3)."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gumsym.arguments import by_name, degrees_of_freedom, positive
from gumsym.errors import InputError, check_choice, nearest
from gumsym.inputs.declaration import Declaration
from gumsym.inputs.readings import Data, check_rows, read_data
from gumsym.notices import Notice, issue
from gumsym.numerics import Array, norm
from gumsym.phrases import listing
from gumsym.quantities.distributions import T_LAW
from gumsym.quantities.quantity import Quantity, spacing_notice
from gumsym.quantities.sources import Block, Source, new_identity
from gumsym.turns import mean_direction, straddles, wrap
from gumsym.units import convert, full_turn


@dataclass(frozen=True, kw_only=True)
class Pooled:
    """A standard deviation pooled over groups. Inputs that share one are a single dof group."""

    sd_within: float
    dof_within: float
    unit: str | None
    _sample: bytes


def readings(
    data: Any,
    *,
    pooled_sd: Any = None,
    pooled_dof: float | None = None,
    unit: Any = None,
    label: str | None = None,
    note: str | None = None,
) -> Quantity:
    """The mean of repeated readings, with u = s/√n and n - 1 dof (GUM 4.2.3). No reading is ever dropped.

    `pooled_sd`, a number or the result of `anova`, replaces the readings' own s (GUM 4.2.4). A number has
    `pooled_dof` degrees of freedom, infinite if that is not given.
    """
    with Declaration(unit, label, note) as declared:
        series = read_data(data, declared.unit)
        declared.unit = series.unit
        quantity = (
            mean_of(series) if pooled_sd is pooled_dof is None else _pooled(series, pooled_sd, pooled_dof, declared)
        )
    quantity = _with_doubts(replace(quantity, unit=declared.unit, label=label, note=note), label)
    issue(quantity.notices)
    return quantity


def mean_of(series: Data) -> Quantity:
    n = len(series)
    if n < 2:
        raise InputError(f"one reading, {series.mean:g}, shows no scatter; give more readings, or a pooled_sd")
    source = Source(new_identity(), T_LAW, n - 1, "A")
    return _mean(series, series.sd, source, f"mean of {n} readings, s = {series.sd:.3g}")


def _pooled(series: Data, pooled_sd: Any, pooled_dof: float | None, declared: Declaration) -> Quantity:
    if pooled_sd is None or (isinstance(pooled_sd, Pooled) and pooled_dof is not None):
        raise InputError("pooled_dof goes with a pooled_sd that is a number")
    if isinstance(pooled_sd, Pooled):
        declared.unit = declared.unit or pooled_sd.unit
        sd = convert(pooled_sd.sd_within, pooled_sd.unit, declared.unit, difference=True)
        source = Source(new_identity(), T_LAW, pooled_sd.dof_within, "A", pooled_sd._sample)
    else:
        sd = declared.width("pooled_sd", pooled_sd)
        dof = math.inf if pooled_dof is None else degrees_of_freedom("pooled_dof", pooled_dof)
        source = Source(new_identity(), T_LAW, dof, "A")
    basis = f"mean of {len(series)} readings" if len(series) > 1 else "one reading"
    return _mean(series, sd, source, f"{basis}, pooled s = {sd:.3g}")


def _mean(series: Data, sd: float, source: Source, basis: str) -> Quantity:
    return Quantity(
        value=series.mean,
        u=sd / math.sqrt(len(series)),
        dof=source.dof,
        unit=series.unit,
        _loadings={source: 1.0} if sd else {},
        notices=series.notices,
        _basis=basis,
        _data=series.values,
    )


def identical_notice(name: str | None = None) -> Notice:
    message = (
        f"The readings{f' of {name!r}' if name else ''} are identical, which does not mean u = 0: the scatter is "
        "hidden by the resolution. Add that as an effect, with .plus(resolution(0, step))."
    )
    return Notice("identical-readings", message, (name,) if name else ())


def wrap_notices(span: float, unit: str | None, name: str | None = None) -> list[Notice]:
    """For angles that are treated as plain numbers, and lie so far apart that they may have crossed their cut."""
    if not (period := full_turn(unit)) or span <= period / 2:
        return []
    message = (
        f"The readings{f' of {name!r}' if name else ''} span more than half a turn and were taken as plain numbers. "
        "If they are directions, use angles() or periods= in simultaneous(), or write them on one turn, as -1 and 1."
    )
    return [Notice("wrap-around", message, (name,) if name else ())]


def _with_doubts(quantity: Quantity, name: str | None) -> Quantity:
    assert quantity._data is not None
    names = (name,) if name else ()
    notices = [*quantity.notices]
    notices += spacing_notice(quantity.value, quantity.u, f"'{name}'" if name else "the mean", names)
    if not quantity.u:
        notices.append(identical_notice(name))
    if not quantity._turn:
        notices += wrap_notices(np.ptp(quantity._data), quantity.unit, name)
    return replace(quantity, notices=tuple(notices))


def joint_sources(matrix: Array, dof: float, type: str = "A", sampling_dof: float | None = None) -> list[Source]:
    """Correlated sources whose variances all come from one sample."""
    sample = new_identity()
    members = tuple(Source(new_identity(), T_LAW, dof, type, sample, sampling_dof) for _ in matrix)
    return Block(sample, members, matrix).sources()


def simultaneous(
    columns: Any,
    *,
    units: Mapping[Any, Any] | None = None,
    periods: Mapping[Any, Any] | None = None,
    sampling: str = "n-1",
) -> dict[str, Quantity]:
    """The correlated means of readings taken in sets, one column an input (GUM 5.2.3): one joint sample.

    A column is circular if `periods` names it, if it was made by `angles`, or if its unit is an angle and
    its readings lie on both sides of the end of the scale. Monte Carlo draws a multivariate t with n - 1 dof,
    or with `sampling="jcgm102"` with n - N for N columns (JCGM 102 5.3.2).
    """
    check_choice("sampling", sampling, ("n-1", "jcgm102"))
    given, unit_of = by_name(columns, "columns"), by_name({} if units is None else units, "units")
    period_of = by_name({} if periods is None else periods, "periods")
    for name in (*unit_of, *period_of):
        if name not in given:
            raise InputError(f"'{name}' has a unit or a period but is not a column{nearest(name, given)}")
    check_rows(given)
    read = {name: _column(name, data, unit_of.get(name), period_of.get(name)) for name, data in given.items()}
    n = _common_length(list(read), [len(deviations) for _, deviations in read.values()])
    if sampling == "jcgm102" and n <= len(read):
        raise InputError(f"sampling='jcgm102' needs more sets than columns, got {n} sets of {len(read)}")
    directions = np.array([deviations / (norm(deviations) or 1) for _, deviations in read.values()])
    matrix = np.clip(directions @ directions.T, -1, 1)
    np.fill_diagonal(matrix, 1.0)
    sources = joint_sources(matrix, n - 1, sampling_dof=n - len(read) if sampling == "jcgm102" else None)
    means = {}
    for (name, (mean, deviations)), source in zip(read.items(), sources):
        sd = norm(deviations) / math.sqrt(n - 1)
        mean = replace(
            mean,
            u=sd / math.sqrt(n),
            dof=source.dof,
            _loadings={source: 1.0} if sd else {},
            _basis=f"mean of {n} simultaneous readings, s = {sd:.3g}",
        )
        means[name] = _with_doubts(mean, name)
    issue(notice for mean in means.values() for notice in mean.notices)
    return means


def _common_length(names: Sequence[str], lengths: Sequence[int]) -> int:
    if not names:
        raise InputError("columns is empty")
    if len(set(lengths)) > 1:
        raise InputError(f"simultaneous readings come in whole sets, but {listing(names)} have {lengths} readings")
    return lengths[0]


def _column(name: str, data: Any, unit: Any, period: Any) -> tuple[Quantity, Array]:
    """The mean of a column, and each reading's first-order influence on it."""
    known = data if isinstance(data, Quantity) else Quantity(value=0.0)
    if known is data:
        if known._data is None or known._effects:
            raise InputError(f"column '{name}' must be readings; add other effects afterwards, with plus()")
        known = known.to(unit) if unit and known.unit else known
        data, unit = known._data, unit or known.unit
    series = read_data(data, unit, least=2, field=name, angles=True)
    turn = (0.0, positive(f"the period of '{name}'", period)) if period is not None else known._turn
    if not turn and (natural := full_turn(series.unit)) and straddles(series.values, natural):
        turn = (-natural / 2, natural / 2) if series.values.min() < 0 else (0.0, natural)
    named = Quantity(value=series.mean, unit=series.unit, label=known.label, note=known.note, notices=series.notices)
    mean = replace(named, _turn=turn, _data=series.values)
    influence = series.deviations
    if turn:
        offset, d = mean_direction(series.offsets, turn[1] - turn[0])
        influence = np.sin(d) / np.mean(np.cos(d)) * (turn[1] - turn[0]) / math.tau
        mean = replace(mean, value=wrap(series.at(offset), turn))
    u = norm(influence) / math.sqrt(len(series) * (len(series) - 1))
    if known.u and turn == known._turn and not math.isclose(known.u, u, rel_tol=1e-6, abs_tol=8 * math.ulp(mean.value)):
        raise InputError(f"column '{name}' is not the plain mean of its readings, which is all that a joint sample has")
    return mean, influence
