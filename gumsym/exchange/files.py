"""Bytes and text in and out: limits, encodings, and writes that are whole or not at all."""

import codecs
import os
import re
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from gumsym.errors import FormatError, brief

PathLike = str | os.PathLike[str]

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16",
}  # fmt: skip
_ALONE = {letter.encode("cp1252") for letter in "Øø×àÅ"}
_RARE = re.compile(rb"[\x81-\x83\x86-\x88\x8b\x8d\x8f\x90\x98\x9b\x9d\xa4-\xa6\xac\xb4\xb6\xbc\xbe]")  # in either


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or "\0" in str(path) or not str(path):
        raise FormatError(f"expected the path of a file, got {brief(path)}")
    return Path(path)


def read_bytes(path: Path, megabytes: int) -> bytes:
    limit = megabytes * 2**20
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            content = b"" if too_large else file.read(limit + 1)
    except (OSError, UnicodeError) as error:
        raise FormatError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
    if too_large or len(content) > limit:
        raise FormatError(f"{path}: larger than the limit of {megabytes} MB for such a file")
    return content


def decode(content: bytes, path: Path, encoding: str | None = None) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32, Windows-1251 or Windows-1252."""
    try:
        encoding = encoding or _encoding(content)
        text = content.decode(encoding)
    except (LookupError, TypeError):
        raise FormatError(f"{path}: unknown encoding {brief(encoding)}") from None
    except ValueError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise FormatError(
            f"{path}: line {line} is not text in {encoding}; save the file as UTF-8, or give its encoding"
        ) from None
    if "\0" in text:
        raise FormatError(f"{path}: not a text file")
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _encoding(content: bytes) -> str:
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return name
    even, odd = (content[start:4096:2].count(0) for start in (0, 1))
    if even + odd > min(len(content), 4096) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    # With more sound sequences than broken ones, it is UTF-8 with a stray byte, which decoding will report.
    if not broken or len(text.encode()) - len(text) > 3 * broken:
        return "utf-8"
    return _code_page(content[:1_000_000])


def _code_page(content: bytes) -> str:
    """A header is too short for statistics, but Cyrillic makes whole words where accents stand among Latin letters."""
    if len(odd := _RARE.findall(content)) > 1 and len(odd) > len(re.findall(rb"[\x80-\xff]", content)) / 8:
        return "utf-8"  # an East Asian code page, most likely, and an error rather than nonsense
    every = re.findall(rb"[A-Za-z\xc0-\xff]+", content)
    words = [word for word in every if not (word.isascii() or word in _ALONE)][:500]
    latin = [bool(re.search(rb"[A-Za-z]", word)) and not re.search(rb"[\xc0-\xff]{3}", word) for word in words]
    if all(latin) or not any(latin):
        return "cp1252" if all(latin) else "cp1251"
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join(words), cp_isolation=["cp1252", "cp1251"]).best()
    return best.encoding if best else "cp1252"


def spare(path: Path, sources: Iterable[Path]) -> None:
    """Refuse to write a result over what it was made from."""
    if os.path.exists(path) and any(os.path.exists(source) and path.samefile(source) for source in sources):
        raise FormatError(f"{path} is an input of this run, and would be overwritten; choose another name")


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the file and then rename, so that a failure leaves what was there."""
    temporary = None
    try:
        if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
            path.write_bytes(content)
            return
        target = Path(os.path.realpath(path))
        temporary = target.with_name(f".{os.urandom(8).hex()}.tmp")
        with temporary.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        os.replace(temporary, target)
    except (OSError, UnicodeError) as error:
        raise FormatError(f"{path}: cannot be written: {getattr(error, 'strerror', None) or error}") from None
    finally:
        with suppress(OSError, UnicodeError):
            if temporary:
                temporary.unlink()
