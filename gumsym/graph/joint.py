"""Steps with several results, such as the roots of a system or the entries of an inverse."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from gumsym.graph.operations import Bundle, Numeric, Operand, Operation, Singularity


class Joint(Operation):
    """An operation whose value is a `Bundle`. Only its parts have slopes."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Part(Operation):
    """One result of the `Joint` that is its first operand. The other operands repeat the joint's."""

    index: int


def part(
    name: str,
    index: int,
    slopes: Sequence[Callable[..., Operand]],
    *,
    in_sympy: Callable[..., Any],
    singularities: Callable[..., Sequence[Singularity]] | None = None,
    recipe: tuple[Callable[..., Operation], tuple[object, ...]] | None = None,
) -> Part:
    """`slopes` are with respect to the joint's operands."""

    def pick(whole: Bundle, *_: Numeric) -> Numeric:
        return whole.parts[index]

    return Part(
        name=name,
        arity=1 + len(slopes),
        on_floats=pick,
        on_arrays=pick,
        in_mpmath=pick,
        slopes=(0, *slopes),
        singularities=singularities,
        in_sympy=in_sympy,
        recipe=recipe,
        index=index,
    )
