"""`parse`: a quantity from the statement of a result, in any of the forms of GUM 7.2."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

from gumsym.arguments import degrees_of_freedom, positive, probability
from gumsym.errors import InputError, UnitError, brief
from gumsym.inputs.type_b import certificate, constant, normal
from gumsym.quantities.coverage import t_factor
from gumsym.quantities.percentages import FRACTIONS, fraction_of_host, is_level, may_be_absolute
from gumsym.quantities.quantity import Quantity
from gumsym.units import convert, difference_unit, is_known
from gumsym.units.typed import EXACT, NUMBER, TypedNumber, keyboard_numbers, typed_number

LONGEST = 1000  # characters
_PLAIN = r"[-+]?(?:\d+\.?\d*|\.\d+)"
_POWER = r"(?:[eE](?P<power>[-+]?\d{1,3}))?"
_CONCISE = re.compile(rf"(?P<value>{_PLAIN}) ?\((?P<u>\d+\.?\d*)\){_POWER} ?(?P<unit>.*)")
_BRACKETED = re.compile(rf"\( ?(?P<value>{NUMBER}) ?± ?(?P<u>{NUMBER}) ?\){_POWER} ?(?P<unit>.*)")
_UNEQUAL_SIDES = re.compile(r"\(.* / \+.*\)")
_INTERVAL = re.compile(r"\[(?P<low>[^\]]+)[,;] (?P<high>[^\]]+)\] ?(?P<unit>.*)")
_BETWEEN_CLAUSES = re.compile(
    r"[,;] (?![^\[]*\])"  # but not between the ends of an interval
    r"|[,;](?=[kpP] ?=)"
    r"| with (?=(?:u|u_?c|U) ?=)"  # the first form of GUM 7.2.2
)
_BRACKETED_CLAUSES = re.compile(r",? ?\(([kpP] ?=[^()]*)\)$")  # as certificates print (k = 2)
# What cannot be part of a name before "=": a result of its own, or the first half of <= and the like.
_NO_NAME = re.compile(r"±|\d ?\(\d[\d.]*\)|[<>!] ?$")
_FIGURES_IN_UNIT = re.compile(r"^\(\d|(?:^| )(?:[-+∓]|\\pm) ?\d|\(\d*\.\d")  # as in 10.0(2)(3) V and 1 kg - 0.3 mg
_NUMBER_IN_NAME = re.compile(r"(?<![\w\[,])(?<!, )\d")  # but no subscript or index
_THOUSANDS = re.compile(r"(?<![\d,])[1-9]\d{0,2},\d{3}(?![\deE]| ?\(\d)")
_POWER_AFTER_BOTH = re.compile(rf"({_PLAIN}) ?± ?({_PLAIN})[eE][-+]?\d")
_CLAUSES = {"k": "k", "p": "p", "P": "p", "u": "u", "u_c": "u", "uc": "u", "U": "U", "dof": "dof", "ν": "dof"}
_FEWEST_DOF, _MOST_DOF = 0.1, 1e6  # between which the dof that go with a stated k and p are looked for


class Parsed(NamedTuple):
    """The figures of a statement, in its value's unit. `spread` is a standard uncertainty unless `expanded`."""

    value: float
    unit: str | None
    spread: float | None = None
    expanded: bool = False


def parse(text: str, *, k: float | None = None, p: float | None = None, dof: float = math.inf) -> Quantity:
    """A quantity from text such as `12.34(56) mm` or `(12.3 ± 0.5) mm, k = 2`, and from all that `statement` writes.

    A bare ± may be a standard or an expanded uncertainty (GUM 7.2.2), so it needs `k` or `p`. Where the text
    states both k and p, they give the dof. A name before `=` becomes the label.
    """
    if not isinstance(text, str) or len(text) > LONGEST:
        raise InputError(f"parse takes text of up to {LONGEST:,} characters, got {brief(text)}")
    head, *rest = _BETWEEN_CLAUSES.split(_BRACKETED_CLAUSES.sub(r", \1", _tidy(text)))
    name, _, figures = head.rpartition("=")
    label = name.strip() or None
    clauses = _clauses(rest, text)
    read = _with_clauses(_figures(figures.strip(), text), clauses, text)
    _check_all_was_read(read, name, text)
    if read.spread is None:
        return constant(read.value, unit=read.unit, label=label)
    _check_commas(read.spread, text)

    given_dof = None if degrees_of_freedom("dof", dof) == math.inf else dof
    dof = _agreed("dof", clauses, given_dof, text) or math.inf
    if not read.expanded:
        is_factor_of_nothing = ("k" in clauses or "p" in clauses) and clauses.keys().isdisjoint({"u", "U", "interval"})
        if k is not None or p is not None or is_factor_of_nothing:
            raise InputError(f"{brief(text)} states a standard uncertainty, so it takes neither k nor p")
        return normal(read.value, read.spread, dof=dof, unit=read.unit, label=label)
    k, p = _agreed("k", clauses, k, text), _agreed("p", clauses, p, text)
    if k is None and p is None:
        raise InputError(f"the ± in {brief(text)} may be a standard or an expanded uncertainty; give k=1, k=2 or p")
    if k is not None and p is not None and dof == math.inf:
        dof = implied_dof(clauses.get("k", f"{positive('k', k):g}"), probability("p", p))
    return certificate(read.value, read.spread, k=k, p=p if k is None else None, dof=dof, unit=read.unit, label=label)


