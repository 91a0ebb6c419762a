"""`sweep`: one model over arrays of estimates and uncertainties."""

import math
from collections.abc import Hashable, Mapping
from typing import Any, overload

from gumsym.modelling.model import Model, as_model
from gumsym.modelling.parts import specification_of
from gumsym.modelling.scalar_form import with_steps
from gumsym.notices import Notice
from gumsym.propagation.complex.inputs import real_form
from gumsym.propagation.outputs import for_each_output
from gumsym.propagation.problems import on_scalars
from gumsym.propagation.sweeps.columns import assignment_of, read_rows
from gumsym.propagation.sweeps.complex_columns import split_columns
from gumsym.propagation.sweeps.evaluation import RowFigures
from gumsym.propagation.sweeps.result import Sweep
from gumsym.propagation.sweeps.rows import sweep_of
from gumsym.quantities.coverage import Coverage


@overload
def sweep(
    model: object,
    inputs: Mapping[Any, Any] | None,
    values: object,
    *,
    u: object = ...,
    output: list[Any],
    p: float | None = ...,
    k: float | None = ...,
    truncate_dof: bool = ...,
) -> dict[str, Sweep]: ...
@overload
def sweep(
    model: object,
    inputs: Mapping[Any, Any] | None,
    values: object,
    *,
    u: object = ...,
    output: Hashable = ...,
    p: float | None = ...,
    k: float | None = ...,
    truncate_dof: bool = ...,
) -> Sweep: ...
def sweep(
    model: object,
    inputs: Mapping[Any, Any] | None,
    values: object,
    *,
    u: object = None,
    output: object = None,
    p: float | None = None,
    k: float | None = None,
    truncate_dof: bool = False,
) -> Any:
    """The budget of each row, where `values` and `u` map inputs to arrays that broadcast together.

    `values` may be a DataFrame, whose headings are read as those of a table: `V`, `V [mV]`, `u(V)`.
    Relative widths and specifications follow each row's value. A row that cannot be evaluated is flagged with
    its reason. The checks of `budget` run on the row where each is most likely to fail.
    A column may be complex, and its `u` is then that of each part. A complex output gives a `ComplexSweep`.
    """
    model = as_model(model) if callable(model) else model
    function = specification_of(model).equations.source if isinstance(model, Model) else None
    optional = [argument.name for argument in getattr(function, "parameters", ())]
    model, inputs = on_scalars(model, inputs)
    factor = Coverage.of(p, k, truncate_dof)
    given, swept_complex = split_columns(assignment_of(model, values, u, optional), inputs)
    model, inputs = real_form(model, inputs, swept_complex)
    rows = read_rows(model, inputs, given)
    model = with_steps(model, rows.varying, lambda _, item: item.finest())

    def if_real(name: str) -> tuple[Sweep, list[Notice]]:
        return sweep_of(RowFigures(model, rows.varying, name, factor, math.prod(rows.shape)), rows, factor)

    def if_complex(name: str) -> tuple[object, list[Notice]]:
        from gumsym.propagation.sweeps.complex_rows import complex_sweep  # which a real model need not load

        return complex_sweep(model, rows, name, factor)

    return for_each_output(model, output, if_real, if_complex)
