"""The one table of notices: each code, who inherits it, and the templates of its messages, a file for each subject."""

from gumsym.notices import (
    budgets,
    certificates,
    decisions,
    evaluations,
    fits,
    inputs,
    models,
    quantities,
    readings,
    sampling,
    studies,
    tables,
    units,
)
from gumsym.notices.issuing import held_back, issue
from gumsym.notices.notice import Code, Notice, Template

__all__ = ["CODES", "SUBJECTS", "Code", "Notice", "Template", "code_of", "held_back", "issue"]

# By their headings in the manual.
SUBJECTS = {
    "Budgets": budgets,
    "Quantities": quantities,
    "Models": models,
    "Units": units,
    "Monte Carlo and sweeps": sampling,
    "Inputs": inputs,
    "Readings and angles": readings,
    "Fits": fits,
    "Decisions": decisions,
    "Comparisons, counts and limits": evaluations,
    "Tables": tables,
    "Studies": studies,
    "Certificates": certificates,
}
CODES = {code.name: code for subject in SUBJECTS.values() for code in vars(subject).values() if isinstance(code, Code)}


def code_of(notice: Notice) -> Code:
    """The row of a notice. A code of the host program's own is inherited by all, which is the safe side."""
    return CODES.get(notice.code) or Code(notice.code, when=notice.message, remedy="")
