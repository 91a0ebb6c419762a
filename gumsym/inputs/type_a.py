"""Type A evaluations: repeated readings (GUM 4.2) and simultaneous ones (GUM 5.2.3)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gumsym.arguments import by_name, degrees_of_freedom
from gumsym.errors import InputError, check_choice, flag, nearest
from gumsym.graph.complex_nodes import part_names
from gumsym.inputs.complex_readings import are_complex, by_parts, columns_by_part
from gumsym.inputs.correlated_readings import mean_scatter
from gumsym.inputs.declaration import Declaration
from gumsym.inputs.joint_columns import JointColumn, read_columns
from gumsym.inputs.notation import notation_of, shown_in_dms
from gumsym.inputs.pairing import check_rows
from gumsym.inputs.readings import Data, read_data
from gumsym.notices import Notice, issue
from gumsym.notices.means import IDENTICAL, IDENTICAL_IN_INPUT, NO_GROUP_EFFECT, PLAIN_ANGLES, PLAIN_ANGLES_IN_INPUT
from gumsym.numerics import norm
from gumsym.phrases import phrase
from gumsym.quantities.combination import combine
from gumsym.quantities.complex_quantity import ComplexQuantity
from gumsym.quantities.distributions import T_LAW
from gumsym.quantities.making import Details, elementary, joint, revised, with_figures
from gumsym.quantities.parts import loadings_of, turn_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source, new_identity
from gumsym.quantities.spacing import spacing_notice
from gumsym.units import convert, full_turn


@dataclass(frozen=True, kw_only=True)
class Pooled:
    """A standard deviation pooled over groups. Inputs that share one are a single dof group."""

    sd_within: float
    dof_within: float
    unit: str | None
    notices: tuple[Notice, ...]
    _sample: bytes


class KnownScatter(NamedTuple):
    """The standard deviation of one reading as it is known from elsewhere, and a new source with its dof."""

    sd: float
    source: Source
    notices: tuple[Notice, ...] = ()  # about the readings that it was pooled from


def readings(
    data: object,
    *,
    pooled_sd: object = None,
    pooled_dof: float | None = None,
    autocorrelated: bool = False,
    unit: object = None,
    label: str | None = None,
    note: str | None = None,
) -> Any:
    """The mean of repeated readings, with u = s/√n and n - 1 dof (GUM 4.2.3). No reading is ever dropped.

    `pooled_sd`, a number or the result of `anova`, replaces the readings' own s (GUM 4.2.4). A number has
    `pooled_dof` degrees of freedom, infinite if that is not given. `autocorrelated` readings were taken at even
    intervals, too close to be independent; u and dof then come from their slow changes (GUM 4.2.7).
    Complex readings give a complex quantity, with the covariance of its two parts.
    """
    with Declaration(unit, label, note) as declared:
        if are_complex(data):
            if pooled_sd is not None or pooled_dof is not None or autocorrelated:
                raise InputError("pooled_sd and autocorrelated are for real readings; take the two parts one at a time")
            return _complex_mean(data, declared)
        series = read_data(data, declared.unit)
        declared.unit = series.unit
        known = known_scatter(pooled_sd, pooled_dof, declared, autocorrelated=flag("autocorrelated", autocorrelated))
        mean = _pooled_mean(series, known) if known else mean_of(series, autocorrelated=autocorrelated)
    quantity = revised(mean, unit=declared.unit, label=label, note=note, notices=_doubts(mean, series, label))
    issue(quantity.notices)
    return quantity


def _complex_mean(data: object, declared: Declaration) -> ComplexQuantity:
    name = declared.label or "data"
    (mean,) = simultaneous({name: data}, units={name: declared.unit}).values()
    real, imag = (revised(part, label=declared.label, note=declared.note) for part in (mean.real, mean.imag))
    return ComplexQuantity(real=real, imag=imag)


def mean_of(series: Data, *, autocorrelated: bool = False) -> Quantity:
    n = len(series)
    if n < 2:
        raise InputError(f"one reading, {series.mean:g}, shows no scatter; give more readings, or a pooled_sd")
    scatter = mean_scatter(series.deviations, autocorrelated=autocorrelated)
    s = _written_sd(series, series.sd)
    if autocorrelated:
        basis = phrase(
            "mean of {n} correlated readings, worth {effective:.0f} independent ones, s = {s}",
            n=n,
            effective=scatter.effective,
            s=s,
        )
    else:
        basis = phrase("mean of {n} readings, s = {s}", n=n, s=s)
    source = Source(new_identity(), T_LAW, scatter.dof, "A")
    details = details_of(series) | Details(basis=basis, notices=(*series.notices, *scatter.notices))
    return elementary(series.mean, scatter.u, source, **details)


def details_of(series: Data) -> Details:
    """What a quantity keeps of the readings behind it."""
    return Details(
        unit=series.unit, notices=series.notices, data=series.values, dms=shown_in_dms(series), factory="readings"
    )


def _written_sd(series: Data, sd: float) -> str:
    notation = notation_of(series)
    return (notation if notation.dms else notation._replace(unit=None)).size(sd, 3)


def known_scatter(
    pooled_sd: object, pooled_dof: object, declared: Declaration, *, autocorrelated: bool
) -> KnownScatter | None:
    """From the options `pooled_sd` and `pooled_dof`, in the unit of the declared input."""
    if pooled_dof is not None and (pooled_sd is None or isinstance(pooled_sd, Pooled)):
        raise InputError("pooled_dof goes with a pooled_sd that is a number")
    if pooled_sd is None:
        return None
    if autocorrelated:
        raise InputError("a pooled_sd says nothing of how readings are correlated; give it or autocorrelated, not both")
    if isinstance(pooled_sd, Pooled):
        declared.unit = declared.unit or pooled_sd.unit
        sd = convert(pooled_sd.sd_within, pooled_sd.unit, declared.unit, difference=True)
        source = Source(new_identity(), T_LAW, pooled_sd.dof_within, "A", pooled_sd._sample)
        # How the groups differ from each other has no bearing on the scatter within them.
        doubts = [notice for notice in pooled_sd.notices if notice.code != NO_GROUP_EFFECT.code.name]
        return KnownScatter(sd, source, tuple(doubts))
    dof = math.inf if pooled_dof is None else degrees_of_freedom("pooled_dof", pooled_dof)
    return KnownScatter(declared.width("pooled_sd", pooled_sd), Source(new_identity(), T_LAW, dof, "A"))


def pooled_basis(series: Data, sd: float) -> str:
    if len(series) == 1:
        return phrase("one reading, pooled s = {s}", s=_written_sd(series, sd))
    return phrase("mean of {n} readings, pooled s = {s}", n=len(series), s=_written_sd(series, sd))


def _pooled_mean(series: Data, known: KnownScatter) -> Quantity:
    details = details_of(series) | Details(
        basis=pooled_basis(series, known.sd), notices=(*series.notices, *known.notices)
    )
    return elementary(series.mean, known.sd / math.sqrt(len(series)), known.source, **details)


def identical_notice(name: str | None = None) -> Notice:
    return IDENTICAL_IN_INPUT.notice([name], name=name) if name else IDENTICAL.notice()


def wrap_notices(span: float, unit: str | None, name: str | None = None) -> list[Notice]:
    """For angles that are treated as plain numbers, and lie so far apart that they may have crossed their cut."""
    period = full_turn(unit)
    if not period or span <= period / 2:
        return []
    return [PLAIN_ANGLES_IN_INPUT.notice([name], name=name) if name else PLAIN_ANGLES.notice()]


def _doubts(mean: Quantity, series: Data, name: str | None) -> tuple[Notice, ...]:
    """The notices of a mean, and those that its figures call for."""
    notices = [*mean.notices]
    notices += spacing_notice(mean.value, mean.u, f"'{name}'" if name else phrase("the mean"), (name,) if name else ())
    if not mean.u:
        notices.append(identical_notice(name))
    if not turn_of(mean):
        notices += wrap_notices(np.ptp(series.offsets), series.unit, name)
    return tuple(notices)


def simultaneous(
    columns: object,
    *,
    units: Mapping[Any, Any] | None = None,
    periods: Mapping[Any, Any] | None = None,
    sampling: str = "n-1",
) -> dict[str, Any]:
    """The correlated means of readings taken in sets, one column an input (GUM 5.2.3): one joint sample.

    A column is circular if `periods` gives it a period or a range, if it was made by `angles`, or if its unit is an
    angle and its readings lie on both sides of the end of the scale. Angles that move round the circle together, as
    in rounds with the circle advanced, keep their differences. Monte Carlo draws a multivariate t with n - 1 dof,
    or with `sampling="jcgm102"` with n - N for N columns (JCGM 102 5.3.2). A complex column gives a complex
    quantity, and counts as two.
    """
    check_choice("sampling", sampling, ("n-1", "jcgm102"))
    given = by_name(columns, "columns")
    unit_of = by_name({} if units is None else units, "units")
    period_of = by_name({} if periods is None else periods, "periods")
    for name in (*unit_of, *period_of):
        if name not in given:
            raise InputError(f"'{name}' has a unit or a period but is not a column{nearest(name, given)}")
    check_rows(columns_by_part(given))
    read = read_columns(*by_parts(given, unit_of), period_of)
    n = len(next(iter(read.values())).data)
    if sampling == "jcgm102" and n <= len(read):
        raise InputError(f"sampling='jcgm102' needs more sets than columns, got {n} sets of {len(read)}")
    made = _joint_means(read, n, sampling_dof=n - len(read) if sampling == "jcgm102" else None)
    means = {name: _with_details(mean, read[name], name) for name, mean in made.items()}
    wholes = {name: means[name] if name in means else _joined(name, means, period_of) for name in given}
    issue(dict.fromkeys(notice for mean in wholes.values() for notice in mean.notices))
    return wholes


def _joined(name: str, means: Mapping[str, Quantity], periods: Mapping[str, object]) -> ComplexQuantity:
    """A complex mean from those of its parts."""
    if name in periods:
        raise InputError(f"'{name}' is complex, so it has no period")
    real, imag = (means[part] for part in part_names(name))
    return ComplexQuantity(real=real, imag=imag)


def _joint_means(columns: Mapping[str, JointColumn], n: int, sampling_dof: int | None) -> dict[str, Quantity]:
    """A column with a leader has a source only for its difference from that one, and shares the leader's source.

    So a large advance cancels exactly in a difference, where a correlation of 1 - 1e-16 would lose all its digits.
    """
    influences = [
        column.influence - columns[column.leader].influence if column.leader else column.influence
        for column in columns.values()
    ]
    sizes = np.array([norm(influence) for influence in influences])
    unit_vectors = np.array(influences) / np.where(sizes > 0, sizes, 1)[:, None]
    correlation = unit_vectors @ unit_vectors.T
    np.fill_diagonal(correlation, 1.0)
    values = [column.mean for column in columns.values()]
    scales = sizes / math.sqrt(n - 1) / math.sqrt(n)
    means = dict(zip(columns, joint(values, correlation, n - 1, scales=scales, sampling_dof=sampling_dof)))
    for name, column in columns.items():
        if column.leader:
            parts = means[column.leader], means[name]
            total = combine([part.u for part in parts], [loadings_of(part) for part in parts])
            means[name] = with_figures(means[name], column.mean, total)
    return means


def _with_details(mean: Quantity, column: JointColumn, name: str) -> Quantity:
    s = _written_sd(column.data, column.sd)
    basis = phrase("mean of {n} simultaneous readings, s = {s}", n=len(column.data), s=s)
    own = Details(label=column.label, note=column.note, notices=column.notices, turn=column.turn, basis=basis)
    mean = revised(mean, **(details_of(column.data) | own))
    return revised(mean, notices=_doubts(mean, column.data, name))
