"""`read_study`."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from gumsym.arguments import text
from gumsym.decisions.calibration.gathering import gathered
from gumsym.decisions.calibration.one_point import CalibrationPoint, Presentation
from gumsym.errors import FormatError, within
from gumsym.exchange.files import PathLike, as_path, decode, read_bytes
from gumsym.exchange.studies.correlations import correlated, read_coefficients
from gumsym.exchange.studies.declarations import Declarations
from gumsym.exchange.studies.entries import Entry, entry, listed, names_in
from gumsym.exchange.studies.folder import Folder
from gumsym.exchange.studies.functions import read_functions
from gumsym.exchange.studies.outputs import limits_by_output, model_of, presentation_of, read_outputs
from gumsym.exchange.studies.study import OPTIONS, Study
from gumsym.exchange.studies.syntax import parsed
from gumsym.exchange.studies.wording import errors_in_toml, notice_in_toml
from gumsym.modelling.parts import output_of
from gumsym.notices import Notice, held_back, issue
from gumsym.quantities.complex_quantity import AnyQuantity
from gumsym.quantities.coverage import Coverage

MOST_MEGABYTES = 8
_TABLES = ("outputs", "inputs", "functions", "correlations", "points", "certificate")
_KEYS = ("title", "task", "model", *OPTIONS, "check_units", "simultaneous", "sampling", *_TABLES)


def read_study(path: PathLike, *, allow_outside: bool = False) -> Study:
    """Read a study from a TOML file of up to 8 MB. It may name only files inside its folder, unless allowed."""
    path = as_path(path)
    written = decode(read_bytes(path, MOST_MEGABYTES), path)
    with within(path), errors_in_toml(), held_back() as raised:
        try:
            top, folder = entry(parsed(written), _KEYS), Folder(path, allow_outside)
            with held_back() as of_functions:
                functions = read_functions(top.get("functions", {}), folder)
            study = _study(top, functions, folder)
        except RecursionError:
            raise FormatError("its lists or tables are nested too deeply") from None
    issue([*map(notice_in_toml, of_functions), *_still_standing(raised, study)])
    return study


def _still_standing(raised: Iterable[Notice], study: Study) -> Iterable[Notice]:
    """What the factories warned of, less what the study itself answers, as a resolution does identical readings."""
    codes = {notice.code for notice in raised}

    def among(inputs: Mapping[str, AnyQuantity]) -> list[Notice]:
        return [notice for given in inputs.values() for notice in given.notices if notice.code in codes]

    if not study.points:
        return dict.fromkeys(among(study.inputs))
    return gathered({label: among(point.inputs) for label, point in study.points.items()})


def _study(top: Entry, functions: Mapping[str, object], folder: Folder) -> Study:
    if "model" not in top:
        raise FormatError('it has no model; write one such as model = "y = a*b"')
    named = read_outputs(top.get("outputs", {}))
    model = model_of(top, named, functions)
    outputs = {output_of(model, name, "outputs"): keys for name, keys in named.items()}
    # These two only check, so that a fault shows before any file of readings is read.
    Coverage.of(top.get("p"), top.get("k"))
    names_in("output", top.get("output", []))
    with within("inputs"):
        entries = entry(top.get("inputs", {}))
    declarations = Declarations(entries, folder, model.check_units)
    declarations.read_in_sets(listed("simultaneous", top.get("simultaneous", []), list), top.get("sampling", "n-1"))
    with within("correlations"):
        coefficients = read_coefficients(listed("correlations", top.get("correlations", []), dict), declarations)
    points: dict[Hashable, CalibrationPoint] = {}
    if "points" in top:
        from gumsym.exchange.studies.point_table import read_points  # which loads the readers of tables
        from gumsym.exchange.studies.points import declared_points

        with within("points"):
            rows = read_points(top["points"], folder, model.check_units)
        points = declared_points(rows, declarations, coefficients, outputs)
        first = next(iter(points.values())).inputs
        inputs = {name: given for name, given in first.items() if declarations.is_common(name)}
    else:
        inputs = correlated(declarations.inputs(), coefficients)
    with within("certificate"):
        certificate: Any = entry(top["certificate"]) if "certificate" in top else None
    presentations = {name: presentation_of(keys) for name, keys in outputs.items()}
    return Study(
        model=model,
        inputs=inputs,
        title=text("title", top.get("title")),
        task=text("task", top.get("task")),
        options={key: top[key] for key in OPTIONS if key in top},
        limits={} if points else limits_by_output(outputs, None),
        points=points,
        _presentations={name: shown for name, shown in presentations.items() if shown != Presentation()},
        certificate=certificate,
        # Those behind the inputs that all points share. That of an effect is named as in "x (effect)".
        analyses={name: found for name, found in declarations.analyses.items() if name.split(" (")[0] in inputs},
        files=tuple(dict.fromkeys(folder.files)),
    )
