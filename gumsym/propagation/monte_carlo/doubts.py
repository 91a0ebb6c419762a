"""The notices of a simulation."""

import math
from collections.abc import Sequence

import numpy as np

from gumsym.errors import EvaluationError
from gumsym.graph.black_boxes import BlackBox
from gumsym.modelling.model import Stage
from gumsym.notices import Notice, code_of, sampling
from gumsym.notices.budgets import CORRELATED_DOF, CUT_IN_REACH
from gumsym.notices.complex_results import BRANCH_CUT_IN_REACH
from gumsym.notices.models import NUMERICAL_SLOPE
from gumsym.phrases import listing
from gumsym.propagation.binding import Plan
from gumsym.propagation.checks import Claim, run_checks
from gumsym.propagation.checks.thresholds import TOLERATED_ROUNDING
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.origins import ancestry
from gumsym.quantities.parts import origin_of
from gumsym.quantities.quantity import Quantity
from gumsym.sampling.runs import TRIALS_IN_TAILS, Run
from gumsym.sampling.settling import HEAVY_KURTOSIS
from gumsym.turns import DIFFUSE, shortest

# The sampled u has the relative variance kurtosis/4n. At a kurtosis of n/600 it is doubtful by 2 %. In a short run
# that is so of any law, so the kurtosis must also be ten times the normal one.
_TRIALS_PER_KURTOSIS = 600
_LEAST_WILD_KURTOSIS = 30

_CHANGED = 0.1  # of u: more than the tolerance of a solver inside a function moves it
_ROUNDING = 1e-9  # of the value, which is all the room that an exact result has


def for_trials(notices: Sequence[Notice]) -> list[Notice]:
    """Without the doubts about linearisation, which sampling does not need."""
    return [notice for notice in notices if code_of(notice).in_simulations]


def check_functions_are_unchanged(quantities: Sequence[Quantity]) -> None:
    """Trials call the black boxes of earlier results again. A `lambda` from a loop has the last round's values."""
    for item in ancestry(quantities):
        origin = origin_of(item)
        if not origin or not isinstance(origin.rule, Stage) or not origin.rule.program.graph.holds(BlackBox):
            continue
        if any(notice.code == NUMERICAL_SLOPE.name for notice in item.notices):  # it never repeats itself
            continue
        x = [operand.value for operand in origin.inputs]
        with np.errstate(all="ignore"):
            now = float(origin.rule.started_at(x)(*map(np.atleast_1d, x))[0])
        if abs(shortest(now - item.value, item.period)) > _CHANGED * item.u + _ROUNDING * abs(item.value):
            raise EvaluationError(
                f"a function behind the earlier result '{origin.rule.output}' has changed: it gave {item.value:.9g}, "
                f"and now gives {now:.9g}. Pass what it reads from outside, such as a loop's variable, as an argument"
            )


def left_linear(output: str, quantities: Sequence[Quantity]) -> list[Notice]:
    """A fit or a consensus keeps only the linear parts of the results that it was given, and their notices."""
    ends = (item for item in ancestry(quantities) if not origin_of(item))
    codes = {code_of(notice) for item in ends for notice in item.notices} - {CORRELATED_DOF}
    is_doubted = not all(code.in_simulations for code in codes)
    return [sampling.SAMPLED_AS_LINEAR.notice(output=output)] if is_doubted else []


def model_notices(plan: Plan, quantities: Sequence[Quantity]) -> list[Notice]:
    """The doubts of a budget that sampling shares: where a circle is cut, and what floats can hold."""
    try:
        first = FirstOrder(plan, quantities)
        notices = for_trials(run_checks(Claim(first, first.u), for_trials=True))
    except EvaluationError:  # sampling needs no derivative
        return []
    if plan.turn:  # trials that cross a cut are brought back round the circle
        cuts = CUT_IN_REACH.text, BRANCH_CUT_IN_REACH.text
        notices = [notice for notice in notices if getattr(notice.message, "template", None) not in cuts]
    if not notices and _floats_fail(first):
        return [sampling.FLOATS_FAIL_TRIALS.notice(first.leading(), output=plan.stage.output)]
    return notices


def _floats_fail(first: FirstOrder) -> bool:
    """Whether the estimates needed higher precision, and give another value without it."""
    if not first.point.precise or not first.u:
        return False
    with np.errstate(all="ignore"):
        error = abs(first.plan.stage(*first.x) - first.value)
    return not error <= TOLERATED_ROUNDING * first.u


def run_notices(run: Run, index: int, plan: Plan, without_variance: tuple[str, ...]) -> list[Notice]:
    """About the output at this place in the run."""
    output = plan.stage.output
    count = run.sums.count(index)
    lost = run.size - count
    least = math.ceil(round(TRIALS_IN_TAILS / (1 - run.goal.p), 3))
    notices = []
    if lost:
        figures = {"lost": lost, "trials": run.size, "percent": 100 * lost / run.size}
        notices.append(sampling.TRIALS_LOST.notice(plan.linear.names, output=output, **figures))
    if count * (1 - run.goal.p) < TRIALS_IN_TAILS - 1:  # so that a few lost trials give no second notice
        notices.append(sampling.TOO_FEW_TRIALS.notice(output=output, trials=count, least=least))
    if plan.turn and run.sums.resultant(index) < DIFFUSE:
        notices.append(sampling.TRIALS_ROUND_THE_CIRCLE.notice(output=output, resultant=run.sums.resultant(index)))
    return notices + _unsettled(run, index, plan, without_variance)


def _unsettled(run: Run, index: int, plan: Plan, without_variance: tuple[str, ...]) -> list[Notice]:
    """A notice where an adaptive run gave up, or u hangs on a few extreme trials."""
    usual = max(_LEAST_WILD_KURTOSIS, run.sums.count(index) / _TRIALS_PER_KURTOSIS)
    wild = run.sums.kurtosis(index) > (HEAVY_KURTOSIS if without_variance else usual)
    given_up = run.settling.unsettled.get(index)
    if not given_up and (not wild or plan.turn):  # the u of an angle is bounded
        return []
    about = {"output": plan.stage.output, "trials": run.size}
    if given_up == "interval":
        return [sampling.INTERVAL_UNSETTLED.notice(without_variance, **about)]
    if without_variance:
        return [sampling.NO_VARIANCE.notice(without_variance, names=listing(without_variance), **about)]
    template = sampling.U_HANGS_ON_EXTREMES if wild else sampling.U_UNSETTLED
    return [template.notice(**about)]
