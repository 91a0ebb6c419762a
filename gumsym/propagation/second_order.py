"""The next terms of the Taylor series (note to GUM 5.1.2), for normal inputs, correlated or not.

With g, H and T the first, second and third derivatives and V the covariance of the inputs, the variance
gains ½·tr(HVHV) + gᵀV·∇tr(HV), and the mean moves by ½·tr(HV).
"""

import hashlib
import math
from collections.abc import Sequence
from functools import cached_property
from operator import mul
from typing import NamedTuple

import numpy as np

from gumsym.errors import EvaluationError, InputError
from gumsym.numerics import Array
from gumsym.phrases import listing, phrase
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.combination import Loadings, coordinates, correlation_matrix
from gumsym.quantities.sources import IDENTITY_BYTES, Source, new_identity

MOST_INPUTS = 300  # whose 45,000 second derivatives take some seconds to derive

# Sources whose products, 1,830 of them, are each passed on to the next model. More are passed on as one source.
_MOST_MULTIPLIED = 60
_ROUNDED_ZERO = -1e-12  # a variance of 0 may come out this far below it


class SecondOrderTerm(NamedTuple):
    """A second-order row of a budget. A negative contribution stands for a negative variance."""

    name: str
    contribution: float


class SecondOrder:
    """The terms at one set of estimates. All are in units of `scale` or its square, so that none overflows.

    `base` is the first-order variance. `squares` are the parts of ½·tr(HVHV), one for each pair of inputs that the
    model couples, and `crossed` those of gᵀV·∇tr(HV), one for each input with a third derivative. `variance` is the
    sum of the three. `beyond` is the least that the square of the cubic part adds, which the GUM leaves out.
    """

    cubics: Sequence[float] = ()
    crossed: Sequence[float] = ()
    beyond = 0.0

    def __init__(self, first: FirstOrder) -> None:
        self.first = first
        if first.independent:
            self.r = None
            self.expansion = first.linear.independent_expansion
        else:
            self.r = correlation_matrix(first.parts)
            self.expansion = first.linear.correlated_expansion
        curvatures, cubics = self.expansion.at(first.x, first.spreads, self.r, first.point.extent)
        self.scale = scale = math.hypot(first.u, *curvatures) or 1.0
        self.base = (first.u / scale) ** 2
        self._curvatures = curvatures
        # ½·Σ h_ij·(R H R)_ij, where a pair of two inputs stands for both its places in the matrix.
        projected = curvatures if self.r is None else self._projected(self.r)
        squares: list[float] = []
        variance = self.base
        for h, across, half in zip(curvatures, projected, self.expansion.halves):
            square = (h / scale) * (across / scale) * half
            squares.append(square)
            variance += square
        self.squares, self.variance = squares, variance
        if cubics:
            self._add_cubics([cubic / scale for cubic in cubics])

    def _projected(self, r: Array) -> list[float]:
        matrix = r @ self.hessian() @ r
        return [float(matrix[pair]) * self.scale for pair in self.expansion.pairs]

    def _add_cubics(self, cubics: list[float]) -> None:
        slopes = self.first.contributions
        if self.r is not None:
            slopes = (self.r @ slopes).tolist()
        self.cubics = cubics
        self.crossed = [slopes[i] / self.scale * cubic for i, cubic in zip(self.expansion.bent, cubics)]
        self.variance += sum(self.crossed)
        self.beyond = sum(map(mul, cubics, cubics)) / 4

    def hessian(self) -> Array:
        size = len(self.first.parts)
        matrix = np.zeros((size, size))
        for (i, j), curvature in zip(self.expansion.pairs, self._curvatures):
            matrix[i, j] = matrix[j, i] = curvature / self.scale
        return matrix

    def quadratic_term(self, scores: Sequence[float]) -> float:
        """What the second derivatives add to the value, at these offsets in units of u."""
        terms = zip(self._curvatures, self.expansion.halves, self.expansion.pairs)
        return sum(curvature * half * scores[i] * scores[j] for curvature, half, (i, j) in terms)

    def weights(self) -> list[float]:
        """How much each input has to do with these terms."""
        weights = [0.0] * len(self.first.parts)
        for (i, j), square in zip(self.expansion.pairs, self.squares):
            size = square if square > 0.0 else -square
            weights[i] += size
            weights[j] += size
        if self.cubics:
            for i, crossed, cubic in zip(self.expansion.bent, self.crossed, self.cubics):
                weights[i] += abs(crossed) + cubic * cubic / 4
        return weights

    def u(self) -> float:
        variance = self.variance
        if math.isfinite(variance):
            variance += self._shared
        if not _ROUNDED_ZERO < variance < math.inf:
            problem = "negative" if variance < 0 else "undefined"
            raise EvaluationError(
                f"the second-order variance of '{self.first.plan.stage.output}' is {problem}: the Taylor series does "
                f"not hold over the uncertainty of {listing(self.first.leading(self.weights()))}; use monte_carlo"
            )
        return self.scale * math.sqrt(max(variance, 0))

    def bias(self) -> float:
        """The shift of the mean, with that of any input that is a second-order result."""
        first, hessian = self.first, self.hessian()
        trace = np.trace(hessian) if self.r is None else np.sum(hessian * self.r)
        earlier = [getattr(first.quantities[position], "bias", None) or 0.0 for position in first.plan.uncertain]
        return self.scale * float(trace) / 2 + float(sum(map(mul, first.slopes, earlier)))

    def terms(self) -> tuple[SecondOrderTerm, ...]:
        names = self.first.linear.names
        titles = [f"{names[i]}×{names[j]}" for i, j in self.expansion.pairs]
        titles += [phrase("{name} (third derivatives)", name=names[i]) for i in self.expansion.bent]
        titles.append(phrase("with earlier second-order terms"))
        variances = [*self.squares, *self.crossed, self._shared]
        return tuple(
            SecondOrderTerm(title, math.copysign(self.scale * math.sqrt(abs(variance)), variance))
            for title, variance in zip(titles, variances)
            if variance
        )

    def loadings(self) -> Loadings:
        """On the sources and on their products, so that the next model knows what two such results share."""
        terms = {source: loading * math.sqrt(self.base) for source, loading in self.first.total.loadings.items()}
        for source, term in self._products.items():
            terms[source] = terms.get(source, 0.0) + term
        variance = self.base + self._shared + math.fsum(term * term for term in self._products.values())
        if not variance > 0:
            return {}
        return {source: term / math.sqrt(variance) for source, term in terms.items()}

    @cached_property
    def _products(self) -> dict[Source, float]:
        """The contribution of each product of two sources. A square z² has the variance 2, and enters as h·z²/2."""
        keys, rows = coordinates(self.first.parts)
        if len(keys) > _MOST_MULTIPLIED:
            return {Source(new_identity(), type="", second_order=True): math.sqrt(abs(sum(self.squares)))}
        hessian = rows.T @ self.hessian() @ rows
        return {
            _product_of(keys[i], keys[j]): float(hessian[i, j] / math.sqrt(2) if i == j else hessian[i, j])
            for i, j in np.argwhere(np.triu(hessian))
        }

    @cached_property
    def _shared(self) -> float:
        """Twice the covariance with the same products in an input that is a second-order result."""
        earlier = self.first.total.loadings
        overlap = sum(earlier.get(source, 0.0) * term for source, term in self._products.items())
        return 2 * math.sqrt(self.base) * overlap


def _product_of(first: bytes, second: bytes) -> Source:
    """The product of two sources is a source, with the same identity in every result that has it."""
    identity = hashlib.blake2b(b"".join(sorted((first, second))), digest_size=IDENTITY_BYTES).digest()
    return Source(identity, type="", second_order=True)


def expand(first: FirstOrder) -> SecondOrder:
    if len(first.parts) > MOST_INPUTS:
        raise InputError(f"order=2 takes up to {MOST_INPUTS} uncertain inputs, got {len(first.parts)}; use monte_carlo")
    return SecondOrder(first)
