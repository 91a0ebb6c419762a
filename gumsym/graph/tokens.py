"""The words and signs of a model's text, and errors that point at one of them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NoReturn

from gumsym.errors import ModelError

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_OTHER_SIGNS = "·×−–≤≥÷⋅"
_NO_LETTER = r"\x00-/:-@\[-^`{-\x7f\s"  # all of ASCII but letters, digits and the underscore; and any blank
_TOKEN = re.compile(
    rf"""[ ]* (?: (?P<sign>\*\*|[<>=!]=|[-+*/^(),<>=&|~{_OTHER_SIGNS}])
    | (?P<newline>\r\n?|\n) | (?P<blank>[^\S\r\n]+|\#[^\r\n]*|\ufeff)
    | (?P<name>(?!\d)[^{_NO_LETTER}{_SUPERSCRIPTS}{_OTHER_SIGNS}]+)
    | (?P<number>(?:[0-9]+(?:_[0-9]+)*\.?[0-9]*(?:_[0-9]+)*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?(?:[jJ](?!\w))?)
    | (?P<bracketed>\[[^\[\]\r\n]*\]) | (?P<other>.) )""",
    re.VERBOSE,
)
_SIGNS = {"^": "**", "−": "-", "–": "-", "×": "*", "·": "*", "⋅": "*", "÷": "/", "≤": "<=", "≥": ">="}
_BRACKETS = {"(": 1, ")": -1}
_SHOWN_BEFORE, _SHOWN_AFTER = 50, 25  # characters around an error, which fit on one line
_MOST_SEARCHED = 200  # characters of a bad name, for the one that spoils it


@dataclass(slots=True)
class Token:
    kind: str
    text: str
    offset: int


def is_name(text: str) -> bool:
    """Any identifier, where subscript digits count as digits."""
    return text.isidentifier() or re.sub("[₀-₉]", "0", text).isidentifier()


class Tokens:
    """A text, read one token ahead. Inside brackets a line goes on."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._rest = self._scan()
        self.next = next(self._rest)

    def _scan(self) -> Iterator[Token]:
        brackets = 0
        for match in _TOKEN.finditer(self.text):
            kind = match.lastgroup or ""
            text = match[kind]
            if kind == "sign":
                brackets += _BRACKETS.get(text, 0)
                yield Token(kind, _SIGNS.get(text, text), match.start(kind))
            elif kind == "other" or (kind == "name" and not is_name(text)):
                self._refuse_character(Token(kind, text, match.start(kind)))
            elif kind != "blank" and not (kind == "newline" and brackets > 0):
                yield Token(kind, text, match.start(kind))
        while True:
            yield Token("end", "", len(self.text.rstrip()))

    def _refuse_character(self, token: Token) -> NoReturn:
        places = range(min(len(token.text), _MOST_SEARCHED))
        at = next((place for place in places if not is_name(token.text[: place + 1])), 0)
        hint = "; write a power as x^2" if token.text[at] in _SUPERSCRIPTS else ""
        self.fail(replace(token, offset=token.offset + at), f"unexpected {token.text[at]!r}{hint}")

    @property
    def at_end_of_line(self) -> bool:
        return self.next.kind in ("newline", "end")

    def take(self) -> Token:
        token, self.next = self.next, next(self._rest)
        return token

    def accept(self, text: str) -> bool:
        """Take the next token if it is this one."""
        found = self.next.text == text
        if found:
            self.take()
        return found

    def expect(self, text: str) -> None:
        if not self.accept(text):
            self.unexpected(f"'{text}'")

    def typed_since(self, start: Token) -> str:
        """What was typed from this token on, on one line and without comments."""
        typed = self.text[start.offset : self.next.offset]
        return " ".join(re.sub(r"#[^\r\n]*", "", typed).split())

    def unexpected(self, wanted: str) -> NoReturn:
        token, hint = self.next, ""
        found = "the end of the line" if self.at_end_of_line else repr(token.text[:_SHOWN_AFTER])
        if token.kind in ("name", "number") or token.text == "(":
            hint = "; write a product with *"
        if token.text == "," and self.text[token.offset + 1 :][:1].isdigit():
            hint = "; write decimals with a point"
        self.fail(token, f"expected {wanted}, found {found}{hint}")

    def fail(self, token: Token, problem: str) -> NoReturn:
        lines = re.split(r"\r\n?|\n", self.text[: token.offset])
        before = lines[-1][-_SHOWN_BEFORE:]
        after = re.split(r"[\r\n]", self.text[token.offset :][:_SHOWN_AFTER])[0]
        shown = "".join(c if c.isprintable() else " " for c in before + after)
        place = f"line {len(lines)}, column {len(lines[-1]) + 1}"
        raise ModelError(f"{place}: {problem}\n    {shown}\n    {' ' * len(before)}^")
