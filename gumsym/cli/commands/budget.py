"""`gumsym budget`."""

from dataclasses import replace
from typing import Annotated

from typer import Option

import gumsym as gs
from gumsym.arguments import whole
from gumsym.cli import options as shared
from gumsym.cli.output import check_target, deliver
from gumsym.exchange.studies.entries import within


def budget(
    file: shared.StudyFile,
    format: shared.Format = None,
    out: shared.Out = None,
    monte_carlo: Annotated[bool, Option("--monte-carlo", help="Check the budget by Monte Carlo.")] = False,
    trials: Annotated[float | None, Option(metavar="N", help="Monte Carlo trials; by default until settled.")] = None,
    seed: shared.Seed = None,
    order: Annotated[int | None, Option(help="2 adds the second-order terms.")] = None,
    coverage: Annotated[str | None, Option(help="How k is found: t or convolution.")] = None,
    allow_outside: shared.AllowOutside = False,
) -> None:
    """The uncertainty budget of a study."""
    study = gs.read_study(file, allow_outside=allow_outside)
    format = check_target(out, format, *study._files)
    chosen = {name: value for name, value in (("order", order), ("coverage", coverage)) if value is not None}
    with within(file):
        evaluation = replace(study, options={**study.options, **chosen}).evaluate(
            monte_carlo=monte_carlo, trials=None if trials is None else whole("trials", trials, 2), rng=seed
        )
    deliver(evaluation, evaluation._parts(), out, format)
