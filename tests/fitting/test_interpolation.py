"""Tables that are read between their points. SciPy's splines and the law of propagation by hand are the oracles."""

import math
import pickle

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.interpolate import CubicSpline, make_interp_spline

import gumsym as gs

ORACLES = {"linear": lambda x, y: make_interp_spline(x, y, k=1), "cubic": CubicSpline}


def corrections(**options):
    options = {"u_y": [0.06, 0.08, 0.08], "x_unit": "°C", "y_unit": "K"} | options
    return gs.interpolation([0, 100, 200], [0.10, 0.30, 0.20], **options)


def corrected(table):
    return gs.Model("T = t + correction(t)", functions={"correction": table})


def reloaded(item, folder):
    gs.save(item, folder / "saved.json")
    return gs.load(folder / "saved.json")


@pytest.mark.parametrize("kind", ORACLES)
@pytest.mark.parametrize("count", [2, 3, 4, 9, 40])
def test_value_and_u_for_any_covariance_and_any_order_of_the_points(kind, count):
    rng = np.random.default_rng(count)
    x, y, root = np.cumsum(rng.uniform(0.5, 2, count)), rng.normal(size=count), rng.normal(0, 0.01, (count, count))
    covariance, order = root @ root.T, rng.permutation(count)
    table = gs.interpolation(x[order], y[order], u_y=covariance[np.ix_(order, order)], kind=kind)
    for at in rng.uniform(x[0], x[-1], 3):
        weights, curve = ORACLES[kind](x, np.eye(count))(at), ORACLES[kind](x, y)
        found = table(gs.normal(at, 1e-3))
        assert found.value == pytest.approx(curve(at))
        assert found.u**2 == pytest.approx(weights @ covariance @ weights + (1e-3 * curve(at, 1)) ** 2)


@pytest.mark.parametrize(("at", "unit"), [(50, "°C"), (323.15, "K"), (122, "°F"), (50, None)])
def test_the_argument_is_converted(at, unit):
    found = corrections()(gs.constant(at, unit=unit))
    assert (found.value, found.u, found.unit) == (pytest.approx(0.2), pytest.approx(0.05), "K")


def test_the_ways_to_state_uncertainties():
    assert corrections(u_y="80 mK")(50).u == pytest.approx(0.08 / math.sqrt(2))
    assert corrections(u_y=None, U_y=[0.12, 0.16, 0.16], k=2)(50).u == pytest.approx(0.05)
    assert corrections(r=1)(50).u == pytest.approx(0.07)
    assert corrections(u_y=None)(50).u == 0


def test_values_that_are_quantities_keep_their_sources_and_dof():
    reference = gs.normal(0, 30, unit="mK", dof=5)
    values = [gs.constant(value, unit="K") + reference for value in (0.1, 0.3)]
    found = gs.interpolation([0, 100], values)(25)
    assert (found.value, found.u, found.dof) == pytest.approx((0.15, 0.03, 5))
    assert gs.correlation([found, reference])[0, 1] == pytest.approx(1)


def test_a_table_of_temperatures_is_converted_with_its_offset():
    table = gs.interpolation([100, 138.5], [0, 100], u_y=0.01, x_unit="Ω", y_unit="°C")
    assert table(119.25).to("K").value == pytest.approx(323.15)


def test_a_table_is_one_row_and_one_share():
    model, inputs = corrected(corrections()), {"t": gs.normal(50, 0.1, unit="°C")}
    rows = gs.budget(model, inputs).rows
    assert {row.name: row.contribution for row in rows} == pytest.approx({"t": 0.1002, "correction": 0.05})
    swept = gs.sweep(model, inputs, {"t": [0, 30, 50, 100, 170, 200]})
    for row, t in enumerate(swept.values["t"]):
        alone = gs.budget(model, {"t": gs.normal(t, 0.1, unit="°C")})
        assert (swept.value[row], swept.u[row]) == pytest.approx((alone.value, alone.u))


def test_a_node_is_doubted_only_where_its_kink_matters():
    table = corrections()
    assert table(gs.normal(373.15, 0.5, unit="K")).u == pytest.approx(0.08, rel=1e-3)
    with pytest.warns(gs.GumsymWarning, match="near-kink"):
        assert table(gs.normal(100, 10, unit="°C")).value == pytest.approx(0.3)


@pytest.mark.parametrize("kind", ORACLES)
def test_beyond_its_ends_it_follows_the_tangent_and_says_so(kind, tmp_path):
    curve, model = ORACLES[kind]([0, 100, 200], [0.1, 0.3, 0.2]), corrected(corrections(kind=kind))
    for end, step in ((0, -10), (200, 10)):
        with pytest.warns(gs.GumsymWarning, match="extrapolation.*correction.*0 °C to 200 °C"):
            found = gs.budget(reloaded(model, tmp_path), {"t": gs.normal(end + step, 0.1, unit="°C")})
        assert found.value == pytest.approx(end + step + curve(end) + step * curve(end, 1))
    with pytest.warns(gs.GumsymWarning, match="extrapolation.*t = 210"):
        gs.sweep(model, {"t": gs.normal(50, 0.1, unit="°C")}, {"t": [50, 210, 150]})


