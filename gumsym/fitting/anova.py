"""One-way analysis of variance (GUM H.5)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
from scipy import special

from gumsym.arguments import whole
from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure, spaced
from gumsym.display.tables import Cell, Table, facts, number
from gumsym.errors import InputError, brief
from gumsym.inputs.readings import Data, check_rows, in_unit, offsets_from, read_data
from gumsym.inputs.type_a import Pooled, wrap_notices
from gumsym.notices import Notice, issue
from gumsym.numerics import Array, norm
from gumsym.quantities.distributions import T_LAW
from gumsym.quantities.quantity import Quantity, elementary
from gumsym.quantities.sources import new_identity
from gumsym.units import convert, difference_unit


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Anova(Record, Pooled):
    """`sd_between` and `sd_within` are the two components of variance, as standard deviations.

    `mean` is the grand mean with the group effect in its uncertainty (H.5.2.6). `variation` has the value 0 and the
    scatter of a single item, with Satterthwaite's dof. The result can stand as the `pooled_sd` of `readings`.
    """

    F: float
    p_value: float
    sd_between: float
    ss_between: float
    ss_within: float
    dof_between: int
    mean: Quantity
    variation: Quantity
    notices: tuple[Notice, ...]
    _groups: dict[str, Array] = field(default_factory=dict)

    def _table(self) -> Table:
        def line(name: str, squares: float, dof: float, *test: Cell) -> list[Cell]:
            return [name, number(squares), number(dof, 12), number(squares / dof), *test]

        rows = [
            line("Between groups", self.ss_between, self.dof_between, number(self.F), number(self.p_value, 2)),
            line("Within groups", self.ss_within, self.dof_within, "", ""),
        ]
        return Table(["Source", "Sum of squares", "dof", "Mean square", "F", "p"], rows)

    def _findings(self) -> list[Part]:
        unit = spaced(self.unit)
        lines = [
            ("Standard deviation between groups", figure(self.sd_between, 3) + unit),
            ("Standard deviation within groups", figure(self.sd_within, 3) + unit),
            ("Variation of one item", f"{figure(self.variation.u, 3)}{unit}, dof = {figure(self.variation.dof, 3)}"),
            ("Grand mean", f"{self.mean}, dof = {figure(self.mean.dof, 3)}"),
        ]
        return [self._table(), facts(lines)]


def anova(groups: Any, *, unit: Any = None) -> Anova:
    """From groups of readings, of any sizes: a sequence or a mapping of them, or a pandas groupby of one column.

    The groups of an array are its rows, and those of a DataFrame its columns.
    """
    if isinstance(groups, str) or not np.iterable(groups):
        raise InputError(f"groups must be a sequence of groups of readings, got {brief(groups)}")
    groups = dict(iter(groups)) if hasattr(groups, "ngroups") else groups
    named = list(groups.items() if hasattr(groups, "items") else enumerate(groups))
    read = [read_data(group, unit, field=f"groups[{name!r}]") for name, group in named]
    if len(read) < 2:
        raise InputError(f"an analysis of variance needs at least 2 groups, got {len(read)}")
    read = [in_unit(group, read[0].unit) for group in read]
    means = np.array([offsets_from(read[0].origin, group).mean() for group in read])
    sizes = np.array([len(group) for group in read], float)
    span = np.ptp(np.concatenate([group.values for group in read]))
    found = _analysed(read[0], means, norm(np.concatenate([group.deviations for group in read])), sizes, span)
    labels = [str(name) for name, _ in named] if hasattr(groups, "items") else []
    labels = labels if len(set(labels)) == len(read) else [str(place + 1) for place in range(len(read))]
    return replace(found, _groups={label: group.values for label, group in zip(labels, read)})


def anova_from_summaries(means: Any, sds: Any, n: Any, *, unit: Any = None) -> Anova:
    """From each group's mean and standard deviation. `n` is the size of every group, or a sequence of sizes."""
    centres, spreads = read_data(means, unit, least=2, field="means"), read_data(sds, field="sds")
    check_rows({"means": means, "sds": sds, "n": n})
    given = list(n) if np.iterable(n) and not isinstance(n, Mapping) else [n] * len(centres)
    sizes = np.array([whole("n", size, 1) for size in given], float)
    if not len(centres) == len(spreads) == len(sizes):
        raise InputError(
            f"there are {len(centres)} means, {len(spreads)} sds and {len(sizes)} sizes; each group needs one"
        )
    for position in np.flatnonzero(spreads.values < 0):
        raise InputError(f"sds[{position}] must not be negative, got {spreads.values[position]:g}")
    factor = convert(1.0, spreads.unit, centres.unit, difference=True)
    root_within = factor * norm(spreads.values * np.sqrt(sizes - 1))
    return _analysed(centres, centres.offsets, root_within, sizes, np.ptp(centres.offsets))


