"""The real error rates of `detection_limits` on Poisson counts, where both are meant to be 5 %.

Nothing is drawn: the rates are sums over the Poisson laws of the two counts. The true value for the misses and the
coverage is the detection limit at the expected background.

Usage: python benchmarks/detection_rates.py
"""

import warnings
from functools import cache

import numpy as np
from scipy import stats

import gumsym as gs

BACKGROUNDS = (1, 3, 10, 30, 100, 1000)  # expected within the time of the gross count
LONGER = (1, 10)  # the time of the background count, in units of that of the gross count
TAIL = 1e-4  # of a Poisson law, left out at each end
MOST_TERMS = 40  # of the sum for the coverage, over each count


@cache
def limits(gross, background, longer):
    inputs = {"ng": gs.counts(gross), "n0": gs.counts(background), "longer": longer}
    return gs.detection_limits("y = ng - n0/longer", inputs, "ng")


def likely(mean, most=None):
    """The likely counts with their probabilities; with `most`, so many evenly spaced ones."""
    low, high = map(int, stats.poisson.ppf([TAIL, 1 - TAIL], mean))
    counts = np.arange(low, high + 1, 1 + (high - low) // most if most else 1)
    chances = stats.poisson.pmf(counts, mean)
    return zip(counts.tolist(), chances / chances.sum())


def detected(true, background, longer):
    """The threshold does not depend on the gross count, so one evaluation serves for all of them."""
    total = 0.0
    for n0, chance in likely(background * longer):
        needed = (n0 or 1) / longer + limits(1, n0, longer).threshold
        total += chance * stats.poisson.sf(np.floor(needed), true + background)
    return total


def covered(true, background, longer):
    total = 0.0
    for n0, chance_of_n0 in likely(background * longer, MOST_TERMS):
        for ng, chance in likely(true + background, MOST_TERMS):
            low, high = limits(ng, n0, longer).interval
            total += chance_of_n0 * chance * (low < true < high)
    return total


def main():
    warnings.simplefilter("ignore", gs.GumsymWarning)
    print("time  background  false detections  misses  coverage  notice")
    for longer in LONGER:
        for background in BACKGROUNDS:
            usual = limits(background, background * longer, longer)
            false = detected(0, background, longer)
            missed = 1 - detected(usual.limit, background, longer)
            coverage = covered(usual.limit, background, longer)
            notice = any(notice.code == "few-counts" for notice in usual.notices)
            print(f"{longer:4} {background:11} {false:17.1%} {missed:7.1%} {coverage:9.1%}  {notice}")


if __name__ == "__main__":
    main()
