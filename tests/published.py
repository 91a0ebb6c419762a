"""The examples of the GUM's annex H, JCGM 101 and JCGM 102, each figure as printed beside gumsym's.

`python -m tests.published > docs/verification.md` writes the page that lists them.
"""

import sys
import warnings
from decimal import Decimal
from functools import cache
from typing import NamedTuple

import gumsym as gs
from tests.fitting.curves import nist
from tests.support import example

ROOT3 = 3**0.5
SET_BY_SET = "0.29558; the printed figure is that of table H.4, set by set."
SAMPLED = "Both are Monte Carlo figures, with their own sampling noise."


class Figure(NamedTuple):
    """A figure must round to the printed one, or else be within so many of its last `places`, for a stated reason."""

    name: str
    printed: str
    computed: float
    places: int = 0
    reason: str = ""

    @property
    def rounded(self):
        return Decimal(float(self.computed)).quantize(Decimal(self.printed)) + 0

    @property
    def gap(self):
        return int(abs(self.rounded - Decimal(self.printed)).scaleb(-Decimal(self.printed).as_tuple().exponent))


def figures(name, result, scale=1, places=0, reason="", **printed):
    for key, texts in printed.items():
        values = getattr(result, key)
        pairs = zip(("low", "high"), texts, values) if isinstance(texts, tuple) else [("", texts, values)]
        for end, text, value in pairs:
            yield Figure(
                f"{name}: {key} {end}".strip(), text, value * (1 if key in ("dof", "k") else scale), places, reason
            )


def verdict(name, validation, printed):
    return Figure(f"{name}: validated (1) or not (0)", printed, validation.valid)


def simulated(name, result, scale=1, places=1, **printed):
    return figures(f"{name}, Monte Carlo", result, scale, places, SAMPLED, **printed)


def correlations(results, label="", places=0, reason="", **printed):
    for pair, text in printed.items():
        first, second = pair.split("_")
        yield Figure(
            f"r({first}, {second}){label}",
            text,
            gs.correlation([results[first], results[second]])[0, 1],
            places,
            reason,
        )


def simulate(model, inputs, trials=1_000_000, **options):
    return gs.monte_carlo(model, inputs, trials=trials, rng=1, **options)


def gum_h1():
    """GUM H.1, end gauge (nm)"""
    script, options = example("end_gauge"), {"p": 0.99, "truncate_dof": True}
    result = gs.budget(script.model, script.inputs, **options)
    yield from figures("d", result.inputs["d"], u="9.7", dof="25.6")
    yield from figures("l", result, 1e6, value="50000838", u="32", dof="16.7", k="2.92")
    yield from figures("l", result, 1e6, 1, "The GUM multiplies k by u rounded to 32.", U="93")
    yield from figures("l, second order", gs.budget(script.model, script.inputs, order=2), 1e6, u="34")


def gum_h2():
    """GUM H.2, resistance and reactance (Ω)"""
    results = example("impedance").results
    yield from figures("R", results["R"], value="127.732", u="0.071")
    yield from figures("X", results["X"], value="219.847")
    yield from figures("X", results["X"], 1, 1, SET_BY_SET, u="0.295")
    yield from figures("Z", results["Z"], value="254.260", u="0.236")
    yield from correlations(results, R_X="-0.588", R_Z="-0.485", X_Z="0.993")


def gum_h2_complex():
    """GUM H.2, as one complex impedance Z = (V/I)·exp(jφ) (Ω)"""
    impedance = gs.budget("Z = V/I*exp(1j*phi)", example("impedance").inputs)
    parts = {"R": impedance.real, "X": impedance.imag, "Z": impedance.magnitude}
    yield from figures("Real part", parts["R"], value="127.732", u="0.071")
    yield from figures("Imaginary part", parts["X"], value="219.847")
    yield from figures("Imaginary part", parts["X"], 1, 1, SET_BY_SET, u="0.295")
    yield from figures("Magnitude", parts["Z"], value="254.260", u="0.236")
    yield Figure("r of the parts", "-0.588", impedance.r)
    yield from correlations(parts, R_Z="-0.485", X_Z="0.993")


def gum_h3():
    """GUM H.3, thermometer (°C)"""
    line = example("thermometer").line
    yield from figures("intercept", line.intercept, value="-0.1712", u="0.0029")
    yield from figures("slope", line.slope, value="0.00218", u="0.00067")
    yield from correlations(vars(line), intercept_slope="-0.930")
    yield from figures("correction at 30 °C", line.predict(10), value="-0.1494", u="0.0041", dof="9")


def gum_h4():
    """GUM H.4, activity of radon (Bq/g)"""
    rates = {
        "Rx": [652.46, 666.48, 665.80, 655.68, 651.87, 623.31],
        "Rs": [194.65, 208.58, 211.08, 214.17, 213.92, 194.13],
    }
    inputs = gs.simultaneous(rates) | {
        "As": gs.normal(0.1368, 0.0018),
        "ms": gs.normal(5.0192, 0.005),
        "mx": gs.normal(5.0571, 0.001),
    }
    result = gs.budget("Ax = As*ms/mx*Rx/Rs", inputs)
    yield from correlations(inputs, Rx_Rs="0.646")
    yield from figures("Ax", result, 1, 1, "The GUM rounds the ratio of the rates to 3.167 first.", value="0.4300")
    yield from figures("Ax", result, u="0.0083")


