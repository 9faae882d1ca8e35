"""Following a curve from the top down, each point starting from the one before."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from ibteach.optimum.annealing import STILL, Annealer
from ibteach.optimum.effort import Effort
from ibteach.optimum.equal_rows import merged
from ibteach.optimum.hard.table import Partition
from ibteach.optimum.hard_candidates import SLACK, hard_candidates
from ibteach.optimum.improve import Outcome, anneal, best_start, identity_candidate, improve
from ibteach.optimum.phi import Line
from ibteach.optimum.points import Point, convex_hull, on_hull
from ibteach.optimum.proof import default_budget, has_few_values
from ibteach.optimum.reduced_objective import Candidate
from ibteach.problems.measures import Vector, normalise_rows
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal

ALLOWANCE = 100_000
"""The regions that a whole curve gets unasked, on a table of few rows: under a second's."""


class Tracer:
    """Holds the points found so far, by relevance, and the `lines` proved to lie under them.

    `budget` is the regions for each point. If it is None, the points share an allowance.
    """

    def __init__(self, problem: Problem, clusters: int | None, budget: int | None) -> None:
        self.problem, self.budget = problem, budget
        self.effort = Effort.on(problem, clusters, proving=bool(budget), tracing=True)
        top = problem.mutual_information
        self.points = {top: Point.far_end(problem, top), 0.0: Point.origin(problem)}
        self.lines: list[Line] = []
        self._allowance = ALLOWANCE * 30 // max(merged(problem).shape[0], 30)
        self._spent, self._share_done = 0, 0.0
        self._hard: list[Partition] = []

    @cached_property
    def _annealer(self) -> Annealer:
        return Annealer(self.problem, self.effort.clusters)

    def trace(self, targets: list[float], report: Callable[[int, int], None]) -> None:
        """Solve at each target that the clusters can reach, then mend what is not convex."""
        problem, goals = self.problem, []
        for target in sorted(set(targets) - set(self.points), reverse=True):
            goal = Goal("relevance", target)
            if goal.end(problem) is None:
                goals.append(goal)
            elif goal.end(problem):
                self.points[target] = Point.far_end(problem, target)
        done: list[Point] = []
        for count, goal in enumerate(goals):
            report(count, len(goals))
            self._share_done = count / len(goals)
            point = self._solve(goal, done[-2:], afresh=True)
            if point and point.clusters:
                done.append(point)
        # A mended point can show up its neighbour.
        for _ in range(10 if self.effort.anneals else 1):
            if not self._mend([point.relevance for point in done]):
                break
        report(len(goals), len(goals))

    def _mend(self, relevances: list[float]) -> bool:
        """Start each point that is trapped above a chord again. Return whether any has gained."""
        hull, before = self.hull(), dict(self.points)
        for relevance in relevances:
            chord = on_hull(hull, relevance)
            starts = [end for _, end in chord.parts]
            if starts and before[relevance].accuracy:  # it can take both ends' clusters at once
                starts = [chord] if chord.effective_clusters <= self.effort.clusters else []
            for start in starts:
                self.add(relevance, start)
        return any(self.points[place].rate < before[place].rate - STILL for place in relevances)

    def lower_bound(self, relevance: Vector) -> Vector:
        """Return the highest of the `lines`, or −∞: one point's proof is a bound at every other."""
        bound = np.full(len(relevance), -np.inf)
        for line in self.lines:
            bound = np.maximum(bound, line.at(relevance))  # type: ignore[arg-type]
        return bound

    def hull(self) -> list[Point]:
        return convex_hull([self.points[relevance] for relevance in sorted(self.points)])

    def add(self, relevance: float, near: Point) -> Point | None:
        """Solve at one more relevance, starting from another point."""
        return self._solve(Goal("relevance", relevance), [near])

    def sketch(self, relevance: float, near: Point) -> Point | None:
        """Return a point without proving or keeping it, or None if the start has no root."""
        outcome = self._search(Goal("relevance", relevance), [near], [], regions=0)
        return Point.solved(outcome, relevance) if outcome else None

    def _solve(self, goal: Goal, last: list[Point], afresh: bool = False) -> Point | None:
        hard, found = self._partitions(goal), []
        if outcome := self._search(goal, last, hard, self._regions(), afresh):
            self._spent += outcome.certificate.regions
            self.lines += [proof.line for proof in outcome.proofs]
            found.append(Point.solved(outcome, goal.value))
        found += [Point.hard(p, goal.value) for p in hard if abs(p.relevance - goal.value) <= SLACK]
        point = min(
            found, key=lambda point: point.rate + 1e-12 * (not point.clusters), default=None
        )
        known = self.points.get(goal.value)
        if point and (known is None or point.rate < known.rate):
            self.points[goal.value] = point
        return point

    def _regions(self) -> int:
        """Return the budget for the next point.

        A finished proof bounds its neighbours better than half a proof bounds anything. So a point
        may take all that is left, and the next then go without until the curve has caught up.
        """
        if self.budget is not None:
            return self.budget
        most, left = default_budget(self.problem), self._allowance - self._spent
        if has_few_values(self.problem):
            return min(most, max(left, most // 5))
        return min(most, left) if self._spent <= self._share_done * self._allowance else 0

    def _partitions(self, goal: Goal) -> list[Partition]:
        """Return the partitions to beat. On a large table, the first point's serve for all."""
        rows, columns = self.problem.shape
        if self.effort.partitions and (not self._hard or rows <= (300 if columns == 2 else 12)):
            self._hard = hard_candidates(self.problem, goal, self.effort.clusters)
        return self._hard

    def _search(
        self,
        goal: Goal,
        last: list[Point],
        hard: list[Partition],
        regions: int,
        afresh: bool = False,
    ) -> Outcome | None:
        """Start from the `last` points. If they give no start, begin `afresh` or give up."""
        problem, effort = self.problem, self.effort
        last = [point for point in last if point.onward or point.parts]
        if effort.anneals and (not last or last[-1].accuracy or last[-1].parts):
            near = None
            if last:  # λ falls ever more slowly on the way down
                ratio = min(last[-1].multiplier / last[0].multiplier, 1)
                near = last[-1].joint(problem), last[-1].multiplier * ratio**0.8
            return anneal(self._annealer, goal, effort, regions, [] if near else hard, near)
        start = self._continued(goal, last) if last else None
        if start is None and (afresh or not last):
            start = identity_candidate(problem, goal, effort)
        start = best_start(problem, goal, effort, start, hard)
        return improve(start, effort, regions) if start else None

    def _continued(self, goal: Goal, last: list[Point]) -> Candidate | None:
        """Return a start from the last point, carried on in the direction of the last two."""
        older, old = last[0], last[-1]
        assert older.onward and old.onward
        ahead = (goal.value - old.relevance) / (old.relevance - older.relevance or np.inf)
        (r0, z0), (r1, z1) = older.onward, old.onward
        if 0 < ahead < 2 and z0.shape == z1.shape and z0.all():
            r, z = r1 * (r1 / r0).clip(0.1, 10) ** ahead, z1 * (z1 / z0).clip(1e-3, 1e3) ** ahead
            guess = old.multiplier * (old.multiplier / older.multiplier) ** ahead
            candidate = Candidate.at(self.problem, goal, r, normalise_rows(z), guess)
            if candidate and candidate.residual < 0.02:
                return candidate
        return Candidate.at(self.problem, goal, r1, z1, old.multiplier)
