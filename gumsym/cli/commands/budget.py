"""`gumsym budget`."""

from dataclasses import replace
from typing import Annotated

import typer
from typer import Option

import gumsym as gs
from gumsym.arguments import whole
from gumsym.cli import options as shared
from gumsym.cli.output import check_target, deliver
from gumsym.display.results import parts_of
from gumsym.errors import within

NOT_CLEAN = 3  # the status under --strict; 1 is an error in the study, and 2 one in the command


def budget(
    file: shared.StudyFile,
    format: shared.Format = None,
    out: shared.Out = None,
    language: Annotated[str, Option(help="The language of the results: en, uk or ru.")] = "en",
    monte_carlo: Annotated[bool, Option("--monte-carlo", help="Check the budget by Monte Carlo.")] = False,
    trials: Annotated[float | None, Option(metavar="N", help="Monte Carlo trials; by default until settled.")] = None,
    seed: shared.Seed = None,
    order: Annotated[int | None, Option(help="2 adds the second-order terms.")] = None,
    coverage: Annotated[str | None, Option(help="How k is found: t or convolution.")] = None,
    strict: Annotated[
        bool, Option("--strict", help="Exit with 3 on a verdict short of a pass, or a notice that is no remark.")
    ] = False,
    allow_outside: shared.AllowOutside = False,
) -> None:
    """The uncertainty budget of a study, or of each of its points."""
    study = gs.read_study(file, allow_outside=allow_outside)
    format = check_target(out, format, *study.files)
    chosen = {name: value for name, value in (("order", order), ("coverage", coverage)) if value is not None}
    study = replace(study, options={**study.options, **chosen})
    count = None if trials is None else whole("trials", trials, 2)
    with within(file):
        found = study.evaluate(monte_carlo=monte_carlo, trials=count, rng=seed)
    deliver(found, parts_of(found), out, format, language=language)
    clean = found.verdict in (None, "pass") and all(notice.remark for notice in found.notices)
    if strict and not clean:
        raise typer.Exit(NOT_CLEAN)
