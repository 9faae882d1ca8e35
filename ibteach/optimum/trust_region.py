"""Trust-region Newton steps between ABP's own, to get through the crawl near a transition."""

import math
from collections.abc import Callable

import numpy as np

from ibteach.optimum.clusters import tidy
from ibteach.optimum.reduced_objective import Candidate
from ibteach.problems.measures import Matrix, normalise_rows


def refine(candidate: Candidate, tol: float, rounds: int) -> Candidate:
    """Descend until the gradient is shorter than `tol`, or for that many Newton steps."""
    while not is_settled(candidate, tol):  # plain steps, for as long as they are quick
        candidate, before = candidate.advanced(), candidate
        if not candidate.residual < 0.5 * before.residual:
            break
    radius = 0.1
    for _ in range(rounds):
        if is_settled(candidate, tol):
            break
        candidate = tidy(candidate)
        move = _newton_step(
            candidate.curvature(), candidate.gradient, radius, min(6 * candidate.z.size, rounds)
        )
        length = float(np.linalg.norm(move))
        joint = (
            candidate.r[:, None] * candidate.z * np.exp(np.clip(candidate.to_theta(move), -6, 3))
        )
        trial = candidate.moved(joint.sum(axis=1), normalise_rows(joint))
        trial = trial and trial.advanced()  # back to the floor of a curved valley
        if trial and _is_better(trial, candidate):
            candidate, radius = trial, min(max(radius, 2 * length), 2.0)
        else:
            candidate, radius = candidate.advanced(), max(length / 4, candidate.residual)
    return candidate


def is_settled(candidate: Candidate, tol: float) -> bool:
    """Whether the gradient is shorter than `tol`, or than its own rounding error."""
    return candidate.residual <= tol + candidate.noise


def _is_better(trial: Candidate, candidate: Candidate) -> bool:
    gain = trial.gain_over(candidate)
    return gain > candidate.noise or (
        gain > -candidate.noise and trial.residual < candidate.residual
    )


def _newton_step(
    curvature: Callable[[Matrix], Matrix], gradient: Matrix, radius: float, most: int
) -> Matrix:
    """Minimise the quadratic model within `radius` by conjugate gradients (Steihaug's method).

    SciPy's trust-region solvers cannot be used: the metric and the dimension change at each step.
    """
    move, rest, direction = np.zeros_like(gradient), gradient, -gradient
    square = np.vdot(rest, rest)
    enough = square * min(1e-2, max(math.sqrt(square), 1e-6))
    for _ in range(most):
        if square <= enough:
            break
        bent = curvature(direction)
        bend = np.vdot(direction, bent)
        a, b = np.vdot(direction, direction), np.vdot(move, direction)
        to_edge = (math.sqrt(max(b * b + a * (radius**2 - np.vdot(move, move)), 0)) - b) / a
        if bend * to_edge <= square:  # the model falls all the way to the edge
            return move + to_edge * direction
        move, rest = move + square / bend * direction, rest + square / bend * bent
        square, before = np.vdot(rest, rest), square
        direction = square / before * direction - rest
    return move
