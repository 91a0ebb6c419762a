"""What a heading or a last row says is not passed over on the way from a file to a result."""

import warnings

import pytest

import gumsym as gs
from gumsym.exchange.studies.sweeping import sweep_table
from tests.support import codes, near


@pytest.fixture
def table(tmp_path):
    def read(text, **options):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return gs.read_table(tmp_path / "t.csv", **options)

    return read


@pytest.fixture
def study(tmp_path):
    def read(text, rows):
        (tmp_path / "t.csv").write_text(rows, encoding="utf-8")
        (tmp_path / "s.toml").write_text(text, encoding="utf-8")
        return gs.read_study(tmp_path / "s.toml")

    return read


def quietly(function, *arguments, **options):
    with warnings.catch_warnings(action="ignore"):
        return function(*arguments, **options)


@pytest.mark.parametrize(
    "text",
    [
        "Medida;Masa (g)\nA;100,02\nB;100,03\nC;100,01\nMedia;100,02\nDesv. típica;0,01\n",
        "Masa [g]\n100,02\n100,03\n100,00\n\n100,017\n",
        "a,b\n1.2,5.5\n1.4,5.1\n1.1,5.2\n1.233,5.267\n",
        "Вимір;Маса, г\nперший;100,02\nдругий;100,03\nтретій;100,01\nСереднє значення;100,02\n",
    ],
)
def test_statistics_are_no_readings_whatever_their_label(table, text):
    with pytest.raises(gs.FormatError, match="seems no reading"):
        table(text)
    assert len(table(text, last_row=4).rows) == 3


@pytest.mark.parametrize(
    "values",
    [[1.2, 1.4, 1.0, 1.2], [0, 1, 2, 3, 4, 5, 2.5], [0.1, -0.1, 0.0, 0.0, 0.1], [5, 5, 5, 5, 0], [9, 11, 10, 10]],
)
def test_a_reading_may_equal_the_mean(table, values):
    assert list(table("x\n" + "\n".join(map(str, values)))["x"]) == values


@pytest.mark.parametrize(
    ("heading", "unit", "doubts"),
    [
        ("101 (C)", "°C", set()),
        ("1st run [mm]", "mm", set()),
        ("101", None, {"table-reading"}),
        ("23", None, {"table-reading"}),
    ],
)
def test_one_column_under_a_heading_that_starts_with_a_number(table, heading, unit, doubts):
    column = table(f"{heading}\n23.0012\n22.9990\n23.0015\n").readings()
    assert (list(column), column.unit, codes(column)) == ([23.0012, 22.999, 23.0015], unit, doubts)


def test_a_round_first_reading_stays_one_where_zeros_are_dropped(table):
    assert list(table("23\n23.0012\n22.999\n23.0015\n").readings()) == [23, 23.0012, 22.999, 23.0015]


def test_the_mark_at_the_end_of_an_analysers_table(table):
    assert list(table("BEGIN CH1_DATA\nFreq(Hz),S11(DB)\n1e9,-13.2\n2e9,-12.7\nEND\n")["Freq"]) == [1e9, 2e9]


def test_an_imaginary_part_is_not_cut_off_at_a_blank(table):
    with pytest.raises(gs.FormatError, match="row 2 has . cells"):
        table("f G\n1 0.2 - 0.1i\n2 0.3 + 0.1i\n")


@pytest.mark.parametrize(
    "rows", ["G\n0.2-0.1j\n0.3-0.3j\n0.1-0.2j\n", "G;H\n0,2-0,1i;1+2i\n0,3-0,3i;1+3i\n0,1-0,2i;2+2i\n"]
)
def test_a_table_of_complex_cells_alone(study, tmp_path, rows):
    column = ', column = "G"' * ("H" in rows)
    read = study(f'model = "y = 2*G"\ninputs.G = {{kind = "readings", file = "t.csv"{column}}}', rows)
    assert read.inputs["G"].value == near(0.2 - 0.2j)
    swept = quietly(sweep_table, read, gs.read_table(tmp_path / "t.csv"))
    assert swept.value.tolist() == near([0.4 - 0.2j, 0.6 - 0.6j, 0.2 - 0.4j])


