"""The peak memory of 10⁹ Monte Carlo trials of GUM H.1, in a process of its own.

Usage, on Linux: python benchmarks/memory.py
"""

import resource
import time

import gumsym as gs

INPUTS = {
    "ls": gs.normal(50_000_623, 25),
    "d": gs.normal(215, 9.7),
    "a": gs.normal(11.5e-6, 1.2e-6),
    "t": gs.normal(-0.1, 0.41),
    "da": gs.normal(0, 0.58e-6),
    "dt": gs.normal(0, 0.029),
}

if __name__ == "__main__":
    start = time.perf_counter()
    result = gs.monte_carlo("y = ls + d - ls*(da*t + a*dt)", INPUTS, trials=10**9)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"u = {result.u:.2f} nm in {time.perf_counter() - start:.0f} s, with a peak of {peak:.0f} MB")
