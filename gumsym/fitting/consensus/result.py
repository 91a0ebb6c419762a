"""What a comparison between laboratories has found."""

import math
from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import Any

from gumsym.display.results import Part, Record
from gumsym.display.rounding import figure, percent
from gumsym.display.tables import Cell, Number, Table, degrees, facts, share, titled
from gumsym.fitting.consensus.entries import Participants
from gumsym.fitting.consensus.subsets import Subsets, largest_consistent_subsets
from gumsym.inputs.notation import Notation
from gumsym.notices import Notice, issue
from gumsym.notices.evaluations import SEARCH_CUT_SHORT
from gumsym.phrases import Numeral, joined, listing, phrase, separated
from gumsym.quantities.coverage import USUAL_P, t_factor
from gumsym.quantities.parts import in_dms, turn_of
from gumsym.quantities.quantity import Quantity
from gumsym.records import record
from gumsym.units import is_degrees

METHODS = {
    "paule-mandel": phrase("Paule–Mandel"),
    "dersimonian-laird": phrase("DerSimonian–Laird"),
    "weighted-mean": phrase("weighted mean"),
}
K_OF_EQUIVALENCE = 2  # as key comparisons state it
_MOST_SUBSETS_SHOWN = 5


@record
class Consensus(Record):
    """`quantity` is the consensus value, and `equivalence` each result less it. All stay correlated with the results.

    `tau` is the standard deviation between laboratories beyond their stated uncertainties. `chi_squared`, `p_value`
    and `birge_ratio` test those uncertainties as they were stated, whatever the method.
    """

    method: str
    quantity: Quantity
    tau: float
    chi_squared: float
    p_value: float
    results: Mapping[Hashable, Quantity]
    excluded: tuple[Hashable, ...]
    weights: Mapping[Hashable, float]
    equivalence: Mapping[Hashable, Quantity]
    notices: tuple[Notice, ...]

    @property
    def n(self) -> int:
        """How many results the value rests on."""
        return len(self.results) - len(self.excluded)

    @property
    def birge_ratio(self) -> float:
        return math.sqrt(self.chi_squared / (self.n - 1))

    @property
    def k(self) -> float:
        return float(t_factor(USUAL_P, self.quantity.dof))

    @property
    def U(self) -> float:
        """Of the consensus value, for 95 %."""
        return self.k * self.quantity.u

    @property
    def discrepant(self) -> list[Hashable]:
        """The results whose degree of equivalence exceeds twice its u."""
        return [label for label, d in self.equivalence.items() if abs(d.value) > K_OF_EQUIVALENCE * d.u]

    @property
    def consistent_subsets(self) -> list[list[Hashable]]:
        """The largest sets of included results that pass the χ² test at 5 %, with the least χ² first."""
        issue(self._search_notices())
        return self._subsets()

    @cached_property
    def _search(self) -> Subsets:
        participants = Participants(self.results, self.excluded)
        return largest_consistent_subsets(participants.x, participants.covariance)

    def _subsets(self) -> list[list[Hashable]]:
        labels = [label for label in self.results if label not in self.excluded]
        return [[labels[place] for place in members] for members in self._search.found]

    def _search_notices(self) -> list[Notice]:
        return [] if self._search.complete else [SEARCH_CUT_SHORT.notice(count=len(self._search.found))]

    def statement(self) -> str:
        """The consensus value with its U."""
        stated = self._notation.writer(self.quantity.value, self.U).statement()
        return separated([stated, phrase("k = {k:.2f}", k=self.k), phrase("p = {p}", p=percent(USUAL_P))])

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where an infinite dof is None."""
        return super().to_dict() | {
            "k": self.k,
            "U": self.U,
            "birge_ratio": self.birge_ratio,
            "discrepant": list(map(str, self.discrepant)),
            "consistent_subsets": [list(map(str, labels)) for labels in self._subsets()],
            "subsets_complete": self._search.complete,
        }

    @property
    def _notation(self) -> Notation:
        unit = self.quantity.unit
        return Notation(unit, in_dms(self.quantity) and is_degrees(unit), turn_of(self.quantity))

    def _findings(self) -> list[Part]:
        return [self._table(), self._legend(), self._summary(), *self._search_notices()]

    def _table(self) -> Table:
        notation = self._notation
        sizes = notation._replace(turn=None)
        discrepant = set(self.discrepant)
        rows: list[list[Cell]] = []
        for label, result in self.results.items():
            d = self.equivalence[label]
            U = K_OF_EQUIVALENCE * d.u
            stated = [notation.cell(result.value, result.u), _size(sizes, result.u, result.u)]
            weight = phrase("excluded") if label in self.excluded else share(self.weights[label])
            ratio = Number(d.value / U, Numeral(f"{round(d.value / U, 2) + 0.0:.2f}")) if U else ""
            mark = phrase("discrepant") if label in discrepant else ""
            rows.append([str(label), *stated, weight, _size(sizes, d.value, U), _size(sizes, U, U), ratio, mark])
        unit = None if notation.dms else notation.unit
        headers = [
            phrase("Laboratory"),
            titled(phrase("Value"), unit),
            "u",
            phrase("Weight"),
            "d",
            "U(d)",
            "d/U(d)",
            "",
        ]
        flagged = frozenset(place for place, label in enumerate(self.results) if label in discrepant)
        return Table(headers, rows, flagged=flagged).compact()

    def _legend(self) -> str:
        meaning = phrase("d is the result less the consensus value, and U(d) is twice its standard uncertainty.")
        return joined([meaning, phrase("U(d) includes τ.") if self.tau else ""])

    def _summary(self) -> Table:
        notation, quantity = self._notation, self.quantity
        u = notation.writer(quantity.value, quantity.u).uncertainty(quantity.u)
        test = phrase("{chi_squared} at {dof} dof", chi_squared=figure(self.chi_squared, 3), dof=self.n - 1)
        lines: list[tuple[str, str]] = [
            (phrase("Method"), METHODS[self.method]),
            (phrase("Consensus value"), self.statement()),
            (phrase("Its standard uncertainty"), separated([u, phrase("dof = {dof}", dof=degrees(quantity.dof))])),
        ]
        if self.method != "weighted-mean":
            lines.append((phrase("Unexplained spread τ"), notation.size(self.tau, 3)))
        lines += [
            ("χ²", separated([test, phrase("p = {p}", p=figure(self.p_value, 2))])),
            (phrase("Birge ratio"), figure(self.birge_ratio, 3)),
        ]
        for place, words in enumerate(self._subsets_in_words()):
            lines.append((phrase("or") if place else phrase("Largest consistent subset"), words))
        return facts(lines)

    def _subsets_in_words(self) -> list[str]:
        subsets = self._subsets()
        if not subsets:
            return [phrase("none: no two results agree") if self._search.complete else phrase("not found")]
        if len(subsets[0]) == self.n:
            return [phrase("all {count} results", count=self.n)]
        words: list[str] = [
            phrase("all but {labels}", labels=listing(label for label in self.results if label not in kept))
            for kept in subsets[:_MOST_SUBSETS_SHOWN]
        ]
        if len(subsets) > len(words):
            words.append(phrase("{count} more", count=len(subsets) - len(words)))
        return words


def _size(notation: Notation, size: float, uncertainty: float) -> Number:
    """A difference or an uncertainty, to the last place of the uncertainty."""
    if notation.dms:
        return Number(size, notation.size(size, 2))
    return notation.cell(size, uncertainty)
