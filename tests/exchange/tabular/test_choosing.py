"""Which cells are the readings: by the options, and where none is given."""

from decimal import Decimal

import numpy as np
import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

import gumsym as gs
from gumsym.cli.app import gumsym
from gumsym.exchange.tabular.column import Column
from gumsym.exchange.tabular.numerals import NumeralForm, Numerals, form
from tests.support import near


@pytest.mark.parametrize(
    ("cell", "missing"),
    [
        ("999", 999), ("999.0", [999]), ("-9999.00", "-9999"), ("+9.90000000E+37", 9.9e37), ("MM", ["mm", 99]),
        ("NaN", float("nan")), ("OVLD", "OVLD"), ("", ""), ("999", np.array([999])), ("99.9", Decimal("99.90")),
    ],
)  # fmt: skip
def test_missing_readings_are_left_out(cell, missing, write):
    column = gs.read_table(write(f"n,x\n1,{cell}\n2,1.5\n3,{cell}\n4,2.5"), missing=missing)["x"]
    assert (list(column), column.rows) == ([1.5, 2.5], (3, 5))


def test_missing_codes_in_other_places(write):
    assert list(gs.read_table(write("x\nMM\n1.5\n2.5"), missing="MM")["x"]) == [1.5, 2.5]
    assert list(gs.read_table(write("n;x\n1;1,5\n2;-99,9\n3;2,5"), missing=-99.9)["x"]) == [1.5, 2.5]
    assert list(gs.read_table(write("1.5 999\n2.5 3.5"), missing=999).grid()) == [1.5, 2.5, 3.5]
    with pytest.raises(gs.FormatError, match="only missing"):
        gs.read_table(write("x\n999\n999"), missing=999)["x"]
    with pytest.raises(gs.FormatError, match="row 2 lacks"):
        gs.simultaneous(gs.read_table(write("a,b\n999,2\n1.5,3\n1.6,5"), missing=999))
    with pytest.raises(gs.InputError, match="missing must be"):
        gs.read_table(write("x\n1"), missing=[None])


def test_first_row(write):
    warm_up = gs.read_table(write("t,x [V]\n0.5,9.5\n1.5,2.6\n2.5,2.7"), first_row=3)["x"]
    second = gs.read_table(write("a,b\n1,2.5\n2,2.6\n\nc,d [mV]\n1,7.5\n2,7.6"), first_row=6).readings()
    assert (list(warm_up), warm_up.unit, list(second), second.unit) == ([2.6, 2.7], "V", [7.5, 7.6], "mV")
    assert list(gs.read_table(write("9.5\n2.6\n2.7"), first_row=2).readings()) == [2.6, 2.7]
    with pytest.raises(gs.InputError, match="first_row must be"):
        gs.read_table(write("x\n1.5"), header=1, first_row=1)
    with pytest.raises(gs.FormatError, match="from row 9 on"):
        gs.read_table(write("x\n1.5"), first_row=9)


def test_columns_by_position(write):
    table = gs.read_table(write("id,U [mV],U [mV]\nA,1.5,2.5\nB,1.6,2.6"))
    assert (list(table["#3"]), table["#3"].unit, "#2" in table, "#1" in table) == ([2.5, 2.6], "mV", True, False)
    assert {name: column[0] for name, column in table.items()} == {"U [mV] #2": 1.5, "U [mV] #3": 2.5}
    with pytest.raises(gs.FormatError, match="'#2' and '#3' all match"):
        table["U"]
    with pytest.raises(gs.FormatError, match="no column '#4'"):
        table["#4"]
    assert list(gs.read_table(write("#2,#1\n1.5,2.5"), header=1)["#1"]) == [2.5]


def test_studies_and_commands_take_the_options(write):
    path = write("U,U\n7.5,9.5\n7.5,999\n7.5,1.25\n7.5,1.75\n7.5,1.5")
    keys = 'kind = "readings"\nfile = "file.csv"\ncolumn = "#2"\nfirst_row = 3\nmissing = [999]'
    assert gs.read_study(write(f'model = "y = x"\n[inputs.x]\n{keys}', "s.toml")).inputs["x"].value == near(1.5)
    words = ["series", str(path), "--column", "#2", "--first-row", "3", "--missing", "999", "--missing", "-1"]
    assert "1.50" in CliRunner().invoke(gumsym, words).stdout


@pytest.mark.parametrize(
    ("heading", "cell"), [("Dir", "211.07.42"), ("U", "OVLD"), ("U [V]", ""), ("Pb", "<0.5"), ("Leg", "N45°30'E")]
)
def test_an_unreadable_column_is_not_passed_over(heading, cell, write):
    with pytest.raises(gs.FormatError, match=f"choose one of .*'{heading[:1]}.*'Air'"):
        gs.read_table(write(f"n,{heading},Air\n1,{cell},17.2\n2,{cell},17.4\n3,{cell},17.3")).readings()


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("When", "2024-03-01"), ("When", "1.3.2024 09:00"), ("Lot", "12-7"), ("Check", "-"), ("Note", "")],
)
def test_labels_and_dates_are_passed_over(heading, cell, write):
    assert gs.read_table(write(f"{heading},Air\n{cell},17.2\n{cell},17.4\n{cell},17.3")).readings().name == "Air"