USES = {
    "fit": lambda t, u: gs.fit("y = a + b*x", t, u={"y": u}),
    "line": lambda t, u: gs.line_fit(t["x"], t["y"], u_y=u),
    "summaries": lambda t, u: gs.anova_from_summaries(t["y"], u, 5),
    "interpolation": lambda t, u: gs.interpolation(t["x"], t["y"], u_y=u),
}
STANDARD = {
    "u [mV]": set(),
    "u (k=1)": set(),
    "u_mV": set(),
    "u_uV": {"unit-label"},
    "u_ppm": {"unit-label"},
    "u%": {"unit-label"},
    "U95 [mV]": {"table-reading"},
    "U (mV; k = 2)": {"table-reading"},
    "Expanded uncertainty": {"table-reading"},
}


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("heading", STANDARD)
def test_the_heading_of_standard_uncertainties(table, use, heading):
    points = table(f"x,y [mV],{heading}\n1,2.0,0.1\n2,4.1,0.1\n3,5.9,0.1\n4,8.0,0.1\n")
    assert codes(quietly(USES[use], points, points["#3"])) == STANDARD[heading]


@pytest.mark.parametrize(("k", "doubts"), [(2, set()), (3, {"table-reading"})])
def test_the_factor_of_a_table_of_corrections(table, k, doubts):
    points = table("x,y [V],U (mV; k=2)\n0,1.0,6\n10,2.0,6\n")
    found = quietly(gs.interpolation, points["x"], points["y"], U_y=points["U"], k=k)
    assert (found.y[0].u, codes(found)) == (near(0.006 / k), doubts)


@pytest.mark.parametrize(
    ("headings", "keys", "doubts"),
    [
        ("x_V,U (k=2)", 'kind = "certificate", k = 2, U', set()),
        ("x_V,U (k=3)", 'kind = "certificate", k = 2.0, U', {"table-reading"}),
        ("x_V,U (k=2)", 'kind = "normal", u', {"table-reading"}),
        ("x_V,U_uV", 'kind = "certificate", k = 2, U', {"unit-label"}),
        ("x [mV],u", 'kind = "normal", u', {"unit-label"}),
        ("x [V],u", 'kind = "normal", u', set()),
        ("x_mV,u", 'kind = "normal", u', {"unit-label"}),
    ],
)
def test_the_headings_of_a_table_of_points(study, headings, keys, doubts):
    entry = f'{{{keys} = {{column = "#2"}}, value = {{column = "#1"}}, unit = "V"}}'
    text = f'model = "y = 2*x"\npoints.file = "t.csv"\ninputs.x = {entry}'
    assert codes(quietly(lambda: study(text, f"{headings}\n1.5,0.1\n2.5,0.1\n").evaluate())) == doubts


@pytest.mark.parametrize(
    ("name", "is_doubted"),
    [("temp", True), ("Tmep", True), ("t", True), ("wet_mass", True), ("a", False), ("Temp0", False), ("zero", False)],
)
def test_a_parameter_that_is_spelt_like_an_unused_column(name, is_doubted):
    unused = dict.fromkeys(["Temp", "T", "A", "Wet mass"], (20, 21, 20, 22))
    found = quietly(gs.fit, f"y = b*x + {name}", {"x": [1, 2, 3, 4], "y": [2.0, 4.1, 5.9, 8.0], **unused})
    assert ("unused-input" in codes(found)) == is_doubted


@pytest.mark.parametrize("options", [{}, {"header": 2}])
@pytest.mark.parametrize(
    ("upper", "lower", "names"),
    [
        ("Set, V;Readings, mV;;;U, µV", ";1;2;3;", ["Set", "1", "2", "3", "U"]),
        ("Set, V;Readings, mV;;;U, µV", ";x1;x2;x3;", ["Set", "x1", "x2", "x3", "U"]),
        ("Set;Readings [mV];;;U", "V;a;b;c;µV", ["Set", "a", "b", "c", "U"]),
    ],
)
def test_a_header_with_merged_cells(table, upper, lower, names, options):
    rows = "1;1000,1;1000,2;1000,3;5\n2;2000,1;2000,2;2000,4;6\n5;5000,1;5000,3;5000,2;8\n"
    found = table(f"Protocol 7\n{upper}\n{lower}\n{rows}", **options)
    assert [(name, found[name].unit) for name in found] == list(zip(names, ["V", "mV", "mV", "mV", "µV"]))
    assert list(found["#2"]) == [1000.1, 2000.1, 5000.1]


