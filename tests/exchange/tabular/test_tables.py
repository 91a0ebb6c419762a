import io
import zipfile

import openpyxl
import pytest
import xlsxwriter

import gumsym as gs
from tests.support import codes, near

CLEAN = 'Set,V [mV],"Mass, g"\n1,5.007,1219.66\n2,4.99,1219.6\n3,-5.005,1219.64\n'
SEMICOLONS = "Set;V [mV];Mass, g\n1;5,007;1219,66\n2;4,99;1219,6\n3;-5,005;1219,64\n"
VOLTS, GRAMS = [5.007, 4.99, -5.005], [1219.66, 1219.6, 1219.64]
FORMS = {
    "clean": CLEAN,
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-le"),
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "mac lines": CLEAN.replace("\n", "\r"),
    "semicolons": SEMICOLONS,
    "tabs": SEMICOLONS.replace(";", "\t"),
    "spaces": SEMICOLONS.replace(";", " "),
    "aligned": SEMICOLONS.replace(";", "    "),
    "grouped by commas": CLEAN.replace(",1219.66", ',"1,219.66"'),
    "grouped by points": SEMICOLONS.replace("1219", "1.219"),
    "grouped by spaces": SEMICOLONS.replace("1219", "1\u00a0219"),
    "minus": CLEAN.replace("-", "−"),
    "titles": "Run 5, bench 2\n2024-03-12\n\n" + CLEAN,
    "details": "Operator,AB\nSerial,1234\nRoom,23.1\n\n" + CLEAN,
    "empty rows": CLEAN.replace("\n2", "\n\n,,\n2") + ",,\n\n",
    "trailing separators": SEMICOLONS.replace("\n", ";\n"),
    "sep line": "sep=;\n" + SEMICOLONS,
    "case and spaces": CLEAN.replace("V [", " v  [").replace("Mass", "MASS"),
    "units row": CLEAN.replace('V [mV],"Mass, g"', "V,Mass\n,mV,g"),
    "slashes": CLEAN.replace("V [mV]", "V/mV").replace('"Mass, g"', "Mass / g"),
    "pipes": SEMICOLONS.replace(";", " | ").replace("g\n", "g\n--- | --- | ---\n"),
    "sign apart": SEMICOLONS.replace(";", "  ").replace("-", "-   "),
    "commented header": "# " + SEMICOLONS.replace(";", " "),
    "units beside": "V,unit,Mass,unit\n5.007,mV,1219.66,g\n4.99,mV,1219.6,g\n-5.005,mV,1219.64,g\n",
    "units in cells": "Set,V,Mass\n1,5.007 mV,1219.66 g\n2,4.99 mV,1219.6 g\n3,-5.005 mV,1219.64 g\n",
    "words around the unit": CLEAN.replace("V [mV]", "V in mV").replace('"Mass, g"', "Mass [g] (net)"),
    "blanks after commas": 'V [mV], "Mass, g"\n5.007, 1219.66\n4.990, 1219.6\n-5.005, 1219.64\n',
    "aligned with dates": "Time  V [mV]  Mass, g\n"
    + "".join(f"2024-03-01 09:0{i}  {v}  {g}\n" for i, (v, g) in enumerate(zip(VOLTS, GRAMS))),
    "units before": "No,Unit,V,Mass [g]\n1,mV,5.007,1219.66\n2,mV,4.99,1219.6\n3,mV,-5.005,1219.64\n",
    "details with colons": "Operator:,AB,x\nSerial:,12,34\n"
    + CLEAN.replace("\n1", "\nA").replace("\n2", "\nB").replace("\n3", "\nC"),
    "round brackets": CLEAN.replace("[mV]", "(mV)"),
    "labels": CLEAN.replace("\n1", "\nfirst").replace("\n2", "\nnext").replace("\n3", "\nlast"),
}


