"""When a baseline may stop, and what it does at the ends of the curve."""

import math

from ibteach.problems.problem import Problem
from ibteach.solvers.abp import check_reachable, run_abp
from ibteach.solvers.goal import Goal
from ibteach.solvers.run import TOL, Run
from ibteach.solvers.steps import Step

DRIFT = 1000
"""In a settled run, the relevance moves by at most this many times `tol` in a step."""


class Settled:
    """The stopping rule of the baselines. It remembers the step before, so each run needs its own.

    I(X;T) − λ I(T;Y) is flat along the curve at its minimum, and comes to rest long before the
    point does. So the relevance has to be still too.
    """

    def __init__(self) -> None:
        self.rate = self.relevance = math.nan

    def __call__(self, run: Run, tol: float) -> bool:
        gain = run.relevance - self.relevance
        change = run.rate - self.rate - run.multiplier * gain
        self.rate, self.relevance = run.rate, run.relevance
        rounding = 1e-15 * run.multiplier
        return abs(change) <= tol + rounding and abs(gain) <= DRIFT * tol and run.is_still(math.inf)


def on_target(run: Run, target: float, tol: float) -> bool:
    """Whether the relevance is so near the target that the miss is worth under ½√tol of rate."""
    return abs(run.relevance - target) * max(run.multiplier, 1) <= math.sqrt(tol or TOL) / 2


def run_at_end(
    problem: Problem, algorithm: str, goal: Goal, first: Step, tol: float, max_iter: int
) -> Run | None:
    """Return the known answer if the target is an end of the curve, where λ is 0 or ∞."""
    check_reachable(problem, goal, len(first.r))
    if goal.end(problem) is None:
        return None
    run = run_abp(problem, goal, first, tol, max_iter)
    run.algorithm = algorithm
    run.notes.append("The target is an end of the curve, where the encoder is known.")
    return run
