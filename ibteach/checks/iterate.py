"""One iterate as the verifiers see it: recomputed from w, r and z, in logarithms.

The solvers work with probabilities and the verifiers with their logarithms, so a slip in the
one is not repeated by the other. Callers silence NumPy, since log 0 = −∞ is ordinary here.
"""

from functools import cached_property

import numpy as np

from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import distortion

NEGLIGIBLE_MASS = 1e-25
"""Mass below this adds nothing to a sum, even beside a logarithm that has underflowed to −∞.
It is well above 1e-38, where single precision starts to underflow."""


def total(mass: Matrix, values: Matrix) -> float:
    """Return Σ mass·values, with 0·∞ = 0."""
    return float(np.sum(mass * values, where=~(abs(mass) <= NEGLIGIBLE_MASS)))


class Iterate:
    """A step with its logarithms, its distortion and its joint distributions."""

    def __init__(self, problem: Problem, step: Step) -> None:
        self.problem, self.multiplier = problem, step.multiplier
        self.w, self.r, self.z = step.w, step.r, step.z
        self.log_w, self.log_r, self.log_z = np.log(step.w), np.log(step.r), np.log(step.z)
        self.joint_xt = problem.p[:, None] * step.w
        self.joint_ty = step.w.T @ problem.joint
        self.d = distortion(problem, step.z)
        self.rate = self.rate_against(self)
        self.cross_entropy = self.cross_entropy_against(self)
        self.relevance = problem.entropy_y - self.cross_entropy

    def rate_against(self, other: "Iterate") -> float:
        """Return Σ p KL(w ‖ r) for this w and the other's r."""
        return total(self.joint_xt, self.log_w - other.log_r)

    def cross_entropy_against(self, other: "Iterate") -> float:
        """Return Σ p w d for this w and the other's z."""
        return -total(self.joint_ty, other.log_z)

    def log_update(self, multiplier: float) -> Matrix:
        """Return log w(λ), where w(λ) ∝ r exp(−λ d) for this step's r and z."""
        logits = self.log_r - np.where(self.d == np.inf, np.inf, multiplier * self.d)
        logits -= logits.max(axis=1, keepdims=True)
        return logits - np.log(np.exp(logits).sum(axis=1, keepdims=True))

    def distance_to_update(self, w: Matrix, multiplier: float) -> float:
        """Return Σ_i p_i ‖w_i − w(λ)_i‖₁; at λ = ∞, what w pays above the least distortion."""
        if not multiplier >= 0:
            return np.nan
        if multiplier == np.inf:
            nearest = np.where(self.r > 0, self.d, np.inf).min(axis=1, keepdims=True)
            return total(self.problem.p[:, None] * w, abs(self.d - nearest))
        return total(self.problem.p, row_distances(w, np.exp(self.log_update(multiplier))))

    @cached_property
    def normalisation_error(self) -> float:
        """How far w, r or z is from being made of distributions."""
        live = ~(self.r <= NEGLIGIBLE_MASS)
        z = self.z[live | np.isnan(self.z).any(axis=1)]
        return float(np.max([distribution_error(a) for a in (self.w, self.r, z)]))

    @cached_property
    def marginal_error(self) -> float:
        """‖r − pᵀw‖₁."""
        return float(abs(self.r - self.joint_xt.sum(axis=0)).sum())

    @cached_property
    def decoder_error(self) -> float:
        """Σ_j P(t_j) ‖z_j − P(y given t_j)‖₁, so that a dead cluster may predict anything."""
        mass = self.joint_ty.sum(axis=1, keepdims=True)
        return float(abs(mass * self.z - self.joint_ty).sum())


def distribution_error(a: Matrix) -> float:
    """Return how far the rows of `a` are from summing to 1, or its entries from being ≥ 0."""
    return float(np.max([abs(a.sum(axis=-1) - 1).max(initial=0), -a.min(initial=0)]))


def row_distances(a: Matrix, b: Matrix) -> Vector:
    """Return ‖a_i − b_i‖₁ for each row."""
    return abs(a - b).sum(axis=-1)
