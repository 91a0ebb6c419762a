"""The parameters get their units, and the numbers that go with them. The data lie on known curves."""

import numpy as np
import pytest

import gumsym as gs
from tests.support import codes, near

X = np.linspace(1, 10, 12)
ANGLES = np.arange(0, 360, 30.0)
PHASES = (100 - 72 * X) % 360

# The equation, x and y with their units, and each parameter with its value and its unit.
CASES = [
    ("y = R*(1 + A*x)", X, "°C", 100 * (1 + 0.004 * X), "Ω", {"R": (100, "Ω"), "A": (0.004, "1/Δ°C")}),
    ("y = 100*(1 + A*x)", X, "°C", 100 * (1 + 0.004 * X), "Ω", {"A": (0.004, "1/Δ°C")}),
    ("y = x + d", X, "°C", X + 0.3, "°C", {"d": (0.3, "Δ°C")}),
    ("y = a + b*x", X, "mV", 2 + 25 * X, "°C", {"a": (2, "°C"), "b": (25, "Δ°C/mV")}),
    ("y = b*(x - x0)", X, "°C", 2 * (X - 4), "mm", {"b": (2, "mm/Δ°C"), "x0": (4, "°C")}),
    ("y = a + D*exp(-x/t)", X, "s", 20 + 5 * np.exp(-X / 3), "°C", {"a": (20, "°C"), "D": (5, "Δ°C"), "t": (3, "s")}),
    ("log(y) = a + b/x", 300 + X, "K", np.exp(1 + 900 / (300 + X)), "Ω", {"a": (1, None), "b": (900, "K")}),
    ("y = a + b*x", X, "GHz", -10 + X / 2, "dBm", {"a": (-10, "dBm"), "b": (0.5, "dB/GHz")}),
    ("y = x + G", X, "dBm", X + 20, "dBm", {"G": (20, "dB")}),
    ("y = (1 + g)*x + c", X, "V", 1001 * X + 2, "mV", {"g": (0.001, None), "c": (2, "mV")}),
    ("y = 1000*x + c", X, "V", 1000 * X + 2, "mV", {"c": (2, "mV")}),
    ("y = 100*(x/x0 - 1)", X, "V", 100 * (X / 5 - 1), "%", {"x0": (5, "V")}),
    ("y = 1e6*a*(x - 20)", X, "°C", 3 * (X - 20), "ppm", {"a": (3e-6, "1/Δ°C")}),
    ("y = p - 360*x*t", X, "MHz", PHASES, "deg", {"p": (100, "deg"), "t": (0.2, "1/MHz")}),
    ("y = atan(x/f)", X, "Hz", np.degrees(np.arctan(X / 4)), "deg", {"f": (4, "Hz")}),
    ("y = 180/pi*atan(x/f) + p", X, "Hz", np.degrees(np.arctan(X / 4)) + 2, "deg", {"f": (4, "Hz"), "p": (2, "deg")}),
    ("y = sin(k*x + p)", ANGLES, "deg", np.sin(np.radians(2 * ANGLES + 40)), None, {"k": (2, None), "p": (40, "deg")}),
    ("y = sin(x*pi/180 + p)", ANGLES, "deg", np.sin(np.radians(ANGLES) + 0.5), None, {"p": (0.5, None)}),
    ("y = sin(w*x)", X, "s", np.sin(X / 2), None, {"w": (0.5, "rad/s")}),
    ("y = sin(2*pi*f*x)", X, "s", np.sin(np.pi * X / 5), None, {"f": (0.1, "1/s")}),
    ("y = a + b*x", X, "counts", 1 + 2 * X, "divisions", {"a": (1, "divisions")} | {"b": (2, ...)}),
]


@pytest.mark.parametrize(("equation", "x", "x_unit", "y", "y_unit", "expected"), CASES, ids=[case[0] for case in CASES])
def test_units_follow_from_the_columns(equation, x, x_unit, y, y_unit, expected):
    start = {name: 1.02 * value for name, (value, _) in expected.items()}
    found = gs.fit(equation, {"x": x, "y": y}, start=start, u={"y": 1e-4}, units={"x": x_unit, "y": y_unit})
    for name, (value, unit) in expected.items():
        assert found.parameters[name].value == near(value, 1e-8)
        assert unit is ... or found.parameters[name].unit == unit
    assert (found.predict(x[3]).value, found.predict(x[3]).unit) == (near(y[3], 1e-8), y_unit)


