"""Workbooks of Excel 97 that are damaged, locked or unusual. Offsets are those of [MS-CFB] and [MS-XLS]."""

import struct
from pathlib import Path

import pytest

import gumsym as gs

SAVED = (Path(__file__).parent / "workbooks" / "cases.xls").read_bytes()
SECTOR, NONE, END_OF_CHAIN = 512, 0xFFFFFFFF, 0xFFFFFFFE
FIRST_TABLE_SECTOR, DIRECTORY = (struct.unpack_from("<I", SAVED, offset)[0] for offset in (76, 48))
ENTRY = SAVED.index("Workbook".encode("utf-16-le"))
GLOBALS = SAVED.index(bytes.fromhex("0908100000060500"))
FIRST_SHEET = SAVED.index(bytes.fromhex("0908100000061000"))
DIMENSIONS = SAVED.index(bytes.fromhex("00020e00"), FIRST_SHEET)
NUMBER = SAVED.index(bytes.fromhex("fd000a00"), DIMENSIONS)


def with_numbers(content, offset, *numbers, form="I"):
    changed = bytearray(content)
    struct.pack_into(f"<{len(numbers)}{form}", changed, offset, *numbers)
    return bytes(changed)


def with_a_listing_sector(next_sector=END_OF_CHAIN):
    """A file of over 7 MB lists the sectors of its table outside the header. Here, a last sector lists none."""
    last = len(SAVED) // SECTOR - 1
    listing = struct.pack("<128I", *[NONE] * 127, last if next_sector is None else next_sector)
    return with_numbers(SAVED, 68, last, 1) + listing


DAMAGED = {
    "sector size": with_numbers(SAVED, 30, 3, form="H"),
    "count of sectors": with_numbers(SAVED, 44, 10**6),
    "too many listed": with_numbers(SAVED, 76, *[FIRST_TABLE_SECTOR] * 109),
    "list in a circle": with_a_listing_sector(None),
    "chain in a circle": with_numbers(SAVED, SECTOR * (FIRST_TABLE_SECTOR + 1) + 4 * DIRECTORY, DIRECTORY),
    "length of a stream": with_numbers(SAVED, ENTRY + 120, 10**9),
    "negative size": with_numbers(SAVED, DIMENSIONS + 4, 9, 1),
    "cell outside": with_numbers(SAVED, NUMBER + 6, 300, form="H"),
}


@pytest.mark.parametrize("damage", DAMAGED)
def test_damage_is_refused_at_once(damage, write):
    with pytest.raises(gs.FormatError, match=r"not a readable xlsx, xls or ods workbook \(ValueError\)"):
        gs.read_table(write(DAMAGED[damage]), sheet="plain")


def test_a_workbook_from_before_excel_97(write):
    content = SAVED.replace("Workbook".encode("utf-16-le"), "Book\0\0\0\0".encode("utf-16-le"))
    with pytest.raises(gs.FormatError, match="from before Excel 97"):
        gs.read_table(write(content))


def test_a_workbook_with_a_password(write):
    second_record = GLOBALS + 20
    with pytest.raises(gs.FormatError, match="has a password; save it without one"):
        gs.read_table(write(with_numbers(SAVED, second_record, 0x2F, form="H")))


def test_a_list_of_sectors_that_goes_on_outside_the_header(write):
    longer, plain = (gs.read_table(write(content), sheet="plain") for content in (with_a_listing_sector(), SAVED))
    assert [list(column) for column in longer.values()] == [list(column) for column in plain.values()] != []


def records(position):
    while True:
        kind, length = struct.unpack_from("<HH", SAVED, position)
        if kind == 0x0A:
            return
        yield position, kind
        position += 4 + length


def columns_of(path):
    return [list(column) for column in gs.read_table(path, sheet="plain").values()]


def test_a_chart_inside_a_sheet_is_passed_over(write):
    *_, (start, _), (end, _) = records(FIRST_SHEET)
    with_a_chart = with_numbers(with_numbers(SAVED, start, 0x809, form="H"), end, 0x0A, form="H")
    assert columns_of(write(with_a_chart)) == columns_of(write(SAVED))


def test_excel_does_not_write_out_its_built_in_formats(write):
    general = next(position for position, kind in records(GLOBALS) if kind == 0x41E)
    assert columns_of(write(with_numbers(SAVED, general + 4, 999, form="H"))) == columns_of(write(SAVED))
