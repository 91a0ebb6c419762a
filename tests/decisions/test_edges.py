"""Decisions that are seldom asked for, and those that cannot be made."""

import datetime

import pytest
from scipy import stats

import gumsym as gs
from tests.support import near, refusals

N = gs.normal
X, PROCESS = N(9.7, 0.2), N(0, 1)
POINT = {"1": {"x": N(1, 0.1)}}


@refusals(
    {
        "give guard or risk, not both": lambda: gs.conformity(X, upper=10, guard=1, risk=0.05),
        "an angle needs both limits": lambda: gs.conformity(gs.wrapped_normal(5, 1), upper=10),
        "'blips' is no unit": lambda: gs.conformity(N(0, 1, unit="V"), tolerance="1 % of 20 V + 2 blips"),
        "tolerance is longer than": lambda: gs.conformity(X, tolerance=" + ".join(["1 %"] * 500), nominal=10),
        "so it has no E_n number": lambda: gs.normalised_error(X, X),
        "one of them is exact": lambda: gs.global_risk(gs.constant(0), 0.1, upper=2),
        "give acceptance or consumer_risk": lambda: gs.global_risk(
            PROCESS, 0.1, upper=2, acceptance=(None, 1), consumer_risk=0.01
        ),
        "acceptance must be a pair": lambda: gs.global_risk(PROCESS, 0.1, upper=2, acceptance=1.8),
        "only 0.0228 of the items": lambda: gs.global_risk(PROCESS, 0.1, upper=2, consumer_risk=0.05),
        "'z' is not a given input": lambda: gs.required_uncertainty("y = x", {"x": X}, "z", U=1),
        "is periodic": lambda: gs.detection_limits(gs.Model("y = n", periods={"y": 360}), {"n": gs.counts(9)}, "n"),
        "end_date needs date": lambda: gs.calibrate("y = x", POINT, certificate={"end_date": "2026-11-03"}),
        "must be a table with some of the keys": lambda: gs.calibrate("y = x", POINT, certificate="No. 7"),
    }
)
def test_what_is_refused(words, call):
    with pytest.raises(gs.InputError, match=words):
        call()


def test_an_exact_result_needs_no_guard_band():
    judged = gs.conformity(gs.constant(9.99), upper=10, risk=0.05)
    assert (judged.verdict, judged.acceptance[1], judged.probability) == ("pass", 10, 1)


def test_nothing_is_surely_outside_if_u_grows_as_fast_as_the_estimate():
    """1.645·0.7 > 1, so the lower 5 % of every estimate reach below the limit."""
    judged = gs.conformity(N(50, relative=0.7), upper=10, rule="guarded-rejection", risk=0.05)
    assert (judged.verdict, judged.acceptance[1]) == ("pass", None)


def test_limits_in_degrees_on_a_period_without_a_unit():
    result = gs.budget(gs.Model("y = x", periods={"y": 24}), {"x": N(6, 0.1)})
    judged = gs.conformity(result, lower="87°", upper="93°")
    assert judged.probability == near(2 * stats.norm.cdf(2) - 1)


@pytest.mark.parametrize("stated", [False, True])
def test_e_n_against_an_exact_reference(stated):
    result = gs.budget("y = x", {"x": N(10.3, 0.1)}, k=2)
    assert gs.normalised_error(result, 10, stated=stated) == near(1.5)


@pytest.mark.parametrize("u", [2, "2000 mV"])
def test_a_detection_limit_at_a_fixed_u(u):
    """Currie: with a constant u, the limit is twice the threshold."""
    found = gs.detection_limits("y = g - b", {"g": N(15, 2, unit="V"), "b": "10 V"}, "g", u=u)
    assert (found.threshold, found.limit) == near((2 * 1.644854, 4 * 1.644854), 1e-6)


def test_the_sentences_of_a_convolution_and_of_guarded_rejection():
    found = gs.calibrate(
        "E = x", {"1": {"x": gs.rectangular(1.5, 1)}}, coverage="convolution", tolerance=1, rule="guarded-rejection"
    )
    assert (found.budgets["1"].U, found.verdict) == (near(0.95, 1e-3), "pass")
    assert "for the distribution of the result" in found.coverage_sentence()
    assert "outside the tolerance by more than the guard band" in " ".join(found.rule_sentences())


@pytest.mark.parametrize(("tolerance", "shown"), [((None, 2), "≤ 2"), ((-2, None), "≥ -2")])
def test_a_tolerance_on_one_side_in_the_table(tolerance, shown):
    found = gs.calibrate("y = x", POINT, tolerance=tolerance)
    assert shown in found.table().to_text().replace("−", "-")


def test_the_facts_of_one_certificate_serve_another():
    facts = {"date": datetime.datetime(2026, 11, 3, 14, 30), "standards": ["Block 7", "Block 9"]}
    first = gs.calibrate("y = x", POINT, certificate=facts).certificate
    second = gs.calibrate("y = x", POINT, certificate=first).certificate
    assert (second.date, second.standards) == (datetime.date(2026, 11, 3), ("Block 7", "Block 9"))


def test_the_capability_of_a_sensor_is_in_its_unit_for_each_of_the_stimulus():
    gain = N(2, 0.002, unit="mV/N")
    points = {force: {"F": gs.constant(force, unit="N"), "g": gain} for force in (10, 50, 100)}
    capability = gs.calibrate(gs.Model("y = g*F", units={"y": "mV"}), points, k=2).capability("F")
    assert (capability.fixed, capability.relative) == near((0, 0.004), abs=1e-9)
    assert "mV/N" in str(capability)