def _analysed(origin: Data, means: Array, root_within: float, sizes: Array, span: float) -> Anova:
    """`means` are offsets from the origin. Mean squares are in units of `scale` squared, so that none overflows."""
    total, unit = float(sizes.sum()), origin.unit
    dof_between, dof_within = len(sizes) - 1, int(total) - len(sizes)
    if not dof_within:
        raise InputError("every group has one reading, so there is no scatter within groups; use readings()")
    grand = float(np.sum(means * (sizes / total))) if np.ptp(means) else float(means[0])
    root_between = norm((means - grand) * np.sqrt(sizes))
    scale = max(root_between, root_within) or 1.0
    between, within = (root_between / scale) ** 2 / dof_between, (root_within / scale) ** 2 / dof_within
    typical = (total - float(np.sum(sizes**2)) / total) / dof_between  # the size of a group, were they balanced
    notices = (*origin.notices, *_notices(between, within), *wrap_notices(span, unit))

    def quantity(
        value: float, of_between: float, of_within: float, basis: str, unit: str | None, dof: float = 0
    ) -> Quantity:
        """From the mean squares with these coefficients."""
        a, b = of_between * between, of_within * within
        dof = dof or ((a + b) ** 2 / (a * a / dof_between + b * b / dof_within) if a + b else math.inf)
        basis = f"{basis}, by analysis of variance of {total:.0f} readings in {len(sizes)} groups"
        return elementary(
            value,
            scale * math.sqrt(a + b),
            T_LAW,
            max(round(dof, 11), 1.0),
            "A",
            unit=unit,
            notices=notices,
            _basis=basis,
        )

    step = difference_unit(unit)
    if between >= within:
        weight = float(np.sum(sizes**2)) / total**2 / typical
        mean = quantity(origin.at(grand), weight, 1 / total - weight, "grand mean with the group effect", unit)
        variation = quantity(0.0, 1 / typical, 1 - 1 / typical, "scatter of one item", step)
    else:  # no group effect: GUM H.5.2.5
        shares = (dof / total / (total - 1) for dof in (dof_between, dof_within))
        mean = quantity(origin.at(grand), next(shares), next(shares), "grand mean", unit, total - 1)
        variation = quantity(0.0, 0.0, 1.0, "scatter of one item", step)
    ratio = between / within if within else math.inf if between else math.nan
    issue(notices)
    return Anova(
        F=ratio,
        p_value=float(special.fdtrc(dof_between, dof_within, ratio)),
        sd_between=scale * math.sqrt(max(between - within, 0) / typical),
        sd_within=scale * math.sqrt(within),
        ss_between=root_between * root_between,
        ss_within=root_within * root_within,
        dof_between=dof_between,
        dof_within=dof_within,
        mean=mean,
        variation=variation,
        unit=unit,
        notices=notices,
        _sample=new_identity(),
    )


def _notices(between: float, within: float) -> tuple[Notice, ...]:
    if not within:
        message = (
            "The readings within each group are identical: the resolution hides their scatter. Add it as an effect."
        )
        return (Notice("identical-readings", message),)
    if between >= within:
        return ()
    message = (
        f"The groups differ less than their readings do (F = {between / within:.2g}), so the estimate of the variance "
        "between them is negative and is taken as zero. The mean is that of all readings as one sample (GUM H.5.2.5)."
    )
    return (Notice("negative-variance", message),)
