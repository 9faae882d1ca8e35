"""Corners of the curve, where zeros in the table make one encoder best for a whole range of λ.

G is 0 throughout that range, so rounding decides where its root is, and whether it has one.
"""

import numpy as np

from ibteach.optimum.climbs import likely_bound
from ibteach.optimum.clusters import merge_twins
from ibteach.optimum.equal_rows import merged
from ibteach.optimum.phi import Phi
from ibteach.optimum.proof import GAP
from ibteach.optimum.reduced_objective import FLOOR, Candidate
from ibteach.problems.measures import Matrix, Vector, information, normalise_rows
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.roots import Constraint
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import distortion, step_from

ON_TARGET = 1e-13


def snapped_to_corner(candidate: Candidate) -> Candidate:
    """Return the corner that a candidate has all but reached, or else the candidate."""
    problem, w, lam = candidate.problem, candidate.step.w, candidate.multiplier
    d = distortion(problem, np.maximum(candidate.z, FLOOR))
    d -= np.vecdot(w, d)[:, None]
    if lam**2 * (problem.p @ np.vecdot(w, d * d)) > 1e-4:  # −λ² G′: the encoder depends on λ
        return candidate
    w = merge_twins(problem, w, 1.0, 1e-4)
    w[w < 1e-5] = 0
    corner = corner_at(problem, candidate.goal, normalise_rows(w[:, problem.p @ w > 0]))
    return corner if corner and corner.gain_over(candidate) > -1e-10 else candidate


def corner_at(problem: Problem, goal: Goal, w: Matrix) -> Candidate | None:
    """Return the candidate for an encoder that just meets the goal, if it is on the curve."""
    if goal.kind == "multiplier":  # a λ that is given needs no finding
        return None
    step, short = step_from(problem, w, 1.0, ""), merged(problem)
    r, z = step.r, step.z
    relevance, rate = information(r, z), information(problem.p, w)
    reached = relevance if goal.kind == "relevance" else rate
    if abs(reached - goal.value) > ON_TARGET or len(r) == 1 or not r.all():
        return None
    constraint = Constraint(short, goal, Step(np.empty(0), r, z))
    # With zeros on one side only, the encoder is hard to rounding from some larger λ on.
    for lam in (corner_multiplier(short, r, z, relevance) * np.geomspace(1, 4, 100)).tolist():
        missed = abs(constraint.value(lam)) / (1 if goal.kind == "relevance" else lam)
        if missed <= ON_TARGET * min(1, 100 / lam):
            corner = Candidate.of(short, r, z, constraint, lam)
            on_curve = likely_bound(corner.phi, relevance) > rate - GAP / 10
            return corner if on_curve else None
    return None


def corner_multiplier(problem: Problem, r: Vector, z: Matrix, relevance: float) -> float:
    """Return the λ that is likely to prove most about an encoder that every λ leaves alone.

    At a corner of the curve, all between its two slopes prove the same. This is the middle one.
    """
    low, high = 1.0, 1e6
    for _ in range(4):
        tried = np.geomspace(low, high, 9)
        bounds = np.array([likely_bound(Phi(problem, r, z, lam), relevance) for lam in tried])
        best = np.flatnonzero(bounds >= bounds.max() - 1e-8)
        if len(best) > 2:
            break
        low, high = tried[max(best[0] - 1, 0)], tried[min(best[-1] + 1, len(tried) - 1)]
    return float(tried[best[len(best) // 2]])
