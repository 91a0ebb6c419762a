"""`report`: a result as a document, in the format that its path names."""

import json
from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from pathlib import Path
from typing import Any

from gumsym import __version__
from gumsym.arguments import text
from gumsym.circular import Arc, Description, Johnson
from gumsym.display.results import Printable
from gumsym.errors import FormatError, InputError, brief, check_choice
from gumsym.exchange.files import PathLike, as_path, spare, write_whole
from gumsym.exchange.studies.study import Evaluation, Study
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.monte_carlo.validation import Validation
from gumsym.propagation.sweeps.result import Sweep
from gumsym.reporting import other_reports
from gumsym.reporting.document import Document
from gumsym.series.analysis import Analysis

EXTENSIONS = {
    ".txt": "text", ".md": "markdown", ".tex": "latex", ".csv": "csv", ".xlsx": "xlsx", ".json": "json",
    ".html": "html", ".htm": "html",
}  # fmt: skip
FORMATS = tuple(dict.fromkeys(EXTENSIONS.values()))


def report(
    obj: Any, path: PathLike, *, format: str | None = None, title: str | None = None, task: str | None = None
) -> None:
    """Write the report of a result, of a dict of budgets or validations, or of a study. The file is whole or untouched.

    The `format` follows from the extension: .txt, .md, .tex, .csv, .xlsx, .json or .html. `task` describes the
    measurement, for the first section of a budget's report.
    """
    path = as_path(path)
    format, source = format_of(path, format), obj.study if isinstance(obj, Evaluation) else obj
    spare(path, source._files if isinstance(source, Study) else ())
    write_whole(path, render(document_of(obj, text("title", title), text("task", task)), format))


def format_of(path: Path | None, stated: str | None) -> str:
    if stated is None and path is not None and path.suffix.lower() not in EXTENSIONS:
        hint = "; for a PDF, print the HTML report" if path.suffix.lower() == ".pdf" else ""
        raise FormatError(
            f"{path}: the extension must be one of {', '.join(EXTENSIONS)}, or the format must be given{hint}"
        )
    stated = stated or (EXTENSIONS[path.suffix.lower()] if path else "text")
    check_choice("format", stated := EXTENSIONS.get(f".{stated}", stated), FORMATS)
    return stated


def render(document: Document, format: str) -> bytes:
    if format == "json":
        return (json.dumps(document.data() | {"gumsym": __version__}, indent=1, allow_nan=False) + "\n").encode()
    rendered: str | bytes = import_module(f"gumsym.reporting.formats.{format}").render(document)
    return rendered.encode(errors="replace") if isinstance(rendered, str) else rendered


def document_of(obj: Any, title: str | None = None, task: str | None = None, study: Study | None = None) -> Document:
    """`study` is the one that a sweep was made from."""
    if (evaluation := _evaluation(obj)) is not None:
        from gumsym.reporting.budget_report import budget_report  # which imports SymPy

        study = replace(evaluation.study, title=title or evaluation.study.title, task=task or evaluation.study.task)
        return budget_report(replace(evaluation, study=study))
    if isinstance(obj, Analysis):
        document = other_reports.series_report(obj)
    elif isinstance(obj, Arc | Description | Johnson):
        document = other_reports.angles_report(obj)
    elif isinstance(obj, Sweep):
        document = other_reports.sweep_report(obj, study)
    elif isinstance(obj, Printable):
        document = other_reports.plain_report(obj)
    else:
        raise InputError(f"report takes a result, a dict of budgets or a study, got {brief(obj)}")
    return replace(document, title=title or document.title)


def _evaluation(obj: Any) -> Evaluation | None:
    if isinstance(obj, Study | Evaluation):
        return obj.evaluate() if isinstance(obj, Study) else obj
    results = list(obj.values()) if isinstance(obj, Mapping) else list(obj) if isinstance(obj, list | tuple) else [obj]
    if not results or not all(isinstance(result, Budget | Validation) for result in results):
        return None
    checked = {result.budget.name: result for result in results if isinstance(result, Validation)}
    budgets = {(budget := getattr(result, "budget", result)).name: budget for result in results}
    inputs = {name: item for budget in budgets.values() for name, item in budget.inputs.items()}
    model = next(iter(budgets.values())).model
    together = all(
        b.model.outputs == model.outputs and all(inputs[x].value == q.value for x, q in b.inputs.items())
        for b in budgets.values()
    )
    if len(budgets) < len(results) or not together:
        raise InputError("one report takes the outputs of one model on one set of inputs; write a report for each")
    return Evaluation(
        study=Study(model=model, inputs=inputs),
        outputs=tuple(budgets),
        budgets=budgets,
        simulations={name: result.simulation for name, result in checked.items()},
        _digits=next((result.digits for result in checked.values()), 2),
    )
