"""A number of random events, such as decays, particles or colonies."""

from gumsym.arguments import positive, whole
from gumsym.inputs.declaration import Declaration
from gumsym.notices import issue
from gumsym.notices.evaluations import NOTHING_COUNTED
from gumsym.phrases import amount, phrase
from gumsym.quantities.gamma import Gamma
from gumsym.quantities.quantity import Quantity
from gumsym.quantities.widths import Width
from gumsym.units import quotient, split_unit


def counts(n: object, *, time: object = None, label: str | None = None, note: str | None = None) -> Quantity:
    """A Poisson count, with u = √n at any value that a sweep or a detection limit gives it (ISO 11929-1).

    With the exact `time` of counting, it is the rate n/time. A count of 0 is taken as 1. Monte Carlo draws from the
    gamma law of ISO 11929-2.
    """
    with Declaration(None, label, note, factory="counts") as declared:
        counted = whole("n", n, 0)
        basis = phrase("Poisson count of {count:,}", count=counted)
        per_event = 1.0
        if time is not None:
            magnitude, unit = split_unit(time)
            duration = positive("time", magnitude)
            per_event = 1 / duration
            declared.unit = quotient(None, unit)
            basis = phrase("Poisson count of {count:,} in {time}", count=counted, time=amount(f"{duration:g}", unit))
        events = counted or 1
        value, width = events * per_event, Width(0.0, per_event=per_event)
        notices = () if counted else (NOTHING_COUNTED.notice(),)
        issue(notices)
        return declared.quantity(value, width.at(value), Gamma(events), width=width, basis=basis, notices=notices)
