"""The notices of fits and the analysis of variance."""

from gumsym.notices.notice import Code

NEGATIVE_VARIANCE = Code(
    "negative-variance",
    when="Groups differ less than their readings do",
    remedy="Nothing: the component is taken as zero",
)

EXTRAPOLATION = Code(
    "extrapolation",
    when="A line is used outside its range",
    remedy="Check that it stays straight",
)
