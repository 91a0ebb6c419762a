"""An input from an archive, such as last year's result."""

from gumsym.decisions.calibration.result import Calibration
from gumsym.errors import FormatError, InputError, check_choice
from gumsym.exchange.archiving.archives import load
from gumsym.exchange.studies.kinds.analyses import ANOVA_PARTS, LINE_PARTS
from gumsym.exchange.studies.kinds.request import Request
from gumsym.exchange.studies.study import Evaluation
from gumsym.fitting.anova import Anova
from gumsym.fitting.curves.result import Fit
from gumsym.fitting.lines import Line
from gumsym.phrases import phrase
from gumsym.quantities.complex_quantity import AnyQuantity, whole_of
from gumsym.quantities.correlation import real_parts
from gumsym.quantities.making import revised
from gumsym.quantities.quantity import as_quantity


def from_archive(request: Request) -> AnyQuantity:
    if "file" not in request.arguments:
        raise FormatError("load needs the key 'file'")
    file = request.arguments["file"]
    saved = _taken(request.folder.shared(load, {"path": request.folder.path(file)}), request.arguments.get("take"))
    if not isinstance(saved, AnyQuantity | float):
        raise InputError(f"{file} holds a {type(saved).__name__}, which is not a quantity")
    basis = phrase("saved in {file}", file=file)
    return whole_of([revised(as_quantity(part), basis=basis) for part in real_parts(saved)])


def _taken(saved: object, take: object) -> object:
    """`take` names an entry, a point, an output, or a part of an analysis. An only entry needs no name."""
    if isinstance(saved, Calibration | Evaluation):
        saved = {str(label): found for label, found in saved.budgets.items()}
    if isinstance(saved, dict) and saved:
        name = next(iter(saved)) if take is None and len(saved) == 1 else take
        check_choice("take", name, saved)
        saved = saved[name]
    if isinstance(saved, Fit):
        check_choice("take", take, saved.parameters)
        return saved.parameters[str(take)]
    if isinstance(saved, Anova | Line):
        check_choice("take", take, ANOVA_PARTS if isinstance(saved, Anova) else LINE_PARTS)
        return getattr(saved, str(take))
    return saved
