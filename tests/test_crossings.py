"""Cases where two or three features meet. Each is held against the same case in another form."""

import math

import numpy as np
import pytest

import gumsym as gs

Z, W = gs.complex_normal(3 + 4j, 0.01), gs.complex_normal(1j, 0.01)


def codes(result):
    return [notice.code for notice in result.notices]


def study(folder, text):
    path = folder / "study.toml"
    path.write_text(text, encoding="utf-8")
    return gs.read_study(path)


def test_a_long_sum_of_temperatures_that_was_read_is_still_a_sum():
    totals = [sum(gs.normal(value, 0.1, unit="°C") for _ in range(70)) for value in (20, 21)]
    assert [total.value for total in totals] == [1400, 1470]
    assert (totals[0] / 70).to("K").value == pytest.approx(293.15)
    assert (totals[0] - totals[1]).to("K").value == pytest.approx(-70)


def test_many_corrections_that_were_read_do_not_become_a_temperature():
    total = sum(gs.normal(0.1, 0.1, unit="°C") for _ in range(70))
    assert total.value == pytest.approx(7)
    assert (gs.normal(20, 0.1, unit="°C") + total).to("K").value == pytest.approx(300.15)


def test_second_order_says_that_it_lacks_the_steps_among_held_quantities():
    def found(u):
        gain = gs.normal(0, u)
        model = gs.Model("y = f(x)", functions={"f": lambda x: np.exp(gain) * x})
        return gs.budget(model, {"x": gs.normal(1, 0.01)}, order=2)

    with pytest.warns(gs.GumsymWarning, match="lack those within 'f'"):
        found(0.2)
    assert not found(0.02).notices


@pytest.mark.parametrize("function", [np.linalg.norm, lambda v: v.imag.sum() + v[0].real])
def test_a_function_that_takes_complex_arguments_for_real_is_noticed(function):
    model = gs.Model("y = f(a, b)", functions={"f": lambda a, b: function(np.array([a, b]))})
    with pytest.warns(gs.GumsymWarning, match="complex-argument"):
        gs.budget(model, {"a": Z, "b": W})
    real = gs.budget(model, {"a": gs.normal(3, 0.01), "b": gs.normal(4, 0.01)})
    assert real.value == pytest.approx(function(np.array([3.0, 4.0])))


@pytest.mark.parametrize("model", ["E = mean(X) - s", lambda X, s: X.mean() - s])
def test_points_take_vectors_of_any_length(model):
    points = {n: {"X": [gs.normal(1 + i, 0.1) for i in range(n)], "s": 1} for n in (2, 3)}
    for n, found in gs.calibrate(model, points).budgets.items():
        assert (found.value, found.u) == pytest.approx(((n - 1) / 2, 0.1 / math.sqrt(n)))


@pytest.mark.parametrize(
    "model",
    [
        "y = abs(mean(X))",
        lambda X: abs(X[0] + X[1]) / 2,
        gs.Model("y = abs(f(X[0] + X[1]))", functions={"f": lambda x: x * gs.complex_normal(0.5j, 0)}),
    ],
)
def test_points_take_complex_vectors(model):
    (found,) = gs.calibrate(model, {1: {"X": [Z, W]}}).budgets.values()
    assert (found.value, found.u) == pytest.approx((abs(3 + 5j) / 2, 0.01 / math.sqrt(2)))


def test_a_study_takes_a_complex_vector(tmp_path):
    entries = "".join(f'[[inputs.X]]\nkind = "complex_normal"\nvalue = "{z}"\nu = 0.01\n' for z in ("3+4j", "1j"))
    found = study(tmp_path, 'model = "y = abs(mean(X))"\n' + entries).evaluate().budgets["y"]
    assert found.value == pytest.approx(abs(3 + 5j) / 2)


ABOVE, BELOW = gs.complex_normal(-1 + 0.01j, 0.001), gs.complex_normal(-1 - 0.01j, 0.001)


def test_phases_from_both_sides_of_the_cut_are_noticed():
    inputs = {"a": ABOVE, "b": BELOW}
    with pytest.warns(gs.GumsymWarning, match="short way round it is -0.01999"):
        gs.budget("d = arg(a) - arg(b)", inputs)
    with pytest.warns(gs.GumsymWarning, match="short way round it is 3.14159"):
        assert ((ABOVE.phase + BELOW.phase) / 2).value == 0
    with pytest.warns(gs.GumsymWarning, match="short way round"):
        gs.sweep("d = arg(a) - arg(b)", inputs, {"a": [-1 - 0.1j, -1 - 0.2j, -1 + 0.1j, -1 - 0.3j]})


@pytest.mark.parametrize(
    "model",
    [
        "d = arg(a/b)",
        "d = arg(a) + arg(b)",
        "d = cos(arg(a) - arg(b))",
        "d = sqrt(a)*sqrt(b)",
        "d = a^0.3/b^0.3",
        "d = arg(a) - arg(-b*1j)",
        gs.Model("d = arg(a) - arg(b)", units={"d": "deg"}, periods={"d": (-180, 180)}),
    ],
)
def test_phases_that_the_cut_does_not_harm_are_not(model):
    assert not gs.budget(model, {"a": ABOVE, "b": BELOW}).notices


def test_a_table_of_phases_is_noticed_across_its_jump():
    table = gs.interpolation([1, 2, 3], [170, 178, -174], u_y=0.1, y_unit="deg")
    assert table(1.5).value == pytest.approx(174)
    with pytest.warns(gs.GumsymWarning, match="jump by a turn"):
        table(2.5)


