import itertools
import json
import math
import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

import gumsym as gs
from tests.support import codes, near

# CCQM-K25, PCB 28 in sediment, in ng/g.
PCB = {
    "IRMM": (34.30, 1.03),
    "KRISS": (32.90, 0.69),
    "NARL": (34.53, 0.83),
    "NIST": (32.42, 0.29),
    "NMIJ": (31.90, 0.40),
    "NRC": (35.80, 0.38),
}


def results_of(pairs, **options):
    return {label: gs.normal(x, u, **options) for label, (x, u) in pairs.items()}


def agreeing():
    return results_of({"a": (10.0, 0.3), "b": (10.1, 0.4), "c": (9.9, 0.4)})


def test_dersimonian_laird_gives_the_value_of_the_nist_consensus_builder():
    found = gs.consensus(results_of(PCB), method="dersimonian-laird")
    x, u = np.array(list(PCB.values())).T
    w = u**-2
    q = np.sum(w * (x - np.average(x, weights=w)) ** 2)
    assert round(found.quantity.value, 1) == 33.6
    assert found.tau**2 == near((q - 5) / (w.sum() - (w**2).sum() / w.sum()))
    assert (found.chi_squared, found.birge_ratio) == near((q, math.sqrt(q / 5)))
    assert found.p_value == near(stats.chi2.sf(q, 5))


def test_dersimonian_laird_is_widened_where_scatter_remains():
    found = gs.consensus(results_of({"a": (0, 0.1), "b": (0.1, 0.1), "c": (9, 2)}), method="dersimonian-laird")
    x, w = np.array([0, 0.1, 9]), 1 / (np.array([0.1, 0.1, 2]) ** 2 + found.tau**2)
    q = np.sum(w * (x - np.average(x, weights=w)) ** 2)
    assert q > 2
    assert found.quantity.u == near(math.sqrt(q / 2 / w.sum()))


@pytest.mark.parametrize("scale", [1, 1e-170, 1e170])
def test_equal_uncertainties_give_the_mean_and_its_standard_error(scale):
    x = np.array([1.0, 2.0, 4.0, 9.0])
    found = gs.consensus([gs.normal(value * scale, 0.5 * scale) for value in x])
    assert (found.quantity.value, found.quantity.u) == near((4 * scale, stats.sem(x) * scale))
    assert found.tau == near(math.sqrt(x.var(ddof=1) - 0.25) * scale)
    assert found.U == near(stats.t.ppf(0.975, 3) * stats.sem(x) * scale)
    assert list(found.equivalence) == [1, 2, 3, 4]


def test_degrees_of_equivalence_allow_for_the_part_in_the_mean():
    found = gs.consensus(results_of(PCB), exclude="NRC")
    mean = found.quantity
    for label, (x, u) in PCB.items():
        sign = 1 if label == "NRC" else -1
        assert found.equivalence[label].value == near(x - mean.value)
        assert found.equivalence[label].u ** 2 == near(u**2 + found.tau**2 + sign * mean.u**2)
    assert (found.weights["NRC"], mean.dof) == (0, 4)


@pytest.mark.parametrize("method", ["paule-mandel", "weighted-mean"])
def test_the_value_stays_correlated_with_the_results(method):
    results = agreeing()
    found = gs.consensus(results, method=method)
    difference = gs.budget("d = x - m", {"x": results["a"], "m": found.quantity})
    assert difference.u**2 == near(0.3**2 - found.quantity.u**2)
    assert gs.budget("z = d - (x - m)", {"d": found.equivalence["a"], "x": results["a"], "m": 1}).u == near(
        found.quantity.u
    )


def test_later_budgets_and_monte_carlo_see_the_dof_even_where_results_agree():
    found = gs.consensus(agreeing())
    assert found.tau == 0
    assert gs.budget("y = 2*m", {"m": found.quantity}).dof == 2
    with pytest.warns(gs.GumsymWarning):  # a t law with 2 dof has no variance
        low, high = gs.monte_carlo("y = m", {"m": found.quantity}, trials=100_000, rng=1).interval
    assert (high - low) / 2 == near(found.U, 0.03)


def test_a_shared_standard_does_not_average_away():
    standard = gs.normal(0, 0.5)
    results = [gs.normal(x, 0.2).plus(standard) for x in (10.0, 10.1, 9.9, 10.2)]
    found = gs.consensus(results, method="weighted-mean")
    assert found.quantity.u == near(math.hypot(0.5, 0.1))
    assert found.chi_squared == near(0.05 / 0.04)
    assert found.equivalence[1].u == near(0.2 * math.sqrt(3 / 4))


@pytest.mark.parametrize("method", ["paule-mandel", "dersimonian-laird"])
def test_a_shared_standard_leaves_tau_as_it_is(method):
    standard = gs.normal(0, 5)
    shared = {label: result.plus(standard) for label, result in results_of(PCB).items()}
    assert gs.consensus(shared, method=method).tau == near(gs.consensus(results_of(PCB), method=method).tau)


