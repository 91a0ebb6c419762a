"""How often the tests of `gumsym.series` reject clean readings, and how often the law is identified right.

Usage: python benchmarks/series_rates.py [samples a cell]
"""

import sys
import warnings

import numpy as np

import gumsym as gs
from gumsym import series

LAWS = {
    "normal": lambda rng, n: rng.normal(size=n),
    "rectangular": lambda rng, n: rng.uniform(-1, 1, n) * 3**0.5,
    "triangular": lambda rng, n: rng.triangular(-1, 0, 1, n) * 6**0.5,
    "arcsine": lambda rng, n: np.sin(rng.uniform(0, 2 * np.pi, n)) * 2**0.5,
    "laplace": lambda rng, n: rng.laplace(size=n) / 2**0.5,
    "exponential": lambda rng, n: rng.exponential(size=n),
    "trapezoidal": lambda rng, n: (rng.uniform(-3, 3, n) + rng.uniform(-1, 1, n)) * 0.3**0.5,
    "exponential-power": lambda rng, n: rng.gamma(1 / 1.4, size=n) ** (1 / 1.4) * rng.choice([-1, 1], n),
}
CELLS = [(law, n, 0) for law in LAWS for n in (100, 5000)] + [
    ("normal", 100, 0.5),
    ("normal", 5000, 0.5),
    ("rectangular", 100, 0.25),
]


def cell(law, n, step, samples, rng):
    outcomes = []
    for _ in range(samples):
        x = LAWS[law](rng, n)
        x = step * np.round(x / step + rng.random()) if step else x
        tests = [not test(x, law=law).accepted for test in (series.pearson, series.kolmogorov, series.omega_squared)]
        outcomes.append([*tests, bool(series.outliers(x).rejected), series.identify(x).name == law])
    return np.mean(outcomes, axis=0)


def main(samples=400):
    warnings.simplefilter("ignore", gs.GumsymWarning)
    rng = np.random.default_rng(1)
    print(
        "| Law | n | Step/σ | Pearson | Kolmogorov | ω² | Screening | Identified |\n|---|---|---|---|---|---|---|---|"
    )
    for law, n, step in CELLS:
        rates = " | ".join(f"{rate:.2f}" for rate in cell(law, n, step, samples, rng))
        print(f"| {law} | {n} | {step or ''} | {rates} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
