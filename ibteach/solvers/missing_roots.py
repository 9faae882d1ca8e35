"""What ABP does when G has no root, a case that the paper leaves open (lesson 3)."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ibteach.problems.measures import information
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import Constraint, NoRoot
from ibteach.solvers.starts import hard_encoder, identity_start
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import step_from


@dataclass
class StepWithFallback:
    """The paper's step where it has a root, and the ones below where it has none."""

    step: Callable[[Problem, Goal, Step], Step]
    problem: Problem
    goal: Goal
    clusters: int
    seed: int = 0

    def __call__(self, previous: Step) -> Step:
        if self.end is not None:
            return self.end
        try:
            return self.step(self.problem, self.goal, previous)
        except NoRoot as none:
            return step_without_root(self.problem, none.constraint, previous, lambda: self.identity)

    @cached_property
    def identity(self) -> Step:
        return identity_start(self.problem, self.goal, self.clusters, self.seed)

    @cached_property
    def end(self) -> Step | None:
        """The answer at an end of the curve: one cluster, or one for each distinct row of s."""
        multiplier, groups = self.goal.end(self.problem), self.problem.groups
        if multiplier is None or (multiplier and self.problem.distinct_rows > self.clusters):
            return None
        w = hard_encoder(groups if multiplier else np.zeros_like(groups), self.clusters)
        return step_from(self.problem, w, multiplier, "end")


def step_without_root(
    problem: Problem, constraint: Constraint, previous: Step, identity: Callable[[], Step]
) -> Step:
    """Return an ABP step towards a nearer target: halfway to the most that is within reach.

    Going all the way, to λ = ∞, would kill clusters for good. A start that cannot get there,
    because it has hardened into a poor partition or holds zeros, moves to `identity()`, with no
    multiplier. If that is no better, λ = ∞ is all that is left.
    """
    goal = constraint.goal
    approaching = previous.phase in ("start", "approach")
    if constraint.past_at_zero:
        if approaching:
            return replace(identity(), phase="approach")
        return step_from(problem, constraint.encoders.at(0.0), 0.0, "slack")

    relevance = information(previous.r, previous.z)
    wanted = goal.value if goal.kind == "relevance" else problem.mutual_information
    gain = constraint.reach - relevance
    if gain > 1e-13 + 1e-3 * min(relevance, wanted - constraint.reach):
        halfway = Constraint(problem, Goal("relevance", relevance + gain / 2), previous)
        multiplier = halfway.newton(previous.multiplier)[-1][0]
        phase = "approach" if approaching else "slack"
    elif approaching and information(identity().r, identity().z) > relevance + 1e-13:
        return replace(identity(), phase="approach")
    else:
        multiplier = math.inf
        phase = "slack" if goal.kind == "rate" else "approach"
    return step_from(problem, constraint.encoders.at(multiplier), multiplier, phase)
