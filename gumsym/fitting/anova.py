"""One-way analysis of variance (GUM H.5)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure
from gumsym.display.sexagesimal import SECONDS_IN_DEGREE
from gumsym.display.tables import Cell, Table, facts, number, titled
from gumsym.errors import InputError
from gumsym.fitting.groups import GroupSummaries, read_groups, read_summaries
from gumsym.inputs.notation import Notation, shown_in_dms
from gumsym.inputs.type_a import Pooled
from gumsym.notices import Notice, issue
from gumsym.notices.means import IDENTICAL_IN_GROUPS, NO_GROUP_EFFECT
from gumsym.notices.readings import GROUPS_ALL_ROUND
from gumsym.numerics import Array, norm
from gumsym.phrases import phrase, separated
from gumsym.quantities.combination import effective_dof
from gumsym.quantities.distributions import T_LAW
from gumsym.quantities.making import Details, elementary
from gumsym.quantities.parts import in_dms
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.sources import Source, new_identity
from gumsym.turns import period_of, wrap
from gumsym.units import difference_unit

_DOF_DECIMALS = 11  # so that balanced groups give 4 dof and not 3.9999999999999996


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Anova(Record, Pooled):
    """`sd_between` and `sd_within` are the two components of variance, as standard deviations.

    `mean` is the grand mean with the group effect in its uncertainty (H.5.2.6). `variation` has the value 0 and the
    scatter of a single item, with Satterthwaite's dof. The result can stand as the `pooled_sd` of `readings` and
    `angles`.
    """

    F: float
    p_value: float
    sd_between: float
    ss_between: float
    ss_within: float
    dof_between: int
    mean: Quantity
    variation: Quantity
    _groups: dict[str, Array]

    def _table(self) -> Table:
        factor, unit = (SECONDS_IN_DEGREE**2, "arcsec²") if read_as_dms(self) else (1, None)

        def line(name: str, squares: float, dof: float, *test: Cell) -> list[Cell]:
            return [name, number(squares * factor), number(dof, 12), number(squares * factor / dof), *test]

        test = number(self.F), number(self.p_value, 2)
        rows = [
            line(phrase("Between groups"), self.ss_between, self.dof_between, *test),
            line(phrase("Within groups"), self.ss_within, self.dof_within, "", ""),
        ]
        sums, means = titled(phrase("Sum of squares"), unit), titled(phrase("Mean square"), unit)
        return Table([phrase("Source"), sums, phrase("dof"), means, "F", "p"], rows)

    def _findings(self) -> list[Part]:
        notation = Notation(self.unit, read_as_dms(self))

        def with_dof(figures: str, quantity: Quantity) -> str:
            return separated([figures, phrase("dof = {dof}", dof=figure(quantity.dof, 3))])

        grand_mean = self.mean.statement(form="dms" if notation.dms else "concise")
        lines = [
            (phrase("Standard deviation between groups"), notation.size(self.sd_between, 3)),
            (phrase("Standard deviation within groups"), notation.size(self.sd_within, 3)),
            (phrase("Variation of one item"), with_dof(notation.size(self.variation.u, 3), self.variation)),
            (phrase("Grand mean"), with_dof(grand_mean, self.mean)),
        ]
        return [self._table(), facts(lines)]


def groups_of(result: Anova) -> Mapping[str, Array]:
    """The readings by the label of their group; none if it was made from summaries."""
    return result._groups


def read_as_dms(result: Anova) -> bool:
    return in_dms(result.mean)


def anova(groups: object, *, unit: object = None, period: object = None) -> Anova:
    """From groups of readings, of any sizes: a sequence or a mapping of them, or a pandas groupby of one column.

    The groups of an array are its rows, and those of a DataFrame its columns. The readings are directions if they
    have a `period` or a range, or if their unit is an angle and they lie on both sides of the end of the scale.
    """
    return _analysed(read_groups(groups, unit, period))


def anova_from_summaries(means: object, sds: object, n: object, *, unit: object = None, period: object = None) -> Anova:
    """From each group's mean and standard deviation. `n` is the size of every group, or a sequence of sizes."""
    return _analysed(read_summaries(means, sds, n, unit, period))


