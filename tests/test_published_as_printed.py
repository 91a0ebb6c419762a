"""Published examples, typed as they are printed. Any notice but a remark fails a test that does not expect it.

The figures of EA-4/02 (M:2022), UKAS M3003 (edition 6), NIST TN 1900, ISO 6143 and Koepke et al. are
as another program's validation suite quotes them. The other tests name their sources.
"""

import math

import numpy as np
import pytest

import gumsym as gs
from gumsym import certificate, constant, normal, rectangular, resolution, triangular


def printed(figure):
    """Equal to within half of the last digit."""
    digits, _, power = figure.partition("e")
    return pytest.approx(float(figure), abs=0.5 * 10.0 ** (int(power or 0) - len(digits.partition(".")[2])))


def assert_printed(result, value, u):
    assert (result.value, result.u) == (printed(value), printed(u))


def test_standard_resistor():
    """EA-4/02 S3, in arithmetic, with digits in groups of three."""
    ratio = gs.readings(["1.000 010 4", "1.000 010 7", "1.000 010 6", "1.000 010 3", "1.000 010 5"])
    standard = certificate("10 000.053 Ω", "5 mΩ", k=2) + rectangular("+20 mΩ", "10 mΩ") + rectangular(0, "2.75 mΩ")
    unknown = standard * triangular("1.000 000 0", "1.0 × 10⁻⁶") * ratio - rectangular(0, "5.5 mΩ")
    assert_printed(unknown, "10000.178", "0.00833")


def test_thermocouple():
    """EA-4/02 S5: corrections in °C, and the first budget as an input of the second."""
    furnace = gs.budget(
        "t_X = t_S + δt_S + C_S*(δV_iS1 + δV_iS2 + δV_R) - C_S/C_S0*δt_0S + δt_D + δt_F",
        {
            "t_S": gs.readings(["1000.5 °C"], pooled_sd=0.10, pooled_dof=9),
            "δt_S": certificate("0 °C", "0.3 °C", k=2),
            "C_S": constant("0.077 °C/µV"),
            "C_S0": constant("0.189 °C/µV"),
            "δV_iS1": certificate(0, "2.0 µV", k=2),
            "δV_iS2": rectangular(0, "0.5 µV"),
            "δV_R": rectangular(0, "2 µV"),
            "δt_0S": rectangular(0, "0.1 °C"),
            "δt_D": rectangular(0, "0.3 °C"),
            "δt_F": rectangular(0, "1 °C"),
        },
    )
    assert_printed(furnace, "1000.5", "0.641")
    inputs = {
        "V_iX": normal("36 248 µV", "1.6 µV"),
        "δV": [certificate(0, "2 µV", k=2), *(rectangular(0, a, unit="µV") for a in (0.5, 2, 5))],
        "t": constant("1000.0 °C"),
        "t_X": furnace,
        "C_X": constant("0.026 °C/µV"),
        "C_X0": constant("0.039 °C/µV"),
        "δt_0X": rectangular(0, "0.1 °C"),
    }
    emf = gs.budget("Δt = t - t_X\nV_X = V_iX + sum(δV) + Δt/C_X - δt_0X/C_X0", inputs, k=2)
    assert emf.statement() == "V_X = (36229 ± 50) µV, k = 2"


def test_mismatch_of_a_step_attenuator():
    """EA-4/02 S7.2 gives u = 0.0198 dB for reflections of unknown phase. Here it comes from the complex model."""
    sizes = {"G": 0.03, "L": 0.03, "s11a": 0.05, "s11b": 0.09, "s22a": 0.01, "s22b": 0.01, "s21a": 0.95, "s21b": 0.031}
    model = gs.Model(
        "M = 20*log10(abs((1 - G*s11b - L*s22b - G*L*s21b^2)/(1 - G*s11a - L*s22a - G*L*s21a^2)))", units={"M": "dB"}
    )
    mismatch = gs.monte_carlo(model, {name: gs.ring(size) for name, size in sizes.items()}, trials=50_000, rng=1)
    assert mismatch.u == pytest.approx(0.0198, rel=0.01)
    with pytest.raises(gs.InputError, match="a simulation cannot be an input"):
        normal("30.04 dB", 0.009) + mismatch