def gum_h5():
    """GUM H.5, analysis of variance of a Zener standard (µV from 10 V)"""
    found = gs.anova_from_summaries(
        [172, 116, 13, 144, 106, 31, 60, 125, 163, 41], [60, 77, 111, 101, 67, 93, 80, 73, 88, 86], 5
    )
    yield from figures("days", found, sd_within="85", sd_between="43")
    yield from figures("days", found, 1, 1, "The GUM forms F from standard deviations rounded to 57 and 85.", F="2.25")
    yield from figures("mean", found.mean, value="97", u="18", dof="9")


def additive(*inputs):
    return "Y = a + b + c + d", dict(zip("abcd", inputs))


def jcgm101_9_2():
    """JCGM 101 9.2, additive model"""
    normal = additive(*(gs.normal(0, 1) for _ in range(4)))
    flat = additive(*(gs.rectangular(0, ROOT3) for _ in range(4)))
    dominated = additive(*(gs.rectangular(0, size * ROOT3) for size in (1, 1, 1, 10)))
    yield from figures("9.2.2", gs.budget(*normal), u="2.00", U="3.92")
    yield from simulated("9.2.2", simulate(*normal), u="2.00", interval=("-3.92", "3.92"))
    yield verdict("9.2.2", gs.validate(*normal, rng=1), "1")
    yield from simulated("9.2.3", simulate(*flat), u="2.00", interval=("-3.88", "3.88"))
    yield from figures("9.2.3, convolution", gs.budget(*flat, coverage="convolution"), U="3.88")
    yield from figures("9.2.4", gs.budget(*dominated), u="10.1", U="19.9")
    yield from simulated("9.2.4", simulate(*dominated), u="10.1", interval=("-17.0", "17.0"))
    yield verdict("9.2.4", gs.validate(*dominated, rng=1), "0")


def jcgm101_9_3():
    """JCGM 101 9.3, mass (mg)"""
    model = "dm = (m + extra)*(1 + (air - 1.2)*(1/weight - 1/reference)) - 100000"
    inputs = {"m": gs.normal(100_000, 0.05), "extra": gs.normal(1.234, 0.02), "air": gs.rectangular(1.2, 0.1)}
    inputs |= {"weight": gs.rectangular(8000, 1000), "reference": gs.rectangular(8000, 50)}
    first, second = (gs.validate(model, inputs, digits=1, order=order, rng=1) for order in (1, 2))
    yield from figures("first order", first.budget, value="1.2340", u="0.0539")
    yield verdict("first order", first, "0")
    yield from figures("second order", second.budget, u="0.0750")
    yield verdict("second order", second, "1")
    result = simulate(model, inputs)
    yield from simulated("dm", result, 1, 2, value="1.2341", u="0.0754")
    off_centre = "The true interval is symmetric about 1.2340; the place of a shortest interval is noisy in both runs."
    yield from figures("dm, Monte Carlo", result, 1, 30, off_centre, shortest=("1.0834", "1.3825"))


def jcgm101_9_4():
    """JCGM 101 9.4, comparison loss (units of 10⁻⁶)"""
    rows = [
        (0, 0, "50", "50", ("0", "150")),
        (0.01, 0, "150", "112", ("0", "367")),
        (0, 0.9, "50", "67", ("0", "185")),
        (0.01, 0.9, "150", "121", ("13", "398")),
    ]
    for x, r, value, u, shortest in rows:
        inputs = gs.correlate({"a": gs.normal(x, 0.005), "b": gs.normal(0, 0.005)}, {("a", "b"): r})
        name = f"x₁ = {x}, r = {r}"
        yield from figures(f"{name}, second order", gs.budget("y = a^2 + b^2", inputs, order=2), 1e6, u=u)
        yield from simulated(name, simulate("y = a^2 + b^2", inputs), 1e6, 2, value=value, u=u, shortest=shortest)


def jcgm101_9_5():
    """JCGM 101 9.5, gauge block (nm)"""
    model = "dL = Ls + D + d1 + d2 - Ls*(dalpha*(theta + cycle) + alpha*dtheta) - 50000000"
    inputs = {
        "Ls": gs.student_t(50_000_623, 25, 18),
        "D": gs.student_t(215, 6, 24),
        "d1": gs.student_t(0, 4, 5),
        "d2": gs.student_t(0, 7, 8),
    }
    inputs |= {"alpha": gs.rectangular(11.5e-6, 2e-6), "theta": gs.normal(-0.1, 0.2), "cycle": gs.arcsine(0, 0.5)}
    inputs |= {"dalpha": gs.curvilinear_trapezoid(0, 1e-6, 1e-7), "dtheta": gs.curvilinear_trapezoid(0, 0.05, 0.025)}
    yield from simulated("dL", simulate(model, inputs, p=0.99), 1, 2, value="838", u="36", shortest=("745", "932"))


