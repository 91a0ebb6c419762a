"""How often a budget on complex inputs carries a notice, against how many trials its 95 % region holds.

The trials are drawn and evaluated by NumPy alone. Usage: python benchmarks/complex_notice_rates.py [models]
"""

import random
import sys
import warnings
from collections import Counter

import numpy as np

import gumsym as gs

TRIALS = 20_000
FUNCTIONS = {"exp": np.exp, "log": np.log, "sqrt": np.sqrt, "tanh": np.tanh, "conj": np.conj}
TO_REAL = {"abs": np.abs, "arg": np.angle, "re": np.real}
BANDS = {0.94: "94 % or more", 0.90: "90 to 94 %", 0.0: "under 90 %"}


def expression(rng, depth):
    if not depth or (choice := rng.random()) < 0.15:
        return rng.choice("abc")
    if choice < 0.4:
        return f"{rng.choice([*FUNCTIONS])}({expression(rng, depth - 1)})"
    if choice < 0.5:
        return f"({expression(rng, depth - 1)})**2"
    return f"({expression(rng, depth - 1)} {rng.choice('+-*/')} {expression(rng, depth - 1)})"


def drawn(rng, draws, size):
    """An input whose ellipse may be up to 100 times as long as it is thick, and its trials."""
    value = complex(rng.uniform(-1.5, 1.5), rng.uniform(-1.5, 1.5))
    thickness, angle = rng.choice([1, 1, 10 ** rng.uniform(-2, 0)]), rng.uniform(0, np.pi)
    root = size * np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]]) * [1, thickness]
    errors = root @ draws.standard_normal((2, TRIALS))
    return gs.complex_normal(value, covariance=root @ root.T), value + errors[0] + 1j * errors[1]


def held(result, trials):
    if isinstance(result, gs.ComplexBudget):
        return np.mean(result.ellipse.distances(trials) <= 1)
    errors = trials - result.value
    return np.mean(np.abs(np.angle(np.exp(1j * errors)) if result.period else errors) <= result.U)


def judged(rng, draws):
    """A model, its kind, the part of the trials that its region holds, and the codes of its notices."""
    text = expression(rng, 3)
    text = f"{rng.choice([*TO_REAL])}({text})" if rng.random() < 0.4 else text
    size = 10 ** rng.uniform(-3, -0.3)
    inputs = {name: drawn(rng, draws, size) for name in gs.Model(f"y = {text}").inputs}
    result = gs.budget(f"y = {text}", {name: given for name, (given, _) in inputs.items()})
    trials = eval(text, FUNCTIONS | TO_REAL | {name: values for name, (_, values) in inputs.items()})
    if np.std(trials) < 1e-9:  # a constant, such as a/a
        return None
    kind = "ellipse" if isinstance(result, gs.ComplexBudget) else "interval"
    return text, kind, held(result, trials), [notice.code for notice in result.notices if not notice.remark]


def main(count):
    rng, draws = random.Random(1), np.random.default_rng(1)
    models, noticed = Counter(), Counter()
    for _ in range(count):
        try:
            found = judged(rng, draws)
        except gs.EvaluationError:
            continue
        if found:
            _, kind, part, codes = found
            key = kind, next(band for least, band in BANDS.items() if part >= least)
            models[key] += 1
            noticed[key] += bool(codes)
    print("| Region | Trials in it | Models | With a notice |\n|---|---|--:|--:|")
    for key in ((kind, band) for kind in ("ellipse", "interval") for band in BANDS.values()):
        print(f"| {key[0]} | {key[1]} | {models[key]} | {100 * noticed[key] / max(models[key], 1):.1f} % |")


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3000)
