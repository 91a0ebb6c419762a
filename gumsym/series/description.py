"""Point estimates and shape coefficients."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure
from gumsym.display.tables import facts
from gumsym.inputs.notation import Notation
from gumsym.inputs.type_a import identical_notice, wrap_notices
from gumsym.notices import Notice, issue
from gumsym.phrases import phrase
from gumsym.series.histograms import class_counts, count, edges_for
from gumsym.series.sample import Sample, read_sample

SOUND_PLACES = 9  # of a skewness; beyond them, that of symmetric readings is the noise of floats


@dataclass(frozen=True, repr=False, kw_only=True)
class Description(Record):
    """`sd` has the divisor n - 1. Skewness is m₃/s³ and kurtosis m₄/s⁴, which is 3 for a normal law.

    The entropy coefficient is 1.73 for a rectangular law, 2.02 for a triangular and 2.07 for a normal one.
    """

    n: int
    mean: float
    sd: float
    sd_mean: float
    median: float
    midrange: float
    minimum: float
    maximum: float
    skewness: float
    kurtosis: float
    counter_kurtosis: float
    entropy_coefficient: float
    symmetric: bool
    unit: str | None
    notices: tuple[Notice, ...]
    _dms: bool

    def _findings(self) -> list[Part]:
        notation = Notation(self.unit, self._dms)
        lines = [
            (phrase("Readings"), phrase("{count:,}", count=self.n)),
            (phrase("Mean"), notation.value(self.mean, self.sd_mean, 3)),
            (phrase("Median"), notation.value(self.median, self.sd_mean, 3)),
            (phrase("Midrange"), notation.value(self.midrange, self.sd_mean, 3)),
            (phrase("Standard deviation s"), notation.size(self.sd)),
            ("s/√n", notation.size(self.sd_mean)),
        ]
        return [facts([*lines, *self._shape()] if self.sd else lines)]

    def _shape(self) -> list[tuple[str, str]]:
        skewness = figure(round(self.skewness, SOUND_PLACES), 3)
        if self.symmetric:
            verdict = phrase("{skewness} (symmetric)", skewness=skewness)
        else:
            verdict = phrase("{skewness} (not symmetric)", skewness=skewness)
        return [
            (phrase("Skewness"), verdict),
            (phrase("Kurtosis"), figure(self.kurtosis)),
            (phrase("Counter-kurtosis"), figure(self.counter_kurtosis, 3)),
            (phrase("Entropy coefficient"), figure(self.entropy_coefficient, 3)),
        ]


def describe(data: object, *, unit: object = None, counts: object = None, resolution: object = None) -> Description:
    """The centre, the spread and the shape of readings (GUM 4.2). Text and Decimals keep all their digits.

    `counts` says how often each value occurs. `resolution` is the step of the scale, which is else found from the ties.
    """
    found = description_of(read_sample(data, unit, counts, resolution, varied=False))
    issue(found.notices)
    return found


def description_of(sample: Sample) -> Description:
    data, n = sample.data, len(sample)
    low, high = data.offsets.min(), data.offsets.max()
    doubts = wrap_notices(high - low, data.unit) if data.sd else [identical_notice()]
    return Description(
        n=n,
        mean=data.mean,
        sd=data.sd,
        sd_mean=data.sd / math.sqrt(n),
        median=data.at(float(np.median(data.offsets))),
        midrange=data.at(low / 2 + high / 2),
        minimum=data.at(low),
        maximum=data.at(high),
        skewness=sample.skewness,
        kurtosis=sample.kurtosis,
        counter_kurtosis=sample.kurtosis**-0.5,
        entropy_coefficient=_entropy_coefficient(sample) if data.sd else math.nan,
        symmetric=sample.symmetric,
        unit=data.unit,
        notices=(*data.notices, *doubts),
        _dms=sample.notation.dms,
    )


def _entropy_coefficient(sample: Sample) -> float:
    """Half the exponential of the entropy of the histogram, over s."""
    edges = edges_for(sample, class_counts(len(sample))[-1])
    entropy = special.entr(count(sample, edges) / len(sample)).sum()
    return float((edges[1] - edges[0]) / 2 * math.exp(entropy))
