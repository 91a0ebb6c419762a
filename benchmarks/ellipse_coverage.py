"""How often the 95 % ellipse holds the true value, when a complex measurement is repeated with new readings.

Usage: python benchmarks/ellipse_coverage.py [repeats]
"""

import sys
import warnings

import numpy as np

import gumsym as gs

ROUND, LONG, TILTED = np.eye(2), np.diag([1, 0.1]), np.array([[0.1, 0], [0.7, 0.7]])
SCATTER = 0.01
TRUE = {"a": 0.6 + 0.3j, "b": -0.2 + 0.9j}

# The model, and for each input the number of its readings and the shape of their scatter. No readings is a known u.
CASES = {
    "One series of 3 readings": ("y = a", {"a": (3, TILTED)}),
    "One series of 10": ("y = a", {"a": (10, TILTED)}),
    "Product of two series of 3": ("y = a*b", {"a": (3, ROUND), "b": (3, ROUND)}),
    "Product of two series of 5": ("y = a*b", {"a": (5, ROUND), "b": (5, ROUND)}),
    "Quotient of series of 4 and 20": ("y = a/b", {"a": (4, TILTED), "b": (20, LONG)}),
    "Sum of two series of 5, with crossed thin ellipses": ("y = a + 1j*b", {"a": (5, LONG), "b": (5, LONG)}),
    "A series of 3 and a known u": ("y = a - b", {"a": (3, ROUND), "b": (0, ROUND / 3)}),
    "Two known u": ("y = (a - b)/(1 - a*b)", {"a": (0, TILTED), "b": (0, LONG)}),
}


def measured(rng, value, count, shape):
    errors = SCATTER * shape @ rng.standard_normal((2, count or 1))
    values = value + errors[0] + 1j * errors[1]
    return gs.readings(values) if count else gs.complex_normal(values[0], covariance=SCATTER**2 * shape @ shape.T)


def attained(model, plan, repeats, rng):
    true = gs.budget(model, {name: TRUE[name] for name in plan}).value
    trials = ({name: measured(rng, TRUE[name], *own) for name, own in plan.items()} for _ in range(repeats))
    return np.mean([gs.budget(model, inputs).contains(true) for inputs in trials])


def main(repeats):
    rng = np.random.default_rng(1)
    print(f"| Measurement | Attained, ± {100 * (0.95 * 0.05 / repeats) ** 0.5:.1f} % |\n|---|--:|")
    for title, (model, plan) in CASES.items():
        print(f"| {title} | {100 * attained(gs.Model(model), plan, repeats, rng):.1f} % |", flush=True)


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 4000)
