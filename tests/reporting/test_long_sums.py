import sympy as sp

import gumsym as gs


def equation_in_report(model, names, tmp_path):
    gs.report(gs.budget(model, {name: gs.normal(1, 0.1) for name in names}), tmp_path / "report.md")
    return next(line for line in (tmp_path / "report.md").read_text().splitlines() if line.startswith("`y = "))


def test_a_long_sum_has_no_brackets_that_nobody_typed(tmp_path):
    names = [f"x{n}" for n in range(10, 80)]
    model = gs.Model({"y": sp.Add(*sp.symbols(names))})
    assert equation_in_report(model, names, tmp_path) == f"`y = {' + '.join(names)}`"


def test_a_short_sum_keeps_its_brackets(tmp_path):
    def y(a, b, c):
        return a + (b + c)

    assert equation_in_report(gs.Model(y), "abc", tmp_path) == "`y = a + (b + c)`"