def test_block_calibrator():
    """EA-4/02 S11, with a vector of corrections in mK."""
    corrections = [normal(0, "10 mK"), *(rectangular(0, a, unit="mK") for a in (40, 50, 100, 250, 50, 30))]
    inputs = {"t_S": certificate("180.1 °C", "30 mK", k=2), "δt": corrections}
    result = gs.budget("t_X = t_S + sum(δt)", inputs, coverage="convolution")
    assert_printed(result, "180.1", "0.164")
    assert printed("0.3") == result.U


def test_expansion_of_a_ring_gauge():
    """EA-4/02 S13, whose products of zeros need the second order."""
    model = gs.Model(
        "δl = (D_S*(α_S - α_R) - D_X*(α_X - α_R))*Δt + D_S*α_S*δt_S - D_X*α_X*δt_X + (D_S - D_X)*α_R*δt_R",
        units={"δl": "µm"},
    )
    inputs = {"D_S": constant("40 mm"), "D_X": constant("90 mm"), "Δt": rectangular(0, "0.5 K")}
    for part in "SXR":
        inputs[f"α_{part}"] = rectangular("11.5 × 10⁻⁶ K⁻¹", "1 × 10⁻⁶ K⁻¹")
        inputs[f"δt_{part}"] = rectangular(0, "0.2 K")
    assert gs.budget(model, inputs, order=2).u == printed("0.15")


def test_power_sensor_in_percent():
    """UKAS M3003 K.2."""
    effects = [certificate("0 %", U, k=2) for U in (1.1, 0.1)] + [rectangular("0 %", 0.2) for _ in range(2)]
    mismatches = [gs.arcsine("0 %", limit) for limit in (0.08, 0.08, 1.40, 1.68)]
    factor = gs.readings(["93.45 %", "92.20 %", "93.95 %", "93.02 %"]) + sum(effects + mismatches)
    assert_printed(factor, "93.2", "1.69")


def test_mismatch_limit_with_its_factor():
    """UKAS M3003 K.2 writes 200·|Γ_G|·|Γ| % for the limit 1.40 %."""
    inputs = {"G": 0.07, "X": normal(0.10, 0.001)}
    assert gs.budget(gs.Model("M = 2*G*X", units={"M": "%"}), inputs).value == printed("1.40")
    with pytest.warns(gs.GumsymWarning, match="factor-twice"):
        gs.budget(gs.Model("M = 200*G*X", units={"M": "%"}), inputs)


def test_weight():
    """UKAS M3003 K.4, with the buoyancy as a part of the value."""
    effects = [rectangular(0, "30 mg"), triangular(0, "10 mg"), rectangular(0, "3 mg"), rectangular(0, "1 ppm")]
    standard = certificate("10 000.005 g", "30 mg", k=2).plus(*effects)
    difference = normal("+0.020 g", 0.0087 / math.sqrt(3), dof=9)
    assert_printed(standard + difference, "10000.025", "0.02456")


def test_pressure_indicator_in_ppm():
    """UKAS M3003 K.8."""
    effects = [certificate("0 ppm", U, k=2) for U in (32.2, 1.0, 7.3, 3)] + [normal("0 ppm", 16, dof=9)]
    effects += [rectangular("0 ppm", a) for a in (30, 7.6, 13, 13.5, 2, 3.4, 50)]
    inputs = {"I": "2.000 84 MPa", "P": "2.000 806 MPa", "δ": effects, "λ": "23 ppm/°C", "δt": rectangular("0 °C", 0.5)}
    assert_printed(gs.budget(gs.Model("e = (I - P)/P - sum(δ) - λ*δt", units={"e": "ppm"}), inputs), "17", "43.0")


