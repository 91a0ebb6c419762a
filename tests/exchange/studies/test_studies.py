import pytest
from scipy import stats

import gumsym as gs
from tests.support import EXAMPLES, codes, example, near

HEAD = 'model = "y = x"\n[inputs.x]\n'
LINE = 'kind = "line_fit"\nx = [1, 2, 3]\ny = [2, 4.5, 6]\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_moisture_budget(encoding, study):
    result = study((EXAMPLES / "moisture.toml").read_text("utf-8").encode(encoding)).evaluate().budgets["W"]
    assert (round(result.value, 1), round(result.u, 2), result.unit) == (5.0, 0.77, "%")


def test_readings_from_a_file_equal_the_script():
    evaluation = gs.read_study(EXAMPLES / "impedance.toml").evaluate()
    assert gs.covariance(evaluation.budgets) == near(gs.covariance(example("impedance").results))
    assert evaluation.verdicts["Z"].verdict == "pass"


@pytest.mark.parametrize(
    ("keys", "value", "u"),
    [
        ('kind = "certificate"\nvalue = 1\nU = 0.2\nk = 2', 1, 0.1),
        ('kind = "triangular"\nlimits = [0, 2]', 1, 6**-0.5),
        ('kind = "angles"\ndata = [359, "1°00′", 2, 358]', 0, 0.9129),
        ('kind = "wrapped_normal"\nvalue = 370\nsigma = 2', 10, 2),
        ('kind = "from_distribution"\nscipy_distribution = {name = "gamma", a = 4}', 4, 2),
        ('kind = "analyse"\ndata = [1, 2, 3]\nsystematic = [1]', 2, (2 / 3) ** 0.5),
        ('kind = "anova"\ntake = "mean"\nfile = "data.csv"\ncolumn = "x"\nby = "group"', 4, 2),
        (LINE + 'take = "slope"', 2, 12**-0.5),
        (
            'kind = "readings"\nfile = "data.csv"\nunit = "m"\n[[inputs.x.plus]]\nkind = "constant"\nvalue = 1',
            1.004,
            0.001291,
        ),
        ('kind = "readings"\ndata = [10000000.000000001, 10000000.000000003]', 1e7, 1e-9),
    ],
)
def test_kinds_of_input(keys, value, u, study, write, quiet):
    write("group,x [mm]\nA,1\n,3\nB,5\n,7", "data.csv")
    x = study(HEAD + keys).inputs["x"]
    assert (x.value, x.u) == near((value, u), 1e-3, 1e-12)


def test_shared_analyses_and_correlations(study):
    read = study(
        f'model = "y = a + b"\n[inputs]\nc = 2\n[inputs.a]\n{LINE}take = '
        f'"intercept"\n[inputs.b]\n{LINE}take = "slope"\n'
        '[inputs.p]\nkind = "normal"\nvalue = 0\nu = 1\n[inputs.q]\nkind = "readings"\ndata = [1]\npooled_sd = "v"\n'
        '[inputs.v]\nkind = "anova"\ntake = "variation"\ngroups = [[1, 3], [5, '
        '7]]\n[[correlations]]\nbetween = ["p", "q"]\nr = 0.5'
    )
    r = gs.correlation([read.inputs[name] for name in "abpq"])
    assert (r[0, 1], r[2, 3], read.inputs["q"].u) == near((-2 / (14 / 3) ** 0.5, 0.5, 2**0.5))


def test_last_years_result_is_this_years_input(study, tmp_path):
    x = gs.normal(1, 0.1, dof=5)
    gs.save({"x": x, "triple": gs.budget("y = 3*x", {"x": x})}, tmp_path / "old.json")
    entries = "".join(
        f'[inputs.{name}]\nkind = "load"\nfile = "old.json"\ntake = "{name}"\n' for name in ("x", "triple")
    )
    result = study(f'model = "y = triple - x"\n{entries}').evaluate().budgets["y"]
    assert (result.u, result.dof) == near((0.2, 5))


