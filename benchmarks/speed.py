"""gumsym beside other libraries on the same work, as ratios from one run, and how its cost grows.

Usage: pip install ".[peers]" && python benchmarks/speed.py
"""

import itertools
import math
import statistics
import subprocess
import sys
import tempfile
import timeit
import warnings
from pathlib import Path

import GTC
import metrolopy
import numpy as np
import pandas as pd
import suncal
import sympy as sp
from scipy import optimize
from uncertainties import ufloat, unumpy

import gumsym as gs

# GUM H.1, with one figure for each input.
NAMES = "ls", "d", "a", "t", "da", "dt"
VALUES = 50_000_623.0, 215.0, 11.5e-6, -0.1, 0.0, 0.0
SPREADS = 25.0, 9.7, 1.2e-6, 0.41, 0.58e-6, 0.029
DOFS = 18, 25.6, math.inf, math.inf, 50, 2
EQUATION = "y = ls + d - ls*(da*t + a*dt)"
MODEL = gs.Model(EQUATION)
SERIAL = itertools.count(1)
FOLDER = tempfile.TemporaryDirectory()
EXAMPLES = Path(__file__).parent.parent / "examples"


def gauge(ls, d, a, t, da, dt):
    return ls + d - ls * (da * t + a * dt)


def declared(dofs=DOFS):
    return {name: gs.normal(x, u, dof=dof) for name, x, u, dof in zip(NAMES, VALUES, SPREADS, dofs)}


def read(result):
    """All that a user would read, so that nothing is left for later."""
    return result.u, result.k, [row.contribution for row in result.rows]


def read_gtc(y, **options):
    return y.u, GTC.rp.k_factor(y.df), GTC.rp.budget(y, **options)


def in_suncal(equation=EQUATION):
    model = suncal.Model(equation)
    for name, x, u, dof in zip(NAMES, VALUES, SPREADS, DOFS):
        model.var(name).measure(x).typeb(std=u, df=dof)
    return model


def ring(n):
    """Jobs for gumsym and for GTC: the root of the sum of (x_i·sin x_i+1)² round a ring of n inputs."""
    symbols, values = sp.symbols(f"x:{n}"), np.linspace(1, 2, n).tolist()

    def squares(x, sin):
        return [(x[i - 1] * sin(x[i])) ** 2 for i in range(n)]

    formula = sp.sqrt(sp.Add(*squares(symbols, sp.sin)))
    return (
        lambda: read(gs.budget(gs.Model(formula), {s: gs.normal(x, 0.01, dof=10) for s, x in zip(symbols, values)})),
        lambda: read_gtc(GTC.sqrt(sum(squares([GTC.ureal(x, 0.01, 10) for x in values], GTC.sin))), trim=0),
    )


def our_sweep(rows):
    return (gs.sweep(MODEL, declared(), {"ls": np.linspace(1e6, 1e8, rows)}).u[-1],)


def their_sweep(rows):
    columns = [np.linspace(1e6, 1e8, rows), *(np.full(rows, x) for x in VALUES[1:])]
    return (unumpy.std_devs(gauge(*map(unumpy.uarray, columns, SPREADS)))[-1],)


def our_trials():
    result = gs.monte_carlo(MODEL, declared([None] * 6), trials=10**6)
    return result.u, result.interval


def suncal_trials():
    result = in_suncal().monte_carlo(samples=10**6)
    return result.uncertainty["y"], result.expanded(0.95)


def metrolopy_trials():
    y = gauge(*map(metrolopy.gummy, VALUES, SPREADS))
    metrolopy.gummy.simulate([y], 10**6)
    y.p = 0.95
    return y.usim, y.cisim


