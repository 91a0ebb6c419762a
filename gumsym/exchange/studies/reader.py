"""`read_study`."""

from collections.abc import Hashable, Iterable, Mapping

from gumsym.arguments import text
from gumsym.decisions.calibration.gathering import gathered
from gumsym.decisions.calibration.particulars import read_particulars
from gumsym.decisions.calibration.points import CalibrationPoint
from gumsym.decisions.calibration.result import Presentation
from gumsym.errors import FormatError, InputError, nearest, within
from gumsym.exchange.files import PathLike, as_path, decode, read_bytes
from gumsym.exchange.studies.declarations import Declarations
from gumsym.exchange.studies.entries import Entry, as_floats, entry, listed, names_in
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.studies.functions import read_functions
from gumsym.exchange.studies.outputs import limits_of, model_of, presentation_of, read_outputs
from gumsym.exchange.studies.point_headings import check_names_of_limits
from gumsym.exchange.studies.point_table import PointRows, has_cell, read_points
from gumsym.exchange.studies.study import OPTIONS, Study
from gumsym.exchange.studies.syntax import parsed
from gumsym.exchange.studies.wording import errors_in_toml
from gumsym.graph.complex_nodes import complex_name
from gumsym.modelling.parts import output_of
from gumsym.notices import Notice, held_back, issue
from gumsym.notices.tables import UNIT_LABEL
from gumsym.phrases import listing
from gumsym.quantities.complex_quantity import AnyQuantity
from gumsym.quantities.correlation import correlate
from gumsym.quantities.coverage import Coverage

MOST_MEGABYTES = 8
_TABLES = ("outputs", "inputs", "functions", "correlations", "points", "certificate")
_KEYS = ("title", "task", "model", *OPTIONS, "check_units", "simultaneous", "sampling", *_TABLES)

_Coefficients = dict[tuple[str, ...], object]


def read_study(path: PathLike, *, allow_outside: bool = False) -> Study:
    """Read a study from a TOML file of up to 8 MB. It may name only files inside its folder, unless allowed."""
    path = as_path(path)
    written = decode(read_bytes(path, MOST_MEGABYTES), path)
    with within(path), errors_in_toml(), held_back() as raised:
        try:
            study = _study(entry(parsed(written), _KEYS), Folder(path, allow_outside))
        except RecursionError:
            raise FormatError("its lists or tables are nested too deeply") from None
    issue(_still_standing(raised, study))
    return study


def _still_standing(raised: Iterable[Notice], study: Study) -> Iterable[Notice]:
    """What the factories warned of, less what the study itself answers, as a resolution does identical readings."""
    codes = {notice.code for notice in raised}

    def among(inputs: Mapping[str, AnyQuantity]) -> list[Notice]:
        return [notice for given in inputs.values() for notice in given.notices if notice.code in codes]

    if not study.points:
        return dict.fromkeys(among(study.inputs))
    return gathered({label: among(point.inputs) for label, point in study.points.items()})


def _study(top: Entry, folder: Folder) -> Study:
    if "model" not in top:
        raise FormatError('it has no model; write one such as model = "y = a*b"')
    named = read_outputs(top.get("outputs", {}))
    model = model_of(top, named, read_functions(top.get("functions", {}), folder))
    outputs = {output_of(model, name, "outputs"): keys for name, keys in named.items()}
    Coverage.of(top.get("p"), top.get("k"))
    names_in("output", top.get("output", []))
    with within("inputs"):
        entries = entry(top.get("inputs", {}))
    declarations = Declarations(entries, folder, model.check_units)
    declarations.read_in_sets(listed("simultaneous", top.get("simultaneous", []), list), top.get("sampling", "n-1"))
    with within("correlations"):
        coefficients = _coefficients(listed("correlations", top.get("correlations", []), dict), declarations)
    points: dict[Hashable, CalibrationPoint] = {}
    if "points" in top:
        with within("points"):
            rows = read_points(top["points"], folder, model.check_units)
        points = _points(rows, declarations, coefficients, outputs)
        first = next(iter(points.values())).inputs
        inputs = {name: given for name, given in first.items() if declarations.is_common(name)}
    else:
        inputs = _correlated(declarations.inputs(), coefficients)
    with within("certificate"):
        certificate = read_particulars(entry(top["certificate"])) if "certificate" in top else None
    presentations = {name: presentation_of(keys) for name, keys in outputs.items()}
    return Study(
        model=model,
        inputs=inputs,
        title=text("title", top.get("title")),
        task=text("task", top.get("task")),
        options={key: top[key] for key in OPTIONS if key in top},
        limits={} if points else _limits(outputs, None),
        points=points,
        presentations={name: shown for name, shown in presentations.items() if shown != Presentation()},
        certificate=certificate,
        analyses={name: found for name, found in declarations.analyses.items() if name.split(" (")[0] in inputs},
        files=tuple(dict.fromkeys(folder.files)),
    )


