import inspect
import subprocess
import sys

import gumsym as gs
from gumsym.exchange.studies.entries import TABLE_OPTIONS
from tests.support import ROOT


def test_a_study_takes_every_option_of_read_table():
    assert ("path", *TABLE_OPTIONS) == tuple(inspect.signature(gs.read_table).parameters)


def test_a_plain_budget_imports_no_reader_of_tables_and_no_report():
    command = [sys.executable, "-X", "importtime", "-m", "gumsym", "budget", "examples/moisture.toml"]
    imported = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stderr
    assert "gumsym.propagation.budgets" in imported
    own = ("gumsym.exchange.tabular", "gumsym.reporting.document", "gumsym.decisions.calibration.result")
    for module in (*own, "sympy", "pint", "scipy.stats", "rich"):
        assert f" {module}\n" not in imported
