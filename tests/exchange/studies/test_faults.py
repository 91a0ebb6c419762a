"""Studies with a slip in them, each of which gets an error that names it."""

import re
import sys

import pytest

import gumsym as gs

POINTS = '[points]\nfile = "file.csv"\n'
X = 'model = "y = x"\n[inputs.x]\n'
NORMAL = '{kind = "normal", value = 0, u = 1}'
GROSS = 'model = "y = {}"\noutputs.y.gross = "g"\ninputs.g = {}\ninputs.b = {}'
BY_POINT = 'model = "y = x"\n[points]\nfile = "file.csv"\nby = "n"\n'
CELL = '[inputs.x]\nkind = "normal"\nvalue = {column = "x"}\nu = 0.1\n'
COMPLEX = X + 'kind = "readings"\nfile = "file.csv"\ncolumn = "z"\n'
FIT = X + 'kind = "fit"\nmodel = "y = a*x"\ntake = "a"\n'
FAULTS = {
    "need a derivative at the estimates": (GROSS.format("Abs(g) - b", NORMAL, 1), ""),
    "the gross input 'g' is exact": (GROSS.format("g - b", 1, NORMAL), ""),
    "real and imag must each be a real number": (
        X + 'kind = "complex_normal"\nvalue = {real = "1j", imag = 2}\nu = 1',
        "",
    ),
    "row 4, column 'z': 'broken' is no finite number such as 0.3-0.2j": (
        COMPLEX,
        "n,z\n1,1+2j\n2,2+1j\n3,broken\n4,1+1j\n5,2+2j",
    ),
    "the unit of complex numbers belongs in the header": (COMPLEX, "z,n\n1+2j,1\n2+1j,2\n(1+1j) V,3\n1+1j,4\n2+2j,5"),
    "must all be new at each point, or none of them": (
        'model = "y = a + b"\nsimultaneous = [["a", "b"]]\n' + POINTS + "[inputs]\n"
        'a = {kind = "readings", columns = ["p", "q"], shared = true}\nb = {kind = "readings", columns = ["p", "q"]}',
        "p,q\n1.1,1.2\n2.1,2.4",
    ),
    "per_point cannot make it new": (
        X + 'kind = "line_fit"\nx = [1, 2, 3]\ny = [1.1, 1.9, 3.1]\ntake = "slope"\nper_point = true\n' + POINTS,
        "n\n1\n2",
    ),
    "a result takes no 'plus'": (
        X + f'kind = "consensus"\nresults.A = {NORMAL}\nresults.B = {{kind = "normal", value = 0, u = 1, plus = []}}',
        "",
    ),
    "polar needs the key 'phase'": (X + 'kind = "polar"\nmagnitude = 1', ""),
    "needs the key 'scipy_distribution'": (X + 'kind = "from_distribution"', ""),
    "the key 'decimal' needs a file": (FIT + 'decimal = ","', ""),
    "give a file with the points": (FIT, ""),
    "row 3, column 'n': the cell is empty": (
        'model = "y = x"\noutputs.y.tolerance = 1\noutputs.y.nominal = {column = "n"}\n' + POINTS + CELL,
        "n,x\n1.0,1.1\n,2.1\n3.0,3.1",
    ),
    "row 3, column 'rule': the cell is empty": (
        'model = "y = x"\noutputs.y.upper = 5\noutputs.y.rule = {column = "rule"}\n' + POINTS + CELL,
        "x,rule\n1.1,simple\n2.1,\n3.1,simple",
    ),
    "the point has both 'simple' and 'four-way'": (
        BY_POINT + CELL + '[outputs.y]\nupper = 5\nrule = {column = "rule"}',
        "n,x,rule\n1,1.1,simple\n1,1.1,four-way",
    ),
    "state the unit of data beside it": (
        BY_POINT + '[inputs.x]\nkind = "readings"\ndata = {column = "x", unit = "V"}',
        "n,x\n1,1.1\n1,1.2",
    ),
    "readings needs the key 'data'": (
        BY_POINT + CELL + '[inputs.z]\nkind = "readings"\nper_point = true',
        "n,x\n1,1.1\n2,1.2",
    ),
    "has 20,001 points, and the limit is 20,000": ('model = "y = x"\n' + POINTS + CELL, "x\n" + "1.5\n" * 20_001),
    "Correct it, or give header_units = false": (
        'model = "y = x"\noutputs.y.upper = {column = "top"}\n' + POINTS + CELL,
        "x [V],top [mVolz]\n1.1,2000\n2.1,3000",
    ),
    "the same correlation of the two parts at every point": (
        'model = "y = abs(z)"\n' + POINTS + '[inputs.z]\nkind = "readings"\nshared = true\n'
        'columns = {real = ["a", "b", "c"], imag = ["d", "e", "f"]}',
        "a,b,c,d,e,f\n5.1,5.2,5.4,5.1,5.3,5.3\n5.1,5.2,5.4,5.4,5.1,5.3",
    ),
    ": 'model = \"y = 2\"'": ('model = "y = 1"\nmodel = "y = 2"\n', ""),
}


@pytest.mark.parametrize("words", FAULTS)
def test_the_error_names_the_slip(words, study, write, quiet):
    text, table = FAULTS[words]
    write(table)
    with pytest.raises(gs.GumsymError, match=re.escape(words)):
        study(text).evaluate(monte_carlo=True, trials=1000, rng=1)


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege")
def test_a_link_that_leads_to_itself(study, tmp_path):
    (tmp_path / "file.csv").symlink_to("file.csv")
    with pytest.raises(gs.FormatError, match="file.csv.*cannot be"):
        study(X + 'kind = "readings"\nfile = "file.csv"')
