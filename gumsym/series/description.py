"""Point estimates and shape coefficients."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, figure, spaced
from gumsym.display.tables import facts
from gumsym.inputs.type_a import identical_notice, wrap_notices
from gumsym.notices import Notice, issue
from gumsym.series.histograms import class_counts, count, edges_for
from gumsym.series.sample import Sample, read_sample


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

    def _findings(self) -> list[Part]:
        def located(value: float) -> str:
            return Style(3).estimate(value, self.sd_mean) + spaced(self.unit)

        lines = [
            ("Readings", f"{self.n:,}"),
            ("Mean", located(self.mean)),
            ("Median", located(self.median)),
            ("Midrange", located(self.midrange)),
            ("Standard deviation s", figure(self.sd) + spaced(self.unit)),
            ("s/√n", figure(self.sd_mean) + spaced(self.unit)),
        ]
        shape = [
            (
                "Skewness",
                f"{figure(round(self.skewness, 9), 3)} ({'symmetric' if self.symmetric else 'not symmetric'})",
            ),
            ("Kurtosis", figure(self.kurtosis)),
            ("Counter-kurtosis", figure(self.counter_kurtosis, 3)),
            ("Entropy coefficient", figure(self.entropy_coefficient, 3)),
        ]
        return [facts(lines + shape if self.sd else lines)]


def describe(data: Any, *, unit: Any = None) -> Description:
    """The centre, the spread and the shape of readings (GUM 4.2). Text and Decimals keep all their digits."""
    found = description_of(read_sample(data, unit, varied=False))
    issue(found.notices)
    return found


def description_of(sample: Sample) -> Description:
    data, n = sample.data, len(sample)
    low, high = data.offsets.min(), data.offsets.max()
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
        notices=(*data.notices, *(wrap_notices(high - low, data.unit) if data.sd else [identical_notice()])),
    )


def _entropy_coefficient(sample: Sample) -> float:
    """Half the exponential of the entropy of the histogram, over s."""
    edges = edges_for(sample, class_counts(len(sample))[-1])
    return float((edges[1] - edges[0]) / 2 * math.exp(special.entr(count(sample, edges) / len(sample)).sum()))
