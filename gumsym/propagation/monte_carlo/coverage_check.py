"""How often a budget's interval would hold the true value, were the whole experiment repeated."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NoReturn, overload

import numpy as np

from gumsym.arguments import Rng, seed_from, whole
from gumsym.display.results import Part, Record
from gumsym.display.rounding import Style, percent
from gumsym.errors import EvaluationError, InputError
from gumsym.notices import Notice
from gumsym.notices.sampling import REPEATS_LOST
from gumsym.phrases import Numeral, phrase
from gumsym.propagation.binding import Plan, bind, input_notices
from gumsym.propagation.monte_carlo.repeats import Repeats
from gumsym.propagation.outputs import for_each_output
from gumsym.propagation.problems import posed
from gumsym.quantities.coverage import Coverage
from gumsym.quantities.quantity import Quantity
from gumsym.sampling.experiment import stream
from gumsym.turns import shortest


@dataclass(frozen=True, repr=False, kw_only=True)
class CoverageCheck(Record):
    """The fraction `attained` of the intervals for `p` or `k`. An `invalid` repeat has none, and counts as a miss."""

    name: str
    p: float | None
    k: float | None
    attained: float
    standard_error: float
    trials: int
    invalid: int
    seed: int
    notices: tuple[Notice, ...] = ()

    def _findings(self) -> list[Part]:
        rate = Style().state(100 * self.attained, 100 * self.standard_error, "%")
        level = Numeral(percent(self.p)) if self.p else phrase("k = {k:g}", k=self.k)
        finding = phrase(
            "The {level} interval of '{name}' held the true value in {rate} of {trials:,} repeats (seed {seed}).",
            level=level,
            name=self.name,
            rate=rate,
            trials=self.trials,
            seed=str(self.seed),
        )
        return [finding]


@overload
def check_coverage(
    model: object,
    inputs: Mapping[Any, Any] | None = ...,
    *,
    output: list[Any],
    p: float | None = ...,
    k: float | None = ...,
    trials: int = ...,
    rng: Rng = ...,
) -> dict[str, CoverageCheck]: ...
@overload
def check_coverage(
    model: object,
    inputs: Mapping[Any, Any] | None = ...,
    *,
    output: Hashable = ...,
    p: float | None = ...,
    k: float | None = ...,
    trials: int = ...,
    rng: Rng = ...,
) -> CoverageCheck: ...
def check_coverage(
    model: object,
    inputs: Mapping[Any, Any] | None = None,
    *,
    output: object = None,
    p: float | None = None,
    k: float | None = None,
    trials: int = 20_000,
    rng: Rng = None,
) -> Any:
    """Take the inputs for true, and repeat the experiment with new errors and each u estimated anew at its dof.

    The intervals are those of `budget`, for `p` or for a fixed `k`.
    """
    model, inputs = posed(model, inputs)
    factor = Coverage.of(p, k)
    trials = whole("trials", trials, 1)
    seed = seed_from(rng)

    def if_real(name: str) -> tuple[CoverageCheck, list[Notice]]:
        return _repeated(*bind(model, inputs, name), factor, trials, seed)

    return for_each_output(model, output, if_real, _refuse_complex)


def _refuse_complex(name: str) -> NoReturn:
    raise InputError(f"'{name}' is complex, and check_coverage is for intervals; pass output='{name}.real', or use abs")


def _repeated(
    plan: Plan, quantities: Sequence[Quantity], factor: Coverage, trials: int, seed: int
) -> tuple[CoverageCheck, list[Notice]]:
    """The check of one output, and its notices."""
    output = plan.stage.output
    true = plan.program.value_at([item.value for item in quantities])
    if not math.isfinite(true):
        raise EvaluationError(f"'{output}' has no finite real value at the estimates, which are taken for true")
    repeats = Repeats(plan, quantities)
    held = invalid = 0
    for chunk, start in enumerate(range(0, trials, repeats.chunk)):
        batch = repeats.budgets(stream(seed, chunk), min(repeats.chunk, trials - start))
        with np.errstate(all="ignore"):
            errors = np.abs(shortest(batch.value - true, plan.period))
            U = factor.factors(batch.dof) * batch.u
            held += int(np.sum(batch.sound & (errors <= U)))
        invalid += int(np.sum(~batch.sound))
    notices = input_notices(plan, quantities) + repeats.notices
    if invalid:
        notices.append(REPEATS_LOST.notice(plan.linear.names, output=output, lost=invalid, trials=trials))
    attained = held / trials
    check = CoverageCheck(
        name=output,
        p=factor.p,
        k=factor.k,
        attained=attained,
        standard_error=math.sqrt(attained * (1 - attained) / trials),
        trials=trials,
        invalid=invalid,
        seed=seed,
        notices=tuple(notices),
    )
    return check, notices
