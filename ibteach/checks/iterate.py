"""One iterate as the verifiers see it: recomputed from w, r and z, in logarithms.

The solvers work with probabilities and the verifiers with their logarithms, so a slip in the
one is not repeated by the other. Callers silence NumPy, since log 0 = −∞ is ordinary here.
"""

from functools import cached_property

import numpy as np

from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.blocks import blocks
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import distortion

NEGLIGIBLE_MASS = 1e-25
"""Mass below this adds nothing to a sum, even beside a logarithm that has underflowed to −∞.
It is well above 1e-38, where single precision starts to underflow."""

UNDERFLOW = 1e-10 * NEGLIGIBLE_MASS
"""An entry of w below this may have lost its digits. It is raised to this, so its log is finite."""


def total(mass: Matrix, values: Matrix) -> float:
    """Return Σ mass·values, with 0·∞ = 0."""
    return float(np.sum(mass * values, where=~(abs(mass) <= NEGLIGIBLE_MASS)))


class Iterate:
    """A step with its logarithms, its distortion and its joint distributions."""

    def __init__(self, problem: Problem, step: Step) -> None:
        self.problem, self.multiplier = problem, step.multiplier
        self.w, self.r, self.z = np.asarray(step.w, float), step.r, step.z
        if 0 <= self.w.min() < UNDERFLOW:
            self.w = self.w.clip(UNDERFLOW, np.inf)
        self.log_w, self.log_r, self.log_z = np.log(self.w), np.log(step.r), np.log(step.z)
        self.marginal, self.joint_ty = problem.p @ self.w, self.w.T @ problem.joint
        self.conditional_entropy = -float(problem.p @ np.vecdot(self.w, self.log_w))
        self.rate = self.rate_against(self)
        self.cross_entropy = self.cross_entropy_against(self)
        self.relevance = problem.entropy_y - self.cross_entropy

    @cached_property
    def d(self) -> Matrix:
        return distortion(self.problem, self.z)

    def rate_against(self, other: "Iterate") -> float:
        """Return Σ p KL(w ‖ r) for this w and the other's r."""
        return -total(self.marginal, other.log_r) - self.conditional_entropy

    def cross_entropy_against(self, other: "Iterate") -> float:
        """Return Σ p w d for this w and the other's z."""
        return -total(self.joint_ty, other.log_z)

    def log_update(self, multiplier: float, rows: slice) -> Matrix:
        """Return rows of log w(λ), where w(λ) ∝ r exp(−λ d) for this step's r and z."""
        logits = self._logits(multiplier, rows)
        return logits - np.log(np.exp(logits).sum(axis=1, keepdims=True))

    def _logits(self, multiplier: float, rows: slice) -> Matrix:
        """Return log r − λ d for some rows, less the largest in each."""
        if self.z.min() > 0:
            logits = self.problem.s[rows] @ np.multiply(multiplier, self.log_z, dtype=float).T
        else:
            logits = np.where(self.d[rows] == np.inf, -np.inf, -multiplier * self.d[rows])
        logits += self.log_r
        logits -= logits.max(axis=1, keepdims=True)
        return logits

    def distance_to_update(self, w: Matrix, multiplier: float) -> float:
        """Return Σ_i p_i ‖w_i − w(λ)_i‖₁; at λ = ∞, what w pays above the least distortion."""
        if not multiplier >= 0:
            return np.nan
        if multiplier == np.inf:
            nearest = np.where(self.r > 0, self.d, np.inf).min(axis=1, keepdims=True)
            return total(self.problem.p[:, None] * w, abs(self.d - nearest))
        distances, ones = np.empty(len(w)), np.ones(w.shape[1])
        for rows in blocks(*w.shape):
            update = self._logits(multiplier, rows)
            np.exp(update.clip(-200, 0, out=update), out=update)  # underflow is slow
            update *= 1 / (update @ ones)[:, None]
            update -= w[rows]
            distances[rows] = np.abs(update, out=update) @ ones
        return total(self.problem.p, distances)

    @cached_property
    def normalisation_error(self) -> float:
        """How far w, r or z is from being made of distributions."""
        live = ~(self.r <= NEGLIGIBLE_MASS)
        z = self.z[live | np.isnan(self.z).any(axis=1)]
        return float(np.max([distribution_error(a) for a in (self.w, self.r, z)]))

    @cached_property
    def marginal_error(self) -> float:
        """‖r − pᵀw‖₁."""
        return float(abs(self.r - self.marginal).sum())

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
    difference = a - b
    return np.abs(difference, out=difference).sum(axis=-1)
