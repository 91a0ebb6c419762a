"""The named unit that one word stands for. A prefix or a plural counts only where people use one."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from gumsym.units import catalogue
from gumsym.units.algebra import TEMPERATURE, Atom, dimension_of
from gumsym.units.catalogue import PREFIXES, Entry
from gumsym.units.registry import defined_in_pint

# A shorter word is a symbol, and Pint has so many that a prefix or an s makes one of almost any three letters.
_SHORTEST_NAME = 4
_PLURAL_SYMBOLS = tuple(catalogue.PLURAL_SYMBOLS.split())
_WRITTEN_PREFIXES = {symbol: symbol for symbol in PREFIXES} | {"u": "µ"}
_SPELT_PREFIXES = {name: symbol for symbol, (name, _) in PREFIXES.items()} | {"deka": "da"}


def _atom(entry: Entry) -> Atom:
    name, symbol = entry.names.split()[0], entry.symbols.split()[0]
    dimension = dimension_of(entry.bases)
    return Atom(name, symbol, float(entry.scale), dimension, angles=entry.angles, solid_angles=entry.solid_angles)


def _offset_scale(letter: str, name: str, degree: float, zero: float) -> dict[str, Atom]:
    """A scale such as °C and its step, by all their spellings."""
    step = Atom(f"delta_degree_{name}", f"Δ°{letter}", degree, TEMPERATURE, steps_on=lambda: scale)
    scale: Atom = Atom(f"degree_{name}", f"°{letter}", degree, TEMPERATURE, zero=zero, step=step)
    words = (scale.symbol, scale.name, f"deg{letter}", f"degree{letter}", name, name.lower())
    steps = {f"{prefix}{word}": step for word in words for prefix in ("delta_", "Δ")}
    return dict.fromkeys(words, scale) | steps


_SYMBOLS = {symbol: entry for entry in catalogue.ENTRIES for symbol in entry.symbols.split()}
_NAMES = {name: entry for entry in catalogue.ENTRIES for name in entry.names.split()}
_EXACT = {word: _atom(entry) for word, entry in (_NAMES | _SYMBOLS).items()}
for _letter, _scale in catalogue.OFFSET_SCALES.items():
    _EXACT |= _offset_scale(_letter, *_scale)


@lru_cache(maxsize=1024)
def named(word: str) -> Atom | None:
    """From the catalogue if it can be, and else from Pint."""
    return catalogued(word) or _from_pint(word)


def catalogued(word: str) -> Atom | None:
    if word.startswith("{") or re.fullmatch(catalogue.PROCEDURE_SCALES, word):
        return Atom(word, word, dimension=dimension_of(word.replace(" ", "_").replace("^", "_")))
    found = _by_symbol(word) or _by_name(word)
    if found or not word.endswith("s"):
        return found
    singular = word[:-1]
    return _by_name(singular) or (_by_symbol(singular) if singular.endswith(_PLURAL_SYMBOLS) else None)


def _splits(word: str, prefixes: dict[str, str]) -> Iterator[tuple[str, str]]:
    """Each way to take a prefix off the word: the prefix's symbol, and the rest."""
    for written, symbol in prefixes.items():
        if word.startswith(written):
            yield symbol, word.removeprefix(written)


def _by_symbol(word: str) -> Atom | None:
    if word in _EXACT:
        return _EXACT[word]
    for prefix, rest in _splits(word, _WRITTEN_PREFIXES):
        if rest in _SYMBOLS and prefix in _SYMBOLS[rest].prefixes.split():
            return _prefixed(prefix, _EXACT[rest], prefix + _EXACT[rest].symbol)
    return None


def _by_name(word: str) -> Atom | None:
    """`kilovolt`, and the half-spelt `kvolt` and `kiloV`."""
    if word in _NAMES:
        return _EXACT[word]
    spelt = [(prefix, _NAMES.get(rest) or _SYMBOLS.get(rest)) for prefix, rest in _splits(word, _SPELT_PREFIXES)]
    short = [(prefix, _NAMES.get(rest)) for prefix, rest in _splits(word, _WRITTEN_PREFIXES)]
    usual = [(prefix, entry) for prefix, entry in short if entry and prefix in (entry.prefixes or "µ m k M").split()]
    for prefix, entry in spelt + usual:
        if entry and entry.bases not in ("decibel", "neper"):
            base = _atom(entry)
            in_full = _prefixed(prefix, base, PREFIXES[prefix][0] + base.name)
            return _shortened(in_full, prefix + base.symbol)
    return None


def _shortened(atom: Atom, symbol: str) -> Atom:
    """With the symbol, unless that means something else, as pH does."""
    reads_back = symbol not in catalogue.AMBIGUOUS and _by_symbol(symbol) == atom
    return replace(atom, symbol=symbol) if reads_back else atom


def _prefixed(prefix: str, base: Atom, symbol: str) -> Atom:
    name, size = PREFIXES[prefix]
    return replace(base, name=name + base.name, symbol=symbol, scale=size * base.scale, prefix=size)


def _from_pint(word: str) -> Atom | None:
    found = _pint_with_prefix(word)
    singular = word.removesuffix("s")
    if found or singular == word or singular in catalogue.AMBIGUOUS:
        return found
    is_countable = len(singular) >= _SHORTEST_NAME or singular in _PLURAL_SYMBOLS
    return _pint_with_prefix(singular) if is_countable else None


def _pint_with_prefix(word: str) -> Atom | None:
    exact = _pint_exactly(word)
    if exact:
        return exact
    candidates = [*_splits(word, _SPELT_PREFIXES)]
    for prefix, rest in _splits(word, _WRITTEN_PREFIXES):
        usual = catalogue.METRIC if len(rest) >= _SHORTEST_NAME else catalogue.PREFIXED_IN_PINT.get(rest, "")
        if prefix in usual.split() or (rest == "byte" and prefix.endswith("i")):
            candidates.append((prefix, rest))
    for prefix, rest in candidates:
        base = _pint_exactly(rest)
        if base and base.zero is None:
            return _prefixed(prefix, base, word)
    return None


def _pint_exactly(word: str) -> Atom | None:
    """Where Pint only has another word for a unit of the catalogue, that unit."""
    atom = defined_in_pint(word)
    if atom is None or atom.name in catalogue.ABBREVIATIONS:  # rpm and dBm are no mere multiples
        return None
    return _EXACT.get(atom.name, atom)


def known(word: str) -> Atom:
    """A unit of the catalogue, for the package's own use."""
    atom = catalogued(word)
    assert atom is not None
    return atom
