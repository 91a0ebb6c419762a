import math
import re

import pytest
from scipy import stats

import gumsym as gs
from tests.support import codes, near

N, R = gs.normal, gs.rectangular


def figures(notice):
    """The coverage in percent and the right k, as the message gives them."""
    covered = re.search(r"covers (?:only )?([\d.]+) %", notice.message)
    return float(covered[1]), float(re.findall(r"k = ([\d.]*\d)", notice.message)[-1])


def trapezoid(a, b):
    """The sum of two rectangular laws with these half-widths, a > b, in units of its u."""
    u = math.hypot(a, b) / math.sqrt(3)
    return stats.trapezoid(b / (a + b), a / (a + b), loc=-(a + b) / u, scale=2 * (a + b) / u)


@pytest.mark.parametrize(("a", "b"), [(50, 25), (0.05, 0.011), (1, 0.001)])
@pytest.mark.parametrize(("options", "k", "p"), [({"k": 2}, 2, 0.95), ({"p": 0.99}, 2.5758, 0.99)])
def test_two_rectangles_get_a_remark_with_the_figures_of_their_trapezoid(a, b, options, k, p):
    (notice,) = gs.budget("y = a - b", {"a": R(0, a, unit="mV"), "b": R(0, b, unit="mV")}, **options).notices
    law = trapezoid(a, b)
    covered, right = figures(notice)
    assert (notice.code, notice.remark, notice.inputs[0]) == ("dominant-source", True, "a")
    assert covered == near(100 * (2 * law.cdf(k) - 1), abs=0.07)
    assert right == near(law.ppf((1 + p) / 2), abs=0.011)


def test_the_calliper_of_ea_4_02_s10_gets_its_published_k():
    inputs = {"l": R(150_000, 0.8, unit="µm"), "t": R(0, 3.4, unit="µm")}
    inputs |= {"i": R(0, 25, unit="µm"), "m": R(0, 50, unit="µm")}
    (notice,) = gs.budget("E = i + m + t - l", inputs, k=2).notices
    assert figures(notice)[1] == 1.83


@pytest.mark.parametrize(
    ("x", "law", "p"),
    [
        (R(0, 1), stats.uniform(-math.sqrt(3), math.sqrt(12)), 0.68),
        (gs.from_distribution(stats.laplace()), stats.laplace(scale=math.sqrt(0.5)), 0.99),
    ],
)
def test_an_interval_that_is_too_short_is_a_warning(x, law, p):
    with pytest.warns(gs.GumsymWarning, match="covers only"):
        result = gs.budget("y = x", {"x": x}, p=p)
    assert figures(result.notices[0]) == near((100 * (2 * law.cdf(result.k) - 1), law.ppf((1 + p) / 2)), abs=0.03)


@pytest.mark.parametrize(("text", "ends"), [("x", r"-0.97 u to \+2.69"), ("-x", r"-2.69 u to \+0.97")])
def test_a_skewed_source_is_told_by_its_two_ends(text, ends):
    """The exponential law's are -log(0.975) - 1 and -log(0.025) - 1."""
    with pytest.warns(gs.GumsymWarning, match=ends):
        gs.budget(f"y = {text}", {"x": gs.from_distribution(stats.expon())})


def test_silence_where_few_readings_make_k_right_again():
    """EA-4/02 S7, where the mismatch alone would call for a smaller k."""
    inputs = {"L": gs.readings([30.033, 30.058, 30.018, 30.052]), "M": gs.arcsine(0, 0.0283), "r": N(0, 0.0046)}
    assert gs.budget("y = L + M + r", inputs, k=2).notices == ()
    assert codes(gs.budget("y = L + M + r", inputs | {"L": N(30, 0.009)}, k=2)) == {"dominant-source"}


@pytest.mark.parametrize("half_width", [1, 2, 3, 5, 10, 50])
@pytest.mark.parametrize("data", [[0, 1], [0, 1, 2], [0, 1, 1, 2, 0]])
def test_a_specification_beside_a_few_readings_never_warns(half_width, data):
    result = gs.budget("E = x - s", {"x": gs.readings(data), "s": R(0, half_width)}, p=0.9545)
    assert all(notice.remark for notice in result.notices)


def test_the_k_that_is_quoted_is_that_of_the_convolution():
    inputs = {"a": gs.arcsine(0, 1), "b": N(0, 0.1, dof=4)} | {f"c{i}": R(0, 0.03) for i in range(20)}
    model = "y = " + " + ".join(inputs)
    (notice,) = gs.budget(model, inputs).notices
    exact = gs.budget(model, inputs, coverage="convolution")
    assert (figures(notice)[1], exact.notices) == (near(exact.k, abs=0.01), ())


def test_correlated_limits_are_not_sent_to_a_convolution_that_refuses_them():
    inputs = gs.correlate({"a": R(0, 1), "b": R(0, 1)}, {("a", "b"): 1})
    with pytest.warns(gs.GumsymWarning) as caught:
        result = gs.budget("y = a + b", inputs, p=0.68)
    assert "convolution" not in str(caught[0].message)
    assert figures(result.notices[0])[1] == near(0.68 * math.sqrt(3), abs=0.01)


def test_a_standard_uncertainty_claims_no_coverage():
    assert gs.budget("y = x", {"x": R(0, 1)}, k=1).notices == ()


def test_a_fixed_k_is_not_called_too_small_and_too_large_at_once(quiet):
    assert codes(gs.budget("y = x", {"x": R(0, 1, dof=3)}, k=2)) == {"fixed-k"}


def test_a_sweep_finds_the_row_where_the_limits_dominate():
    inputs = {"x": gs.accuracy(1, of_reading=0.01), "z": N(0, 1)}
    (notice,) = gs.sweep("y = x + z", inputs, {"x": [1, 2, 5000, 3]}).notices
    assert notice.remark
    assert "x = 5000" in notice.message