@pytest.mark.parametrize("first", ["10,20", "101,102"])
def test_numbers_as_headings_come_with_a_notice(first, write):
    path = write(f"{first}\n10.012,20.021\n10.003,20.014\n10.008,20.019")
    column = gs.read_table(path)[first.split(",")[1]]
    assert (list(column), [notice.code for notice in column.notices]) == ([20.021, 20.014, 20.019], ["table-reading"])
    assert not gs.read_table(path, header=1)["#2"].notices
    assert len(gs.read_table(path, header=0)["2"]) == 4


@pytest.mark.parametrize("text", ["0,5\n0.001,4.987\n0.002,4.975", "10.1,20.1\n10.12,20.13\n10.08,20.16"])
def test_round_first_readings_stay_readings(text, write):
    assert len(gs.read_table(write(text))["2"]) == 3


@pytest.mark.parametrize(
    ("heading", "encoding"),
    [
        ("温度", "gbk"), ("电压", "gbk"), ("T (℃)", "gbk"), ("L (μm)", "gbk"), ("電圧", "cp932"), ("R (Ω)", "cp932"),
        ("溫度", "big5"), ("전압", "cp949"), ("測定値", "euc_jp"),
    ],
)  # fmt: skip
def test_east_asian_code_pages_are_asked_for(heading, encoding, write):
    path = write(f"{heading}\n20.5\n20.6".encode(encoding))
    with pytest.raises(gs.FormatError, match=f"file.csv.*encoding.*{encoding}"):
        gs.read_table(path)
    assert list(gs.read_table(path, encoding=encoding)[heading]) == [20.5, 20.6]


@pytest.mark.parametrize(
    ("heading", "encoding"),
    [("Größe (µm²)", "cp1252"), ("Nº ±½", "cp1252"), ("Maß", "cp1252"), ("№ п/п", "cp1251"), ("Опір, кОм", "cp1251")],
)
def test_western_and_cyrillic_headings_are_not(heading, encoding, write):
    assert list(gs.read_table(write(f"{heading}\n20.5\n20.6".encode(encoding)))[heading]) == [20.5, 20.6]


def long_file(row_700):
    rows = [f"{n},{n}.25,ok" for n in range(1, 1000)]
    rows[698] = row_700
    return "n,x,note\n" + "\n".join(rows)


@pytest.mark.parametrize(
    "row",
    ["699,1,5,7", "699,,ok", "699,n/a,ok", "699,1_0,ok", "699,inf,ok", '699,"1,5",ok', "Mean,1.5,", "699,1.5%,ok"],
)
def test_each_guard_holds_far_down_a_file(row, write):
    with pytest.raises(gs.FormatError, match="row 700"):
        gs.read_table(write(long_file(row)))["x"]


@pytest.mark.parametrize("row", [" 699 , 699.25 ,ok", '699,"699.25","a,b"', "699,699.25,ä", "699,699.25,ok\n,,\n"])
def test_harmless_rows_far_down_a_file(row, write):
    assert list(gs.read_table(write(long_file(row)))["x"]) == [n + 0.25 for n in range(1, 1000)]


@given(st.lists(st.integers(0, 10**6), min_size=1, max_size=8), st.integers(-(10**18), 10**18), st.integers(-25, 3))
def test_offsets_in_bulk_are_those_of_exact_arithmetic(steps, start, exponent):
    exact = [Decimal(start + step).scaleb(exponent) for step in steps]
    centred = Column("x", None, tuple(range(len(exact))), list(map(str, exact)), None)._centred
    assert centred or abs(start) > 10**11 or exponent < -22 or exponent > 0
    if centred:
        assert centred[1].tolist() == [float(number - centred[0]) for number in exact]


@given(st.lists(st.text("0019.,-+ e:%'", min_size=1, max_size=8), min_size=1, max_size=3))
def test_a_cell_has_the_form_of_its_shape(cells):
    assert Numerals(cells).forms() == list(map(form, cells))
    assert Numerals(["0.123", "10.123"]).forms() == [NumeralForm.POINT, NumeralForm.DOUBTFUL_POINT]


def test_cells_and_blocks_by_row(write):
    table = gs.read_table(write("Point,a,b\nlow,100 mV,101 mV\nhigh,1.5 V,\ntop,2.5 V,2.6 V"))
    assert (table.rows, table.text("Point", 3), table.text("a", 2)) == ((2, 3, 4), "high", "100 mV")
    low, rest = table.block(["a", "b"], [2]), table.block(["a", "b"], [3, 4])
    assert (list(low), low.unit, list(rest), rest.unit) == ([100, 101], "mV", [1.5, 2.5, 2.6], "V")


@pytest.mark.parametrize("layout", ["{n},{x}", "{n};{x}", "  {n}   {x} ", "{n} {x}", "{x}", " {x}", "{x},"])
def test_rows_keep_their_numbers_in_bulk(layout, write):
    rows = [layout.format(n=n, x=f"{n}.25") for n in range(500)]
    rows.insert(300, "")
    text = "\n".join([layout.format(n="n", x="x"), *rows])
    column = gs.read_table(write(text.replace(".", ",") if ";" in layout else text))["x"]
    assert list(column) == [n + 0.25 for n in range(500)]
    assert column.rows == (*range(2, 302), *range(303, 503))


def test_one_odd_label_does_not_set_the_delimiter(write):
    assert list(gs.read_table(write("id,x\n<b>a</b>&nbsp;,1.5\nb,1.6\nc,1.7"))["x"]) == [1.5, 1.6, 1.7]