@pytest.mark.parametrize("kind", ORACLES)
def test_monte_carlo_draws_the_points_and_the_argument(kind):
    x, y, rng = np.arange(5.0), np.array([0, 1, 4, 2, 3]), np.random.default_rng(1)
    table = gs.interpolation(x, y, u_y=0.2, kind=kind)
    weights = ORACLES[kind](x, np.eye(5))(rng.normal(2, 0.4, 50_000))
    expected = (weights * rng.normal(y, 0.2, weights.shape)).sum(axis=1)
    found = gs.monte_carlo(lambda a: table(a), {"a": gs.normal(2, 0.4)}, trials=50_000, rng=2)
    assert (found.value, found.u) == pytest.approx((expected.mean(), expected.std()), rel=0.02)


def test_a_spline_has_second_order_terms():
    """It gives a parabola exactly, and x² has the variance 2u⁴ at 0."""
    table = gs.interpolation([-9, -1, 2, 9], [81, 1, 4, 81], kind="cubic")
    found = gs.budget(gs.Model("y = f(x)", functions={"f": table}), {"x": gs.normal(0.5, 0.1)}, order=2)
    assert found.u**2 == pytest.approx(0.1**2 + 2 * 0.1**4)


def test_it_is_read_backwards_as_an_implicit_model():
    table = gs.interpolation([100, 140, 176], [0, 100, 200], x_unit="Ω", y_unit="°C")
    model = gs.Model("f(R) = t", functions={"f": table}, solve_for={"R": 110}, units={"R": "Ω"})
    found = gs.budget(model, {"t": gs.normal(150, 0.1, unit="°C")})
    assert (found.value, found.u) == pytest.approx((158, 0.036))


def test_copies_stay_correlated(tmp_path):
    table = corrections(kind="cubic")
    original = table(50)
    for copy in (reloaded(table, tmp_path), pickle.loads(pickle.dumps(table))):
        assert copy(50).value == original.value
        assert gs.correlation([copy(50), original])[0, 1] == pytest.approx(1)


def test_a_study_takes_it_from_a_file_and_its_report_shows_it(tmp_path):
    (tmp_path / "table.csv").write_text("t [°C],c [mK],U [mK]\n0,100,120\n100,300,160\n", encoding="utf-8")
    (tmp_path / "study.toml").write_text(
        """
        model = "T = t + correction(t)"
        inputs.t = {kind = "normal", value = 50, u = 0.1, unit = "°C"}
        functions.correction = {kind = "interpolation", file = "table.csv", x = "t", y = "c", U_y = "U", k = 2}
        """,
        encoding="utf-8",
    )
    evaluation = reloaded(gs.read_study(tmp_path / "study.toml"), tmp_path).evaluate()
    found = evaluation.budgets["T"]
    assert (found.value, found.u) == pytest.approx((50.2, math.hypot(0.1002, 0.05)))
    gs.report(evaluation, tmp_path / "report.md")
    assert "The function correction is this table" in (tmp_path / "report.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("x", "y", "options", "words"),
    [
        ([1], [1], {}, "from 2 to"),
        ([1, 2, 1], [1, 2, 3], {}, "1 more than once"),
        ([1, 2], [1, 2, 3], {}, "in pairs"),
        ([gs.normal(1, 0.1), 2], [1, 2], {}, "exact"),
        ([1, 2], [1, 2], {"u_y": -1}, "negative"),
        ([1, 2], [1, 2], {"u_y": [[1, 2], [2, 1]]}, "no covariance"),
        ([1, 2], [1, 2], {"U_y": 1}, "with its k"),
        ([1, 2], [1, 2], {"r": 1}, "r goes with"),
        ([1, 2], [1, 2], {"u_y": 1, "r": 2}, "from 0 to 1"),
        ([1, 2], [1, 2], {"kind": "nearest"}, "kind"),
    ],
)
def test_refusals(x, y, options, words):
    with pytest.raises(gs.InputError, match=words):
        gs.interpolation(x, y, **options)


def test_an_argument_with_a_unit_needs_one_in_the_table():
    with pytest.raises(gs.UnitError, match="x_unit"):
        gs.interpolation([0, 10], [1, 2])(gs.normal(5, 0.1, unit="deg"))


def test_a_table_serves_in_a_calibration_and_in_a_target():
    model = gs.Model("y = x + f(x)", functions={"f": corrections(x_unit=None, y_unit=None)})
    budgets = gs.calibrate(model, {"low": {"x": 0}, "middle": {"x": 50}}).budgets
    assert gs.correlation([budgets["low"], budgets["middle"]])[0, 1] == pytest.approx(0.6)
    assert gs.required_uncertainty(model, {"x": 50}, "x", U=0.26, k=2).u == pytest.approx(0.12 / 1.002)


def test_an_exact_table_says_nothing_of_errors():
    table = gs.interpolation([0, 1], [1, 2])
    assert "errors" not in str(table)
    assert gs.plot(table, Figure().subplots()).get_legend_handles_labels()[1] == ["Interpolation", "Points"]
