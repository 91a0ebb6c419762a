"""Operators and NumPy's functions on quantities, against GTC, `uncertainties` and the same formula as a model."""

import copy
import math
import operator
import pickle
import random
import warnings
from fractions import Fraction

import GTC
import numpy as np
import pandas as pd
import pytest
import uncertainties
from scipy import special

import gumsym as gs
from gumsym import normal
from tests.support import codes, near, users_registry

BINARY = [operator.add, operator.sub, operator.mul, operator.truediv]
# Each with GTC's spelling, on an argument that keeps it inside its domain.
UNARY = [
    (np.sin, GTC.sin),
    (np.cos, GTC.cos),
    (np.arctan, GTC.atan),
    (np.tanh, GTC.tanh),
    (operator.neg, operator.neg),
    (lambda x: np.sqrt(x * x + 1), lambda x: GTC.sqrt(x * x + 1)),
    (lambda x: np.log(2 + np.sin(x)), lambda x: GTC.log(2 + GTC.sin(x))),
    (lambda x: np.log10(1 + x**2), lambda x: GTC.log10(1 + x**2)),
    (lambda x: np.exp(np.cos(x)), lambda x: GTC.exp(GTC.cos(x))),
    (lambda x: 2 ** np.sin(x), lambda x: 2 ** GTC.sin(x)),
    (lambda x: 0.7 - 3 * x, lambda x: 0.7 - 3 * x),
    (lambda x: np.arctan2(x, 1.5), lambda x: GTC.atan2(x, 1.5)),
]


def random_pair(seed):
    """One random expression with shared parts, on our quantities and on GTC's."""
    rng = random.Random(seed)
    figures = [(rng.uniform(0.5, 2), rng.uniform(1e-5, 1e-3), rng.choice([2, 5, 30, math.inf])) for _ in range(4)]
    pool = [(normal(x, u, dof=dof), GTC.ureal(x, u, dof)) for x, u, dof in figures]
    for _ in range(rng.randint(3, 12)):
        (a, peer_a), (b, peer_b) = pool[-1], rng.choice(pool[:-1])
        if rng.random() < 0.35:
            ours, theirs = rng.choice(UNARY)
            pool.append((ours(a), theirs(peer_a)))
        else:
            combine = rng.choice(BINARY if abs(peer_b.x) > 0.01 else BINARY[:3])
            pool.append((combine(a, b), combine(peer_a, peer_b)))
    return pool[-1]


def test_random_expressions_against_gtc(quiet):
    for seed in range(150):
        ours, theirs = random_pair(seed)
        assert (ours.value, ours.u) == near((theirs.x, theirs.u), 1e-8, abs=1e-14), seed
        if theirs.u > 1e-12:
            # GTC calls any dof above 1e5 infinite.
            assert 1 / ours.dof == near(1 / theirs.df, 1e-7, abs=1e-5 if theirs.df == math.inf else 0), seed


def correlated_pair():
    pair = {"a": normal(2, 0.01, unit="m"), "b": normal(30, 0.2, unit="cm")}
    return gs.correlate(pair, {("a", "b"): 0.8}).values()


def joint_pair():
    return gs.simultaneous({"a": [5.007, 4.994, 5.005, 4.990], "b": [19.663, 19.639, 19.640, 19.685]}).values()


def celsius():
    return normal(21.3, 0.1, unit="°C", dof=4), normal(20.1, 0.05, unit="°C")


def directions():
    return gs.angles([358, 1, 3, 359]), gs.wrapped_normal(20, 0.5)


def levels():
    return normal(-10, 0.1, unit="dBm"), normal(3, 0.05, unit="dB")