def test_peelles_puzzle_is_pointed_out():
    results = results_of({"a": (1.5, math.sqrt(0.1125)), "b": (1.0, math.sqrt(0.05))})
    with pytest.warns(gs.GumsymWarning):
        found = gs.consensus(gs.correlate(results, covariance=[[0.1125, 0.06], [0.06, 0.05]]), method="weighted-mean")
    assert found.quantity.value == near(15 / 17)
    assert codes(found) == {"inconsistent-results", "negative-weight"}


def test_a_later_budget_inherits_the_doubt_about_a_weighted_mean():
    with pytest.warns(gs.GumsymWarning, match="inconsistent-results"):
        found = gs.consensus(results_of(PCB), method="weighted-mean")
    assert "inconsistent-results" in codes(gs.budget("y = m", {"m": found.quantity}))


def test_temperatures_on_three_scales():
    results = [gs.normal(20, 0.1, unit="°C"), gs.normal(293.25, 0.1, unit="K"), gs.normal(68.36, 0.18, unit="°F")]
    found = gs.consensus(results, method="weighted-mean")
    assert (found.quantity.value, found.quantity.u, found.quantity.unit) == (near(20.1), near(0.1 / 3**0.5), "°C")
    assert found.equivalence[3].to("mK").value == near(100)


def test_differences_of_temperature_take_no_offset():
    found = gs.consensus([gs.normal(25, 5, unit="mK"), gs.normal(0.021, 0.005, unit="Δ°C")])
    assert found.quantity.value == near(23)
    with pytest.raises(gs.UnitError, match="write Δ°C"):
        gs.consensus([gs.normal(25, 5, unit="mK"), gs.normal(0.021, 0.005, unit="°C")])


@pytest.mark.parametrize("declare", [gs.wrapped_normal, gs.normal])
def test_angles_across_north(declare):
    results = [declare(359.9, 0.2, unit="deg"), declare(0.3, 0.2, unit="deg")]
    found = gs.consensus(results, method="weighted-mean")
    assert (found.quantity.value, found.quantity.period) == (near(0.1), 360)
    assert [d.value for d in found.equivalence.values()] == near([-0.2, 0.2])


def test_angles_all_round_have_a_notice():
    with pytest.warns(gs.GumsymWarning, match="half a turn"):
        gs.consensus([gs.wrapped_normal(x, 1) for x in (0, 100, 200)])


def by_enumeration(x, covariance):
    for size in range(len(x), 1, -1):
        passed, critical = [], stats.chi2.ppf(0.95, size - 1)
        for members in map(list, itertools.combinations(range(len(x)), size)):
            inverse = np.linalg.inv(covariance[np.ix_(members, members)])
            residuals = x[members] - inverse.sum(axis=0) @ x[members] / inverse.sum()
            passed.append((residuals @ inverse @ residuals, members))
        if min(passed)[0] <= critical:
            return [members for chi_squared, members in sorted(passed) if chi_squared <= critical]
    return []


@pytest.mark.usefixtures("quiet")
@pytest.mark.parametrize(("factors", "common"), [(0, 0), (2, 0), (0, 4)])
def test_subsets_are_those_of_a_full_enumeration(factors, common):
    rng = np.random.default_rng(factors + common)
    for n in [*range(2, 9)] * 4:
        x, loadings = rng.normal(0, 4, n), rng.normal(size=(n, factors))
        covariance = np.diag(np.exp(rng.normal(0, 2, n))) + loadings @ loadings.T + common
        results = {f"x{i}": gs.normal(x[i], covariance[i, i] ** 0.5) for i in range(n)}
        found = gs.consensus(gs.correlate(results, covariance=covariance)).consistent_subsets
        assert found == [[f"x{i}" for i in members] for members in by_enumeration(x, covariance)]


def test_subsets_among_sixty_results():
    x = [*np.linspace(-1, 1, 40), *range(20, 220, 10)]
    assert gs.consensus([gs.normal(value, 1) for value in x]).consistent_subsets == [list(range(1, 41))]


def test_a_search_that_is_cut_short_says_so(monkeypatch):
    monkeypatch.setattr("gumsym.fitting.consensus.subsets._ALLOWANCE", 0)
    found = gs.consensus(results_of(PCB))
    with pytest.warns(gs.GumsymWarning, match="subset-search"):
        assert found.consistent_subsets == [["IRMM", "KRISS", "NIST", "NMIJ"]]
    assert "cut short" in str(found)


