"""Values and widths typed as a certificate or a data sheet prints them."""

import pytest

import gumsym as gs
from tests.support import near

ROOT3 = 3**0.5
ANGLE = 63 + 26 / 60 + 18 / 3600


@pytest.mark.parametrize(
    ("make", "value", "u", "unit"),
    [
        (lambda: gs.certificate(10000.005, "45 mg", k=2, unit="g"), 10000.005, 0.0225, "g"),
        (lambda: gs.normal("10.2 V", "3mV"), 10.2, 0.003, "V"),
        (lambda: gs.normal("−1.5e-3 V", 1e-4, unit="mV"), -1.5, 1e-4, "mV"),
        (lambda: gs.normal("20 °C", "50 mK"), 20, 0.05, "°C"),
        (lambda: gs.normal("68°F", "0.5 K", unit="°C"), 20, 0.5, "°C"),
        (lambda: gs.normal("3 d", "12 h"), 3, 0.5, "d"),
        (lambda: gs.normal("3000 1/min", 1), 3000, 1, "1/min"),
        (lambda: gs.normal(0, "2 µV"), 0, 2, "µV"),
        (lambda: gs.normal(45, "2 %", unit="%"), 45, 2, "%"),
        (lambda: gs.normal(-10, "35 ppm", unit="V"), -10, 35e-5, "V"),
        (lambda: gs.normal(10, relative="0.5 %"), 10, 0.05, None),
        (lambda: gs.rectangular("10 V", "±(0.05 % + 2 mV)"), 10, 0.007 / ROOT3, "V"),
        (lambda: gs.rectangular("10 V", "5e+2 ppm + 2e+0 mV"), 10, 0.007 / ROOT3, "V"),
        (lambda: gs.rectangular(limits=("990 mm", "1.01 m")), 1000, 10 / ROOT3, "mm"),
        (
            lambda: gs.accuracy("10 V", of_reading="35 ppm", of_range="0.001 %", full_scale="20 V"),
            10,
            55e-5 / ROOT3,
            "V",
        ),
        (lambda: gs.accuracy("10 V", of_reading="0.05 %", digits=2, step="1 mV"), 10, 0.007 / ROOT3, "V"),
        (lambda: gs.certificate("63°26′18″", "2″", k=2), ANGLE, 1 / 3600, "deg"),
        (lambda: gs.normal("1.2″", "0.3″", unit="arcsec"), 1.2, 0.3, "arcsec"),
    ],
)
def test_text_gives_the_figures_that_it_states(make, value, u, unit):
    made = make()
    assert (made.value, made.u) == near((value, u))
    assert made.unit == unit


def test_a_width_in_percent_follows_the_value_in_a_sweep():
    rows = gs.sweep("y = V", {"V": gs.normal("10 V", "0.1 % + 2 mV")}, {"V": [1, -100]})
    assert rows.u.tolist() == near([0.003, 0.102])


@pytest.mark.parametrize(
    "text", ["63°26′18″", "63° 26' 18\"", "63°26'18''", "63º26’18”", "63°26′18", "63d26m18s", "63°26.3′", "63°26′18″ N"]
)
def test_an_angle_as_it_is_typed(text):
    assert gs.constant(text).value == near(ANGLE)
    assert gs.readings([text, "63°26′20″"]).value == near(ANGLE + 1 / 3600)


@pytest.mark.parametrize(
    ("text", "degrees"), [("-0°30′", -0.5), ("−3″", -3 / 3600), ("216″", 0.06), ("1'30\"", 0.025), ("10°30′ W", -10.5)]
)
def test_the_sign_belongs_to_the_whole_angle(text, degrees):
    assert gs.constant(text).value == near(degrees)


@pytest.mark.parametrize("texts", [["63:26:18", "63:26:20"], ["63 26 18", "63 26 20"]])
def test_sixtieths_without_signs_need_their_unit(texts):
    assert gs.readings(texts, unit="deg").value == near(ANGLE + 1 / 3600)
    with pytest.raises(gs.InputError, match="degrees or hours"):
        gs.readings(texts, unit="s")


def test_readings_with_their_units():
    mean = gs.readings(["5.1 V", "5300 mV"])
    assert (mean.value, mean.u, mean.unit) == (near(5.2), near(0.1), "V")
    assert gs.readings(["1.2″", "1.6″"], unit="arcsec").value == near(1.4)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: gs.normal(10, "1 %"), "no unit; give relative="),
        (lambda: gs.certificate(10000.005, "45 mg", k=2), "no unit; give unit="),
        (lambda: gs.normal(10, "1 %", unit="mg/kg"), "absolute or a part of the value"),
        (lambda: gs.normal(10, "1 %", unit="dB"), "absolute or a part of the value"),
        (lambda: gs.normal(10, "1 mA", unit="V"), "does not convert"),
        (lambda: gs.normal(10, "-1 mV", unit="V"), "negative"),
        (lambda: gs.normal("1,5 V", 1), "real number"),
        (lambda: gs.accuracy(10, offset="1 %", unit="V"), "cannot be a part"),
        (lambda: gs.accuracy(10, digits=2), "needs the step"),
        (lambda: gs.constant("10°75′"), "real number"),
        (lambda: gs.readings(["10°75′", "10°15′"]), "below 60"),
        (lambda: gs.readings(["5.1 V", "5300"]), r"data\[1\] has no unit"),
        (lambda: gs.readings(["5.1", "5.2 or so"]), r"data\[1\] must be a number"),
        (lambda: gs.readings(["10°15′", "10°16′"], unit="V"), "does not convert"),
    ],
)
def test_text_that_is_ambiguous_or_wrong_is_refused(make, message):
    with pytest.raises(gs.GumsymError, match=message):
        make()


@pytest.mark.parametrize(("value", "shown"), [("63°26′18″", True), ("63.4383°", False)])
def test_a_study_states_an_angle_as_its_type_b_input_was_written(value, shown):
    found = gs.Study(model="b = a", inputs={"a": gs.normal(value, "2″")}).evaluate()
    assert ("63°26′18.0″ ± 3.9″" in str(found)) is shown
