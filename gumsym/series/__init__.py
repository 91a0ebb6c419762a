"""Repeated readings of one quantity, by the steps of GOST 8.207: screening, the law, and error bounds."""

from gumsym.series.analysis import analyse
from gumsym.series.analysis_result import Analysis
from gumsym.series.bounds import ErrorBounds, error_bounds
from gumsym.series.chi_squared import pearson
from gumsym.series.correlogram import Autocorrelation, autocorrelation
from gumsym.series.description import Description, describe
from gumsym.series.goodness import FitTest, kolmogorov, omega_squared
from gumsym.series.gross_errors import Screening, outliers
from gumsym.series.histograms import Histogram, histogram
from gumsym.series.identification import Identification, identify
from gumsym.series.laws import Law
from gumsym.series.normality import CompositeTest, composite
from gumsym.series.rejection_rules import Suspect
from gumsym.series.stability import AllanDeviations, allan

__all__ = [
    "AllanDeviations",
    "Analysis",
    "Autocorrelation",
    "CompositeTest",
    "Description",
    "ErrorBounds",
    "FitTest",
    "Histogram",
    "Identification",
    "Law",
    "Screening",
    "Suspect",
    "allan",
    "analyse",
    "autocorrelation",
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
