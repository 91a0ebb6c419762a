"""How often clean samples of angles carry a notice, how often faults are found, and what weighted arcs cover.

Usage: python benchmarks/angle_notices.py [samples a cell]
"""

import sys
import warnings

import numpy as np
from scipy import signal

import gumsym as gs

SIZES = (5, 10, 30, 100, 1000)
CLEAN = {
    "Normal, σ = 3″, read to 1″": lambda rng, n: np.round(rng.normal(0, 3, n) + rng.random()) / 3600,
    "Normal, σ = 1°": lambda rng, n: rng.normal(0, 1, n),
    "Normal, σ = 20°": lambda rng, n: rng.normal(0, 20, n),
    "Normal, σ = 20°, read to 10°": lambda rng, n: 10 * np.round(rng.normal(0, 2, n) + rng.random()),
    "Normal, σ = 15°, in 16 sectors": lambda rng, n: 22.5 * np.round(rng.normal(0, 15, n) / 22.5 + rng.random()),
    "Rectangular, ± 20°": lambda rng, n: rng.uniform(-20, 20, n),
    "Von Mises, κ = 5": lambda rng, n: np.degrees(rng.vonmises(0, 5, n)),
    "Von Mises, κ = 2": lambda rng, n: np.degrees(rng.vonmises(0, 2, n)),
    "Gamma of shape 4, σ = 10°": lambda rng, n: rng.gamma(4, 5, n),
    "Student's t with 3 dof": lambda rng, n: rng.standard_t(3, n),
}


def wandering(rng, n):
    return 10 * signal.lfilter([1], [1, -0.8], rng.normal(size=n + 100))[100:]


FAULTY = {
    "One reading 8 σ off": lambda rng, n: rng.normal(0, 1, n) + 8 * (np.arange(n) == 2),
    "One reading half a turn off": lambda rng, n: rng.normal(0, 1, n) + 180 * (np.arange(n) == 2),
    "A drift of 4 σ": lambda rng, n: rng.normal(0, 1, n) + np.linspace(0, 4, n),
    "Autocorrelation of 0.8": wandering,
    "Two modes 6 σ apart": lambda rng, n: rng.normal(0, 5, n) + 30 * rng.integers(2, size=n),
}


def noticed(draw, n, samples):
    """The share of samples with a notice. `diffuse` is left aside: it is true of them, and no false alarm."""
    rng = np.random.default_rng(n)
    found = (gs.angles(draw(rng, n) % 360).notices for _ in range(samples))
    return np.mean([any(notice.code != "diffuse" for notice in notices) for notices in found])


def weighted_coverage(weights, n, samples):
    rng = np.random.default_rng(n)
    arcs = (gs.circular.interval(rng.normal(0, 20, n) % 360, weights=weights(rng, n)) for _ in range(samples))
    return np.mean([arc.contains(0) for arc in arcs])


WEIGHTS = {
    "Rayleigh, as wind speeds are": lambda rng, n: rng.rayleigh(size=n),
    "Exponential": lambda rng, n: rng.exponential(size=n),
}


def table(title, rows, measure, samples):
    print(f"\n| {title} | {' | '.join(f'n = {n}' for n in SIZES)} |\n|{'---|' * (len(SIZES) + 1)}")
    for name, draw in rows.items():
        print(f"| {name} | {' | '.join(f'{measure(draw, n, samples):.3f}' for n in SIZES)} |", flush=True)


def main(samples=1000):
    warnings.simplefilter("ignore", gs.GumsymWarning)
    table("Clean angles", CLEAN, noticed, samples)
    table("Fault", FAULTY, noticed, samples // 5)
    table("Weights", WEIGHTS, weighted_coverage, samples)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
