"""Jobs of acoustics, vibration, RF, humidity and chemistry, as their guides and data sheets print them."""

import math

import pytest

import gumsym as gs


def about(text):
    return gs.normal(text, 1e-3)


def error(indication, reference):
    return gs.budget("E = x - s", {"x": about(indication), "s": about(reference)})


@pytest.mark.parametrize(
    ("linear", "level", "decibels"),
    [
        ("1 m/s2", "dB(µm/s2)", 120),  # the references of ISO 1683
        ("1 mm/s", "dB(nm/s)", 120),
        ("1 µm", "dB(pm)", 120),
        ("1 N", "dB(µN)", 120),
        ("1 N/m2", "dB(20 µN/m2)", 20 * math.log10(1 / 20e-6)),
        ("10 mg", "dB(µg)", 80),
        ("10 µm/s2/√Hz", "dB(µm/s2/√Hz)", 20),
        ("10 Hz/√Hz", "dB(Hz/√Hz)", 20),
        ("100 Pa^2*s", "dB(Pa^2*s)", 20),  # squares are powers
        ("100 V^2/Hz", "dB(V^2/Hz)", 20),
        ("100 g^2/Hz", "dB(g^2/Hz)", 20),
        ("100 W", "dB(V*A)", 20),
        ("100 m2", "dBsm", 20),
        ("100 Hz", "dBHz", 20),
        ("50 mV/Pa", "dBV/Pa", 20 * math.log10(0.05)),
    ],
)
def test_a_level_has_20_decibels_a_decade_only_for_a_root_power_quantity(linear, level, decibels):
    given = about(linear)
    assert given.to(level).value == pytest.approx(decibels)
    assert gs.normal(decibels, 0.01, unit=level).to(given.unit).value == pytest.approx(given.value)


@pytest.mark.parametrize(
    ("given", "unit", "decibels"), [("-26 dBV/Pa", "dBmV/Pa", 34), ("-228.6 dBW/(K*Hz)", "dBm/(K*Hz)", -198.6)]
)
def test_a_sensitivity_and_a_density_of_noise_are_levels(given, unit, decibels):
    assert about(given).to(unit).value == pytest.approx(decibels)


def test_levels_are_summed_as_the_error_advises():
    inputs = {"a": about("0 dBm"), "b": about("-30 dBW")}
    with pytest.raises(gs.UnitError, match=r"\(L - 0\[dBm\]\)"):
        gs.budget("L = 10*log10(10^(a/10) + 10^(b/10))", inputs)
    model = gs.Model("L = 10*log10(10^((a - 0[dBm])/10) + 10^((b - 0[dBm])/10))", units={"L": "dBm"})
    assert gs.budget(model, inputs).value == pytest.approx(10 * math.log10(2))


@pytest.mark.parametrize("formula", ["L = 10*log10(P/1[mW]) + G", "L = G + 10*log10(P/1[mW]) + G"])
def test_a_logarithm_keeps_its_reference_beside_a_gain(formula):
    inputs = {"P": about("2 mW"), "G": about("3 dB")}
    assert not gs.budget(gs.Model(formula, units={"L": "dBm"}), inputs).notices
    with pytest.warns(gs.GumsymWarning, match="decibel-reading"):
        gs.budget(gs.Model(formula, units={"L": "dBW"}), inputs)


@pytest.mark.parametrize(
    "declare",
    [
        lambda: gs.normal(-10, relative=0.01, unit="dBm"),
        lambda: gs.accuracy("0 dBm", of_reading=0.005),
        lambda: about("-10 dBm").plus(gs.accuracy(0, of_reading=0.005)),
    ],
)
def test_a_level_has_no_relative_width(declare):
    with pytest.raises(gs.UnitError, match="part of the power or of the number"):
        declare()


@pytest.mark.parametrize(
    ("indication", "reference", "tolerance"),
    [
        ("30.01 deg", "30 deg", "50 µm/m"),
        ("20.001 mg/L", "20 mg/L", "2 ppm"),
        ("20.001 mg/L", "20 mg/L", "2 mg/kg"),
        ("45.5 %RH", "45 %RH", "1 %RH + 1 %"),
    ],
)
def test_a_tolerance_that_may_be_an_amount_or_a_part_is_refused(indication, reference, tolerance):
    result = error(indication, reference)
    with pytest.raises(gs.InputError, match="of reading"):
        gs.conformity(result, tolerance=tolerance)


@pytest.mark.parametrize(
    ("indication", "reference", "tolerance", "limit"),
    [
        ("45.5 %RH", "45 %RH", "1 % + 1 % of reading", 1.45),
        ("100.001 mm", "100 mm", "1.5 µm + 3 µm/m", 0.0018),
        ("30.01 deg", "30 deg", "0.1 %", 0.03),
    ],
)
def test_a_plain_part_of_the_reading_is_taken(indication, reference, tolerance, limit):
    assert gs.conformity(error(indication, reference), tolerance=tolerance).tolerance[1] == pytest.approx(limit)


def test_U_of_a_content_is_not_converted_to_percent():
    gas = {"span": {"x": about("505 ppm"), "s": about("500 µmol/mol")}}
    soil = {"A": {"m": about("10 µg"), "sample": about("1 g")}}
    for model, points in (("E = x - s", gas), (gs.Model("w = m/sample", units={"w": "mg/kg"}), soil)):
        with pytest.raises(gs.UnitError, match="or an amount"):
            gs.calibrate(model, points, k=2, u_unit="%")
    relative = gs.calibrate(gs.Model("E = x/s - 1", units={"E": "ppm"}), gas, k=2, u_unit="%")
    assert "0.00057" in relative.table().to_text()  # 2·√(1 + 1.01²)·0.001/500, in %


