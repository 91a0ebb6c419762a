"""One stream of a compound file, which is the container of an xls workbook ([MS-CFB], section 2)."""

import struct
from collections.abc import Sequence

SIGNATURE = b"\xd0\xcf\x11\xe0"
_HEADER = struct.Struct("<30xH12xII4xIIIII")
_HEADER_SIZE = 512
_ENTRY = struct.Struct("<64sH50xII4x")  # of the directory: a name, its length, the first sector and the size
_SECTOR_SHIFTS = (9, 12)  # a sector has 512 or 4096 bytes
_MINI_SECTOR = 64  # bytes
_FIRST_MARK = 0xFFFFFFFA  # sector numbers from here on mean "none"


def stream_of(content: bytes, name: str) -> bytes | None:
    """None if there is no such stream. A damaged file raises ValueError, IndexError or struct.error."""
    header = _HEADER.unpack_from(content)
    shift, table_count, directory_start, cutoff, mini_table_start, mini_count, more_start, more_count = header
    if shift not in _SECTOR_SHIFTS:
        raise ValueError("no sector size")
    sectors = _pieces(content, 2**shift)[1:]
    table = _numbers(b"".join(sectors[at] for at in _table_sectors(content, sectors, more_start)))
    if max(table_count, mini_count, more_count) > len(sectors):
        raise ValueError("more sectors are listed than there are")
    entries = list(_ENTRY.iter_unpack(_chain(sectors, table, directory_start)))
    mini_sectors = _pieces(_chain(sectors, table, entries[0][2]), _MINI_SECTOR)
    mini_table = _numbers(_chain(sectors, table, mini_table_start))
    if any(size > len(content) for *_, size in entries):
        raise ValueError("a stream is longer than the file")
    for written, length, start, size in entries:
        if written[: length - 2].decode("utf-16-le", "replace").casefold() == name.casefold():
            stream = _chain(mini_sectors, mini_table, start) if size < cutoff else _chain(sectors, table, start)
            return stream[:size]
    return None


def _pieces(content: bytes, size: int) -> list[bytes]:
    return [content[start : start + size] for start in range(0, len(content), size)]


def _numbers(content: bytes) -> list[int]:
    return [number for (number,) in struct.iter_unpack("<I", content)]


def _table_sectors(content: bytes, sectors: Sequence[bytes], more_start: int) -> list[int]:
    """Where the table of links is. The header lists 109 sectors, and a chain of its own the rest."""
    listed = _numbers(content[_HEADER.size : _HEADER_SIZE])
    for _ in sectors:
        if more_start >= _FIRST_MARK:
            used = [at for at in listed if at < _FIRST_MARK]
            if len(used) > len(sectors):
                break
            return used
        *more, more_start = _numbers(sectors[more_start])
        listed += more
    raise ValueError("the list of sectors runs in a circle")


def _chain(sectors: Sequence[bytes], table: Sequence[int], at: int) -> bytes:
    pieces: list[bytes] = []
    while at < _FIRST_MARK:
        if len(pieces) > len(sectors):
            raise ValueError("a chain of sectors runs in a circle")
        pieces.append(sectors[at])
        at = table[at]
    return b"".join(pieces)