def test_a_setting_above_the_header_spans_nothing(table):
    found = table("Function,Voltage (V)\nn,x,t\n1,1.5,20.1\n2,1.6,20.2\n")
    assert [found[name].unit for name in found] == [None, None, None]


JUDGED = """model = "E = x - s"
points.file = "t.csv"
outputs.E.tolerance = {column = "#3"}
inputs.x = {kind = "normal", value = {column = "x"}, u = 1e-5}
inputs.s = {column = "s"}
"""


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("tol [mV]", "±0,5"),
        ("tol [mV]", "5 digits of 0,1"),
        ("tol [mV]", "+/-5E-1"),
        ("tol [mV]", "±(0,1 + 0,02 %)"),
        ("tol [mV]", "±(0,01 % of 4 V + 0,1)"),
        ("tol [mV]", "0,02 % + 0,1"),
        ("tol", "0,010 % + 0,3 mV"),
        ("tol [%]", "± 0.025"),
        ("tol_V", "0,0005"),
    ],
)
def test_a_tolerance_that_is_written_out_has_the_unit_of_its_column(study, heading, cell):
    found = study(JUDGED, f"s [V];x [V];{heading}\n2;2,0006;{cell}\n2;2,0004;{cell}\n").evaluate()
    assert [judged.verdict for judged in found.verdicts.values()] == ["fail", "pass"]


@pytest.mark.parametrize("cell", ["0.5", "±0.5"])
def test_no_verdict_rests_on_a_unit_that_only_a_name_has(study, cell):
    with pytest.raises(gs.FormatError, match="'tol_mV' seems to end in a unit"):
        study(JUDGED, f"s [V],x [V],tol_mV\n2,2.0006,{cell}\n3,3.0004,{cell}\n")


def test_the_reference_value_of_a_comparison_is_no_laboratory(study):
    with pytest.raises(gs.FormatError, match="row 4: 'KCRV' seems no laboratory"):
        study(
            'model = "y = x"\ninputs.x = {kind = "consensus", file = "t.csv"}',
            "lab,x,u\nA,1.1,.2\nB,1.3,.2\nKCRV,1.2,.14\n",
        )


@pytest.mark.parametrize(
    "header",
    [
        "Set, V;x, mV;y, mV;z, mV\n1;2;3;4",
        "Set (V);x (mV);y (mV);z (mV)\nТочка;Перший;Другий;Третій",
        "Set, V;Readings, mV;;\n;0°;120°;240°",
        "Set, V;Up, mV;;Down, mV\n;1;2;",
    ],
)
def test_a_second_row_of_a_header_is_no_reading_and_hides_no_unit(table, header):
    found = table(f"{header}\n1;1000,1;1000,2;1000,3\n5;5000,1;5000,3;5000,2\n8;8000,1;8000,3;8000,2\n")
    assert (list(found["#2"]), found["#1"].unit, found["#3"].unit) == ([1000.1, 5000.1, 8000.1], "V", "mV")


def test_one_two_three_may_be_readings(table):
    assert list(table("x,y,z\n1,2,3\n2,4.1,6.2\n3,5.9,9.1\n")["y"]) == [2, 4.1, 5.9]
    with pytest.raises(gs.FormatError, match="row 2 may hold the numbers of the columns"):
        table("s,x,y,z\n1,2,3,4\n2,2000.5,2000.7,0.5\n3,3000.1,3000.3,0.5\n")
    doubtful = "x,y,z\n1,2,3\n1.5,3.1,4.4\n3,5.9,9.1\n"
    with pytest.raises(gs.FormatError, match="row 2 may hold the numbers of the columns"):
        table(doubtful)
    assert [len(table(doubtful, first_row=row).rows) for row in (2, 3)] == [3, 2]


@pytest.mark.parametrize("above", ["", "No,1,2,3\n"])
def test_readings_that_run_across_keep_their_unit(table, above):
    series = table(f"{above}U (mV),1.51,1.53,1.52\n").grid()
    assert (list(series), series.unit) == ([1.51, 1.53, 1.52], "mV")


@pytest.mark.parametrize(
    ("text", "cause"),
    [('Range,Set,x\n10 V,1,1.01\n",2,2.01\n",5,5.02\n', "swallows"), ("x\n1 1/2\n1 3/8\n1 1/4\n", "row 2 has 2 cells")],
)
def test_ditto_marks_and_fractions_lose_nothing_in_silence(table, text, cause):
    with pytest.raises(gs.FormatError, match=cause):
        table(text)