def test_flowrate_by_a_function():
    """UKAS M3003 K.9."""

    def flowrate(i, δq, P, T, δQ):
        at_meter = constant("6.25 L s⁻¹ mA⁻¹") * i + constant("−24.95 L s⁻¹") + δq
        return at_meter * (P / constant("1013.25 hPa")) * (constant("293.15 K") / T) + δQ

    def with_effects(reading, U, *limits):
        return reading.plus(certificate(0, U, k=2), *(rectangular(0, limit) for limit in limits))

    inputs = {
        "i": certificate("6.0 mA", "0.021 mA", k=2),
        "δq": with_effects(constant("0 L s⁻¹"), 0.26, 0.23, 0.11),
        "P": with_effects(resolution("1018 hPa", "1 hPa"), 1.8, 0.056, 1.25, 1.0),
        "T": with_effects(resolution("295.1 K", "0.1 K"), 0.055, 0.02, 0.13, 0.2),
        "δQ": normal(0, "0.18 L s⁻¹", dof=24),
    }
    result = gs.budget(flowrate, inputs)
    assert_printed(result, "12.53", "0.275")
    assert result.dof == printed("130")


def test_gas_temperature_by_a_calibration_function():
    """UKAS M3003 K.11. Its function of the Celsius number is refused, with advice that gives the printed result."""
    inputs = {
        "I": resolution("23.4 °C", "0.1 °C"),
        "δ": [certificate("0 °C", 0.08449, k=2), *(rectangular("0 °C", a) for a in (0.012, 0.00467, 0.1))],
        "δT_h": rectangular(0, "4 mK"),
        "δT_r": normal("0 °C", 0.076 / 2, dof=49),
    }
    model = "T = I - (0.00055*{} + 0.419[°C]) - sum(δ) - δT_h - δT_r"
    with pytest.raises(gs.UnitError, match=r"as in t - 0\[°C\]"):
        gs.budget(model.format("I"), inputs)
    assert_printed(gs.budget(model.format("(I - 0[°C])"), inputs), "22.97", "0.086")


def test_voltmeter_with_a_dominant_resolution():
    """UKAS M3003 C.5 to C.10."""
    error = resolution("1.001 V", "1 mV") - certificate("1.000 00 V", "0.19 mV", k=2) + rectangular(0, "50 µV")
    result = gs.budget(error.to("mV"), p=0.9545, coverage="convolution")
    assert result.statement() == "y = (1.00 ± 0.54) mV, k = 1.77, p = 95.45 %"


def test_range_of_a_multimeter():
    """UKAS M3003 L.3: U is 6.2 µV at 500 mV and 10.73 µV at 0.95 V, or 11 ppm and 2.9 µV in quadrature."""

    def point(value):
        absolute = [certificate(0, "0.5 µV", k=2), *(rectangular(0, a, unit="µV") for a in (2, 1, 1))]
        return {
            "I_DMM": resolution(value, "1 µV").plus(normal(0, "2.5 ppm", dof=9)),
            "V_REF": certificate(value, "2.8 ppm", k=2).plus(rectangular(0, "8 ppm"), *absolute),
        }

    found = gs.calibrate("ΔI = I_DMM - V_REF", {value: point(value) for value in ("0.1 V", "0.5 V", "0.95 V")}, k=2)
    assert printed("6.2e-6") == found.budgets["0.5 V"].U
    assert printed("10.73e-6") == found.budgets["0.95 V"].U
    capability = found.capability(form="quadrature")
    assert (capability.relative, capability.fixed) == (printed("11e-6"), printed("2.9e-6"))


def test_falling_ball_viscometer():
    """NIST TN 1900 E3, by Monte Carlo."""

    def viscosity(μ_C, ρ_B, ρ_M, ρ_C, t_M, t_C):
        return μ_C * (ρ_B - ρ_M) / (ρ_B - ρ_C) * t_M / t_C

    inputs = {"μ_C": normal("4.63 mPa s", "1 %"), "t_C": normal("36.6 s", "15 %"), "t_M": normal("61 s", "10 %")}
    inputs |= {f"ρ_{name}": normal(ρ, 0.5, unit="kg/m³") for name, ρ in {"B": 2217, "C": 810, "M": 1180}.items()}
    result = gs.monte_carlo(viscosity, inputs, trials=200_000, rng=1)
    assert (result.value, result.u, *result.interval) == pytest.approx((5.82, 1.11, 4.05, 8.39), abs=0.03)


