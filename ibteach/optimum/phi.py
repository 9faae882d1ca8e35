"""Φ, which says how much a new cluster with decoder ζ would help (lesson 9).

For any λ ≥ 0 and any numbers v_i, with Φ(ζ) = Σ_i p_i exp(v_i − λ KL(s_i ‖ ζ)),

    R(I) ≥ Σ_i p_i v_i − log max Φ − λ (I(X;Y) − I).

The choice v_i = −log Σ_j r_j exp(−λ KL(s_i ‖ z_j)) makes Φ = 1 at each z_j of a KKT point. If Φ
is nowhere larger, the bound meets the rate. Where it is larger, a cluster is missing.
"""

from typing import NamedTuple

import numpy as np

from ibteach.optimum import rounding
from ibteach.problems.measures import Matrix, Vector, finite_log, row_entropies
from ibteach.problems.problem import Problem
from ibteach.solvers.blocks import blocks

DISCOUNT = 1e-8
"""The most that the bound gives up in order to disregard what rare symbols have yet to settle."""


class Line(NamedTuple):
    """A line that is proved to lie under the whole curve, and is at `height` at relevance `top`."""

    top: float
    height: float
    slope: float

    def at(self, relevance: float) -> float:
        return self.height - self.slope * (self.top - relevance)


class Phi:
    """Φ for the clusters r, z at a multiplier λ. Symbols that never occur are left out."""

    def __init__(self, problem: Problem, r: Vector, z: Matrix, multiplier: float) -> None:
        used = problem.p > 0
        self.problem, self.multiplier, self.z = problem, multiplier, z
        self.p, self.s = problem.p[used], problem.s[used]
        self.entropies = row_entropies(self.s)
        fit, log_r, log_z = np.empty(len(self.p)), finite_log(r), finite_log(z)
        for rows in blocks(len(fit), len(r)):
            divergences = -(self.s[rows] @ log_z.T) - self.entropies[rows, None]
            fit[rows] = log_sum_exp(log_r - multiplier * divergences)
        self.v = -fit - DISCOUNT / np.maximum(len(self.p) * self.p, DISCOUNT / 50)
        self.log_weights = np.log(self.p) + self.v

    @property
    def roof(self) -> float:
        """A ceiling on log Φ that needs no search, since KL ≥ 0."""
        top = float(log_sum_exp(self.log_weights))
        return top + rounding.of_sum(len(self.p)) * (1 + abs(top))

    def divergences(self, decoders: Matrix) -> Matrix:
        """Return KL(s_i ‖ ζ), with a row for each decoder ζ."""
        return -(self.s @ finite_log(decoders).T).T - self.entropies

    def log_terms(self, decoders: Matrix) -> Matrix:
        """Return the logarithm of each term of Φ, with a row for each decoder."""
        return self.log_weights - self.multiplier * self.divergences(decoders)

    def log(self, decoders: Matrix) -> Vector:
        """Return log Φ at each row of `decoders`."""
        return log_sum_exp(self.log_terms(decoders))

    def climb(self, decoders: Matrix) -> tuple[Vector, Matrix]:
        """Return log Φ at each decoder, and a decoder for each where Φ is at least as large."""
        return self.weigh(self.log_terms(decoders))

    def weigh(self, log_terms: Matrix) -> tuple[Vector, Matrix]:
        """Return log Φ, and the mean of the rows of s weighted by the terms of Φ."""
        top = log_terms.max(axis=1, keepdims=True)
        terms = np.exp(log_terms - top)
        total = terms.sum(axis=1, keepdims=True)
        return (top + np.log(total))[:, 0], terms @ self.s / total

    def line(self, log_ceiling: float) -> Line:
        """Return the bound on R(I), given that log Φ ≤ `log_ceiling` everywhere.

        It is lowered for its own rounding and that of I(X;Y), and again for that of an encoder's
        rate and relevance. So it lies under every encoder as computed, as well as in truth.
        """
        problem, lam = self.problem, self.multiplier
        sizes = float(self.p @ (abs(self.v) + abs(self.log_weights))) + abs(log_ceiling) + 1
        error = rounding.of_sum(sum(problem.shape)) * sizes + rounding.of_rate(problem)
        error += 2 * lam * rounding.of_relevance(problem)
        return Line(problem.mutual_information, float(self.p @ self.v) - log_ceiling - error, lam)

    def bound(self, relevance: float, log_ceiling: float) -> float:
        """Return the lower bound on R(relevance), given that log Φ ≤ `log_ceiling` everywhere."""
        return self.line(log_ceiling).at(relevance)


def log_sum_exp(a: Matrix) -> Vector:
    """Return log Σ exp along the last axis. SciPy's spends most of its time on generality."""
    top = a.max(axis=-1)
    return top + np.log(np.exp(a - top[..., None]).sum(axis=-1))
