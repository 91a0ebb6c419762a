"""The inputs of a study file: `kind` names a factory, and the other keys are its arguments."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from gumsym.arguments import text
from gumsym.display.results import Printable
from gumsym.errors import FormatError, InputError, nearest, within
from gumsym.exchange.studies.arguments import Filled, as_entry, filled, keys_of_kind, uses_points
from gumsym.exchange.studies.entries import Entry, call, entry, listed
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.studies.kinds import KINDS, imported
from gumsym.exchange.studies.kinds.request import Request
from gumsym.exchange.studies.sharing import on_the_sources_of, sources_of, with_signs_of_gains
from gumsym.exchange.studies.syntax import alternates
from gumsym.exchange.studies.vectors import by_element
from gumsym.exchange.studies.wording import notice_in_toml
from gumsym.graph.complex_nodes import complex_name
from gumsym.inputs.complex_readings import columns_by_part
from gumsym.inputs.pairing import check_rows
from gumsym.inputs.type_a import simultaneous
from gumsym.notices import Notice
from gumsym.notices.studies import INPUT_UNIT_UNKNOWN, READINGS_ALTERNATE, STILL_A_PLACEHOLDER
from gumsym.phrases import UnitSymbol, joined, listing, phrase
from gumsym.quantities.complex_quantity import AnyQuantity, whole_of
from gumsym.quantities.correlation import real_parts
from gumsym.quantities.making import Details, described
from gumsym.quantities.parts import basis_of
from gumsym.quantities.quantity import Quantity
from gumsym.units import is_known

if TYPE_CHECKING:
    from gumsym.exchange.studies.point_table import PointRows

PLACEHOLDER = "PLACEHOLDER"  # starts the note of an input that `gumsym new` made up
_OF_A_JOINT_SAMPLE = {"data", "unit", "label", "note", "period", "axial", "signed"}


@dataclass(eq=False)
class _Term:
    """An input without its effects, or one effect. One that is `shared` has the same source at every point."""

    name: str
    keys: Entry
    shared: bool
    first: AnyQuantity | None = None  # as it was made for an earlier point

    @property
    def is_common(self) -> bool:
        return self.shared and not uses_points(self.keys)


class Declarations:
    """Makes the inputs of one study, for each point if it has any, and keeps the `analyses` behind them."""

    def __init__(self, entries: Mapping[str, object], folder: Folder, check_units: bool) -> None:
        self._folder = folder
        self._check_units = check_units
        self._groups: list[list[str]] = []
        self._sampling: object = None
        self._terms: dict[str, list[_Term]] = {}
        self._common: dict[str, AnyQuantity] = {}
        self.analyses: dict[str, Printable] = {}
        for name, given in by_element(entries).items():
            with within(f"input '{name}'"):
                self._terms[name] = _terms_of(name, as_entry(given))

    @property
    def names(self) -> list[str]:
        return list(self._terms)

    def is_common(self, name: str) -> bool:
        """Whether an input is one quantity for all points."""
        return all(term.is_common for term in self._terms[complex_name(name)])

    def read_in_sets(self, groups: Sequence[object], sampling: object) -> None:
        """Name the inputs of each joint sample."""
        self._sampling = sampling
        named: set[str] = set()
        for given in groups:
            group = listed("each group of simultaneous", given, str)
            for name in group:
                if name not in self._terms or name in named:
                    hint = nearest(name, set(self._terms) - {name})
                    raise InputError(f"simultaneous names '{name}' twice, or it is not an input{hint}")
                named.add(name)
            hosts = [self._terms[name][0] for name in group]
            if any(host.shared for host in hosts) and not all(host.is_common for host in hosts):
                raise InputError(f"simultaneous: {listing(group)} must all be new at each point, or none of them")
            self._groups.append(group)

    def inputs(self, point: "PointRows | None" = None) -> dict[str, AnyQuantity]:
        means: dict[str, AnyQuantity] = {}
        for group in self._groups:
            if not all(self._terms[name][0].is_common and self._terms[name][0].first for name in group):
                means |= self._joint_sample(group, point)
        made = dict(self._common)
        for name in sorted(self._terms, key=self._names_an_analysis):
            if name not in made:
                with within(f"input '{name}'"):
                    made[name] = self._input(name, means.get(name), point)
            if self.is_common(name):
                self._common[name] = made[name]
        return {name: made[name] for name in self._terms}

    def _names_an_analysis(self, name: str) -> bool:
        """Its `pooled_sd` may name the analysis of variance of another input, which must be made first."""
        return "pooled_sd" in self._terms[name][0].keys

    def _input(self, name: str, mean: AnyQuantity | None, point: "PointRows | None") -> AnyQuantity:
        host, *effects = self._terms[name]
        quantity = self._at(host, point, mean)
        with within("plus"):
            added = [self._at(effect, point, of_host=quantity.unit) for effect in effects]
            reals = [item for item in (quantity, *added) if isinstance(item, Quantity)]
            if added and len(reals) < 1 + len(added):  # the host or an effect is complex
                raise FormatError("it is for real inputs; add a complex effect in the model, as an input of its own")
        if not reals:
            return quantity
        if not self.is_common(name):
            reals = with_signs_of_gains(reals, [term.shared for term in self._terms[name]])
        return reals[0].plus(*reals[1:]) if added else reals[0]

    def _at(
        self, term: _Term, point: "PointRows | None", made: AnyQuantity | None = None, of_host: str | None = None
    ) -> AnyQuantity:
        """A term at one point: the same quantity as before, new figures on the same sources, or wholly new.

        `made` is a mean from a joint sample, and `of_host` the unit that the bare figures of an effect will take.
        """
        if term.first is not None and term.is_common:
            return term.first
        quantity = self._made(term, point, of_host) if made is None else made
        if point is None:
            return quantity
        if term.first is None or not sources_of(term.first):
            term.first = quantity
        elif term.shared:
            return on_the_sources_of(term.first, quantity)
        elif term.keys.get("per_point") and sources_of(quantity) & sources_of(term.first):
            raise FormatError("per_point cannot make it new, since it is a part of one and the same result")
        return quantity

    def _made(self, term: _Term, point: "PointRows | None", of_host: str | None) -> AnyQuantity:
        found = filled(term.keys, self._folder, point)
        arguments = {key: value for key, value in found.arguments.items() if key not in ("label", "note")}
        quantity: AnyQuantity = Request(term.name, KINDS[found.kind], arguments, self._folder, self.analyses).made()
        return self._described(term.name, quantity, found, point, of_host)

    def _described(
        self, name: str, quantity: AnyQuantity, found: Filled, point: "PointRows | None", of_host: str | None = None
    ) -> AnyQuantity:
        """With the study's own words and doubts, and the file that it came from."""
        label, note = (text(key, found.arguments.get(key)) for key in ("label", "note"))
        unit, source = quantity.unit, [found.source] if found.file else []
        doubts = _doubts(name, note, found.arguments.get("data"))
        if point is not None:
            doubts += point.take_doubts(unit or of_host, found.arguments.get("k"))
        if found.file and unit and self._check_units and "unit" not in found.arguments and not is_known(unit):
            doubts.append(INPUT_UNIT_UNKNOWN.notice([name], name=name, file=found.file, unit=unit))
            source.append(phrase("in {unit}", unit=UnitSymbol(unit)))
            unit = None
        notices = tuple(_about(name, notice_in_toml(notice)) for notice in (*quantity.notices, *doubts))
        details = Details(label=label or quantity.label, note=note or quantity.note, notices=notices, unit=unit)
        parts = []
        for part in real_parts(quantity):
            basis = joined([basis_of(part) or "", *source], ", ") if source else basis_of(part)
            parts.append(described(part, **(details | Details(basis=basis))))
        return whole_of(parts)

    def _joint_sample(self, group: Sequence[str], point: "PointRows | None") -> dict[str, AnyQuantity]:
        read, columns = {}, {}
        for name in group:
            with within(f"input '{name}'"):
                read[name] = filled(self._terms[name][0].keys, self._folder, point)
                columns[name] = _column_of(read[name])
        check_rows(columns_by_part({name: found.arguments["data"] for name, found in read.items()}))
        in_a_row = [self._terms[name][0].keys.get("columns") for name in group]
        if point and all(isinstance(names, list) for names in in_a_row):
            point.check_in_sets([read[name].columns for name in group])
        units = {name: found.arguments["unit"] for name, found in read.items() if "unit" in found.arguments}
        with within("simultaneous"):
            means = call(simultaneous, {"columns": columns, "units": units, "sampling": self._sampling})
        return {name: self._described(name, means[name], found, point) for name, found in read.items()}


