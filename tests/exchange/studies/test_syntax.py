"""Study files as people type them, and what is said back to them."""

import subprocess
import sys

import pytest
from scipy import stats

import gumsym as gs
from gumsym.decisions.calibration.parts import lines_of
from gumsym.exchange.studies.kinds import KINDS, imported
from gumsym.exchange.studies.wording import in_toml
from tests.support import EXAMPLES, codes, near

HEAD = 'model = "y = x"\n[inputs.x]\n'
READINGS = HEAD + 'kind = "readings"\ndata = '


@pytest.mark.parametrize(
    "data",
    [
        "[10,1, 10,3, 10,2]",
        "[\n 10,1,\n 10,3, # again\n 10,2,\n]",
        "[\r\n10,1,\r\n10,3\r\n]",
        "[10,1, 10,3, 10,2,]",
        "[10,1, 10, 10,2]",
        "[10.1, 10,3, 10.2]",
        "[-0,5 , +1,5e3]",
        "[10,1,\t10,3]",
        "[10,05, 10,03]",
        "[10,1; 10,3]",
        "[10,1 10,3]",
    ],
)
def test_decimal_commas_are_refused(data, study):
    with pytest.raises(gs.FormatError, match="decimal commas"):
        study(READINGS + data)


@pytest.mark.parametrize("data", ["[10,1,10,3,10,2]", "[99, 97, 100, 3, 100, 12, 100, 5]"])
def test_decimal_commas_that_are_spaced_alike_get_a_notice(data, study):
    assert codes(study(READINGS + data).inputs["x"]) == {"decimal-commas"}


@pytest.mark.parametrize(
    ("data", "count"),
    [
        ("[10,11,10,9,10,12]", 6),
        ("[1, 2, 1, 3, 1, 0]", 6),
        ("[1,2,3,\n4,5,6]", 6),
        ("[1.5,2.5, 3.5]", 3),
        ('[1, 2] # not [1,5, 2,5]\nnote = """was\n[1,5, 2,5]"""', 2),
    ],
)
def test_ordinary_lists_pass(data, count, study):
    x = study(READINGS + data).inputs["x"]
    assert (x.dof, codes(x)) == (count - 1, set())


@pytest.mark.parametrize("text", ["a." * 100_000 + "a = 1", "a = {" + "a." * 100_000 + "a = 1}", '"' + '\\"' * 100_000])
def test_endless_keys_and_strings_are_refused(text, study):
    with pytest.raises(gs.FormatError, match="nested|TOML"):
        study(text)


@pytest.mark.parametrize(
    ("python", "toml"),
    [
        ("pass axial=True.", "pass axial = true."),
        ("give decimal=',' or header=", 'give decimal = "," or header = …'),
        ('(coverage="convolution") or order=2.', '(coverage = "convolution") or order = 2.'),
        ("with .plus(resolution(0, step)).", 'with [[inputs.NAME.plus]], kind = "resolution".'),
        ("use angles() or periods=", 'use kind = "angles" or period in [outputs.NAME]'),
        ('give empirical={"y": {"t": "°C"}}, or', "give empirical in [outputs.NAME], or"),
        ("use monte_carlo.", "use --monte-carlo (in Python, monte_carlo)."),
        ("the model's term 'y=normal(x)' in run=3/a.csv has k = 2 and exp(x)", None),
    ],
)
def test_advice_is_said_in_toml(python, toml):
    assert in_toml(python) == (toml or python)
    assert in_toml(in_toml(python)) == in_toml(python)


def test_errors_notices_and_warnings_speak_toml(study):
    with pytest.raises(gs.InputError, match="axial = true"):
        study(HEAD + 'kind = "angles"\ndata = [0, 180]')
    with pytest.warns(gs.GumsymWarning, match=r"Input 'x'.*\[\[inputs.NAME.plus\]\]"):
        found = study(READINGS + "[1, 1, 1]").evaluate()
    assert ".plus(" not in str(found) + str(found.to_dict())


def test_no_warning_that_the_study_itself_answers(study):
    x = study(READINGS + '[1, 1, 1]\n[[inputs.x.plus]]\nkind = "resolution"\nstep = 1').inputs["x"]
    assert (x.u, x.notices) == (near(12**-0.5), ())


@pytest.mark.parametrize("name", KINDS)
def test_every_kind_names_its_functions(name):
    functions = [imported(function) for function in (KINDS[name].factory, KINDS[name].maker) if function]
    assert functions
    assert all(map(callable, functions))


def test_a_kind_is_imported_only_when_it_is_used():
    code = f"import sys, gumsym; gumsym.read_study({str(EXAMPLES / 'moisture.toml')!r}); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "gumsym.inputs.type_b" in modules
    assert not [name for name in modules if name.startswith(("gumsym.fitting.lines", "gumsym.exchange.archiving"))]


@pytest.mark.parametrize(
    ("keys", "law"),
    [
        ('name = "binom", n = 10, p = 0.3', stats.binom(10, 0.3)),
        ('name = "truncnorm", a = 0, b = inf', stats.halfnorm()),
        ('name = "hypergeom", M = 20, n = 7, N = 12.0', stats.hypergeom(20, 7, 12)),
    ],
)
def test_discrete_and_half_open_laws(keys, law, study, tmp_path, quiet):
    gs.save(study(HEAD + f'kind = "from_distribution"\nscipy_distribution = {{{keys}}}'), tmp_path / "s.json")
    found = gs.load(tmp_path / "s.json").evaluate(trials=10_000, rng=1)
    assert (found.budgets["y"].value, found.budgets["y"].u) == near((law.mean(), law.std()), 1e-6)
    assert (found.simulations["y"].value, found.simulations["y"].u) == near((law.mean(), law.std()), 0.03)


def test_monte_carlo_replaces_a_budget_only_where_that_shows_in_U(study, quiet):
    inputs = '[inputs.a]\nkind = "normal"\nvalue = 4.99\nu = 0.768\ndof = 5.6\n'
    inputs += '[inputs.b]\nkind = "normal"\nvalue = 0\nu = 0.0836'
    found = study('model = "W = a + b"\n' + inputs).evaluate(trials=200_000, rng=1)
    assert found.results["W"] is found.budgets["W"]
    flat = study(HEAD + 'kind = "rectangular"\nvalue = 0\nhalf_width = 1').evaluate(trials=20_000, rng=1)
    assert flat.results["y"].interval == near((-0.95, 0.95), 0.01)


def test_numbers_as_they_are_printed(study):
    read = study(
        'model = "a = x + d"\n[outputs.a]\nperiod = [-180, 180]\nlower = "-10°00′02″"\nupper = "-9°59′58″"\n'
        '[inputs]\nd = "-20°"\n[inputs.x]\nkind = "certificate"\nvalue = "10°00′00″"\nU = "2″"\nk = 2'
    )
    found = read.evaluate()
    assert (found.budgets["a"].value, found.verdicts["a"].probability) == near((-10, 0.9545), 1e-4)


def test_a_tolerance_and_U_in_another_unit_without_points(study):
    found = study(
        'model = "E = x - s"\nk = 2\n[outputs.E]\ntolerance = "0.05 % + 2 mV"\nu_unit = "ppm"\n[inputs]\ns = "10 V"\n'
        '[inputs.x]\nkind = "normal"\nvalue = "10.003 V"\nu = "0.25 mV"'
    ).evaluate()
    assert (found.verdicts["E"].tolerance[1], lines_of(found.as_calibration())[0].U_in("ppm")) == near((0.007, 50))
    assert "U [ppm]" in str(found)
