"""Inputs that are a part of an analysis: of a series, of variance, or of a line."""

from gumsym.errors import FormatError, check_choice
from gumsym.exchange.studies.kinds.request import Request
from gumsym.quantities.quantity import Quantity

ANOVA_PARTS = ("mean", "variation")
LINE_PARTS = ("intercept", "slope")


def quantity_of(request: Request) -> Quantity:
    analysis = request.called()
    request.analyses[request.name] = analysis
    quantity: Quantity = analysis.quantity
    return quantity


def of_anova(request: Request) -> Quantity:
    return _part_of(request, ANOVA_PARTS)


def of_line(request: Request) -> Quantity:
    return _part_of(request, LINE_PARTS, ("predict", "invert"))


def _part_of(request: Request, parts: tuple[str, ...], methods: tuple[str, ...] = ()) -> Quantity:
    """The entry has `take` with one of the `parts`, or one of the `methods` as a key with its argument."""
    asked = {key: request.arguments.pop(key) for key in ("take", *methods) if key in request.arguments}
    if len(asked) != 1:
        ways = [*(f'take = "{part}"' for part in parts), *methods]
        raise FormatError(f"give one of {', '.join(ways)}")
    key, value = asked.popitem()
    if key == "take":
        check_choice("take", value, parts)
    analysis = request.analysed()
    found: Quantity = getattr(analysis, value) if key == "take" else getattr(analysis, key)(value)
    return found
