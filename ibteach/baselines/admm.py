"""The alternating direction method of multipliers, after Huang and El Gamal, arXiv:2102.04729.

With v = P(t given y), I(X;T) − λ I(T;Y) splits into F(r) = (λ − 1) Σ r log r and
E(w) = Σ p w log w − λ Σ q v log v, tied by r = pᵀw. A step lowers

    F(r) + E(w) + μ·(r − pᵀw) + ½ Σ c (r − pᵀw)²

over w, then over r, and then moves the dual variables μ (lesson 7). The original has one penalty c
and takes gradient steps. Here c_j = λ / r_j, since the curvature that it must offset is (λ − 1) /
r_j, and both half-steps have closed forms in Wright's function ω, the root of ω + log ω = x.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import wrightomega

from ibteach.baselines.log_space import softmax
from ibteach.problems.measures import Matrix, Vector, finite_log, normalise_rows
from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.run import MAX_ITER, TOL, Run
from ibteach.solvers.search import fixed_or_search
from ibteach.solvers.starts import Start, first_step
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import step_from

PROXIMITY = 2.0
"""The weight of KL(r ‖ previous r) in the step on r. Above 1, that step is convex at every λ."""

FEWEST_SWEEPS, MOST_SWEEPS = 3, 200
"""The step on w makes λ/2 sweeps, within these limits: each gains only a share of about 1/λ."""

LEAST_MASS, MOST_PULL = 1e-100, 100.0
"""These keep logarithms and exponentials in range. The pull is 0 at a fixed point."""


def admm(
    problem: Problem,
    multiplier: float | None = None,
    *,
    relevance: float | None = None,
    clusters: int | None = None,
    start: Start = "identity",
    seed: int = 0,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
) -> Run:
    """Minimise I(X;T) − λ I(T;Y) by ADMM. The arguments are those of `blahut_arimoto`."""
    goal = Goal.choose(problem, multiplier=multiplier, relevance=relevance)
    first = first_step(problem, goal, start, clusters, seed)
    run, shortfall = fixed_or_search(problem, "ADMM", goal, first, _iteration, tol, max_iter)
    for each in (run, *run.trials):
        each.lemmas_apply = False
    if shortfall:
        run.fall_short(shortfall)
    return run


@dataclass(frozen=True, eq=False, kw_only=True)
class _Step(Step):
    """A step with ADMM's own r, which meets pᵀw only in the limit, and the dual variables μ."""

    mass: Vector
    duals: Vector


def _iteration(problem: Problem, multiplier: float, previous: Step) -> Step:
    if isinstance(previous, _Step):
        r, duals = previous.mass, previous.duals
    else:
        r = np.maximum(previous.r, LEAST_MASS)
        duals = (1 - multiplier) * np.log(r)  # at which this r is stationary
    penalty = max(multiplier, 1) / np.maximum(r, previous.r)

    # −Σ q v log v is concave, so its tangent at the previous w lies above it and can stand in.
    log_joint = finite_log(previous.z) + np.log(np.maximum(previous.r, LEAST_MASS))[:, None]
    logits = multiplier * problem.s @ log_joint.T + duals
    sweeps = int(min(max(multiplier / 2, FEWEST_SWEEPS), MOST_SWEEPS))
    w = _step_on_encoder(problem, logits, r, penalty, sweeps)
    step = step_from(problem, w, multiplier, "fixed")
    r = _step_on_marginal(multiplier, step.r, r, duals, penalty)
    duals = duals + penalty * (r - step.r)

    # Where pᵀw has slipped far below r, the penalty is too weak to stop it: restart that cluster.
    if (slipped := step.r < r / 2).any():
        level = r @ (duals + (multiplier - 1) * np.log(r))
        r = np.where(slipped, np.maximum(step.r, LEAST_MASS), r)
        duals = np.where(slipped, level + (1 - multiplier) * np.log(r), duals)
    return _Step(**vars(step), mass=r, duals=duals)


def _step_on_encoder(
    problem: Problem, logits: Matrix, r: Vector, penalty: Vector, sweeps: int
) -> Matrix:
    """Return w ∝ exp(logits + pull), where pull = c (r − pᵀw), by Sinkhorn-like sweeps."""
    kernel, _ = softmax(logits, axis=1)
    scale = np.ones_like(r)  # exp(pull)
    for _ in range(sweeps):
        unscaled = problem.p / (kernel @ scale) @ kernel  # pᵀw / scale
        pull = penalty * r - wrightomega(finite_log(penalty * unscaled) + penalty * r)
        scale = np.exp(np.clip(pull, -MOST_PULL, MOST_PULL))
    return normalise_rows(kernel * scale)


def _step_on_marginal(
    multiplier: float, marginal: Vector, r: Vector, duals: Vector, penalty: Vector
) -> Vector:
    """Solve a log r + c r = b + constant, with Newton's method on the constant that sums r to 1."""
    a = multiplier - 1 + PROXIMITY
    b = PROXIMITY * np.log(r) - duals + penalty * marginal
    x = b / a + np.log(penalty / a)
    x -= r @ (x - np.log(penalty * r / a) - penalty * r / a)  # right at once if r is to stay
    for _ in range(100):
        omega = wrightomega(x)
        r = np.maximum(a / penalty * omega, LEAST_MASS)
        total = r.sum()
        if abs(total - 1) <= 1e-14:
            break
        x -= math.log(total) * total / (r / (1 + omega)).sum()
    return r / total