@pytest.mark.parametrize("turn", ["360", "2*pi"])
def test_a_delay_is_the_same_however_the_turn_is_written(turn):
    units = {"f": "MHz", "p": "deg", "t": "ns"}
    found = gs.fit(f"p = p0 - {turn}*f*t", {"f": X, "p": PHASES}, u={"p": 0.1}, units=units)
    assert found.parameters["t"].value == near(200)


def test_a_start_and_a_parameter_in_other_units():
    data = {"x": X, "y": np.sin(X + 0.5)}
    assert gs.fit("y = sin(x + p)", data, u={"y": 0.01}, start={"p": "400 deg"}).parameters["p"].value == near(
        0.5 + 2 * np.pi
    )
    in_degrees = gs.fit("y = sin(x + p)", data, u={"y": 0.01}, start={"p": 20}, units={"p": "deg"})
    assert in_degrees.parameters["p"].value == near(np.degrees(0.5))


def test_a_thermometer_in_kelvins_and_in_a_later_budget():
    t = np.linspace(0, 400, 9)
    points = {"t": [gs.constant(value + 273.15, unit="K") for value in t], "R": 100 + 0.39 * t - 6e-5 * t**2}
    found = gs.fit("R = R0*(1 + A*t + B*t^2)", points, u={"R": "2 mΩ"}, units={"t": "°C", "R": "Ω"})
    again = gs.budget("R = R0*(1 + A*t + B*t^2)", {**found.parameters, "t": gs.constant(100, unit="°C")})
    predicted = found.predict("373.15 K")
    assert (predicted.value, predicted.u) == near((138.4, again.u))
    assert found.invert(gs.normal(0.1384, 1e-6, unit="kΩ")).to("K").value == near(373.15)


def test_differences_that_are_stated_in_celsius_stay_differences():
    rises = [gs.normal(10 + x, 0.1, unit="Δ°C").to("°C") for x in X]
    assert gs.fit("d = a + b*x", {"x": X, "d": rises}).predict(5).to("K").value == near(15)


def test_a_level_is_inverted_from_a_power():
    found = gs.fit("L = a + b*x", {"x": X, "L": X - 5}, u={"L": "0.1 dB"}, units={"L": "dBm"})
    assert found.invert(gs.normal(1, 0.001, unit="mW")).value == near(5)


@pytest.mark.parametrize("equation", ["y = a + b/x", "y = a + b/(8.314[J/mol/K]*x)", "y = a + b*log(x)"])
def test_celsius_in_a_law_of_the_absolute_temperature(equation, quiet):
    data = {"x": 300 + X, "y": X}
    assert "temperature-reading" in codes(gs.fit(equation, data, units={"x": "°C"}))
    assert "temperature-reading" not in codes(gs.fit(equation, data, units={"x": "K"}))
    assert "temperature-reading" not in codes(gs.fit("y = a + b/(x + 273.15)", data, units={"x": "°C"}))


@pytest.mark.parametrize(
    ("equation", "options", "message"),
    [
        ("y = x + G", {"units": {"x": "dBm", "y": "dBW"}}, "one unit"),
        ("y = x + d", {"units": {"x": "°F", "y": "°C"}}, "one unit"),
        ("y = x + d", {"units": {"x": "K", "y": "°C"}}, "one unit"),
        ("y = x + d", {"units": {"x": "m", "y": "s"}}, "in m where s is needed"),
        ("y = a*x", {"units": {"x": "m", "y": "s", "a": "kg"}}, "parameter 'a'"),
        ("y = a*x", {"u": {"y": "1 %"}}, "may or may not be relative"),
    ],
)
def test_units_that_do_not_fit(equation, options, message):
    with pytest.raises(gs.UnitError, match=message):
        gs.fit(equation, {"x": X, "y": X + np.cos(X**2)}, **options)
