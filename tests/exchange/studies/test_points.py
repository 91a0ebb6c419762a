"""Studies with a table of points."""

import math
import statistics

import pytest
from scipy import stats

import gumsym as gs
from gumsym.decisions.calibration.parts import lines_of
from tests.support import codes, near

HEAD = 'model = "E = x - s"\nk = 2\n[points]\nfile = "p.csv"\n'
IN_A_ROW = '[inputs.x]\nkind = "readings"\ncolumns = ["r1", "r2", "r3"]\n'
EXACT = '[inputs.s]\ncolumn = "s"\n'
STANDARD = '[inputs.s]\nkind = "normal"\nvalue = { column = "s" }\nu = { column = "u_s" }\n'
TABLE = "s [V],u_s [mV],tol [mV],r1 [V],r2 [V],r3 [V]\n1,0.3,5,1.001,1.003,1.002\n10,2,,10.01,10.03,\n"


@pytest.fixture
def points(study, write):
    def evaluated(text, table=TABLE, **options):
        write(table, "p.csv")
        return study(text).evaluate(**options)

    return evaluated


def correlation(found):
    return gs.correlation(list(found.budgets.values()))[0, 1]


def test_readings_in_a_row(points, quiet):
    text = HEAD.replace("k = 2", "p = 0.95") + 'label = "s"\n[outputs.E]\ntolerance = { column = "tol" }\n'
    found = points(text + IN_A_ROW + STANDARD)
    u = math.hypot(statistics.stdev([1.001, 1.003, 1.002]) / 3**0.5, 3e-4)
    U = u * stats.t.ppf(0.975, 2 * u**4 / (1e-6 / 3) ** 2)
    first, second = found.budgets["1 V"], found.budgets["10 V"]
    assert (first.value, first.U, second.value, second.u) == near((0.002, U, 0.02, math.hypot(0.01, 0.002)))
    assert (list(found.verdicts), found.verdicts["1 V"].tur) == (["1 V"], near(0.005 / U))
    assert correlation(found) == 0


def test_readings_one_to_a_line(points, quiet):
    table = "range;s [V];x [V]\nlow;1,0;1,001\n;;1,003\nhigh;1;1,01\nlow;1;1,002\nhigh;1;1,03\n"
    found = points(HEAD + 'by = ["range", "s"]\n[inputs.x]\nkind = "readings"\ncolumn = "x"\n' + EXACT, table)
    assert {label: (b.value, b.dof) for label, b in found.budgets.items()} == {
        "low, 1 V": near((0.002, 2)),
        "high, 1 V": near((0.02, 1)),
    }


def test_names_that_look_alike_are_one_point(points, quiet):
    table = "at,s,x\ncaf\u00e9 1,1,1.5\ncafe\u0301\u00a01,1,2.5\n"
    found = points(HEAD + 'by = "at"\n[inputs.x]\nkind = "readings"\ncolumn = "x"\n' + EXACT, table)
    assert list(found.budgets) == ["caf\u00e9 1"]


def test_readings_keep_all_their_digits(points, quiet):
    table = "s,r1,r2,r3\n1e7,10000000.000000001,10000000.000000003,\n"
    assert points(HEAD + IN_A_ROW + EXACT, table).budgets["1"].u == near(1e-9)


def test_each_row_in_its_own_unit(points, quiet):
    x = '[inputs.x]\nkind = "normal"\nvalue = { column = "x" }\nu = 0.01\n'
    found = points(HEAD + x + EXACT, "s,x\n100 mV,100.2 mV\n1 V,1.003 V\n")
    assert [(b.value, b.unit) for b in found.budgets.values()] == [(near(0.2), "mV"), (near(0.003), "V")]
    found = points(HEAD + x + 'unit = { column = "in" }\n[inputs]\ns = "0.1 V"', "in,note,x\nmV,a,100.2\nV,b,1.003\n")
    assert [b.to("V").value for b in found.budgets.values()] == near([0.0002, 0.903])


@pytest.mark.parametrize(
    ("table", "keys", "labels"),
    [
        ("name,s\nup,1\ndown,2\nup,3\n", "", ["up", "down", "up (2)"]),
        ("s,t\n5,1\n7,2\n", "", ["1", "2"]),
        ("serial,s\n0042,1\n0043,2\n", 'label = "serial"\n', ["0042", "0043"]),
        ("range [V],s [V]\n2,1\n20,1\n", 'label = ["range", "s"]\n', ["2 V, 1 V", "20 V, 1 V"]),
    ],
)
def test_labels(table, keys, labels, points):
    assert list(points(HEAD.replace("x - s", "s") + keys + EXACT, table).budgets) == labels


