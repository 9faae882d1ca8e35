"""Following a curve from the top down, each point starting from the one before."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ibteach.checks.branching import is_provable
from ibteach.checks.improve import Effort, improve, opening
from ibteach.checks.points import Point, convex_hull, on_hull
from ibteach.checks.probe import Probe
from ibteach.problems.measures import normalise_rows
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal

HALVINGS = 8
"""A transition is placed to within 1/256 of the interval that holds it."""


class Tracer:
    """Holds the points found so far, by relevance. Both ends are known from the start."""

    def __init__(self, problem: Problem, clusters: int | None) -> None:
        self.problem, self.effort = problem, Effort.on(problem, clusters)
        self.points = {problem.mutual_information: Point.top(problem), 0.0: Point.origin()}

    def trace(self, targets: list[float], report: Callable[[int, int], None]) -> None:
        """Solve at each target that the clusters can reach, then mend what is not convex."""
        goals = [Goal("relevance", target) for target in sorted(set(targets), reverse=True)]
        goals = [goal for goal in goals if goal.end(self.problem) is None]
        done: list[Point] = []
        for count, goal in enumerate(goals):
            report(count, len(goals))
            probe = self._continued(goal, done[-2:]) if done else None
            if probe := probe or opening(self.problem, goal, self.effort.clusters):
                done.append(self._keep(probe))
        hull = self.hull()
        for point in done:
            if parts := on_hull(hull, point.relevance).parts:
                for _, end in parts:  # it is trapped above a chord: start again from each end
                    self.add(point.relevance, end)
        report(len(goals), len(goals))

    def hull(self) -> list[Point]:
        return convex_hull([self.points[relevance] for relevance in sorted(self.points)])

    def add(self, relevance: float, near: Point) -> Point | None:
        """Solve at one more relevance, starting from another point, if that has a root."""
        probe = self._start(relevance, near)
        return self._keep(probe) if probe else None

    def transitions(self, points: list[Point]) -> list[float]:
        """Return where the effective number of clusters changes between the given points.

        Where that is cheap each is placed by bisection, and otherwise midway between two points.
        Leaving the origin, where one cluster does, is not counted.
        """
        known = sorted(
            (p for p in points if p.relevance and not p.parts), key=lambda p: p.relevance
        )
        changes = abs(np.diff([point.effective_clusters for point in known])).sum()
        halvings = HALVINGS if is_provable(self.problem) and changes <= 16 else 0
        return [place for pair in pairwise(known) for place in self._bisect(*pair, halvings)]

    def _bisect(self, low: Point, high: Point, halvings: int) -> list[float]:
        if low.effective_clusters == high.effective_clusters:
            return []
        halfway = (low.relevance + high.relevance) / 2
        if not halvings or not (probe := self._start(halfway, high)):
            return [halfway]
        middle = Point.solved(improve(probe, self.effort, prove=False))
        return self._bisect(low, middle, halvings - 1) + self._bisect(middle, high, halvings - 1)

    def _keep(self, probe: Probe) -> Point:
        point = Point.solved(improve(probe, self.effort))
        known = self.points.get(point.relevance)
        if known is None or point.rate < known.rate:
            self.points[point.relevance] = point
        return point

    def _start(self, relevance: float, near: Point) -> Probe | None:
        """Return a start from another point's clusters or, at an end, from the identity."""
        goal = Goal("relevance", relevance)
        if near.clusters is None:
            return opening(self.problem, goal, self.effort.clusters)
        return Probe.at(self.problem, goal, *near.clusters, near.multiplier)

    def _continued(self, goal: Goal, last: list[Point]) -> Probe | None:
        """Return a start from the last point, carried on in the direction of the last two."""
        older, old = last[0], last[-1]
        assert older.clusters and old.clusters
        ahead = (goal.value - old.relevance) / (old.relevance - older.relevance or np.inf)
        if 0 < ahead < 2 and older.clusters[1].shape == old.clusters[1].shape:
            (r0, z0), (r1, z1) = older.clusters, old.clusters
            r, z = r1 * (r1 / r0).clip(0.1, 10) ** ahead, z1 * (z1 / z0).clip(1e-3, 1e3) ** ahead
            guess = old.multiplier * (old.multiplier / older.multiplier) ** ahead
            probe = Probe.at(self.problem, goal, r, normalise_rows(z), guess)
            if probe and probe.residual < 0.02:
                return probe
        return self._start(goal.value, old)
