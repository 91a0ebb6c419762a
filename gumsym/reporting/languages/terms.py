"""The words that are data as well as text, and reach a report through `term`. They stand here for the catalogues."""

from gumsym.phrases import phrase

VERDICTS = phrase("pass"), phrase("conditional pass"), phrase("conditional fail"), phrase("fail")

DISTRIBUTIONS = (
    phrase("normal"), phrase("t"), phrase("rectangular"), phrase("triangular"), phrase("trapezoidal"),
    phrase("curvilinear trapezoid"), phrase("arcsine"), phrase("von Mises"), phrase("ring"), phrase("disk"),
    phrase("laplace"), phrase("exponential"), phrase("exponential-power"), phrase("bimodal"), phrase("unknown"),
    phrase("sampled"), phrase("Johnson"), phrase("combined"), phrase("exact"), phrase("gamma"),
)  # fmt: skip

# Factories of inputs, which name an effect that has no label.
KINDS_OF_INPUT = (
    phrase("accuracy"), phrase("certificate"), phrase("constant"), phrase("curvilinear_trapezoid"), phrase("readings"),
    phrase("resolution"), phrase("student_t"),
)  # fmt: skip

RULES_FOR_GROSS_ERRORS = (
    phrase("grubbs"), phrase("romanovsky"), phrase("three-sigma"), phrase("kurtosis"), phrase("kurtosis-power"),
)  # fmt: skip

LOCATIONS = phrase("mean"), phrase("median"), phrase("mode")

METHODS_OF_ARCS = (
    phrase("fieller"), phrase("bootstrap-t"), phrase("bootstrap"), phrase("classical"), phrase("johnson"),
    phrase("order-statistics"), phrase("Johnson curve, for one reading"),
)  # fmt: skip
