"""`polar`: a complex input from its magnitude and its phase. It is a result, so each keeps its own law."""

from gumsym.arguments import text
from gumsym.errors import InputError, UnitError
from gumsym.modelling.model import as_model
from gumsym.phrases import phrase
from gumsym.propagation.complex.derived import derive_complex
from gumsym.propagation.complex.inputs import real_form
from gumsym.quantities.complex_quantity import ComplexQuantity, check_linear_unit
from gumsym.quantities.making import revised
from gumsym.quantities.quantity import named_quantity
from gumsym.units import full_turn

_POLAR = "z = magnitude*exp(1j*phase)"


def polar(magnitude: object, phase: object, *, label: str | None = None, note: str | None = None) -> ComplexQuantity:
    """A complex quantity from two real ones, which may be correlated. A phase with no unit is in radians."""
    size, angle = named_quantity("magnitude", magnitude), named_quantity("phase", phase)
    check_linear_unit(size.unit)
    if size.value < 0:
        raise InputError(f"magnitude must not be negative, got {size.value:g}; for one in dB give 10**(level/20)")
    if angle.unit and not full_turn(angle.unit):
        raise UnitError(f"phase must be an angle, got one in {angle.unit}")
    made = derive_complex(*real_form(as_model(_POLAR), {"magnitude": size, "phase": angle}))
    basis = phrase("magnitude {magnitude}, phase {phase}", magnitude=size.statement(), phase=angle.statement())
    label, note = text("label", label), text("note", note)
    real, imag = (revised(part, label=label, note=note, basis=basis) for part in (made.real, made.imag))
    return ComplexQuantity(real=real, imag=imag)
