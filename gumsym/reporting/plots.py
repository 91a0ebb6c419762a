"""`plot`: one picture for each kind of result, on a Matplotlib Axes."""

from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any, NamedTuple

from gumsym.errors import InputError, brief
from gumsym.phrases import Language, phrase
from gumsym.reporting.drawings.palette import PLOT_LANGUAGE
from gumsym.reporting.formats import Extra
from gumsym.reporting.languages import language_of
from gumsym.reporting.lookup import entry_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MATPLOTLIB = Extra("plot", "matplotlib", "matplotlib")
ADVICE = phrase("Plots need the extra gumsym[plot]: pip install matplotlib")
_WIDTH = 6.4  # inches, as are the heights: that of the text on A4


class Drawing(NamedTuple):
    """A function in `drawings` that takes a result and an Axes, and the height or a function that gives it."""

    function: str
    height: float | str = 3.2


_CIRCLE = Drawing("circle:draw_circle", "circle:height_of_angles")

# By the class of the result.
DRAWINGS = {
    "Budget": Drawing("budgets:draw_shares", "budgets:height_of_shares"),
    "Calibration": Drawing("calibrations:draw_calibration", 2.5),
    "Simulation": Drawing("simulations:draw_simulation"),
    "Validation": Drawing("simulations:draw_validation"),
    "Sweep": Drawing("sweeps:draw_sweep"),
    "ComplexQuantity": Drawing("ellipses:draw_estimate", 4.0),
    "ComplexSimulation": Drawing("ellipses:draw_complex_simulation", 4.0),
    "ComplexValidation": Drawing("ellipses:draw_complex_validation", 4.0),
    "ComplexSweep": Drawing("ellipses:draw_locus", 4.0),
    "Analysis": Drawing("series:draw_analysis"),
    "Histogram": Drawing("series:draw_histogram"),
    "Autocorrelation": Drawing("correlations:draw_autocorrelation"),
    "AllanDeviations": Drawing("correlations:draw_allan"),
    "Interpolation": Drawing("tables:draw_table"),
    "Line": Drawing("lines:draw_line"),
    "Fit": Drawing("fits:draw_fit", 4.4),
    "Consensus": Drawing("comparisons:draw_consensus", "comparisons:height_of_consensus"),
    "DetectionLimits": Drawing("detections:draw_detection", 2.5),
    "Arc": _CIRCLE,
    "CircularDescription": _CIRCLE,
    "Johnson": _CIRCLE,
}


def plot(obj: Any, ax: Any = None, *, language: str = "en") -> Any:
    """Draw a result on `ax`, or on a new Axes, and return that.

    A budget gives its ranked shares; a calibration its errors within the tolerance; a simulation or a validation its
    histogram; an analysis of a series its histogram and law; a circular description, arc or Johnson curve the circle;
    a line, a fit or an interpolation its band; a sweep U against its input; a consensus each result against its band;
    an autocorrelation or Allan deviations their course; and characteristic limits the results of a blank and of a
    sample at the detection limit. A complex result gives its ellipse, with any trials.
    """
    wanted, size = language_of(language), size_for(obj)
    if ax is None:
        if not MATPLOTLIB.is_installed():
            raise InputError(ADVICE)
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=size, layout="constrained")
    draw(obj, ax, wanted)
    return ax


def draw(result: object, ax: "Axes", language: Language) -> None:
    from gumsym.reporting.drawings.ticks import mark_decimals, write_values_in_full  # which imports Matplotlib

    before = PLOT_LANGUAGE.set(language)
    try:
        function_of(_drawing(result).function)(result, ax)
    finally:
        PLOT_LANGUAGE.reset(before)
    mark_decimals(ax, language.decimal)
    write_values_in_full(ax)
    for side in {"top", "right"}.intersection(ax.spines):
        ax.spines[side].set_visible(False)


def can_plot(result: object) -> bool:
    return entry_for(result, DRAWINGS) is not None


def size_for(result: object) -> tuple[float, float]:
    height = _drawing(result).height
    return _WIDTH, function_of(height)(result) if isinstance(height, str) else height


def function_of(name: str) -> Any:
    return resolve_name(f"{__package__}.drawings.{name}")


def _drawing(result: object) -> Drawing:
    drawing = entry_for(result, DRAWINGS)
    if drawing is None:
        raise InputError(f"there is no plot of {brief(result)}; help(plot) lists the results that have one")
    return drawing
