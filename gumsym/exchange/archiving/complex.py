"""Complex quantities and results in an archive, each as its two parts."""

from gumsym.exchange.archiving import fields as f
from gumsym.exchange.archiving.fields import Kind
from gumsym.exchange.archiving.results import DIGITS
from gumsym.graph.complex_nodes import part_names
from gumsym.propagation.complex.result import ComplexBudget
from gumsym.propagation.monte_carlo.complex_simulation import ComplexSimulation
from gumsym.propagation.monte_carlo.complex_validation import ComplexValidation
from gumsym.propagation.sweeps.complex_result import ComplexSweep
from gumsym.quantities.complex_quantity import ComplexQuantity


def _parts(kind: str) -> dict[str, f.Field]:
    return f.each(f.link(kind), "real imag")


_BUDGET_FIELDS = _parts("budget") | {
    "k": f.number(0, special=("inf",)),
    "p": f.optional(f.PROBABILITY),
    "_notices": f.NOTICES,
}
_VALIDATION_FIELDS = {"budget": f.link("complex-budget"), "simulation": f.link("complex-simulation"), "digits": DIGITS}
_SWEEP_FIELDS = _parts("sweep") | f.each(f.ARRAY, "r dof k") | {"notices": f.NOTICES}


def _of_one_output(item: ComplexBudget | ComplexSimulation | ComplexSweep) -> bool:
    return (item.real.name, item.imag.name) == part_names(item.name) and item.real.unit == item.imag.unit


def _sound_budget(item: ComplexBudget) -> bool:
    return _of_one_output(item) and [*item.real.inputs] == [*item.imag.inputs]


def _sound_simulation(item: ComplexSimulation) -> bool:
    return _of_one_output(item) and item.real._run is item.imag._run


def _sound_sweep(item: ComplexSweep) -> bool:
    shapes = {array.shape for array in (item.real.value, item.imag.value, item.r, item.dof, item.k)}
    return _of_one_output(item) and len(shapes) == 1 and [*item.real.shares] == [*item.imag.shares]


KINDS = {
    "complex-budget": Kind(ComplexBudget, _BUDGET_FIELDS, _sound_budget),
    "complex-quantity": Kind(
        ComplexQuantity, f.each(f.QUANTITY, "real imag"), lambda item: item.real.unit == item.imag.unit
    ),
    "complex-simulation": Kind(ComplexSimulation, _parts("simulation") | {"notices": f.NOTICES}, _sound_simulation),
    "complex-validation": Kind(ComplexValidation, _VALIDATION_FIELDS),
    "complex-sweep": Kind(ComplexSweep, _SWEEP_FIELDS, _sound_sweep),
}