def test_molecular_weight_from_intervals():
    """NIST TN 1900 E8."""
    weight = rectangular(limits=(12.0096, 12.0116)) + 2 * rectangular(limits=(15.99903, 15.99977))
    assert gs.budget(weight, coverage="convolution").interval == (printed("44.0080"), printed("44.0108"))


def test_titration():
    """EURACHEM/CITAC CG 4, A3, as the manual of GTC works it."""

    def volume(value, tolerance, nominal):
        return triangular(value, tolerance) + constant(nominal) * constant("2.1e-4 °C⁻¹") * rectangular("0 °C", 4)

    weights = [(12.0107, 0.0008), (1.00794, 0.00007), (15.9994, 0.0003), (39.0983, 0.0001)]
    M = np.array([8, 5, 4, 1]) @ np.array([rectangular(*weight, unit="g/mol") for weight in weights])
    m = constant("0.3888 g") + rectangular(0, "0.15 mg") - rectangular(0, "0.15 mg")
    V_T1, V_T2 = volume("18.64 mL", 0.03, "19 mL"), volume("14.89 mL", 0.03, "15 mL")
    c = normal(1, 0.001) * m * rectangular(1, 0.0005) * V_T2 / (V_T1 * M * volume("15 mL", 0.02, "15 mL"))
    assert_printed(c.to("mol/L"), "0.10139", "0.0001843")


def test_flag_pole():
    """From the introduction to GTC."""
    height = normal("15 m", "3 cm") * np.tan(normal("38°", "2°"))
    assert_printed(height, "11.72", "0.84")
    assert_printed(np.degrees(np.arctan(height / normal("20 m", "3 cm"))), "30.4", "1.8")


def test_photodiode():
    """From the manual of GTC, in the concise form of its table."""
    signal, dark, reference, its_dark = (
        gs.parse(f"{text} V", dof=9) for text in ("1.273(4)", "0.0004(3)", "3.721(2)", "0.00002(2)")
    )
    response = (signal - dark) / (reference - its_dark)
    assert (response.value, response.u, response.dof) == pytest.approx((0.342006676, 0.001093567, 9.630065))


def test_two_point_calibration():
    """Kessel, Kacker and Sommer, Measurement 45 (2012) 1661, as the manual of GTC works it.

    Its u includes the resolution of the two indications, which is 0.0003 at most, and an exact table leaves out.
    """
    pressure = gs.interpolation([0, 2.0410], [constant(0), normal(20, "0.0115 % of reading")])
    assert_printed(12 - pressure(1.2242), "0.0039", "0.0014")
    assert_printed(14 - pressure(1.4283), "0.0039", "0.0016")


def test_new_reading_on_a_line():
    """The regression of the manual of GTC."""
    x = "3 7 11 15 18 27 29 30 30 31 31 32 33 33 34 36 36 36 37 38 39 39 39 40 41 42 42 43 44 45 46 47 50"
    y = "5 11 21 16 16 28 27 25 35 30 40 32 34 32 34 37 38 34 36 38 37 36 45 39 41 40 44 37 44 46 46 49 51"
    line = gs.fit("y = a + b*x", {"x": x.split(), "y": y.split()})
    new, sought = line.predict(21.5, readings=1), line.invert([31.4, 29.3, 27.1])
    assert (new.value, new.u, new.dof) == pytest.approx((23.2579622, 3.33240926, 31))
    assert (sought.value, sought.u, sought.dof) == pytest.approx((28.1494213, 2.17514087, 31))


