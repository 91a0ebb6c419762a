"""The inputs of a study file: `kind` names a factory, and the other keys are its arguments."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from gumsym.arguments import finite, text
from gumsym.circular.inputs import angles, von_mises, wrapped_normal
from gumsym.display.results import Printable
from gumsym.errors import FormatError, InputError, check_choice, nearest
from gumsym.exchange.archiving.archives import load
from gumsym.exchange.archiving.fields import Damage
from gumsym.exchange.archiving.quantities import scipy_distribution
from gumsym.exchange.studies.entries import call, entry, keys_of, listed, within
from gumsym.exchange.studies.folder import TABLE_OPTIONS, Folder
from gumsym.fitting.anova import Anova, anova, anova_from_summaries
from gumsym.fitting.lines import Line, line_fit
from gumsym.inputs import type_b
from gumsym.inputs.readings import check_rows
from gumsym.inputs.type_a import readings, simultaneous
from gumsym.notices import Notice
from gumsym.phrases import listing
from gumsym.quantities.quantity import Quantity, as_quantity, plain
from gumsym.series.analysis import analyse
from gumsym.units import is_known

PLACEHOLDER = "PLACEHOLDER"  # starts the note of an input that `gumsym new` made up
_TYPE_B = (
    "constant normal certificate rectangular triangular arcsine trapezoidal curvilinear_trapezoid student_t resolution "
    "accuracy from_distribution from_samples"
)
FACTORIES: dict[str, Callable[..., Any]] = {name: getattr(type_b, name) for name in _TYPE_B.split()} | {
    factory.__name__: factory
    for factory in (readings, angles, von_mises, wrapped_normal, analyse, anova, anova_from_summaries, line_fit, load)
}
_DATA_KEYS = {"readings": "data", "angles": "data", "analyse": "data", "from_samples": "draws", "anova": "groups"}
_PARTS = {
    "anova": ("mean", "variation"),
    "anova_from_summaries": ("mean", "variation"),
    "line_fit": ("intercept", "slope"),
}


def _keys(kind: str) -> list[str]:
    keys = ["kind", *(["file", "take"] if kind == "load" else keys_of(FACTORIES[kind])), "label", "note", "plus"]
    if kind in _DATA_KEYS or kind in _PARTS:
        keys += ["file", *TABLE_OPTIONS]
    if kind in _DATA_KEYS:
        keys += ["column", "columns", "by"] if kind == "anova" else ["column", "grid"]
    if kind in _PARTS:
        keys += ["take", "predict", "invert"] if kind == "line_fit" else ["take"]
    return list(dict.fromkeys(keys))


class Declarations:
    """Makes the inputs of one study, and keeps the `analyses` behind them."""

    def __init__(self, folder: Folder, check_units: bool) -> None:
        self._folder, self._check_units = folder, check_units
        self.analyses: dict[str, Printable] = {}

    def inputs(self, entries: Mapping[str, Any], groups: list[list[str]], sampling: Any) -> dict[str, Quantity]:
        hosts: dict[str, Quantity] = {}
        for group in groups:
            for name in listed("each group of simultaneous", group, str):
                if name not in entries or name in hosts or group.count(name) > 1:
                    hint = nearest(name, set(entries) - {name})
                    raise InputError(f"simultaneous names '{name}' twice, or it is not an input{hint}")
            hosts |= self._simultaneous({name: entries[name] for name in group}, sampling)
        made = {}
        pooled = {name for name, given in entries.items() if isinstance(given, Mapping) and "pooled_sd" in given}
        for name in sorted(entries, key=pooled.__contains__):  # after the analyses that they name
            with within(f"input '{name}'"):
                given = entries[name]
                if not isinstance(given, Mapping):
                    made[name] = as_quantity(entry({"value": given})["value"])
                    continue
                host = hosts.get(name) or self._quantity(name, given)
                effects = [self._effect(name, effect) for effect in listed("plus", given.get("plus", []), dict)]
                made[name] = host.plus(*effects) if effects else host
        return {name: made[name] for name in entries}

    def _effect(self, name: str, given: Mapping[str, Any]) -> Quantity:
        with within("plus"):
            if "plus" in given:
                raise FormatError("an effect has no effects of its own; list them all under the input")
            valued = isinstance(kind := given.get("kind"), str) and kind in FACTORIES and "value" in _keys(kind)
            return self._quantity(
                f"{name} (effect)", {"value": 0, **given} if valued and "limits" not in given else given
            )

    def _arguments(self, given: Any) -> tuple[str, dict[str, Any], str | None]:
        """The kind, its arguments with the file's columns in place, and where those came from."""
        check_choice("kind", kind := entry(given).get("kind"), FACTORIES)
        arguments = entry(given, _keys(kind := str(kind)))
        arguments = {key: value for key, value in arguments.items() if key not in ("kind", "plus")}
        if kind == "load":
            return kind, arguments, None
        if "file" not in arguments:
            for key in {"column", "columns", "by", "grid", *TABLE_OPTIONS}.intersection(arguments):
                raise FormatError(f"the key '{key}' needs a file")
            return kind, arguments, None
        file = arguments["file"]
        self._folder.fill(arguments, _DATA_KEYS.get(kind))
        return kind, arguments, str(file)

    def _quantity(self, name: str, given: Mapping[str, Any]) -> Quantity:
        kind, arguments, file = self._arguments(given)
        label, note = (text(key, arguments.pop(key, None)) for key in ("label", "note"))
        if kind == "load":
            quantity = self._loaded(arguments)
        elif kind in _PARTS:
            quantity = self._part(name, kind, arguments)
        elif kind == "analyse":
            self.analyses[name] = analysis = call(analyse, arguments)
            quantity = analysis.quantity
        else:
            quantity = call(FACTORIES[kind], self._resolved(arguments))
        return self._described(name, quantity, label, note, file, "unit" in arguments)

    def _described(
        self, name: str, quantity: Quantity, label: str | None, note: str | None, file: str | None, stated: bool
    ) -> Quantity:
        changes: dict[str, Any] = {"label": label or quantity.label, "note": note or quantity.note}
        changes["notices"] = tuple(
            n if n.inputs else Notice(n.code, f"Input '{name}': {n.message}", (name,)) for n in quantity.notices
        )
        if note and note.startswith(PLACEHOLDER):
            message = (
                f"'{name}' is still marked as a placeholder. Fill in its figures, and say in its note whose they are."
            )
            changes["notices"] += (Notice("placeholder", message, (name,)),)
        if file:
            changes["_basis"] = f"{quantity._basis}, from {file}"
            if quantity.unit and self._check_units and not stated and not is_known(quantity.unit):
                message = (
                    f"The unit of '{name}' in {file}, {quantity.unit!r}, is not known, so it is a mere label and "
                    "nothing is converted. State its unit."
                )
                changes |= {"unit": None, "notices": (*changes["notices"], Notice("unit-label", message, (name,)))}
                changes["_basis"] += f", in {quantity.unit}"
        effects = (replace(quantity._effects[0], **changes), *quantity._effects[1:]) if quantity._effects else ()
        return replace(plain(quantity), **changes, _effects=effects)

    def _resolved(self, arguments: dict[str, Any]) -> dict[str, Any]:
        if isinstance(source := arguments.get("pooled_sd"), str):
            if not isinstance(self.analyses.get(source), Anova):
                raise InputError(
                    f"pooled_sd must be a number or the name of an input of the kind anova, got '{source}'"
                )
            arguments["pooled_sd"] = self.analyses[source]
        if "scipy_distribution" in arguments:
            law = entry(arguments["scipy_distribution"])
            try:
                name = str(law.pop("name", ""))
                arguments["scipy_distribution"] = scipy_distribution(
                    name, **{key: finite(key, x) for key, x in law.items()}
                )
            except (Damage, TypeError) as error:
                raise InputError(
                    f'{error}; write scipy_distribution = {{name = "gamma", a = 4, scale = 0.25}}'
                ) from None
        return arguments

    def _part(self, name: str, kind: str, arguments: dict[str, Any]) -> Quantity:
        asked = {key: arguments.pop(key) for key in ("take", "predict", "invert") if key in arguments}
        if len(asked) != 1:
            ways = [f'take = "{part}"' for part in _PARTS[kind]] + (["predict", "invert"] if kind == "line_fit" else [])
            raise FormatError(f"give one of {', '.join(ways)}")
        self.analyses[name] = result = self._folder.shared(FACTORIES[kind], arguments)
        ((key, value),) = asked.items()
        if key == "take":
            check_choice("take", value, _PARTS[kind])
        found: Quantity = getattr(result, value) if key == "take" else getattr(result, key)(value)
        return found

    def _loaded(self, arguments: Mapping[str, Any]) -> Quantity:
        if "file" not in arguments:
            raise FormatError("load needs the key 'file'")
        saved = self._folder.shared(load, {"path": self._folder.path(arguments["file"])})
        if isinstance(saved, dict) and saved:
            check_choice("take", take := arguments.get("take", next(iter(saved)) if len(saved) == 1 else None), saved)
            saved = saved[take]
        if isinstance(saved, Anova | Line):
            check_choice(
                "take", take := arguments.get("take"), _PARTS["anova" if isinstance(saved, Anova) else "line_fit"]
            )
            saved = getattr(saved, str(take))
        if not isinstance(saved, Quantity | float):
            raise InputError(f"{arguments['file']} holds a {type(saved).__name__}, which is not a quantity")
        return replace(plain(as_quantity(saved)), _basis=f"saved in {arguments['file']}")

    def _simultaneous(self, entries: Mapping[str, Any], sampling: Any) -> dict[str, Quantity]:
        read, columns = {}, {}
        for name, given in entries.items():
            with within(f"input '{name}'"):
                kind, arguments, _ = read[name] = self._arguments(given)
                extra = set(arguments) - {"data", "unit", "label", "note", "period", "axial", "signed"}
                if kind not in ("readings", "angles") or extra or "data" not in arguments:
                    without = f" and no {listing(extra)}" if extra else ""
                    raise InputError(f"a simultaneous input is of the kind readings or angles, with data{without}")
                columns[name] = call(angles, arguments) if kind == "angles" else arguments["data"]
        check_rows({name: arguments["data"] for name, (_, arguments, _) in read.items()})
        units = {name: arguments["unit"] for name, (_, arguments, _) in read.items() if "unit" in arguments}
        with within("simultaneous"):
            means = simultaneous(columns, units=units, sampling=sampling)
        for name, (_, arguments, file) in read.items():
            label, note = (text(key, arguments.get(key)) for key in ("label", "note"))
            means[name] = self._described(name, means[name], label, note, file, name in units)
        return means