AS_A_MODEL = [
    ("a - b", operator.sub, celsius),
    ("(a + b)/2", lambda a, b: (a + b) / 2, celsius),
    ("(a + b)/2", lambda a, b: sum([a, b]) / 2, celsius),
    ("(a - b)^2", lambda a, b: (a - b) ** 2, celsius),
    ("a + b", operator.add, levels),
    ("a - 2*b", lambda a, b: a - 2 * b, levels),
    ("(a + b)/2", lambda a, b: (a + b) / 2, directions),
    ("sin(a - b)", lambda a, b: np.sin(a - b), directions),
    ("atan2(sin(a), cos(b))", lambda a, b: np.arctan2(np.sin(a), np.cos(b)), directions),
    ("a - b", operator.sub, correlated_pair),
    ("hypot(a, b)", np.hypot, correlated_pair),
    ("a/b", operator.truediv, joint_pair),
    ("mod(a, 2)*abs(-b)", lambda a, b: a % 2 * abs(-b), joint_pair),
    ("a*b", operator.mul, lambda: (normal(0, 1), normal(0, 1))),
    ("Max(a, b)", np.maximum, lambda: (normal(1, 0.1), normal(1.1, 0.1))),
]


@pytest.mark.parametrize(("text", "formula", "inputs"), AS_A_MODEL, ids=[case[0] for case in AS_A_MODEL])
def test_arithmetic_is_the_same_formula_as_a_model(text, formula, inputs, quiet):
    a, b = inputs()
    ours, model = formula(a, b), gs.budget(f"y = {text}", {"a": a, "b": b})
    assert (ours.value, ours.u, ours.dof) == near((model.value, model.u, model.dof), 1e-12)
    assert (ours.unit, codes(ours)) == (model.unit, codes(model) - {"dominant-source"})


def test_a_difference_of_temperatures_stays_one_when_converted(quiet):
    a, b = celsius()
    assert ((a - b).to("mK").value, ((a + b) / 2).to("K").value) == near((1200, 293.85))


def test_a_level_becomes_a_power_and_goes_on_as_one():
    level, gain = levels()
    power = (level + gain).to("mW")
    assert (2 * power).value == near(2 * 10**-0.7)
    assert (2 * power).u == near(2 * 10**-0.7 * math.log(10) / 10 * math.hypot(0.1, 0.05))


@pytest.mark.parametrize(
    "angle", [normal(30, 0.1), normal(30, 0.1, unit="deg"), normal(1800, 6, unit="arcmin")], ids=str
)
def test_radians_and_degrees_convert_once(angle):
    assert np.sin(np.radians(angle)).value == near(0.5)
    assert np.degrees(np.radians(np.array([angle])))[0].u == near(0.1)


def test_degrees_of_a_computed_angle():
    slope = np.degrees(np.arctan2(normal(1, 0.001, unit="m"), normal(100, 0.1, unit="cm")))
    assert (slope.value, slope.unit) == (near(45), "deg")


def test_units_that_do_not_fit_are_refused_at_every_reading():
    volts, amperes = normal(5, 0.1, unit="V"), normal(2, 0.1, unit="A")
    wrong = volts + amperes
    for _ in range(2):
        with pytest.raises(gs.UnitError):
            _ = wrong.u
    with pytest.raises(gs.UnitError):
        (volts / amperes).to("m")


def test_the_whole_expression_is_judged_and_not_its_steps():
    x = normal(1, 0.5)
    assert (np.log(np.exp(x)).u, np.log(np.exp(x)).notices) == (near(0.5), ())


def test_a_notice_is_issued_once_when_the_quantity_is_first_read():
    x = normal(0, 1, label="offset")
    square = x * x
    with pytest.warns(gs.GumsymWarning, match="'offset'") as caught:
        assert (square.u, square.value, codes(square)) == (0, 0, {"zero-uncertainty"})
    assert [warning.filename for warning in caught] == [__file__]


def test_no_interval_is_claimed_so_none_is_doubted():
    assert (2 * gs.rectangular(0, 1)).notices == ()


def test_the_notices_of_inputs_are_inherited(quiet):
    assert codes(2 * gs.readings([1, 1, 1]) + normal(0, 1)) == {"identical-readings"}


def test_reading_a_step_does_not_change_what_follows(quiet):
    x = normal(1, 0.5)
    step = np.exp(x)
    assert codes(step) == {"nonlinear"}
    assert np.log(step).notices == ()