def _limits(outputs: Mapping[str, Entry], point: PointRows | None) -> dict[str, Entry]:
    limits = {}
    for name, keys in outputs.items():
        with within(f"output '{name}'"):
            limits[name] = limits_of(keys, point)
            for doubt in point.doubts if point else ():
                if doubt.code == UNIT_LABEL.name:  # a verdict is not to rest on a guess
                    raise FormatError(f"{doubt.message} Correct it, or give header_units=False.")
    return {name: found for name, found in limits.items() if found}


def _points(
    rows: Mapping[str, PointRows], declarations: Declarations, coefficients: _Coefficients, outputs: Mapping[str, Entry]
) -> dict[Hashable, CalibrationPoint]:
    _check_columns_used(declarations, outputs)
    among_common = {pair: r for pair, r in coefficients.items() if declarations.is_common(pair[0])}
    among_own = {pair: r for pair, r in coefficients.items() if pair not in among_common}
    common: dict[str, AnyQuantity] | None = None
    points: dict[Hashable, CalibrationPoint] = {}
    for label, point in rows.items():
        with within(f"point '{label}'"):
            limits = _limits(outputs, point)  # first, so that an input passes on any doubt about the table
            of_limits = list(point.cells)
            point.cells.clear()
            made = declarations.inputs(point)
            stated = [text("unit", keys["unit"]) for name, keys in outputs.items() if name in limits and "unit" in keys]
            check_names_of_limits(of_limits, stated or {item.unit for item in made.values()})
            if common is None:
                common = _correlated({name: made[name] for name in made if declarations.is_common(name)}, among_common)
            own = {name: given for name, given in made.items() if name not in common}
            own = _correlated(own, {pair: point.filled("r", r) for pair, r in among_own.items()})
            points[label] = CalibrationPoint(made | common | own, limits)
    return points


def _check_columns_used(declarations: Declarations, outputs: Mapping[str, Entry]) -> None:
    if all(map(declarations.is_common, declarations.names)) and not has_cell(outputs):
        raise FormatError('no input takes anything from [points]; write a key such as value = { column = "name" }')


def _coefficients(entries: Iterable[object], declarations: Declarations) -> _Coefficients:
    coefficients: _Coefficients = {}
    for given in entries:
        keys = entry(given, ("between", "r"))
        pair = tuple(listed("between", keys.get("between", []), str))
        if "r" not in keys or len(pair) != 2 or pair[0] == pair[1]:
            raise FormatError('each needs between = ["a", "b"] and r')
        for name in pair:
            if complex_name(name) not in declarations.names:
                raise InputError(f"'{name}' is not an input{nearest(name, declarations.names)}")
        if declarations.is_common(pair[0]) != declarations.is_common(pair[1]):
            raise InputError(f"of {listing(pair)}, only one is new at each point, so they have no one r")
        if coefficients.setdefault(pair, keys["r"]) != keys["r"]:
            raise InputError(f"r({', '.join(pair)}) is given twice")
    return coefficients


def _correlated(inputs: dict[str, AnyQuantity], coefficients: _Coefficients) -> dict[str, AnyQuantity]:
    with within("correlations"):
        return correlate(inputs, {pair: as_floats(r) for pair, r in coefficients.items()}) if coefficients else inputs
