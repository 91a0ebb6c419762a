import warnings

import pytest

import gumsym as gs
from tests.support import codes

N = gs.normal


@pytest.mark.parametrize(
    ("text", "inputs", "code"),
    [
        ("x^2", {"x": N(0, 0.5)}, "zero-uncertainty"),
        ("x^4", {"x": N(0, 0.5)}, "zero-uncertainty"),
        ("(a - b)^2", {"a": N(1, 0.1), "b": N(1, 0.1)}, "zero-uncertainty"),
        ("a*b + c", {"a": N(0, 1), "b": N(0, 1), "c": N(0, 1)}, "nonlinear"),
        ("a*b*c + d", {"a": N(0, 1), "b": N(0, 1), "c": N(0, 1), "d": N(0, 1)}, "nonlinear"),
        ("x^4 + c", {"x": N(0, 1), "c": N(0, 1)}, "nonlinear"),
        ("x^4 + c", {"x": N(0, 1), "c": N(0, 12)}, "nonlinear"),
        ("L*cos(t)", {"L": N(100, 0.001), "t": N(0, 0.01)}, "nonlinear"),
        ("exp(x)", {"x": N(0, 0.5)}, "nonlinear"),
        ("Abs(x)", {"x": N(1, 1)}, "near-kink"),
        ("Max(a, b)", {"a": N(1, 1), "b": N(2, 1)}, "near-kink"),
        ("Piecewise((x, x < 1), (x + 1, True))", {"x": N(0.9, 0.1)}, "near-jump"),
        ("1/x", {"x": N(1, 0.5)}, "near-pole"),
        ("sqrt(x)", {"x": N(1, 0.5)}, "near-edge"),
        ("asin(x)", {"x": N(0.99, 0.01)}, "near-edge"),
        ("a", {"a": N(1, 1), "b": N(1, 1)}, "unused-input"),
        ("x", {"x": N(1e16, 1)}, "float-spacing"),
        ("z + Piecewise((1, Abs(a) > 1), (0, True))", {"a": N(0, 1), "z": N(0, 0.01)}, "near-jump"),
        ("z + Piecewise((1, (a > 0.5) & (a < 1)), (0, True))", {"a": N(0, 1), "z": N(0, 0.01)}, "near-jump"),
        ("z + tanh(50*(a - 2))", {"a": N(0, 1), "z": N(0, 0.01)}, "nonlinear"),
        ("z + 1/(1 - a^2)", {"a": N(0, 0.4), "z": N(0, 2)}, "near-pole"),
        ("z + sqrt(1 - a^2)", {"a": N(0, 0.5), "z": N(0, 1)}, "near-edge"),
        ("floor(x) + z", {"x": N(2.9, 0.1), "z": N(0, 0.1)}, "near-jump"),
        ("tan(x)", {"x": N(1.5, 0.05)}, "near-pole"),
        ("z + log(1 + x)/x", {"x": 1e-13, "z": N(0, 1e-8)}, "cancellation"),
        ("a - b", {"a": N(1e16, 1), "b": 1e16}, "cancellation"),
        ("atan2(a, b)", {"a": N(0.001, 0.01), "b": N(-1, 0.01)}, "wrap-around"),
    ],
)
def test_where_first_order_misleads(text, inputs, code):
    with pytest.warns(gs.GumsymWarning) as caught:
        result = gs.budget(f"y = {text}", inputs)
    assert code in codes(result)
    assert all(notice.inputs for notice in result.notices)
    assert [(w.filename, str(w.message)) for w in caught] == [(__file__, str(notice)) for notice in result.notices]


@pytest.mark.parametrize(
    ("text", "inputs"),
    [
        ("a*b/c", {"a": N(3, 0.1), "b": N(2, 0.1), "c": N(5, 0.2)}),
        ("Abs(x)", {"x": N(-4, 0.2)}),
        ("x^2", {"x": N(10, 1)}),
        ("sqrt(a^2 + b^2)", {"a": N(3, 0.1), "b": N(0, 0.1)}),
        ("c + x^n", {"x": N(0, 0.1), "n": 2, "c": N(1, 1)}),
        ("log(x)", {"x": N(1, 0.1)}),
        ("x", {"x": N(1e9, 1e-3)}),
        ("z + 1/(1 + a^2)", {"a": N(3, 0.6), "z": N(0, 1)}),
        ("z + Abs(a)", {"a": gs.rectangular(1, 0.7), "z": N(0, 1)}),
        ("z + floor(x)", {"x": N(2.5, 0.1), "z": N(0, 0.1)}),
        ("tan(x)", {"x": N(0, 0.1)}),
        ("a + b + c", {name: gs.rectangular(0, 1) for name in "abc"}),
        ("a - b", {"a": N(1e6, 1e-3), "b": N(1e6, 1e-3)}),
        ("Piecewise((x + 1e-7*x^3, x < 0), (x, True))", {"x": N(0, 0.1)}),
    ],
)
def test_an_ordinary_budget_raises_none(text, inputs):
    assert gs.budget(f"y = {text}", inputs).notices == ()


