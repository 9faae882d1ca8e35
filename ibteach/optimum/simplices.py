"""Regions that are simplices of mixtures of the rows of s, for tables with few rows (lesson 9).

A term of Φ is a multiple of g(ζ)^λ, where g(ζ) = Π_k ζ_k^(s_ik) is concave, so g lies under its
tangent plane at a region's centre. For λ ≥ 1 the sum of those planes, each to the power λ, is
convex, and so is largest at a corner of the region. That corner's value is the region's ceiling.

Φ rises with every ζ_k, whether or not ζ sums to 1. So a corner may be rounded up, never down.
"""

from itertools import combinations

import numpy as np

from ibteach.optimum import rounding
from ibteach.optimum.branch_and_bound import BoundedRegions
from ibteach.optimum.phi import Phi, log_sum_exp
from ibteach.problems.measures import SMALLEST, Matrix, finite_log


class Simplices:
    """The first holds every mixture of the rows, to one of which `Phi.climb` moves any decoder."""

    def __init__(self, phi: Phi) -> None:
        problem, self.phi = phi.problem, phi
        # Rows that count as equal may differ a little, so their corner is their entrywise maximum.
        self.first = np.zeros((problem.distinct_rows, problem.shape[1]))
        np.maximum.at(self.first, problem.groups[problem.p > 0], phi.s)
        (m, k), count = phi.s.shape, len(self.first)
        self.batch = max(200_000 // (count * (m + k)), 2)
        self._edges = np.array(list(combinations(range(count), 2)) or [(0, 0)])
        # A term that matters has a logarithm near the ceiling, which limits the size of its parts.
        sizes = phi.multiplier * (3 + 2 * phi.entropies.max() + 2 * np.log(count))
        self._error = rounding.of_sum(k) * sizes
        self._error += rounding.of_sum(m + k) * (40 + 2 * abs(phi.log_weights).max())

    def examine(self, regions: Matrix) -> BoundedRegions:
        phi = self.phi
        centres = np.maximum(regions.mean(axis=1), SMALLEST)
        log_terms = phi.log_terms(centres)
        values, better = phi.weigh(log_terms)
        ratios = regions / centres[:, None]
        # Regions run along the last axis in memory: NumPy is slow to reduce along a short one.
        planes = finite_log(phi.s @ ratios.transpose(1, 2, 0))
        planes *= phi.multiplier
        planes += log_terms.T
        uppers = log_sum_exp(planes.transpose(0, 2, 1)).max(axis=0)
        error = self._error + rounding.of_sum(sum(phi.s.shape)) * abs(uppers)
        return BoundedRegions(regions, uppers + error, error, better[values.argmax()])

    def halve(self, regions: Matrix) -> Matrix:
        """Cut each region where the tangent planes stray most, which near a face is across it."""
        centres = np.maximum(regions.mean(axis=1), SMALLEST)
        spans = (regions[:, self._edges[:, 0]] - regions[:, self._edges[:, 1]]) / centres[:, None]
        lengths = spans**2 @ (self.phi.climb(centres)[1] + centres)[:, :, None]
        rows, (one, other) = np.arange(len(regions)), self._edges[lengths[:, :, 0].argmax(axis=1)].T
        middles = (regions[rows, one] + regions[rows, other]) * (0.5 + rounding.UNIT)
        left, right = regions.copy(), regions.copy()
        left[rows, one] = right[rows, other] = middles
        return np.concatenate([left, right])
