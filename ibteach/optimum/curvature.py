"""How much of the convex part of F, in `boxes`, is cancelled by the concavity of the entropy.

Each η here is proved to satisfy, for every u whose y lies in the box,

    KL(u ‖ u⁰) ≥ Σ_k η_k (y_k log(y_k / y⁰_k) − y_k + y⁰_k).

The box's ceiling is too high in proportion to λ − η. Round a strict maximum η reaches λ: F is then
as good as concave there, and the box needs no more cutting. Each box is a column.
"""

import numpy as np

from ibteach.optimum import rounding
from ibteach.problems.measures import Matrix, Vector

MOST_PRODUCTS = 2_000_000
"""The local η needs M K² numbers. A larger table does without it."""


class Curvature:
    """Two choices of η that hold everywhere, and one for each box."""

    def __init__(self, s: Matrix, multiplier: float) -> None:
        self._s, self._multiplier = s, multiplier
        m, k = s.shape
        self._everywhere = [np.ones((k, 1)), _rare_columns_first(s, multiplier)[:, None]]
        self._least = s.min(axis=0)
        self._above = s - self._least  # moments about the least entry lose less to cancellation
        self._products = None
        if m * k * k <= MOST_PRODUCTS:
            self._products = (self._above[:, :, None] * self._above[:, None]).reshape(m, -1).T
        self.numbers = k if self._products is None else k * k
        """The size of the largest array for one box."""

    def choices(self, ends: Matrix, u: Matrix, y: Matrix, parents: Matrix) -> Matrix:
        """Return a stack of choices, given the boxes' corners, u⁰, y⁰ and their parents' η."""
        found = [np.broadcast_to(eta, y.shape) for eta in self._everywhere]
        if self._products is not None:
            hope = np.clip(1.25 * parents.max(axis=0), 0.7 * self._multiplier, self._multiplier)
            found.append(self._local(ends, u, y, hope))
        return np.array(found)

    def _local(self, ends: Matrix, u: Matrix, y: Matrix, g: Vector) -> Matrix:
        """Return an η for each box, hoping for g.

        For any x, KL(u ‖ u⁰) ≥ u·x − log Σ u⁰ exp(x). With δ = y − y⁰ and χ² = Σ δ² / y⁰, take
        x_i = κ g Σ_k (s_ik − y⁰_k) δ_k / y⁰_k, where κ ≤ 1. Then u·x = κ g χ². The logarithm is at
        most ½ κ² g ν χ², where ν / g is the top eigenvalue of the covariance of s / √y⁰, once each
        row is weighted up by the most that exp(x) − 1 − x exceeds ½ x² by.
        """
        x = g * self._largest_x(ends, y)
        shrink = 30 / np.maximum(x.max(axis=0), 30)
        g, x = g * shrink, np.maximum(x * shrink, 1e-3)
        nu = g * self._top_eigenvalue(u * (np.expm1(x) - x) * 2 / x**2, y)
        kappa = 1 / np.maximum(nu, 1)
        # δ² / y⁰ ≥ (1 + min(y / y⁰, 1)) (y log(y / y⁰) − δ)
        proved = g * (kappa - nu * kappa**2 / 2) * (1 + np.minimum(ends[0] / y, 1))
        return np.minimum(proved * (1 - 1e-12), self._multiplier)

    def _largest_x(self, ends: Matrix, y: Matrix) -> Matrix:
        """Return the most that each Σ_k (s_ik − y⁰_k) δ_k / y⁰_k can be in the box."""
        below, above = (ends - y) / y
        middle, half = (above + below) / 2, (above - below) / 2
        x = self._s @ middle - (y * middle).sum(axis=0)
        for column, mean, reach in zip(self._s.T, y, half, strict=True):
            part = column[:, None] - mean
            part *= reach
            x += np.abs(part, out=part)
        return x + 4 * rounding.of_sum(len(y)) * (abs(middle) + half).sum(axis=0)

    def _top_eigenvalue(self, weights: Matrix, y: Matrix) -> Vector:
        """Return an upper bound on it: the 16th root of the sum of all their 16th powers."""
        assert self._products is not None
        k, mean, total = len(y), y - self._least[:, None], weights.sum(axis=0)
        covariance = (self._products @ weights).reshape(k, k, -1)
        cancelled = ((np.diagonal(covariance).T + total * mean**2) / y).sum(axis=0) + 1e-100
        first = self._above.T @ weights - total * mean / 2
        covariance -= first[:, None] * mean + mean[:, None] * first
        scale = 1 / np.sqrt(y * cancelled)
        covariance *= scale[:, None] * scale
        powers = np.ascontiguousarray(covariance.transpose(2, 0, 1))
        for _ in range(3):
            powers = powers @ powers
        flat = powers.reshape(-1, k * k)
        error = 1e-11 + 4 * rounding.of_sum(len(weights) + k**3)
        return cancelled * (np.vecdot(flat, flat) ** (1 / 16) + error)


def _rare_columns_first(s: Matrix, multiplier: float) -> Vector:
    """Return an η with Σ_k s_ik η_k ≤ 1 in each row. The log-sum inequality proves any such η.

    A value of Y that few symbols give can get all of λ, and then needs no cutting. Φ can be flat
    along such values, and that ridge would take very many boxes.
    """
    eta, room = np.zeros(s.shape[1]), np.ones(len(s))
    for k in np.argsort(s.sum(axis=0)):
        eta[k] = np.min(room / np.maximum(s[:, k], 1e-300), where=s[:, k] > 0, initial=multiplier)
        room = np.maximum(room - eta[k] * s[:, k], 0)
    return eta / (max((s @ eta).max(), 1) + rounding.of_sum(2 * len(eta)))