@pytest.mark.parametrize("load", [10, 45, 90])
def test_a_part_of_the_reading_follows_the_reading_in_an_error_of_full_scale(load):
    model = gs.Model("E = (x - s)/FS", units={"E": "%"})
    inputs = {"x": about(f"{1000 * load + 480} N"), "s": about(f"{load} kN"), "FS": gs.constant("100 kN")}
    alone = gs.conformity(gs.budget(model, inputs), tolerance="0.5 % of reading")
    found = gs.calibrate(model, {"A": inputs}, tolerance="0.5 % of reading + 0.01 %")
    assert alone.tolerance[1] == pytest.approx(0.5 * load / 100)
    assert found.verdicts["A"].tolerance[1] == pytest.approx(0.5 * load / 100 + 0.01)
    assert found.verdict == "fail"


def test_a_part_of_a_quotient_near_one_is_of_its_nominal_value():
    inputs = {"m": about("868 mg"), "sample": about("1 g")}
    assay = gs.Model("w = m/sample", units={"w": "%"})
    judged = gs.conformity(gs.budget(assay, inputs), nominal=85, tolerance="2 % of reading")
    assert (judged.tolerance, judged.verdict) == (pytest.approx((83.3, 86.7)), "fail")
    factor = gs.budget("K = m/sample", inputs)
    assert gs.conformity(factor, nominal=0.85, tolerance="2 %").tolerance == pytest.approx((0.833, 0.867))


def typed(**texts):
    return {name: about(text) for name, text in texts.items()}


@pytest.mark.parametrize(
    ("formula", "texts"),
    [
        ("E = x2 - x1 - s", {"x2": "5101 L", "x1": "5000 L", "s": "100 L"}),
        ("E = x - (s2 - s1)", {"x": "100.5 kg", "s2": "600 kg", "s1": "500 kg"}),
        ("E = (x2 - x1) - (s2 - s1)", {"x2": "5101 s", "x1": "5000 s", "s2": "5102 s", "s1": "5002 s"}),
        ("E = x - (ps - pa)", {"x": "1.01 kPa", "ps": "101 kPa", "pa": "100 kPa"}),
        ("E = x - (s + pa)", {"x": "1100.5 kPa", "s": "1000 kPa", "pa": "100 kPa"}),
        ("E = x - s*exp(-rate*t)", {"x": "82 MBq", "s": "100 MBq", "rate": "0.1 1/h", "t": "2 h"}),
        ("E = x - F*L1/L2", {"x": "98.2 kN", "F": "98100 kg*m/s2", "L1": "2 m", "L2": "1 m"}),
    ],
)
def test_no_input_passes_for_the_reference_value_unless_it_is_the_whole_of_it(formula, texts):
    points = {"A": typed(**texts)}
    assert gs.calibrate(formula, points).reference is None
    with pytest.raises(gs.InputError, match="but of what"):
        gs.calibrate(formula, points, tolerance="1 %")


def test_a_run_of_a_counter_is_judged_once_its_reference_is_named():
    points = {"A": typed(x2="5102 L", x1="5000 L", s="100 L")}
    found = gs.calibrate("x = x2 - x1\nE = x - s", points, tolerance="1 %", indication="x", reference="s")
    assert (found.verdicts["A"].tolerance, found.verdict) == (pytest.approx((-1, 1)), "fail")


@pytest.mark.parametrize("formula", ["E = x - s*T1/T2", "E = x/(s*T1/T2) - 1"])
def test_the_terms_of_a_correcting_factor_are_not_the_readings(formula):
    points = {"A": typed(x="50.1 L/min", s="50 L/min", T1="294 K", T2="293 K")}
    found = gs.calibrate(formula, points)
    assert (found.indication, found.reference) == ("x", "s")


def test_a_percentage_is_of_a_nominal_value_unless_that_is_zero():
    points = {"A": typed(x="110 mm", s="100 mm")}
    assert gs.calibrate("d = x - s", points, nominal=10, tolerance="1 %").verdicts["A"].tolerance == (9.9, 10.1)
    assert gs.conformity(error("100.5 mm", "100 mm"), nominal=0, tolerance="1 %").tolerance == (-1, 1)


def test_U_is_not_stated_as_a_part_of_an_error():
    torque = {"A": typed(x="49.5 Nm", F="98.1 N", L="0.5 m")}
    with pytest.raises(gs.InputError, match="part of the error itself"):
        gs.calibrate("E = x - F*L", torque, u_unit="%")
    assert gs.calibrate("s = F*L\nE = x - s", torque, u_unit="%", reference="s").u_unit == "%"
    assert gs.calibrate("E = I/d^2", {"A": typed(I="100 cd", d="2 m")}, u_unit="%").u_unit == "%"


def test_a_factor_far_from_one_keeps_its_readings():
    found = gs.calibrate("K = s/x", {"A": typed(x="1.2 V", s="1 V")})
    assert (found.indication, found.reference) == ("x", "s")


def test_a_nominal_value_with_its_deviation_is_the_reference():
    found = gs.calibrate("E = x - (mN + dm_ref)", {"A": typed(x="100.0021 g", mN="100 g", dm_ref="2 mg")})
    assert (found.indication, found.reference) == ("x", "mN")


def test_a_source_that_decays_from_point_to_point_is_not_the_reference_value():
    fresh, later = (typed(x=x, s="100 MBq", rate="0.1 1/h", t=t) for x, t in (("100 MBq", "0.01 h"), ("82 MBq", "2 h")))
    assert gs.calibrate("E = x - s*exp(-rate*t)", {"A": fresh}).reference == "s"
    assert gs.calibrate("E = x - s*exp(-rate*t)", {"A": fresh, "B": later}).reference is None
