"""What a check is, and what it looks at."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from gumsym.modelling.linearisation import Linearisation
from gumsym.notices import Code, Notice
from gumsym.numerics import Array
from gumsym.propagation.batch import Batch
from gumsym.propagation.binding import Plan
from gumsym.propagation.first_order import FirstOrder
from gumsym.propagation.second_order import SecondOrder
from gumsym.quantities.coverage import Coverage

# For each way in which a check can fail, a figure for every row that is highest where it is likeliest to.
# A row with 0 or NaN is beyond suspicion.
Suspicions = Mapping[Hashable, Array]


@dataclass(slots=True)
class Claim:
    """What a result is about to state: its `u`, and how that was found.

    `second` holds the second-order terms, if u includes them. `coverage` says how k is chosen. It is None where
    there is no k to doubt: for a bare quantity, and for an interval that was found by convolution.
    """

    first: FirstOrder
    u: float
    second: SecondOrder | None = None
    coverage: Coverage | None = None

    @property
    def output(self) -> str:
        return self.first.plan.stage.output


Judge = Callable[[Claim], list[Notice]]


class Setting(NamedTuple):
    """What is known of a claim before its figures. A model meets the same few settings again and again."""

    plan: Plan
    linear: Linearisation
    second_order: bool
    coverage: bool  # whether there is a k to doubt
    independent: bool  # whether no two inputs share a source or a correlation
    mere_figures: bool  # whether no input has notices, an origin, or a width that may vanish


@dataclass(frozen=True, slots=True)
class Check:
    """One way in which a claim may mislead.

    `notices` judges a claim, and is the only judge: a sweep uses `suspicions` to pick the rows that get a budget
    of their own. Without them the check sees only the rows that other checks pick, and the first.
    It is skipped unless it `applies`, and once an earlier check has given one of the codes in `silenced_by`.
    `in_trials` tells that Monte Carlo can be misled in the same way.
    """

    notices: Judge
    applies: Callable[[Setting], object] | None = None
    silenced_by: tuple[Code, ...] = ()
    suspicions: Callable[[Batch], Suspicions] | None = None
    in_trials: bool = False
