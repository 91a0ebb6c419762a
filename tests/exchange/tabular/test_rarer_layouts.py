import pytest

import gumsym as gs


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("```\na,b\n1,2.5\n3,4.5\n```\n", [[1, 3], [2.5, 4.5]]),
        ("1,2,3\n4,5,6\n", [[1, 4], [2, 5], [3, 6]]),
        ("a\tb\n1,234\t1,234.5\n2,345\t2,345.5\n", [[1234, 2345], [1234.5, 2345.5]]),
        ("frequency\n1 234.5\n1 234.7\n1 234.2\n", [[1234.5, 1234.7, 1234.2]]),
        ("9.999 981\n9.999 985\n9.999 979\n", [[9.999981, 9.999985, 9.999979]]),
        ("a,b\n[foo],[bar]\n1,2\n3,4\n", [[1, 3], [2, 4]]),
    ],
)
def test_the_numbers_are_found(text, columns, write, quiet):
    assert [list(column) for column in gs.read_table(write(text)).values()] == columns


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        ("a;b\n1.234;0,5\n2.345;0,7\n", {}, "decimal"),
        ("a\n1\n2\n", {"decimal": ";"}, "decimal must be '.' or ','"),
        ("a\n1\n2\n", {"encoding": "ansi-ish"}, "unknown encoding"),
        (b"a,b\n" + b"1,2\n" * 50 + b"\0", {}, "not a text file"),
        ("title\n\n1\n2\n", {"header": 2}, "row 2 is empty"),
        ('a,b\n"1,2\n' + "3,4\n" * 40_000, {}, "unclosed quotation mark"),
    ],
    ids=["marks", "decimal", "encoding", "binary", "header", "quote"],
)
def test_what_is_refused(content, options, words, write):
    with pytest.raises(gs.GumsymError, match=words):
        gs.read_table(write(content), **options)["a"]


def test_a_path_is_needed():
    with pytest.raises(gs.FormatError, match="expected the path of a file"):
        gs.read_table(None)


def test_columns_in_different_units_are_no_grid(write):
    with pytest.raises(gs.FormatError, match="different units"):
        gs.read_table(write("a [V],b [mV]\n1.1,2.5\n1.3,4.5\n")).grid()


def test_a_table_is_a_mapping(write):
    table = gs.read_table(write("a,b\n1.5,2\n3.5,4\n"))
    assert (list(table.get("a")), table.get("c", "none")) == ([1.5, 3.5], "none")
    assert repr(table) == "<Columns 'a' and 'b' of file.csv>"
    with pytest.raises(gs.FormatError, match="row 9 holds no data"):
        table.text("a", 9)


def test_russian_headings_with_a_latin_letter_in_a_word(write):
    names = ["Температура воздуха", "Напряжение питания", "Uвх", "Показание прибора"]
    assert list(gs.read_table(write((";".join(names) + "\n1;2;3;4\n5;6;7;8\n").encode("cp1251")))) == names
