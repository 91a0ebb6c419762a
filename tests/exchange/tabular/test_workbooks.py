import decimal
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter

import gumsym as gs
from tests.support import near

SAVED = Path(__file__).parent / "workbooks"
in_each_format = pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])


def written(cells, number_format=None, finish=lambda book, sheet: None):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, cells, book.add_format({"num_format": number_format or "General"}))
        finish(book, sheet)
    return content.getvalue()


def edited(content, old, new):
    changed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(changed, "w") as target:
        assert any(old in source.read(name) for name in source.namelist())
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return changed.getvalue()


@in_each_format
@pytest.mark.parametrize(
    ("sheet", "values", "unit"),
    [
        ("plain", [2.013, 2.011, 2.016], "g"),
        ("percent", [45.1, 45.2], "%"),
        ("unit", [5.1, 5.2], "mV"),
        ("thousands", [5.1, 5.2], "kV"),
        ("angle", [25.5, 12], None),
        ("filled down", [1.5, 2.5, 3.5, 4.5], None),
        ("from elsewhere", [1.1, 2.013, 3], None),
    ],
)
def test_a_sheet_is_read_as_it_is_shown(kind, sheet, values, unit):
    column = gs.read_table(SAVED / f"cases.{kind}", sheet=sheet)["#1"]
    assert (list(column), column.unit) == (values, unit)


@in_each_format
@pytest.mark.parametrize(("sheet", "cause"), [("mean", "own column"), ("half sum", "own column"), ("error", "#")])
def test_a_last_cell_that_is_no_reading(kind, sheet, cause):
    path = SAVED / f"cases.{kind}"
    with pytest.raises(gs.FormatError, match=f"row 4, column 'x'.*{cause}.*last_row"):
        gs.read_table(path, sheet=sheet)["x"]
    assert len(gs.read_table(path, sheet=sheet, last_row=3)["x"]) == 2


@in_each_format
def test_several_sheets_and_damaged_files(kind, write):
    path = SAVED / f"cases.{kind}"
    with pytest.raises(gs.FormatError, match="'plain' and 'percent'.*sheet="):
        gs.read_table(path)
    with pytest.raises(gs.FormatError, match="did you mean 'plain'"):
        gs.read_table(path, sheet="plan")
    with pytest.raises(gs.FormatError, match="not a readable"):
        gs.read_table(write(path.read_bytes()[:3000]))


@pytest.mark.parametrize(
    ("number_format", "values", "unit"),
    [
        ("0.0_%", [0.5, 1500], None),
        ('0.0"%"', [0.5, 1500], "%"),
        (r"0.0\%", [0.5, 1500], "%"),
        ("0.0%;[Red]-0.0%", [50, 150000], "%"),
        (r"0.0\ \m\V", [0.5, 1500], "mV"),
        ('General" Volts"', [0.5, 1500], "V"),
        ('0.00E+00 "Pa"', [0.5, 1500], "Pa"),
        ("#,##0.00 [$kg-407]", [0.5, 1500], "kg"),
        ("#,##0.00 [$€-407]", [0.5, 1500], None),
        ('0.0 "HRC"', [0.5, 1500], "HRC"),
        ("#,##0,", [0.5, 1500], None),
        ('_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_)', [0.5, 1500], None),
    ],
)
def test_number_formats(number_format, values, unit, write):
    column = gs.read_table(write(written(["x", 0.5, 1500], number_format)))["x"]
    assert (list(column), column.unit) == (values, unit)


def test_a_formats_unit_is_converted_and_checked(write):
    shown = gs.read_table(write(written(["U", 5.1, 5.3], '0.00 "mV"')))["U"]
    assert gs.readings(shown, unit="V").value == near(0.0052)
    with pytest.raises(gs.FormatError, match="'V' and 'mV'"):
        gs.read_table(write(written(["U [V]", 5.1, 5.3], '0.00 "mV"')))["U"]
    with pytest.raises(gs.FormatError, match="'V' and 'kV'"):
        gs.read_table(write(written(["U", 5, 1500], '[>=1000]0.0,"kV";0.0"V"')))["U"]


@pytest.mark.parametrize(("stored", "number_format"), [(1543036, '0"°"00"′"00"″"'), (154.3036, '0."°"00"′"00"″"')])
def test_a_format_that_shows_digits_as_an_angle(stored, number_format, write):
    assert list(gs.read_table(write(written(["a", stored], number_format)))["a"]) == [154.51]


def test_the_hosts_decimal_context_rounds_nothing(write):
    with decimal.localcontext(prec=3) as context:
        context.traps[decimal.FloatOperation] = context.traps[decimal.Inexact] = True
        percent = gs.read_table(write(written(["w", 0.451234, 0.451236], "0.0000%")))["w"]
        packed = gs.read_table(write("a (DDD.MMSS)\n154.3036\n154.3112"))["a"]
        assert (list(percent), list(packed)) == ([45.1234, 45.1236], [154.51, 154.52])
        assert gs.readings(percent).u == near(1e-4)


