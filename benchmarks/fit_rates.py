"""The coverage of fitted parameters, predictions and inversions, and how often `fit` gives a notice.

Run `python benchmarks/fit_rates.py [trials]`. It prints the two tables of docs/fits.md.
"""

import sys
import warnings
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import special

import gumsym as gs

RNG = np.random.default_rng(1)


class Case(NamedTuple):
    """`draw` gives the arguments of `fit` from the true points. A new reading has the scatter `sd`."""

    equation: str
    truth: dict[str, float]
    curve: Callable
    x: np.ndarray
    sd: float
    draw: Callable = lambda x, y, sd: {"data": {"x": x, "y": y + noise(sd, x)}}
    start: tuple[str, ...] = ()


def noise(sd, x):
    return RNG.normal(0, sd, len(x))


def known(x, y, sd):
    return {"data": {"x": x, "y": y + noise(sd, x)}, "u": {"y": sd}}


def in_both(x, y, sd):
    return {"data": {"x": x + noise(sd, x), "y": y + noise(sd, x)}, "u": {"x": sd, "y": sd}}


def correlated(x, y, sd):
    covariance = sd**2 * 0.7 ** np.abs(np.subtract.outer(range(len(x)), range(len(x))))
    return {"data": {"x": x, "y": RNG.multivariate_normal(y, covariance)}, "u": {"y": covariance}}


def common_gain(x, y, sd):
    gain, true_gain = gs.normal(1, 0.05), RNG.normal(1, 0.05)
    return {"data": {"x": x, "y": [gain * gs.normal(value, sd) for value in y / true_gain + noise(sd, x)]}}


def counted(x, y, sd):
    return {"data": {"x": x, "y": [gs.counts(count) for count in RNG.poisson(y)]}}


def wrapped(x, y, sd):
    return {"data": {"x": x, "y": (y + noise(sd, x)) % 360}, "period": 360}


def span(count):
    return np.linspace(1, 10, count)


LINE = "y = a + b*x", {"a": 1, "b": 2}, lambda x: 1 + 2 * x
PARABOLA = "y = a + b*x + c*x^2", {"a": 1, "b": 2, "c": -0.05}, lambda x: 1 + 2 * x - 0.05 * x**2
PLATINUM = "y = R*(1 + A*x + B*x^2)", {"R": 10, "A": 0.2, "B": -0.003}, lambda x: 10 * (1 + 0.2 * x - 0.003 * x**2)
DECAY = "y = c + a*exp(-x/t)", {"c": 1, "a": 10, "t": 4}, lambda x: 1 + 10 * np.exp(-x / 4)
SATURATION = "y = V*x/(K + x)", {"V": 10, "K": 15}, lambda x: 10 * x / (15 + x)
STEP = "y = h/(1 + exp((m - x)/w))", {"h": 10, "m": 4, "w": 0.6}, lambda x: 10 / (1 + np.exp((4 - x) / 0.6))
PHASE = "y = a + b*x", {"a": 100, "b": -80}, lambda x: 100 - 80 * x

SOUND = {
    "Line, 5 points": Case(*LINE, span(5), 0.1),
    "Parabola, 20 points": Case(*PARABOLA, span(20), 0.1),
    "Parabola, 200 points": Case(*PARABOLA, span(200), 0.1),
    "Callendar–Van Dusen, 8 points": Case(*PLATINUM, span(8), 0.01),
    "Decay, 20 points": Case(*DECAY, span(20), 0.03, start=("t",)),
    "Parabola, known u": Case(*PARABOLA, span(20), 0.1, known),
    "Parabola, full covariance": Case(*PARABOLA, span(20), 0.1, correlated),
    "Parabola, errors in both": Case(*PARABOLA, span(20), 0.05, in_both),
    "Line, a common gain of 5 %": Case(*LINE, span(20), 0.1, common_gain),
    "Line, 50 counts from 30 to 210": Case(LINE[0], {"a": 10, "b": 20}, lambda x: 10 + 20 * x, span(50), 8.4, counted),
    "Phase over two turns": Case(*PHASE, span(20), 5, wrapped),
    "Decay in much noise": Case(*DECAY, span(10), 0.3, start=("t",)),
    "Step in much noise": Case(*STEP, span(15), 0.6, start=("m", "w")),
    "Saturation far from its plateau": Case(*SATURATION, span(8), 0.1, start=("K",)),
}
FAULTY = {
    "A bend of 3 s at the ends": lambda x: noise(1, x) + 4.5 * ((x - 5.5) / 4.5) ** 2,
    "A ripple of 2 s": lambda x: noise(1, x) + 2 * np.sin(3 * x),
    "One point off by 6 s": lambda x: noise(1, x) + 6 * (np.arange(len(x)) == 7),
    "Scatter that grows tenfold": lambda x: noise(1, x) * x,
}


def covers(result, truth):
    error = result.value - truth
    if result.period:
        error = (error + result.period / 2) % result.period - result.period / 2
    return abs(error) <= special.stdtrit(result.dof, 0.975) * result.u


def warns(result):
    return any(not notice.remark for notice in result.notices)


def trial(case):
    """For the parameters, a prediction and an inversion: whether each is covered, and whether it has a notice."""
    start = {name: case.truth[name] for name in case.start}
    found = gs.fit(case.equation, start=start, **case.draw(case.x, case.curve(case.x), case.sd))
    reading = case.curve(3.0) + RNG.normal(0, case.sd)
    inverse = found.invert(reading if found.chi_squared is None else gs.normal(reading, case.sd), near=3)
    pairs = [(found.parameters[name], value) for name, value in case.truth.items()]
    pairs += [(found.predict(3), case.curve(3.0)), (inverse, 3)]
    return [(covers(result, truth), warns(result)) for result, truth in pairs], warns(found)


def row(name, case, trials):
    outcomes, notices = [], []
    for _ in range(trials):
        try:
            outcome, notice = trial(case)
        except gs.GumsymError:
            notices.append(True)
        else:
            outcomes.append(outcome)
            notices.append(notice)
    covered, warned = np.array(outcomes).transpose(2, 1, 0)
    rates = covered.mean(axis=1)
    figures = [
        rates[:-2].min(),
        *rates[-2:],
        (~covered & ~warned).mean(axis=1).max(),
        np.mean(notices),
        warned[-2].mean(),
    ]
    return f"| {name} | {' | '.join(f'{100 * figure:.1f}' for figure in figures)} |"


def main(trials):
    print("| Case | Worst parameter | Prediction | Inversion | Silent misses | Noticed fits | Noticed predictions |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    for name, case in SOUND.items():
        print(row(name, case, trials), flush=True)
    print("\n| Fault in a line | Noticed with 15 points | With 50 |\n|---|--:|--:|")
    for name, errors in FAULTY.items():
        rates = [
            np.mean([warns(gs.fit("y = a + b*x", {"x": x, "y": x + errors(x)})) for _ in range(trials)])
            for x in (span(15), span(50))
        ]
        print(f"| {name} | {100 * rates[0]:.0f} | {100 * rates[1]:.0f} |")


if __name__ == "__main__":
    warnings.simplefilter("ignore", gs.GumsymWarning)
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 1000)
