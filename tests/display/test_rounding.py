import pytest

import gumsym as gs


@pytest.mark.parametrize(
    ("value", "u", "text"),
    [
        (1.23456, 0.0995, "1.23(10)"),
        (12345.678, 999.96, "1.23(10)e4"),
        (999.96, 1.2, "1000.0(12)"),
        (-0.001, 1.2, "0.0(12)"),
        (2.5e-200, 1e-201, "2.50(10)e-200"),
    ],
)
def test_concise_form(value, u, text):
    assert gs.normal(value, u).statement() == text


def test_styles():
    mass = gs.normal(100.02147, 0.000351, unit="g")  # GUM 7.2.2
    assert mass.statement() == "100.02147(35) g"
    assert mass.statement(form="plus-minus", rounding="up", decimal=",") == "(100,02147 ± 0,00036) g"
    assert gs.normal(1.2125, 0.0078).statement(digits=1, form="plus-minus") == "1.213 ± 0.008"
    assert gs.normal(1, 0.1 + 0.2).statement(rounding="up") == "1.00(30)"


def test_an_angle_never_rounds_up_to_a_whole_turn():
    assert str(gs.wrapped_normal(359.999, 1.2)) == "0.0(12) deg"


def test_a_budget_prints_aligned_and_as_html():
    result = gs.budget("y = a + b", {"a": gs.normal(1, 0.3, label="<b>"), "b": gs.normal(2, 0.4)})
    lines = str(result).splitlines()
    assert len({len(line) for line in lines[:5]}) == 1
    assert lines[-1] == "y = 3.00 ± 0.98, k = 1.96, p = 95 %"
    assert "a (&lt;b&gt;)" in result._repr_html_()