def workbook(*sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(content)
    return content.getvalue()


ROWS = [["V [mV]", "Mass, g"], *zip(VOLTS, GRAMS)]
FORMS |= {
    "xlsx": workbook(ROWS),
    "xlsx with notes": workbook([["notes"]], [["A title"], [], *([None, *row] for row in ROWS)]),
    "xlsx with text": workbook([[str(cell).replace(".", ",") for cell in row] for row in ROWS]),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_saved_form_gives_the_clean_result(form, write):
    table = gs.read_table(write(FORMS[form]))
    assert (list(table["V"]), table["V"].unit, list(table["Mass"]), table["Mass"].unit) == (VOLTS, "mV", GRAMS, "g")


@pytest.mark.parametrize(
    ("header", "encoding", "name", "unit"),
    [
        ("Масса, г", "cp1251", "масса", "г"),
        ("U, В", "cp1251", "U", "В"),
        ("Länge (µm)", "cp1252", "länge", "µm"),
        ("t (°C)", "cp1252", "t", "°C"),
        ("Ø [mm]", "cp1252", "Ø", "mm"),
        ("Länge à [Å]", "cp1252", "Länge à", "Å"),
    ],
)
def test_code_pages_and_units(header, encoding, name, unit, write):
    mean = gs.readings(gs.read_table(write(f"{header}\r\n29,75\r\n29,85\r\n".encode(encoding)))[name])
    assert (mean.value, mean.unit) == (near(29.8), unit)


@pytest.mark.parametrize(
    "text",
    [
        "1.5\n2.5\n2\n1.75",
        "1,5\n2,5\n2\n1,75",
        "1.5 2.5\n2 1.75",
        "Readings\n1,5 2,5\n2 1,75",
        "1.5,2.5,2,1.75",
        ",0\n0,1.5\n1,2.5\n2,2\n3,1.75",
        "Room,23.1\n\n1,1.5\n2,2.5\n3,2\n4,1.75",
        "Calibration\n2024-03-12\nV\n1.5\n2.5\n2\n1.75D+00",
        "1.5;2.5;2\n1.75",
        "n,x\n1,1.5\n2,2.5\n3,2\n4,1.75",
    ],
)
def test_plain_columns_and_grids(text, write):
    assert list(gs.read_table(write(text)).readings()) == [1.5, 2.5, 2, 1.75]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x\n1,234\n1,236\n", "row 2, column 'x'.*decimal="),
        ('n,x\n1,"1,234"\n2,"1,236"', "row 2, column 'x'.*decimal="),
        ("n;x\n1;4.99\n2;5,007\n3;5.01", "row 3.*decimal="),
        ("n;x\n1;4.99\n2;5,07\n3;5.01", "row 3.*decimal comma"),
        ("x\n1.5\nn/a\n2.5", "row 3, column 'x'.*not a number"),
        ("x\n#DIV/0!\n1.5\n2.5", "row 2.*not a number"),
        ("x\n1.5\nbroken\n2.5\n3", "row 3"),
        ("n,x\n1,1.5\n2,\n3,2.5", "row 3, column 'x'.*skip_empty"),
        ("n,x\n1,1.5\n2,2,5\n3,2.5", "row 3.*shifted"),
        ("n x z\n1 2 3\n4 5\n7 8 9", "row 3.*shifted"),
        ("n,x\n1,1.5\n2,2.5\nMean,2", "last_row=3"),
        ("x,x\n1,2\n3,4", "name them apart"),
        ("a,xx\n1,2\n3,4", "did you mean 'xx'"),
        ("1,20\n2,21\n3,25", "delimiter="),
        ("", "empty"),
        ("id,x,t0\nA,1.1,20\nB,1.2,20\n\nid,x,t1\nA,5.1,21\nB,5.2,21\nC,5.3,21", "row 5 seems a header"),
        ("X [MV]\n1.1\n1.2", "milli or mega"),
        ("x\nError\n1.1\n1.2\n1.3", "row 2"),
        ("x\nunstable\n1.1\n1.2\n1.3", "row 2"),
        ("n,x\n1,1.1\n2,1.2\n3,1.3\n\n,1.2\n,0.1", "row 6 has no running number"),
        ("id,x\nS1,1.1\nS2,1.2\nS3,1.3\nMean x,1.2", "last_row=4"),
        ("id,x\nS1,1.1\nS2,1.2\nS3,1.3\ns,0.1", "last_row=4"),
        ("x,note\n1.1,\n1.2,\n1.3,\n1.2,Mean", "last_row=4"),
        ("x,,,\n1.1,,Mean,1.2\n1.2,,SD,0.08\n1.3,,,\n1.2,,,", "row 2"),
        ("n,x,UoM\n1,1.1,VDC\n2,990,mVDC", "one unit"),
        ("Run no. x\n1 234.5\n2 235.5\n3 236.5", "delimiter="),
        (workbook([["x"], [1.1], [1.3], ["=AVERAGE(A2:A3)"]]), "row 4"),
        ("id,x\nA,1.1\nB,1.2\n\nid,x\nC,1.3\nD,1.4", "row 5"),
        ("x [mV]\nbroken\n1.2\n1.3", "row 2"),
        ("t;x\n12:00:00;1,1\n12:00:01;1,2\n12:00:02;1,3\ns =;0,1", "last_row=4"),
        ("n,x\n1,1.1\n#2,9.9\n3,1.2", "row 3"),
        ("x [g]\n10.001 g\n9998.0 mg", "one unit"),
        ("x\n101 103\n104 100", "delimiter="),
        ("x\n1.002\n998\n995", "decimal="),
        ("x, z\n1,20\n1,41", "delimiter="),
        (workbook([["x"], [1.1], ["=A2+1"], [1.2]]), "row 3.*formula"),
        ("x é é é\n1".encode() + b"\xff", "line 2"),
        ("a,x\n", "no numbers"),
        ('n,x\n"1,1.5\n2,2.5\n3,3.5', "quotation|no numbers"),
        (b"PK\x03\x04rubbish", "xlsx"),
    ],
)
def test_doubts_are_errors_that_say_where(text, message, write):
    with pytest.raises(gs.FormatError, match=f"file.csv.*({message})"):
        gs.read_table(write(text))["x"]


