"""Files at the limits of the reader, and layouts that few instruments write."""

import pytest

import gumsym as gs
from tests.support import near


@pytest.fixture
def read(write):
    def columns(content, **options):
        return {name: (list(found), found.unit) for name, found in gs.read_table(write(content), **options).items()}

    return columns


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("a,b\n1,22", {"a": ([1], None), "b": ([22], None)}),
        ("100,101,102\n103,104,105", {"1": ([100, 103], None), "2": ([101, 104], None), "3": ([102, 105], None)}),
        ("x [MILLIVOLT];y [MEGAOHM]\n1.5;3\n2.5;1", {"x": ([1.5, 2.5], "mV"), "y": ([3, 1], "MΩ")}),
        (f"x [{'q' * 90}]\n1.5\n2.5", {"x": ([1.5, 2.5], "q" * 90)}),
        (f"{'x' * 200} [mV]\n1.5\n2.5", {f"{'x' * 200} [mV]": ([1.5, 2.5], None)}),
        ("a [gon],b\n154 22 08,1\n154 22 09,2", {"b": ([1, 2], None)}),
        ("U,unit\n1.5,mV\n2.5,\n3.5,", {"U": ([1.5, 2.5, 3.5], "mV")}),
        ("n,x,c\n1,1.5,\n2,2.5,\n3,2,\n4,3,\n,,done", {"n": ([1, 2, 3, 4], None), "x": ([1.5, 2.5, 2, 3], None)}),
        ("Vertical Units;V\nCH1;\n1.5;\n1.6;\n1.7;", {"CH1": ([1.5, 1.6, 1.7], "V")}),
        (
            "Vertical Units,V,V\nt,a [mV],b\n0.1,1.5,2.5\n0.2,1.6,2.4",
            {"t": ([0.1, 0.2], None), "a": ([1.5, 1.6], "mV"), "b": ([2.5, 2.4], "V")},
        ),
    ],
    ids=lambda case: case[:20] if isinstance(case, str) else "",
)
def test_what_is_read(content, expected, read):
    assert read(content) == expected


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("1," * 100_001 + "1\n", "passes the limit of 10,000,000 cells or 100,000 columns"),
        ("1\n" * 10_000_002, "passes the limit of 10,000,000 cells"),
        ("a (DDD.MMSS)\n1e30\n154.2208", "'1e30' is no angle in the form DDD.MMSS"),
        ("x\n1.5\n2.5\n" + "1" * 101, "row 4, column 'x'.* is not a number"),
        ("n,x\n1,1.5 V\n2\n3,1.7 V", "row 3 has 1 cells where the table has 2 columns"),
        ("n;U, mV;;\n;1.5;2.5;4.5\n1;1.51;1.52;1.53\n2;1.51;1.55;1.53\n3;1.51;1.55;1.53", "row 2.*the cell is empty"),
    ],
    ids=["columns", "cells", "angle", "digits", "short row", "no names"],
)
def test_what_is_refused(content, words, read):
    with pytest.raises(gs.FormatError, match=words):
        read(content)


def test_a_code_far_down_a_long_file(read):
    assert read("x\n" + "1.5\n2.5\n" * 600 + "OVLD\n", missing="OVLD")["x"][0] == [1.5, 2.5] * 600
    found = read("x y\n" + "1.5 3.5\n2.5 4.5\n" * 200 + "OVLD - 7.5\n", missing="OVLD")
    assert found["y"][0] == [3.5, 4.5] * 200 + [-7.5]


def test_many_different_symbols_beside_a_column_are_no_units_of_it(read):
    lines = [f"{place}.5,{prefix}V" for place, prefix in enumerate("fpnumkGTP" * 2)]
    assert read("\n".join(lines))["1"][1] is None


def test_a_header_that_is_in_no_code_page_leaves_the_readings(read):
    assert [*read(b"\x85\xfe\xff\x80\xa0\xff x\xff\x80y\n1.5\n2.5").values()] == [([1.5, 2.5], None)]


def test_readings_too_large_to_be_whole_floats(write):
    column = gs.read_table(write("x\n2.1e18\n2.3e18"))["x"]
    assert (column._centred, gs.readings(column).u) == (None, near(1e17))


def test_a_table_with_no_column_of_real_numbers_says_so(write):
    with pytest.raises(gs.FormatError, match="no column 'x'; there are none of real numbers"):
        gs.read_table(write("z\n1+2j\n2+1j\n1+1j"))["x"]


def test_a_row_with_one_unit_above_a_stated_first_row(read):
    assert read("t,U\n,mV\n1,5.1\n2,5.2", first_row=3) == {"t": ([1, 2], None), "U": ([5.1, 5.2], "mV")}


def test_round_numbers_with_a_name_behind_them_are_headings(read):
    found = read("10,20,30,Ref\n10.012,20.021,30.014,1.51\n10.013,20.024,30.011,2.52\n10.011,20.022,30.015,3.57")
    assert ([*found], found["20"][0]) == (["10", "20", "30", "Ref"], [20.021, 20.024, 20.022])


def test_no_codes_for_missing_readings(read):
    assert read("x\n1.5\n999", missing=None) == {"x": ([1.5, 999], None)}


@pytest.mark.parametrize(("entries", "unit"), [(("mV", "mV"), "mV"), (("A1", "B2"), None)])
def test_a_column_that_may_name_a_unit_or_the_item_under_test(entries, unit, read):
    assert read("U,Test unit\n1.5,{}\n2.5,{}".format(*entries)) == {"U": ([1.5, 2.5], unit)}
