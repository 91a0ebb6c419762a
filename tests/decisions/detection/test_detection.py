import json
import math

import pytest
import sympy as sp
from scipy import optimize, stats

import gumsym as gs
from gumsym.decisions.detection.best_estimate import best_estimate
from tests.support import codes, near

K = stats.norm.ppf(0.95)
NET = "a = w*(ng/tg - n0/t0)"


def counting(**changed):
    """ISO 11929-4:2022, clause 6."""
    return {"ng": gs.counts(21670), "n0": gs.counts(73150), "tg": 1200, "t0": 12000, "w": gs.normal(4.1, 0.6)} | changed


def closed_form(constant, linear, quadratic):
    """The threshold and the limit where ũ²(η) is a polynomial, and α = β."""
    threshold = K * math.sqrt(constant)
    return threshold, (2 * threshold + K**2 * linear) / (1 - K**2 * quadratic)


COUNTING = closed_form(4.1**2 * 73150 / 12000 * (1 / 1200 + 1 / 12000), 4.1 / 1200, (0.6 / 4.1) ** 2)


def limits_of(found):
    return found.threshold, found.limit


@pytest.mark.usefixtures("quiet")
def test_alpha_activity_of_iso_11929_with_units():
    """Example 1(a) of the 2010 edition, as UncertRadio gives it for k = 1.645."""
    inputs = {
        "rg": gs.counts(2591, time="6 min"),
        "r0": gs.counts(41782, time="2 h"),
        "V": gs.normal(500, 5, unit="mL"),
        "eps": gs.normal(0.3, 0.015),
        "f": gs.rectangular(0.6, 0.2),
    }
    rate = stats.norm.sf(1.645)
    model = gs.Model("c = (rg - r0)/(V*eps*f)", units={"c": "Bq/L"})
    found = gs.detection_limits(model, inputs, "rg", alpha=rate, beta=rate)
    assert limits_of(found) == near((2.37791, 5.42076), 1e-5)
    assert (found.value, found.u, *found.interval) == near((15.4908, 3.47535, 8.67912, 22.3026), 1e-5)
    assert found.statement() == "c: detected, 15.5(35) Bq/L"


def activity(ng, n0, tg, t0, w):
    return w * (ng / tg - n0 / t0)


def opaque(ng, n0, tg, t0, w):
    return math.fsum([float(w * ng / tg), float(-w * n0 / t0)])


@pytest.mark.parametrize(
    "model", [NET, activity, opaque, gs.Model("ng/tg = a/w + n0/t0", solve_for={"a": 1})], ids=range(4)
)
def test_any_form_of_the_model(model):
    found = gs.detection_limits(model, counting(), "ng")
    assert limits_of(found) == near(COUNTING, 1e-7)
    assert found.detected
    assert not found.notices


@pytest.mark.parametrize("u", ["sqrt(ng)", sp.sqrt(sp.Symbol("ng")), math.sqrt, "sqrt(ng*tg/1200)"], ids=range(4))
def test_any_form_of_u(u):
    found = gs.detection_limits(NET, counting(ng=21670), "ng", u=u)
    assert limits_of(found) == near(COUNTING)
    assert found.quantity.u == near(gs.detection_limits(NET, counting(), "ng").quantity.u)


def test_a_formula_with_other_inputs_converts_their_units():
    inputs = {"r": gs.constant(8, unit="1/s"), "t": gs.constant(2, unit="min"), "b": gs.constant(5, unit="1/s")}
    found = gs.detection_limits("y = r - b", inputs, "r", u="sqrt(r/t)")
    assert limits_of(found) == near(closed_form(5 / 120, 1 / 120, 0))


def test_effects_stay_and_relative_ones_follow():
    gross = gs.counts(900).plus(gs.normal(0, relative=0.02), gs.normal(-7, 3))
    found = gs.detection_limits("y = g - 493", {"g": gross}, "g")
    assert limits_of(found) == near(closed_form(500 + 10**2 + 3**2, 1 + 2 * 500 * 0.02**2, 0.02**2))