def _check_all_was_read(read: Parsed, name: str, text: str) -> None:
    """Any text will do for a name or a unit, so figures that were not understood would end up in one of them."""
    if _NO_NAME.search(name) or (read.spread is None and _NUMBER_IN_NAME.search(name)):
        raise InputError(f"{brief(text)} has more than a name before its last '='; set clauses off with commas")
    if read.unit and _FIGURES_IN_UNIT.search(read.unit) and not is_known(read.unit):
        raise InputError(f"{brief(text)} has further figures in its unit, {brief(read.unit)}")


def _check_commas(spread: float, text: str) -> None:
    """Nobody gives three decimals beside a whole uncertainty, as `10,000 ± 20` would."""
    has_one_comma = len(re.findall(r"\d,\d", text)) == 1
    if spread and spread.is_integer() and has_one_comma and _THOUSANDS.search(text):
        raise InputError(f"{brief(text)} has commas that may part thousands; leave those out")


def _tidy(text: str) -> str:
    """One spelling for blanks, signs, decimal commas, groups of digits and powers of ten."""
    text = " ".join(text.split()).replace("−", "-").replace("+/-", "±").replace("+-", "±")
    if re.search(r"\d,\d", text):
        if re.search(r"\d\.\d", text) or re.search(r"\d,\d+,\d", text):
            raise InputError(f"{brief(text)} has commas that may part thousands; leave those out")
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    return keyboard_numbers(text)


def _clauses(clauses: list[str], text: str) -> dict[str, str]:
    """What follows the figures, by name."""
    found: dict[str, str] = {}
    for clause in clauses:
        name, _, stated = (part.strip() for part in clause.partition("="))
        if name in _CLAUSES and stated:
            if found.setdefault(_CLAUSES[name], stated) != stated:
                raise InputError(f"{brief(text)} states {name} twice")
        elif interval := _INTERVAL.search(clause):
            found["interval"] = interval[0]
        else:
            raise InputError(f"{brief(text)} holds {brief(clause)}, where k, p, u, U or dof is expected")
    return found


def _figures(figures: str, text: str) -> Parsed:
    if match := _CONCISE.fullmatch(figures):
        value, u = Decimal(match["value"]), Decimal(match["u"])
        if "." not in match["u"]:  # it then counts in the last digits of the value
            u = u.scaleb(int(value.as_tuple().exponent), EXACT)
        return Parsed(_scaled(value, match), match["unit"] or None, _scaled(u, match))
    if match := _BRACKETED.fullmatch(figures):
        value, u = Decimal(match["value"]), Decimal(match["u"])
        return Parsed(_scaled(value, match), match["unit"] or None, _scaled(u, match), expanded=True)
    if _UNEQUAL_SIDES.search(figures):
        raise InputError(f"{brief(text)} has unequal sides, which no one u describes")
    before, sign, after = figures.partition("±")
    estimate = _number(before, text)
    if not sign:
        return Parsed(float(estimate.number), estimate.unit)
    spread, relative = _spread(after, text)
    # In `45 ± 2 %` one unit serves both numbers, as it does in `12.3 ± 0.5 mm`.
    read = Parsed(float(estimate.number), estimate.unit or (None if relative else spread.unit))
    if spread.unit not in FRACTIONS and _may_share_its_power(figures):
        raise InputError(
            f"the power of ten in {brief(text)} may be that of both numbers or of the second; "
            "write brackets, as in (1.23 ± 0.04)e5, or give each number its own"
        )
    return read._replace(spread=_in_unit_of(read, spread, relative), expanded=True)