@pytest.mark.parametrize(
    ("drop", "advice"),
    [
        (float, "q.value"),
        (int, "q.value"),
        (math.sin, "np.sin"),
        (round, "statement"),
        (lambda q: q < 1, "q.value < 1"),
        (lambda q: 1 >= q, "conformity"),
        (lambda q: max(q, q + 1), "np.maximum"),
        (lambda q: np.array([1.0, 2.0]) < q, "q.value < 1"),
    ],
)
def test_what_would_drop_the_uncertainty_says_what_to_write(drop, advice):
    with pytest.raises(TypeError, match=advice):
        drop(normal(1, 0.1))


@pytest.mark.parametrize("other", ["2", None, {}, [1, 2]], ids=repr)
def test_what_is_no_number_is_refused(other):
    with pytest.raises(TypeError):
        normal(1, 0.1) + other


@pytest.mark.parametrize("number", [math.nan, math.inf, np.float32("nan")])
def test_a_number_that_is_not_finite_is_refused(number):
    with pytest.raises(gs.InputError, match="finite"):
        normal(1, 0.1) * number


def test_equality_and_hashing_are_by_identity():
    a = normal(1, 0.1)
    twice = 2 * a
    assert twice == twice
    assert twice != 2 * a
    assert len({a, twice, twice}) == 2
    assert (np.array([a, twice]) == twice).tolist() == [False, True]


def test_a_computed_quantity_is_immutable():
    with pytest.raises(AttributeError):
        (2 * normal(1, 0.1)).value = 3


@pytest.mark.parametrize(
    "two", [2, 2.0, Fraction(2), np.int8(2), np.float32(2), np.float64(2), np.array(2.0)], ids=repr
)
def test_every_kind_of_number(two):
    a = normal(3, 0.01)
    assert [(y.value, y.u) for y in (two * a, a * two, a**two)] == [near((6, 0.02)), near((6, 0.02)), near((9, 0.06))]


