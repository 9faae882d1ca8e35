"""What the updates do with zeros and infinities. A floor under them would break Lemma 1."""

import math

import numpy as np

from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem

NEGLIGIBLE = 1e-100
"""A probability this small may meet a zero that is only underflow, so it makes no infinity."""

DEAD = 1e-290
"""A cluster with less mass than this has underflowed, and gets no more."""


def conditional(joint: Matrix, otherwise: Vector) -> Matrix:
    """Divide each row by its sum, in place. A row of zeros becomes `otherwise`."""
    mass = joint.sum(axis=1, keepdims=True)
    if not mass.all():
        empty = mass[:, 0] == 0
        joint[empty], mass[empty] = otherwise, 1.0
    joint /= mass
    return joint


def cross_entropies(problem: Problem, z: Matrix) -> Matrix:
    """Return −s log zᵀ, with 0·log 0 = 0, and ∞ where z_j rules out a y that x_i can give."""
    has_zeros = z.min() == 0
    d = problem.s @ np.log(np.maximum(z, math.ulp(0)) if has_zeros else z).T
    d *= -1
    if has_zeros:
        ruled_out = problem.s @ (z == 0).T > NEGLIGIBLE
        d[ruled_out & (problem.p > NEGLIGIBLE)[:, None]] = np.inf
    return d


def from_nearest(r: Vector, d: Matrix) -> tuple[Vector, Matrix]:
    """Return each row's least distortion, and the excess over it. A dead cluster is at ∞.

    Using the excess for d leaves w as it is, and keeps one exponential in each row at 1 however
    large λ grows.
    """
    if r.min() < DEAD:
        d = np.where(r < DEAD, np.inf, d)
    nearest = d.min(axis=1)
    return nearest, np.subtract(d, nearest[:, None], dtype=float)


def decay(multiplier: float, excess: Matrix, out: Matrix | None = None) -> Matrix:
    """Return exp(−λ·excess), and its limits at λ = 0 and λ = ∞, where 0·∞ has no value."""
    if multiplier in (0, math.inf):
        return (excess == 0 if multiplier else excess < np.inf).astype(float)
    exponent = np.multiply(excess, -multiplier, out=out)
    return np.exp(exponent, out=exponent)
