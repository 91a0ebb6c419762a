"""Statements, comparisons and tables as a laboratory types them, each held against the same case in another form."""

import math

import pandas as pd
import pytest

import gumsym as gs


@pytest.mark.parametrize(
    "text",
    ["10 V ± 2 mV (k=2)", "U = (10.000 ± 0.002) V (k = 2, p = 95 %)", "10.000 ± 0.002 V,k=2", "10 V, U = 2 mV (k = 2)"],
)
def test_a_coverage_factor_in_brackets_is_not_the_value(text):
    found = gs.parse(text)
    assert (found.value, found.u, found.unit) == (10, pytest.approx(0.001), "V")


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("10 V ± 2 mV at k=2", "before its last"),
        ("10.000(2) V n=5", "before its last"),
        ("V = 10 V u = 0.002 V", "before its last"),
        ("10.000(2) V, k = 2", "standard uncertainty"),
        ("x <= 10 V", "before its last"),
        ("10.0(2)(3) V", "further figures"),
        ("10.0 V (0.2 V)", "further figures"),
        ("10.0 ± 0.1 V, U = 0.2 V, k = 2", "both"),
        ("10.0 V, U = 0.2 V, k = 2, k = 3", "twice"),
        ("50 %RH ± 2 %, k = 2", "two meanings"),
        ("y: 10 V u=0.1 V", "before its last"),
        ("(10,000 ± 20) Ω, k = 2", "thousands"),
        ("10,000 Ω, U = 20 Ω, k = 2", "thousands"),
        ("10,000 ± 20 Ω, k = 2", "thousands"),
        ("6.674 ± 0.002 × 10⁻¹¹, k = 1", "power of ten"),
    ],
)
def test_a_statement_with_two_meanings_is_refused(text, why):
    with pytest.raises(gs.GumsymError, match=why):
        gs.parse(text)


@pytest.mark.parametrize(
    ("text", "value", "u"),
    [
        ("137Cs = 12(1) Bq", 12, 1),
        ("V(t=0) = 1.0(1) V", 1, 0.1),
        ("1,234 g ± 5 mg, k = 1", 1.234, 0.005),
        ("10 V, [9900, 10100] mV, k = 2", 10, 0.05),
        ("1,234(5)e5", 123400, 500),
        ("x2[1, 10] = 5", 5, 0),
        ("6.674 ± 2e-3, k = 1", 6.674, 0.002),
        ("6.674e-11 ± 0.002e-11, k = 1", 6.674e-11, 2e-14),
    ],
)
def test_its_neighbours_are_read(text, value, u):
    found = gs.parse(text)
    assert (found.value, found.u) == pytest.approx((value, u), abs=0)


def test_stated_e_n_takes_the_factor_of_a_certificate(tmp_path):
    ours, theirs = gs.certificate(10.8, 0.9, k=3, unit="V"), gs.parse("(10000 ± 800) mV, k = 2.23")
    gs.save(ours, tmp_path / "ours.json")
    for side in (ours, gs.load(tmp_path / "ours.json")):
        assert gs.normalised_error(side, theirs, stated=True) == pytest.approx(0.8 / math.hypot(0.9, 0.8))


def test_e_n_of_plain_angles_across_the_cut_is_noticed():
    reference = gs.normal(1, 0.5, unit="deg")
    with pytest.warns(gs.GumsymWarning, match="wrap-around"):
        gs.normalised_error(gs.normal(359, 0.5, unit="deg"), reference)
    assert gs.normalised_error(gs.normal(-1, 0.5, unit="deg"), reference) == pytest.approx(-math.sqrt(2))


def test_an_optical_frequency_six_u_beyond_its_limit_fails():
    assert gs.conformity(gs.normal(429228004229873.6, 0.1), upper=429228004229873.0).verdict == "fail"


@pytest.mark.parametrize("keyword", ["u", "uncertainty"])
def test_a_quantity_made_by_its_class_does_not_lose_its_u_in_silence(keyword):
    with pytest.raises(gs.InputError, match="factory"):
        gs.budget("y = a + b", {"a": gs.Quantity(value=1, **{keyword: 0.1}), "b": gs.normal(1, 0.01)})


def read_in_numbers(argument, unit, x_unit, check_units):
    table = gs.interpolation([0, 1000], [0, 1], x_unit=x_unit)
    options = {"empirical": {"y": {"x": unit}}} if check_units else {"check_units": False}
    model = gs.Model(
        f"y = c({argument})" if check_units else f"g = {argument}\ny = c(g)", functions={"c": table}, **options
    )
    return gs.budget(model, {"x": gs.normal(300, 0.1, unit=unit)})


