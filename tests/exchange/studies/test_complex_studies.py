import cmath
import json
import math

import numpy as np
import pytest

import gumsym as gs
from gumsym.exchange.studies.sweeping import sweep_table
from tests.support import near

READINGS = [1.02 + 0.51j, 0.98 + 0.47j, 1.05 + 0.55j, 0.99 - 0.02j]
TABLE = "Z [V],Re [V],Im [mV],t\n" + "".join(
    f"{z:.2f},{z.real},{1000 * z.imag:.0f},{20 + place % 3}\n" for place, z in enumerate(READINGS)
)


@pytest.fixture
def study(write):
    def read(z, model="y = z", more=""):
        write(TABLE, "z.csv")
        return gs.read_study(write(f"model = {json.dumps(model)}\n{more}\n[inputs]\nz = {z}\n", "s.toml"))

    return read


@pytest.mark.parametrize(
    ("entry", "value", "u"),
    [
        ('"50-2j ohm"', 50 - 2j, (0, 0)),
        ("{real = 1, imag = -2.5}", 1 - 2.5j, (0, 0)),
        ('{kind = "complex_normal", value = "1+2j", u = [0.1, 0.2]}', 1 + 2j, (0.1, 0.2)),
        ('{kind = "complex_normal", value = {real = "1 V", imag = "2 mV"}, u = "1 mV"}', 1 + 0.002j, (0.001, 0.001)),
        ('{kind = "complex_normal", value = 1, covariance = [[4.0, 1], [1, 9]]}', 1, (2, 3)),
        ('{kind = "ring", radius = 0.2}', 0, (math.sqrt(0.02),) * 2),
        ('{kind = "disk", radius = 0.2}', 0, (0.1, 0.1)),
        (
            '{kind = "polar", magnitude = {kind = "normal", value = 2, u = 0.1}, phase = "30 deg"}',
            cmath.rect(2, math.pi / 6),
            (0.05 * 3**0.5, 0.05),
        ),
    ],
)
def test_each_kind(entry, value, u, study):
    result = study(entry).evaluate().budgets["y"]
    assert (result.value, result.u) == (near(value), near(u))


@pytest.mark.parametrize(
    "keys",
    [
        f'data = {[f"{z:.2f}" for z in READINGS]}, unit = "V"',
        f'data = {{real = {np.real(READINGS).tolist()}, imag = {np.imag(READINGS).tolist()}}}, unit = "V"',
        'file = "z.csv", column = "Z"',
        'file = "z.csv", column = {real = "Re", imag = "Im"}',
    ],
)
def test_readings(keys, study):
    z = study(f'{{kind = "readings", {keys}}}').inputs["z"]
    assert (z.value, z.unit, z.dof) == (near(np.mean(READINGS)), "V", 3)
    assert z.covariance == near(np.cov(np.real(READINGS), np.imag(READINGS)) / 4)


def test_readings_in_sets(study):
    both = '{kind = "readings", file = "z.csv", column = "Z"}\nt = {kind = "readings", file = "z.csv", column = "t"}'
    inputs = study(both, "y = z*t", 'simultaneous = [["z", "t"]]').inputs
    assert gs.covariance(inputs) == near(np.cov([np.real(READINGS), np.imag(READINGS), [20, 21, 22, 20]]) / 4)


def test_a_declared_correlation_names_a_part(study):
    both = '{kind = "complex_normal", value = 1, u = 1}\nx = {kind = "normal", value = 0, u = 1}'
    read = study(both, "y = z + x", 'correlations = [{between = ["z.real", "x"], r = 0.5}]')
    assert read.evaluate().budgets["y"].u == near((math.sqrt(3), 1))


def test_an_input_from_an_archive(study, tmp_path):
    gs.save(saved := gs.budget("w = 2*g", {"g": gs.complex_normal(1j, 0.1)}), tmp_path / "w.json")
    assert gs.correlation([study('{kind = "load", file = "w.json"}').inputs["z"], saved])[1, 3] == near(1)


def test_limits_are_for_real_outputs(study):
    z = '{kind = "complex_normal", value = "3+4j", u = 0.1}'
    found = study(z, "y = z\nm = abs(y)", "outputs.m.upper = 6").evaluate(trials=2000, rng=1)
    assert (found.verdict, found.outputs, found.simulations["y"].u) == ("pass", ("y", "m"), near((0.1, 0.1), 0.1))
    assert json.loads(json.dumps(found.to_dict()))["outputs"]["y"]["validation"]["refuted"] is False
    with pytest.raises(gs.GumsymError, match="'y' is complex"):
        study(z, more="outputs.y.upper = 6").evaluate()


def test_monte_carlo_is_stated_where_it_refutes_the_budget(study, quiet):
    found = study('{kind = "complex_normal", value = 0, u = 1}', "y = z*z").evaluate(trials=5000, rng=1)
    assert found.results["y"].u == near((2, 2), 0.1)


def test_points(study):
    z = '{kind = "complex_normal", value = {real = {column = "Re"}, imag = {column = "Im"}}, u = 0.01, shared = true}'
    found = study(z, "y = 2*z\nm = abs(y)", 'points = {file = "z.csv"}').evaluate()
    assert [result.value for result in found.budgets.values()] == near(2 * np.abs(READINGS))
    first, second = (inputs["z.imag"] for inputs in list(found.inputs.values())[:2])
    assert gs.correlation([first, second])[0, 1] == near(1)


def test_a_sweep_over_a_table(study, write):
    read = study('{kind = "complex_normal", value = 1, u = 0.001, unit = "V"}', "y = 2*z")
    for table in (
        "No,z [mV]\n1,1+2j\n2,-3j\n",
        "Re(z) [mV],Im(z) [mV]\n1,2\n0,-3\n",
        "z.real;z.imag\n0,001;0,002\n0;-0,003\n",
    ):
        assert sweep_table(read, gs.read_table(write(table))).value == near([0.002 + 0.004j, -0.006j])


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{real = 1}", "both real and imag"),
        ('{real = "1 V", imag = 2}', "both have a unit"),
        ('{kind = "ring", radius = 1, plus = [{kind = "normal", u = 1}]}', "for real inputs"),
        ('{kind = "polar", magnitude = {kind = "normal", value = 1, u = 1, plus = []}, phase = 0}', "no plus"),
        ('{kind = "readings", file = "z.csv", column = {real = "Re", imag = "t"}}', "only one part"),
        ('{kind = "normal", value = "1+2j", u = 1}', "real number"),
        ('{kind = "angles", file = "z.csv", column = "Z"}', "input 'z'"),
        ('{kind = "analyse", file = "z.csv", column = "Z"}', "input 'z'"),
    ],
)
def test_flaws(entry, message, study):
    with pytest.raises(gs.GumsymError, match=message):
        study(entry)
