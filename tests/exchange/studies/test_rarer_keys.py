"""Keys that few studies use, and the slips that are made with them."""

import math
import re
import statistics

import numpy as np
import pytest
from scipy import stats

import gumsym as gs
from tests.exchange.dcc.test_reading import HEAD as DCC
from tests.exchange.dcc.test_reading import THERMOMETER, result, si
from tests.support import codes, near

X = 'model = "y = x"\n[inputs]\nx = '
AB = 'model = "y = a + b"\n'
TWO = '[inputs]\na = {kind = "normal", value = 1, u = 1}\nb = {kind = "normal", value = 1, u = 1}\n'
POINTS = 'points = {file = "p.csv"}\n'
ERRORS = 'kind = "dcc", file = "c.xml", take = "basic_measurementError"'
GROUPS = [[1.0, 1.2, 1.1], [2.0, 2.3, 2.1]]


@pytest.fixture(autouse=True)
def files(write, tmp_path):
    write("a,b,c\n1.0,2.0,3.5\n1.2,2.3,\n1.1,2.1,3.7\n", "p.csv")
    write("a,b\n1.0,2.0\n1.2,2.3\n1.1,2.1\n", "g.csv")
    write(DCC.format(THERMOMETER), "c.xml")
    gs.save(gs.Model("y = x"), tmp_path / "model.json")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (X + '{kind = "dcc", file = "c.xml"}', "dcc needs a file, and the name"),
        (X + f'{{{ERRORS}, point = 1, at = "0 °C"}}', "give point or at, not both"),
        (X + f'{{{ERRORS}, point = "ice"}}', "0 points have the label"),
        (X + '{kind = "load"}', "load needs the key 'file'"),
        (X + '{kind = "load", file = "model.json"}', "holds a Model"),
        (X + '{kind = "readings", data = [1, 2], file = "g.csv", column = "a"}', "give data or file, not both"),
        (X + '{kind = "readings", file = "g.csv", columns = ["a"]}', "so give no file"),
        (X + '{kind = "readings", data = [1, 2], sheet = "A"}', "'sheet' needs a file"),
        (X + '{kind = "readings", data = [1, 2], pooled_sd = "s"}', "pooled_sd must be a number or the name"),
        (X + '{kind = "anova", file = "g.csv", column = "a", take = "mean"}', "column needs by"),
        (X + '{kind = "anova", file = "g.csv", columns = ["a"], column = "a", by = "b"}', "or column with by"),
        (X + '{kind = "anova", file = "g.csv"}', 'give one of take = "mean"'),
        (X + '{kind = "from_distribution", scipy_distribution = "gamma"}', "name = "),
        (X + '{kind = "from_distribution", scipy_distribution = {name = "gama"}}', "no distribution 'gama'"),
        (X + '{kind = "normal", value = 1, u = 1, plus = [{kind = "normal", u = 1, plus = []}]}', "no effects of its"),
        (X + '{kind = "normal", value = 1, u = 1, shared = "yes"}', "shared must be true or false"),
        (X + '{kind = "normal", value = 1, u = 1, shared = true, per_point = true}', "shared or per_point"),
        (X + "{kind = “normal”}", "use straight quotation marks"),
        (X + '1\n[outputs]\ny = "mm"', "expected a table of keys"),
        (X + '1\n[outputs.y]\nupper = {column = "a"}', "needs a table of"),
        (X + "1\n[outputs.y]\ntolerance = {of_range = 0.01}", "of_range and full_scale go together"),
        (X + "1\n[outputs.y]\ntolerance = {offset = 1, step = 0.01}", "step goes with digits"),
        ('model = "y = sum(X)"\n[inputs]\n"X[0]" = 1\nX = [1, 2]', "is given twice"),
        (AB + 'simultaneous = "a"\n' + TWO, "simultaneous must be a list"),
        (AB + 'simultaneous = [["a", "c"]]\n' + TWO, "simultaneous names 'c'"),
        (AB + 'simultaneous = [["a", "b"]]\n' + TWO, "of the kind readings or angles"),
        (AB + 'correlations = [{between = ["a"], r = 0.5}]\n' + TWO, "each needs between"),
        (AB + 'correlations = [{between = ["a", "c"], r = 0.5}]\n' + TWO, "'c' is not an input"),
        (AB + 'correlations = [{between = ["a", "b"], r = 0.5}, {between = ["a", "b"], r = 0}]\n' + TWO, "twice"),
        ('points = {by = "a"}\n' + X + '{column = "a"}', "needs the key 'file'"),
        (POINTS + X + '{column = "c"}', "the cell is empty"),
        (POINTS + X + '{kind = "readings", columns = ["c"], pooled_sd = 1}', "there are no readings"),
        (POINTS + X + '{kind = "readings", columns = ["a", "a"]}', "each column of readings once"),
        (POINTS + X + '{kind = "readings", columns = ["a", "b"], column = "a"}', "give one of data, column and"),
    ],
    ids=lambda text: "" if "\n" in text else text,
)
def test_what_is_refused(text, words, study):
    with pytest.raises(gs.GumsymError, match=words):
        study(text).evaluate()