COMMON = '[inputs.s]\nkind = "normal"\nvalue = 1\nu = 3\n'
OWN = '[inputs.x]\nkind = "normal"\nvalue = { column = "x" }\nu = 4\n'
EFFECT = '[[inputs.x.plus]]\nkind = "normal"\nu = 5\n'


@pytest.mark.parametrize(
    ("inputs", "covariance"),
    [
        (COMMON + OWN, 9),
        (COMMON + "per_point = true\n" + OWN, 0),
        (COMMON + OWN + EFFECT, 9),
        (COMMON + OWN + EFFECT + "shared = true\n", 9 + 25),
        (COMMON + OWN + "shared = true\n" + EFFECT, 9 + 16 + 25),
        (COMMON + OWN + "shared = true\n" + EFFECT + "per_point = true\n", 9 + 16),
        (COMMON + OWN + EFFECT.replace("5", '{ column = "x" }') + "shared = true\n", 9 + 2 * 7),
        (COMMON + EFFECT.replace("x", "s").replace("5", '{ column = "x" }') + OWN, 9),
    ],
)
def test_what_the_points_share(inputs, covariance, points):
    found = points(HEAD + inputs, "name,x\na,2\nb,7\n")
    assert gs.covariance(list(found.budgets.values()))[0, 1] == near(covariance, abs=1e-12)


def test_correlations_and_joint_samples_at_each_point(points, quiet):
    both = OWN + OWN.replace("inputs.x", "inputs.s")
    found = points(HEAD + both + '[[correlations]]\nbetween = ["x", "s"]\nr = { column = "r" }', "x,r\n5,0.5\n7,-1\n")
    assert [b.u for b in found.budgets.values()] == near([4, 8])
    paired = "".join(f'[inputs.{name}]\nkind = "readings"\ncolumn = "{name}"\n' for name in "xs")
    table = "at,x,s\na,11,10\na,23,20\nb,5,1\nb,9,1.5\n"
    found = points('simultaneous = [["x", "s"]]\n' + HEAD + 'by = "at"\n' + paired, table)
    assert [(b.u, b.dof) for b in found.budgets.values()] == [near((1, 1)), near((1.75, 1))]


@pytest.mark.parametrize(
    ("keys", "uppers"),
    [
        ('tolerance = "0.1 % + 2 mV"', [0.003, 0.012]),
        ('tolerance = { column = "text" }', [0.003, 0.005]),
        ('tolerance = [-1, { column = "b" }]', [0.001, 0.002]),
        ('upper = { column = "a", unit = "mV" }', [0.02, 0.03]),
        ('tolerance = { of_reading = { column = "a", unit = "ppm" }, offset = { column = "b" } }', [0.00102, 0.0023]),
        ('tolerance = { of_reading = 1e-4, of_range = "0.01 %", full_scale = { column = "a" } }', [0.0021, 0.004]),
    ],
)
def test_the_forms_of_a_tolerance(keys, uppers, points):
    table = "s [V],a,b [mV],text\n1,20,1,0.1 % + 2 mV\n10,30,2,500 ppm of reading\n"
    x = '[inputs.x]\nkind = "normal"\nvalue = { column = "s" }\nu = 1e-5\n'
    found = points(f"{HEAD}[outputs.E]\n{keys}\n{x}{EXACT}", table)
    assert [judged.tolerance[1] for judged in found.verdicts.values()] == near(uppers)


def test_several_outputs(points, quiet):
    text = HEAD.replace('"E = x - s"', '["E = x - s", "e = E/s"]')
    found = points(text + '[outputs.E]\nupper = 1\n[outputs.e]\nunit = "%"\nupper = 0.1\n' + IN_A_ROW + STANDARD)
    assert (found.reported, found.verdicts["1"].verdict, found.verdict) == (("E", "e"), "pass", "fail")
    assert [b.value for b in found.of("e").budgets.values()] == near([0.2, 0.2])
    assert list(found.to_dict()["points"][1]["outputs"]) == ["E", "e"]


