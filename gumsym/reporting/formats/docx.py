"""A Word document, with named styles that a laboratory can change to its own."""

import io
from datetime import UTC, datetime
from typing import NamedTuple

import docx
from docx.document import Document as WordFile
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_TAB_ALIGNMENT
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Mm, Pt, RGBColor, Twips
from docx.text.paragraph import Paragraph

from gumsym.display.tables import Table, printable
from gumsym.notices import Notice
from gumsym.phrases import Language
from gumsym.reporting.document import Block, Document, Formula, Picture, SmallPrint, Statement, Subheading
from gumsym.reporting.formats import images
from gumsym.reporting.formats.cells import lines_of, notice_lead
from gumsym.reporting.formats.word_mathematics import equation
from gumsym.reporting.formats.word_tables import CELL_STYLE, TEXT_WIDTH, tables

_INK, _BLUE, _GREY = "1B2430", "1F4E79", "556070"
_FONT = "Calibri"
_LONGEST_PROPERTY = 255  # characters


class _WordStyle(NamedTuple):
    """Sizes and spaces are in points."""

    size: float
    colour: str = _INK
    bold: bool = False
    above: float = 0
    below: float = 4
    shade: str = ""


_STYLES = {
    "Normal": _WordStyle(10),
    "Title": _WordStyle(18, bold=True, above=8),
    "Subtitle": _WordStyle(12, below=6),
    "Heading 1": _WordStyle(11.5, _BLUE, bold=True, above=8, below=3),
    "Heading 2": _WordStyle(10, bold=True, above=6, below=2),
    "Footer": _WordStyle(8, _GREY, below=0),
    "Letterhead": _WordStyle(13, _BLUE, bold=True, below=0),
    "Small Print": _WordStyle(8.5, _GREY),
    "Statement": _WordStyle(10, bold=True, above=3, below=6, shade="EEF3F8"),
    "Notice": _WordStyle(9, shade="FDF4E7"),
    "Remark": _WordStyle(9, shade="F5F7F9"),
    "After Table": _WordStyle(4, below=0),
    CELL_STYLE: _WordStyle(9, above=0.5, below=0.5),
}


def render(document: Document) -> bytes:
    file = docx.Document()
    _set_styles(file, document.language)
    _set_pages(file, printable(document.title))
    writer = _WordWriter(file, document.language)
    if document.letterhead:
        writer.paragraph(document.letterhead[0], "Letterhead")
        writer.paragraph(" · ".join(document.letterhead[1:]), "Small Print")
    writer.paragraph(document.title, "Title")
    if document.subtitle:
        writer.paragraph(document.subtitle, "Subtitle")
    if document.summary:
        writer.paragraph("\n".join(document.summary), "Statement")
    for section in document.shown:
        if section.title:
            writer.paragraph(section.title, "Heading 1").paragraph_format.page_break_before = section.new_page
        for block in section.blocks:
            writer.add(block)
    content = io.BytesIO()
    file.save(content)
    return content.getvalue()


class _WordWriter:
    def __init__(self, file: WordFile, language: Language) -> None:
        self._file, self._language = file, language
        self._style_ids = {name: file.styles[name].style_id for name in _STYLES}  # python-docx is slow to find one

    def paragraph(self, text: str, style: str = "Normal") -> Paragraph:
        paragraph = self._file.add_paragraph(lines_of(text))
        paragraph._p.style = self._style_ids[style]
        return paragraph

    def add(self, block: Block) -> None:
        match block:
            case Table():
                for markup in tables(block):  # Word joins tables that no paragraph parts
                    self.paragraph("", "After Table")._p.addprevious(parse_xml(markup))
            case Subheading():
                self.paragraph(block.text, "Heading 2")
            case Statement():
                self.paragraph(block.text, "Statement")
            case SmallPrint():
                self.paragraph(block.text, "Small Print")
            case Formula():
                self._formula(block)
            case Picture():
                self._picture(block)
            case Notice():
                paragraph = self.paragraph("", "Remark" if block.remark else "Notice")
                paragraph.add_run(printable(notice_lead(block, self._language))).bold = True
                paragraph.add_run(" " + lines_of(block.message))
            case _:
                self.paragraph(block)

    def _formula(self, formula: Formula) -> None:
        from gumsym.reporting.formats.mathematics import mathml_tree  # which imports SymPy

        tree = mathml_tree(formula, self._language)
        if tree is None:
            self.paragraph(formula.text)
        else:
            self.paragraph("")._p.append(parse_xml(equation(tree)))

    def _picture(self, picture: Picture) -> None:
        if left_out := images.left_out(self._language):
            self.paragraph(left_out, "Small Print")
            return
        paragraph = self.paragraph("")
        paragraph.add_run().add_picture(io.BytesIO(images.png(picture, self._language)))
        if picture.caption:
            paragraph.paragraph_format.keep_with_next = True
            self.paragraph(picture.caption, "Small Print")


def _set_styles(file: WordFile, language: Language) -> None:
    """Over those of python-docx's template, whose headings have the fonts and borders of a theme."""
    for name, wanted in _STYLES.items():
        if name not in file.styles:
            file.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = file.styles["Normal"]
        style = file.styles[name]
        for unwanted in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs"):
            unwanted.getparent().remove(unwanted)
        style.font.name, style.font.size, style.font.bold = _FONT, Pt(wanted.size), wanted.bold
        style.font.color.rgb = RGBColor.from_string(wanted.colour)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(wanted.above), Pt(wanted.below), 1
        if wanted.shade:
            shade = parse_xml(f'<w:shd {nsdecls("w")} w:val="clear" w:color="auto" w:fill="{wanted.shade}"/>')
            style.element.pPr.insert(0, shade)
    for proofing in file.styles.element.xpath("w:docDefaults//w:lang"):
        proofing.set(qn("w:val"), language.code)


def _set_pages(file: WordFile, title: str) -> None:
    """A4, where each page names its report and says how many pages there are (ISO/IEC 17025 7.8.2.1 d)."""
    properties = file.core_properties
    properties.title, properties.author, properties.comments = title[:_LONGEST_PROPERTY], "", ""
    properties.created = properties.modified = datetime.now(UTC)
    page = file.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.left_margin = page.right_margin = Mm(17)
    page.top_margin, page.bottom_margin, page.footer_distance = Mm(15), Mm(19), Mm(10)
    footer = page.footer.paragraphs[0]
    footer.paragraph_format.tab_stops.add_tab_stop(Twips(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT)
    for before, field in ((f"{title}\t", "PAGE"), (" / ", "NUMPAGES")):
        footer.add_run(before)
        footer._p.append(
            parse_xml(f'<w:fldSimple {nsdecls("w")} w:instr="{field}"><w:r><w:t>1</w:t></w:r></w:fldSimple>')
        )
