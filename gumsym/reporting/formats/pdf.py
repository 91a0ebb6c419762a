"""PDF, set by Typst. The report reaches the template as data, so no text of a user's is ever read as Typst."""

import json
import re
from collections.abc import Sequence
from importlib import resources
from xml.etree.ElementTree import Element

import typst

from gumsym.display.tables import Table, printable
from gumsym.errors import FormatError
from gumsym.notices import Notice
from gumsym.phrases import Language
from gumsym.reporting.document import (
    Block,
    Document,
    Form,
    Formula,
    Picture,
    Signature,
    SmallPrint,
    Statement,
    Subheading,
)
from gumsym.reporting.formats import images
from gumsym.reporting.formats.cells import fitted, lines_of, notice_lead, typeset

Node = dict[str, object]

_FONT = "Libertinus Serif"  # which Typst brings along, with Greek and Cyrillic
_CHARACTER = 0.53  # its usual width, as a part of its size
_ALWAYS_SET = re.compile("[\u0000-\u017f\u0391-\u03c9\u0400-\u0491\u2010-\u2034√∞−≤≥]")  # by the fonts of Typst itself
_PROBE = b"#set document(date: datetime.today())\n#sys.inputs.text"


def render(document: Document) -> bytes:
    report = _report(document)
    _check_glyphs(json.dumps(report, ensure_ascii=False))
    inputs = {"report": json.dumps(report)}
    try:
        # Typst may read no files outside the folder of the template. Tags on each cell of a long certificate
        # would make its file many times as large.
        with resources.as_file(resources.files(__package__).joinpath("report.typ")) as template:
            return typst.compile(template, format="pdf", sys_inputs=inputs, pdf_tags=False)
    except typst.TypstError as error:
        raise FormatError(f"the PDF cannot be typeset: {error}") from error


def _check_glyphs(text: str) -> None:
    """Typst sets an empty box for a letter that no font has, and says so only where it writes PDF/A."""
    letters = " ".join(sorted(set(filter(str.isprintable, _ALWAYS_SET.sub("", text)))))
    if not letters:
        return
    try:
        typst.compile(_PROBE, format="pdf", sys_inputs={"text": letters}, pdf_standards="a-2b")
    except typst.TypstError as error:
        missing = re.search('`"(.+?)"` could not be displayed', error.message)
        if missing:
            raise FormatError(
                f"no font on this machine has '{missing[1]}', so the PDF would show an empty box for it; "
                "install a font for that script, such as one of Noto, or write .html or .docx"
            ) from None


def _report(document: Document) -> Node:
    sections = [
        {"title": printable(title), "new-page": new_page, "blocks": _nodes(blocks, document.language)}
        for title, blocks, new_page in document.shown
    ]
    return {
        "font": _FONT,
        "language": document.language.code,
        "letterhead": [printable(line) for line in document.letterhead],
        "title": printable(document.title),
        "subtitle": printable(document.subtitle),
        "summary": lines_of("\n".join(document.summary)),
        "sections": sections,
    }


def _nodes(blocks: Sequence[Block], language: Language) -> list[Node]:
    nodes: list[Node] = []
    for block in blocks:
        if isinstance(block, Form | Signature):
            nodes.append(_table(block))
        elif isinstance(block, Table):
            nodes += [_table(panel) | {"size": size} for panel, size in fitted(block, _CHARACTER)]
        else:
            nodes.append(_node(block, language))
    return nodes


def _node(block: str | Notice | Subheading | Statement | SmallPrint | Formula | Picture, language: Language) -> Node:
    match block:
        case Subheading() | Statement() | SmallPrint():
            return {"kind": type(block).__name__, "text": lines_of(block.text)}
        case Formula():
            return _formula(block, language)
        case Picture():
            return _picture(block, language)
        case Notice():
            lead = printable(notice_lead(block, language))
            return {"kind": "Notice", "lead": lead, "text": lines_of(block.message), "remark": block.remark}
    return {"kind": "text", "text": lines_of(block)}


def _table(table: Table) -> Node:
    return {
        "kind": type(table).__name__,
        "headers": [printable(header) for header in table.headers],
        "rows": [[typeset(cell) for cell in row] for row in table.rows],
        "numeric": table.numeric(),
        "total": table.total,
        "flagged": sorted(table.flagged),
    }


def _formula(formula: Formula, language: Language) -> Node:
    from gumsym.reporting.formats.mathematics import mathml_tree  # which imports SymPy

    tree = mathml_tree(formula, language)
    if tree is None:
        return {"kind": "text", "text": printable(formula.text)}
    return {"kind": "Formula", "tree": _element(tree)}


def _element(element: Element) -> Node:
    return {"tag": element.tag, "text": element.text or "", "children": [_element(child) for child in element]}


def _picture(picture: Picture, language: Language) -> Node:
    if left_out := images.left_out(language):
        return {"kind": "SmallPrint", "text": left_out}
    in_our_font = re.sub(r"'DejaVu Sans'[^;\"]*sans-serif", f"'{_FONT}'", images.svg(picture, language))
    return {"kind": "Picture", "svg": in_our_font, "text": printable(picture.caption)}