def test_correlated_inputs_and_a_signal_that_falls():
    inputs = {"t": gs.normal(19, 0.3, unit="°C"), "ref": gs.normal(20, 0.4, unit="°C")}
    found = gs.detection_limits("drop = ref - t", gs.correlate(inputs, {("t", "ref"): 0.5}), "t")
    assert limits_of(found) == near(closed_form(0.09 + 0.16 - 0.12, 0, 0))
    assert "the same at every value" in str(found)


def test_dead_time():
    tau, background = 1e-3, 200

    def u_at(net):
        rate = (net + background) / (1 + (net + background) * tau)
        return math.sqrt(rate / 10) / (1 - rate * tau) ** 2

    found = gs.detection_limits("y = r/(1 - r*0.001) - 200", {"r": gs.counts(9000, time=10)}, "r")
    limit = optimize.brentq(lambda net: net - K * u_at(0) - K * u_at(net), 0, 100)
    assert limits_of(found) == near((K * u_at(0), limit))


def test_unequal_error_rates():
    found = gs.detection_limits("y = x", {"x": gs.normal(1, 2)}, "x", alpha=0.01, beta=0.1)
    assert limits_of(found) == near((2 * stats.norm.ppf(0.99), 2 * stats.norm.ppf(0.99) + 2 * stats.norm.ppf(0.9)))
    assert found.statement() == "y: not detected, decision threshold 4.65, detection limit 7.22"


@pytest.mark.usefixtures("quiet")
def test_no_limit_where_the_calibration_is_too_uncertain():
    barely = gs.detection_limits(NET, counting(w=gs.normal(1, 0.9999 / K)), "ng")
    assert barely.limit == near((2 * barely.threshold + K**2 / 1200) / (1 - 0.9999**2), 1e-6)
    found = gs.detection_limits(NET, counting(w=gs.normal(1, 0.7)), "ng")
    (reason,) = (notice for notice in found.notices if notice.code == "no-detection-limit")
    assert found.limit is None
    assert reason.inputs == ("w",)
    assert "70 %" in reason.message
    assert "60.8 %" in reason.message


@pytest.mark.usefixtures("quiet")
def test_no_limit_where_the_model_saturates():
    found = gs.detection_limits("y = tanh(x) + b", {"x": gs.normal(0.2, 0.01), "b": gs.normal(0, 0.4)}, "x")
    assert found.limit is None
    assert "no further than 1," in str(found)


@pytest.mark.parametrize(("background", "percent"), [(10, 8.7), (30, 7.0)])
def test_the_notice_on_few_counts_gives_about_the_exact_rate(background, percent):
    with pytest.warns(gs.GumsymWarning, match="few-counts"):
        found = gs.detection_limits("y = g - b", {"g": gs.counts(50), "b": gs.counts(background)}, "g")
    assert found.notices[0].message.values["real"] == near(percent, 0.1)


def test_enough_counts_have_no_notice():
    assert not gs.detection_limits("y = g - b", {"g": gs.counts(110), "b": gs.counts(100)}, "g").notices


@pytest.mark.usefixtures("quiet")
def test_nothing_counted_is_never_detected():
    found = gs.detection_limits("y = g - b/10", {"g": gs.counts(0), "b": gs.counts(0)}, "g")
    assert not found.detected
    assert "few-counts" in codes(found)


@pytest.mark.usefixtures("quiet")
def test_with_no_background_the_blank_counts_as_one():
    assert gs.detection_limits("y = g/0.37", {"g": gs.counts(70)}, "g").threshold == near(K / 0.37)


def test_few_readings_of_the_blank_have_a_notice():
    inputs = {"x": gs.normal(5, 0.01), "blank": gs.readings([1.0, 1.4, 0.7])}
    with pytest.warns(gs.GumsymWarning, match=f"about {100 * stats.t.sf(K, 2):.2g} %"):
        gs.detection_limits("y = x - blank", inputs, "x")


@pytest.mark.parametrize(
    ("gross", "u", "message"),
    [(gs.normal(21670, 147), None, "seems to come from a count"), (gs.counts(21670), "ng/10", "declared with 147")],
)
def test_doubts_about_the_u_of_the_gross_input(gross, u, message):
    with pytest.warns(gs.GumsymWarning, match=message):
        gs.detection_limits(NET, counting(ng=gross), "ng", u=u)