def test_a_fixed_k_at_few_degrees_of_freedom(quiet):
    assert codes(gs.budget("y = x", {"x": N(0, 1, dof=3)}, k=2)) == {"fixed-k"}
    assert codes(gs.budget("y = x", {"x": N(0, 1, dof=50)}, k=2)) == set()


@pytest.mark.parametrize(
    ("term", "u", "code"),
    [
        ("x{i}*x{j}", 1, "nonlinear"),
        ("Abs(x{i} - 0.1)", 0.1, "near-kink"),
        ("1/(x{i} + 0.1)", 0.1, "near-pole"),
        ("x{i}*exp(x{j})", 0.001, None),
    ],
)
def test_large_models_are_checked_too(term, u, code, quiet):
    text = "y = c + " + " + ".join(term.format(i=i, j=(i + 1) % 300) for i in range(300))
    found = codes(gs.budget(text, {f"x{i}": N(0, u) for i in range(300)} | {"c": N(0, u)}))
    assert code in found if code else not found


def test_a_doubt_passes_down_a_chain_without_a_second_warning():
    with warnings.catch_warnings(action="ignore"):
        first = gs.budget("y = exp(x)", {"x": N(0, 0.5)})
    assert codes(gs.budget("z = 2*y", {"y": first})) == {"nonlinear"}


def test_several_flat_sources_at_a_high_probability(quiet):
    assert codes(gs.budget("y = a + b + c", {name: gs.rectangular(0, 1) for name in "abc"}, p=0.9973)) == {
        "dominant-source"
    }


@pytest.mark.parametrize("order", [1, 2])
def test_curvature_that_an_earlier_link_dropped(order, quiet):
    x = N(1, 0.1)
    inputs = {"x": x, "w": N(0, 0.001)}
    for first, doubts in (("exp(x)", {"nonlinear"}), ("2.718282*x", set())):
        link = gs.budget(f"y = {first}", {"x": x})
        assert codes(gs.budget("z = y - 2.718282*x + w", inputs | {"y": link}, order=order)) == doubts


@pytest.mark.parametrize(
    ("text", "u", "doubts"),
    [("cos(x)", 0.5, {"nonlinear"}), ("x^2 + x^4", 1, {"nonlinear"}), ("cos(1 + x)", 0.1, set())],
)
def test_terms_beyond_the_second_order(text, u, doubts, quiet):
    assert codes(gs.budget(f"y = {text}", {"x": N(0, u)}, order=2)) == doubts


@pytest.mark.parametrize("order", [1, 2])
def test_curvature_in_two_links(order, quiet):
    for u, doubts in ((0.2, {"nonlinear"}), (0.02, set())):
        link = gs.budget("y = x^2", {"x": N(1, u)}, order=order)
        assert codes(gs.budget("z = y^2", {"y": link}, order=order)) == doubts


@pytest.mark.parametrize(("text", "period"), [("atan2(a, b)", 360), ("atan2(a, b)", (-180, 180)), ("c", 6.2832)])
def test_a_period_in_another_unit_than_its_output(text, period, quiet):
    given = {"a": N(1, 0.01), "b": N(1, 0.01)} if "b" in text else {"c": N(40, 1, unit="deg")}
    assert codes(gs.budget(gs.Model({"y": text}, periods={"y": period}), given)) == {"wrap-around"}
    assert codes(gs.budget(gs.Model({"y": text}, periods={"y": 180}, units={"y": "deg"}), given)) == set()


def test_sources_cancel_deeper_by_being_shared_than_by_being_correlated(quiet):
    pair = gs.correlate({"a": N(0, 1), "b": N(0, 1)}, {("a", "b"): 1})
    assert codes(gs.budget("y = a - b + z", pair | {"z": N(0, 1e-8)})) == {"cancellation"}
    shared = N(0, 1)
    small = gs.correlate({"c": N(0, 1e-8), "d": N(0, 1e-8)}, {("c", "d"): 0.5})
    assert codes(gs.budget("y = a - b + c + d", small | {"a": shared, "b": shared})) == set()
