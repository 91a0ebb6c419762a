"""A typeset formula has the value of the one that was typed, and its order."""

import re

import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from gumsym.phrases import ENGLISH
from gumsym.reporting.document import Formula
from gumsym.reporting.formats.mathematics import latex, mathml_tree
from tests.support import near

VALUES = {"a": 1.37, "b": 2.91, "c": 0.43}
TYPED = st.recursive(
    st.sampled_from([*VALUES, "2", "1", "0.7"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("(-{})".format, inner),
        st.builds("({}**{})".format, inner, st.sampled_from(["2", "-1", "-2"])),
    ),
    max_leaves=7,
)


def formula(text):
    return Formula(sp.Symbol("y"), sp.parse_expr(text, evaluate=False), "", as_typed=True)


def as_read(element):
    """As Python, where a reader sees no rows, but only signs, brackets, bars and raised type."""
    parts = [as_read(child) for child in element]
    if element.tag == "mfrac":
        return "(({})/({}))".format(*parts)
    if element.tag == "msup":
        return "{}**({})".format(*parts)
    return (element.text or "").replace("−", "-").replace("·", "*") + "".join(parts)


def latex_as_read(tex):
    python = tex.removeprefix("{y} = ").replace("}{", ")/(").replace("{", "(").replace("}", ")")
    for macro, sign in {r"\frac": "", r"\left": "", r"\right": "", r"\cdot": "*", "^": "**"}.items():
        python = python.replace(macro, sign)
    return python


@given(TYPED)
def test_the_value_is_kept(text):
    try:
        expected = eval(text, dict(VALUES))
    except ZeroDivisionError:
        return
    read = as_read(mathml_tree(formula(text), ENGLISH)).removeprefix("y=")
    assert eval(read, dict(VALUES)) == near(expected, abs=1e-9)
    assert eval(latex_as_read(latex(formula(text), str, ENGLISH)), dict(VALUES)) == near(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "read", "tex"),
    [
        ("a - (b - c)", "a-(b-c)", r"a-\left(b-c\right)"),
        ("1000*c*b/a", "((1000*c*b)/(a))", r"\frac1000\cdotc\cdotba"),
        ("1/b - 1 + a", "((1)/(b))-1+a", r"\frac1b-1+a"),
        ("exp(a)**2", "(e**(a))**(2)", r"\left(e^a\right)^2"),
        ("log(a, 10) + log(b)", "log10(a)+ln(b)", r"\log_10\left(a\right)+\ln\left(b\right)"),
    ],
)
def test_the_order_is_kept(text, read, tex):
    assert as_read(mathml_tree(formula(text), ENGLISH)) == f"y={read}"
    assert re.sub("[{} ]", "", latex(formula(text), str, ENGLISH)) == f"y={tex}"