def test_gas_analysis_by_a_line():
    """ISO 6143 B.2.2, with errors in both the contents and the responses."""
    points = {"x": [4.5, 18.75, 50], "y": [0.1969, 0.7874, 2.0228]}
    u = {"x": [0.045, 0.1875, 0.5], "y": [0.003938, 0.015748, 0.040456]}
    line = gs.fit("x = b0 + b1*y", points, u=u, units={"x": "µmol/mol"})
    mixtures = [line.predict(normal(y, "2 % of reading")) for y in (0.258, 0.6, 1.8)]
    assert line.chi_squared == printed("0.674")
    assert_printed(mixtures[0], "5.992", "0.164")
    assert_printed(mixtures[2], "43.94", "1.16")
    assert gs.covariance(mixtures)[1, 2] == printed("0.137")
    # Relative uncertainties are taken at the curve, where the standard takes them at the readings.
    u = {"x": "1 % of reading", "y": "2 % of reading"}
    slope = gs.fit("x = b0 + b1*y", points, u=u, units={"x": "µmol/mol"}).parameters["b1"]
    assert_printed(slope, "24.6", "0.48")


def test_gas_analysis_by_a_power():
    """ISO 6143 B.2.4."""
    x = [1.0006, 1.0010, 1.9995, 3.0018, 3.9982, 4.0043, 4.9981, 5.9961, 7.9974, 7.9995, 9.9980, 10.0060]
    u_x = [0.00134, 0.0011, 0.0032, 0.0034, 0.0058, 0.0058, 0.0058, 0.0078, 0.0084, 0.010, 0.012, 0.0104]
    y = [963.7988, 966.2585, 1912.5692, 2846.9306, 3754.9386, 3764.5905, 4647.1511, 5529.9991, 7246.0082, 7240.4767]
    y += [8884.6955, 8902.6916]
    u_y = [14, 12.5, 16.8, 11.6, 10.8, 12.1, 14.4, 12.1, 11.9, 10.7, 10.1, 14.1]
    curve = gs.fit("x = b0 + b1*y^(1 + b2)", {"x": x, "y": y}, u={"x": u_x, "y": u_y}, start={"b2": 0})
    assert curve.chi_squared == printed("8.3804")
    assert_printed(curve.predict(normal(4950.6, 11)), "5.3456", "0.0142")


def test_half_life_of_strontium():
    """Koepke et al., Metrologia 54 (2017) S34, tables 3 and 4. Their u of 0.11 a is not widened for the scatter."""
    days = [10120, 10700, 10230, 10410, 10636, 10282, 10588, 10665, 10561, 10495, 10557]
    u = np.array([150, 580, 150, 330, 88, 12, 91, 37, 14, 4, 11])
    found = gs.consensus([normal(*each, unit="d") for each in zip(days, u)], method="dersimonian-laird")
    assert found.quantity.to("year").value == printed("28.73")
    assert np.sum(1 / (u**2 + found.tau**2)) ** -0.5 / 365.25 == printed("0.11")


def test_peak_of_a_germanium_detector():
    """ISO 11929:2010 D.5.1, as UncertRadio's example has it, with the main equation first."""
    model = """
        A = (nb - z0)/(T*f*M*eps*p)
        z0 = c0*sum(n) - c1*(n[0] - n[1] - n[2] + n[3])
        c1 = c0*(4/3 + 4*c0 + 8*c0^2/3)/(1 + 2*c0)
        c0 = tb/(4*t0)
    """
    inputs = {"nb": gs.counts(1440), "n": [gs.counts(n) for n in (3470, 3373, 3343, 3208)], "tb": 5, "t0": 13}
    inputs |= {"T": "21 600 s", "f": 0.8585, "M": normal("1 kg", "1 g"), "p": normal(0.98, 0.02)}
    inputs["eps"] = normal("0.06 s⁻¹ Bq⁻¹", 0.004)
    with pytest.raises(gs.InputError, match="name that one with output="):
        gs.detection_limits(model, inputs, "nb")
    found = gs.detection_limits(model, inputs, "nb", output="A")
    assert_printed(found.quantity.to("Bq/kg"), "0.134611", "0.040334")
    assert found.detected


def test_directions_across_north():
    """The figures of R's CircStats, as astropy's tests quote them."""
    described = gs.circular.describe([51, 67, 40, 109, 31, 358])
    assert (described.mean, described.variance) == (printed("48.63"), printed("0.1635635"))
    assert abs(described.moment(2)) == printed("0.4800428")