@pytest.mark.parametrize("use", [gs.line_fit, gs.interpolation])
@pytest.mark.parametrize(("unit", "doubts"), [("mK", {"unit-label"}), ("K", set()), ("Δ°C", set())])
def test_bare_uncertainties_beside_values_that_are_converted(table, use, unit, doubts):
    points = table(f"x,y [{unit}],u\n1,2.0,0.1\n2,4.1,0.1\n3,5.9,0.1\n")
    assert codes(quietly(use, points["x"], points["y"], u_y=points["u"], y_unit="K")) == doubts


@pytest.mark.parametrize(("cell", "is_code"), [("-9999", True), ("9.9E+37", True), ("22.5", False)])
def test_a_sweep_over_a_loggers_code(study, tmp_path, cell, is_code):
    read = study('model = "y = 2*x"\ninputs.x = {kind = "normal", value = 1, u = 0.1}', f"x\n20.1\n{cell}\n20.4\nn/a\n")
    assert ("missing-value" in codes(quietly(sweep_table, read, gs.read_table(tmp_path / "t.csv")))) == is_code


@pytest.mark.parametrize(
    ("heading", "cause"),
    [("tol %", "end in a unit"), ("tol [%] of FS", "of the range"), ("Приведенная [%]", "of the range")],
)
def test_a_percentage_is_neither_an_amount_nor_of_the_reading_against_its_heading(study, heading, cause):
    with pytest.raises(gs.FormatError, match=cause):
        study(JUDGED, f"s [V],x [V],{heading}\n2,2.0006,0.01\n3,3.0004,0.01\n")


@pytest.mark.parametrize(("heading", "doubts"), [("step_mV", {"unit-label"}), ("step_V", set()), ("step [mV]", set())])
def test_the_name_of_an_effects_column_is_held_against_the_unit_of_its_input(study, heading, doubts):
    entry = '{kind = "normal", value = {column = "x"}, u = 1, plus = [{kind = "resolution", step = {column = "#2"}}]}'
    text = f'model = "y = 2*x"\npoints.file = "t.csv"\ninputs.x = {entry}'
    assert codes(quietly(lambda: study(text, f"x [V],{heading}\n1.5,0.1\n2.5,0.1\n").evaluate())) == doubts


def test_numbers_under_a_merged_heading_beside_a_column_of_words(table):
    series = table("Run;Mass [mg];;\n;1;2;3\nA;1,1;1,5;1,3\nB;1,2;1,6;1,2\n").grid()
    assert (list(series), series.unit) == ([1.1, 1.5, 1.3, 1.2, 1.6, 1.2], "mg")


COMPLEX = 'model = "y = 2*Z"\n[inputs.Z]\nkind = "readings"\nfile = "t.csv"\n'
GROUPED = 'n,Z\n1,"1,200-300j"\n2,"1,202-302j"\n3,"1,201-298j"\n'


@pytest.mark.parametrize(
    ("rows", "option", "mean"),
    [
        ("n,Z\n1,1+2j\n2,999\n3,2+4j\n4,3+3j\n", 'column = "Z"\nmissing = 999', 2 + 3j),
        ("1+2j\n2+4j\n3+3j\n", "", 2 + 3j),
        (GROUPED, 'decimal = "."', 1201 - 300j),
        (GROUPED, 'decimal = ","', 1.201 - 300j),
        ("Z\n0,2-0,1j\n0,3-0,3j\n0,1-0,2j\n", 'delimiter = ""', 0.2 - 0.2j),
    ],
)
def test_complex_cells_take_the_options_of_a_table(study, rows, option, mean):
    assert study(COMPLEX + option, rows).inputs["Z"].value == near(mean)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (GROUPED, "thousands separator"),
        ("n,Z\n1,1+2j\n2,2+4j\n3,3+3j\nMean,2+3j\n", "starts with 'Mean'"),
        ("Z\n0,2-0,1j\n0,3-0,3j\n0,1-0,2j\n", "delimiter"),
    ],
)
def test_complex_cells_that_are_in_doubt(study, rows, cause):
    with pytest.raises(gs.FormatError, match=cause):
        study(COMPLEX, rows)
