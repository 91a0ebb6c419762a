"""What a check looks at."""

from dataclasses import dataclass

from gumsym.propagation.first_order import FirstOrder
from gumsym.propagation.second_order import SecondOrder
from gumsym.quantities.coverage import Coverage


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
