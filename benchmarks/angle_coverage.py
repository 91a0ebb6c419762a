"""The experiments of the two papers behind `gumsym.circular`: attained coverage, and the gains of Johnson curves.

Usage: python benchmarks/angle_coverage.py [samples a cell]
"""

import sys
import warnings

import numpy as np

import gumsym as gs
from gumsym import circular

POPULATIONS = {
    "normal 0.3": lambda rng, n: rng.normal(0, 0.3, n),
    "normal 1": lambda rng, n: rng.normal(0, 1, n),
    "von Mises 2": lambda rng, n: rng.vonmises(0, 2, n),
    "gamma": lambda rng, n: rng.gamma(4, 0.25, n) - 0.75,
    "t3": lambda rng, n: 0.3 * rng.standard_t(3, n),
}
SCALE = {"unit": "rad", "signed": True}
SIZES = (5, 10, 20, 40)


def wrapped(x):
    return np.angle(np.exp(1j * x))


def truth(name):
    """Every population has its mode at 0. The rest comes from ten million draws."""
    x = POPULATIONS[name](np.random.default_rng(0), 10**7)
    mean = np.angle(np.exp(1j * x).mean())
    median, low, high = mean + np.quantile(wrapped(x - mean), [0.5, 0.025, 0.975])
    return {"mean": mean, "median": median, "mode": 0.0, "low": low, "high": high}


TRUE = {name: truth(name) for name in POPULATIONS}


def coverage(name, n, location, method, samples):
    rng = np.random.default_rng([1, n, list(POPULATIONS).index(name)])
    options = {"location": location, "method": method, "rng": rng, **SCALE}
    arcs = (circular.interval(POPULATIONS[name](rng, n), **options) for _ in range(samples))
    return np.mean([arc.contains(TRUE[name][location]) for arc in arcs])


def plain_estimates(x):
    """Without a fit: the sample's own mean, median and quantiles, and the middle of the fullest Sturges class."""
    mean = np.angle(np.exp(1j * x).mean())
    d = wrapped(x - mean)
    counts, edges = np.histogram(d, "sturges")
    return mean + np.array([0, np.median(d), edges[counts.argmax() :][:2].mean(), *np.quantile(d, [0.025, 0.975])])


def gains(name, n, samples):
    rng, errors = np.random.default_rng([2, n]), []
    for _ in range(samples):
        x = POPULATIONS[name](rng, n)
        fit = circular.johnson(x, **SCALE)
        fitted = [fit.mean, fit.median, fit.mode, *fit.quantile([0.025, 0.975])]
        errors.append(wrapped(np.array([fitted, plain_estimates(x)]) - list(TRUE[name].values())))
    fitted, plain = np.sqrt(np.mean(np.square(errors), axis=0))
    return 100 * (1 - fitted / plain)


def table(headers, rows):
    print(f"\n| {' | '.join(headers)} |\n|{'---|' * len(headers)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def mean_row(method, samples):
    cells = np.array([[coverage(name, n, "mean", method, samples) for n in SIZES] for name in POPULATIONS])
    return [
        method,
        *(f"{c:.3f}" for c in cells.mean(axis=0)),
        f"{cells.min():.3f}–{cells.max():.3f}",
        f"{cells[1, 1]:.3f}",
    ]


def location_row(location, method, samples):
    cells = [coverage(name, n, location, method, samples) for name in POPULATIONS for n in (40, 100)]
    return [location, method, f"{np.mean(cells):.3f}", f"{min(cells):.3f}–{max(cells):.3f}"]


def main(samples=4000):
    warnings.simplefilter("ignore", gs.GumsymWarning)
    methods = "t", "fieller", "bootstrap-t", "bootstrap", "classical"
    table(
        ["Method", *(f"n = {n}" for n in SIZES), "Range", "The paper's setting"],
        (mean_row(m, samples) for m in methods),
    )
    pairs = [("mean", "johnson"), ("median", "order-statistics"), ("median", "bootstrap"), ("median", "johnson")]
    pairs += [("mode", "bootstrap"), ("mode", "johnson")]
    table(["Location", "Method", "Mean", "Range"], (location_row(*pair, samples // 4) for pair in pairs))
    rows = (
        [name, str(n), *(f"{round(g)}" for g in gains(name, n, samples))] for name in POPULATIONS for n in (40, 100)
    )
    table(["Population", "n", "Mean", "Median", "Mode", "2.5 % point", "97.5 % point"], rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
