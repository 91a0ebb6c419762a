"""MathML as the equations of Word (ECMA-376, part 1, 22.1), which stay editable there."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr

NAMESPACE = "http://schemas.openxmlformats.org/officeDocument/2006/math"

# By the tag in MathML: Word's element, and the names of its arguments in the same order.
_SCHEMATA = {
    "mfrac": ("f", ("num", "den")),
    "msub": ("sSub", ("e", "sub")),
    "msup": ("sSup", ("e", "sup")),
    "msubsup": ("sSubSup", ("e", "sub", "sup")),
}
_CLOSING = {"(": ")", "[": "]", "|": "|", "⌊": "⌋", "⌈": "⌉"}
_UNSEEN = ("\u2061", "\u2062")  # the signs of application and product


def equation(tree: Element) -> str:
    left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
    return f'<m:oMathPara xmlns:m="{NAMESPACE}">{left}{_tagged("oMath", _all(tree))}</m:oMathPara>'


def _tagged(tag: str, content: str) -> str:
    return f"<m:{tag}>{content}</m:{tag}>"


def _all(elements: Iterable[Element]) -> str:
    return "".join(map(_one, elements))


def _one(element: Element) -> str:
    match element.tag:
        case "mi" | "mn" | "mo" | "mtext":
            return _run(element)
        case tag if tag in _SCHEMATA:
            name, arguments = _SCHEMATA[tag]
            return _tagged(name, "".join(_tagged(role, _one(child)) for role, child in zip(arguments, element)))
        case "msqrt":
            return _tagged("rad", '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>' + _tagged("e", _all(element)))
        case "mroot":
            return _tagged("rad", _tagged("deg", _one(element[1])) + _tagged("e", _one(element[0])))
        case "mtable":
            return _tagged("m", _all(element))
        case "mtr":
            return _tagged("mr", _all(element))
        case "mtd":
            return _tagged("e", _all(element))
    return _row(list(element))


def _run(token: Element) -> str:
    """Only a single letter is a variable, and in italics."""
    text = token.text or ""
    if text in _UNSEEN:
        return ""
    is_word = token.tag == "mtext" or (token.tag == "mi" and len(text) > 1)
    style = "<m:rPr><m:nor/></m:rPr>" if is_word else ""
    return _tagged("r", f'{style}<m:t xml:space="preserve">{escape(text)}</m:t>')


def _row(children: list[Element]) -> str:
    """Brackets around a whole row grow with what they hold."""
    signs = [child.text or "" if child.tag == "mo" else "" for child in children]
    if len(signs) < 2:
        return _all(children)
    if signs[0] == "{" and children[-1].tag == "mtable":
        return _fenced("{", "", children[1:])
    if _CLOSING.get(signs[0]) == signs[-1] and signs[-1] not in signs[1:-1]:
        return _fenced(signs[0], signs[-1], children[1:-1])
    return _all(children)


def _fenced(opening: str, closing: str, children: list[Element]) -> str:
    brackets = f"<m:begChr m:val={quoteattr(opening)}/><m:endChr m:val={quoteattr(closing)}/>"
    return _tagged("d", _tagged("dPr", brackets) + _tagged("e", _all(children)))