def celsius(value):
    return gs.normal(value, 0.02, unit="°C")


def read_between(x, y, folder):
    gs.save(gs.fit("y = a + b*x", {"x": x, "y": y}), folder / "fit.json")
    return gs.interpolation(x, y)(75), gs.load(folder / "fit.json").predict(75)


def test_errors_of_a_thermometer_from_the_ice_point_stay_differences_on_a_curve(tmp_path):
    points = {t: {"ts": celsius(t), "tx": celsius(t + 0.1 + t / 1000), "d": celsius(0)} for t in (0, 50, 100)}
    errors = list(gs.calibrate("E = tx - ts + d", points).budgets.values())
    for found in read_between(list(points), errors, tmp_path):
        assert found.to("mK").value == pytest.approx(175)


def test_differences_in_kelvins_stay_differences_on_a_curve(tmp_path):
    rises = [(celsius(t + 20) - celsius(t)).to("K") for t in (10, 50, 100)]
    for found in read_between([10, 50, 100], rises, tmp_path):
        assert found.to("°C").value == pytest.approx(20)
    model = gs.Model("y = rise(x)", functions={"rise": gs.interpolation([10, 50, 100], rises)}, units={"y": "°C"})
    with pytest.warns(gs.GumsymWarning, match="read as a temperature difference"):
        assert gs.budget(model, {"x": 75}).value == pytest.approx(20)


def test_a_doubt_whether_values_are_differences_reaches_what_is_read_between_them(tmp_path):
    corrected = [celsius(t) - celsius(0.1) for t in (10, 50, 100)]
    mean = gs.consensus({label: celsius(20) - celsius(0.1) for label in "AB"}).quantity
    for found in (*read_between([10, 50, 100], corrected, tmp_path), mean):
        with pytest.warns(gs.GumsymWarning, match="temperature-reading"):
            found.to("K")


def test_monte_carlo_in_a_study_draws_the_values_of_a_table(tmp_path):
    text = """model = "y = c(x)"
inputs.x = 0.5
functions.c = {kind = "interpolation", x = [0, 1], y = [1, 2], u_y = 0.1}
"""
    found = study(tmp_path, text).evaluate(monte_carlo=True, trials=20_000, rng=1).simulations["y"]
    assert (found.value, found.u) == pytest.approx((1.5, 0.1 / math.sqrt(2)), rel=0.02)


def test_a_study_states_each_element_of_a_vector_output(tmp_path):
    text = 'model = ["Y = 2*X", "s = sum(Y)"]\ninputs.X = {kind = "normal", value = [1, 2], u = 0.1}'
    found = study(tmp_path, text).evaluate()
    assert {name: result.value for name, result in found.budgets.items()} == {"Y[0]": 2, "Y[1]": 4, "s": 6}


@pytest.mark.parametrize("argument", ["atan(x)", "arg(x + 1j)", "x + 44", "45*x"])
def test_a_table_over_degrees_reads_an_angle_or_a_bare_number_in_a_model_with_no_units(argument):
    table = gs.interpolation([0, 90], [1, 2], x_unit="deg")
    found = gs.budget(gs.Model(f"y = c({argument})", functions={"c": table}), {"x": gs.normal(1, 0.001)})
    assert found.value == pytest.approx(1.5)


def test_a_computed_ratio_is_not_silently_read_as_a_percentage():
    ratio = gs.normal(1, 0.001, unit="V") / gs.normal(2, 0.001, unit="V")
    x, y = [0, 50, 100], [1, 1.5, 2]
    curve, line = (
        gs.fit("y = a + b*x", {"x": x, "y": y}, u={"y": 0.1}, units={"x": "%"}),
        gs.line_fit(x, y, u_y=0.1, x_unit="%"),
    )
    for read in (curve.predict, line.predict):
        with pytest.warns(gs.GumsymWarning, match="taken as 0.5 %"):
            assert codes(read(gs.normal(1, 0.001) / gs.normal(2, 0.001))) == ["bare-number"]
        assert read(ratio).value == read(ratio.to("%")).value == pytest.approx(1.5)


@pytest.mark.parametrize("last", range(4, 9))
def test_a_table_over_decades_holds_no_code_for_a_missing_value(last):
    assert not gs.interpolation(10.0 ** np.arange(last + 1), range(last + 1)).notices


def test_a_phase_less_a_nominal_angle_across_the_cut_is_noticed():
    model = gs.Model("E = arg(z) - nominal", units={"E": "deg"})
    with pytest.warns(gs.GumsymWarning, match="short way round it is 0.572"):
        gs.budget(model, {"z": BELOW, "nominal": gs.constant(180, unit="deg")})
    assert not gs.budget(model, {"z": ABOVE, "nominal": gs.constant(180, unit="deg")}).notices


@pytest.mark.parametrize("angles", [[179, -179], [150, -90, 30]])
def test_a_coarse_table_of_phases_is_noticed_too(angles):
    with pytest.warns(gs.GumsymWarning, match="jump by a turn"):
        gs.interpolation(range(len(angles)), angles, y_unit="deg")(0.5)


@pytest.mark.parametrize("angles", [[0, 300], [0, 180, 360], [0, 250, 500]])
def test_a_table_of_a_rotation_is_not(angles):
    assert gs.interpolation(range(len(angles)), angles, y_unit="deg")(0.5).value == pytest.approx(angles[1] / 2)
