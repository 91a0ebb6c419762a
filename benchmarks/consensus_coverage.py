"""What the 95 % interval of a consensus value covers, by method, and how often a sound result is called discrepant.

Each laboratory's u is drawn between 0.5 and 2, evenly in its logarithm. All have a further normal effect τ that they
do not state.

Usage: python benchmarks/consensus_coverage.py [comparisons a cell]
"""

import sys
import warnings

import numpy as np

import gumsym as gs

SIZES = (3, 5, 10)
SPREADS = (0, 1, 3)
METHODS = ("paule-mandel", "dersimonian-laird", "weighted-mean")


def cell(n, tau, runs, rng):
    """For each method: the coverage, the mean U, and the share of results called discrepant."""
    figures = np.zeros((len(METHODS), 3))
    for _ in range(runs):
        u = 2 ** rng.uniform(-1, 1, n)
        results = [gs.normal(x, s) for x, s in zip(rng.normal(0, np.hypot(u, tau)), u)]
        for row, method in zip(figures, METHODS):
            found = gs.consensus(results, method=method)
            row += abs(found.quantity.value) < found.U, found.U, len(found.discrepant) / n
    return figures / runs


def main(runs):
    warnings.simplefilter("ignore", gs.GumsymWarning)
    rng = np.random.default_rng(1)
    print(" n  τ", *(f"{method:>24}" for method in METHODS))
    print("     ", *[f"{'covers     U  discrepant':>24}"] * len(METHODS))
    for n in SIZES:
        for tau in SPREADS:
            shown = (f"{covers:6.1%} {U:5.2f} {flagged:11.1%}" for covers, U, flagged in cell(n, tau, runs, rng))
            print(f"{n:2} {tau:2}", *shown)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 2000)
