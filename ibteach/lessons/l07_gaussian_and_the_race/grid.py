"""Points of the curve of a Gaussian table, for comparing with the closed form."""

import numpy as np

from ibteach.problems.measures import Matrix
from ibteach.problems.problem import Problem
from ibteach.solvers.abp import run_abp
from ibteach.solvers.goal import Goal
from ibteach.solvers.starts import first_step

SHARES = (0.15, 0.35, 0.55, 0.7, 0.85, 0.95)
"""The relevances at which the grid's curve is sampled, as shares of the grid's own I(X;Y)."""

STEPS = 60
FLOOR = 1e-10


def sampled_curve(problem: Problem) -> Matrix:
    """Return ABP's relevances and rates at the `SHARES`, as two rows."""
    goals = [Goal("relevance", share * problem.mutual_information) for share in SHARES]
    starts = [first_step(problem, goal, "identity", None, 0) for goal in goals]
    runs = [run_abp(problem, *pair, FLOOR, STEPS) for pair in zip(goals, starts, strict=True)]
    return np.array([(run.relevance, run.rate) for run in runs]).T
