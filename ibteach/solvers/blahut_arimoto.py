"""The Blahut–Arimoto algorithm: the same updates as ABP, at a fixed multiplier (lesson 2)."""

from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal
from ibteach.solvers.run import MAX_ITER, TOL, Run
from ibteach.solvers.search import fixed_or_search
from ibteach.solvers.starts import Start, first_step
from ibteach.solvers.steps import Step
from ibteach.solvers.updates import distortion, step_from, update_encoder


def blahut_arimoto(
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
    """Minimise I(X;T) − λ I(T;Y), which finds the point of the curve with slope λ.

    With `relevance=` it searches for the λ that keeps that much, and returns the last trial;
    `run.trials` holds them all. No λ picks out a point inside a straight stretch, and the run
    then warns. The other arguments are those of `abp`; `max_iter` limits each trial.
    """
    goal = Goal.choose(problem, multiplier=multiplier, relevance=relevance)
    first = first_step(problem, goal, start, clusters, seed)
    run, shortfall = fixed_or_search(problem, "BA", goal, first, _iteration, tol, max_iter)
    if shortfall:
        run.fall_short(shortfall)
    return run


def _iteration(problem: Problem, multiplier: float, previous: Step) -> Step:
    w = update_encoder(previous.r, distortion(problem, previous.z), multiplier)
    return step_from(problem, w, multiplier, "fixed")