def test_the_rows_of_one_point_must_agree_on_a_constant(study, write):
    write("p,s\nlow,1.0\nlow,1.5\n", "p.csv")
    with pytest.raises(gs.FormatError, match="the point has both"):
        study('points = {file = "p.csv", by = "p"}\n' + X + '{column = "s"}').evaluate()


def test_a_group_in_each_column(study):
    found = study(X + '{kind = "anova", file = "g.csv", take = "mean"}').inputs["x"]
    assert (found.value, found.u) == near((np.mean(GROUPS), stats.sem(np.mean(GROUPS, axis=1))))


def test_groups_at_each_point(study, write):
    write("p,a,b\n" + "".join(f"low,{a},{b}\n" for a, b in zip(*GROUPS)), "p.csv")
    text = 'points = {file = "p.csv", by = "p"}\n' + X + '{kind = "anova", columns = ["a", "b"], take = "mean"}'
    found = study(text).evaluate().budgets["low"]
    assert (found.value, found.u) == near((np.mean(GROUPS), stats.sem(np.mean(GROUPS, axis=1))))


def test_a_part_of_a_saved_line(study, tmp_path):
    x, y = [1, 2, 3, 4], [1.0, 2.1, 2.9, 4.2]
    gs.save(gs.line_fit(x, y), tmp_path / "line.json")
    found, expected = (
        study(X + '{kind = "load", file = "line.json", take = "slope"}').inputs["x"],
        stats.linregress(x, y),
    )
    assert (found.value, found.u) == near((expected.slope, expected.stderr))


@pytest.mark.parametrize(("labels", "key"), [(["low"], ""), (["high", "low"], ', point = "low"')])
def test_the_only_value_of_a_certificate_or_one_by_its_label(labels, key, study, write):
    reals = (
        si("real", si("standardMU", valueStandardMU=0.1), label=label, value=len(label), unit=r"\volt")
        for label in labels
    )
    write(DCC.format(result(("basic_measurementError", si("list", *reals)))), "c.xml")
    found = study(X + f"{{{ERRORS}{key}}}").inputs["x"]
    assert (found.value, found.u, found.unit) == (3, 0.1, "V")


def test_a_constant_column_with_its_unit(study):
    found = study(POINTS + X + '{column = "a", unit = "V"}\n[outputs.y]\nunit = "mV"').evaluate()
    assert [budget.value for budget in found.budgets.values()] == near([1000, 1200, 1100])


def test_a_tolerance_in_digits(study):
    text = X + '{kind = "normal", value = "4 mV", u = 0.1}\n[outputs.y]\ntolerance = {digits = 3, step = "0.001 V"}'
    verdict = study(text).evaluate().verdicts["y"]
    assert (verdict.tolerance, verdict.verdict) == (near((-3, 3)), "fail")


def test_cells_in_degrees_minutes_and_seconds(study, write):
    write("p,a\nfirst,63°26′18″\nsecond,-0°30′00″\n", "p.csv")
    found = study(POINTS + X + '{kind = "normal", value = {column = "a"}, u = "2″"}').evaluate()
    assert [budget.value for budget in found.budgets.values()] == near([63 + 26 / 60 + 18 / 3600, -0.5])
    assert found.budgets["first"].u == near(2 / 3600)


def test_simultaneous_angles_across_north(study):
    first, second = [359.0, 1.0, 0.5, 358.5, 2.0], [89.2, 90.9, 90.6, 88.4, 92.3]
    found = study(
        'model = "y = b - a"\nsimultaneous = [["a", "b"]]\noutputs.y.period = 360\n'
        f'inputs.a = {{kind = "angles", data = {first}}}\ninputs.b = {{kind = "angles", data = {second}}}'
    ).evaluate()
    differences = np.subtract(second, first) % 360
    assert (found.budgets["y"].value, found.budgets["y"].u) == near((differences.mean(), stats.sem(differences)), 5e-3)


