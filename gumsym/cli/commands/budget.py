"""`gumsym budget`."""

import sys
from dataclasses import replace
from pathlib import Path

import click

import gumsym as gs
from gumsym.arguments import whole
from gumsym.cli import options as shared
from gumsym.cli.options import PATH, command, flag, option
from gumsym.cli.output import check_target, deliver
from gumsym.display.results import parts_of
from gumsym.errors import within

NOT_CLEAN = 3  # the status under --strict; 1 is an error in the study, and 2 one in the command


@command(example="moisture.toml --monte-carlo -o report.html")
@click.argument("file", metavar="STUDY", type=PATH)
@shared.format
@shared.out
@shared.language
@flag("--monte-carlo", help="Check the budget by Monte Carlo.")
@option("--trials", metavar="N", type=float, help="Monte Carlo trials; by default until settled.")
@shared.seed
@option("--order", type=int, help="2 adds the second-order terms.")
@option("--coverage", help="How k is found: t or convolution.")
@flag("--strict", help="Exit with 3 on a verdict short of a pass, or a notice that is no remark.")
@shared.allow_outside
def budget(
    file: Path,
    format: str | None,
    out: Path | None,
    language: str,
    monte_carlo: bool,
    trials: float | None,
    seed: int | None,
    order: int | None,
    coverage: str | None,
    strict: bool,
    allow_outside: bool,
) -> None:
    """The uncertainty budget of a study file in TOML, or of each of its points."""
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
        sys.exit(NOT_CLEAN)
