"""The Blahut–Arimoto algorithm: the same updates as ABP, at a fixed multiplier (lesson 2)."""

from functools import partial

from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.run import MAX_ITER, TOL, Run
from ibteach.solvers.starts import Start, first_step
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import distortion, step_from, update_encoder


def blahut_arimoto(
    problem: Problem,
    multiplier: float | None = None,
    *,
    clusters: int | None = None,
    start: Start = "identity",
    seed: int = 0,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
) -> Run:
    """Minimise I(X;T) − λ I(T;Y), which finds the point of the curve with slope λ.

    The other arguments are those of `abp`.
    """
    goal = Goal.choose(problem, multiplier=multiplier)
    first = first_step(problem, goal, start, clusters, seed)
    advance = partial(_iteration, problem, goal.value)
    run = Run.iterate(problem, "BA", goal, first, advance, Run.is_still, tol, max_iter)
    if tol and not run.converged:
        run.fall_short(
            f"Blahut–Arimoto had not settled after {run.iterations} steps; it is slow near a "
            "phase transition. Raise max_iter=."
        )
    return run


def _iteration(problem: Problem, multiplier: float, previous: Step) -> Step:
    w = update_encoder(previous.r, distortion(problem, previous.z), multiplier)
    return step_from(problem, w, multiplier, "fixed")
