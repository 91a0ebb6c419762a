"""Knowledge about one number: an estimate, and its dependence on sources of uncertainty."""

import math
from collections.abc import Sequence
from dataclasses import field, fields, replace
from typing import Any, Self, cast

from gumsym import units
from gumsym.arguments import finite
from gumsym.display.results import plain_data
from gumsym.display.rounding import Style, figure
from gumsym.errors import InputError, UnitError, brief
from gumsym.notices import Notice, issue
from gumsym.notices.quantities import EFFECT_REPEATS_VALUE, WIDE_LEVEL
from gumsym.numerics import Array
from gumsym.quantities.combination import Loadings, combine
from gumsym.quantities.distributions import Distribution
from gumsym.quantities.effects import effect_conversion, repeats_the_host
from gumsym.quantities.gtc import is_gtc_complex, is_gtc_number, read_gtc_number
from gumsym.quantities.operators import QuantityOperators
from gumsym.quantities.origins import Origin, Total
from gumsym.quantities.percentages import check_has_parts, fraction_of_host
from gumsym.quantities.statements import Stated, Writer, formatted
from gumsym.quantities.ufloats import is_ufloat, read_ufloat
from gumsym.quantities.widths import Width
from gumsym.records import Fields, record
from gumsym.turns import Turn, period_of, wrap
from gumsym.units import Conversion, Reading

# In dB. The terms that a linear conversion of a power level neglects then change u by 5 %, as for `nonlinear`.
_WIDEST_LINEAR_LEVEL = 1.2

_BY_FACTORY = "a Quantity is made by a factory, not by its class; write normal(value, u)"


class _NoSources:
    """The loadings of a quantity that was made with none. A u of its own would be lost in any budget."""

    def __get__(self, quantity: "Quantity | None", owner: object = None) -> Loadings:
        if quantity is not None and quantity.u:
            raise InputError(_BY_FACTORY)
        return {}


