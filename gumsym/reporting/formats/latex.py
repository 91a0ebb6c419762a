"""A LaTeX document for pdflatex. Scripts other than Latin, Greek and Cyrillic need xelatex or lualatex."""

from collections.abc import Iterator, Sequence

from gumsym.display.letters import GREEK
from gumsym.display.tables import Cell, Number, Table, printable
from gumsym.notices import Notice
from gumsym.phrases import Language
from gumsym.reporting.document import Block, Document, Formula, Picture, Signature, SmallPrint, Statement, Subheading
from gumsym.reporting.formats import mathematics
from gumsym.reporting.formats.cells import notice_lead

_MATH = {letter: f"\\{name}" for name, letter in GREEK.items()} | {
    "±": r"\pm", "×": r"\times", "·": r"\cdot", "√": r"\surd", "∞": r"\infty", "≤": r"\leq", "≥": r"\geq",
    "−": "-", "µ": r"\mu", "\u2126": r"\Omega", "°": r"^\circ", "′": "'", "″": "''", "²": "^2",
    "³": "^3", "⁻": "^-", "¹": "^1", "|": "|", "≈": r"\approx", "→": r"\to", "⌀": r"\varnothing", "ᵢ": "_i",
} | {chr(0x2080 + digit): f"_{digit}" for digit in range(10)}  # fmt: skip
_ESCAPES = str.maketrans(
    {sign: "\\" + sign for sign in "&%$#_{}"}
    | {
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
        "[": "{[}",
        "]": "{]}",
        "*": "{*}",
        "-": "{-}",
        "`": "{`}",
        "<": r"\textless{}",
        ">": r"\textgreater{}",
        "℃": r"\ensuremath{{}^\circ}C",
    }
    | {sign: rf"\ensuremath{{{{}}{macro}}}" for sign, macro in _MATH.items()}
)
_PREAMBLE = r"""\documentclass[a4paper,10pt]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,booktabs,longtable,iftex}
\ifPDFTeX
%s\else
  \usepackage{fontspec}
  \IfFontExistsTF{CMU Serif}{\setmainfont{CMU Serif}}{\IfFontExistsTF{DejaVu Serif}{\setmainfont{DejaVu Serif}}{}}
\fi
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}
\setlength{\LTleft}{0pt}
\setlength{\LTpre}{0.7em}
\setlength{\LTpost}{0.7em}
\setcounter{LTchunksize}{500}
\sloppy
\begin{document}
"""
_LATIN_FONTS = r"""  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
"""
_CYRILLIC_FONTS = r"""  \usepackage[T1,T2A]{fontenc}
  \DeclareTextSymbolDefault{\dh}{T1}\DeclareTextSymbolDefault{\DH}{T1}
  \DeclareTextSymbolDefault{\th}{T1}\DeclareTextSymbolDefault{\TH}{T1}
"""
_IN_T2A = frozenset(map(chr, range(0x401, 0x460))).union("Ґґ").difference("Ѝѐѝ")
_IN_T1 = "ĂăĄąĆćČčĎďĘęĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŢţŤťŮůŰűŹźŻżŽž–—‘’“”„…‰€™№"
_LINE = 112  # characters of a table's type that fit across the page
_LAST_IN_LATIN_1 = 0xFF
_PADDING = 1.5  # characters, of a column
_LONGEST_UNBROKEN, _NARROWEST_WRAPPED = 16, 12  # characters, of a column of text
_ROWS_ON_A_PAGE = 40  # a longer table repeats its header
_TO_FILL_IN = "." * 40


def escaped(text: str) -> str:
    return printable(text).translate(_ESCAPES)


def render(document: Document) -> str:
    body = "\n\n".join(filter(None, _pieces(document)))
    # pdfTeX has no glyphs for these, and shows their code points rather than stop.
    foreign = sorted(ord(c) for c in set(body) - _IN_T2A if ord(c) > _LAST_IN_LATIN_1 and c not in _IN_T1)
    fallbacks = "".join(f"  \\DeclareUnicodeCharacter{{{code:04X}}}{{[U+{code:04X}]}}\n" for code in foreign)
    advice = "% Compile with xelatex or lualatex: pdflatex cannot show all of this text.\n" if foreign else ""
    fonts = _LATIN_FONTS if _IN_T2A.isdisjoint(body) else _CYRILLIC_FONTS
    return f"{advice}{_PREAMBLE.replace('%s', fonts + fallbacks)}{body}\n\n\\end{{document}}\n"


def _pieces(document: Document) -> Iterator[str]:
    if document.letterhead:
        yield rf"\pagestyle{{myheadings}}\markright{{{escaped(document.title)}}}"
    yield from map(escaped, document.letterhead)
    yield rf"{{\LARGE\bfseries {escaped(document.title)}\par}}"
    yield escaped(document.subtitle)
    yield from (rf"\textbf{{{escaped(line)}}}" for line in document.summary)
    for section in document.shown:
        if section.new_page:
            yield r"\clearpage"
        if section.title:
            yield rf"\subsection*{{{escaped(section.title)}}}"
        for block in section.blocks:
            yield _block(block, document.language)


def _block(block: Block, language: Language) -> str:
    match block:
        case Signature():
            return _table(Table(block.headers, [[cell or _TO_FILL_IN for cell in row] for row in block.rows]))
        case SmallPrint():
            return rf"{{\footnotesize {escaped(block.text)}\par}}"
        case Table():
            return _table(block)
        case Subheading():
            return rf"\subsubsection*{{{escaped(block.text)}}}"
        case Statement():
            return rf"\textbf{{{escaped(block.text)}}}"
        case Formula():
            typeset = mathematics.latex(block, escaped, language)
            return rf"\quad $\displaystyle {typeset}$" if typeset else rf"\quad {escaped(block.text)}"
        case Notice():
            return rf"\textbf{{{escaped(notice_lead(block, language))}}} {escaped(block.message)}"
        case Picture():
            return ""
    return "\n\n".join(map(escaped, block.split("\n")))


def _table(table: Table) -> str:
    is_long = len(table.rows) > _ROWS_ON_A_PAGE
    end = r" \\" if is_long else r" \\*"  # a short table stays on one page, under its header

    def line(cells: Sequence[Cell]) -> str:
        texts = (cell.text.replace("-", "−") if isinstance(cell, Number) else cell for cell in cells)
        return " & ".join(map(escaped, texts)) + end

    lines = [*map(line, table.rows)]
    if any(table.headers):
        rule = r"\midrule\endhead" if is_long else r"\midrule"
        lines = [r"\toprule", line(table.headers), rule, *lines, r"\bottomrule"]
    columns = "".join(_columns(table))
    start = rf"{{\footnotesize\setlength{{\tabcolsep}}{{3pt}}\begin{{longtable}}{{@{{}}{columns}@{{}}}}"
    return "\n".join([start, *lines, r"\end{longtable}}"])


def _columns(table: Table) -> list[str]:
    """Where the table would be wider than the page, its columns of long text share what the others leave."""
    columns = ["r" if right else "l" for right in table.numeric()]
    widths = [max(len(str(cell)) for cell in column) + _PADDING for column in zip(table.headers, *table.rows)]
    long = {place: width for place, width in enumerate(widths) if width > _LONGEST_UNBROKEN and columns[place] == "l"}
    wanted = sum(long.values())
    room = max(_LINE - (sum(widths) - wanted), _NARROWEST_WRAPPED * len(long))
    if wanted > room:
        for place, width in long.items():
            columns[place] = rf">{{\raggedright\arraybackslash}}p{{{width * room / wanted / _LINE:.3f}\linewidth}}"
    return columns
