"""A notice that depends on the estimates, which the unit check does not know."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from gumsym.notices import Notice, Template


@dataclass(frozen=True)
class Conditional:
    """`nodes` are the condition, and then the numbers that fill the template's fields `numbered`."""

    template: Template
    inputs: tuple[str, ...]
    nodes: tuple[int, ...]
    words: Mapping[str, object] = field(default_factory=dict)
    numbered: tuple[str, ...] = ()
    shorter: Template | None = None  # for where one of the numbers has no value

    def notice_at(self, values: Sequence[float]) -> Notice | None:
        """The notice, if it holds where the nodes have these values."""
        holds, *numbers = values
        if holds != 1:
            return None
        template = self.template if all(map(math.isfinite, numbers)) else self.shorter or self.template
        return template.notice(self.inputs, **self.words, **dict(zip(self.numbered, map(float, numbers))))