@pytest.mark.parametrize(
    ("results", "options", "message"),
    [
        ({"a": gs.normal(1, 1)}, {}, "from 2 to"),
        (agreeing(), {"exclude": ["a", "b"]}, "2 excluded"),
        (agreeing(), {"exclude": ["A"]}, "did you mean 'a'"),
        (agreeing(), {"method": "median"}, "method must be"),
        ({"a": gs.normal(1, 1), "b": 2}, {}, "no uncertainty on 'b'"),
        ([gs.normal(1, 1)] * 2, {}, "'1' and '2' are fully correlated"),
        ([gs.normal(1, 1, unit="g"), gs.normal(1, 1)], {}, "none on '2'"),
        ([gs.normal(1, 1, unit="g"), gs.normal(1, 1, unit="m")], {}, "result '2'"),
        ([gs.wrapped_normal(1, 1), gs.wrapped_normal(1, 1, period=180)], {}, "periods"),
        ([gs.normal(1, 1e-200), gs.normal(1, 1)], {}, "decades"),
        (3, {}, "mapping"),
    ],
)
def test_refusals(results, options, message):
    with pytest.raises(gs.GumsymError, match=message):
        gs.consensus(results, **options)


def test_archives_and_pickles_keep_figures_and_correlations(tmp_path):
    results = results_of(PCB, unit="ng/g")
    found = gs.consensus(results, exclude=["NRC"])
    gs.save(found, tmp_path / "found.json")
    expected = gs.budget("d = x - m", {"x": results["NIST"], "m": found.quantity}).u
    for again in gs.load(tmp_path / "found.json"), pickle.loads(pickle.dumps(found)):
        assert str(again) == str(found)
        assert json.dumps(again.to_dict()) == json.dumps(found.to_dict())
        assert gs.budget("y = m", {"m": again.quantity}).dof == 4
        assert gs.budget("d = x - m", {"x": results["NIST"], "m": again.quantity}).u == near(expected)


def test_the_plot_puts_angles_on_one_turn():
    from matplotlib.figure import Figure

    found = gs.consensus({"a": gs.wrapped_normal(359.9, 0.2), "b": gs.wrapped_normal(0.3, 0.2)})
    ax = gs.plot(found, Figure().subplots())
    points = ax.containers[-1].lines[0].get_ydata()
    assert list(points) == near([-0.1, 0.3])
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["a", "b"]


@pytest.mark.usefixtures("quiet")
def test_the_t_law_holds_whatever_the_laws_of_the_results():
    found = gs.consensus([gs.rectangular(x, 0.5) for x in (1.0, 1.1, 1.2, 1.1)])
    u = 0.5 / math.sqrt(3 * 4)
    U = stats.t.ppf(0.975, 3) * u
    assert gs.budget("y = m", {"m": found.quantity}, coverage="convolution").U == near(U, 1e-4)
    low, high = gs.monte_carlo("y = m", {"m": found.quantity}, trials=100_000, rng=1).interval
    assert (high - low) / 2 == near(U, 0.02)
    assert gs.conformity(found.quantity, upper=1.6).probability == near(stats.t.cdf(0.5 / u, 3), 1e-6)


def test_an_excluded_angle_does_not_cut_the_circle():
    angles = {name: gs.normal(x, 0.2, unit="deg") for name, x in zip("abc", (359.9, 0.3, 180))}
    assert gs.consensus(angles, exclude="c").quantity.value == near(0.1)


def test_weights_that_follow_the_values_have_a_notice_where_they_bias_the_mean():
    """The mean of counts is 9, but their weighted mean is the harmonic one."""
    counted = [4, 9, 16, 10, 6]
    with pytest.warns(gs.GumsymWarning, match="biased-weights.*off by 1.5 times"):
        found = gs.consensus([gs.counts(n) for n in counted], method="weighted-mean")
    assert (9 - stats.hmean(counted)) / found.quantity.u == near(1.5, 0.03)
    assert not gs.consensus([gs.counts(n) for n in (980, 1010, 1040, 965)]).notices
    assert not gs.consensus([gs.normal(x, relative=0.02) for x in (9.8, 10.1, 10.4, 9.7)]).notices


def test_the_dof_of_a_consensus_beside_one_of_its_results_do_not_depend_on_their_order():
    results = {name: gs.normal(x, 0.2) for name, x in zip("ABCD", (10.0, 10.1, 9.9, 10.05))}
    mean, own = gs.consensus(results).quantity, results["A"]
    orders = {"a": own, "b": mean}, {"b": mean, "a": own}
    assert [gs.budget("y = a - b", inputs).dof for inputs in orders] == [3, 3]


def test_only_the_first_of_many_consistent_subsets_are_printed(quiet):
    pairs = {f"{group}{place}": gs.normal(5 * group + place / 10, 0.1) for group in range(7) for place in range(2)}
    found = gs.consensus(pairs)
    assert len(found.consistent_subsets) == 7
    assert "2 more" in str(found)


def test_no_subset_is_sought_among_very_many_results():
    found = gs.consensus({place: gs.normal(place % 7, 0.1) for place in range(301)})
    with pytest.warns(gs.GumsymWarning):
        assert found.consistent_subsets == []
    assert "by its place in the table" in gs.plot(found, Figure().subplots()).get_xlabel()