def test_complex_readings_in_a_row_of_each_point(study, write):
    write("f,r1,r2,r3,r4,i1,i2,i3,i4\nlow,1.0,1.2,1.1,1.3,2.0,2.3,2.1,2.0\n", "p.csv")
    columns = '{real = ["r1", "r2", "r3", "r4"], imag = ["i1", "i2", "i3", "i4"]}'
    text = POINTS + X.replace("y = x", "y = im(x)") + f'{{kind = "readings", columns = {columns}}}'
    imag = study(text).evaluate().budgets["low"]
    assert (imag.value, imag.u) == near((2.1, statistics.stdev([2.0, 2.3, 2.1, 2.0]) / 2))


def test_a_study_is_printed_with_its_angles_and_detection_limits(study):
    assert "63°26′18″ ± 25″" in str(study(X + '{kind = "readings", data = ["63°26′16″", "63°26′20″"]}').evaluate())
    text = 'model = "y = n - b"\noutputs.y.gross = "n"\n[inputs]\nn = {kind = "counts", n = 150}\n'
    found = study(text + 'b = {kind = "counts", n = 100}').evaluate()
    assert f"{1.644854 * math.sqrt(200):.0f}" in str(found).partition("threshold")[2]
    assert not codes(found)


def test_a_complex_output_is_certified_by_its_parts(study, quiet):
    text = X + '{kind = "complex_normal", value = "3+4j", covariance = [[0.01, 0.01], [0.01, 0.04]]}'
    found = study(text.replace("y = x", "y = 2*x")).evaluate().as_calibration()
    parts = [next(iter(found.of(name).budgets.values())) for name in ("y.real", "y.imag")]
    assert [(part.value, part.U) for part in parts] == [near((6, 0.392), 1e-4), near((8, 0.784), 1e-4)]
    assert "0.5" in " ".join(notice.message for notice in found.notices)


def test_a_complex_cell_at_each_point(study, write):
    write("p;z [V]\nlow;3+4j\nhigh;0,6-0,8j\n", "p.csv")
    text = POINTS + X.replace("y = x", "y = abs(x)") + '{kind = "complex_normal", value = {column = "z"}, u = 0.01}'
    found = study(text).evaluate().budgets.values()
    assert [(budget.value, budget.u, budget.unit) for budget in found] == [(near(y), near(0.01), "V") for y in (5, 1)]


def test_cells_in_a_unit_that_is_not_known(study, write, quiet):
    write("p,a\nlow,1.5 blips\nhigh,2.5 blips\n", "p.csv")
    found = study(POINTS + X + '{column = "a"}').evaluate()
    assert (found.budgets["high"].value, codes(found)) == (2.5, {"unit-label"})


def test_a_study_and_its_evaluation_say_what_they_are(study):
    found = study('title = "Sum"\nmodel = "y = 2*x"\ninputs.x = {kind = "normal", value = 0, u = 1}')
    assert repr(found) == f"<Study Sum: {found.model!r}>"
    assert repr(found.evaluate()) == "<Evaluation of y>"


@pytest.mark.parametrize(
    ("tolerance", "limits"), [('"0.5 % + 1 digit"', (-0.2, 0.2)), ('["-1 %", "2 %"]', (-0.2, 0.4))]
)
def test_where_monte_carlo_is_judged_the_budget_gives_the_terms_of_the_tolerance(
    tolerance, limits, study, write, quiet, tmp_path
):
    write("s [V],x [V]\n20,20.175")
    text = f"""
        model = "E = x - s"
        points.file = "file.csv"
        outputs.E.tolerance = {tolerance}
        inputs.s.column = "s"
        inputs.x = {{kind = "resolution", value = {{column = "x"}}, step = 0.1, unit = "V"}}
    """
    found = study(text).evaluate(monte_carlo=True, trials=50_000, rng=1)
    (judged,), (result,) = found.verdicts.values(), found.results.values()
    assert isinstance(result, gs.Simulation)
    assert judged.tolerance == near(limits)
    assert judged.probability == near(min((limits[1] - 0.125) / 0.1, 1), 0.01)
    gs.report(found, tmp_path / "r.txt")
    assert "Not validated" in (tmp_path / "r.txt").read_text("utf-8")


