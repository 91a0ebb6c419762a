"""What a study reads must reach its result, its report and its archive."""

import json

import pytest

import gumsym as gs

TABLE = """
model = "y = f(x)"
[functions.f]
kind = "interpolation"
x = [0, 1, 2, 3]
y = [1.1, 1.2, -999.9, 1.4]
{errors}
[inputs.x]
kind = "normal"
value = 1.5
u = 0.0001
"""
FIT = """
model = "y = 2*b"
[inputs.b]
kind = "fit"
model = "y = a + b*x"
data = { x = [1, 2, 3, 4], y = [2.1, 3.9, 6.2, 7.9] }
take = "b"
"""
ANGLES = """
model = "y = v"
outputs.y.period = 360
[inputs.v]
kind = "anova"
groups = [[359.8, 0.1, 359.8], [0.5, 0.4, 0.9], [359.1, 359.4, 359.4]]
unit = "deg"
take = "mean"
"""


def read(tmp_path, text):
    path = tmp_path / "study.toml"
    path.write_text(text, "utf-8")
    return gs.read_study(path)


@pytest.mark.parametrize("errors", ["", "u_y = 0.01"])
def test_a_code_in_a_table_of_values_is_noticed(tmp_path, errors):
    with pytest.warns(gs.GumsymWarning, match="missing-value"):
        found = read(tmp_path, TABLE.format(errors=errors)).evaluate()
    assert "missing-value" in [notice.code for notice in found.notices]


def test_a_study_with_a_fit_is_loaded_again(tmp_path):
    gs.save(read(tmp_path, FIT).evaluate(), tmp_path / "saved.json")
    again = gs.load(tmp_path / "saved.json")
    assert again.budgets["y"].value == pytest.approx(2 * 9.85 / 5)
    assert again.study.analyses["b"].n == 4


def test_the_mean_of_a_group_of_angles_is_taken_on_the_circle(tmp_path):
    gs.report(read(tmp_path, ANGLES), tmp_path / "report.csv")
    (row,) = (line for line in (tmp_path / "report.csv").read_text("utf-8").splitlines() if "359.8, 0.1" in line)
    assert json.loads(row.rpartition(",")[2]) == pytest.approx(359.9)


def test_what_could_not_be_loaded_is_not_saved(tmp_path):
    study = gs.Study(model="y = x", inputs={"x": gs.normal(1, 0.1)}, analyses={"x": gs.series.describe([1, 2, 4])})
    with pytest.raises(gs.FormatError, match="cannot be saved"):
        gs.save(study, tmp_path / "saved.json")