def one_port():
    """Jobs for gumsym and for GTC: the magnitude of a corrected reflection coefficient."""
    terms = {"shown": 0.25 + 0.31j, "leak": 0.012 - 0.007j, "gain": 0.93 + 0.08j, "match": 0.04 - 0.02j}
    model = gs.Model("y = abs((shown - leak)/(gain + match*(shown - leak)))")

    def theirs():
        shown, leak, gain, match = (GTC.ucomplex(z, 0.001, 9) for z in terms.values())
        return read_gtc(GTC.magnitude((shown - leak) / (gain + match * (shown - leak))))

    return lambda: read(
        gs.budget(model, {name: gs.complex_normal(z, 0.001, dof=9) for name, z in terms.items()})
    ), theirs


def decay(points):
    """Jobs for gumsym and for SciPy: the u of the time constant of a decay towards an offset."""
    t = np.linspace(0, 10, points)
    y = 0.5 + 2 * np.exp(-t / 3) + np.random.default_rng(1).normal(0, 0.01, points)

    def ours():
        return (gs.fit("y = a + b*exp(-t/tau)", {"t": t, "y": y}, start={"tau": 1}).parameters["tau"].u,)

    def theirs():
        _, covariance = optimize.curve_fit(lambda t, a, b, tau: a + b * np.exp(-t / tau), t, y, (0, 1, 1))
        return (math.sqrt(covariance[2, 2]),)

    return ours, theirs


def log_file(rows):
    """Jobs for gumsym and for pandas: the mean of one column of a logger's file."""
    path, rng = Path(FOLDER.name, "log.csv"), np.random.default_rng(1)
    columns = {
        "No.": range(rows),
        "V [V]": rng.normal(5, 0.1, rows).round(5),
        "t [°C]": rng.normal(20, 1, rows).round(2),
    }
    pd.DataFrame(columns).to_csv(path, index=False)
    return lambda: (gs.readings(gs.read_table(path)["V"]).u,), lambda: (pd.read_csv(path)["V [V]"].sem(),)


def long_sum(terms):
    return (sum(gs.normal(1, 0.1, dof=5) for _ in range(terms)).u,)


def points(count):
    standard = gs.normal(0, 0.002)
    inputs = {n: {"x": gs.normal(n + 0.001, 0.003, dof=4), "s": float(n), "d": standard} for n in range(count)}
    return lambda: gs.calibrate("E = x - s - d", inputs, tolerance=0.02, reference="s")


def stored_chain(links):
    result = gs.normal(1, 0.01)
    for _ in range(links):
        result = gs.budget("y = x*g", {"x": result, "g": gs.normal(1, 0.001)})
    path = Path(FOLDER.name, f"chain{links}.json")
    return lambda: (gs.save(result, path), gs.load(path))


def process(code):
    return lambda: (subprocess.check_output([sys.executable, "-c", code]),)


def command(*words):
    subprocess.check_output([sys.executable, "-m", "gumsym", *words])