def test_an_unknown_unit_in_a_header_is_a_label(study, write):
    write("Отсчёт [делений]\n1,5\n2,5", "data.csv")
    result = study(HEAD + 'kind = "readings"\nfile = "data.csv"').evaluate().budgets["y"]
    assert (result.value, codes(result)) == (2, {"unit-label"})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + 'kind = "rectangular"\nvalue = 1\nhalfwidth = 1', "input 'x'.*'halfwidth'.*'half_width'"),
        (HEAD + 'kind = "norml"', "'normal'"),
        (
            HEAD + 'kind = "rectangular"\nvalue = 1\nhalf_width = -0.02',
            "input 'x': half_width must not be negative, got -0.02",
        ),
        (HEAD + 'kind = "normal"\nu = 1', "'value'"),
        ('modle = "y = x"', "'model'"),
        (HEAD + "value = 1,5", "line 3.*point"),
        (HEAD + 'kind = "readings"\ndata = [10,12, 10,15, 10,11]', "decimal commas"),
        ("", "no model"),
        ('model =\u00a0"y = x"', "no-break space"),
        (HEAD + "value = 45 mg", "quotation marks"),
        ('model = "y = x"\n[outputs.z]\nlower = 1', "'z'"),
        (HEAD + 'kind = "readings"\nfile = "none.csv"', "none.csv"),
        (HEAD + 'kind = "readings"\nfile = "../other.csv"', "outside"),
        pytest.param("a = " + "[" * 5000, "nested|TOML", id="deep"),
    ],
)
def test_mistakes_are_named(text, message, study):
    with pytest.raises(gs.GumsymError, match=f"study.toml.*({message})"):
        study(text)


def test_files_outside_the_folder_need_leave(write, tmp_path):
    write("1\n3\n2.5", "data.csv")
    path = write(HEAD + 'kind = "readings"\nfile = "link.csv"', "inner/study.toml")
    (tmp_path / "inner/link.csv").symlink_to(tmp_path / "data.csv")
    with pytest.raises(gs.FormatError, match="outside"):
        gs.read_study(path)
    assert gs.read_study(path, allow_outside=True).inputs["x"].dof == 2


def test_pairs_are_never_shifted(study, write):
    write("x,y\n1,2.5\n2,\n3,6.1\n,8.2\n5,10.1", "data.csv")
    with pytest.raises(gs.FormatError, match="row 3 lacks"):
        study(HEAD + 'kind = "line_fit"\nfile = "data.csv"\nx = "x"\ny = "y"\nskip_empty = true\ntake = "slope"')


def test_simultaneous_readings_are_never_shifted(study, write):
    write("a,b\n1,\n,2\n3,4\n5,7", "data.csv")
    entries = "".join(
        f'[inputs.{x}]\nkind = "readings"\nfile = "data.csv"\ncolumn = "{x}"\nskip_empty = true\n' for x in "ab"
    )
    with pytest.raises(gs.FormatError, match="row 2 lacks"):
        study(f'model = "y = a + b"\nsimultaneous = [["a", "b"]]\n{entries}')


def test_the_verdict_is_on_the_simulation_where_that_refutes_the_budget(study, tmp_path, quiet):
    read = study('model = "y = x^2"\n[outputs.y]\nupper = 1\n[inputs.x]\nkind = "normal"\nvalue = 0.1\nu = 1')
    found = read.evaluate(trials=50_000, rng=1)
    assert found.verdicts["y"].probability == near(stats.norm.cdf(0.9) - stats.norm.cdf(-1.1), 0.01)
    gs.report(found, path := tmp_path / "report.txt")
    assert found.simulations["y"].statement() in path.read_text("utf-8").split("9. Result")[1]


def test_an_output_with_limits_is_always_evaluated(study):
    read = study('model = ["z = 2*x", "y = x"]\noutput = "y"\n[outputs.z]\nupper = 1\n[inputs]\nx = 3')
    assert read.evaluate().verdicts["z"].verdict == "fail"


def test_a_report_spares_the_readings_of_its_study(study, write):
    path = write("1\n3\n2.5", "data.csv")
    with pytest.raises(gs.FormatError, match="overwritten"):
        gs.report(study(HEAD + 'kind = "readings"\nfile = "data.csv"'), path)
    assert path.read_text() == "1\n3\n2.5"