@pytest.mark.parametrize("check_units", [True, False])
@pytest.mark.parametrize("case", [("x", "Hz", "kHz"), ("x + 0.5", "K", "°C"), ("x", "deg", "rad"), ("x", "mW", "dBm")])
def test_a_table_notices_a_number_in_another_unit(case, check_units):
    with pytest.warns(gs.GumsymWarning, match="not converted"):
        read_in_numbers(*case, check_units)


@pytest.mark.parametrize("check_units", [True, False])
@pytest.mark.parametrize(
    ("case", "read_at"),
    [
        (("x", "°C", "degC"), 300),
        (("x/1000", "Hz", "kHz"), 0.3),
        (("x - 273.15", "K", "°C"), 26.85),
        (("x*pi/180", "deg", "rad"), math.radians(300)),
        (("3000/x", "s", "Hz"), 10),
    ],
)
def test_but_not_one_in_its_own_or_converted_by_hand(case, read_at, check_units):
    assert read_in_numbers(*case, check_units).value == pytest.approx(read_at / 1000)


FRAME = pd.DataFrame({"x [mV]": [1.0, 2, 3, 4], "y (V)": [1.1, 1.9, 3.2, 3.9], "u [mV]": [100.0] * 4})


@pytest.mark.parametrize("u", ["u [mV]", FRAME["u [mV]"]])
def test_a_fit_reads_the_units_in_the_headings_of_a_frame(u):
    slope = gs.fit("y = a + b*x", FRAME, u={"y": u}, units={"x": "V"}).parameters["b"].to("1")
    assert (slope.value, slope.u) == pytest.approx((970, 100 / math.sqrt(5)))


def test_so_do_quantities_and_single_numbers_under_a_heading():
    data = {"t [s]": [1, 2, 3], "y [V]": [gs.normal(y, 0.1) for y in (1, 2, 3)], "c [ms]": 500}
    found = gs.fit("y = b*t/c", data, units={"y": "mV", "c": "s"}).parameters["b"]
    assert found.to("mV").value == pytest.approx(500)


def test_bare_uncertainties_beside_a_converted_column_are_noticed():
    with pytest.warns(gs.GumsymWarning, match=r"u\(y\)"):
        gs.fit("y = a + b*x", FRAME.assign(**{"u(y)": 0.1}), u={"y": "u(y)"}, units={"y": "kV"})


def test_uncertainties_headed_in_another_unit_are_noticed():
    with pytest.warns(gs.GumsymWarning, match="mV"):
        gs.interpolation([1, 2, 3, 4], [1.1, 1.9, 3.2, 3.9], u_y=FRAME["u [mV]"], y_unit="V")
    with pytest.warns(gs.GumsymWarning, match="mV"):
        gs.line_fit(FRAME["x [mV]"], FRAME["y (V)"], u_y=FRAME["u [mV]"])


@pytest.mark.parametrize("heading", ["U (k=2)", "U95 [V]"])
def test_expanded_uncertainties_in_a_frame_are_noticed(heading):
    with pytest.warns(gs.GumsymWarning, match="U"):
        gs.fit("y = a + b*x", FRAME.assign(**{heading: 0.2}), u={"y": heading})


def test_a_sweep_notices_a_series_named_in_another_unit():
    with pytest.warns(gs.GumsymWarning, match="mV"):
        gs.sweep("z = 2*x", {"x": gs.normal(1, 0.1, unit="V")}, {"x": FRAME["x [mV]"]})
    gs.sweep("z = 2*y", {"y": gs.normal(1, 0.1, unit="V")}, {"y": FRAME["y (V)"]})
    values, u = pd.Series([1.0, 2], name="U_V"), pd.Series([0.1, 0.2], name="u(V)")
    gs.sweep("z = 2*U_V", {"U_V": gs.normal(1, 0.1, unit="mV")}, {"U_V": values}, u={"U_V": u})


@pytest.mark.parametrize("pair", ["b + c", "a - d", "a + f", "d + f", "b + g", "c - g"])
def test_a_curve_in_two_inputs_of_one_u_is_noticed_wherever_they_stand(pair):
    """The u of a sine at a spread s is √((1 - exp(-2s²))/2), which here is 14 % under that of first order."""
    others = [name for name in "abcdfg" if name not in pair]
    model = f"y = 0*(a + b + c + d + f + g) + sin({pair})*{'*'.join(others)}/sqrt({'+'.join(others)})"
    inputs = {name: gs.normal(1, 0.001) if name in others else gs.normal(0, 0.4) for name in "abcdfg"}
    with pytest.warns(gs.GumsymWarning, match="nonlinear"):
        gs.budget(model, inputs)
