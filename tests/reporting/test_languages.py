import csv
import re
import runpy
import sys
from string import Formatter

import openpyxl
import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import gumsym as gs
from gumsym.circular.estimators import METHODS
from gumsym.cli.app import main
from gumsym.decisions.verdicts import VERDICTS
from gumsym.notices import CODES
from gumsym.reporting.languages import language_codes, language_of
from gumsym.reporting.plots import can_plot
from gumsym.series.laws import FAMILIES
from tests.reporting.specimens import KINDS, NASTY, specimen
from tests.support import EXAMPLES, ROOT, source_nodes

TRANSLATED = language_codes()[1:]
# The same in every language: standards, formats, and the names of functions in formulas.
INTERNATIONAL = {"gumsym", "GUM", "JCGM", "ISO", "IEC", "ILAC", "TUR", "CSV", "JSON", "xlsx", "exp", "sin", "cos"}
INTERNATIONAL |= {"abs", "sqrt"}


@pytest.fixture(scope="module")
def tool():
    return runpy.run_path(str(ROOT / "tools/update_catalogues.py"))


@pytest.fixture(scope="module")
def wanted(tool):
    return {(message.context, message.id) for message in tool["wanted"]() if message.id}


def fields(template):
    return {field[1:] for field in Formatter().parse(template) if field[1] is not None}


@pytest.mark.parametrize("code", TRANSLATED)
def test_the_catalogues_are_translated(code, tool, wanted):
    """If not, run tools/update_catalogues.py and translate what it lists."""
    catalogue = tool["read"](code)
    assert {(message.context, message.id) for message in catalogue if message.id} == wanted
    assert [message.id for message in tool["untranslated"](catalogue)] == []
    assert [m.id for m in catalogue if m.id and not m.context and fields(m.id) != fields(m.string)] == []


def test_the_catalogues_are_all_found_by_the_tool(wanted):
    """A template that is computed, as by an f-string, can stand in no catalogue."""
    unseen = []
    for path, nodes in source_nodes().items():
        for call in nodes:
            called = getattr(call, "func", None)
            makes_text = getattr(called, "id", None) == "phrase" or getattr(called, "attr", None) == "template"
            if makes_text and (None, getattr(call.args[0], "value", None)) not in wanted:
                unseen.append(f"{path.name}:{call.lineno}")
    assert unseen == []


def latin_words(text):
    """Of three letters or more, apart from code, options and the codes of notices, and the parts in a name."""
    text = re.sub(rf"`[^`]*`|\.(?:real|imag)\b|\w+=\S+|\[(?:{'|'.join(CODES)})\]", "", text)
    return set(re.findall(r"(?<![\w/])[A-Za-z]{3,}(?![\w/])", text)) - INTERNATIONAL


def users_words(kind):
    """What the specimen's author wrote, which is in its source."""
    sources = {"budgets": "impedance.py", "study": "moisture.toml", "line": "thermometer.py"}
    sources["complex study"] = "reflection.toml"
    if kind in sources:
        quoted = re.findall(r'""".*?"""|"[^"\n]*"', (EXAMPLES / sources[kind]).read_text("utf-8"), re.DOTALL)
        return latin_words(" ".join(quoted))
    # A plot cuts a long name short.
    nasty = {word[:end] for word in latin_words(NASTY) for end in range(len(word) + 1)}
    return {"budget": nasty, "consensus": nasty, "detection": {"net"}}.get(kind, set())


@pytest.mark.parametrize("code", TRANSLATED)
@pytest.mark.parametrize("kind", KINDS)
def test_the_catalogues_are_all_that_a_report_needs(kind, code, text_of):
    """No English is left in a whole report, or in its plot, and no decimal point."""
    result = specimen(kind)
    text = text_of(result, language=code)
    if can_plot(result):
        ax = gs.plot(result, Figure().add_subplot(), language=code)
        text += " ".join(["", *(label.get_text() for label in ax.findobj(Text))])
    assert latin_words(text) - users_words(kind) == set()
    text = text.replace("within 0.1 %", "")  # from a note in the study
    without_citations = re.sub(r"(gumsym|GUM|JCGM \d+|ГОСТ( Р)?|ISO \d+)[ ,]+[\d.]+", "", text)
    assert re.findall(r"\S*\d\.\d\S*", without_citations) == []


