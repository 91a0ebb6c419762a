"""The doubts about a sample of angles.

Cut where no reading lies, the circle is a line, and the checks of `series` serve it. No angle is ever left out.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from gumsym.circular.sample import AngleSample
from gumsym.inputs.directions import beyond_turn_notices, is_diffuse
from gumsym.inputs.scale_marks import ScaleMarks
from gumsym.inputs.type_a import identical_notice
from gumsym.notices import Notice, Template
from gumsym.notices.readings import (
    DIFFUSE_ANGLES,
    DIFFUSE_WITH_NO_METHOD,
    FAR_ANGLES,
    FEW_WEIGHTY,
    OPPOSITE_ANGLES,
    TWO_MODES,
)
from gumsym.numerics import Array
from gumsym.series import gross_errors, identification, independence
from gumsym.series.sample import COARSEST, Sample
from gumsym.turns import DIFFUSE, shortest

# Of the test for gross errors. With 0.5 % each for drift and autocorrelation, and what two modes and skewed tails
# add, fewer than 5 % of clean samples have a notice.
_LEVEL = 0.01
# Angles with less than this part of the mean weight hardly move the direction, and may well be wild, as a vane is in
# light air. They are not screened.
_LIGHT = 0.5
_FEWEST_WEIGHTY = 3  # angles' worth of weight; with less, the heaviest lies on the mean and shows no scatter
_TIGHT_AXIS = math.radians(15)  # root mean square: by chance, angles on both sides of the circle lie on no such axis

Positions = NDArray[np.intp]


def sample_notices(sample: AngleSample, method: str = "t") -> list[Notice]:
    """All that is doubtful in the angles themselves, for an interval by this method."""
    return [*reading_notices(sample), *_spread_notices(sample, method), *sample.scatter.notices]


def reading_notices(sample: AngleSample) -> list[Notice]:
    """Those that hold whatever gives the uncertainty."""
    notices = [*sample.data.notices, *beyond_turn_notices(sample.data, sample.scale.turn, positions=sample.positions)]
    positions = np.arange(len(sample)) if sample.weights is None else np.flatnonzero(sample.weights >= _LIGHT)
    if len(positions) < gross_errors.FEWEST or not np.ptp(sample.deviations[positions]):
        return notices
    template, suspects = OPPOSITE_ANGLES, _opposite(sample, positions)
    if not len(suspects):
        template, suspects = FAR_ANGLES, _gross_errors(sample, positions)
    if len(suspects):
        notices.append(_naming(template, sample, suspects))
    return notices + _pattern_notices(sample, np.setdiff1d(positions, suspects))


def _spread_notices(sample: AngleSample, method: str) -> list[Notice]:
    if not sample.u:
        return [identical_notice()]
    n, resultant = len(sample), sample.resultant
    if sample.effective_size < min(_FEWEST_WEIGHTY, n / 2):
        return [FEW_WEIGHTY.notice(n=n, effective=sample.effective_size)]
    # Fieller's arc is exact however wide it is.
    if resultant >= DIFFUSE and (method == "fieller" or not is_diffuse(resultant, sample.u, sample.scatter.dof)):
        return []
    has_fieller = method != "fieller" and sample.weights is None and not sample.autocorrelated
    return [(DIFFUSE_ANGLES if has_fieller else DIFFUSE_WITH_NO_METHOD).notice(R=resultant, n=n)]


def _naming(template: Template, sample: AngleSample, suspects: Positions) -> Notice:
    as_given = suspects if sample.positions is None else sample.positions[suspects]
    return template.notice(readings=sample.notation.listed(as_given.tolist(), sample.data.values[suspects].tolist()))


def _opposite(sample: AngleSample, positions: Positions) -> Positions:
    """Angles on the far end of an axis that all lie on. They have sin d = 0, so they leave no trace in u."""
    deviations = sample.deviations[positions]
    from_axis = shortest(deviations, math.pi)
    far = np.abs(deviations) > math.pi / 2
    return positions[far] if np.mean(from_axis**2) < _TIGHT_AXIS**2 else positions[:0]


def _line(sample: AngleSample, positions: Positions, centre: float = 0.0) -> Sample:
    """The angles as numbers on the turn around a phase."""
    data, period = sample.data.select(positions), sample.scale.period
    middle = sample.offset + centre * sample.scale.radian
    whole_turns = period * np.round((data.offsets - middle) / period)
    return Sample(replace(data, offsets=data.offsets - whole_turns))


@dataclass(frozen=True, eq=False)
class _Chords(Sample):
    """Chords are not evenly spaced, so they only take the step of the angles, which they have near the mean."""

    @cached_property
    def marks(self) -> ScaleMarks | None:
        return ScaleMarks(self.resolution, 0.0) if self.resolution else None


def _gross_errors(sample: AngleSample, positions: Positions) -> Positions:
    """By the chords 2·sin(d/2), in which a von Mises law is normal. As arcs, its tails are too long for the test."""
    line = _line(sample, positions)
    step = sample.resolution or (line.marks.step if line.marks else 0.0)
    chords = 2 * np.sin(sample.deviations[positions] / 2) * sample.scale.radian
    whole = _Chords(replace(line.data, offsets=chords), step)
    return positions[gross_errors.beyond_own_tails(whole, _LEVEL)]


def _pattern_notices(sample: AngleSample, positions: Positions) -> list[Notice]:
    """Drift and autocorrelation, or else two modes, which wandering angles would show by chance."""
    if sample.autocorrelated or len(positions) < independence.FEWEST:
        return []
    line = _line(sample, positions)
    if not line.data.sd:
        return []
    notices = [] if sample.grouped else independence.dependence_notices(line)
    if notices or len(positions) < identification.FEWEST:
        return notices
    uncut = _line(sample, positions, _widest_gap(sample.deviations[positions]) + math.pi)
    return [TWO_MODES.notice()] if uncut.step <= COARSEST and identification.has_two_modes(uncut) else []


def _widest_gap(phases: Array) -> float:
    """The middle of the widest gap between the phases. A cut there goes through no mode."""
    ordered = np.sort(phases)
    gaps = np.diff(ordered, append=ordered[0] + math.tau)
    return float(ordered[gaps.argmax()] + gaps.max() / 2)
