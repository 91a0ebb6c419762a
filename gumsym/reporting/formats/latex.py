"""A LaTeX document that compiles with pdflatex, and for scripts other than Latin and Greek with xelatex or lualatex."""

from collections.abc import Iterator, Sequence

from gumsym.display.letters import GREEK
from gumsym.display.tables import Cell, Number, Table, printable
from gumsym.notices import Notice
from gumsym.reporting.document import Block, Document, Formula, Heading, Picture, Statement
from gumsym.reporting.formats import mathematics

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
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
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
_IN_T1 = "ĂăĄąĆćČčĎďĘęĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŢţŤťŮůŰűŹźŻżŽž–—‘’“”„…‰€™№"
_LINE = 112  # characters of a table's type that fit across the page


def escaped(text: str) -> str:
    return printable(text).translate(_ESCAPES)


def render(document: Document) -> str:
    body = "\n\n".join(filter(None, _pieces(document)))
    # pdfTeX has no glyphs for these, and shows their code points rather than stop.
    foreign = sorted(ord(c) for c in set(body) if ord(c) > 0xFF and c not in _IN_T1)
    fallbacks = "".join(f"  \\DeclareUnicodeCharacter{{{code:04X}}}{{[U+{code:04X}]}}\n" for code in foreign)
    advice = "% Compile with xelatex or lualatex: pdflatex cannot show all of this text.\n" if foreign else ""
    return f"{advice}{_PREAMBLE.replace('%s', fallbacks)}{body}\n\n\\end{{document}}\n"


def _pieces(document: Document) -> Iterator[str]:
    yield rf"{{\LARGE\bfseries {escaped(document.title)}\par}}"
    yield from (rf"\textbf{{{escaped(line)}}}" for line in document.summary)
    for title, blocks in document.numbered:
        yield rf"\subsection*{{{escaped(title)}}}"
        yield from map(_block, blocks)


def _block(block: Block) -> str:
    match block:
        case Table():
            return _table(block)
        case Heading():
            return rf"\subsubsection*{{{escaped(block.text)}}}"
        case Statement():
            return rf"\textbf{{{escaped(block.text)}}}"
        case Formula():
            typeset = mathematics.latex(block, escaped)
            return rf"\quad $\displaystyle {typeset}$" if typeset else rf"\quad {escaped(block.text)}"
        case Notice():
            return rf"\textbf{{{escaped(block.code)}:}} {escaped(block.message)}"
        case Picture():
            return ""
    return "\n\n".join(map(escaped, block.split("\n")))


def _table(table: Table) -> str:
    def line(cells: Sequence[Cell]) -> str:
        texts = (cell.text.replace("-", "−") if isinstance(cell, Number) else cell for cell in cells)
        return " & ".join(map(escaped, texts)) + r" \\"

    widths = [max(len(str(cell)) for cell in column) + 1.5 for column in zip(table.headers, *table.rows)]
    long = [width > 16 and not right for width, right in zip(widths, table.numeric())]
    room = max(_LINE - sum(w for w, wraps in zip(widths, long) if not wraps), 12 * sum(long))
    shrink = min(room / (sum(w for w, wraps in zip(widths, long) if wraps) or 1), 1)
    columns = ["r" if right else "l" for right in table.numeric()]
    for place, width in enumerate(widths):
        if long[place] and shrink < 1:
            columns[place] = rf">{{\raggedright\arraybackslash}}p{{{width * shrink / _LINE:.3f}\linewidth}}"
    lines = [*map(line, table.rows)]
    if any(table.headers):
        rule = r"\midrule\endhead" if len(lines) > 40 else r"\midrule"
        lines = [r"\toprule", line(table.headers), rule, *lines, r"\bottomrule"]
    start = rf"{{\footnotesize\setlength{{\tabcolsep}}{{3pt}}\begin{{longtable}}{{@{{}}{''.join(columns)}@{{}}}}"
    return "\n".join([start, *lines, r"\end{longtable}}"])