# The work, the peer, the two jobs, which each return u first, and how many calls to time together.
RACES = [
    (
        "Repeated GUM H.1 budget",
        "GTC",
        lambda: read(gs.budget(MODEL, declared())),
        lambda: read_gtc(gauge(*map(GTC.ureal, VALUES, SPREADS, DOFS, NAMES))),
        500,
    ),
    (
        "New model to its first budget",
        "suncal",
        lambda: read(gs.budget(f"{EQUATION} + {next(SERIAL)}", declared())),
        lambda: (in_suncal(f"{EQUATION} + {next(SERIAL)}").calculate_gum().uncertainty["y"],),
        3,
    ),
    (
        "GUM H.1 in plain arithmetic",
        "GTC",
        lambda: (gauge(*declared().values()).u,),
        lambda: (gauge(*map(GTC.ureal, VALUES, SPREADS, DOFS)).u,),
        500,
    ),
    (
        "GUM H.1 in plain arithmetic",
        "uncertainties",
        lambda: (gauge(*declared().values()).u,),
        lambda: (gauge(*map(ufloat, VALUES, SPREADS)).std_dev,),
        500,
    ),
    (
        "Sum of 1,000 terms",
        "GTC",
        lambda: long_sum(1000),
        lambda: (sum(GTC.ureal(1, 0.1, 5) for _ in range(1000)).u,),
        1,
    ),
    ("Repeated budget of four complex inputs", "GTC", *one_port(), 200),
    ("Fit of three parameters to 100 points", "`curve_fit`", *decay(100), 5),
    ("Mean of a column of 200,000 rows", "pandas", *log_file(200_000), 1),
    ("1,000 inputs, model included", "GTC", *ring(1000), 1),
    ("Sweep of 20,000 rows", "uncertainties", lambda: our_sweep(20_000), lambda: their_sweep(20_000), 1),
    ("10⁶ trials", "suncal", our_trials, suncal_trials, 1),
    ("10⁶ trials", "MetroloPy", our_trials, metrolopy_trials, 1),
    (
        "Process to its first budget",
        "suncal",
        process("import gumsym as g; print(g.budget('y = 2*x', {'x': g.normal(1, 0.1)}).u)"),
        process(
            "import suncal as s; m = s.Model('y = 2*x'); m.var('x').measure(1).typeb(std=0.1)\n"
            "print(m.calculate_gum().uncertainty['y'])"
        ),
        1,
    ),
]

# The work, what gives its job for a size, and the usual size.
GROWTH = [
    ("A model of {:,} inputs", lambda size: ring(size)[0], 1000),
    ("A sum of {:,} terms", lambda size: lambda: long_sum(size), 2000),
    ("A fit to {:,} points", lambda size: decay(size)[0], 20_000),
    ("A calibration at {:,} points", points, 100),
    ("Saving and loading a chain of {:,} budgets", stored_chain, 100),
]


def race(first, second, calls=1):
    """The median time of the first, and of the ratio, over runs in turn. Garbage collection stays on."""
    times = [[timeit.timeit(job, "gc.enable()", number=calls) / calls for job in (first, second)] for _ in range(7)]
    return statistics.median(a for a, _ in times), statistics.median(b / a for a, b in times)


def main():
    warnings.simplefilter("ignore")
    print("| Work | gumsym | Peer | Times as fast |\n|---|--:|---|--:|")
    for work, peer, ours, theirs, calls in RACES:
        if not math.isclose(float(ours()[0]), float(theirs()[0]), rel_tol=0.01):
            sys.exit(f"{work}: gumsym and {peer} disagree on u")
        seconds, ratio = race(ours, theirs, calls)
        time = f"{1000 * seconds:.3g} ms" if seconds < 0.5 else f"{seconds:.3g} s"
        print(f"| {work} | {time} | {peer} | {ratio:.3g} |", flush=True)
    print("\n| Work | Takes | Ten times the size costs |\n|---|--:|--:|")
    for work, job_of_size, size in GROWTH:
        small, large = job_of_size(size), job_of_size(10 * size)
        # Equal work on both sides, or only the large job would ever meet a full garbage collection.
        seconds, ratio = race(lambda small=small: [small() for _ in range(10)], large)
        print(f"| {work.format(size)} | {100 * seconds:.3g} ms | {10 * ratio:.1f} times |", flush=True)
    print()
    rng = np.random.default_rng(1)
    readings, angles = rng.normal(size=10**6), rng.gamma(4, 9, 100)
    jobs = {
        "A sweep of 10⁶ rows": lambda: our_sweep(10**6),
        "series.analyse of 10⁶ readings": lambda: gs.series.analyse(readings),
        "999 Johnson refits of 100 angles": lambda: gs.circular.interval(angles, location="mode"),
        "gumsym budget examples/moisture.toml": lambda: command("budget", EXAMPLES / "moisture.toml"),
    }
    for work, job in jobs.items():
        print(f"{work}: {statistics.median(timeit.repeat(job, number=1, repeat=3)):.2g} s")


if __name__ == "__main__":
    main()