def _terms_of(name: str, given: Entry) -> list[_Term]:
    """What uses a column is new at each point, and so are its effects. An input's own word holds for them too."""
    stated = _stated_sharing(given)
    host = _Term(name, given, not uses_points(given) if stated is None else stated)
    terms = [host]
    for listed_effect in listed("plus", given.get("plus", []), dict):
        with within("plus"):
            effect = entry(listed_effect)
            if "plus" in effect:
                raise FormatError("an effect has no effects of its own; list them all under the input")
            shared = _stated_sharing(effect)
            if shared is None:
                shared = host.shared and (stated is True or not uses_points(effect))
            terms.append(_Term(f"{name} (effect)", _centred(effect), shared))
    return terms


def _stated_sharing(given: Entry) -> bool | None:
    if "shared" in given and "per_point" in given and given["shared"] == given["per_point"]:
        raise FormatError("give shared or per_point, not both")
    if "shared" in given:
        return bool(given["shared"])
    return not given["per_point"] if "per_point" in given else None


def _centred(effect: Entry) -> Entry:
    """The value of an effect is 0 unless it is given."""
    kind = effect.get("kind")
    has_value = isinstance(kind, str) and kind in KINDS and "value" in keys_of_kind(kind)
    return {"value": 0, **effect} if has_value and "limits" not in effect else effect


def _column_of(found: Filled) -> object:
    """What `simultaneous` takes for an input."""
    extra = found.arguments.keys() - _OF_A_JOINT_SAMPLE
    if found.kind not in ("readings", "angles") or extra or "data" not in found.arguments:
        without = f" and no {listing(sorted(extra))}" if extra else ""
        raise InputError(f"a simultaneous input is of the kind readings or angles, with data{without}")
    if found.kind == "readings":
        return found.arguments["data"]
    return call(imported(str(KINDS["angles"].factory)), found.arguments)


def _doubts(name: str, note: str | None, data: object) -> list[Notice]:
    doubts = []
    if note and note.startswith(PLACEHOLDER):
        doubts.append(STILL_A_PLACEHOLDER.notice([name], name=name))
    if isinstance(data, list) and alternates(data):
        doubts.append(READINGS_ALTERNATE.notice([name], name=name, whole=str(data[0]), decimals=str(data[1])))
    return doubts


def _about(name: str, notice: Notice) -> Notice:
    """A factory does not know the name of its input."""
    if notice.inputs:
        return notice
    message = phrase("Input '{name}': {message}", name=name, message=notice.message)
    return replace(notice, message=message, inputs=(name,))
