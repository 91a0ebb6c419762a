"""How often a budget carries a notice, against how far its u is from the Monte Carlo method's, on random models.

Usage: python benchmarks/notice_rates.py [models]
"""

import random
import sys
import warnings
from collections import Counter
from contextlib import suppress

import gumsym as gs

FUNCTIONS = [
    "sin({})",
    "cos({})",
    "atan({})",
    "exp({})",
    "log({})",
    "sqrt({})",
    "({})^2",
    "({})^3",
    "Abs({})",
    "Max(1, {})",
]
BANDS = {0.02: "under 2 %", 0.1: "2 to 10 %", float("inf"): "over 10 %"}


def expression(rng, depth):
    if not depth or (choice := rng.random()) < 0.15:
        return rng.choice("abcd")
    if choice < 0.7:
        return f"({expression(rng, depth - 1)} {rng.choice('+-**/')} {expression(rng, depth - 1)})"
    return rng.choice(FUNCTIONS).format(expression(rng, depth - 1))


def main(models=4000):
    warnings.simplefilter("ignore", gs.GumsymWarning)
    rng, budgets, noticed = random.Random(1), Counter(), Counter()
    for _ in range(models):
        model = gs.Model(f"y = {expression(rng, 3)}")
        values, spreads = [0, 0.5, 1, 2, 3, rng.uniform(0.3, 3)], [0.003, 0.01, 0.03, 0.1, 0.3]
        inputs = {name: gs.normal(rng.choice(values), rng.choice(spreads)) for name in model.inputs}
        with suppress(gs.EvaluationError):
            result, sampled = gs.budget(model, inputs), gs.monte_carlo(model, inputs, trials=20_000, rng=1)
            if sampled.u > 1e-12:
                gap = abs(sampled.u / result.u - 1) if result.u else 1
                band = next(name for limit, name in BANDS.items() if gap < limit)
                budgets[band] += 1
                noticed[band] += bool(result.notices)
    print("| u differs by | Budgets | With a notice |\n|---|--:|--:|")
    for band in BANDS.values():
        print(f"| {band} | {budgets[band]} | {noticed[band]} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
