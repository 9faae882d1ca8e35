"""Regions that are boxes, low ≤ y ≤ high, for tables with few columns (lesson 9).

With y = uᵀs for a distribution u on X, and a_i = log p_i + v_i + λ H(s_i), Gibbs' formula gives

    log max Φ = max_u F(u),    F(u) = H(u) + a·u + λ Σ_k y_k log y_k.

Take any vector θ. Let u⁰ ∝ exp(a + sθ), with sum Z, and let y⁰ be its y. Then

    F(u) = log Z − KL(u ‖ u⁰) + Σ_k (λ y_k log y_k − θ_k y_k).

Suppose that KL(u ‖ u⁰) ≥ Σ_k η_k (y_k log(y_k / y⁰_k) − y_k + y⁰_k) in the box, with η ≤ λ. What
is left is a sum of convex functions of one y_k each, and each is largest at an end of its range.
η = 0 gives the plain bound by boxes. `Curvature` proves more.

Inside this module each box is a column, since NumPy is slow to reduce along a short last axis.
"""

import numpy as np

from ibteach.optimum import rounding
from ibteach.optimum.branch_and_bound import BoundedRegions
from ibteach.optimum.curvature import Curvature
from ibteach.optimum.phi import Phi
from ibteach.problems.measures import Matrix, Vector, finite_log

FAR_FROM_BOX = 4
"""y⁰ is far from a box if its squared distance is this many times the box's squared size."""


