"""What ABP does when G has no root, a case that the paper leaves open (lesson 3)."""

import math
from collections.abc import Callable
from dataclasses import replace

from ibteach.problems.measures import information
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import Constraint
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import step_from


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
