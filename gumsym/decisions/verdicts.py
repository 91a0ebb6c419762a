"""The verdicts and the decision rules that give them (ILAC-G8:09/2019 4.2)."""

from collections.abc import Iterable

RULES = ("simple", "guarded-acceptance", "guarded-rejection", "four-way")
VERDICTS = ("pass", "conditional pass", "conditional fail", "fail")  # from the best to the worst


def worst(verdicts: Iterable[str]) -> str | None:
    return max(verdicts, key=VERDICTS.index, default=None)