@pytest.mark.parametrize(
    ("unit", "uk", "ru"),
    [
        ("mV", "мВ", "мВ"),
        ("m", "м", "м"),
        ("kg/m³", "кг/м³", "кг/м³"),
        ("km/h", "км/год", "км/ч"),
        ("min", "хв", "мин"),
        ("um", "мкм", "мкм"),
        ("k\u2126", "кОм", "кОм"),
        ("daN·m", "даН·м", "даН·м"),
        ("µm/(m*°C)", "мкм/(м*°C)", "мкм/(м*°C)"),
        ("mV/psi", "mV/psi", "mV/psi"),
        ("ft", "ft", "ft"),  # no femtotonne
        ("kWh", "кВт·год", "кВт·ч"),
        ("g/kWh", "г/(кВт·год)", "г/(кВт·ч)"),
        ("%", "%", "%"),
    ],
)
def test_symbols_of_units(unit, uk, ru):
    assert [language_of(code).unit_symbol(unit) for code in ("uk", "ru")] == [uk, ru]


def test_a_statement_and_a_table(text_of):
    result = gs.budget("y = x", {"x": gs.normal(1.5, 0.025, unit="mV", label="pass")}, k=2)
    text = text_of(result, language="uk")
    assert "y = (1,500 ± 0,050) мВ; k = 2" in text
    assert "x (pass) 1,5 мВ B нормальний 0,025" in text  # a user's label is not ours to translate


@pytest.mark.parametrize("code", TRANSLATED)
def test_verdicts_stay_apart(code):
    assert len({language_of(code).gettext(verdict) for verdict in VERDICTS} - set(VERDICTS)) == len(VERDICTS)


def test_a_notice_from_an_archive_gets_the_meaning_of_its_code(tmp_path, text_of):
    gs.save(specimen("validation").budget, tmp_path / "b.json")
    meaning = language_of("ru").gettext(CODES["nonlinear"].when)
    assert f"[nonlinear] {meaning}" in text_of(gs.load(tmp_path / "b.json"), language="ru")
    assert not latin_words(meaning)


def test_spreadsheets(written):
    with written(specimen("sweep"), "csv", language="uk").open(encoding="utf-8-sig") as file:
        assert "0,5" in list(csv.reader(file, delimiter=";"))[-1]
    book = openpyxl.load_workbook(written(specimen("budget"), "xlsx", language="uk"))
    assert book.sheetnames == ["Звіт", "Бюджет"]
    assert not latin_words(" ".join(cell.value for cell in book["Бюджет"][2]))


def test_ticks_and_formulas_have_the_comma(written):
    result = gs.budget("y = 0.25*a + b", {"a": gs.normal(1, 0.1), "b": gs.normal(1, 0.1)})
    assert "<mn>0,25</mn>" in written(result, "html", language="ru").read_text("utf-8")
    assert "0{,}25" in written(result, "tex", language="ru").read_text("utf-8")
    assert re.search(r">0,010?</text>", written(specimen("certificate"), "html", language="ru").read_text("utf-8"))


def test_json_is_the_same_in_every_language(written):
    assert (
        written(specimen("study"), "json", language="uk").read_bytes()
        == written(specimen("study"), "json").read_bytes()
    )


def test_the_terminal(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["gumsym", "budget", str(EXAMPLES / "moisture.toml"), "--language", "ru"])
    with pytest.raises(SystemExit, match="^0$"):
        main()
    assert "W = (5,0 ± 1,9) %; k = 2,47; p = 95 %" in capsys.readouterr().out


def test_an_unknown_language(written):
    with pytest.raises(gs.InputError, match="language .*'ua'"):
        written(specimen("few"), "txt", language="ua")


def test_the_catalogues_are_complete_for_words_that_are_data(wanted):
    """A new law or method needs its line in `languages/terms.py`."""
    methods = [method for of_location in METHODS.values() for method in of_location]
    assert [word for word in (*VERDICTS, *FAMILIES, *METHODS, *methods) if (None, word) not in wanted] == []