def test_a_point_with_no_derivative_is_reported_by_its_trials(study, write, quiet, tmp_path):
    write("x\n0")
    text = 'model = "y = Abs(x)"\npoints.file = "file.csv"\ninputs.x = {kind = "normal", value = {column = "x"}, u = 1}'
    found = study(text).evaluate(monte_carlo=True, trials=50_000, rng=1)
    assert found.results["1"].value == near(math.sqrt(2 / math.pi), 0.01)
    gs.report(found, tmp_path / "r.txt")
    report = (tmp_path / "r.txt").read_text("utf-8")
    assert ("50,000" in report, "Sensitivity coefficients" in report) == (True, False)


def test_a_complex_output_with_no_derivative_needs_monte_carlo(study, quiet):
    found = study('model = "z = Abs(x)*(1 + 1j)"\ninputs.x = {kind = "normal", value = 0, u = 1}')
    with pytest.raises(gs.EvaluationError, match="no derivative"):
        found.evaluate()
    result = found.evaluate(monte_carlo=True, trials=50_000, rng=1).results["z"]
    assert result.value == near(math.sqrt(2 / math.pi) * (1 + 1j), 0.01)


def test_one_sample_has_its_decision_at_the_head_of_its_report(study, write, tmp_path):
    write("g\n900")
    text = """
        model = "y = g - b"
        points.file = "file.csv"
        outputs.y.gross = "g"
        inputs.b = {kind = "counts", n = 800}
        inputs.g = {kind = "counts", n = {column = "g"}}
    """
    gs.report(study(text).evaluate(), tmp_path / "r.txt")
    assert "y: detected, 101(40)" in (tmp_path / "r.txt").read_text("utf-8")


def test_a_joint_sample_that_is_common_to_all_points(study, write):
    write("g\n1\n2")
    text = """
        model = "y = g*(a - b)"
        simultaneous = [["a", "b"]]
        points.file = "file.csv"
        inputs.g.column = "g"
        inputs.a = {kind = "readings", data = [11, 13, 12]}
        inputs.b = {kind = "readings", data = [2, 3, 1]}
    """
    first, second = study(text).evaluate().budgets.values()
    assert (first.u, second.u) == near((stats.sem([9, 10, 11]), stats.sem([18, 20, 22])))
    assert gs.correlation([first, second])[0, 1] == near(1)


def test_a_prediction_from_a_line_and_its_points_in_the_report(study, tmp_path):
    text = """
        model = "y = c"
        inputs.c = {kind = "line_fit", x = [1, 2, 3], y = [1.1, 1.9, 3.0], u_y = 0.125, predict = 2}
    """
    found = study(text).evaluate()
    assert (found.budgets["y"].value, found.budgets["y"].u) == near((2, 0.125 / math.sqrt(3)))
    gs.report(found, tmp_path / "r.txt")
    assert re.search(r"u\(y\) +Residual\n.*\n *1 +1.1 +0.125", (tmp_path / "r.txt").read_text("utf-8"))


def test_a_label_that_is_already_that_of_a_second_visit(study, write):
    write("name,x\nA,1.5\nA (2),2.5\nA,3.5")
    text = 'model = "y = x"\npoints.file = "file.csv"\ninputs.x = {kind = "normal", value = {column = "x"}, u = 1}'
    values = {label: found.value for label, found in study(text).evaluate().budgets.items()}
    assert values == {"A": 1.5, "A (2)": 2.5, "A (3)": 3.5}


def test_without_the_unit_check_a_label_in_a_heading_is_no_doubt(study, write):
    write("x [widgets]\n1.5\n2.5")
    text = """
        model = "y = 2*x"
        check_units = false
        points.file = "file.csv"
        inputs.x = {kind = "normal", value = {column = "x"}, u = 1}
    """
    assert [found.value for found in study(text).evaluate().budgets.values()] == [3, 5]


def test_a_laboratory_with_no_result_may_be_skipped(study, write):
    write("lab,x,u\nA,1.1,0.1\nC,,0.3\nB,1.2,0.1")
    found = study('model = "y = c"\ninputs.c = {kind = "consensus", file = "file.csv", skip_empty = true}').inputs["c"]
    assert (found.value, found.u) == near((1.15, 0.1 / math.sqrt(2)))


def test_a_limit_from_a_column_whose_name_hints_at_another_unit(study, write, quiet):
    write("x [V],top_mV\n1.5,2000\n2.5,2000")
    text = """
        model = "y = x"
        points.file = "file.csv"
        outputs.y.upper = {column = "top_mV", unit = "mV"}
        inputs.x = {kind = "normal", value = {column = "x"}, u = 0.01}
    """
    assert [judged.verdict for judged in study(text).evaluate().verdicts.values()] == ["pass", "fail"]