@record
class Quantity(QuantityOperators, Fields):
    """An estimate with its standard uncertainty `u` and degrees of freedom. Made by the factories.

    Operators and NumPy's functions on it give quantities again. It is equal only to itself.
    """

    value: float
    u: float = 0.0
    dof: float = math.inf
    unit: str | None = None
    label: str | None = None
    note: str | None = None
    notices: tuple[Notice, ...] = ()
    _loadings: Loadings = field(default_factory=lambda: cast(Loadings, _NoSources()))
    _effects: tuple["Quantity", ...] = ()  # from `plus`, the host first
    _width: Width | None = None
    _origin: "Origin[Quantity] | None" = None
    _turn: Turn | None = None
    _reading: Reading = "plain"
    _basis: str | None = None  # where its figures came from, for reports
    _data: Array | None = None
    _factory: str | None = None  # what made it, as a word for reports
    _dms: bool = False  # whether it was written in degrees, minutes and seconds

    _open_step = None  # the step that arithmetic repeats in place of this quantity, if it is a computed one

    @property
    def period(self) -> float | None:
        return period_of(self._turn)

    @property
    def type(self) -> str:
        """The type of evaluation: "A", "B", "A+B", or "" for an exact value."""
        types = {source.type for source, loading in self._loadings.items() if loading}
        return "+".join(sorted(types - {""}))

    @property
    def distribution(self) -> str:
        """The name of the distribution, "combined" for several sources, or "exact"."""
        if self._shape:
            return self._shape.name
        return "combined" if self._loadings else "exact"

    @property
    def half_width(self) -> float | None:
        """The half-width of the limits of a bounded distribution."""
        shape = self._shape
        return self.u * shape.limit if shape and shape.limit < math.inf else None

    @property
    def _shape(self) -> Distribution | None:
        shapes = [source.distribution for source, loading in self._loadings.items() if loading]
        return shapes[0] if len(shapes) == 1 else None

    def _parents(self) -> Sequence["Quantity"]:
        return self._origin.inputs if self._origin else ()

    def statement(
        self,
        *,
        digits: int = 2,
        rounding: str = "half-up",
        form: str = "concise",
        decimal: str = ".",
        u_unit: str | None = None,
    ) -> str:
        """The value with its standard uncertainty, rounded by GUM 7.2.2. With a `u_unit`, u follows a ± sign."""
        if u_unit and form == "concise":  # which has no room for a second unit
            form = "plus-minus"
        return Writer(Style(digits, rounding, form, decimal), self._stated(self.u), u_unit).statement()

    def _stated(self, uncertainty: float) -> Stated:
        return Stated(self.value, uncertainty, self.unit, self._turn)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where an infinite dof is None."""
        names = "value", "u", "dof", "unit", "label", "type", "distribution", "period", "notices"
        return {name: plain_data(getattr(self, name)) for name in names}

    def __str__(self) -> str:
        return self.statement()

    def __format__(self, spec: str) -> str:
        return formatted(self._stated(self.u), spec) if spec else str(self)

    def __repr__(self) -> str:
        dof = f", dof {figure(self.dof, 3)}" if self.dof < math.inf else ""
        return f"<Quantity {Quantity.statement(self)}{dof}>"

    def to(self, unit: object) -> Self:
        """The same quantity in another unit, still correlated with all that it was."""
        target = units.unit_text(unit)
        if target == self.unit:
            return self
        change, reading, doubts = units.restated(self.value, self.unit, self._reading, target)
        said = {doubt.code for doubt in doubts}
        doubts += [notice for notice in self._factor_notices(target) if notice.code not in said]
        converted = self._converted(change, target)
        level = self.u if change.decibels == "from" else converted.u
        if change.decibels and level > _WIDEST_LINEAR_LEVEL:
            doubts.append(WIDE_LEVEL.notice(u=level))
        issue(doubts)
        return replace(converted, _reading=reading, notices=(*self.notices, *doubts))

    def _factor_notices(self, unit: str | None) -> list[Notice]:
        """Whether what made this quantity has already applied the factor of the unit, or leaves a turn in doubt."""
        return []

    def _converted(self, change: Conversion, unit: str | None) -> Self:
        value = float(change(self.value))
        if not math.isfinite(value):
            raise UnitError(f"{self.value:g} {self.unit} has no finite value in {unit}")
        slope = change.slope(self.value)
        linear = not change.decibels
        width = None
        if self._width and linear:
            old = self._width
            width = Width(old.relative, old.fixed * slope, change(old.zero), old.per_event * slope)
        return replace(
            self,
            value=value,
            u=self.u * slope,
            unit=unit,
            _effects=self._converted_effects(slope, value - slope * self.value, unit),
            _width=width,
            _origin=Origin(change, (self,)) if self._origin or not linear else None,
            _turn=self._turn and (change(self._turn[0]), change(self._turn[1])),
            _data=None if self._data is None else change(self._data),
            _dms=False,
        )

    def _converted_effects(self, slope: float, offset: float, unit: str | None) -> tuple["Quantity", ...]:
        """The host takes the offset, since the others are differences."""
        if len(self._effects) < 2:
            return ()
        host, *others = self._effects
        converted = [effect._converted(Conversion(slope), unit) for effect in others]
        return host._converted(Conversion(slope, offset), unit), *converted

    def plus(self, *components: Any) -> "Quantity":
        """One input with several effects, whose values add. Each has a row of its own in a budget.

        An effect with no unit takes this one's, as a difference. A relative width refers to this value, and so does a
        width in % or ppm where this value has a dimension.
        """
        earlier = self._effects or (self,)
        host = earlier[0]
        parts = [part for component in map(as_quantity, components) for part in component._effects or (component,)]
        added = [part._as_effect_on(host) for part in parts]
        effects = (*earlier, *map(Quantity._as_correction, added))
        total = combine([effect.u for effect in effects], [effect._loadings for effect in effects])
        value = finite("the sum of the effects", math.fsum(effect.value for effect in effects))

        doubts = [
            EFFECT_REPEATS_VALUE.notice(effect=effect.value, host=host.value)
            for effect in added
            if repeats_the_host(effect.value, host.value, total.u)
        ]
        issue(doubts)
        notices = [*doubts, *self.notices, *(notice for effect in added for notice in effect.notices)]
        if total.u:  # identical readings asked for just such an effect
            notices = [notice for notice in notices if notice.code != "identical-readings"]
        has_results = any(effect._origin for effect in effects)
        return replace(
            plain(self),
            value=wrap(value, self._turn),
            u=total.u,
            dof=total.dof,
            notices=tuple(dict.fromkeys(notices)),
            _loadings=total.loadings,
            _effects=effects,
            _width=None,
            _origin=Origin(Total(), effects) if has_results else None,
        )

    def _as_effect_on(self, host: "Quantity") -> "Quantity":
        """In the host's unit, with any relative width taken of the host's value."""
        effect = plain(self)
        if self.unit and self.unit != host.unit:
            is_mere_width = not (self.value or self._origin or self._width)
            fraction = fraction_of_host(self.unit, host.unit) if is_mere_width else None
            if fraction:
                effect = replace(effect, _width=Width(fraction * effect.u))
            else:
                effect = effect._converted(effect_conversion(self.unit, host.unit, host.value), host.unit)
        if effect._width and effect._width.per_event:  # the u of a count follows that count, and not its host
            effect = replace(effect, _width=None)
        if effect._width:
            if effect._width.relative:
                check_has_parts(host.unit)
            width = replace(effect._width, zero=host._width.zero if host._width else 0.0)
            effect = replace(effect, u=width.at(host.value), _width=width)
        return replace(effect, unit=host.unit)

    def _as_correction(self) -> "Quantity":
        """An angle corrects the short way round: -3″ is kept as 359.9992°, but must not add a turn."""
        if not self.period:
            return self
        turn = (-self.period / 2, self.period / 2)
        return replace(self, value=wrap(self.value, turn), _turn=turn)


_FIELD_NAMES = tuple(item.name for item in fields(Quantity))
_FIELD_SET = frozenset(_FIELD_NAMES)


def check_keywords(quantity: Quantity) -> None:
    """One that was made by its class with a misspelt u would pass for exact."""
    if type(quantity) is Quantity and not _FIELD_SET.issuperset(vars(quantity)):
        raise InputError(_BY_FACTORY)


def plain(quantity: Quantity) -> Quantity:
    """A result as a mere quantity."""
    return Quantity(**{name: getattr(quantity, name) for name in _FIELD_NAMES})


def as_quantity(item: object) -> Quantity:
    """A quantity as it is; a number or a Pint quantity as an exact one; a `ufloat` with its correlations."""
    if isinstance(item, Quantity):
        return item
    if isinstance(item, QuantityOperators) or is_gtc_complex(item):
        raise InputError("expected a real quantity, got a complex one; pass its .real, .imag, .magnitude or .phase")
    if hasattr(item, "samples"):
        raise InputError("a simulation cannot be an input; pass the budget, which is simulated through its own model")
    magnitude, unit = units.split_unit(item)
    if isinstance(magnitude, Quantity):  # from `5*ureg.volt*q`, where Pint's operator comes first
        return _times_unit(magnitude, unit)
    if is_ufloat(magnitude) or is_gtc_number(magnitude):
        value, total, label = read_ufloat(magnitude) if is_ufloat(magnitude) else read_gtc_number(magnitude)
        return Quantity(value=value, u=total.u, dof=total.dof, unit=unit, label=label, _loadings=total.loadings)
    if isinstance(magnitude, list | tuple) or getattr(magnitude, "ndim", False):
        raise InputError(f"expected a quantity or a number, got {brief(item)}; for repeated readings use readings()")
    if hasattr(item, "to_dict"):
        hint = next((f"; pass its .{part}" for part in ("quantity", "budget") if hasattr(item, part)), "")
        raise InputError(f"expected a quantity or a number, got {brief(item)}{hint}")
    return Quantity(value=finite("the value", magnitude), unit=unit)


def _times_unit(quantity: Quantity, unit: str | None) -> Quantity:
    if not quantity.unit and not quantity._origin:
        return replace(quantity, unit=unit)
    product: Quantity = quantity * Quantity(value=1.0, unit=unit)
    return product


def named_quantity(name: str, item: object) -> Quantity:
    """The same, with the name of the input in any error."""
    try:
        return as_quantity(item)
    except InputError as error:
        raise InputError(f"input '{name}': {error}") from None
