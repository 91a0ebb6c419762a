"""The next terms of the Taylor series (note to GUM 5.1.2), for normal inputs, correlated or not.

With g, H and T the first, second and third derivatives and V the covariance of the inputs, the variance
gains ½·tr(HVHV) + gᵀV·∇tr(HV), and the mean moves by ½·tr(HV).
"""

import hashlib
import math
from functools import cached_property
from operator import mul
from typing import NamedTuple

import numpy as np

from gumsym.errors import EvaluationError, InputError
from gumsym.notices import Notice
from gumsym.numerics import Array
from gumsym.phrases import listing
from gumsym.propagation.first_order import FirstOrder
from gumsym.quantities.combination import Loadings, coordinates, correlation_matrix
from gumsym.quantities.sources import Source, new_identity

MOST_INPUTS = 300
_MOST_PRODUCTS = 60  # of sources; past that the terms pass to the next model as one source


class SecondOrderTerm(NamedTuple):
    """A second-order row of a budget. A negative contribution stands for a negative variance."""

    name: str
    contribution: float


class SecondOrder:
    """Variances are in units of `scale` squared, so that none overflows."""

    def __init__(self, first: FirstOrder) -> None:
        self.first = first
        self.r = None if first.independent else correlation_matrix(first.parts)
        linear = first.linear
        self.expansion = linear.independent_expansion if self.r is None else linear.correlated_expansion
        curvatures, cubics = self.expansion.at(first.x, first.spreads, self.r)
        self.scale = scale = math.hypot(first.u, *curvatures) or 1.0
        self.curvatures = curvatures = [h / scale for h in curvatures]
        if self.r is None:
            self.squares = [*map(mul, map(mul, curvatures, curvatures), self.expansion.halves)]
        else:  # each coupled pair takes its own part of ½·Σ h_ij·(R H R)_ij
            weights = self.r @ self.hessian() @ self.r
            self.squares = [h * weights[i, j] / (1 + (i == j)) for (i, j), h in zip(self.expansion.pairs, curvatures)]
        self.cubics: list[float] = []
        self.crossed: list[float] = []
        self.base, self.beyond = (first.u / scale) ** 2, 0.0
        self.variance = self.base + sum(self.squares)
        if cubics:
            slopes = first.contributions if self.r is None else (self.r @ first.contributions).tolist()
            self.cubics = [t / scale for t in cubics]
            self.crossed = [slopes[i] / scale * t for i, t in zip(self.expansion.bent, self.cubics)]
            self.variance += sum(self.crossed)
            # The least that the square of the cubic part adds, which the GUM's terms leave out.
            self.beyond = sum(map(mul, self.cubics, self.cubics)) / 4

    def hessian(self) -> Array:
        matrix = np.zeros((len(self.first.parts),) * 2)
        for (i, j), h in zip(self.expansion.pairs, self.curvatures):
            matrix[i, j] = matrix[j, i] = h
        return matrix

    def weights(self) -> list[float]:
        """How much each input has to do with these terms."""
        weights = [0.0] * len(self.first.parts)
        for (i, j), term in zip(self.expansion.pairs, map(abs, self.squares)):
            weights[i] += term
            weights[j] += term
        for i, term, cubic in zip(self.expansion.bent, self.crossed, self.cubics) if self.cubics else ():
            weights[i] += abs(term) + cubic * cubic / 4
        return weights

    def u(self) -> float:
        output = self.first.plan.stage.output
        variance = self.variance + self._shared if math.isfinite(self.variance) else self.variance
        if not -1e-12 < variance < math.inf:
            problem = "negative" if variance < 0 else "undefined"
            raise EvaluationError(
                f"the second-order variance of '{output}' is {problem}: the Taylor series does not hold over the "
                f"uncertainty of {listing(self.first.leading(self.weights()))}; use monte_carlo"
            )
        return self.scale * math.sqrt(max(variance, 0))

    def bias(self) -> float:
        """With that of any input that is a second-order result."""
        first, hessian = self.first, self.hessian()
        earlier = (getattr(first.quantities[position], "bias", None) or 0.0 for position in first.plan.uncertain)
        own = self.scale * float(np.trace(hessian) if self.r is None else np.sum(hessian * self.r)) / 2
        return own + float(sum(map(mul, first.slopes, earlier)))

    def terms(self) -> tuple[SecondOrderTerm, ...]:
        names = self.first.linear.names
        named = [f"{names[i]}×{names[j]}" for i, j in self.expansion.pairs]
        named += [f"{names[i]} (third derivatives)" for i in self.expansion.bent]
        named.append("with earlier second-order terms")
        return tuple(
            SecondOrderTerm(name, math.copysign(self.scale * math.sqrt(abs(variance)), variance))
            for name, variance in zip(named, [*self.squares, *self.crossed, self._shared])
            if variance
        )

    @cached_property
    def _products(self) -> dict[Source, float]:
        """Each product of two sources is a source, with the same identity in every result that has it."""
        keys, rows = coordinates(self.first.parts)
        if len(keys) > _MOST_PRODUCTS:
            return {Source(new_identity(), type="", second_order=True): math.sqrt(abs(sum(self.squares)))}
        hessian, products = rows.T @ self.hessian() @ rows, {}
        for i, j in np.argwhere(np.triu(hessian)):
            identity = hashlib.blake2b(b"".join(sorted((keys[i], keys[j]))), digest_size=16).digest()
            products[Source(identity, type="", second_order=True)] = float(hessian[i, j] / math.sqrt(1 + (i == j)))
        return products

    @cached_property
    def _shared(self) -> float:
        """Twice the covariance with the same products in an input that is a second-order result."""
        earlier = self.first.total.loadings
        return (
            2 * math.sqrt(self.base) * sum(earlier.get(source, 0.0) * term for source, term in self._products.items())
        )

    def loadings(self) -> Loadings:
        terms = {source: loading * math.sqrt(self.base) for source, loading in self.first.total.loadings.items()}
        for source, term in self._products.items():
            terms[source] = terms.get(source, 0.0) + term
        variance = self.base + self._shared + math.fsum(term * term for term in self._products.values())
        return {source: term / math.sqrt(variance) for source, term in terms.items()} if variance > 0 else {}

    def notices(self) -> list[Notice]:
        first, output = self.first, self.first.plan.stage.output
        notices = []
        if self.beyond > 0.05 * self.variance:
            names = first.leading(self.weights())
            message = (
                f"Terms beyond the second order still matter in '{output}', through {listing(names)}. Use monte_carlo."
            )
            notices.append(Notice("nonlinear", message, names))
        errors = self._shape_errors()
        if abs(sum(errors)) > 0.04 * self.variance:
            names = first.leading(errors)
            message = (
                f"The second-order formula assumes normal inputs, and the distribution of {listing(names)} differs "
                f"enough to change u of '{output}'. Use monte_carlo."
            )
            notices.append(Notice("non-normal-second-order", message, names))
        return notices

    def _shape_errors(self) -> list[float]:
        """What each input's own skewness and kurtosis would add to the variance."""
        first, curvature = self.first, np.diag(self.hessian())
        crossed = dict(zip(self.expansion.bent, self.crossed))
        errors = []
        for i, part in enumerate(first.parts):
            skewness = sum(loading**3 * source.distribution.shape[0] for source, loading in part.items())
            excess = sum(loading**4 * source.distribution.shape[1] for source, loading in part.items())
            h, g = float(curvature[i]), first.contributions[i] / self.scale
            errors.append(g * h * skewness + excess * (h * h / 4 + crossed.get(i, 0.0) / 3))
        return errors


def expand(first: FirstOrder) -> SecondOrder:
    if len(first.parts) > MOST_INPUTS:
        raise InputError(f"order=2 takes up to {MOST_INPUTS} uncertain inputs, got {len(first.parts)}; use monte_carlo")
    return SecondOrder(first)
