"""A model's equations with all its options, checked against each other."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from gumsym.errors import ModelError, brief, flag, nearest
from gumsym.graph.complex_nodes import whole_names
from gumsym.graph.vectors import whole_of
from gumsym.modelling.equations import Equations, name_of
from gumsym.modelling.functions import FunctionSource, is_function
from gumsym.modelling.reading import read_equations
from gumsym.phrases import listing
from gumsym.turns import Turn
from gumsym.units import convert, split_unit, unit_text

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Specification:
    equations: Equations
    units: Mapping[str, str] = field(default_factory=dict)
    turns: Mapping[str, Turn] = field(default_factory=dict)
    guesses: Mapping[str, float] = field(default_factory=dict)
    empirical: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    check_units: bool = True
    # The estimate and u of each input, which set the steps of finite differences.
    around: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    def of(self, equations: Equations) -> "Specification":
        """The same options on these equations. What is said of a vector holds for each of its elements."""
        if equations.is_one_function and equations.source:  # its outputs are not known until it is called
            return replace(self, equations=equations)
        empirical = _by_output(equations, "empirical", self.empirical)
        for output, units in empirical.items():
            _check_empirical(equations, output, units)
        return replace(
            self,
            equations=equations,
            units=_by_output(equations, "units", self.units),
            turns=_by_output(equations, "periods", self.turns),
            empirical=empirical,
        )


def specify(
    given: object,
    *,
    units: object,
    periods: object,
    solve_for: object,
    empirical: object,
    functions: object,
    check_units: bool,
) -> Specification:
    """From the arguments of `Model`."""
    starts = _by_name("solve_for", solve_for)
    equations = _read(given, (*starts,), _by_name("functions", functions))
    wanted = {name: unit_text(unit) for name, unit in _by_name("units", units).items()}
    guesses = {}
    for name, start in starts.items():
        magnitude, own = split_unit(start)
        number = _finite(f"the starting value of '{name}'", magnitude)
        guesses[name] = convert(number, own, wanted.setdefault(name, own))
    numerical = {name: _units_of(name, listed) for name, listed in _by_name("empirical", empirical).items()}
    check_units = flag("check_units", check_units)
    if numerical and not check_units:
        raise ModelError("empirical= converts units, so it does not go with check_units=False")
    turns = {name: _turn(name, period) for name, period in _by_name("periods", periods).items()}
    stated = {name: unit for name, unit in wanted.items() if unit}
    specification = Specification(equations, stated, turns, guesses, numerical, check_units)
    return specification.of(equations) if stated or turns or numerical else specification


def _read(given: Any, unknowns: tuple[str, ...], functions: Mapping[str, Any]) -> Equations:
    if isinstance(given, Equations):
        return given
    if not is_function(given):
        return read_equations(given, unknowns, functions)
    if unknowns or functions:
        raise ModelError("solve_for= and functions= go with equations, as in Model('f(x, y) = 0', functions={'f': f})")
    return FunctionSource(given)()


def unknown_output(equations: Equations, option: str, name: str) -> ModelError:
    outputs = whole_names(equations.outputs)
    if name in outputs:
        return ModelError(
            f"'{name}' is complex, and this needs a real result; "
            f"make abs({name}), arg({name}), re({name}) or im({name}) an output"
        )
    return ModelError(
        f"{option} names '{name}', which the model does not define{nearest(name, outputs)}; "
        f"its outputs are {listing(outputs)}"
    )


def _by_output(equations: Equations, option: str, given: Mapping[str, T]) -> dict[str, T]:
    found: dict[str, T] = {}
    for name, value in given.items():
        if name in equations.uses:
            found[name] = value
            continue
        elements = [output for output in equations.outputs if whole_of(output) == name]
        if not elements:
            raise unknown_output(equations, option, name)
        found = dict.fromkeys(elements, value) | found
    return found


def _check_empirical(equations: Equations, output: str, units: Mapping[str, str]) -> None:
    siblings = [name for name in equations.outputs if whole_of(name) == whole_of(output)]
    used = {name for sibling in siblings for x in equations.uses[sibling] for name in (x, whole_of(x))}
    unused = [name for name in units if name not in used]
    if unused and not equations.source:
        raise ModelError(
            f"empirical names {listing(unused)} for '{output}', whose equation does not hold it"
            f"{nearest(unused[0], used)}"
        )


def _units_of(output: str, listed: object) -> dict[str, str]:
    if not isinstance(listed, Mapping):
        raise ModelError(f"empirical['{output}'] must map names to units, as in {{'t': '°C'}}, got {brief(listed)}")
    return {name_of(name): unit_text(unit) or "1" for name, unit in listed.items()}


def _by_name(option: str, mapping: object) -> dict[str, Any]:
    if mapping is None:
        return {}
    if not isinstance(mapping, Mapping):
        raise ModelError(f"{option} must be a mapping keyed by name, got {brief(mapping)}")
    # An undefined function of SymPy is a class, and goes by that name.
    return {key.__name__ if isinstance(key, type) else name_of(key): value for key, value in mapping.items()}


def _finite(what: str, value: Any) -> float:
    try:
        if math.isfinite(value):
            return float(value)
    except (TypeError, OverflowError):
        pass
    raise ModelError(f"{what} must be a finite number, got {brief(value)}")


def _turn(name: str, period: object) -> Turn:
    what = f"the period of '{name}'"
    ends = period if isinstance(period, tuple | list) and len(period) == 2 else (0, period)
    low, high = (_finite(what, end) for end in ends)
    if not 0 < high - low < math.inf:
        raise ModelError(f"{what} must be positive, or a range (low, high), got {brief(period)}")
    return low, high
