"""The lines of a budget."""

import math
from dataclasses import dataclass, field
from typing import Any

from gumsym.display.tables import Cell, degrees, estimate, number, share
from gumsym.modelling.model import Stage
from gumsym.quantities.quantity import Quantity
from gumsym.units import quotient

COLUMNS = (
    "Input", "Value", "Unit", "Limits ±", "Type", "Distribution", "u", "dof",
    "Sensitivity", "in", "Contribution", "Share",
)  # fmt: skip


class Row:
    """One uncertain input, one of its `plus` effects, or one second-order term.

    `contribution` is the signed c·u, and `share` is c·cov(x, y)/u², so the shares sum to 1.
    A second-order term has no value, u or sensitivity: they are NaN.
    """

    __slots__ = ("_contribution", "_effect", "_name", "_part", "_sensitivity", "_share", "_stage", "_unit")

    def __init__(
        self,
        name: str,
        sensitivity: float,
        contribution: float,
        share: float,
        effect: Quantity | None,
        stage: Stage,
        unit: str | None,
        part: str | None = None,
    ) -> None:
        self._name, self._sensitivity, self._contribution = name, sensitivity, contribution
        self._share, self._effect, self._part = share, effect, part  # what tells it from the other effects
        self._stage, self._unit = stage, unit  # the output's

    def __repr__(self) -> str:
        return f"<Row {self._title}: contribution {self._contribution:.3g}, share {share(self._share)}>"

    @property
    def name(self) -> str:
        return self._name

    @property
    def sensitivity(self) -> float:
        return self._sensitivity

    @property
    def contribution(self) -> float:
        return self._contribution + 0.0

    @property
    def share(self) -> float:
        return self._share + 0.0

    @property
    def label(self) -> str | None:
        return self._effect.label if self._effect else "second order"

    @property
    def note(self) -> str | None:
        return self._effect.note if self._effect else None

    @property
    def value(self) -> float:
        return self._effect.value if self._effect else math.nan

    @property
    def unit(self) -> str | None:
        return self._effect.unit if self._effect else None

    @property
    def type(self) -> str:
        return self._effect.type if self._effect else ""

    @property
    def distribution(self) -> str:
        return self._effect.distribution if self._effect else ""

    @property
    def half_width(self) -> float | None:
        return self._effect.half_width if self._effect else None

    @property
    def u(self) -> float:
        return self._effect.u if self._effect else math.nan

    @property
    def dof(self) -> float:
        return self._effect.dof if self._effect else math.inf

    @property
    def sensitivity_unit(self) -> str | None:
        return quotient(self._unit, self.unit) if self._effect else None

    @property
    def formula(self) -> Any:
        """The sensitivity as a SymPy expression, before any conversion of units."""
        return self._stage.model._formula(self._stage.output, self.name) if self._effect else None

    @property
    def _title(self) -> str:
        label = self.label if self.label and self.label != self.name else self._part
        return f"{self.name} ({label})" if label else self.name

    def _cells(self) -> dict[str, Cell]:
        cells: dict[str, Cell] = dict.fromkeys(COLUMNS, "")
        cells |= {"Input": self._title, "Contribution": number(self.contribution, 3), "Share": share(self.share)}
        if self._effect:
            cells |= {
                "Value": estimate(self.value, self.u),
                "Unit": self.unit or "",
                "Limits ±": "" if self.half_width is None else number(self.half_width, 3),
                "Type": self.type,
                "Distribution": self.distribution,
                "u": number(self.u, 3),
                "dof": degrees(self.dof),
                "Sensitivity": number(self.sensitivity),
                "in": self.sensitivity_unit or "",
            }
        return cells


@dataclass(frozen=True)
class CorrelationTerm:
    """Two rows with their correlation coefficient, and the part 2·c·c·cov/u² of the variance that it gives."""

    first: str
    second: str
    r: float
    share: float
    _rows: tuple[int, int] = field(repr=False)


@dataclass(frozen=True)
class Subtotal:
    """The standard uncertainty that a part of a budget gives alone, and its share of the variance."""

    u: float
    share: float
