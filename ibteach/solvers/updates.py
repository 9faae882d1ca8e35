"""The updates of w, r, z and d, which ABP and Blahut–Arimoto share (lessons 2 and 3)."""

import math

import numpy as np

from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.steps import Step

NEGLIGIBLE = 1e-100
"""A probability this small may meet a zero that is only underflow, so it makes no infinity."""

DEAD = 1e-290
"""A cluster with less mass than this has underflowed, and gets no more."""


def update_marginal(problem: Problem, w: Matrix) -> Vector:
    """Return r[j] = P(t_j)."""
    return problem.p @ w


def update_decoder(problem: Problem, w: Matrix) -> Matrix:
    """Return z[j, k] = P(y_k given t_j). A cluster with no mass predicts q."""
    z = w.T @ problem.joint
    mass = z.sum(axis=1, keepdims=True)
    if not mass.all():
        empty = mass[:, 0] == 0
        z[empty], mass[empty] = problem.q, 1.0
    z /= mass
    return z


def distortion(problem: Problem, z: Matrix) -> Matrix:
    """Return d[i, j] = −Σ_k s_ik log z_jk: ∞ where cluster j rules out a y that x_i can give."""
    d = problem.s @ -np.log(np.maximum(z, math.ulp(0))).T  # raises exact zeros only
    if z.min() == 0:
        ruled_out = problem.s @ (z == 0).T > NEGLIGIBLE
        d[ruled_out & (problem.p > NEGLIGIBLE)[:, None]] = np.inf
    return d


def update_encoder(r: Vector, d: Matrix, multiplier: float) -> Matrix:
    """Return w[i, j] ∝ r_j exp(−λ d_ij)."""
    return Encoders(r, d).at(multiplier)


def step_from(problem: Problem, w: Matrix, multiplier: float, phase: str) -> Step:
    """Return the step with encoder w, and the r and z that it implies. It takes w for its own."""
    r, z = update_marginal(problem, w), update_decoder(problem, w)
    for array in (w, r, z):
        array.flags.writeable = False
    return Step(w, r, z, multiplier, phase)


class Encoders:
    """The family w(λ)[i, j] ∝ r_j exp(−λ d_ij), for 0 ≤ λ ≤ ∞.

    Each row of d is measured from its smallest entry, `nearest`. That leaves w as it is, and
    keeps one exponential in the row at 1 however large λ grows.
    """

    def __init__(self, r: Vector, d: Matrix) -> None:
        self.r = r
        self.allowed: Matrix | None = None  # 0 where a cluster is dead or infinitely far
        if r.min() < DEAD:
            d = np.where(r < DEAD, np.inf, d)
        self.nearest = d.min(axis=1)
        self.excess = d - self.nearest[:, None]
        if self.excess.max() == np.inf:
            self.allowed = np.isfinite(d).astype(float)
            self.excess[self.allowed == 0] = 0.0
        self._latest = (math.nan, self.excess)

    def kernel(self, multiplier: float) -> Matrix:
        """Return exp(−λ·excess). The latest is kept: a root search ends by asking for it again."""
        if multiplier != self._latest[0]:
            if multiplier == math.inf:
                kernel = (self.excess == 0).astype(float)
            else:
                kernel = self.excess * -multiplier
                np.exp(kernel, out=kernel)
            if self.allowed is not None:
                kernel *= self.allowed
            self._latest = (multiplier, kernel)
        return self._latest[1]

    def at(self, multiplier: float) -> Matrix:
        """Return w(λ)."""
        kernel = self.kernel(multiplier)
        w = kernel * self.r
        w /= (kernel @ self.r)[:, None]
        return w
