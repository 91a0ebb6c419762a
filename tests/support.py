"""What tests in several folders use."""

import runpy
import warnings
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


def near(expected, rel=1e-9, abs=0.0):
    """pytest.approx without its absolute slack, under which 0 would pass for 1e-200."""
    return pytest.approx(expected, rel=rel, abs=abs)


def codes(result):
    return {notice.code for notice in result.notices}


@cache
def example(name):
    with warnings.catch_warnings(action="ignore"):
        return SimpleNamespace(**runpy.run_path(str(EXAMPLES / f"{name}.py")))