@pytest.mark.parametrize("z", [-30, -2, 0, 1, 2.5, 40])
def test_the_best_estimate_is_scipys_truncated_normal(z):
    law, found = stats.truncnorm(-z, math.inf, loc=3 * z, scale=3), best_estimate(3 * z, 3, 0.9)
    assert (found.value, found.u, *found.interval) == near((law.mean(), law.std(), *law.interval(0.9)), 1e-6)
    low, high = found.shortest_interval
    assert law.cdf(high) - law.cdf(low) == near(0.9)
    assert law.pdf(low) == near(law.pdf(high)) if low else law.pdf(0) > law.pdf(high)


@pytest.mark.parametrize("z", [-1999, -1e7])
def test_far_below_zero_the_law_is_exponential(z):
    found = best_estimate(z, 1, 0.95)
    assert (found.value, found.u, found.interval[1]) == near((-1 / z, -1 / z, math.log(0.025) / z), 1e-2)


@pytest.mark.usefixtures("quiet")
@pytest.mark.parametrize(
    ("model", "x", "options", "message"),
    [
        ("y = x", 3, {}, "is exact"),
        ("y = x", gs.counts(9), {"alpha": 0.95}, "wrong decision"),
        ("y = x", gs.counts(9), {"u": "sqrt(n)"}, "'n' is not an input"),
        ("y = x", gs.counts(9), {"u": "-x"}, "gives no u at 9"),
        ("y = x + 5", gs.counts(9), {}, "is negative"),
        ("y = exp(x)", gs.normal(1, 0.1), {}, "net result"),
        ("y = x**2 + 1", gs.normal(1, 0.1), {}, "net result"),
        ("y = 3*x", gs.normal(1, relative=0.1), {}, "no uncertainty where it is 0"),
        ("y = z", gs.counts(9), {}, "'x' is not a given input"),
    ],
)
def test_refusals(model, x, options, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.detection_limits(model, {"x": x}, "x", **options)


@pytest.mark.parametrize(("gross", "decision"), [(21670, "a: detected"), (7300, "a: not detected")])
def test_archive_and_report(gross, decision, tmp_path):
    found = gs.detection_limits(NET, counting(ng=gs.counts(gross)), "ng")
    gs.save(found, tmp_path / "limits.json")
    again = gs.load(tmp_path / "limits.json")
    assert json.dumps(again.to_dict()) == json.dumps(found.to_dict())
    gs.report(again, tmp_path / "limits.txt")
    written = (tmp_path / "limits.txt").read_text("utf-8")
    assert decision in written
    assert "73150" in written
    assert ("Best estimate" in written) == found.detected


def limits_with(u, unit):
    inputs = {"g": gs.constant(21, unit=unit), "b": gs.normal(20, 0.4, unit=unit)}
    return gs.detection_limits("y = g - b", inputs, "g", u=u)


@pytest.mark.parametrize(
    ("u", "unit"),
    [("1 %", "V"), ("0.5 % + 100 mV", "V"), ("1 % of reading", None), ("1 % of reading", "mg/kg"), ("0.2 ppm", "ppm")],
)
def test_text_as_u_is_read_as_the_width_of_an_input(u, unit):
    assert limits_with(u, unit).threshold == near(stats.norm.ppf(0.95) * math.hypot(0.2, 0.4))


@pytest.mark.parametrize(("u", "unit"), [("0.2 ppm", "mg/kg"), ("0.2 ppm", "mg/L"), ("200 ppb", "ppm")])
def test_a_u_that_may_be_an_amount_or_a_part_is_refused(u, unit):
    with pytest.raises(gs.UnitError, match="of reading"):
        limits_with(u, unit)


@pytest.mark.usefixtures("quiet")
@pytest.mark.parametrize(
    ("model", "unit", "message"), [("y = sqrt(g**2 - 800**2)", None, "no bound"), ("y = g", "dBm", "linear unit")]
)
def test_a_zero_that_is_no_blank(model, unit, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.detection_limits(model, {"g": gs.normal(900, 10, unit=unit)}, "g")