def test_options_settle_them(write):
    assert [gs.read_table(write("x\n1,234\n"), decimal=mark)["x"][0] for mark in ",."] == [1.234, 1234]
    assert list(gs.read_table(write("n,x\n1,1.5\n2,\n3,2.5\nMean,2"), skip_empty=True, last_row=4)["x"]) == [1.5, 2.5]
    assert list(gs.read_table(write("100 Hz,1 kHz\n1.5,2.5"), header=1)["1 kHz"]) == [2.5]
    with pytest.raises(gs.FormatError, match="sheet="):
        gs.read_table(write(workbook(ROWS, ROWS)))
    assert list(gs.read_table(write(workbook(ROWS, ROWS)), sheet="sheet1")["V"]) == VOLTS


def test_different_quantities_are_not_taken_for_a_grid(write):
    with pytest.raises(gs.FormatError, match="column="):
        gs.read_table(write("0.5 20.1\n1.5 20.3\n2.5 20.2")).readings()


def test_digits_and_sexagesimal_text_survive(write, quiet):
    assert gs.readings(gs.read_table(write("x\n10000000.000000001\n10000000.000000003"))["x"]).u == near(1e-9)
    assert gs.angles(gs.read_table(write("a\n12°30′15″\n12°30′45″"))["a"]).value == near(12 + 30.5 / 60)


