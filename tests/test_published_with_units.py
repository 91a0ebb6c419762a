"""The budgets of EA-4/02 and of the EURACHEM guide, typed with their units. Any notice but a remark fails a test."""

import pytest

import gumsym as gs
from tests.support import EXAMPLES, codes, near


def as_printed(figure, slack=0.5):
    """Within half a unit of the last printed digit, or more where the source has summed rounded parts."""
    return pytest.approx(float(figure), abs=slack * 10.0 ** -len(figure.partition(".")[2]))


def budgets(name):
    return gs.read_study(EXAMPLES / f"{name}.toml").evaluate().budgets


def test_weight():
    mass = budgets("weight")["mX"]
    assert (mass.value, mass.to("mg").u) == (as_printed("10000.025"), as_printed("29.2", 0.7))
    assert mass.to("mg").U == as_printed("58", 0.6)


def test_gauge_block():
    length = budgets("gauge_block")["lX"].to("nm")
    assert (length.value, length.u, length.U) == (as_printed("49999926"), as_printed("34.3"), as_printed("69"))


def test_multimeter():
    """The source takes the result for rectangular, with k = 1.65. The whole distribution needs 1.71."""
    error = budgets("multimeter")["EX"]
    assert (error.value, error.u, error.U) == (as_printed("0.10"), as_printed("0.030"), as_printed("0.05"))


def test_calliper():
    error = budgets("calliper")["EX"]
    assert (error.value, error.u) == (as_printed("0.10"), as_printed("0.032"))
    assert (error.k, error.U) == (as_printed("1.83"), as_printed("0.06"))


def test_water_meter():
    found = budgets("water_meter")
    assert (found["VX"].value, found["VX"].u) == (as_printed("199.93"), as_printed("0.109"))
    assert (found["eX"].value, found["eX"].u) == (as_printed("0.03"), as_printed("0.068"))


def test_cadmium_standard():
    standard = budgets("cadmium_standard")["c"]
    assert (standard.value, standard.u, standard.unit) == (as_printed("1002.7"), as_printed("0.9"), "mg/L")


def test_power_sensor():
    """EA-4/02 S6. The printed u, 1.623 %, is 0.3 % above what its own entries give."""
    inputs = {
        "KS": gs.certificate(95.7, 1.1, k=2, unit="%"),
        "dKD": gs.rectangular(-0.1, 0.2, unit="%"),
        "MSr": gs.arcsine(1, 0.0008),
        "MSc": gs.arcsine(1, 0.014),
        "MXr": gs.arcsine(1, 0.0008),
        "MXc": gs.arcsine(1, 0.0168),
        "pCr": gs.normal(1, 0.00142),
        "pCc": gs.normal(1, 0.000142),
        "p": gs.readings([0.9772, 0.9671, 0.9836]),
    }
    factor = gs.budget("KX = (KS + dKD)*MSr*MXc/(MSc*MXr)*pCr*pCc*p", inputs, k=2)
    assert (factor.value, factor.U, factor.unit) == (as_printed("93.3"), as_printed("3.2"), "%")
    assert (factor.u, factor.dof) == (near(1.623, 0.004), near(310, 0.01))


TITRATION = {
    "m": gs.normal(0.3888, "0.13 mg", unit="g"),
    "P": gs.rectangular(100, 0.05, unit="%"),
    "M": gs.normal(204.2212, 0.0038, unit="g mol-1"),
    "V": gs.normal(18.64, 0.013, unit="mL"),
    "rep": gs.normal(1, 0.0005),
}


@pytest.mark.parametrize(
    ("text", "empirical"),
    [("c = m*P/(M*V)*rep", None), ("c = 1000*m*P/(M*V)*rep", {"c": {"m": "g", "M": "g/mol", "V": "mL"}})],
)
def test_sodium_hydroxide(text, empirical):
    """EURACHEM A2, as an equation between quantities and as one between numbers."""
    found = gs.budget(gs.Model(text, units={"c": "mol L-1"}, empirical=empirical), TITRATION, k=2)
    assert (found.value, found.u, found.U) == (as_printed("0.102136"), as_printed("0.000099"), as_printed("0.0002"))


def test_sodium_hydroxide_with_its_factor_and_no_word_about_it(quiet):
    model = gs.Model("c = 1000*m*P/(M*V)*rep", units={"c": "mol L-1"})
    assert codes(gs.budget(model, TITRATION)) == {"factor-twice"}


def test_cadmium_from_a_calibration_line():
    """EURACHEM A5. Its points do bend: a quadratic term takes half of the residual variance, and the fit says so."""
    standards = [c for c in (0.1, 0.3, 0.5, 0.7, 0.9) for _ in range(3)]
    absorbances = [28, 29, 29, 84, 83, 81, 135, 131, 133, 180, 181, 183, 215, 230, 216]
    with pytest.warns(gs.GumsymWarning, match="poor-fit"):
        line = gs.line_fit(standards, [a / 1000 for a in absorbances], x_unit="mg L-1")
    assert (line.intercept.value, line.intercept.u) == (as_printed("0.0087"), as_printed("0.0029"))
    assert (line.slope.to("L/mg").value, line.slope.u) == (as_printed("0.2410"), as_printed("0.0050"))
    found = line.invert([0.0712, 0.0716]).to("mg/L")
    assert (found.value, found.u) == (as_printed("0.26"), as_printed("0.018"))
