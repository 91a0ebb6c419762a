"""Readings whose standard deviation may come from another input's analysis of variance."""

from gumsym.errors import InputError, brief
from gumsym.exchange.studies.kinds.request import Request
from gumsym.inputs.type_a import Pooled
from gumsym.quantities.quantity import Quantity


def pooled(request: Request) -> Quantity:
    """Text that starts with a letter is a name, and other text a width such as "0.2 mg"."""
    source = request.arguments.get("pooled_sd")
    if isinstance(source, str):
        analysis = request.analyses.get(source)
        if isinstance(analysis, Pooled):
            request.arguments["pooled_sd"] = analysis
        elif not source.lstrip(" .")[:1].isdigit():
            raise InputError(
                f"pooled_sd must be a number or the name of an input of the kind anova, got {brief(source)}"
            )
    quantity: Quantity = request.called()
    return quantity