class _MeanSquares(NamedTuple):
    """The two mean squares, in units of `scale` squared so that neither overflows."""

    between: float
    within: float
    dof_between: int
    dof_within: int
    scale: float

    def combined(self, of_between: float, of_within: float) -> tuple[float, float]:
        """The root of their sum with these coefficients, and its dof."""
        variances = of_between * self.between, of_within * self.within
        if not sum(variances):
            return 0.0, math.inf
        dof = effective_dof(variances, (self.dof_between, self.dof_within))
        return self.scale * math.sqrt(sum(variances)), max(round(dof, _DOF_DECIMALS), 1.0)

    @property
    def ratio(self) -> float:
        if self.within:
            return self.between / self.within
        return math.inf if self.between else math.nan


def _analysed(groups: GroupSummaries) -> Anova:
    means, sizes = groups.means, groups.sizes
    total = int(sizes.sum())
    dof_between, dof_within = len(sizes) - 1, total - len(sizes)
    if not dof_within:
        raise InputError("every group has one reading, so there is no scatter within groups; use readings()")
    grand = float(np.sum(means * (sizes / total))) if np.ptp(means) else float(means[0])
    root_between = norm((means - grand) * np.sqrt(sizes))
    scale = max(root_between, groups.root_within) or 1.0
    between = (root_between / scale) ** 2 / dof_between
    within = (groups.root_within / scale) ** 2 / dof_within
    squares = _MeanSquares(between, within, dof_between, dof_within, scale)
    notices = (*groups.notices, *_notices(squares))
    issue(notices)
    return Anova(
        F=squares.ratio,
        p_value=float(special.fdtrc(dof_between, dof_within, squares.ratio)),
        sd_between=scale * math.sqrt(max(between - within, 0) / _typical_size(sizes)),
        sd_within=scale * math.sqrt(within),
        ss_between=root_between * root_between,
        ss_within=groups.root_within * groups.root_within,
        dof_between=dof_between,
        dof_within=dof_within,
        mean=_grand_mean(groups, grand, squares, notices),
        variation=_variation(groups, squares, notices),
        unit=groups.reference.unit,
        notices=notices,
        _sample=new_identity(),
        _groups=groups.readings,
    )


def _typical_size(sizes: Array) -> float:
    """n₀, the size that balanced groups would need for the same expected mean square between them."""
    total = float(sizes.sum())
    return (total - float(np.sum(sizes**2)) / total) / (len(sizes) - 1)


def _grand_mean(groups: GroupSummaries, offset: float, squares: _MeanSquares, notices: tuple[Notice, ...]) -> Quantity:
    """Its variance is σ²(between)·Σn²/N² + σ²(within)/N, where σ²(between) is the mean squares' difference over n₀."""
    total = float(groups.sizes.sum())
    if squares.between >= squares.within:
        weight = float(np.sum(groups.sizes**2)) / total**2 / _typical_size(groups.sizes)
        u, dof = squares.combined(weight, 1 / total - weight)
        what = phrase("grand mean with the group effect")
    else:  # no group effect, so all readings are one sample (GUM H.5.2.5)
        dof = total - 1
        u, _ = squares.combined(squares.dof_between / total / dof, squares.dof_within / total / dof)
        what = phrase("grand mean")
    period = period_of(groups.turn)
    if period and np.ptp(groups.means) > period / 2:
        # Several targets are pooled for their scatter alone, so only one who uses their mean is told.
        notices += (GROUPS_ALL_ROUND.notice(),)
    reference = groups.reference
    details = Details(unit=reference.unit, notices=notices, turn=groups.turn, dms=shown_in_dms(reference))
    return _quantity(wrap(reference.at(offset), groups.turn), u, dof, what, groups.sizes, details)


def _variation(groups: GroupSummaries, squares: _MeanSquares, notices: tuple[Notice, ...]) -> Quantity:
    """Its variance is σ²(between) + σ²(within)."""
    weight = 1 / _typical_size(groups.sizes) if squares.between >= squares.within else 0.0
    u, dof = squares.combined(weight, 1 - weight)
    details = Details(unit=difference_unit(groups.reference.unit), notices=notices)
    return _quantity(0.0, u, dof, phrase("scatter of one item"), groups.sizes, details)


def _quantity(value: float, u: float, dof: float, what: str, sizes: Array, details: Details) -> Quantity:
    details["basis"] = phrase(
        "{what}, by analysis of variance of {total:.0f} readings in {groups} groups",
        what=what,
        total=sizes.sum(),
        groups=len(sizes),
    )
    return elementary(value, u, Source(new_identity(), T_LAW, dof, "A"), **details)


def _notices(squares: _MeanSquares) -> list[Notice]:
    if not squares.within:
        return [IDENTICAL_IN_GROUPS.notice()]
    return [NO_GROUP_EFFECT.notice(F=squares.ratio)] if squares.between < squares.within else []
