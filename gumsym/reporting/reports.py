"""`report`: a result as a document, in the format that its path names."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path
from pkgutil import resolve_name

import numpy as np

from gumsym.arguments import text
from gumsym.errors import InputError, brief
from gumsym.exchange.files import PathLike, as_path, spare, write_whole
from gumsym.exchange.studies.from_results import evaluation_of
from gumsym.exchange.studies.study import Evaluation, Study
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.complex.result import ComplexBudget
from gumsym.propagation.monte_carlo.complex_validation import ComplexValidation
from gumsym.propagation.monte_carlo.verdicts import Validation
from gumsym.reporting.contents.sections import Commission
from gumsym.reporting.document import Document
from gumsym.reporting.formats import format_of, render
from gumsym.reporting.languages import language_of
from gumsym.reporting.languages.documents import translated_document
from gumsym.reporting.lookup import entry_for

# By the class of the result: a function in `contents`, from it and a `Commission` to its `Document`.
REPORTS = {
    "Evaluation": "budget:budget_report",
    "Calibration": "certificate:certificate_report",
    "Analysis": "series:series_report",
    "Arc": "angles:angles_report",
    "CircularDescription": "angles:angles_report",
    "Johnson": "angles:angles_report",
    "Line": "plain:line_report",
    "Fit": "fits:fit_report",
    "Consensus": "evaluations:consensus_report",
    "DetectionLimits": "evaluations:detection_report",
    "Sweep": "sweep:sweep_report",
    "ComplexSweep": "sweep:sweep_report",
    "Printable": "plain:plain_report",
}


def report(
    obj: object,
    path: PathLike,
    *,
    format: str | None = None,
    title: str | None = None,
    task: str | None = None,
    language: str = "en",
) -> None:
    """Write the report of a result, of a dict of budgets or validations, or of a study. The file is whole or untouched.

    The `format` follows from the extension: .txt, .md, .tex, .csv, .xlsx, .json, .html, .pdf, .docx or, for a
    Digital Calibration Certificate, .xml. `task` describes the measurement, for the first section of a budget's
    report. The `language` is "en", "uk" or "ru".
    """
    path = as_path(path)
    format = format_of(path, format)
    spare(path, _files_behind(obj))
    commission = Commission(title=text("title", title), task=text("task", task))
    write_whole(path, render(document_of(obj, commission, language), format))


def document_of(obj: object, commission: Commission, language: str = "en") -> Document:
    wanted = language_of(language)
    result = _evaluated(obj)
    row = entry_for(result, REPORTS)
    if row is None:
        raise InputError(f"report takes a result, a dict of budgets or a study, got {brief(obj)}")
    document = reporter(row)(result, commission)
    titled = replace(document, title=commission.title or document.title, subject=result)
    return translated_document(titled, wanted)


def reporter(row: str) -> Callable[[object, Commission], Document]:
    function: Callable[[object, Commission], Document] = resolve_name(f"{__package__}.contents.{row}")
    return function


def _evaluated(obj: object) -> object:
    """A study as its results, and budgets or validations, alone or several, as one evaluation."""
    if isinstance(obj, Study):
        return obj.evaluate()
    members = list(obj.values()) if isinstance(obj, Mapping) else obj
    results = list(members) if isinstance(members, list | tuple) else [obj]
    # A vector or a matrix is an array of results.
    results = [part for item in results for part in (item.flat if isinstance(item, np.ndarray) else [item])]
    budgets = [
        result for result in results if isinstance(result, Budget | Validation | ComplexBudget | ComplexValidation)
    ]
    return evaluation_of(budgets) if budgets and len(budgets) == len(results) else obj


def _files_behind(obj: object) -> tuple[Path, ...]:
    """The study and its data, which a report must not overwrite."""
    return getattr(obj.study if isinstance(obj, Evaluation) else obj, "files", ())
