"""Tests of fit: their result, and Kolmogorov's λ and the ω² of Cramér and von Mises."""

import math
from dataclasses import dataclass

import numpy as np

from gumsym.arguments import probability
from gumsym.display.results import Part, Record
from gumsym.display.tables import Cell, Number, Table, number
from gumsym.errors import InputError
from gumsym.inputs.notation import Notation
from gumsym.notices import Notice, issue
from gumsym.numerics import Array
from gumsym.phrases import Numeral, phrase, term
from gumsym.series.edf_statistics import SIMULATED, compare
from gumsym.series.histograms import edge_cells
from gumsym.series.laws import Law
from gumsym.series.sample import Sample, read_sample

HEADERS = (phrase("Test"), phrase("Law"), phrase("Statistic"), phrase("Limit"), "p", phrase("Verdict"))
_FEWEST = 5  # readings; fewer are all but used up by the parameters of the law
_LEAST_LEVEL = 0.001  # which two of the simulated samples pass
_TIE = 1e-9  # relative: quantised samples give equal statistics, which floats may tell apart


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FitTest(Record):
    """The `law` is `accepted` unless the `statistic` passes its `limit` at the significance level `q`.

    Pearson's test also has its `dof`, and the `edges`, `counts` and `expected` counts of its merged classes.
    """

    test: str
    statistic: float
    limit: float
    p_value: float
    accepted: bool
    q: float
    law: Law
    dof: int | None = None
    counts: Array | None = None
    expected: Array | None = None
    edges: Array | None = None
    notices: tuple[Notice, ...] = ()

    def _line(self) -> list[Cell]:
        test = phrase("{test}, {dof} dof", test=self.test, dof=self.dof) if self.dof else self.test
        figures = number(self.statistic), number(self.limit), number(self.p_value, 2)
        return [test, term(self.law.name), *figures, verdict_of(self.accepted)]

    def _working(self) -> list[Part]:
        """The terms of χ², class by class, as in the textbook's table 14."""
        if self.counts is None or self.expected is None:
            return []
        n = float(self.counts.sum())
        gaps = self.counts - self.expected
        columns = {
            **self._class_columns(),
            "N": [number(held, 9) for held in self.counts.tolist()],
            "F(t)": _fixed(np.cumsum(self.expected) / n, 4),
            "P": _fixed(self.expected / n, 4),
            "nP": _fixed(self.expected, 2),
            "N - nP": _fixed(gaps, 2),
            "(N - nP)²/nP": _fixed(gaps**2 / self.expected, 3),
        }
        rows: list[list[Cell]] = [list(row) for row in zip(*columns.values())]
        totals: dict[str, Cell] = {"N": number(n, 9), "(N - nP)²/nP": _fixed(np.array([self.statistic]), 3)[0]}
        rows.append([totals.get(header, "Σ" if place == 0 else "") for place, header in enumerate(columns)])
        caption = phrase(
            "Pearson's classes. N is the count, t the upper edge in standard deviations from the mean, "
            "F the distribution function of the law, and P the probability of the class."
        )
        return [caption, Table(list(columns), rows, total=True)]

    def _class_columns(self) -> dict[str, list[Number]]:
        if self.edges is None:  # an archive of format 1 has none
            return {}
        inner = self.edges[1:-1]
        ends = [number(-math.inf), *edge_cells(inner, Notation(self.law.unit, self.law._dms)), number(math.inf)]
        scores = [*_fixed((inner - self.law.mean) / self.law.sd, 2), number(math.inf)]
        return {phrase("From"): ends[:-1], phrase("To"): ends[1:], "t": scores}

    def _findings(self) -> list[Part]:
        return [*self._working(), Table(HEADERS, [self._line()])]


def _fixed(values: Array, places: int) -> list[Number]:
    return [Number(value, Numeral(f"{value:z.{places}f}")) for value in values.tolist()]


def verdict_of(accepted: bool) -> str:
    return phrase("accepted") if accepted else phrase("rejected")


def kolmogorov(
    data: object,
    *,
    law: str = "normal",
    q: float = 0.05,
    unit: object = None,
    counts: object = None,
    resolution: object = None,
) -> FitTest:
    """Kolmogorov's λ = √n·D. Its limit and p-value allow for the fitted parameters and for ties."""
    found, _ = distance_tests(read_sample(data, unit, counts, resolution, least=_FEWEST), law, probability("q", q))
    issue(found.notices)
    return found


def omega_squared(
    data: object,
    *,
    law: str = "normal",
    q: float = 0.05,
    unit: object = None,
    counts: object = None,
    resolution: object = None,
) -> FitTest:
    """The n·ω² of Cramér and von Mises. Its limit and p-value allow for the fitted parameters and for ties."""
    _, found = distance_tests(read_sample(data, unit, counts, resolution, least=_FEWEST), law, probability("q", q))
    issue(found.notices)
    return found


def distance_tests(sample: Sample, name: str, q: float) -> tuple[FitTest, FitTest]:
    """Kolmogorov's test and the ω² test, which share one simulation."""
    if q < _LEAST_LEVEL:
        raise InputError(
            f"q must be at least {_LEAST_LEVEL}, since the limit comes from {SIMULATED:,} simulated samples, got {q:g}"
        )
    fit, observed, simulated = compare(sample, name)
    law = Law.of(sample, name, fit)

    def ranked(test: str, statistic: float, others: Array) -> FitTest:
        p_value = simulated_p(statistic, others)
        passing = math.floor(q * (1 + len(others)) + _TIE)
        return FitTest(
            test=test,
            statistic=statistic,
            limit=float(others[-passing]),
            p_value=p_value,
            accepted=p_value > q,
            q=q,
            law=law,
            notices=sample.data.notices,
        )

    largest, squared = observed.tolist()
    return ranked(phrase("Kolmogorov λ"), largest, simulated[0]), ranked("ω²", squared, simulated[1])


def simulated_p(statistic: float, others: Array) -> float:
    """The share of samples, the real one among them, whose statistic is at least as large."""
    return (1 + int(np.sum(others >= statistic * (1 - _TIE)))) / (1 + len(others))
