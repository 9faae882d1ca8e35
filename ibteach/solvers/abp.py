"""The Alternating Bregman Projection algorithm, for R(I) and for I(R) (lessons 3 and 6)."""

from ibteach.problems.problem import Problem
from ibteach.solvers.goal import Goal, check_reachable
from ibteach.solvers.missing_roots import StepWithFallback
from ibteach.solvers.roots import find_multiplier
from ibteach.solvers.run import MAX_ITER, TOL, Run, check_limits
from ibteach.solvers.starts import Start, first_step
from ibteach.solvers.steps import Step, Steps, read_only
from ibteach.solvers.stopping import abp_has_settled, judge_abp
from ibteach.solvers.threads import limit_threads
from ibteach.solvers.updates import distortion, update_decoder, update_encoder, update_marginal


def abp_step(problem: Problem, goal: Goal, previous: Step) -> Step:
    """Take one step: the paper's five updates."""
    d = distortion(problem, previous.z)
    multiplier = find_multiplier(problem, goal, previous, d)  # the root of G, or NoRoot
    w = update_encoder(previous.r, d, multiplier)
    r = update_marginal(problem, w)
    z = update_decoder(problem, w)
    return read_only(Step(w, r, z, multiplier, "root"))


def run_abp(
    problem: Problem, goal: Goal, first: Step, tol: float, max_iter: int, seed: int = 0
) -> Run:
    """Take steps from `first` until the objective stops falling."""
    advance = StepWithFallback(
        abp_step, problem, goal, len(first.r), seed
    )  # for where G has no root
    run = Run(problem, "ABP", goal, Steps(first, advance))
    with limit_threads(problem.joint.size):
        for _ in range(max_iter):
            run.append(advance(run.steps[-1]))
            run.converged = abp_has_settled(run, tol or TOL)
            if run.converged and tol:
                break
    return run


def abp(
    problem: Problem,
    relevance: float | None = None,
    *,
    rate: float | None = None,
    clusters: int | None = None,
    start: Start = "identity",
    seed: int = 0,
    tol: float = TOL,
    max_iter: int = MAX_ITER,
) -> Run:
    """Find the least rate that keeps `relevance`, or the most relevance that `rate` buys.

    It ends at a fixed point of the paper's step, which need not be the best; `solve` goes on from
    there. `start` is "identity", "random" or an encoder. The run stops once the objective falls by
    no more than `tol` in a step; with `tol=0` it takes all `max_iter` steps.
    """
    goal = Goal.choose(problem, relevance=relevance, rate=rate)
    tol, max_iter = check_limits(tol, max_iter)
    first = first_step(problem, goal, start, clusters, seed)
    check_reachable(problem, goal, len(first.r))
    run = run_abp(problem, goal, first, tol, max_iter, seed)
    judge_abp(run, tol)
    return run
