"""One object of each kind that an archive holds. The files in format_1 were saved from these, and never change."""

from unittest import mock

import sympy as sp
from scipy import stats

import gumsym as gs

SCORES = stats.norm.ppf([(7 * i % 20 + 0.5) / 20 for i in range(20)])


def objects():
    x = sp.Symbol("x", positive=True)
    inputs = gs.simultaneous({"a": [1.0, 2.0, 4.0], "b": [2.0, 2.5, 2.0]}) | {
        "x": gs.rectangular(2, 0.1).plus(gs.accuracy(0, of_reading=0.01))
    }
    model = gs.Model({"s": "a*b + 1/3 + 0.1", "y": sp.Symbol("s") * sp.sqrt(x) + sp.Si(x) / 7 + 0.25})
    result, simple = gs.budget(model, inputs), {"x": gs.normal(3, 0.5)}
    kinds = [
        gs.arcsine(0, 1),
        gs.curvilinear_trapezoid(0, 1, 0.5),
        gs.von_mises(359, 50),
        gs.from_samples([1, 2, 6]),
        gs.normal(10, 0.1, unit="dBm").to("mW"),
        gs.from_distribution(stats.gamma(4, scale=0.25)),
        result.plus(gs.triangular(0, 1)),
        2.5,
        gs.correlate({"p": gs.normal(0, 1), "q": gs.student_t(0, 2, 9)}, {("p", "q"): 0.5}),
    ]
    study = gs.Study(
        model="y = c*x", inputs=simple | {"c": 2}, title="Twice", options={"k": 2}, limits={"y": {"upper": 7}}
    )
    with mock.patch("gumsym.sampling.runs.MOST_KEPT", 1000):
        summarised = gs.monte_carlo("y = x", {"x": gs.from_samples([1, 2, 6])}, trials=70_000, rng=1)
    return {
        "model": gs.Model("y - c*sin(y) = a", solve_for={"y": 1}, units={"y": "rad"}, periods={"y": 6.283185307179586}),
        "quantity": gs.readings([9, 10, 11, 10], unit="V", label="напряжение", note="bench 2"),
        "budget": result,
        "kinds": kinds,
        "simulation": gs.monte_carlo("y = 2*x", simple, trials=300, p=0.5, rng=1),
        "summarised": summarised,
        "validation": gs.Validation(
            gs.budget("y = x^2", simple, p=0.5, order=2), gs.monte_carlo("y = x^2", simple, trials=300, p=0.5, rng=1)
        ),
        "sweep": gs.sweep("y = log(x)", simple, {"x": [-1, 10, 20]}),
        "coverage-check": gs.check_coverage("y = x", simple, trials=1000, rng=1),
        "conformity": gs.conformity(gs.normal(9.7, 0.2), upper=10, risk=0.05),
        "anova": gs.anova([[1, 3], [5, 7]]),
        "line": gs.line_fit([1, 2, 3], [2, 4.5, 6]),
        "region": gs.coverage_region({"a": gs.normal(1, 2), "b": gs.normal(3, 4)}),
        "global-risk": gs.global_risk(gs.normal(0, 1), 0.25, lower=-2, upper=2),
        "requirement": gs.required_uncertainty("y = x + z", simple | {"z": gs.normal(0, 3)}, "x", U=10, k=2),
        # An analysis holds a description, a screening, a histogram, an identification, its law and tests, and bounds.
        "analysis": gs.series.analyse([*SCORES, 9], systematic=[0.1, 0.2], unit="mm"),
        "circular-description": gs.circular.describe([359, 1, 2, 358]),
        "arc": gs.circular.interval([359, 1, 2, 358]),
        "johnson": gs.circular.johnson(10 * SCORES + 90),
        "evaluation": study.evaluate(trials=300, rng=1),
    }


def objects_of_format_2():
    """Those that the second format adds, and from which the files in format_2 were saved."""
    z, x = gs.complex_normal(3 + 4j, (0.03, 0.04), unit="ohm"), gs.normal(2, 0.1, dof=5)
    doubled, unknown_phases = "w = 2*z", {"g": gs.ring(0.2), "l": gs.disk(0.2)}
    points = {label: {"shown": gs.normal(label + 0.3, 0.3), "standard": x + (label - 2)} for label in (10, 20)}
    calibration = gs.calibrate("E = shown - standard", points, k=2, tolerance=1)
    table = gs.interpolation([0, 100], [0.1, 0.3], u_y=0.08, x_unit="°C", y_unit="K")
    chain = x
    for _ in range(20):
        chain = gs.budget("y = x + d", {"x": chain, "d": gs.normal(1, 0.1)})
    equation = gs.Model("rho = 1000 - t^2/200", empirical={"rho": {"t": "°C"}}, units={"rho": "kg/m3"})
    return {
        "empirical": gs.budget(equation, {"t": gs.normal(293.15, 0.5, unit="K")}),
        "arithmetic": {"x": x, "y": x * x + 1},
        "chain": chain,
        "complex-quantities": [z, *unknown_phases.values()],
        "complex-budget": gs.budget(doubled, {"z": z}),
        "complex-simulation": gs.monte_carlo(doubled, {"z": z}, trials=300, p=0.5, rng=1),
        "complex-validation": gs.validate(doubled, {"z": z}, trials=300, p=0.5, rng=1),
        "complex-sweep": gs.sweep(doubled, {"z": z}, {"z": [1j, 2 + 0j]}),
        "fit": gs.fit("y = a + b*x", {"x": [-1, 0, 1], "y": [1, 3, 2]}, u={"y": 0.5}),
        "interpolation": table,
        "calibration": calibration,
        "capability": calibration.capability("standard"),
        "consensus": gs.consensus({"A": gs.normal(10, 0.3), "B": gs.normal(10.5, 0.4)}, method="weighted-mean"),
        "detection-limits": gs.detection_limits("y = g - b", {"g": gs.counts(1000), "b": gs.counts(800)}, "g"),
        "autocorrelation": gs.series.autocorrelation([1, -1] * 10),
        "allan-deviations": gs.series.allan([1, -1] * 10, factors=[1, 2]),
    }