class Boxes:
    """A box is four rows: its two corners, and the θ and η that served its parent."""

    def __init__(self, phi: Phi) -> None:
        self.phi, self._used = phi, phi.s.any(axis=0)
        s = self._s = phi.s[:, self._used]
        m, k = s.shape
        self._a = (phi.log_weights + phi.multiplier * phi.entropies)[:, None]
        self._least, self._most = s.min(axis=0), s.max(axis=0)
        above = s - self._least  # moments about the least entry lose less to cancellation
        self._moments = np.vstack([above.T, above.T**2])
        self._curvature = Curvature(s, phi.multiplier)
        self.batch = max(100_000 // (m + self._curvature.numbers), 2)
        self._slack = rounding.of_sum(k)
        low, high = self._least * (1 - self._slack), self._most * (1 + self._slack)
        theta = phi.multiplier * (1 + finite_log(phi.p @ s))
        self.first = np.array([low, high, theta, np.ones(k)])
        self._steps = min(max(k - 7, 3), 12)  # on θ; the ceiling is valid after any number

    def examine(self, regions: Matrix) -> BoundedRegions:
        lam = self.phi.multiplier
        low, high, theta, eta = np.ascontiguousarray(regions.transpose(1, 2, 0))
        low, high = self._summing_to_one(low, high)
        empty = (low.sum(axis=0) > 1 + 2 * self._slack) | (high.sum(axis=0) < 1 - 2 * self._slack)
        ends = np.array([low, high])
        convex = ends * finite_log(ends)
        secant = _secant(low, high)
        # The secants' slopes are right for a small enough box, however far the parent's θ is out.
        starts = np.array([theta, lam * secant])
        plain = [self._tilted(start)[0] + self._corners(ends, convex, start) for start in starts]
        inherit = plain[0] <= plain[1] + lam * _secant_gap(low, high).sum(axis=0) / 2
        theta = np.where(inherit, starts[0], starts[1])
        for n in range(1, self._steps + 1):
            _, u, y, variance = self._tilted(theta)
            wanted = (lam - eta) * secant + eta * (np.log(y) + 1)
            if n == self._steps:  # adding a constant to θ leaves u⁰ as it is
                theta = theta + _level(wanted - theta, low, high)
            theta = theta + self._step(ends, u, y, variance, wanted - theta)
        log_z, u, y, _ = self._tilted(theta)
        far = _secant_gap(y, y.clip(low, high)).sum(axis=0) > FAR_FROM_BOX * _secant_gap(
            low, high
        ).sum(axis=0)
        far &= ~empty & (log_z + self._corners(ends, convex, theta) > 0)  # the others close
        if far.any():
            theta[:, far] = self._newton(*(a[..., far] for a in (ends, convex, theta)))
            log_z[far], u[:, far], y[:, far], _ = self._tilted(theta[:, far])
        log_y = np.log(y)
        etas = self._curvature.choices(ends, u, y, eta)
        divergence = convex - ends * (log_y + 1) + y
        values = lam * convex - theta * ends - etas[:, None] * divergence
        ceilings = log_z + values.max(axis=1).sum(axis=1)
        eta = np.take_along_axis(etas, ceilings.argmin(axis=0)[None, None], axis=0)[0]

        sizes = abs(self._a).max() + self._most @ abs(theta) - lam * convex.min(axis=0).sum(axis=0)
        sizes += (eta * np.maximum(high, y) * (1 - log_y)).sum(axis=0)
        moves = 2 * (lam * abs(ends - y).max(axis=0)).sum(axis=0)  # times the error of y⁰
        error = self._slack * sizes + rounding.of_sum(len(u)) * (2 + moves)
        decoder = np.zeros(len(self._used))
        decoder[self._used] = y[:, (log_z + (y * (lam * log_y - theta)).sum(axis=0)).argmax()]
        regions = np.array([low, high, theta, eta]).transpose(2, 0, 1)
        return BoundedRegions(
            regions, np.where(empty, -np.inf, ceilings.min(axis=0) + error), error, decoder
        )

    def halve(self, regions: Matrix) -> Matrix:
        """Cut each box across the value of Y where the convex part strays most from its secant."""
        rows, (low, high, _, eta) = np.arange(len(regions)), regions.transpose(1, 0, 2)
        gaps = _secant_gap(low, high) * (1.01 * self.phi.multiplier - eta)
        cuts = gaps.argmax(axis=1)
        low, high = low[rows, cuts], high[rows, cuts]
        middles = np.clip((np.sqrt(low) + np.sqrt(high)) ** 2 / 4, low, high)
        left, right = regions.copy(), regions.copy()
        left[rows, 1, cuts] = right[rows, 0, cuts] = middles
        return np.concatenate([left, right])

    def _summing_to_one(self, low: Matrix, high: Matrix) -> tuple[Matrix, Matrix]:
        """Shrink the boxes as far as Σ y = 1 allows."""
        spare = np.maximum(high.sum(axis=0) * (1 + self._slack) - 1, 0)
        lacking = np.maximum(1 - low.sum(axis=0) * (1 - self._slack), 0)
        return np.maximum(low, high - spare), np.minimum(high, low + lacking)

    def _tilted(self, theta: Matrix) -> tuple[Vector, Matrix, Matrix, Matrix]:
        """Return log Z, u⁰, y⁰, and the variance of each column of s under u⁰."""
        u = self._s @ theta
        u += self._a
        top = u.max(axis=0)
        u -= top
        np.exp(np.maximum(u, -300, out=u), out=u)  # as if a_i were larger: F only rises
        total = u.sum(axis=0)
        u /= total
        mean, square = np.split(self._moments @ u, 2)
        y = np.maximum(self._least[:, None] + mean, 1e-140)
        return top + np.log(total), u, y, np.maximum(square - mean**2, 0)

    def _corners(self, ends: Matrix, convex: Matrix, theta: Matrix) -> Vector:
        """Return the plain bound, less log Z. `convex` is y log y at the ends."""
        return (self.phi.multiplier * convex - theta * ends).max(axis=0).sum(axis=0)

    def _newton(self, ends: Matrix, convex: Matrix, theta: Matrix) -> Matrix:
        """Return the best of θ and of several damped Newton steps that take y⁰ into the box.

        Where u⁰ rests on a few rows, y⁰ hardly moves off their span, and `_step` cannot find the
        long way to a box beside it. Cutting that box would never close it.
        """
        (low, high), (log_z, u, y, _) = ends, self._tilted(theta)
        share = (1 - low.sum(axis=0)) / np.maximum((high - low).sum(axis=0), 1e-300)
        root = np.sqrt(np.maximum(y, high)).T
        pull = (low + share.clip(0, 1) * (high - low) - y).T / root
        apart = (self._s - y.T[:, None]) / root[:, None]
        values, vectors = np.linalg.eigh(apart.mT @ (apart * u.T[:, :, None]))
        along = (pull[:, None] @ vectors)[:, 0]
        best, least = theta, log_z + self._corners(ends, convex, theta)
        for damping in 10.0 ** -np.arange(1, 8):
            step = (vectors @ (along / (abs(values) + damping))[:, :, None])[:, :, 0] / root
            trial = theta + step.T
            bound = self._tilted(trial)[0] + self._corners(ends, convex, trial)
            bound += self._slack * (self._most @ abs(trial))  # a long step costs rounding
            best, least = np.where(bound < least, trial, best), np.minimum(bound, least)
        return best

    def _step(
        self, ends: Matrix, u: Matrix, y: Matrix, variance: Matrix, towards: Matrix
    ) -> Matrix:
        """Return a proximal step on θ: by `towards`, unless that would take y⁰ out of the box.

        The columns of s are correlated, so the step is shortened by the true curvature along it.
        """
        stiffness = 1.3 * variance + 1e-9 * y / self.phi.multiplier
        step = np.clip(towards, *((ends - y) / stiffness))
        change = self._s @ step
        change -= (y * step).sum(axis=0)
        largest = change.max(axis=0) - change.min(axis=0)
        change *= change
        bend = np.einsum("ib,ib->b", u, change) / ((stiffness * step**2).sum(axis=0) + 1e-300)
        return step / np.maximum(np.maximum(largest / 3, bend), 1)


def _secant_gap(low: Matrix, high: Matrix) -> Matrix:
    """Return about twice the most by which y log y lies under its secant."""
    return (np.sqrt(high) - np.sqrt(low)) ** 2


def _secant(low: Matrix, high: Matrix) -> Matrix:
    """Return the slope of y log y from low to high, without cancellation."""
    growth = np.maximum(high - low, 1e-17 * high + 1e-300) / np.maximum(low, 1e-300)
    return finite_log(high) + np.log1p(growth) / growth


def _level(slopes: Matrix, low: Matrix, high: Matrix) -> Vector:
    """Return the slope at which Σ y reaches 1, if the steepest y_k are raised first."""
    order, boxes = np.argsort(-slopes, axis=0), np.arange(slopes.shape[1])
    filled = low.sum(axis=0) + np.cumsum((high - low)[order, boxes], axis=0)
    return slopes[order[(filled[:-1] < 1).sum(axis=0), boxes], boxes]