def test_floor_division_and_scipy():
    a = normal(7.3, 0.01)
    assert (a - a // 2 * 2).value == near(1.3)
    assert special.erf(a - 7).u == near(0.01 * 2 / math.sqrt(math.pi) * math.exp(-0.09))


def test_numbers_of_uncertainties_and_gtc_mix_in_from_either_side():
    a = normal(2, 0.03)
    for x in (uncertainties.ufloat(3, 0.04), GTC.ureal(3, 0.04)):
        assert [(x + a).u, (a + x).u, (x - a).u, (a * x - 2 * x).u] == near([0.05, 0.05, 0.05, 0.09])
        assert [(x * a).value, (x / a).value] == near([6, 1.5])


def test_pint_quantities_bring_their_units():
    registry, volts = users_registry(), normal(5, 0.1, unit="V")
    assert (volts / (2 * registry.mA)).to("kΩ").u == near(0.05)
    assert gs.budget("y = P", {"P": (2 * registry.A) * volts}).to("W").u == near(0.2)


def test_budgets_are_operands_and_keep_their_correlation():
    a = normal(2, 0.1)
    assert (gs.budget("y = 3*a", {"a": a}) - 2 * a).u == near(0.1)


def test_a_computed_quantity_is_an_input_and_takes_effects():
    a = normal(2, 0.03, unit="m")
    doubled = (2 * a).plus(normal(0, 80, unit="mm"))
    assert doubled.to("cm").u == near(10)
    assert gs.budget("y = d - 2*a", {"d": doubled, "a": a}).u == near(0.08)


def test_computed_quantities_can_be_correlated():
    pair = gs.correlate({"a": 2 * normal(1, 0.1), "b": normal(1, 0.1) * 2}, {("a", "b"): 0.5})
    assert (pair["a"] - pair["b"]).u == near(0.2)


def test_arrays_of_quantities():
    a, b = normal(1, 0.03), normal(2, 0.04)
    x = np.array([a, b])
    assert [y.u for y in np.array([[1, 1], [1, -1]]) @ x] == near([0.05, 0.05])
    assert [y.u for y in np.sqrt(x)] == near([0.015, 0.02 / math.sqrt(2)])
    assert [x.sum().u, np.mean([a, b]).u, np.sum(a).u, np.diff(x)[0].u] == near([0.05, 0.025, 0.03, 0.05])
    assert np.linalg.norm(x).value == near(math.sqrt(5))
    assert np.polyval(x, 3).u == near(math.hypot(0.09, 0.04))
    assert (x + a)[0].u == near(0.06)
    scaled = a * np.array([[1.0, 2.0]])
    assert (scaled.shape, scaled[0, 1].u) == ((1, 2), near(0.06))
    x += a
    assert x[1].u == near(0.05)


def test_pandas_columns_keep_their_index():
    frame = pd.DataFrame({"V": [normal(4, 0.04, unit="V"), normal(9, 0.09, unit="V")], "n": [1, 2]}, index=["p", "q"])
    R = normal(50, 0.1, unit="Ω")
    frame["I"] = frame["n"] * frame["V"] / R
    assert frame.loc["q", "I"].to("mA").value == near(360)
    assert (R * frame["n"])["q"].u == near(0.2)
    assert np.hypot(frame["V"], frame["V"]["p"])["p"].u == near(0.04 * math.sqrt(2))
    assert np.sqrt(frame["V"] * frame["V"])["q"].u == near(0.09)
    assert frame["V"].sum().u == near(math.hypot(0.04, 0.09))
    assert "4.000(40) V" in str(frame)


def test_a_long_sum():
    total = sum(normal(1.0, 0.1, dof=5) for _ in range(3000))
    assert (total.value, total.u, total.dof) == near((3000, 0.1 * math.sqrt(3000), 15_000))


def compound(steps, read=False):
    """x·rⁿ, with the relative u √(0.001² + (n·1e-6)²)."""
    x, rate = normal(1, 0.001), normal(1.0001, 1.0001e-6)
    for _ in range(steps):
        x = x * rate
        if read:
            assert x.value > 1
    return x


@pytest.mark.parametrize("read", [False, True])
def test_a_long_iteration(read):
    x = compound(1200, read)
    assert (x.value, x.u / x.value) == near((1.0001**1200, math.hypot(0.001, 0.0012)))
    assert [row.value for row in gs.budget(x).rows] == [1, 1.0001]


def test_a_loop_that_reads_each_round_does_not_repeat_them_all(monkeypatch):
    from gumsym.propagation import arithmetic

    lengths, derived = [], arithmetic.Computed._derived
    monkeypatch.setattr(arithmetic.Computed, "_derived", lambda q, s, x: lengths.append(len(s)) or derived(q, s, x))
    compound(300, read=True)
    assert max(lengths) < 70


def test_shared_steps_are_evaluated_once():
    x = normal(1, 0.1)
    for _ in range(100):  # 2¹⁰⁰ paths
        x = (x + x) / 2
    assert x.u == near(0.1)


def test_pickles_and_archives_of_iterations_grow_linearly(tmp_path):
    sizes = []
    for steps in (500, 2000):
        x = compound(steps)
        gs.save(x, tmp_path / "x.json")
        sizes.append((len(pickle.dumps(x)), (tmp_path / "x.json").stat().st_size))
    assert all(long < 5 * short for short, long in zip(*sizes))
    for twin in (pickle.loads(pickle.dumps(x)), copy.deepcopy(x), gs.load(tmp_path / "x.json")):
        assert (twin.u, gs.correlation([x, twin])[0, 1]) == near((x.u, 1))


def test_a_quantity_that_cannot_be_evaluated_still_pickles():
    with warnings.catch_warnings(action="error"):
        kink = pickle.loads(pickle.dumps(abs(normal(0, 1))))
    with pytest.raises(gs.EvaluationError, match="no derivative"):
        _ = kink.u


def test_arithmetic_of_one_shape_follows_the_units_and_periods_of_its_inputs():
    pairs = [
        (normal(350, 1), normal(20, 1)),
        (normal(350, 1, unit="mm"), normal(20, 1, unit="m")),
        (gs.wrapped_normal(350, 1), gs.wrapped_normal(20, 1)),
        (normal(350, 1), gs.constant(20)),
        (gs.complex_normal(350, 1), normal(20, 1)),
    ]
    for _ in range(2):  # the second time, each meets the plans of all the others
        found = [(a + b).value for a, b in pairs]
        assert found == near([370, 20.35, 10, 370, 370])
