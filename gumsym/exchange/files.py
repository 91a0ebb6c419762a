"""Bytes and text in and out: limits, encodings, and writes that are whole or not at all."""

import os
import stat
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from gumsym.errors import FormatError, brief
from gumsym.exchange.code_pages import encoding_of

PathLike = str | os.PathLike[str]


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
        encoding = encoding or encoding_of(content)
        text = content.decode(encoding)
    except FormatError as error:
        raise FormatError(f"{path}: {error}") from None
    except (LookupError, TypeError):
        raise FormatError(f"{path}: unknown encoding {brief(encoding)}") from None
    except ValueError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise FormatError(
            f"{path}: line {line} is not text in {encoding}; save the file as UTF-8, or give its encoding"
        ) from None
    if "\0" in text:
        raise FormatError(f"{path}: not a text file")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.removeprefix("\ufeff").rstrip("\x1a")  # DOS ends a file with Ctrl-Z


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
