"""What tests in several folders use."""

import ast
import re
import runpy
import warnings
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pint
import pytest

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"


def near(expected, rel=1e-9, abs=0.0):
    """pytest.approx without its absolute slack, under which 0 would pass for 1e-200."""
    return pytest.approx(expected, rel=rel, abs=abs)


def codes(result):
    return {notice.code for notice in result.notices}


def refusals(calls):
    """The cases of a test of errors, from the words that each error must hold to the call that provokes it."""
    cases = [pytest.param(re.escape(words), call, id=words) for words, call in calls.items()]
    return pytest.mark.parametrize(("words", "call"), cases)


@cache
def example(name):
    with warnings.catch_warnings(action="ignore"):
        return SimpleNamespace(**runpy.run_path(str(EXAMPLES / f"{name}.py")))


@cache
def source_nodes():
    """Each module of the package by its path there, with all the nodes of its syntax tree, the root first."""
    package = ROOT / "gumsym"
    paths = sorted(package.rglob("*.py"))
    return {path.relative_to(package): [*ast.walk(ast.parse(path.read_text("utf-8")))] for path in paths}


@cache
def users_registry():
    """One of Pint's that is not gumsym's. It is slow to make, so tests that change nothing in it share it."""
    return pint.UnitRegistry()