def _may_share_its_power(figures: str) -> bool:
    """In `6.674 ± 0.002e-11` the two numbers end at the same decimal place, and in `6.674 ± 2e-3` they do not."""
    match = _POWER_AFTER_BOTH.match(figures)
    if not match or not float(match[1]):
        return False
    return len(match[1].partition(".")[2]) == len(match[2].partition(".")[2])


def _with_clauses(read: Parsed, clauses: dict[str, str], text: str) -> Parsed:
    """A value that stands alone takes its uncertainty from a clause. The standard uncertainty is the most direct."""
    if read.expanded and "U" in clauses:
        raise InputError(f"{brief(text)} has both a ± and a U; leave one out")
    if read.spread is not None:
        return read
    for name in ("u", "U"):
        if name in clauses:
            spread, relative = _spread(clauses[name], text)
            return read._replace(spread=_in_unit_of(read, spread, relative), expanded=name == "U")
    if interval := _INTERVAL.fullmatch(clauses.get("interval", "")):
        low, high = (float(_number(interval[end], text).number) for end in ("low", "high"))
        half = convert((high - low) / 2, interval["unit"] or None, read.unit, difference=True)
        return read._replace(spread=float(half), expanded=True)
    return read


def _number(written: str, text: str) -> TypedNumber:
    written = written.strip()
    number = TypedNumber(Decimal(written), None) if re.fullmatch(NUMBER, written) else typed_number(written)
    if number is None or "±" in written:
        raise InputError(f"expected a statement such as '12.34(56) mm' or '(12.3 ± 0.5) mm, k = 2', got {brief(text)}")
    return number


def _spread(written: str, text: str) -> tuple[TypedNumber, bool]:
    """An uncertainty, and whether it is said to be a part of the value."""
    figures = written.removesuffix(" of the value")
    return _number(figures, text), figures != written


def _scaled(number: Decimal, match: re.Match[str]) -> float:
    return float(number.scaleb(int(match["power"] or 0), EXACT))


def _in_unit_of(read: Parsed, spread: TypedNumber, relative: bool) -> float:
    if spread.unit in FRACTIONS and (relative or spread.unit != read.unit):
        if not relative:
            _check_is_a_part(spread.unit, read.unit)
        return abs(read.value) * float(spread.number) / FRACTIONS[spread.unit]
    if spread.unit and (share := fraction_of_host(spread.unit, read.unit)):  # as µV/V on a voltage
        return abs(read.value) * float(spread.number) * share
    return float(convert(float(spread.number), spread.unit, read.unit, difference=True))


def _check_is_a_part(u_unit: str, unit: str | None) -> None:
    """In `5 mg/kg ± 0.2 ppm` the two units are most likely one. But nobody adds 2 % to a content that is not in %."""
    if not unit:
        return
    is_a_trace = u_unit != "%" and may_be_absolute(u_unit, unit)
    if is_a_trace or is_level(unit) or unit.startswith(u_unit):  # the last as in %RH
        raise UnitError(
            f"beside a value in {unit}, an uncertainty in {u_unit} has two meanings; "
            f"give it in {difference_unit(unit)}, or add 'of the value'"
        )


def _agreed(name: str, clauses: dict[str, str], given: float | None, text: str) -> float | None:
    """A figure that the text or the caller states. If both do, they must agree."""
    if name not in clauses:
        return given
    if clauses[name] in ("∞", "inf"):
        stated = math.inf
    else:
        number = _number(clauses[name], text)
        if number.unit and (name, number.unit) != ("p", "%"):
            raise InputError(f"{name} must be a plain number, but {brief(text)} states {brief(clauses[name])}")
        stated = float(number.number.scaleb(-2, EXACT) if number.unit == "%" else number.number)
    if given is not None and given != stated:
        raise InputError(f"{name} is given as {given:g}, but {brief(text)} states {stated:g}")
    return stated


def implied_dof(written_k: str, p: float) -> float:
    """The dof at which the t law has this factor (GUM G.3). `k = 2, p = 95 %` is the normal law's, rounded."""
    from scipy.optimize import brentq

    k = Decimal(written_k)
    half_a_digit = 0.5 * 10.0 ** int(k.as_tuple().exponent)
    if float(k) - half_a_digit <= t_factor(p, _MOST_DOF):
        return math.inf
    if float(k) >= t_factor(p, _FEWEST_DOF):
        return _FEWEST_DOF
    return float(brentq(lambda dof: t_factor(p, dof) - float(k), _FEWEST_DOF, _MOST_DOF))
