"""Repeated readings of one quantity, by the steps of GOST 8.207: screening, the law, and error bounds."""

from gumsym.series.analysis import Analysis, analyse
from gumsym.series.bounds import ErrorBounds, error_bounds
from gumsym.series.description import Description, describe
from gumsym.series.goodness import FitTest, kolmogorov, omega_squared, pearson
from gumsym.series.gross_errors import Screening, Suspect, outliers
from gumsym.series.histograms import Histogram, histogram
from gumsym.series.identification import Identification, identify
from gumsym.series.laws import Law
from gumsym.series.normality import CompositeTest, composite

__all__ = [
    "Analysis",
    "CompositeTest",
    "Description",
    "ErrorBounds",
    "FitTest",
    "Histogram",
    "Identification",
    "Law",
    "Screening",
    "Suspect",
    "analyse",
    "composite",
    "describe",
    "error_bounds",
    "histogram",
    "identify",
    "kolmogorov",
    "omega_squared",
    "outliers",
    "pearson",
]
