"""What the rows of a sweep take over from inputs that hold only at their own estimates."""

from collections.abc import Iterator, Mapping

import numpy as np

from gumsym.display.rounding import figure
from gumsym.graph.complex_nodes import complex_name
from gumsym.modelling.model import Stage
from gumsym.notices import Notice
from gumsym.notices.sampling import ROWS_BORROW_A_RESULT, ROWS_BORROW_SCATTER, ROWS_SHARE_SCATTER
from gumsym.numerics import Array
from gumsym.phrases import amount
from gumsym.propagation.binding import bind
from gumsym.propagation.checks.thresholds import REACH
from gumsym.propagation.stale_results import stale_results
from gumsym.propagation.sweeps.varying import Varying
from gumsym.quantities.origins import ancestry
from gumsym.quantities.parts import data_of, host_and_effects, origin_of, width_of
from gumsym.quantities.quantity import Quantity

# Scatter grows with the reading, if at all, so for smaller rows it errs on the safe side. Up to this factor above, the
# growth is within what a few readings leave open: the 95 % limit of s from five is 2.4 times s.
_MOST_GROWTH = 2


def borrowings(inputs: Mapping[str, Varying]) -> Iterator[Notice]:
    for name, item in inputs.items():
        host = host_and_effects(item.quantity)[0]
        if item.values is not None and item.u is None and host.u:
            yield from _borrowed_u(name, host, item.values)
    varied = [name for name, item in inputs.items() if item.values is not None or item.u is not None]
    yield from dict.fromkeys(stale_results({name: item.quantity for name, item in inputs.items()}, varied))


def _borrowed_u(name: str, host: Quantity, values: Array) -> Iterator[Notice]:
    readings = data_of(host)
    # A pooled standard deviation has other dof than its readings give, and is declared for just this use.
    if readings is not None and host.dof == len(readings) - 1:
        if ((values < readings.min()) | (values > readings.max())).any():
            is_far_above = (abs(values) > _MOST_GROWTH * abs(readings).max()).any()
            template = ROWS_BORROW_SCATTER if is_far_above else ROWS_SHARE_SCATTER
            yield template.notice([name], count=len(readings), **_figures(name, host, values))
    # The parts of a complex result have a notice of their own.
    elif origin_of(host) and name == complex_name(name):
        leave_it = (abs(values - host.value) > REACH * host.u).any()
        if leave_it and not all(map(_keeps_its_u, reversed(ancestry([host])))):
            yield ROWS_BORROW_A_RESULT.notice([name], **_figures(name, host, values))


def _figures(name: str, host: Quantity, values: Array) -> dict[str, object]:
    value = amount(figure(host.value, 6), host.unit)
    return {"name": name, "value": value, "least": float(np.nanmin(values)), "most": float(np.nanmax(values))}


def _keeps_its_u(item: Quantity) -> bool:
    """Whether it would at any value, as a sum of fixed widths does. An exact input may be where a curve was read."""
    origin = origin_of(item)
    if not origin or not isinstance(origin.rule, Stage):
        return not any(map(width_of, host_and_effects(item)))
    plan, _ = bind(origin.rule.model, dict(zip(origin.rule.names, origin.inputs)), origin.rule.output)
    return plan.linear.is_linear and all(operand.u for operand in origin.inputs)
