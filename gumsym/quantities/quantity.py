"""Knowledge about one number: an estimate, and its dependence on sources of uncertainty."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, fields, replace
from typing import Any, Self

from gumsym import units
from gumsym.arguments import finite
from gumsym.display.results import plain_data
from gumsym.display.rounding import Style, figure
from gumsym.errors import InputError, UnitError, brief
from gumsym.notices import Notice, issue
from gumsym.numerics import Array
from gumsym.quantities.combination import Loadings, combine
from gumsym.quantities.distributions import Distribution
from gumsym.quantities.sources import assemble, new_source
from gumsym.turns import Turn, period_of, wrap
from gumsym.units import Conversion, Reading, Unit


@dataclass(frozen=True)
class Width:
    """A standard uncertainty that follows the value, as in a specification of "0.5 % of reading"."""

    relative: float
    fixed: float = 0.0
    zero: float = 0.0  # where the reading is zero, once its unit has been converted

    def at(self, value: Any) -> Any:
        return self.relative * abs(value - self.zero) + self.fixed


@dataclass(frozen=True)
class Total:
    def __call__(self, *parts: Any) -> Any:
        return sum(parts[1:], parts[0])


@dataclass(frozen=True, eq=False)
class Origin:
    """The function of other quantities that a quantity is. Without one it is linear in its sources."""

    rule: Callable[..., Any]
    inputs: tuple["Quantity", ...]

    def __reduce__(self) -> tuple[Any, ...]:
        # Ancestors first, or pickle would recurse down a long chain of results.
        return _origin, (ancestry(self.inputs), self.rule, self.inputs)


def _origin(_: object, rule: Callable[..., Any], inputs: tuple["Quantity", ...]) -> Origin:
    return Origin(rule, inputs)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Quantity:
    """An estimate with its standard uncertainty `u` and degrees of freedom. Made by the factories."""

    value: float
    u: float = 0.0
    dof: float = math.inf
    unit: str | None = None
    label: str | None = None
    note: str | None = None
    notices: tuple[Notice, ...] = ()
    _loadings: Loadings = field(default_factory=dict)
    _effects: tuple["Quantity", ...] = ()  # from `plus`, the host first
    _width: Width | None = None
    _origin: Origin | None = None
    _turn: Turn | None = None
    _reading: Reading = "plain"
    _basis: str | None = None  # where its figures came from, for reports
    _data: Array | None = None
    _sole = None  # its one source, where that is independent of all others; a changed copy does not keep it

    @property
    def period(self) -> float | None:
        return period_of(self._turn)

    @property
    def type(self) -> str:
        """The type of evaluation: "A", "B", "A+B", or "" for an exact value."""
        return "+".join(sorted({source.type for source, loading in self._loadings.items() if loading} - {""}))

    @property
    def distribution(self) -> str:
        """The name of the distribution, "combined" for several sources, or "exact"."""
        shape = self._shape
        return shape.name if shape else "combined" if self._loadings else "exact"

    @property
    def half_width(self) -> float | None:
        """The half-width of the limits of a bounded distribution."""
        shape = self._shape
        return self.u * shape.limit if shape and shape.limit < math.inf else None

    @property
    def _shape(self) -> Distribution | None:
        shapes = [source.distribution for source, loading in self._loadings.items() if loading]
        return shapes[0] if len(shapes) == 1 else None

    def statement(
        self, *, digits: int = 2, rounding: str = "half-up", form: str = "concise", decimal: str = "."
    ) -> str:
        """The value with its standard uncertainty, rounded by GUM 7.2.2."""
        return Style(digits, rounding, form, decimal).state(self.value, self.u, self.unit, self._turn)

    def to_dict(self) -> dict[str, Any]:
        """Plain data for JSON, where an infinite dof is None."""
        names = "value", "u", "dof", "unit", "label", "type", "distribution", "period", "notices"
        return {name: plain_data(getattr(self, name)) for name in names}

    def __str__(self) -> str:
        return self.statement()

    def __repr__(self) -> str:
        dof = f", dof {figure(self.dof, 3)}" if self.dof < math.inf else ""
        return f"<{type(self).__name__} {Quantity.statement(self)}{dof}>"

    def to(self, unit: Any) -> Self:
        """The same quantity in another unit, still correlated with all that it was."""
        target = units.unit_text(unit)
        if target == self.unit:
            return self
        old, new = units.parse(self.unit), units.parse(target)
        change, reading, assumed = units.restate(old, self._reading, new)
        doubts = [units.reading_notice("this result", self._reading)] if assumed else []
        doubts += [units.turn_notice("this conversion")] if units.drops_turns(old, new) else []
        doubts += self._factor_notices(target)
        converted = self._converted(change, target)
        if change.decibels and (level := self.u if change.decibels == "from" else converted.u) > 1.2:
            message = f"u is {level:.2g} dB, too large for a linear conversion; use monte_carlo on the result."
            doubts.append(Notice("nonlinear", message))
        issue(doubts)
        return replace(converted, _reading=reading, notices=(*self.notices, *doubts))

    def _factor_notices(self, unit: str | None) -> list[Notice]:
        """Whether what made this quantity has already applied the factor of the unit."""
        return []

    def _converted(self, change: Conversion, unit: str | None) -> Self:
        if not math.isfinite(value := float(change(self.value))):
            raise UnitError(f"{self.value:g} {self.unit} has no finite value in {unit}")
        slope, linear = change.slope(self.value), not change.decibels
        host, *others = self._effects or (self,)
        effects = [effect._converted(Conversion(slope), unit) for effect in others]
        if effects:  # the host takes the offset
            effects.insert(0, host._converted(Conversion(slope, value - slope * self.value), unit))
        width = self._width
        return replace(
            self,
            value=value,
            u=self.u * slope,
            unit=unit,
            _effects=tuple(effects),
            _width=Width(width.relative, width.fixed * slope, change(width.zero)) if width and linear else None,
            _origin=Origin(change, (self,)) if self._origin or not linear else None,
            _turn=self._turn and (change(self._turn[0]), change(self._turn[1])),
            _data=None if self._data is None else change(self._data),
        )

    def plus(self, *components: Any) -> "Quantity":
        """One input with several effects, whose values add. Each has a row of its own in a budget.

        An effect with no unit takes this one's, as a difference. A relative width refers to this value.
        """
        effects = list(self._effects or (self,))
        for component in map(as_quantity, components):
            effects += [_as_effect(part, effects[0]) for part in component._effects or (component,)]
        total = combine([effect.u for effect in effects], [effect._loadings for effect in effects])
        value = finite("the sum of the effects", math.fsum(effect.value for effect in effects))
        notices = dict.fromkeys(notice for effect in effects for notice in effect.notices)
        return replace(
            plain(self),
            value=wrap(value, self._turn),
            u=total.u,
            dof=total.dof,
            notices=tuple(n for n in notices if not (n.code == "identical-readings" and total.u)),
            _loadings=total.loadings,
            _effects=tuple(effects),
            _width=None,
            _origin=Origin(Total(), tuple(effects)) if any(effect._origin for effect in effects) else None,
        )


def plain(quantity: Quantity) -> Quantity:
    """A result as a mere quantity."""
    return Quantity(**{item.name: getattr(quantity, item.name) for item in fields(Quantity)})


def _check_absolute(effect: Unit, host: Unit, value: float) -> None:
    """An effect in % may be a part of the value, unless that is itself in % or a plain fraction."""
    fraction = effect.is_ratio and not effect.without_fractions.powers
    if fraction and effect != host and not host.dimension and (host.powers or abs(value) > 2):
        raise UnitError("it may be absolute or relative, so state it in the input's own unit")


def _as_effect(effect: Quantity, host: Quantity) -> Quantity:
    if effect.unit and effect.unit != host.unit:
        try:
            _check_absolute(units.parse(effect.unit), units.parse(host.unit), host.value)
            change = units.conversion(units.parse(effect.unit), units.parse(host.unit), difference=True)
        except UnitError as error:
            unitless = not host.unit and units.is_known(effect.unit) and units.parse(effect.unit).dimension
            hint = "give the input a unit too" if unitless else "for a fraction of the value, use relative="
            raise UnitError(f"an effect in {effect.unit} cannot be added: {error}; {hint}") from None
        effect = effect._converted(change, host.unit)
    if effect._width:
        width = replace(effect._width, zero=host._width.zero if host._width else 0.0)
        effect = replace(effect, u=width.at(host.value), _width=width)
    return effect if effect.unit == host.unit else replace(effect, unit=host.unit)


def elementary(value: float, u: float, distribution: Distribution, dof: float, type: str, **details: Any) -> Quantity:
    """A quantity with one new source of its own."""
    if u or details.get("_width"):
        source = new_source(distribution, dof, type)
        details |= {"u": u, "dof": dof, "_loadings": {source: 1.0}, "_sole": source}
    return assemble(Quantity, {"value": value, "_loadings": {}} | details)


def as_quantity(item: Any) -> Quantity:
    """A quantity as it is; a number or a Pint quantity as an exact one; a `ufloat` with its correlations."""
    if isinstance(item, Quantity):
        return item
    if hasattr(item, "samples"):
        raise InputError("a simulation cannot be an input; pass the budget, which is simulated through its own model")
    magnitude, unit = units.split_unit(item)
    if hasattr(magnitude, "error_components"):
        from gumsym.quantities.ufloats import from_ufloat

        return replace(from_ufloat(magnitude), unit=unit)
    if isinstance(magnitude, list | tuple) or getattr(magnitude, "ndim", False):
        raise InputError(f"expected a quantity or a number, got {brief(item)}; for repeated readings use readings()")
    if hasattr(item, "to_dict"):
        hint = next((f"; pass its .{part}" for part in ("quantity", "budget") if hasattr(item, part)), "")
        raise InputError(f"expected a quantity or a number, got {brief(item)}{hint}")
    return assemble(Quantity, {"value": finite("the value", magnitude), "unit": unit, "_loadings": {}})


def named_quantity(name: str, item: Any) -> Quantity:
    try:
        return as_quantity(item)
    except InputError as error:
        raise InputError(f"input '{name}': {error}") from None


def ancestry(quantities: Iterable[Quantity]) -> list[Quantity]:
    """The quantities and all that they were computed from, each after its own inputs."""
    done: dict[int, Quantity] = {}
    waiting = list(quantities)[::-1]
    while waiting:
        last = waiting[-1]
        inputs = last._origin.inputs if last._origin and id(last) not in done else ()
        if missing := [item for item in inputs if id(item) not in done]:
            waiting += reversed(missing)
        else:
            done.setdefault(id(last), waiting.pop())
    return list(done.values())


def spacing_notice(value: float, u: float, what: str, inputs: tuple[str, ...] = ()) -> list[Notice]:
    """A notice if a float cannot hold the value to the last digit of its u."""
    if not 0 < u < 100 * math.ulp(value):
        return []
    message = (
        f"u = {u:.2g} is near the spacing of floats at the value of {what}, {math.ulp(value):.2g}, so the "
        "last digits of that value are lost. Work with the deviation from a nominal value."
    )
    return [Notice("float-spacing", message, inputs)]
