"""What one step does to a small change δ of the encoder, and its eigenvalues (lesson 12).

In the coordinates u_ij = δ_ij √(p_i / w_ij) the step is a symmetric matrix: A for Blahut–Arimoto,
and PAP for ABP. It has (MN)² entries, but applying it costs only two matrix products.
"""

from collections.abc import Callable

import numpy as np

from ibteach.lemmas.fixed_point import FixedPoint
from ibteach.optimum.clusters import first_twins
from ibteach.problems.measures import Matrix, Vector
from ibteach.solvers.updates import distortion
from ibteach.solvers.zeros import DEAD

DENSE = 300
"""Up to this many entries of w, the matrix is formed."""

MOST_VECTORS, MOST_NUMBERS = 300, 20_000_000
"""The limits on the Lanczos basis: vectors, and numbers in all."""


class Jacobian:
    """The derivative of a step, with the trading of mass between twins set aside.

    It is taken from (r, z) to the encoder that follows, without assuming that the two agree. So a
    dying cluster needs no care: its mass has the eigenvalue r′/r, which is Φ of its decoder.
    """

    def __init__(self, point: FixedPoint) -> None:
        problem, live = point.problem, point.r > DEAD
        self.point, self.root_w = point, np.sqrt(point.w)
        r = np.where(live, point.r, 1.0)
        self.weights = np.sqrt(problem.p[:, None] * point.w / r)
        self.inverse_z = np.divide(1, point.z, out=np.zeros_like(point.z), where=point.z > 1e-250)

        family = np.flatnonzero(live)[first_twins(point.z[live], point.multiplier)]
        members = np.zeros((len(r), len(r)))
        members[live, family] = np.sqrt(r[live])
        members = members[:, members.any(axis=0)]
        self.families = members / np.linalg.norm(members, axis=0)
        """A unit column for each set of twins: the one way in which their masses move together."""
        self.twins = int(live.sum()) - self.families.shape[1]

        self.normal = np.zeros_like(point.w)
        """The direction g that a change of λ takes, which ABP projects out."""
        if point.goal.kind != "multiplier":
            d = np.where(point.w > 0, distortion(problem, point.z), 0.0)
            g = self._within_rows(np.sqrt(problem.p)[:, None] * self.root_w * d)
            if (length := np.linalg.norm(g)) > 1e-12:
                self.normal = g / length
        free = np.count_nonzero(point.w[problem.p > 0]) - np.count_nonzero(problem.p)
        self.dimension = int(free - self.twins - self.normal.any())

    def __call__(self, u: Matrix) -> Matrix:
        """Apply the step to an M × N array, or to a stack of them."""
        s, z = self.point.problem.s, self.point.z
        moved = self.weights * self._allowed(u)
        mass = moved.sum(axis=-2)  # δr / √r
        decoder = (moved.mT @ s - mass[..., None] * z) * self.inverse_z  # √r δz / z
        pooled = mass @ self.families @ self.families.T
        logits = pooled[..., None, :] + self.point.multiplier * (s @ decoder.mT)
        return self._allowed(self.weights * logits)

    def _within_rows(self, u: Matrix) -> Matrix:
        return u - self.root_w * np.vecdot(self.root_w, u)[..., None]

    def _allowed(self, u: Matrix) -> Matrix:
        along = np.einsum("...ij,ij->...", u, self.normal)
        return self._within_rows(u) - along[..., None, None] * self.normal

    def leading(self, count: int) -> tuple[Vector, Matrix, float]:
        """Return the largest eigenvalues, the δ of the first, and how far that one may be off."""
        shape, size = self.root_w.shape, self.root_w.size
        if size <= DENSE:
            values, vectors = np.linalg.eigh(
                self(np.eye(size).reshape(-1, *shape)).reshape(size, -1)
            )
            u, error = vectors[:, -1], 0.0
        else:
            values, u, error = lanczos(lambda v: self(v.reshape(shape)).ravel(), size, count)
        values = np.maximum(values[::-1][: max(min(count, self.dimension), 1)], 0.0)
        return values, self._as_change(self._allowed(u.reshape(shape))), error

    def _as_change(self, u: Matrix) -> Matrix:
        """Undo the scaling. Noise in a heavy cluster must not drown the change in a light one."""
        p, w = self.point.problem.p[:, None], self.point.w
        u = u * (np.linalg.norm(u, axis=0) > 1e-4)
        change = u * np.sqrt(np.divide(w, p, out=np.zeros_like(w), where=p > 1e-20))
        return change - w * change.sum(axis=1, keepdims=True)


def lanczos(
    apply: Callable[[Vector], Vector], size: int, count: int
) -> tuple[Vector, Vector, float]:
    """Return rising estimates of a symmetric map's eigenvalues, the top vector, and its residual.

    It stops when the top `count` are exact to 1e-9 or the basis is full, and answers either way.
    A restarted method such as ARPACK's does not return when hundreds of eigenvalues crowd at 1,
    as the Gaussian's do. A repeated eigenvalue may be found only once.
    """
    most = int(np.clip(MOST_NUMBERS // size, 20, MOST_VECTORS))
    basis, projected = np.empty((most, size)), np.zeros((most, most))
    v = np.random.default_rng(0).standard_normal(size)
    for n in range(1, most + 1):
        basis[n - 1] = v / np.linalg.norm(v)
        v = apply(basis[n - 1])
        for known in (slice(max(n - 2, 0), n), slice(n)):  # the recurrence, then its rounding
            parts = basis[known] @ v
            projected[n - 1, known] += parts
            v -= parts @ basis[known]
        left = np.linalg.norm(v)
        if n % 20 == 0 or n == most or left < 1e-9:
            values, vectors = np.linalg.eigh(projected[:n, :n])
            residuals = left * abs(vectors[-1, -count:])
            if residuals.max() < 1e-9:
                break
    return values, vectors[:, -1] @ basis[:n], float(residuals[-1])
