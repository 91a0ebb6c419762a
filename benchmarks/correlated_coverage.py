"""What 95 % intervals for the mean of correlated readings cover, with `autocorrelated=True` and without.

Usage: python benchmarks/correlated_coverage.py [samples a cell]
"""

import sys
import warnings

import numpy as np
from scipy import signal, special

import gumsym as gs

SIZES = (50, 200, 1000, 5000)
SETTLING = 500  # readings that are dropped while a filter forgets its start


def filtered(numerator, denominator):
    return lambda rng, n: signal.lfilter(numerator, denominator, rng.normal(size=n + SETTLING))[SETTLING:]


def slow_beneath_noise(rng, n):
    return 0.1 * filtered([1], [1, -0.95])(rng, n) + rng.normal(size=n)


def as_directions(draw):
    return lambda rng, n: 15 * draw(rng, n) % 360


# Each is a way to draw readings about 0, and the factory that takes them.
PROCESSES = {
    "Independent": (filtered([1], [1]), gs.readings),
    "AR(1), ρ = 0.5": (filtered([1], [1, -0.5]), gs.readings),
    "AR(1), ρ = 0.8": (filtered([1], [1, -0.8]), gs.readings),
    "AR(1), ρ = 0.95": (filtered([1], [1, -0.95]), gs.readings),
    "Moving average of 10": (filtered(np.ones(10), [1]), gs.readings),
    "ρ = 0.95 beneath white noise": (slow_beneath_noise, gs.readings),
    "Angles, ρ = 0.9, σ = 34°": (as_directions(filtered([1], [1, -0.9])), gs.angles),
}


def covers(mean):
    error = (mean.value + 180) % 360 - 180
    return abs(error) <= special.stdtrit(mean.dof, 0.975) * mean.u


def cell(draw, factory, n, samples):
    """The coverage with the option and without it, and the share of the former's results that have a notice."""
    rng, outcomes = np.random.default_rng(n), []
    for _ in range(samples):
        data = draw(rng, n)
        allowed = factory(data, autocorrelated=True)
        outcomes.append([covers(allowed), covers(factory(data)), bool(allowed.notices)])
    return np.mean(outcomes, axis=0)


def main(samples=2000):
    warnings.simplefilter("ignore", gs.GumsymWarning)
    print(f"| Readings | {' | '.join(f'n = {n}' for n in SIZES)} |\n|{'---|' * (len(SIZES) + 1)}")
    for name, (draw, factory) in PROCESSES.items():
        cells = (cell(draw, factory, n, samples) for n in SIZES)
        texts = [f"{allowed:.2f}{'*' if noticed > 0.5 else ''} ({plain:.2f})" for allowed, plain, noticed in cells]
        print(f"| {name} | {' | '.join(texts)} |", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
