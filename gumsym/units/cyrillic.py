"""The Russian and Ukrainian symbols of units (GOST 8.417, DSTU 3651), as international ones."""

import re

_PREFIXES = {
    "": "", "ф": "f", "п": "p", "н": "n", "мк": "µ", "м": "m", "с": "c", "д": "d", "да": "da", "г": "h", "к": "k",
    "М": "M", "Г": "G", "Т": "T",
}  # fmt: skip
_WITH_PREFIXES = {
    "м": "m", "г": "g", "с": "s", "А": "A", "К": "K", "моль": "mol", "кд": "cd", "рад": "rad", "ср": "sr", "Гц": "Hz",
    "Н": "N", "Па": "Pa", "Дж": "J", "Вт": "W", "Кл": "C", "В": "V", "Ф": "F", "Ом": "Ω", "См": "S", "Вб": "Wb",
    "Тл": "T", "Гн": "H", "лм": "lm", "лк": "lx", "Бк": "Bq", "Гр": "Gy", "Зв": "Sv", "кат": "kat", "л": "L",
    "бар": "bar", "эВ": "eV", "еВ": "eV", "ВА": "VA", "вар": "var", "кал": "cal", "гон": "gon", "Гс": "G", "Ки": "Ci",
    "Ст": "St", "П": "P", "Втч": "Wh", "Ач": "Ah", "экв": "eq", "екв": "eq",
}  # fmt: skip
_WITHOUT = {
    "мин": "min", "хв": "min", "ч": "h", "сут": "d", "доба": "d", "д": "d", "сек": "s", "т": "t", "га": "ha",
    "атм": "atm", "кгс": "kgf", "гс": "gf", "тс": "tf", "об": "turn", "дБ": "dB", "дБм": "dBm", "дБА": "dBA",
    "дБи": "dBi", "Нп": "Np", "Э": "Oe", "Торр": "torr", "МЕ": "IU", "МО": "IU", "КОЕ": "CFU", "КУО": "CFU",
    "имп": "count", "імп": "count", "град": "deg", "градус": "deg", "градусы": "deg", "градуси": "deg",
    "радиан": "rad", "радіан": "rad", "°С": "°C", "Δ°С": "Δ°C", "°К": "K", "Нм": "Nm", "кНм": "kNm",
}  # fmt: skip
_SYMBOLS = {
    own_prefix + own: prefix + symbol
    for own_prefix, prefix in _PREFIXES.items()
    for own, symbol in _WITH_PREFIXES.items()
}
_SYMBOLS |= _WITH_PREFIXES | _WITHOUT  # Гс is a gauss before it is a gigasecond
_SYMBOLS |= {f"дБ{own}": f"dB{_SYMBOLS[own]}" for own in ("Вт", "мВт", "В", "мВ", "мкВ", "мкА")}
_PHRASES = {
    r"мм\.? ?рт\.? ?ст\.?": "mmHg",
    r"мм\.? ?вод\.? ?ст\.?": "mmH2O",
    r"млн(\^?-1|⁻¹)": "ppm",
    r"млрд(\^?-1|⁻¹)": "ppb",
    r"(угл|кут)\.? ?(с|сек)\b\.?": "arcsec",
    r"(угл|кут)\.? ?(мин|хв)\b\.?": "arcmin",
    r"(ед|од)\.? ?(pH|рН)": "pH",
    r"% ?(масс?|мас)\b\.?": "wt%",
    r"% ?об\b\.?": "vol%",
    r"град\.? ?[СC]\b": "°C",
    # Alone, год may be a Russian year. Beside these it is the Ukrainian hour.
    r"(?<=км/)год|(?<=Вт[·* ])год|(?<=А[·* ])год": "h",
}
_WORD = re.compile(r"(?:Δ?°)?[А-яЁёІіЇїЄєҐґ]+")


def transliterated(text: str) -> str:
    """Each symbol that is known, replaced. Anything else stays."""
    if not _WORD.search(text):
        return text
    for written, meant in _PHRASES.items():
        text = re.sub(written, meant, text)
    return _WORD.sub(lambda word: _SYMBOLS.get(word[0], word[0]), text.rstrip("."))


def from_cyrillic(text: str) -> str | None:
    """The international symbol for a Russian or Ukrainian one, such as mV for мВ."""
    international = transliterated(text)
    return international if international != text and not _WORD.search(international) else None