def jcgm102_9_2():
    """JCGM 102 9.2, two additive outputs"""
    model = "Y1 = a + c\nY2 = b + c"
    for clause, c in (("9.2.2", gs.normal(0, 1)), ("9.2.3", gs.rectangular(0, ROOT3))):
        inputs = {"a": gs.normal(0, 1), "b": gs.normal(0, 1), "c": c}
        results, drawn = gs.budget(model, inputs, output=["Y1", "Y2"]), simulate(model, inputs, output=["Y1", "Y2"])
        yield from figures(clause, results["Y1"], u="1.414")
        yield from figures(clause, gs.coverage_region(results), k_ellipse="2.45", k_rectangle="2.24")
        yield from simulated(clause, drawn["Y1"], 1, 3, u="1.414")
        yield from correlations(drawn, f", {clause}, Monte Carlo", 3, SAMPLED, Y1_Y2="0.500")


def jcgm102_9_3():
    """JCGM 102 9.3, polar coordinates"""
    for x, r, radius, angle in (
        (0.001, 0, ("0.013", "0.007"), ("-0.001", "1.744")),
        (0.001, 0.9, ("0.012", "0.008"), ("-0.556", "1.599")),
        (0.1, 0.9, ("0.101", "0.010"), ("-0.009", "0.102")),
    ):
        inputs = gs.correlate({"a": gs.normal(x, 0.01), "b": gs.normal(0, 0.01)}, {("a", "b"): r})
        drawn = simulate("R = sqrt(a^2 + b^2)\ntheta = atan2(b, a)", inputs, output=["R", "theta"])
        for name, (value, u) in (("R", radius), ("theta", angle)):
            yield from simulated(
                f"{name} at x₁ = {x}, r = {r}", drawn[name], 1, 5 if name == "theta" else 1, value=value, u=u
            )


def jcgm102_9_4():
    """JCGM 102 9.4, impedance from six sets (Ω)"""
    sets = {
        "V": [5.007, 4.994, 5.005, 4.990, 4.999, 4.999],
        "I": [0.019663, 0.019639, 0.019640, 0.019685, 0.019678, 0.019661],
        "phi": [1.0456, 1.0438, 1.0468, 1.0428, 1.0433, 1.04446],
    }
    model, inputs = example("impedance").model, gs.simultaneous(sets, sampling="jcgm102")
    results = gs.budget(model, inputs, output=["R", "X", "Z"])
    for name, value, u in (("R", "127.732", "0.058"), ("X", "219.847", "0.241"), ("Z", "254.260", "0.193")):
        yield from figures(name, results[name], value=value, u=u)
    heavy = "The u of a t law with 3 dof settles very slowly, in both runs."
    yield from figures("R, Monte Carlo", simulate(model, inputs, output="R"), 1, 6, heavy, u="0.130")


def jcgm102_9_5():
    """JCGM 102 9.5.2, resistance thermometer (°C)"""
    inputs = {"R0": gs.normal(99.9961, 0.0005), "A": gs.normal(0.0039096, 2.7e-6), "B": gs.normal(-6e-7, 1.1e-7)}
    inputs = gs.correlate(inputs, {("R0", "A"): -0.155, ("R0", "B"): 0.092, ("A", "B"): -0.959})
    inputs |= {"Rs": gs.normal(99.99947, 0.0001), "r": gs.normal(1.0780057, 5e-6)}
    model = gs.Model("(1 + A*theta + B*theta^2)*R0 = r*Rs", solve_for={"theta": 20})
    yield from figures("theta", gs.budget(model, inputs), value="20.0232", u="0.0045")


EXAMPLES = [
    *(gum_h1, gum_h2, gum_h2_complex, gum_h3, gum_h4, gum_h5),
    *(jcgm101_9_2, jcgm101_9_3, jcgm101_9_4, jcgm101_9_5, jcgm102_9_2, jcgm102_9_3, jcgm102_9_4, jcgm102_9_5),
]
INTRODUCTION = """\
# Verification

Each figure below is printed in the GUM (JCGM 100:2008), JCGM 101:2008 or JCGM 102:2011, and gumsym's is rounded
to the same place. A test fails if one differs without a reason, differs by more than that reason allows, or if this
page is out of date. Monte Carlo figures come from 10⁶ trials with the seed 1.

To repeat the check on your own installation, run `pytest tests/test_published.py`. The inputs are in
`tests/published.py`, and `python -m tests.published > docs/verification.md` writes this page.
"""


@cache
def computed(published):
    with warnings.catch_warnings(action="ignore"):
        return list(published())


def page():
    lines = [INTRODUCTION]
    for published in EXAMPLES:
        lines += [
            f"## {published.__doc__}\n",
            "| Figure | Published | gumsym | Reason for a difference |",
            "|---|--:|--:|---|",
        ]
        lines += [
            f"| {f.name} | {f.printed} | {f.rounded} | {f.reason if f.gap else ''} |" for f in computed(published)
        ]
        lines.append("")
    return "\n".join([*lines, nist.section()])


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())
