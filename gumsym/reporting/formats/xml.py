"""A Digital Calibration Certificate, which is made from the calibration itself and not from its pages."""

from gumsym.decisions.calibration.result import Calibration
from gumsym.errors import FormatError
from gumsym.exchange.dcc.writer import write_dcc
from gumsym.exchange.studies.study import Evaluation
from gumsym.reporting.document import Document


def render(document: Document) -> bytes:
    subject = document.subject
    if isinstance(subject, Evaluation):
        subject = subject.as_calibration()
    if not isinstance(subject, Calibration):
        raise FormatError("a Digital Calibration Certificate holds a calibration or a study; choose another format")
    return write_dcc(subject, document.language)
