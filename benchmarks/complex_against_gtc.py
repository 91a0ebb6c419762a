"""Random complex expressions in gumsym and in GTC: the value, the covariance matrix and the degrees of freedom.

Usage: python benchmarks/complex_against_gtc.py [expressions]
"""

import math
import random
import sys
import warnings
from collections import Counter

import GTC
import numpy as np

import gumsym as gs

FUNCTIONS = "exp log log10 sqrt sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh".split()
IN_GTC = {name: getattr(GTC, name) for name in FUNCTIONS} | {
    "abs": GTC.magnitude,
    "arg": GTC.phase,
    "re": lambda z: z.real,
    "im": lambda z: z.imag,
    "conj": lambda z: z.conjugate(),
}
AGREEMENT = 1e-7  # relatively
LARGEST = 1e6  # of a value or its inverse: GTC's slopes of tan and tanh lose their digits in floats further out


def expression(rng, depth):
    """One that is complex in its form, which GTC needs of the argument of a function."""
    if not depth or (choice := rng.random()) < 0.1:
        return rng.choice("abcd")
    inner = expression(rng, depth - 1)
    if choice < 0.4:
        return f"{rng.choice([*FUNCTIONS, 'conj'])}({inner})"
    if choice < 0.5:
        return f"({inner})**{rng.choice(['2', '3', '-1', '0.7', '(0.5-0.3j)', 'a', 'x'])}"
    other = expression(rng, depth - 1)
    if choice < 0.65:
        other = rng.choice(["x", "(0.3+0.8j)", f"{rng.choice(['abs', 'arg', 're', 'im'])}({other})"])
    return f"({inner} {rng.choice('+-*/')} {other})"


def inputs_of(rng):
    """The same in both: stated with a covariance, from readings, with infinite dof, and a real one."""
    ours, theirs = {}, {}
    for name in "abcd":
        value = complex(rng.uniform(-2, 2), rng.uniform(-2, 2))
        if name == "d":
            data = [value + complex(rng.gauss(0, 1e-3), rng.gauss(0, 1e-3)) for _ in range(rng.randint(3, 9))]
            ours[name], theirs[name] = gs.readings(data), GTC.type_a.estimate(data)
            continue
        x, y, r = rng.uniform(1e-4, 1e-3), rng.uniform(1e-4, 1e-3), rng.uniform(-0.9, 0.9)
        dof = math.inf if name == "c" else rng.randint(3, 30)
        ours[name] = gs.complex_normal(value, covariance=[[x * x, r * x * y], [r * x * y, y * y]], dof=dof)
        theirs[name] = GTC.ucomplex(value, (x * x, r * x * y, r * x * y, y * y), dof)
    real = rng.uniform(0.5, 2), 5e-4
    return ours | {"x": gs.normal(*real, dof=6)}, theirs | {"x": GTC.ureal(*real, 6)}


def compared(rng):
    """An expression, and its largest relative difference. None if GTC has no usable result."""
    text = expression(rng, 4)
    if rng.random() < 0.25:
        text = f"{rng.choice(['abs', 'arg', 're', 'im'])}({text})"
    ours, theirs = inputs_of(rng)
    try:
        expected = eval(text, IN_GTC | theirs)
        variance, dof = np.ravel(expected.v), expected.df
    except (
        ArithmeticError,
        ValueError,
        TypeError,
        AttributeError,
        AssertionError,
        IndexError,
    ):  # the last two from its dof
        return text, None
    if not (1 / LARGEST < abs(expected.x) < LARGEST and variance.max() > (abs(expected.x) * 1e-9) ** 2):
        return text, None
    found = gs.budget(f"y = {text}", ours)
    matrix = np.ravel(found.covariance) if len(variance) > 1 else found.u**2
    gaps = (
        abs(found.value / expected.x - 1),
        np.abs(matrix - variance).max() / variance.max(),
        abs(1 / found.dof - 1 / dof),
    )
    return text, max(gaps)


def main(count):
    rng, tally = random.Random(1), Counter()
    for _ in range(count):
        try:
            text, gap = compared(rng)
        except gs.EvaluationError as error:
            tally["refused"] += 1
            print("refused:", error)
            continue
        outcome = "no result in GTC" if gap is None else "agree" if gap < AGREEMENT else "differ"
        tally[outcome] += 1
        if outcome == "differ":
            print(f"differ by {gap:.1e}: {text}")
    print(dict(tally))


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3000)
