import json
import sys

import pytest

from gumsym.cli.app import main
from tests.support import EXAMPLES, near


@pytest.fixture
def compare(monkeypatch, capfd):
    def compared(*arguments):
        monkeypatch.setattr(sys, "argv", ["gumsym", "compare", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code or capfd.readouterr().out

    return compared


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("lab,x,u\nA,10.0,0.3\nB,10.25,0.4", ()),
        ("lab,x,u(x)\nA,10.0,0.3\nB,10.25,0.4", ()),
        ("lab,x,U,k\nA,10.0,0.6,2\nB,10.25,1.2,3", ()),
        ("lab,x,U\nA,10.0,0.6\nB,10.25,0.8", ("--k", 2)),
        ("lab,x,U (k=2)\nA,10.0,0.6\nB,10.25,0.8", ()),
        ("lab,x,u,k,U\nA,10.0,0.3,2,0.6\nB,10.25,0.4,2,0.8", ()),
        ("No.;Institute;Result;Standard uncertainty\n1;A;10,0;0,3\n2;B;10,25;0,4", ()),
        ("lab,m [g],u [mg]\nA,10.0,300\nB,10.25,400", ()),
        ("lab,m [g],U [mg] (k = 2)\nA,10.0,600\nB,10.25,800", ()),
        ("lab,m [g],u(m) [mg]\nA,10.0,300\nB,10.25,400", ()),
        ("lab,m [g],u(m)\nA,10.0,0.3\nB,10.25,0.4", ()),
        ("lab,m,u\nA,10.0 g,0.3 g\nB,10250 mg,400 mg", ()),
        ("lab,m [g],u [%]\nA,10.0,3\nB,10.25,3.90243902439", ()),
        ("lab,x,u_rel\nA,10.0,0.03\nB,10.25,0.0390243902439", ()),
        ("lab,x,u\nA,10.0,0.3\nC,n/a,n/a\nB,10.25,0.4", ("--missing", "n/a")),
        ("lab,m [g],u%\nA,10.0,3\nB,10.25,3.90243902439", ()),
        ("lab,m [g],u_mg\nA,10.0,300\nB,10.25,400", ()),
        ("lab,m,u\n,g,mg\nA,10.0,300\nB,10.25,400", ()),
        ("lab,m [g],u(m)/m\nA,10.0,0.03\nB,10.25,0.0390243902439", ()),
        ("lab,m [g],u_rel [mg/g]\nA,10.0,30\nB,10.25,39.0243902439", ()),
        ("lab,m [g],u_rel [1e-3]\nA,10.0,30\nB,10.25,39.0243902439", ()),
        ("lab,m [g],Relative standard uncertainty (%)\nA,10.0,3\nB,10.25,3.90243902439", ()),
        ("lab,x,u (2σ)\nA,10.0,0.6\nB,10.25,0.8", ()),
        ("lab,x,U95\nA,10.0,0.6\nB,10.25,0.8", ("--k", 2)),
        ("lab,x,U (k=2),k\nA,10.0,0.6,2\nB,10.25,1.2,3", ()),
        ("lab,x,barrel\nA,10.0,0.3\nB,10.25,0.4", ("--u", "barrel")),
        ("lab,t [°C],u [mK]\nA,10.0,300\nB,10.25,400", ()),
        ("who,year,x,s\nA,2001,10.0,0.3\nB,2004,10.25,0.4", ("--column", "x", "--u", "s")),
    ],
)
def test_tables_as_people_write_them(table, options, compare, write):
    found = json.loads(compare(write(table), "--method", "weighted-mean", "--format", "json", *options))
    assert (found["quantity"]["value"], found["quantity"]["u"]) == near((10.09, 0.24))
    assert list(found["equivalence"]) == ["A", "B"]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("lab,x,U\nA,1,0.6\nB,2,0.8", "give k"),
        ("lab,x,uncertainty\nA,1,0.6\nB,2,0.8", "headed u or U"),
        ("lab,x,y,u\nA,1.5,3,0.6\nB,2,5,0.8", "--column"),
        ("lab,x,u\nA,1.5,0.6\nA,2,0.8", "row 3: 'A' stands twice"),
        ("lab,x,u\nA,1.5,0.6\nB,2,\nC,3,1", "row 3, column 'u': the cell is empty"),
        ("lab,x,u\nA,1.5,0.6\nB,2,1\nC,,1", "row 4, column 'x': the cell is empty"),
        ("lab,x,u\nA,1.5,0.6\nB,2,-1", "expected a positive number"),
        ("lab,x [mg/kg],u [%]\nA,1.5,6\nB,2,8", "absolute or a part"),
        ("lab,x,u95\nA,1.5,6\nB,2,8", "give k"),
        ("lab,x,u,k\nA,1.5,6,2\nB,2,8,2", "beside a column of k"),
        ("lab,x,u_A,U,k\nA,1.5,1,6,2\nB,2,1,8,2", "'A' in the heading"),
        ("lab,x,u^2\nA,1.5,6\nB,2,8", "not understood"),
        ("lab,x [g],u [mcg.]\nA,1.5,6\nB,2,8", "not understood"),
        ("lab,x,u_rel x 10^6\nA,1.5,6\nB,2,8", "not understood"),
        ("lab,P [dBm],u [%]\nA,1.5,6\nB,2,8", "no true zero"),
        ("lab,x,u\nA,12°30′15″,2\nB,12°30′17″,2", "needs a unit"),
        ("lab,x,u [mg]\nA,1.5,6\nB,2,8", "the value has no unit"),
    ],
)
def test_nothing_is_guessed(table, message, compare, write):
    assert message in compare(write(table))


def test_angles_in_degrees_minutes_and_seconds(compare, write):
    shown = compare(write("lab,azimuth,u\nA,359°59′58″,2″\nB,0°00′02″,2″\nC,0°00′03″,2″"))
    assert "0°00′01.0″" in shown


def test_the_report_has_the_table_and_the_plot(compare, tmp_path):
    shown = compare(EXAMPLES / "laboratories.csv", "--exclude", "NRC", "-o", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "excluded" in shown
    assert "Comparison between laboratories" in page
    assert "<svg" in page or "<img" in page