@pytest.mark.parametrize(
    ("text", "table", "message"),
    [
        (IN_A_ROW + STANDARD, TABLE.replace("10,2,", "10,,"), "point '2': input 's': .*row 3, column 'u_s'.*empty"),
        (IN_A_ROW + STANDARD, TABLE.replace("10,2,", "10,-2,"), "point '2': input 's': u must not be negative"),
        (IN_A_ROW + STANDARD, TABLE.replace("10.03", "1O.03"), "point '2': input 'x': .*row 3, column 'r2'"),
        (IN_A_ROW + STANDARD, TABLE.replace("10.03", ""), "point '2': input 'x': one reading"),
        (IN_A_ROW + STANDARD.replace('"u_s"', '"us2"'), TABLE, "no column 'us2'"),
        (IN_A_ROW + STANDARD.replace('"u_s"', '"u_s", unit = "V"'), TABLE, "is in mV, and not in V"),
        (IN_A_ROW + "shared = true\n" + STANDARD, TABLE, "point '2': .*same dof"),
        ('by = "at"\n' + OWN + COMMON, "at,x\na,1.5\na,2.5\n", "point 'a': .*row 3.*both 1.5 and 2.5"),
        ('by = "at"\n' + OWN + COMMON, "at,x\n,1.5\na,2.5\n", "row 2.*no point"),
        (COMMON + "[inputs]\nx = 1", TABLE, "no input takes anything"),
        (COMMON + OWN + '[[correlations]]\nbetween = ["x", "s"]\nr = 0.5', TABLE, "only one is new"),
        ('[outputs.E]\nunit = { column = "s" }\n' + COMMON + OWN, TABLE, "one for all points"),
        ('lable = "s"\n' + COMMON + OWN, TABLE, "points: unknown key 'lable'"),
        ('[outputs.E]\ntolerance = "1 kg"\n' + IN_A_ROW + STANDARD, TABLE, "point '1': output 'E': tolerance"),
    ],
)
def test_a_fault_names_its_point(text, table, message, points):
    with pytest.raises(gs.GumsymError, match=message):
        points(HEAD + text, table)


def test_a_column_needs_points(study):
    with pytest.raises(gs.FormatError, match=r"input 'x': value names a column.*\[points\]"):
        study('model = "y = x"\n' + OWN)


def test_notices_are_gathered(points):
    table = "s,r1,r2,r3\n" + "".join(f"{n},{n},{n},{n}\n" for n in range(5, 105, 5))
    with pytest.warns(gs.GumsymWarning, match="At every point.*identical") as caught:
        found = points(HEAD + IN_A_ROW + EXACT, table)
    assert (len(caught), len(found.notices), codes(found)) == (1, 1, {"identical-readings"})


def test_monte_carlo_at_each_point(points, quiet):
    text = 'model = "y = Abs(x)"\n[points]\nfile = "p.csv"\n[outputs.y]\nupper = 8\n' + OWN
    found = points(text, "name,x\nkink,0\nfar,400\n", trials=20_000, rng=1)
    assert [type(result) for result in found.results.values()] == [gs.Simulation, gs.Budget]
    assert found.verdicts["kink"].probability == near(0.9545, 0.01)
    assert lines_of(found)[0].U == near(2 * (stats.halfnorm.ppf(0.975) - stats.halfnorm.ppf(0.025)), 0.03)
    assert "At 'kink', U is half the width" in found.coverage_sentence()


def test_an_archive_needs_the_table_no_more(study, write, tmp_path, quiet):
    table = write(TABLE, "p.csv")
    certificate = '[certificate]\nidentifier = "7"\ndate = 2026-11-03\nlaboratory = { name = "Lab", city = "Kyiv" }\n'
    outputs = '[outputs.E]\ntolerance = [-1, { column = "u_s" }]\nu_unit = "ppm"\n'
    read = study(HEAD + certificate + outputs + IN_A_ROW + STANDARD + "shared = true")
    found = read.evaluate()
    gs.save(read, tmp_path / "study.json")
    gs.save(found, tmp_path / "result.json")
    table.unlink()
    again = gs.load(tmp_path / "study.json").evaluate()
    assert (again.table(), again.certificate, correlation(again)) == (
        found.table(),
        read.certificate,
        correlation(found),
    )
    later = study('model = "y = e"\n[inputs.e]\nkind = "load"\nfile = "result.json"\ntake = "2"')
    assert later.inputs["e"].u == found.budgets["2"].u