def test_limits(write, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(2**27)
    bloated = io.BytesIO()
    with zipfile.ZipFile(bloated, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", b" " * 70_000_000)
    for path in (tmp_path / "huge.csv", write(bloated.getvalue(), "bloated.xlsx")):
        with pytest.raises(gs.FormatError, match="limit"):
            gs.read_table(path)


def test_units_are_not_lost(write):
    assert gs.readings(gs.read_table(write("U, мВ\n5001\n5003"))["U"], unit="V").value == near(5.002)
    for text in (
        "Output voltage\nmV\n1.5\n2.5",
        "Sample,Voltage\nNo.,mV\n1,1.5\n2,2.5",
        "Voltage [mV]\n1.5 2.5\n2 1.75",
    ):
        assert gs.read_table(write(text)).readings().unit == "mV"
    book = openpyxl.Workbook()
    book.active.append(["RH, %"])
    book.active.append([0.451])
    book.active["A2"].number_format = "0.0%"
    book.save(path := write("", "percent.xlsx"))
    assert list(gs.read_table(path)["RH"]) == [45.1]


def test_a_label_in_a_header_does_not_block_angles(write):
    assert gs.angles(gs.read_table(write("Bearing (true)\n359\n3")).readings()).value == near(1)


def test_a_calculated_mean_below_its_column(write):
    book = xlsxwriter.Workbook(path := write("", "mean.xlsx"))
    sheet = book.add_worksheet()
    sheet.write_column(0, 0, ["x", 1.1, 1.3])
    sheet.write_formula(3, 0, "=AVERAGE(A2:A3)", None, 1.2)
    book.close()
    with pytest.raises(gs.FormatError, match="row 4.*AVERAGE.*last_row"):
        gs.read_table(path)["x"]
    assert list(gs.read_table(path, last_row=3)["x"]) == [1.1, 1.3]


def test_a_running_number_does_not_stand_in_for_flawed_readings(write):
    with pytest.raises(gs.FormatError, match="row 2.*not a number"):
        gs.read_table(write("No,Mass\n1,10.1oz.\n2,10.2oz.\n3,10.3oz.")).readings()


@pytest.mark.parametrize("header", [None, 1])
def test_a_row_of_units_with_one_unknown(header, write):
    table = gs.read_table(write("Mass,Hardness\nmg,HRC\n1.5,60\n2.5,61"), header=header)
    assert (table["Mass"].unit, table["Hardness"].unit, list(table["Mass"])) == ("mg", "HRC", [1.5, 2.5])


def test_a_stated_unit_beside_the_headers(write, quiet):
    def mean(header, unit, **options):
        found = gs.readings(gs.read_table(write(f"{header}\n20.5\n21.5"), **options).readings(), unit=unit)
        return found.value, codes(found)

    assert mean("U (mV DC)", "V") == mean("I (mArms)", "A") == (near(0.021), set())
    assert mean("T (C)", "K") == (near(294.15), set())
    assert mean("x (10^-3 m)", "m") == (near(0.021), set())
    assert mean("x (thou.)", "m") == (21, {"unit-label"})
    assert mean("Reading (A)", "mm", header_units=False) == (21, set())


def test_no_function_pairs_readings_of_different_rows(write):
    table = gs.read_table(write("a,b\n1.1,2\n,3\n1.3,\n1.2,4\n1.1,2"), skip_empty=True)
    for use in (
        lambda: gs.simultaneous(table),
        lambda: gs.line_fit(table["a"], table["b"]),
        lambda: gs.sweep("y = a*b", {}, table),
        lambda: gs.angles(table["a"], counts=table["b"]),
    ):
        with pytest.raises(gs.FormatError, match="row 3 lacks"):
            use()


@pytest.mark.parametrize(
    "labels",
    [
        "Centre N E S W",
        "Cu Zn Fe S N",
        "Min a b c Max",
        "101 102 QC 103 A104",
        "Anna - - Bob -",
        "Anna Max Ben Eva Tim",
    ],
)
def test_labels_that_are_no_statistics(labels, write):
    rows = "".join(f"{label.strip('-')},{place}.5\n" for place, label in enumerate(labels.split()))
    assert list(gs.read_table(write(f"id,x\n{rows}"))["x"]) == [0.5, 1.5, 2.5, 3.5, 4.5]


def test_a_stated_last_row_overrules_a_label(write):
    path = write("load,x\nZero,0.5\nHalf,1.5\nMax,2.5")
    with pytest.raises(gs.FormatError, match="If it is a reading, give last_row=4"):
        gs.read_table(path)
    assert list(gs.read_table(path, last_row=4)["x"]) == [0.5, 1.5, 2.5]


@pytest.mark.parametrize(
    ("text", "name", "unit"),
    [
        ('No,"Length, mm"\n1,100\n2,101\n3,98', "Length", "mm"),
        ("Date,Mean temp\n2024-03-01 09:00,100\n2024-03-02 09:00,101\n2024-03-03 09:00,98", "Mean temp", None),
        ("Sample,Count\nSample 1,100\nSample 2,101\nSample 3,98", "Count", None),
        ("Sample    Mass  Note\nSample 1  100   ok\nSample 2  101   ok\nSample 3  98    ok", "Mass", None),
        ("Balance check\nm (mg)\n100\n101\n98", "m", "mg"),
        ("Balance check\nm/mg\n100\n101\n98", "m", "mg"),
        ("Wind speed\nm/s\n100\n101\n98", "Wind speed", "m/s"),
        ("Operator,Smith\nm,t\n100,20.1\n101,20.2\n98,20.1", "m", None),
        ("No,Rate\n-,mol/(L*s)\n1,100\n2,101\n3,98", "Rate", "mol/(L*s)"),
        ("No,Mass,Unit under test\n1,100,DMM1\n2,101,DMM2\n3,98,DMM3", "Mass", None),
        ("Mass [g],Unit\n100,gram\n101,gram\n98,gram", "Mass", "gram"),
        ("Protocol\nU,Unit,Note\n100,V,\n101,V,ok\n98,V,ok", "U", "V"),
        ("Operator: A. B. Smith\nSerial: 45\n\nTime U\n09:00:00 100\n09:01:00 101\n09:02:00 98", "U", None),
        ("Sample,Error\nA,100\nB,101\nC,98", "Error", None),
        ("Voltage\tNote\n100\tredo\n101\t\n98\t", "Voltage", None),
    ],
)
def test_whole_numbers_under_headers_that_could_mislead(text, name, unit, write):
    column = gs.read_table(write(text))[name]
    assert (list(column), column.unit) == ([100, 101, 98], unit)
