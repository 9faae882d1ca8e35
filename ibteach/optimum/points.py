"""Points of a curve: each remembers how to rebuild its encoder, which is too large to keep."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ibteach.optimum.annealing import ACCURACY, Annealed
from ibteach.optimum.certificate import PointToCertify, far_end_certificate
from ibteach.optimum.far_end import coarsest_labels
from ibteach.optimum.hard.table import Partition
from ibteach.optimum.improve import Outcome
from ibteach.optimum.shortfall import Shortfall
from ibteach.problems.arguments import check_size
from ibteach.problems.measures import Matrix, Vector, pooled, row_entropies
from ibteach.problems.problem import Problem
from ibteach.solvers.blocks import blocks
from ibteach.solvers.starts import hard_encoder
from ibteach.solvers.updates import distortion, update_encoder

CHORD_TOLERANCE = 1e-10
"""A point this far above the chord between two others gives way to the chord."""


@dataclass(frozen=True, eq=False)
class Point:
    """An achievable pair. Its encoder is w(λ) for `clusters`, hard `labels`, or a blend of `parts`.

    `shortfall` says why the gap is open, if it is. A nearby point starts from `onward`.
    """

    relevance: float
    rate: float
    multiplier: float
    lower_bound: float
    effective_clusters: int
    shortfall: Shortfall | None
    clusters: tuple[Vector, Matrix] | None = None
    onward: tuple[Vector, Matrix] | None = None
    labels: NDArray[np.intp] | None = None
    parts: tuple[tuple[float, "Point"], ...] = ()
    accuracy: float = 0.0

    @classmethod
    def solved(cls, outcome: Outcome, relevance: float) -> "Point":
        best, proved, _, cause, onward = outcome
        return cls(
            relevance,
            proved.rate,
            best.multiplier,
            proved.lower_bound,
            len(best.r),
            cause,
            (best.r, best.z),
            (onward.r, onward.z),
            accuracy=ACCURACY * isinstance(best, Annealed),
        )

    @classmethod
    def origin(cls, problem: Problem) -> "Point":
        return cls(0.0, 0.0, 0.0, 0.0, 1, None, labels=np.zeros_like(problem.groups))

    @classmethod
    def far_end(cls, problem: Problem, relevance: float) -> "Point":
        """Return the point at I(X;Y), or within rounding of it."""
        labels, lossless = (
            coarsest_labels(problem, relevance),
            relevance == problem.mutual_information,
        )
        rate = problem.max_rate
        if labels is not problem.groups:
            rate = float(row_entropies(np.bincount(labels, problem.p).astype(float)))
        bound = far_end_certificate(
            problem, PointToCertify(relevance, relevance, rate), lossless
        ).lower_bound
        cause = Shortfall.NEAR_ROWS if lossless else Shortfall.ROUNDING
        return cls(relevance, rate, math.inf, bound, int(labels.max()) + 1, cause, labels=labels)

    @classmethod
    def hard(cls, partition: Partition, relevance: float) -> "Point":
        """Return the point for a partition that keeps just that relevance."""
        rate, count = partition.rate, partition.clusters
        bound = min(relevance, rate)
        return cls(
            relevance, rate, math.inf, bound, count, Shortfall.CLUSTERS, labels=partition.labels
        )

    @classmethod
    def between(cls, left: "Point", right: "Point", relevance: float) -> "Point":
        """Toss a coin and use one encoder or the other: rate and relevance both average."""
        share = (relevance - left.relevance) / (right.relevance - left.relevance)
        slope = _slope(left, right)
        rate = left.rate + slope * (relevance - left.relevance)
        count = left.effective_clusters + right.effective_clusters
        parts = ((1 - share, left), (share, right))
        return cls(relevance, rate, slope, min(relevance, rate), count, None, parts=parts)

    def joint(self, problem: Problem) -> Matrix:
        """Return P(t, y), or nearly that."""
        if self.clusters:
            return self.clusters[0][:, None] * self.clusters[1]
        if self.labels is None:
            return np.vstack([share * part.joint(problem) for share, part in self.parts])
        return pooled(problem.joint, self.labels)

    def encoder(self, problem: Problem) -> Matrix:
        if self.clusters:
            r, z = self.clusters
            w = distortion(problem, z)
            for rows in blocks(*w.shape):  # in place, since it may be very large
                w[rows] = update_encoder(r, w[rows], self.multiplier)
            return w
        if self.labels is None:
            return np.hstack([share * part.encoder(problem) for share, part in self.parts])
        count = self.effective_clusters
        check_size(
            "the encoder", len(self.labels), count, "problem.groups gives each symbol's cluster"
        )
        return hard_encoder(self.labels, count)


def convex_hull(points: list[Point]) -> list[Point]:
    """Return the points, given by rising relevance, that lie above no chord between others."""
    hull: list[Point] = []
    for point in points:
        while len(hull) > 1:
            chord = Point.between(hull[-2], point, hull[-1].relevance)
            above = hull[-1].rate - chord.rate
            if above <= CHORD_TOLERANCE * chord.multiplier + hull[-1].accuracy:
                break
            hull.pop()
        hull.append(point)
    return hull


def on_hull(hull: list[Point], relevance: float) -> Point:
    """Return the point of the hull at this relevance: one of its own, or one on a chord."""
    for left, right in pairwise(hull):
        if left.relevance < relevance < right.relevance:
            return Point.between(left, right, relevance)
    return min(hull, key=lambda point: abs(point.relevance - relevance))


def _slope(left: Point, right: Point) -> float:
    return (right.rate - left.rate) / (right.relevance - left.relevance)
