"""The encoding of a text that does not state it."""

import codecs
import re
from contextlib import suppress

from gumsym.errors import FormatError

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32", codecs.BOM_UTF32_BE: "utf-32", codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16",
}  # fmt: skip
_JUDGED_FOR_ZEROS = 4096  # bytes
_JUDGED_BYTES = 1_000_000
_JUDGED_WORDS = 500
_LEAST_ZEROS = 1 / 8  # of the bytes: in UTF-16 each digit has one, and other text has none
_MOST_ODD_WORDS = 1 / 4  # a rare symbol here and there does not make a text nonsense
_MOST_SYMBOLS = 2  # in a word, as in ±°C
# Signs and words of one letter in Western text, which as Cyrillic would be letters with no Latin one beside them.
_LATIN_ALONE = {letter.encode("cp1252") for letter in "Øø×àÅ"}
_EAST_ASIAN = {"gbk": "Chinese", "big5": "Chinese", "cp932": "Japanese", "euc_jp": "Japanese", "cp949": "Korean"}

# What words look like in each code page. East Asian text, read in it, has capitals and symbols in any order.
_SYMBOLS = re.compile(r"[\xa0°±×·§©®€£№¼½¾«»„“”‘’–—…]|(?<=[A-Za-zА-я])[²³]|(?<!\w)[µº‰™]")
_SOUND_WORD = {
    "cp1252": re.compile(r"(?!.*[^A-Za-z]{4})(?=.*[A-Za-z]|.?$)([A-ZÀ-ÞŠŒŽ]*[a-zß-ÿšœž]*|[A-Za-z]*[ºª²³]?[A-Za-z]*)"),
    "cp1251": re.compile(r"[A-Za-z]*([А-ЯЁІЇЄҐ]*|[А-ЯЁІЇЄҐ]?[а-яёіїєґ]*|(мк|[мкнпсдгМГ])[А-Я][а-я]{0,2})"),
}


def encoding_of(content: bytes) -> str:
    for mark, name in _BYTE_ORDER_MARKS.items():
        if content.startswith(mark):
            return name
    start = content[:_JUDGED_FOR_ZEROS]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if even + odd > _LEAST_ZEROS * len(start):
        return "utf-16-be" if even > odd else "utf-16-le"
    if _is_meant_as_utf8(content):
        return "utf-8"
    page = _windows_code_page(content[:_JUDGED_BYTES])
    _refuse_east_asian(content, page)
    return page


def _is_meant_as_utf8(content: bytes) -> bool:
    """With more sound sequences than broken ones it has a stray byte, which decoding will report."""
    text = content.decode("utf-8", "replace")
    broken = text.count("\ufffd")
    if not broken:
        return True
    extra_bytes = len(text.encode()) - len(text)  # two for each broken sequence, and one or more for a sound one
    return extra_bytes > 3 * broken


def _windows_code_page(content: bytes) -> str:
    """A header is too short for statistics, but Cyrillic makes whole words where accents stand among Latin letters."""
    every = re.findall(rb"[A-Za-z\xc0-\xff]+", content)
    words = [word for word in every if not (word.isascii() or word in _LATIN_ALONE)][:_JUDGED_WORDS]
    latin = [bool(re.search(rb"[A-Za-z]", word)) and not re.search(rb"[\xc0-\xff]{3}", word) for word in words]
    if all(latin):
        return "cp1252"
    if not any(latin):
        return "cp1251"
    from charset_normalizer import from_bytes

    best = from_bytes(b" ".join(words), cp_isolation=["cp1252", "cp1251"]).best()
    return best.encoding if best else "cp1252"


def _refuse_east_asian(content: bytes, page: str) -> None:
    """The same bytes are words in several of those code pages, so only the user can say which is meant."""
    words = [word for word in re.findall(rb"[A-Za-z\x80-\xff]+", content[:_JUDGED_BYTES]) if not word.isascii()]
    words = words[:_JUDGED_WORDS]
    if sum(not _is_sound(word, page) for word in words) <= _MOST_ODD_WORDS * len(words):
        return
    fitting = []
    for encoding, language in _EAST_ASIAN.items():
        with suppress(UnicodeError):
            content.decode(encoding)
            fitting.append(f"'{encoding}' ({language})")
    if fitting:
        raise FormatError(
            f"the text seems to be in an East Asian code page; save the file as UTF-8, or give its encoding: "
            f"{', '.join(fitting)}, or else '{page}'"
        )


def _is_sound(word: bytes, page: str) -> bool:
    parts = _SYMBOLS.split(word.decode(page, "replace"))
    return len(parts) - 1 <= _MOST_SYMBOLS and all(_SOUND_WORD[page].fullmatch(part) for part in parts)
