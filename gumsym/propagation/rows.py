"""The lines of a budget."""

import math
from dataclasses import dataclass
from typing import Any

from gumsym.display.tables import share
from gumsym.modelling.model import Stage
from gumsym.modelling.parts import formula_of
from gumsym.phrases import phrase
from gumsym.quantities.combination import Combination, combine, correlation_with
from gumsym.quantities.complex_quantity import AnyQuantity, ComplexQuantity
from gumsym.quantities.making import with_figures
from gumsym.quantities.parts import loadings_of, shape_of
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.radial_laws import RadialLaw
from gumsym.records import read_only
from gumsym.units import quotient

_DIAGONAL = (math.sqrt(0.5), math.sqrt(0.5))


@dataclass(slots=True)
class RowContext:
    """What a row needs to know of its budget. It is not the budget itself, which would make a cycle."""

    stage: Stage
    unit: str | None
    u: float
    linear: Combination[float]
    independent: bool  # whether no two inputs share a source or a correlation


class Row:
    """One uncertain input, one of its `plus` effects, a group of inputs, or one second-order term.

    `contribution` is the signed c·u, and `share` is c·cov(x, y)/u², so the shares sum to 1.
    A second-order term has no value, u or sensitivity: they are NaN. So is the value of a group.
    """

    __slots__ = ("_context", "_contribution", "_effect", "_name", "_part", "_sensitivity")

    name: str = read_only("_name")
    sensitivity: float = read_only("_sensitivity")
    contribution: float = read_only("_contribution")

    def __init__(
        self,
        context: RowContext,
        name: str,
        sensitivity: float,
        contribution: float,
        effect: Quantity | None,
        part: str | None = None,
    ) -> None:
        self._context = context
        self._name = name
        self._sensitivity = sensitivity
        self._contribution = contribution + 0.0  # which turns -0 into 0
        self._effect = effect
        self._part = part  # what tells it from the other effects of its input, if it has no label

    def __repr__(self) -> str:
        return f"<Row {title_of(self)}: contribution {self._contribution:.3g}, share {share(self.share)}>"

    @property
    def share(self) -> float:
        u, linear = self._context.u, self._context.linear
        if not u:
            return 0.0
        part = self._contribution / u
        if self._effect is None:
            return part * abs(part)
        return part * correlation_with(linear, loadings_of(self._effect)) * (linear.u / u) + 0.0

    @property
    def label(self) -> str | None:
        return self._effect.label if self._effect else phrase("second order")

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
        return quotient(self._context.unit, self.unit) if self._effect else None

    @property
    def formula(self) -> Any:
        """The sensitivity as a SymPy expression, before any conversion of units."""
        stage = self._context.stage
        return formula_of(stage.model, stage.output, self.name) if self.name in stage.names else None


class PartsRow(Row):
    """A complex input of a real output, as its component in the direction to which the output is sensitive.

    The `sensitivity` is the length of the gradient, and `u` that of the component. The `value` is the complex one.
    """

    __slots__ = ("_direction", "_parts")

    def __init__(
        self, context: RowContext, name: str, parts: tuple[Quantity, Quantity], slopes: tuple[float, float]
    ) -> None:
        self._context = context
        self._name = name
        self._part = None
        self._parts = real, imag = parts
        self._sensitivity = length = math.hypot(*slopes)
        # Where the output does not move at all, any direction will do.
        self._direction = x, y = (slopes[0] / length, slopes[1] / length) if length else _DIAGONAL
        u = math.hypot(x * real.u, y * imag.u) if context.independent else self._component().u
        self._contribution = length * u

    def __getstate__(self) -> tuple[None, dict[str, object]]:
        """Without `_effect`, which is a slot of a row but cannot be set here."""
        names = {*Row.__slots__, *PartsRow.__slots__} - {"_effect"}
        return None, {name: getattr(self, name) for name in names}

    def _component(self) -> Combination[float]:
        return combine(
            [size * part.u for size, part in zip(self._direction, self._parts)], map(loadings_of, self._parts)
        )

    @property
    def _whole(self) -> ComplexQuantity:
        return ComplexQuantity(real=self._parts[0], imag=self._parts[1])

    @property
    def _effect(self) -> Quantity:  # type: ignore[override]
        value = sum(size * part.value for size, part in zip(self._direction, self._parts))
        return with_figures(self._parts[0], value, self._component())

    @property
    def value(self) -> complex:  # type: ignore[override]
        return self._whole.value

    @property
    def distribution(self) -> str:
        return self._whole.distribution

    @property
    def half_width(self) -> float | None:
        """The radius of a ring or a disk."""
        return self._whole.real.half_width if isinstance(shape_of(self._whole.real), RadialLaw) else None


def whole_input_of(row: Row) -> AnyQuantity | None:
    """As `effect_of`, but a complex input is given whole."""
    return row._whole if isinstance(row, PartsRow) else row._effect


def title_of(row: Row) -> str:
    """The name of a row, with what tells it from the others of its input."""
    label = row.label if row.label and row.label != row.name else row._part
    return phrase("{name} ({label})", name=row.name, label=label) if label else row.name


def effect_of(row: Row) -> Quantity | None:
    """The input or effect that a row shows; nothing for a second-order term."""
    return row._effect
