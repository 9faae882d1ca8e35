"""Points of a curve: each remembers how to rebuild its encoder, which is too large to keep."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ibteach.checks.clusters import VISIBLE, effective_clusters
from ibteach.checks.improve import Outcome
from ibteach.problems.arguments import check_size
from ibteach.problems.measures import Matrix, Vector
from ibteach.problems.problem import Problem
from ibteach.solvers.starts import hard_encoder
from ibteach.solvers.updates import distortion, update_encoder

DENT = 1e-10
"""A point this far above the chord between two others gives way to the chord."""


@dataclass(frozen=True, eq=False)
class Point:
    """An achievable pair. Its encoder is w(λ) for `clusters`, a blend of `parts`, or an end's."""

    relevance: float
    rate: float
    multiplier: float
    lower_bound: float
    effective_clusters: int
    converged: bool
    clusters: tuple[Vector, Matrix] | None = None
    parts: tuple[tuple[float, "Point"], ...] = ()

    @classmethod
    def solved(cls, outcome: Outcome) -> "Point":
        probe, certificate, settled = outcome
        step, lam = probe.step, probe.multiplier
        count = effective_clusters(step.r, step.z, lam)
        rate, bound = certificate.rate, certificate.lower_bound
        return cls(probe.goal.value, rate, lam, bound, count, settled, (probe.r, probe.z))

    @classmethod
    def origin(cls) -> "Point":
        return cls(0.0, 0.0, 0.0, 0.0, 1, True)

    @classmethod
    def top(cls, problem: Problem) -> "Point":
        count = int((np.bincount(problem.groups, problem.p) > VISIBLE).sum())
        rate = problem.max_rate
        return cls(problem.mutual_information, rate, math.inf, rate, count, True)

    @classmethod
    def between(cls, left: "Point", right: "Point", relevance: float) -> "Point":
        """Toss a coin and use one encoder or the other: rate and relevance both average."""
        share = (relevance - left.relevance) / (right.relevance - left.relevance)
        slope = _slope(left, right)
        rate = left.rate + slope * (relevance - left.relevance)
        count = left.effective_clusters + right.effective_clusters
        parts = ((1 - share, left), (share, right))
        return cls(relevance, rate, slope, min(relevance, rate), count, False, parts=parts)

    def encoder(self, problem: Problem) -> Matrix:
        if self.parts:
            return np.hstack([share * part.encoder(problem) for share, part in self.parts])
        if self.clusters:
            r, z = self.clusters
            return update_encoder(r, distortion(problem, z), self.multiplier)
        labels = problem.groups if self.multiplier else np.zeros_like(problem.groups)
        count = int(labels.max()) + 1
        check_size("the encoder", len(labels), count, "problem.groups gives each symbol's cluster")
        return hard_encoder(labels, count)


def convex_hull(points: list[Point]) -> list[Point]:
    """Return the points, given by rising relevance, that lie above no chord between others."""
    hull: list[Point] = []
    for point in points:
        while len(hull) > 1:
            chord = Point.between(hull[-2], point, hull[-1].relevance)
            if hull[-1].rate <= chord.rate + DENT * chord.multiplier:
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