def test_formulas_that_were_never_calculated(write):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for cell in ("x", 5.1, 5.2, "=B1"):
        book.active.append([cell])
    book.save(content)
    shared = edited(content.getvalue(), b"<f>B1</f>", b'<f t="shared" si="0"/>')
    for workbook in (content.getvalue(), shared, written(["x", 5.1, 5.2, "=5+0.1"])):
        with pytest.raises(gs.FormatError, match="row 4, column 'x'.*never calculated"):
            gs.read_table(write(workbook))["x"]


def test_formulas_that_give_zero_or_empty_text(write):
    zero = edited(written(["x", 5.1, "=1-1", 5.2]), b' fullCalcOnLoad="1"', b"")
    assert list(gs.read_table(write(zero))["x"]) == [5.1, 0, 5.2]
    blank = edited(written(["x", 5.1, 5.2, "=B1"]), b"><f>B1</f><v>0</v>", b' t="str"><f>B1</f><v></v>')
    assert list(gs.read_table(write(blank))["x"]) == [5.1, 5.2]


@pytest.mark.parametrize(
    "formula", ["=SUBTOTAL(101,[x])", "=AVERAGE(runs)", "=STDEV.S($A$2:$A$3)", "=SUM(A:B)", "=Sheet1!A2*2", "=A3"]
)
def test_any_formula_over_its_own_column(formula, write):
    content = written(["x", 1.1, 1.3], finish=lambda _, sheet: sheet.write_formula(3, 0, formula, None, 1.2))
    with pytest.raises(gs.FormatError, match="row 4.*own column"):
        gs.read_table(write(content))["x"]


@pytest.mark.parametrize("formula", ["=AVERAGE(B4:D4)", "=LOG10(B4)", "=Other!A2", '=IF(B4="A1",1,2)', "=SUM(B4,C4)"])
def test_formulas_over_other_columns_are_readings(formula, write):
    content = written(["x", 1.1, 1.3], finish=lambda _, sheet: sheet.write_formula(3, 0, formula, None, 1.2))
    assert list(gs.read_table(write(content))["x"]) == [1.1, 1.3, 1.2]


def test_a_sheet_with_only_a_header_says_what_it_has(write):
    with pytest.raises(gs.FormatError, match="no numbers.*row 1.*Mass"):
        gs.read_table(write(written(["Mass [g]"])))


def test_an_ods_sheet_that_repeats_a_cell_past_the_limit(write):
    content = (SAVED / "cases.ods").read_bytes()
    content = edited(content, b'-row table:style-name="ro1">', b'-row table:number-rows-repeated="2000000">')
    with pytest.raises(gs.FormatError, match="more than 1,048,576 rows"):
        gs.read_table(write(content), sheet="plain")


def test_a_format_with_no_digits_leaves_the_number(write):
    assert list(gs.read_table(write(written(["x", 5.1, 5.3], '"secret"')))["x"]) == [5.1, 5.3]


def test_a_duration_is_read_in_sixtieths(write):
    content = written(["t", (25 + 30 / 60) / 24, (26 + 36 / 3600) / 24], "[h]:mm:ss")
    assert list(gs.read_table(write(content))["t"]) == near([25.5, 26.01])


def test_a_formula_over_its_own_column_may_give_a_heading(write):
    formula = '=IF(COUNT(A2:A3)>0,"x","")'
    content = written(["", 1.1, 1.3], finish=lambda _, sheet: sheet.write_formula(0, 0, formula, None, "x"))
    assert list(gs.read_table(write(content))["x"]) == [1.1, 1.3]


def test_an_ods_file_that_defines_entities(write):
    content = edited((SAVED / "cases.ods").read_bytes(), b"?>", b'?><!DOCTYPE a [<!ENTITY b "c">]>')
    with pytest.raises(gs.FormatError, match="defines XML entities"):
        gs.read_table(write(content), sheet="plain")


def test_an_ods_formula_that_was_never_calculated(write):
    cells = ["<text:p>x</text:p>", "<text:p>5.1</text:p>", "<text:p>5.2</text:p>"]
    rows = [f'<table:table-cell office:value-type="string">{cell}</table:table-cell>' for cell in cells]
    rows.append('<table:table-cell table:formula="of:=[.B1]"/>')
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    added = f'<table:table table:name="new">{table}</table:table></office:spreadsheet>'
    content = edited((SAVED / "cases.ods").read_bytes(), b"</office:spreadsheet>", added.encode())
    with pytest.raises(gs.FormatError, match="row 4, column 'x'.*never calculated"):
        gs.read_table(write(content), sheet="new")["x"]
