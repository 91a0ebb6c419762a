"""What a certificate says below its table: of coverage (ILAC-P14 5.2), and of the decision rule (17025 7.8.6.2)."""

import math
from collections.abc import Hashable, Iterable, Mapping

from gumsym.decisions.conformance import Conformity, rule_of
from gumsym.decisions.verdicts import VERDICTS, worst
from gumsym.phrases import Phrase, joined, listing, phrase, term
from gumsym.propagation.budget_result import Budget
from gumsym.propagation.monte_carlo.simulation import Simulation

_LEAST_OUTSIDE = 1e-4  # percent; nothing is known of tails beyond that


def coverage_sentence(results: Mapping[Hashable, Budget | Simulation]) -> Phrase:
    budgets = [result for result in results.values() if isinstance(result, Budget)]
    sampled = {label: result for label, result in results.items() if isinstance(result, Simulation)}
    sentences = [_of_budgets(budgets[0])] if budgets else []
    if sampled:
        sentences.append(
            phrase(
                "At {labels}, U is half the width of the {percent:.8g} % interval from the Monte Carlo method "
                "(JCGM 101).",
                labels=listing(sampled),
                percent=100 * next(iter(sampled.values())).p,
            )
        )
    return joined(sentences)


def _of_budgets(first: Budget) -> Phrase:
    """The first budget speaks for all, since every point has the same options."""
    if first.p is None:
        return phrase(
            "The expanded uncertainty U is the standard uncertainty multiplied by the coverage factor k = {k:g}, "
            "which for a normal distribution corresponds to a coverage probability of about {percent:g} %.",
            k=first.k,
            percent=_normal_coverage(first.k),
        )
    if first.coverage == "convolution":
        return phrase(
            "The expanded uncertainty U is the standard uncertainty multiplied by the coverage factor k, which for "
            "the distribution of the result corresponds to a coverage probability of {percent:.8g} %.",
            percent=100 * first.p,
        )
    return phrase(
        "The expanded uncertainty U is the standard uncertainty multiplied by the coverage factor k, which for a "
        "t-distribution with the effective degrees of freedom corresponds to a coverage probability of "
        "{percent:.8g} %.",
        percent=100 * first.p,
    )


def _normal_coverage(k: float) -> float:
    """In percent, to the first digit of what is left out: 95 for k = 2, and 99.7 for k = 3."""
    outside = max(100 * math.erfc(k / math.sqrt(2)), _LEAST_OUTSIDE)
    exponent = int(f"{outside:.0e}".partition("e")[2])  # of its one digit, after rounding
    return round(100 - outside, max(0, -exponent))


def rule_sentences(verdicts: Iterable[Conformity]) -> list[Phrase]:
    """Each rule that was applied, and what it means."""
    different = {(judged.rule, judged.guard, judged.risk): judged for judged in verdicts}
    return [
        joined([phrase("Decision rule (ILAC-G8): {rule}.", rule=rule_of(judged)), _meaning(judged.rule)])
        for judged in different.values()
    ]


def _meaning(rule: str) -> Phrase:
    if rule == "simple":
        return phrase("A result within the tolerance passes, whatever its uncertainty.")
    if rule == "guarded-acceptance":
        return phrase("A result passes if it is within the tolerance by at least the guard band.")
    if rule == "guarded-rejection":
        return phrase("A result fails if it is outside the tolerance by more than the guard band.")
    return phrase(
        "A result within the guard band of a limit is a conditional pass inside the tolerance, and a conditional "
        "fail outside it."
    )


def verdict_sentence(counts: Mapping[str, int], total: int) -> str:
    """The verdict of the whole, from the numbers of points with each."""
    overall = worst(counts)
    if overall is None:
        return ""
    tally = [joined([term(verdict), str(counts[verdict])]) for verdict in VERDICTS if verdict in counts]
    unjudged = total - sum(counts.values())
    if unjudged:
        tally.append(phrase("no tolerance {count}", count=unjudged))
    return phrase("Verdict: {verdict}. Points: {tally}.", verdict=term(overall), tally=joined(tally, ", "))
